"""Closed forms on plain numbers in N, mm, MPa and rad, one module for each topic."""
