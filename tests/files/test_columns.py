"""Headings in any order, language and code page, for test curves, protocols and spectra."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.files.coupons import CouponKeys, read_coupon
from spsw_shell.files.headings import parse_heading
from spsw_shell.files.measured import read_load_curve
from spsw_shell.files.protocols import read_protocol
from spsw_shell.files.records import read_accelerations
from spsw_shell.files.spectra import read_spectrum
from spsw_shell.files.textfile import read_text


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_text(text, encoding=encoding)
        return tmp_path / "table.csv"

    return write


@pytest.mark.parametrize(
    ("heading", "size"),
    [
        ("F / kN", 1000),
        ("Kraft in kN", 1000),
        ("Q【tf】", 9806.65),
        ("Load (channel 2) [kips]", 4448.22),
        ("acc_cm_s2", 10),
        ("a (m·s⁻²)", 1000),
        ("R (×10⁻³ rad)", 0.001),
        ("R (1/1000 rad)", 0.001),
        ("Strain [Exten.] %", 0.01),
        ("Strain1%", 0.01),
        ("Sa (5%, g)", 9806.65),
        ("Acc./Damp.=5.0%", None),
        ("Period (T)", None),
        ("Tensile strain (Strain 1)", None),
    ],
)
def test_a_headings_unit(heading, size):
    found = parse_heading(heading)
    assert (found.unit and found.unit.size, found.strange) == (pytest.approx(size), "")


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("荷载（kN），位移（mm）", "gbk"),
        ("荷載（kN）,位移（mm）", "big5"),
        ("荷重（ｋＮ）,変位（ｍｍ）", "shift_jis"),
        ("하중(kN),변위(mm)", "euc_kr"),
        ("Нагрузка (кН),Перемещение (мм)", "cp1251"),
        ("Obciążenie [kN],Przemieszczenie [mm]", "cp1250"),
        ("Força (kN),Déplacement (mm)", "cp1252"),
        ("Yük (kN),Şekil değiştirme (mm)", "cp1254"),
    ],
)
def test_code_pages(file, header, encoding):
    path = file(f"{header}\n0,0\n1500,48\n", encoding)
    assert read_text(path).startswith(header)
    assert read_load_curve(path).points[1] == (48, 1_500_000)


@pytest.mark.parametrize(
    "text",
    [
        "Time (s),Axial load (kN),Shear (kN),Disp (mm),Drift (%)\n0,9,0,0,0\n1,9,80,16,0.5\n",
        "Date,V (kN),Drift,Remarks\n1 May,0,0,\n1 May,80,0.5%,cracked\n2 May,80,0.5 %,\n",
        "voima (kN),kulma (rad),Remarks\n0,0,\n80,0.005,\n",
        "kN,%\n0,0\n80,0.5\n",
        "Base shear kN  Roof drift %\n0 0\n80 0.5\n",
    ],
)
def test_test_curves(file, text):
    curve = read_load_curve(file(text))
    assert (curve.against, curve.points[1]) == ("drift", (0.005, 80_000))


@pytest.mark.parametrize(
    "text",
    [
        "Drift (%),Cumulative cycles\n0.25,3\n0.5,6\n1,8\n",
        "Drift (%),Cycles,Cycles so far\n0.25,3,3\n0.5,3,6\n1,2,8\n",
        "Stufe;Zyklen;Weg [mm]\n1;3;5\n2;3;10\n3;2;20\n",
        "askel,kierrokset,kulma (%)\n1,3,0.25\n2,3,0.5\n3,2,1\n",
        "Disp (mm),Drift (rad),n\n5,±0.0025,3\n10,±0.005,3\n20,±0.01,2\n",
        "Drift of each cycle,Cycles per amplitude\n0.0025,3\n0.005,3\n0.01,2\n",
        "0,25 %;3\n0,5 %;3\n1 %;2\n",
    ],
)
def test_protocols(file, text):
    protocol = read_protocol(file(text), height=2000)
    assert (protocol.amplitudes, protocol.cycles) == ([0.0025, 0.005, 0.01], [3, 3, 2])


def test_a_row_for_each_cycle(file):
    protocol = read_protocol(file("Cycle,Drift (%)\n1,0.5\n2,0.5\n3,1\n"), height=None)
    assert (protocol.amplitudes, protocol.cycles) == ([0.005, 0.005, 0.01], None)


@pytest.mark.parametrize(
    "text",
    [
        "Sa (m/s2),T (s)\n7.354988,0.2\n3.92266,1\n",
        "Frequency (Hz),PSA (g)\n1,0.4\n5,0.75\n",
        "Period,Mean + 1 sigma\n0.2,0.75\n1,0.4\n",
        "T,Sd (g)\n0.2,0.75\n1,0.4\n",
        "T (s),Sd (m),Sa 2% (g),Sa 5% (g)\n0.2,0.01,1,0.75\n1,0.1,0.6,0.4\n",
        "Spectrum in cm/s2\n0.2,735.4988\n1,392.266\n",
        "T (s),Sa 2% in 50 years (g)\n0.2,0.75\n1,0.4\n",
    ],
)
def test_spectra(file, text):
    assert np.array(read_spectrum(file(text))) == pytest.approx(np.array([(0.2, 0.75), (1, 0.4)]))


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_spectrum, "T,Sv\n0.2,0.2\n1,0.6\n", "'Sv' is a spectral"),
        (read_spectrum, "Displacement spectrum\n0.2,0.01\n1,0.1\n", "its title"),
        (read_spectrum, "T,Sa (2% damping)\n0.2,1\n1,0.6\n", "2% damping"),
        (read_spectrum, "T,Sa\n0.2,7.4\n1,3.9\n", "7.4 g"),
        (read_spectrum, "T,Sa X (g),Sa Y (g)\n0.2,1,1\n1,0.6,0.6\n", "could each be"),
        (read_load_curve, "drift (rad),force (kN)\n0,0\n2,9\n", "drift of 200%"),
        (read_load_curve, "time (s),force (kN)\n0,0\n2,9\n", "found no drift"),
        (read_load_curve, "drift,force (kN)\n1%,0\n2,9\n", "no % sign"),
        (read_load_curve, "u (mm),V (kN)\n0,0\nu (mm),V (kN)\n2,9\n", "line 3: a second table"),
    ],
)
def test_refusals(file, read, text, cause):
    with pytest.raises(InputError, match=rf"table\.csv.*{cause}"):
        read(file(text))


HEADINGS = ["", "strain", "stress", "drift (%)", "cycles", "t (s)", "Sa (g)", "kN", "(Hz)", "mm"]
CELLS = ["0", "0.001", "0.02", "1", "2", "-3", "350", "5%", "", "x"]


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from(HEADINGS), max_size=3),
    st.integers(1, 3).flatmap(
        lambda n: st.lists(st.lists(st.sampled_from(CELLS), min_size=n, max_size=n), max_size=5)
    ),
)
def test_any_table_is_read_or_refused_by_name(tmp_path_factory, headings, rows):
    path = tmp_path_factory.mktemp("any") / "table.csv"
    path.write_text("\n".join(",".join(row) for row in [headings, *rows]))
    for read in (
        read_spectrum,
        read_load_curve,
        lambda path: read_protocol(path, 3000),
        lambda path: read_coupon(path, CouponKeys(2e5)),
        lambda path: read_accelerations(path, 0.01),
    ):
        try:
            read(path)
        except InputError as error:
            assert str(error).startswith(str(path))
