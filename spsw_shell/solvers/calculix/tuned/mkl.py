"""Takes Intel's MKL from PyPI into the cache, leaving the Python environment alone."""

import shutil
import sys
import zipfile
from pathlib import Path, PurePosixPath

from spsw_shell.solvers.calculix.tuned.commands import BuildLog

VERSION = "2026.2.2"
LINKED = ("gf_lp64", "sequential", "core")
# MKL loads one of these for the processor when it starts.
_LOADED = ("def", "mc3", "avx", "vml")


def fetch_mkl(home: Path, scratch: Path, log: BuildLog) -> Path:
    """The folder under `home` that holds MKL's lib and include, downloaded if need be."""
    installed = home / f"mkl-{VERSION}"
    if installed.is_dir():
        return installed
    download = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary", ":all:"]
    log.run(
        [*download, "--dest", "wheels", f"mkl=={VERSION}", f"mkl-include=={VERSION}"],
        scratch,
        "pip could not download MKL. Check the network.",
    )
    unpacked = scratch / "mkl"
    for wheel in (scratch / "wheels").glob("*.whl"):
        unpack(wheel, unpacked)
    try:
        unpacked.rename(installed)
    except OSError:
        # Another build may have got there first.
        if not installed.is_dir():
            raise
    return installed


def unpack(wheel: Path, into: Path) -> None:
    """Copy from a wheel the licence, the headers and the libraries that ccx needs."""
    libraries = tuple(f"libmkl_{name}" for name in LINKED + _LOADED)
    with zipfile.ZipFile(wheel) as archive:
        for member in map(PurePosixPath, archive.namelist()):
            if member.parent.name == "lib" and member.name.startswith(libraries):
                target = into / "lib" / member.name
            elif member.parent.name == "include" and member.suffix == ".h":
                target = into / "include" / member.name
            elif member.name.startswith("LICENSE"):
                target = into / member.name
            else:
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            with archive.open(str(member)) as packed, target.open("wb") as file:
                shutil.copyfileobj(packed, file)
