"""Made-up motions, written in the formats of strong-motion networks and read back."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spsw_shell.errors import InputError
from spsw_shell.model.cases import parse
from spsw_shell.model.seismic import GroundMotion
from spsw_shell.motion.demand import read_motion
from spsw_shell.motion.records import read_record


def motion(count=200, peak=294.0, seed=1):
    """A tapered sum of sines in cm/s², with a mean of zero."""
    phases = np.random.default_rng(seed).uniform(0, 6, (3, 1))
    values = np.sin(np.outer([0.11, 0.23, 0.37], np.arange(count)) + phases).sum(axis=0)
    values *= np.hanning(count)
    values -= values.mean()
    return values * peak / np.abs(values).max()


def block(values, form, per_line):
    rows = (values[i : i + per_line] for i in range(0, len(values), per_line))
    return "".join("".join(format(value, form) for value in row) + "\n" for row in rows)


def knet(gal, dt):
    counts = np.round(gal * 6182761 / 3920).astype(int) - 11_500
    return (
        f"Origin Time       2001/01/01 00:00:00\nSampling Freq(Hz) {1 / dt:g}Hz\n"
        f"Duration Time(s)  {len(gal) * dt:g}\nDir.              4\n"
        f"Scale Factor      3920(gal)/6182761\nMax. Acc. (gal)   {np.abs(gal).max():.3f}\nMemo.\n"
    ) + block(counts, "9d", 8)


def esm(gal, dt):
    return (
        f"EVENT_NAME: MADE UP\nMAGNITUDE_W: \nSAMPLING_INTERVAL_S: {dt:f}\nNDATA: {len(gal)}\n"
        "STREAM: HNE\nUNITS: cm/s^2\nPGA_CM/S^2: \nDATA_TYPE: ACCELERATION\nUSER5: \n"
    ) + block(gal, "f", 1)


def itaca(gal, dt):
    return (
        f"Orientation                   : NS\nTime Increment (s)            : {dt}\n"
        f"Number of Data                : {len(gal)}\nAccelaration time series in m/s/s\n"
    ) + block(gal / 100, "14.7E", 5)


def smc(gal, dt):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17], reals[1] = (2, len(gal)), 1 / dt
    header = "2 CORRECTED ACCELEROGRAM\n*\n1234\n" + "*\n" * 8
    header += block(integers, "10d", 8) + block(reals, "15.7E", 5) + "| 1 2 3\n|\n"
    return header + block(gal, "10.3E", 8)


def csmip(gal, dt, channel="1:  90 Deg"):
    text = f"Corrected accelerogram\nUncorrected Accelerogram Data\nChan  {channel}\n"
    text += block(range(100), "5d", 16) + block(np.ones(100), "10.3f", 8)
    for kind, unit, values in (("accel", "cm/sec2", gal), ("veloc", "cm/sec", gal / 9)):
        text += f" {len(gal)} points of {kind} data equally spaced at {dt:.3f} sec, in {unit}."
        text += " (8f10.5)\n" + block(values, "10.5f", 8)
    return text + "/&  ----------  End of data for channel  ----------\n"


def cosmos(gal, dt, channel="1:  90 Deg"):
    reals = np.full(100, -999.0)
    reals[33], reals[61] = 0.004, 1000 * dt
    return (
        "Corrected acceleration    (Format v01.20 with 13 text lines)\n"
        f"Sta Chan   {channel} (Rcrdr Chan  1)\n"
        " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block([-999] * 100, "8d", 10)
        + " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n"
        + block(reals, "15.6f", 5)
        + '   1 Comment line(s) follow, each starting with a "|":\n| made up\n'
        + f"{len(gal):8} acceleration pts, approx {len(gal) * dt:4.0f} secs, units=cm/sec2(04),"
        + f"Format=(8F10.5)\n{block(gal, '10.5f', 8)}End-of-data for acceleration\n"
    )


def columns(header, *series, delimiter=","):
    rows = (delimiter.join(f"{v:.6f}" for v in row) for row in zip(*series, strict=True))
    return "\n".join([header, *rows]) + "\n"


def times(gal, dt):
    return dt * np.arange(len(gal))


AGENCIES = [knet, esm, itaca, smc, csmip, cosmos]
LAYOUTS = [
    *AGENCIES,
    lambda a, dt: f"UNITS OF G\nNPTS= {len(a)}, DT= {dt} SEC\n" + block(a / 980.665, "15.7E", 5),
    lambda a, dt: f"DELTA, 262\nIN % OF G\n{len(a)}\n{dt}\n" + block(a / 9.80665, "f", 1),
    lambda a, dt: f"Units: cm/s/s\n{dt} {len(a)}\n" + block(a, "12.5f", 6),
    lambda a, dt: (
        f"Sampling rate: {1 / dt:g} Hz\nAcceleration in mg\n" + block(a / 0.980665, "f", 1)
    ),
    lambda a, dt: (
        f"Time step (ms) = {1000 * dt:g}\nunits are (in/s^2)\n" + block(a / 2.54, "11.5f", 4)
    ),
    lambda a, dt: columns("v (cm/s),a (gal),t (ms)", a / 9, a, 1000 * times(a, dt)),
    lambda a, dt: columns("No.,時間（s）,加速度（m/s²）", times(a, 1), times(a, dt), a / 100),
    lambda a, dt: columns("Time (s) Acc (gal) Vel (cm/s)", times(a, dt), a, a / 9, delimiter=" "),
    lambda a, dt: columns(f"dt = {dt} s\nPoint,Acc (gal)", times(a, 1) + 1, a),
    lambda a, dt: "in gal\n" + block(np.column_stack([times(a, dt), a]).ravel(), "12.5f", 8),
]


def read(folder, text, **options):
    (folder / "motion").write_text(text, encoding="utf-8")
    return read_record(folder / "motion", **options)


@pytest.mark.parametrize("write", LAYOUTS)
@settings(max_examples=8)
@given(
    count=st.integers(60, 400),
    peak=st.floats(2, 990),
    dt=st.sampled_from([0.005, 0.01, 0.02]),
    newline=st.sampled_from(["\n", "\r\n", "   \n"]),
)
def test_any_record_reads_back(tmp_path_factory, write, count, peak, dt, newline):
    gal = motion(count, peak, seed=count)
    record = read(tmp_path_factory.mktemp("record"), write(gal, dt).replace("\n", newline))
    assert record.dt == pytest.approx(dt)
    assert record.acceleration == pytest.approx(10 * gal, abs=0.01 * peak)


GAL = motion()


@pytest.mark.parametrize("write", AGENCIES)
def test_a_header_is_obeyed(tmp_path, write):
    text = write(GAL, 0.01)
    with pytest.raises(InputError, match="but --dt"):
        read(tmp_path, text, dt=0.02)
    with pytest.raises(InputError, match="but --units"):
        read(tmp_path, text, units="g")
    lines = text.split("\n")
    del lines[40 if write in (csmip, smc) else -4]
    with pytest.raises(InputError, match="promises 200 points"):
        read(tmp_path, "\n".join(lines))


@pytest.mark.parametrize("write", LAYOUTS)
def test_an_impossible_peak_is_refused_in_any_unit(tmp_path, write):
    with pytest.raises(InputError, match="beyond any earthquake"):
        read(tmp_path, write(np.abs(GAL) * 30 if write in (csmip, cosmos) else 30 * GAL, 0.01))


@pytest.mark.parametrize(
    "text",
    [
        csmip(GAL / 2, 0.01, "1: Up") + csmip(GAL, 0.01, "2: 360 Deg"),
        cosmos(GAL / 2, 0.01, "1: Up") + cosmos(GAL, 0.01, "2:360 Deg"),
        columns("t (s),Up (gal),Acc 360 (gal)", times(GAL, 0.01), GAL / 2, GAL),
    ],
    ids=["csmip", "cosmos", "columns"],
)
def test_a_component_is_chosen_by_name_or_number(tmp_path, caplog, text):
    with pytest.raises(InputError, match=r"2 components: 1 \(Up.*360.*--component"):
        read(tmp_path, text)
    with pytest.raises(InputError, match="names none"):
        read(tmp_path, text, component="EW")
    for component in (2, "360"):
        named = parse(GroundMotion, {"file": "motion", "component": component}, "case", tmp_path)
        assert read_motion(named).acceleration == pytest.approx(10 * GAL, abs=1e-3)
    assert "Up" in read(tmp_path, text, component="up").name
    assert "vertical component" in caplog.text


def test_a_peak_in_the_header_gives_the_unit(tmp_path):
    weak = GAL / 200
    header = "SAMPLING INTERVAL (sec) : 0.01\nPGA VALUES (gal) : (N-S) 1.47 (E-W) 0.735\nN-S  E-W"
    record = read(tmp_path, columns(header, weak, weak / 2, delimiter="  "), component="ew")
    assert record.acceleration == pytest.approx(5 * weak, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (esm(GAL, 0.01).replace("ACCELERATION", "VELOCITY"), "velocity record"),
        (esm(GAL, 0.01).replace("ACCELERATION", "ACCELERATION RESPONSE SPECTRUM"), "spectrum"),
        (itaca(GAL, 0.01).replace("m/s/s", "m/s"), "velocity record"),
        (smc(GAL, 0.01).replace("2 CORRECTED ACCELEROGRAM", "4 DISPLACEMENT"), "displacement"),
        (smc(GAL, 1 / 1.7e38), "unevenly sampled SMC"),
        (cosmos(GAL, 0.01).replace("cm/sec2(04)", "counts (50)"), "COSMOS V0"),
        (cosmos(GAL, 0.01).replace("Corrected acceleration", "Velocity data"), "velocity"),
        (knet(GAL, 0.01).replace("/6182761", "/0"), "no scale factor"),
        ("Uncorrected Accelerogram Data\n1 2 3\n", "CSMIP V1"),
        ("Corrected accelerogram 1 GNS Science\nSite ABCD\n1 2 3\n", "GeoNet"),
        ("ARCHIVO ESTANDAR DE ACELERACION:\n1 2 3\n", "ASA"),
        ("* VOL1DS FILE: 1\n1 2 3\n", "BHRC"),
        ("000001D \0\0", "miniSEED"),
        ("\0" * 304 + "\6\0\0\0", "SAC"),
        ("dt = 0.01\nunits: counts\n1\n-2\n1\n", "'counts'"),
        ("dt = 0.01\nAcceleration (cm/s)\n1\n-2\n1\n", "'cm/s'"),
        ("150 0.01\n" + block(GAL / 981, "f", 1), "promises 150"),
        ("0.01\n" + block(GAL / 981, "10.5f", 5), "line 1: 1 numbers"),
        (columns("t (s),v (cm/s)", times(GAL, 0.01), GAL), "velocity record"),
        (columns("Period (s),Sa (g)", times(GAL, 0.01), GAL / 981), "response spectrum"),
        (columns("", times(GAL, 1), GAL / 981), "no time step"),
    ],
    ids=lambda value: value if len(value) < 25 and value.isprintable() else "",
)
def test_what_is_not_read_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"motion.*{cause}"):
        read(tmp_path, text)
