import json
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.formulas.design_spectrum import GRAVITY, PRESETS, DesignSpectrum
from spsw_shell.model.cases import parse
from spsw_shell.model.seismic import SeismicSettings
from spsw_shell.motion.demand import design_spectrum
from spsw_shell.motion.records import Record, read_record, synthetic_record
from spsw_shell.motion.spectra import (
    bilinear_peak,
    constant_ductility_spectrum,
    elastic_spectrum,
    partial_area_scale,
)

VALUES = [0.01, -0.25, -0.125, 0.5, 0.0, 0.03, -0.02]
BLOCK = "  .1000E-01 -.2500E+00 -.1250E+00  .5000E+00  .0000E+00\n  .3000E-01 -.2000E-01\n"
PEER = "PEER NGA STRONG MOTION DATABASE RECORD\nSomewhere, 1/17/1994, 090\n{}\n{}\n"
COMPONENTS = "".join(f"{math.sin(i / 9):f} {math.cos(i / 5):f}\n" for i in range(200))
IN_G = "ACCELERATION TIME SERIES IN UNITS OF G"


def pairs(template, factor=1.0):
    return "".join(template.format(0.02 * (i + 1), v * factor) for i, v in enumerate(VALUES))


def read(tmp_path, text, **options):
    path = tmp_path / "motion.AT2"
    path.write_text(text, encoding="utf-8")
    return read_record(path, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (BLOCK, {"dt": 0.02}),
        (BLOCK.replace(" ", ""), {"dt": 0.02}),
        ("0.0100-0.2500-0.12500.50000.0000\n0.0300-0.0200\n", {"dt": 0.02}),
        (PEER.format(IN_G, "NPTS=   7, DT=   .0200 SEC") + BLOCK, {}),
        (PEER.format(IN_G, "7    0.0200    NPTS, DT") + BLOCK.replace("E", "D"), {"dt": 0.02}),
        ("PGA = 0.5 g, PGV = 31 cm/s\ndt = 0.02\n" + BLOCK, {}),
        (pairs("{:.6f},{:e}\n"), {}),
        ("acc,time\n" + pairs("{1},{0:.2f}\n"), {}),
        ("time (s)\tacc (m/s²)\n" + pairs("{}\t{}\n", 9.80665), {}),
        ("Time;Acceleration\ns;cm/s2\n" + pairs("{:.2f};{}\n", 980.665).replace(".", ","), {}),
        (pairs("{} {}\n", 980.665), {"units": "cm/s²"}),
    ],
)
def test_every_layout_gives_the_same_motion(tmp_path, text, options):
    record = read(tmp_path, text, **options)
    assert record.dt == pytest.approx(0.02)
    assert record.acceleration / GRAVITY == pytest.approx(VALUES)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (BLOCK, {}, "--dt"),
        (BLOCK, {"dt": math.nan}, "time step"),
        (PEER.format(IN_G, "NPTS= 9, DT= .02 SEC") + BLOCK, {}, "promises 9 .* holds 7"),
        (PEER.format(IN_G, "NPTS= 7, DT= .02 SEC") + BLOCK, {"dt": 0.01}, "0.02 s, but --dt"),
        (PEER.format(IN_G, "NPTS= 7, DT= .02 SEC") + BLOCK, {"units": "gal"}, "header says g"),
        (PEER.format("VELOCITY TIME SERIES IN UNITS OF CM/S", "") + BLOCK, {}, "velocity"),
        (PEER.format("DISPLACEMENT TIME SERIES IN UNITS OF CM", "") + BLOCK, {}, "displacement"),
        (pairs("{:.2f},{}\n").replace("0.08,0.5\n", ""), {}, "line 4: uneven"),
        (pairs("{:.2f},{},0.1\n"), {"dt": 0.02}, "2 components"),
        (pairs("{:.2f},{}\n", 980), {}, "--units"),
        (pairs("{:.2f},{}\n").replace("0.5", "nan"), {}, "line 4"),
        (pairs("{:.3f},{}\n").replace("0.01", "oops"), {}, "line 1"),
        (COMPONENTS, {"dt": 0.01}, "2 components"),
        ("0.0\n0.0\n", {"dt": 0.02}, "no motion"),
        ("", {}, "no row"),
    ],
)
def test_bad_records_are_refused_by_name(tmp_path, text, options, cause):
    with pytest.raises(InputError, match=f"motion.AT2.*{cause}"):
        read(tmp_path, text, **options)


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.lists(st.integers(-2000, 2000), min_size=2, max_size=40).filter(any), st.integers(1, 8))
def test_full_fields_of_any_width_are_told_apart(tmp_path_factory, thousandths, per_line):
    fields = [f"{value / 1000:.4E}" for value in thousandths]
    lines = ["".join(fields[i : i + per_line]) for i in range(0, len(fields), per_line)]
    text = f"NPTS={len(fields)}, DT=0.01\n" + "\n".join(lines)
    record = read(tmp_path_factory.mktemp("record"), text)
    assert record.acceleration / GRAVITY * 1000 == pytest.approx(thousandths)


