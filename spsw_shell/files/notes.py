"""Telling the user what was done to a file in reading it."""

import logging
from functools import lru_cache
from pathlib import Path


@lru_cache(maxsize=256)  # a study reads the same file for each of its cases
def tell(path: Path, note: str) -> None:
    """Log a warning, which Python prints on standard error unless a program directs it."""
    logging.getLogger("spsw_shell").warning("Note: %s: %s", path, note)
