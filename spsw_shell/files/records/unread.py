"""Formats that we know and do not read. Their headers of numbers could pass for a motion."""

import re
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.files.records.channel import RecordText

_EXPORT = "Export one component as two columns, time and acceleration."
_TAKE_V2 = "Give the corrected record, which ends in .V2."
# The first that fits is taken, because several networks borrowed their first line from another.
_TEXT_FORMATS = (
    (
        r"\A.*accelerogram.*(GNS|Nuclear).*\n\s*Site ",
        "a GeoNet (New Zealand) V1A or V2A file",
        _EXPORT,
    ),
    (r"\A\W*VOL1DS", "a BHRC (Iran) V1 file", _EXPORT),
    (r"ARCHIVO ESTANDAR DE ACELERACION", "an ASA (Mexico) file", _EXPORT),
    (r"^#StationCode:[\s\S]*^#DataSequence:.*;", "a CWB (Taiwan) file", _EXPORT),
    (r"\ATIMESERIES .*\b(SLIST|TSPAIR)\b", "an IRIS SLIST or TSPAIR file", _EXPORT),
    (r"\A(.*\n){0,8}.*-12345\.0*\s+-12345\.", "an alphanumeric SAC file", _EXPORT),
    (r"\A\s*UNCORRECTED ACCELEROGRAM[\s\S]*RENADIC", "a RENADIC (Chile) V1 file", _EXPORT),
    (r"ACCELEROGRAM DATA OF VOLUME I|^STATION USC#", "a USC or Caltech volume", _EXPORT),
    (r"\A\s*Response and Fourier amplitude spectra", "a CSMIP V3 file of spectra", _TAKE_V2),
    (r"\A\s*Uncorrected Accelerogram Data", "an uncorrected CSMIP V1 file", _TAKE_V2),
)


def refuse_text_format(text: RecordText) -> None:
    head = "\n".join(line[:200] for line in text.lines[:40])
    for pattern, name, fix in _TEXT_FORMATS:
        if re.search(pattern, head, re.IGNORECASE | re.MULTILINE):
            raise text.error(f"this is {name}, a format that is not read. {fix}")


def refuse_binary_format(path: Path) -> None:
    try:
        if not path.is_file():  # a pipe can be read only once
            return
        with path.open("rb") as file:
            head = file.read(632)
    except (OSError, ValueError):
        return  # reading it as text will say why
    formats = {
        "miniSEED": re.match(rb"[\d ]{6}[DRQM][ \0]|MS\x03", head) and b"\0" in head,
        "SAC": head[304:308] in (b"\6\0\0\0", b"\0\0\0\6", b"\7\0\0\0", b"\0\0\0\7"),
        "HDF5 or ASDF": head.startswith(b"\x89HDF"),
        "Kinemetrics EVT": head.startswith(b"K\1\1"),
        "MATLAB": head.startswith(b"MATLAB ") and b"\0" in head,
    }
    for name, fits in formats.items():
        if fits:
            raise InputError(f"{path}: this is a {name} file, a format that is not read. {_EXPORT}")
