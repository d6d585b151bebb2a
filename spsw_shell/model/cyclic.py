"""The wall's `[cyclic]` table."""

from spsw_shell.model.base import Table


class CyclicSettings(Table):
    pass
