"""Cyclic protocols."""

from itertools import groupby

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spsw_shell as spsw
from spsw_shell.errors import InputError
from spsw_shell.files.protocols import turning_points
from spsw_shell.model.cases import parse
from spsw_shell.model.cyclic import CyclicSettings


def settings(folder=None, **keys):
    return parse(CyclicSettings, keys, "case.toml", *([folder] if folder else []))


def levels(protocol, greatest):
    peaks = protocol.reversals(greatest)
    assert peaks[1::2] == [-peak for peak in peaks[::2]]
    return [(round(100 * drift, 6), len(list(same))) for drift, same in groupby(peaks[::2])]


def test_aisc_341():
    published = [(0.375, 6), (0.5, 6), (0.75, 6), (1, 4), (1.5, 2), (2, 2), (3, 2), (4, 2), (5, 2)]
    assert levels(settings(), 0.05) == published
    assert levels(settings(protocol="AISC 341", cycles=1), 0.006) == [
        (0.375, 1),
        (0.5, 1),
        (0.6, 1),
    ]


def test_atc_24():
    protocol = settings(protocol="ATC-24", yield_drift="0.4%")
    assert levels(protocol, 0.02) == [
        (0.2, 3),
        (0.3, 3),
        (0.4, 3),
        (0.8, 3),
        (1.2, 3),
        (1.6, 2),
        (2, 2),
    ]


@pytest.mark.parametrize(
    ("text", "keys", "peaks"),
    [
        ("drift (%)\n0.5\n1\n", {}, [0.005, -0.005, 0.01, -0.01]),
        ("0.5\n", {"unit": "percent", "cycles": 2}, [0.005, -0.005] * 2),
        ("Cycles;Drift %\n2;0,5\n1;2\n", {}, [0.005, -0.005, 0.005, -0.005, 0.02, -0.02]),
        ("step,drift\n0,0\n1,0.005\n2,0.01\n3,0\n4,-0.02\n5,0\n", {}, [0.01, -0.02]),
    ],
)
def test_files(tmp_path, text, keys, peaks):
    (tmp_path / "p.csv").write_text(text)
    assert settings(tmp_path, file="p.csv", **keys).reversals(0.03) == pytest.approx(peaks)


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        ("0.25\n0.5\n", {}, "could be percent or fractions"),
        ("drift (V)\n5\n10\n", {}, "'V', in .* is no unit of drift"),
        ("drift (mm)\n5\n10\n", {}, "no storey's height"),
        ("displacement\n0.006\n0.012\n", {}, "has no unit"),
        ("drift (%),cycles\n0.5,3\n1,6\n2,8\n", {}, "running total"),
        ("drift (%),cycles\n0.5,3\n-0.5,3\n", {}, "unsigned"),
        ("drift (%)\n0\n0.5\n1\n", {}, "delete the zero"),
        ("drift,repeats\n0.5%,3 cycles\n1%,3 cycles\n2%,2 cycles\n", {}, "belong in the header"),
        ("force (kN)\n50\n", {}, "is no drift"),
        ("drift (rad)\n0.5\n", {}, "drift of 50%"),
        ("drift (%)\n1\n", {"unit": "fraction"}, "correct one"),
        ("1,0.01\n2,0.02\n", {}, "which column"),
        ("drift,cycles\n0.01,1.5\n", {}, "line 2"),
        ("0\n0\n", {}, "every drift is zero"),
        ("0.01\n", {"peaks": [0.01]}, "remove one"),
    ],
)
def test_bad_files(tmp_path, text, keys, words):
    (tmp_path / "p.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        settings(tmp_path, file="p.csv", **keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"amplitudes": [0.25, 0.5]}, '0.0025 or "0.25%"'),
        ({"peaks": [0.01, 0.02]}, "does not turn back"),
        ({"protocol": "atc24"}, "needs yield_drift"),
        ({"protocol": "atc-42"}, "atc-24"),
        ({"protocol": "aisc", "amplitudes": [0.01]}, "its own drifts"),
        ({"amplitudes": [0.01], "cycles": [1, 2]}, "one for each"),
        ({"amplitudes": [0.01], "cycles": 10**9}, "over the limit"),
    ],
)
def test_bad_tables(keys, words):
    with pytest.raises(InputError, match=words):
        settings(**keys)


def test_a_storey_that_is_not_there(small_wall, tmp_path):
    with pytest.raises(InputError, match=r"cyclic\.storey"):
        spsw.run(small_wall("analysis.type=cyclic", "cyclic.storey=2"), tmp_path / "run")


@given(st.lists(st.floats(0.002, 0.09), min_size=1, max_size=8), st.integers(1, 20))
def test_peaks_are_found_in_a_sampled_history(sizes, samples):
    peaks = [size * (-1) ** i for i, size in enumerate(sizes)]
    corners = [0.0, *peaks, 0.0]
    places = np.arange((len(corners) - 1) * samples + 1) / samples
    assert turning_points(np.interp(places, range(len(corners)), corners).tolist()) == peaks