def test_resonance_amplifies_by_one_over_twice_the_damping():
    times = np.arange(3000) * 0.01
    record = Record("sine", 0.01, 0.1 * GRAVITY * np.sin(2 * np.pi * times))
    assert elastic_spectrum(record, [1.0, 0.0, 0.02]) == pytest.approx([1.0, 0.1, 0.1], rel=0.005)


def test_an_elastoplastic_oscillator_under_a_step():
    # Work done equals energy stored and spent when μ = 1 / (2 (1 − p / fy)).
    step = Record("step", 0.005, np.r_[0.0, np.full(600, 750.0)])
    peak = bilinear_peak(step, 1.0, 1000.0, damping=0.0)
    assert peak / (1000 / (2 * math.pi) ** 2) == pytest.approx(2.0, rel=0.005)
    strength = constant_ductility_spectrum(step, [1.0], 2.0, damping=0.0)
    assert strength * GRAVITY == pytest.approx([1000], rel=0.01)


def test_the_two_integrators_agree_while_elastic():
    record, periods = synthetic_record().window(0, 8), np.array([0.3, 1.0])
    sa = bilinear_peak(record, periods, math.inf) * (2 * np.pi / periods) ** 2 / GRAVITY
    assert sa == pytest.approx(elastic_spectrum(record, periods), rel=0.015)


def test_scaling_to_twice_a_records_own_spectrum_doubles_it():
    record, periods = synthetic_record(), np.linspace(0.2, 1.5, 131)
    twice = DesignSpectrum(tuple(periods), tuple(2 * elastic_spectrum(record, periods)))
    assert partial_area_scale(record, twice, 1.0) == pytest.approx(2, rel=0.005)


def test_the_synthetic_record_is_seeded_and_says_what_it_is():
    assert np.array_equal(synthetic_record(3).acceleration, synthetic_record(3).acceleration)
    assert not np.array_equal(synthetic_record(3).acceleration, synthetic_record().acceleration)
    assert "not a real earthquake" in synthetic_record().name


def test_a_spectrum_as_a_file_matches_the_preset(tmp_path):
    (tmp_path / "site.csv").write_text("T (s);Sa (g)\n0,2;0,94\n0,5;0,64\n1;0,33\n2;0,17\n")
    table = parse(SeismicSettings, {"spectrum": "site.csv"}, "case", tmp_path).spectrum
    assert design_spectrum(table).sa(0.75) == PRESETS["vancouver-c"].sa(0.75) == 0.485
    assert design_spectrum(table).corner_period == pytest.approx(0.35, abs=0.02)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"spectrum": "vancouver"}, "Did you mean"),
        ({"spectrum": [[1, 0.3], [0.5, 0.6]]}, "must rise"),
        ({"spectrum": [[0.2, 9.2], [1, 3.2]]}, "in g"),
        ({"scale": "spectrum"}, "needs one"),
        ({"scale": 0}, "give a factor"),
        ({"damping": 5}, "fraction"),
        ({"strips": 4}, "10"),
    ],
)
def test_bad_settings(table, cause):
    with pytest.raises(InputError, match=cause):
        parse(SeismicSettings, table, "case")


def test_the_command(tmp_path):
    def spsw(*words):
        command = [sys.executable, "-m", "spsw_shell", "record", *words]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    words = "synthetic --periods 0.2,1.0 --ductility 4 --scale-to vancouver-c --at 0.8 --json"
    answer = json.loads(spsw(*words.split()).stdout)
    assert (answer["npts"], answer["dt"], answer["pga_g"]) == (2001, 0.01, pytest.approx(0.4))
    assert [row["period"] for row in answer["spectrum"]] == [0.2, 1.0]
    assert all(row["sa_g"] / 10 < row["yield_sa_g"] < row["sa_g"] for row in answer["spectrum"])
    assert answer["scale"] == partial_area_scale(synthetic_record(), PRESETS["vancouver-c"], 0.8)

    (tmp_path / "bare").write_text(BLOCK)
    refused = spsw(str(tmp_path / "bare"))
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--dt" in refused.stderr
    assert "7 points at 0.02 s" in spsw(str(tmp_path / "bare"), "--dt", "0.02").stdout
