"""Our locks and those of the first release, which called flock itself, shut each other out."""

import fcntl
import os
from contextlib import contextmanager

import pytest

from spsw_shell.errors import InputError
from spsw_shell.files.folders import claimed
from spsw_shell.files.locks import Busy, locked
from spsw_shell.study.store import Store


@contextmanager
def flocked(path):
    descriptor = os.open(path, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        yield
    finally:
        os.close(descriptor)


@pytest.mark.parametrize("what", ["run folder", "stored run", "documents"])
def test_either_release_keeps_the_other_out(what, tmp_path):
    hold, path, refusal = {
        "run folder": (lambda: claimed(tmp_path, "run"), ".spsw-run", InputError),
        "stored run": (lambda: Store.open(tmp_path).lock("a", wait=False), ".spsw-store-1/a", Busy),
        "documents": (lambda: locked(tmp_path, wait=False), ".", Busy),
    }[what]
    with hold(), pytest.raises(BlockingIOError), flocked(tmp_path / path):
        pass
    with flocked(tmp_path / path), pytest.raises(refusal), hold():
        pass


def test_a_system_without_flock_still_has_one_holder(tmp_path, monkeypatch):
    monkeypatch.setattr("filelock.has_fcntl", False)
    for _ in range(2):
        with locked(tmp_path, wait=False), pytest.raises(Busy), locked(tmp_path, wait=False):
            pass
