"""Builds a faster ccx on the user's machine, from CalculiX's source and native/."""
