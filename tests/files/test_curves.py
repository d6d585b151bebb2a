"""Coupon curves and test curves from CSV files."""

import numpy as np
import pytest

import spsw_shell as spsw

STRAINS = np.concatenate([np.linspace(0, 0.0015, 6), np.linspace(0.002, 0.24, 120)])
STRESSES = np.interp(STRAINS, [0, 0.0015, 0.02, 0.2, 0.24], [0, 300, 300, 440, 380])


def write(path, header, x, y, delimiter=",", encoding="utf-8"):
    rows = [f"{a:.8g}{delimiter}{b:.8g}" for a, b in zip(x, y, strict=True)]
    text = "\r\n".join([*header, *rows])
    path.write_bytes((text.replace(".", ",") if delimiter == ";" else text).encode(encoding))
    return str(path)


def steel(template, file, **keys):
    return spsw.change(template("strip"), {"strip.material": {"file": file} | keys}).strip.material


@pytest.mark.parametrize(
    ("header", "columns", "options"),
    [
        (["strain,stress"], (STRAINS, STRESSES), {}),
        ([], (STRAINS, STRESSES), {"delimiter": "\t", "encoding": "utf-16"}),
        (
            ["Coupon 3", "", "Strain (%);Stress (MPa)"],
            (100 * STRAINS, STRESSES),
            {"delimiter": ";"},
        ),
        (["stress_ksi,strain_percent"], (STRESSES / 6.894757, 100 * STRAINS), {}),
    ],
)
def test_a_coupon_runs_from_its_proof_stress_to_its_peak(
    template, tmp_path, header, columns, options
):
    read = steel(template, write(tmp_path / "coupon.csv", header, *columns, **options))
    assert read.fy == pytest.approx(300)
    assert read.points[-1] == pytest.approx((0.2, 440))
    assert np.interp(0.11, *np.array(read.points).T) == pytest.approx(370, rel=1e-3)


def test_noise_and_an_upper_yield_point_leave_a_rising_curve(template, tmp_path):
    noisy = STRESSES + np.random.default_rng(1).normal(0, 1.5, len(STRESSES)) * (STRAINS > 0.001)
    noisy[6] = 325
    read = steel(template, write(tmp_path / "coupon.csv", [], STRAINS, noisy))
    assert read.fy == pytest.approx(300, rel=0.015)
    assert (np.diff(np.array(read.true_curve()), axis=0) > 0).all()


@pytest.mark.parametrize("rows", [len(STRAINS), 10])
def test_unmarked_percent_is_refused_by_name(template, tmp_path, rows):
    file = write(tmp_path / "coupon.csv", [], 100 * STRAINS[:rows], STRESSES[:rows])
    with pytest.raises(spsw.InputError, match='strain_unit = "percent"'):
        steel(template, file)
    assert steel(template, file, strain_unit="percent").fy == pytest.approx(300)


def test_a_measured_curve_takes_its_units_from_its_headings(template, tmp_path):
    file = write(tmp_path / "test.csv", ["Load (kip),Displacement (in)"], [0, 10], [0, 2])
    curve = spsw.change(template("lubell"), {"measured.file": file}).measured
    assert (curve.against, curve.points[1]) == ("displacement", pytest.approx((50.8, 44_482.2)))


def test_a_column_of_remarks_is_passed_over(template, tmp_path):
    (tmp_path / "test.csv").write_text("Step;drift (%);force (kN);Remarks\nA;0;0;ok\nB;0,5;80;ok\n")
    curve = spsw.change(template("lubell"), {"measured.file": str(tmp_path / "test.csv")}).measured
    assert curve.points == ((0, 0), (0.005, 80_000))


def test_a_measured_curve_without_units_asks_for_them(template, tmp_path):
    file = write(tmp_path / "test.csv", ["drift,force"], [0, 0.5], [0, 200])
    with pytest.raises(spsw.InputError, match="drift_unit and force_unit"):
        spsw.change(template("lubell"), {"measured.file": file})


def test_a_spectrum_is_read_by_its_headings(template, tmp_path):
    file = write(tmp_path / "spectrum.csv", ["Sa (g),Period (s)"], [0.9, 0.3], [0.2, 1.0])
    wall = spsw.change(template("lubell"), {"seismic.spectrum.file": file})
    assert wall.seismic.spectrum.points == ((0.2, 0.9), (1.0, 0.3))
