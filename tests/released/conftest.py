import shutil

import pytest

from .surface import INPUTS


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    """A working folder that holds a user's files."""
    monkeypatch.chdir(shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True))
    return tmp_path
