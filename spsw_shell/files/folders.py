"""Output folders and files: nothing is overwritten that we did not make, or left half written."""

import os
import re
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.locks import Busy, locked


def safe_name(text: str) -> str:
    """Text as a single, harmless part of a path."""
    return re.sub(r"[^\w.-]+", "-", text).strip(".-")[:60] or "case"


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write a file so that a reader sees either the old one or the whole new one."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def claimed(folder: Path, purpose: str, outputs: Iterable[str] = ()) -> Iterator[Path]:
    """Hold a folder that is new, empty, or made by us for the same purpose.

    The `outputs` of an earlier use are removed; anything else that the user put there stays.
    """
    marker = folder / f".spsw-{purpose}"
    if folder.exists() and not marker.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder}: exists and is not the output of an earlier {purpose}; "
            "name a new or empty folder with --out"
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        marker.open("a").close()
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written ({error.strerror}); name another folder with --out"
        ) from None
    with ExitStack() as held:
        try:
            held.enter_context(locked(marker, wait=False))
        except Busy:
            raise InputError(
                f"{folder}: another {purpose} is writing here; wait, or name another with --out"
            ) from None
        for name in outputs:
            if (folder / name).is_dir() and not (folder / name).is_symlink():
                shutil.rmtree(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
        yield folder
