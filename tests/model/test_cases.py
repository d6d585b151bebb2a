"""Case files: units, names, changes, and refusals that name the field and the fix."""

import math
import tomllib
from itertools import pairwise

import jsonschema
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spsw_shell as spsw
from spsw_shell.files import units
from spsw_shell.model.schema import case_schema
from spsw_shell.model.sections import Rbs, Section, catalogue, section
from spsw_shell.model.steel import PRESETS, Steel
from spsw_shell.model.templates import template_path, template_paths

WALL = template_path("perforated-wall")
CASES = [
    name
    for name, path in template_paths().items()
    if tomllib.loads(path.read_text())["kind"] in ("wall", "strip", "hbe")
]


@pytest.mark.parametrize("name", CASES)
def test_templates_meet_the_schema_and_survive_saving(name, tmp_path):
    case = spsw.load(template_path(name))
    spsw.save(case, tmp_path / "saved.toml")
    assert spsw.load(tmp_path / "saved.toml") == case
    for path in (template_path(name), tmp_path / "saved.toml"):
        jsonschema.validate(tomllib.loads(path.read_text()), case_schema())


def test_the_schema_catches_a_misspelt_key():
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(tomllib.loads(WALL.read_text().replace("bay", "bey")), case_schema())


@given(
    st.floats(1e-3, 1e6),
    st.sampled_from([("ft", 304.8), ("IN", 25.4), ("m", 1000), ("inch", 25.4), ("yd", 914.4)]),
    st.sampled_from(["", " ", "  "]),
)
def test_lengths_convert(value, unit, space):
    assert units.convert(f"{value!r}{space}{unit[0]}", "mm", "") == pytest.approx(value * unit[1])


def test_the_table_of_common_units_agrees_with_pint():
    registry = pint.UnitRegistry()
    for target, factors in units._COMMON.items():
        for name, factor in factors.items():
            assert registry.Quantity(1.0, name).to(target).magnitude == pytest.approx(factor)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("50 ksi", "MPa", 344.738),
        ("345 N/mm2", "MPa", 345),
        ("345 N/mm²", "MPa", 345),
        ("345 mpa", "MPa", 345),
        ("2,6 mm", "mm", 2.6),
        ("13' 6\"", "mm", 4114.8),
        ("13 ft 6 in", "mm", 4114.8),
        ("3/16 in", "mm", 4.7625),
        ("1 1/2 in", "mm", 38.1),
        ("5 %", "", 0.05),
        ("45°", "deg", 45),
    ],
)
def test_quantities_as_people_write_them(text, unit, value):
    assert units.convert(text, unit, "") == pytest.approx(value, rel=1e-5)


@given(st.text(max_size=12))
def test_any_text_is_a_quantity_or_a_plain_refusal(text):
    try:
        assert math.isfinite(units.convert(f"2{text}", "mm", "1 m"))
    except ValueError as error:
        assert type(error) is ValueError


@pytest.mark.parametrize("name", ["W18X65", "w18x65", "W18×65", "w 18 x 65", "W460X97"])
def test_a_section_by_any_of_its_names(name):
    shape = section(name)
    assert (shape.name, shape.d) == ("W18X65", pytest.approx(18.4 * 25.4))
    assert shape.zx == pytest.approx(133 * 25.4**3, rel=1e-5)


def test_tabulated_properties_are_near_those_of_three_rectangles():
    for shape in catalogue("W", "M", "S", "HP", "ISMB", "ISWB"):
        plain = Section(d=shape.d, bf=shape.bf, tf=shape.tf, tw=shape.tw)
        for name in ("area", "ix", "zx"):
            assert getattr(plain, name) == pytest.approx(getattr(shape, name), rel=0.13), shape.name


def test_an_rbs_is_a_circular_arc():
    rbs = Rbs(a=110, b=330, c=45)
    radius = (4 * 45**2 + 330**2) / (8 * 45)
    assert [rbs.cut(x) for x in (110, 275, 440)] == pytest.approx([0, 45, 0])
    assert math.hypot(100, radius - 45 + rbs.cut(375)) == pytest.approx(radius)


def test_a_trilinear_curve_in_true_stress():
    curve = Steel.model_validate("a572-50").true_curve()
    assert curve[0] == (0, pytest.approx(345 * (1 + 345 / 200_000)))
    assert curve[2] == pytest.approx((math.log(1.15) - 517.5 / 200_000, 517.5))


