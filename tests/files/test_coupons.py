"""Coupons in any layout, with the faults of real tests. The steels have closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.model.cases import parse
from spsw_shell.model.steel import Steel

AREA, GAUGE, UNIFORM = 37.5, 50.0, 0.16


def tension_test(fy=350.0, ratio=1.4, rounded=False, slope=2e5, toe=0.0, offset=0.0, count=300):
    """Strain and stress, with a 0.2% proof stress of `fy`, through the peak and into the neck."""
    if rounded:  # Ramberg and Osgood's curve
        power = np.log(UNIFORM / 0.002) / np.log(ratio)
        plastic = np.append(
            np.geomspace(1e-7, 0.004, count // 2), np.linspace(0.005, UNIFORM, count)
        )
        stress = fy * (plastic / 0.002) ** (1 / power)
    else:
        plastic = np.linspace(0, UNIFORM, count)
        stress = fy * (1 + (ratio - 1) * np.sin(np.pi / 2 * np.maximum(plastic - 0.02, 0) / 0.14))
    elastic = np.linspace(0, stress[0], count // 3, endpoint=False)
    neck = np.linspace(0, 1, count // 4)[1:]
    plastic = np.concatenate([0 * elastic, plastic, UNIFORM + 0.08 * neck])
    stress = np.concatenate([elastic, stress, fy * ratio * (1 - 0.25 * neck**2)])
    seated = toe * (1 - (1 - np.minimum(stress / (0.25 * fy), 1)) ** 2)
    return offset + seated + stress / slope + plastic, stress


def read(folder, header, *columns, delimiter=",", encoding="utf-8", **keys):
    rows = [delimiter.join(f"{value:.7e}" for value in row) for row in zip(*columns, strict=True)]
    body = "\n".join(rows).replace(".", "," if delimiter == ";" else ".")
    (folder / "coupon.csv").write_text(f"{header}\n{body}\n", encoding=encoding)
    return parse(Steel, {"file": "coupon.csv"} | keys, "case", folder)


STRAINS = [
    ("strain", 1, {}),
    ("Dehnung [%]", 100, {}),
    ("Tensile strain (Strain 1) (mm/mm)", 1, {}),
    ("ε (µm/m)", 1e6, {}),
    ("venymä（%）", 100, {}),
    ("Extension (in)", GAUGE / 25.4, {"gauge_length": "5 cm"}),
]
STRESSES = [
    ("stress", 1, {}),
    ("Spannung [N/mm²]", 1, {}),
    ("stress_ksi", 1 / 6.894757, {}),
    ("jännitys (kgf/cm2)", 100 / 9.80665, {}),
    ("Load (kN)", AREA / 1000, {"area": "37.5 mm2"}),
    ("Fuerza / lbf", AREA / 4.448222, {"area": AREA}),
]


@settings(max_examples=60)
@given(
    steel=st.fixed_dictionaries(
        {
            "fy": st.floats(180, 700),
            "ratio": st.floats(1.15, 2.2),
            "rounded": st.booleans(),
            "slope": st.floats(6e4, 2.2e5),
            "toe": st.floats(0, 0.004),
            "offset": st.floats(-0.003, 0.003),
            "count": st.integers(60, 900),
        }
    ),
    across=st.sampled_from(STRAINS),
    up=st.sampled_from(STRESSES),
    order=st.permutations(range(3)),
    delimiter=st.sampled_from(",;\t"),
    seed=st.integers(0, 99),
)
def test_any_coupon_reads_back_within_one_percent(
    tmp_path_factory, steel, across, up, order, delimiter, seed
):
    strain, stress = tension_test(**steel)
    noise = np.random.default_rng(seed).normal(size=(2, len(strain))) * (seed % 2)
    strain, stress = strain + 4e-6 * noise[0], stress + 0.002 * steel["fy"] * noise[1]
    names = across[0], up[0], "Time (s)"
    columns = strain * across[1], stress * up[1], np.arange(len(strain)) / 10
    header = "Specimen 7\n" + delimiter.join(names[i] for i in order)
    folder, keys = tmp_path_factory.mktemp("coupon"), across[2] | up[2]
    found = read(folder, header, *(columns[i] for i in order), delimiter=delimiter, **keys)
    assert found.fy == pytest.approx(steel["fy"], rel=0.01)
    assert found.points[-1][1] == pytest.approx(steel["fy"] * steel["ratio"], rel=0.01)
    clean = tension_test(steel["fy"], steel["ratio"], steel["rounded"])
    at_six_percent = np.interp(0.06, *np.array(found.points).T)
    assert at_six_percent == pytest.approx(np.interp(0.06, *clean), rel=0.01)


@pytest.mark.parametrize("slope", [2e5, 2e4], ids=["extensometer", "crosshead"])
@pytest.mark.parametrize("toe", [0, 0.003])
def test_a_very_rounded_curve_has_no_straight_part_to_fit(tmp_path, slope, toe):
    curve = tension_test(ratio=2.3, rounded=True, slope=slope, toe=toe)
    assert read(tmp_path, "strain,stress (MPa)", *curve).fy == pytest.approx(350, rel=0.003)


@pytest.mark.parametrize("limit", [0.4, 0.6, 0.8])
@pytest.mark.parametrize("noise", [0, 1])
def test_a_curve_that_rounds_off_from_a_true_line_keeps_that_line(tmp_path, limit, noise):
    stress = np.linspace(0, 450, 600)
    strain = stress / 2e5 + 0.002 * (np.maximum(stress / 350 - limit, 0) / (1 - limit)) ** 3
    stress = stress + noise * 0.7 * np.random.default_rng(1).normal(size=600)
    found = read(tmp_path, "strain,stress (MPa)", strain, stress)
    assert found.fy == pytest.approx(350, rel=0.01)


STRAIN, STRESS = tension_test()
TRUE = np.log1p(STRAIN), STRESS * (1 + STRAIN)
PLAIN = "strain,stress (MPa)"


@pytest.mark.parametrize(
    ("header", "columns", "keys"),
    [
        ("wahre Dehnung,wahre Spannung", TRUE, {}),
        ("真应变,真应力（MPa）", TRUE, {"encoding": "gbk"}),
        ("True strain  True stress (MPa)", TRUE, {"delimiter": " "}),
        ("True stress-strain curve", TRUE, {}),
        (PLAIN, TRUE, {"true_stress": True}),
        ("Eng. strain,True stress", (STRAIN, TRUE[1]), {}),
        ("True strain,Nominal stress", (TRUE[0], STRESS), {}),
        ("True strain,True stress,Strain,Stress", (*TRUE, STRAIN, STRESS), {}),
        ("", (STRESS, STRAIN), {}),
        (PLAIN, (-STRAIN, -STRESS), {}),
        ("Strain 1,Strain 2,Stress", (0 * STRAIN, STRAIN, STRESS), {"columns": [2, "stress"]}),
        (
            'Results,Width,Rm\n1,12.5,490\n\n"Time","Stroke","Force","Clip gauge"\ns,mm,N,mm',
            (STRAIN, 300 * STRAIN, AREA * STRESS, GAUGE * STRAIN),
            {"area": AREA, "gauge_length": GAUGE},
        ),
    ],
)
def test_one_steel_however_it_is_written(tmp_path, header, columns, keys):
    found = read(tmp_path, header, *columns, **keys)
    assert found.fy == pytest.approx(350, rel=0.005)
    expected = np.interp(0.1, (TRUE[0] - TRUE[1] / 2e5)[150:], TRUE[1][150:])
    assert np.interp(0.1, *np.array(found.true_curve()).T) == pytest.approx(expected, rel=0.003)


def test_a_solvers_hardening_table(tmp_path):
    found = read(tmp_path, "True stress,Plastic strain", [350, 400, 520], [0, 0.02, 0.15])
    assert np.array(found.true_curve()) == pytest.approx(
        np.array([(0, 350), (0.02, 400), (0.15, 520)])
    )


@pytest.mark.parametrize("start", [0, 1])
def test_a_few_typed_points(tmp_path, start):
    points = [(0, 0), (0.00175, 350), (0.02, 350), (0.15, 450)]
    found = read(tmp_path, PLAIN, *zip(*points[start:], strict=True))
    assert np.array(found.points) == pytest.approx(np.array(points[1:]))


def test_an_unloading_loop_and_a_pause_change_nothing(tmp_path):
    drop = np.append(np.linspace(0, 300, 20), np.linspace(300, 0, 20))
    strain = np.insert(STRAIN, 200, STRAIN[199] - drop / 2e5)
    stress = np.insert(STRESS, 200, STRESS[199] - drop)
    strain = np.insert(strain, 150, strain[149] + 1e-8 * np.arange(1, 41))
    stress = np.insert(stress, 150, np.linspace(345, 320, 40))
    found = read(tmp_path, PLAIN, strain, stress)
    assert (found.fy, found.points[-1][1]) == pytest.approx((350, 490), rel=0.005)


def test_an_upper_yield_point_above_all_that_follows(tmp_path):
    strain, stress = [0, 0.001, 0.0019, 0.0025, 0.02, 0.1, 0.15], [0, 200, 380, 350, 350, 370, 300]
    found = read(tmp_path, PLAIN, strain, stress)
    assert (found.fy, found.points[-1]) == (350, pytest.approx((0.1, 370)))


def test_an_extensometer_that_is_taken_off_is_noted(tmp_path):
    found = read(tmp_path, PLAIN, np.minimum(STRAIN, 0.05), STRESS)
    assert found.points[-1][0] == pytest.approx(0.05)
    assert "short of the peak of 490 MPa" in found.coupon.notes[0]


@pytest.mark.parametrize(
    ("header", "columns", "keys", "cause"),
    [
        ("strain,Load (kN)", (STRAIN, STRESS), {}, "area ="),
        ("Extension,Load", (STRAIN, STRESS), {}, "area ="),
        ("strain,load", (STRAIN, STRESS), {}, "area ="),
        ("Extension (mm),stress", (STRAIN, STRESS), {}, "gauge_length ="),
        (PLAIN, (STRAIN, STRESS), {"area": 30}, "remove area"),
        ("strain (%),stress", (STRAIN, STRESS), {}, "too stiff"),
        ("strain,stress", tension_test(fy=100, slope=29_000), {}, "as if in ksi"),
        ("strain (V),stress", (STRAIN, STRESS), {}, "'V', in .* no unit of strain"),
        ("Strain 1,Strain 2,Stress", (STRAIN, STRAIN, STRESS), {}, "could each be the strain"),
        ("time (s),stress", (STRAIN, STRESS), {}, "found no strain"),
        ("true strain,true stress", TRUE, {"true_stress": False}, "says otherwise"),
        (PLAIN, (STRAIN[:90], STRESS[:90]), {}, "run past yield"),
        (PLAIN, ([0, 0.02, 0.15], [350, 400, 520]), {}, "no elastic part"),
        (PLAIN, ([0, 0.01, -0.01, 0.02], [0, 300, -320, 350]), {}, "cyclic"),
        (PLAIN, (np.random.default_rng(1).random(len(STRESS)), STRESS), {}, "does not rise"),
    ],
)
def test_refusals_name_the_file_and_the_fix(tmp_path, header, columns, keys, cause):
    with pytest.raises(InputError, match=rf"coupon\.csv.*{cause}"):
        read(tmp_path, header, *columns, **keys)


def test_a_file_is_not_passed_over_for_another_model(tmp_path):
    with pytest.raises(InputError, match="model is 'trilinear'"):
        read(tmp_path, PLAIN, STRAIN, STRESS, model="trilinear", fy=235, fu=360)
