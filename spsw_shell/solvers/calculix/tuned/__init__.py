"""Builds a faster ccx on the user's machine, from the distribution's source and native/."""