@pytest.mark.parametrize(
    "steel",
    [
        *PRESETS,
        {"fy": "50 ksi"},
        {"fy": 345, "hardening": 0.01},
        {"preset": "A36", "model": "bilinear"},
        {"points": [[0, 0], [0.0015, 300], ["10%", "60 ksi"]]},
    ],
)
def test_every_curve_rises(steel):
    curve = Steel.model_validate(steel).true_curve()
    assert len(curve) > 1
    assert all(b[0] > a[0] and b[1] >= a[1] for a, b in pairwise(curve))


def test_settings_reach_into_lists_presets_and_units():
    changes = ["storey.1.plate.material.fy=300", "frame.bay=15 ft", "storey.holes=none"]
    wall = spsw.load(WALL, changes)
    steel = wall.storeys[0].plate.material
    assert (steel.fy, steel.fu, wall.storeys[0].holes) == (300, 450, None)
    assert wall.frame.bay == pytest.approx(4572)


def test_a_setting_replaces_the_key_that_it_excludes():
    load = spsw.load(WALL, ["load.displacement=142.5"]).load
    assert (load.drift, load.displacement) == (None, 142.5)


def test_renaming_a_resolved_section_takes_the_new_dimensions():
    wall = spsw.change(spsw.load(WALL), {"storey.beam.name": "W24X76"})
    assert wall.storeys[0].beam == section("W24X76")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("frame.bey=4000", ["frame", "'bey'", "Did you mean bay"]),
        ("frame.bey=none", ["frame", "'bey'"]),
        ("storey.beam=W18X66", ["storey.1.beam", "W18X65"]),
        ("storey.beam=ISWB 600", ["ISWB600X134", "ISWB600X145"]),
        ("frame.material=A573", ["frame.material", "A572-50"]),
        ("frame.bay=4", ["frame.bay", '"4 m"']),
        ("frame.bay=4 kN", ["frame.bay", "wrong unit"]),
        ("frame.bay=4,000 mm", ["frame.bay", "comma"]),
        ("frame.bay=nan", ["frame.bay", "finite"]),
        ("frame.bay=true", ["frame.bay", "not a quantity"]),
        ("frame.bay=none", ["frame.bay", "missing"]),
        ("load.drift=5", ["load.drift", '"5%"']),
        ("storey.holes.diameter=430", ["storey.1.holes", "overlap"]),
        ("storey.holes.rows=6", ["storey.1.holes", "cuts the frame"]),
        ("storey.openings=[{diameter=300}]", ["storey.1.openings.1", "overlaps"]),
        ("storey.holes={diameter=10,diagonal_spacing=20}", ["storey.1.holes", "limit of 2,000"]),
        ("frame.rbs.c=100", ["frame.rbs", "wider than"]),
        ("frame.material={fy=345,fu=300}", ["frame.material", "falls"]),
        ("frame.material={points=[[0.002,345],[0.1,300]]}", ["frame.material", "falls"]),
        ("frame.material={fy=50}", ["frame.material", "ksi"]),
        ("mesh.size=2", ["mesh", "limit of 200,000"]),
        ("load.pattern=[1,2]", ["load.pattern", "one for each floor"]),
        ("analysis.type=modal", ["storey.mass"]),
        ("format=2", ["format", "upgrade"]),
        ("kind=wal", ["kind", "Did you mean wall"]),
    ],
)
def test_bad_input_names_the_file_the_field_and_the_fix(setting, words):
    with pytest.raises(spsw.InputError) as refusal:
        spsw.load(WALL, [setting])
    assert [word for word in [WALL.name, *words] if word not in str(refusal.value)] == []


def test_too_many_storeys_are_refused(small_wall):
    with pytest.raises(spsw.InputError, match="storey: has too many items; the limit is 40"):
        small_wall(storeys=41)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_as_windows_saves_it(encoding, tmp_path):
    text = WALL.read_text().replace("W18X65", "W18×65").replace("[frame]\nbay", "[Frame]\nBay")
    (tmp_path / "wall.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert spsw.load(tmp_path / "wall.toml") == spsw.load(WALL)


def test_a_case_is_saved_to_a_path_given_as_text(tmp_path):
    case, path = spsw.load(template_path("strip")), str(tmp_path / "x.toml")
    spsw.save(case, path)
    assert spsw.load(path) == case
