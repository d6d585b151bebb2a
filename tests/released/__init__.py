"""Holds what release 0.1.0 (commit aa82172) offered. Additions pass; removals and renames fail.

`surface.json` and `format-1.tar.xz` were written by that release, through `record.py`. They and
`inputs/` stand for users' scripts and files, so a failure here is mended in the package.
"""
