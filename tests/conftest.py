"""Settings for every test."""

import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """Tests neither read nor write the user's cache, so they solve with stock ccx.

    SPSW_SOLVER may name the path of another.
    """
    os.environ["SPSW_CACHE"] = str(tmp_path_factory.mktemp("cache"))
