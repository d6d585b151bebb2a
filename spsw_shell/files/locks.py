"""Locks between processes, which the system lets go of however their holder ends."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class Busy(Exception):
    """Another process holds the lock."""


@contextmanager
def locked(path: Path, *, wait: bool) -> Iterator[None]:
    """Sole use of a folder, or of a file, which is made if need be and is left in place.

    On Linux and macOS this is flock on the path itself. Every release must keep to that, or two
    of them could write to one folder at once.
    """
    import filelock  # slow to load, and most commands lock nothing

    is_folder = path.is_dir()
    if is_folder and not filelock.has_fcntl:
        path, is_folder = path / ".spsw-lock", False  # Windows cannot open a folder
    descriptor = os.open(path, os.O_RDONLY if is_folder else os.O_RDWR | os.O_CREAT, 0o666)
    try:
        if filelock.has_fcntl or sys.platform == "win32":
            if not filelock.lock_descriptor(descriptor, blocking=wait):
                raise Busy(path)
            try:
                yield
            finally:
                filelock.unlock_descriptor(descriptor)
        else:
            with _by_name(path.with_name(f"{path.name}.held"), wait):
                yield
    finally:
        os.close(descriptor)


@contextmanager
def _by_name(path: Path, wait: bool) -> Iterator[None]:
    """For a system with no locks of its own: a file that exists while its holder does."""
    import filelock

    try:
        held = filelock.SoftFileLock(path).acquire(timeout=-1 if wait else 0.2)
    except filelock.Timeout:
        raise Busy(path) from None
    with held:
        yield
