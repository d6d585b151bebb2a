"""What a fresh run of each kind and analysis writes."""

import pytest

from . import surface

RELEASED = surface.released()["runs"]


@pytest.mark.parametrize("name", RELEASED)
def test_a_run_keeps_its_keys_columns_files_and_arrays(name, tmp_path):
    result = surface.solve(name, tmp_path)
    assert surface.lost(RELEASED[name], surface.run_facts(result.folder)) == {}, result.message
