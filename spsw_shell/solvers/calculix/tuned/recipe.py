"""What the tuned solver is made from, and a fingerprint that changes whenever that does."""

import hashlib
from fnmatch import fnmatch
from pathlib import Path

VERSION = "2.23"
SOURCE_SHA256 = "9c88385c10fb04f5dc6c4e98027a51bebdd8aee3920e05190d6c1dd08357d6e7"
NATIVE = Path(__file__).with_name("native")
NATIVE_FLAGS = ("-O3", "-march=native", "-fopenmp", "-Wno-psabi")
LIBRARIES = ("-lmetis", "-larpack", "-llapack", "-lblas")
PACKAGES = "gcc gfortran libc6-dev libmetis-dev libarpack2-dev liblapack-dev"

# What a structural run still spends its time in, and what it passes through. The other four
# fifths (fluids, heat, optimisation) compile twice as fast unoptimised.
_HOT = "anisonl incplas* nonlingeo results resultsini resultsforc calcresidual *parll ???pardou"
_WARM = """
    add_sm_* allocation anisotropic arpack arpackbu boun* calcenergy calctotstrain cascade cident*
    contact createinum e_c3d extrapolate frd* gen3d* gennactdofinv getnewline ident* inicont
    insert* isorti* keystart knotmpc linel mafilldm mafillsm mafillsmmain map3dto1d2d* mastruct
    materialdata_me mechmodel nident* nodebelongstoel nonlinmpc op orthonl printout* readinput
    restart* resultsmech resultsprint shape* spcmatch splitline str* tempload wcoef
"""


def calculix_compiler(name: str) -> list[str]:
    """The command that compiles this file of CalculiX."""
    hot, warm = (
        any(fnmatch(name, f"{stem}.?") for stem in stems.split()) for stems in (_HOT, _WARM)
    )
    speed = ["-O3", "-march=native"] if hot else ["-O2"] if warm else ["-O0"]
    if name.endswith(".c"):
        defines = ["-DARCH=Linux", "-DARPACK", "-DMATRIXSTORAGE", "-DPARDISO"]
        # GCC 14 made errors of what older C code is full of.
        return ["gcc", "-pipe", "-w", "-std=gnu17", "-fpermissive", *speed, *defines]
    if name == "incplas.f":
        # It divides by the same few numbers over and over.
        speed += ["-freciprocal-math", "-fno-trapping-math", "-funroll-loops"]
    return ["gfortran", "-pipe", "-w", "-cpp", "-fallow-argument-mismatch", *speed]


def fingerprint() -> str:
    """Of this file and of native/. A solver that was built from another is out of date."""
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for file in sorted(NATIVE.glob("[!.]*")):
        digest.update(file.read_bytes())
    return digest.hexdigest()
