"""Compiles CalculiX unchanged, and links the files of native/ in front of its routines."""

import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from fnmatch import fnmatch
from pathlib import Path

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.tuned import mkl
from spsw_shell.solvers.calculix.tuned.commands import BuildLog

NATIVE = Path(__file__).with_name("native")
NATIVE_FLAGS = ("-O3", "-march=native", "-fopenmp", "-Wno-psabi")

_ANY_VERSION = ("equations.c", "graph.c", "plan.c", "ldl.c", "memory.c")
# These read CalculiX's inner arrays, whose layout changes between versions.
_BY_VERSION = {"2.20": ("assembly.c", "brick.c", "pattern.c", "product.c", "stresses.c")}
_CALLED = ("mafillsmmain.c", "mafillsm.f", "mafillsmforc.f", "resultsmech.f", "incplas.f")
# What a structural run spends its time in. The other nine tenths compile faster at -O1.
_HOT = (
    *("e_c3d", "anisonl", "anisotropic", "orthonl", "wcoef", "mafillsm", "mafilldm", "add_sm_*"),
    *("resultsmech", "mechmodel", "materialdata_me", "calctotstrain", "linel", "incplas*"),
    *("shape8h*", "shape20h*", "shape6w", "shape15w", "ident", "nident*", "isorti*"),
    *("nonlinmpc", "knotmpc", "map3dto1d2d*", "extrapolate", "printoutint", "plcopy"),
)


def source_version(source: Path) -> str:
    """The version of CalculiX, which names its main program."""
    for main in source.glob("ccx_*.c"):
        if re.fullmatch(r"ccx_[\d.]+", main.stem):
            return main.stem.removeprefix("ccx_")
    raise AnalysisError("The calculix-ccx source package has no main program where expected.")


def native_files(version: str) -> list[Path]:
    """Our files that suit this version of CalculiX."""
    return [NATIVE / name for name in _ANY_VERSION + _BY_VERSION.get(version, ())]


def argument_macros(files: list[Path]) -> str:
    """A C header that lists the arguments of the routine that each file is named for.

    Some take over a hundred. Reading the lists from the source lets our files pass them on
    by name, and turns any change in them into a compiler error.
    """
    lines = []
    for file in files:
        pattern = rf"^[ \t]*(?:void|subroutine)\s+{file.stem}\s*\(([^)]*)\)"
        found = re.search(pattern, file.read_text(encoding="latin-1"), re.MULTILINE)
        if not found:
            raise AnalysisError(f"{file.name} of CalculiX does not define {file.stem}.")
        names = [re.findall(r"\w+", argument)[-1] for argument in found[1].split(",")]
        parameters = ", ".join(f"void *{name}" for name in names)
        lines.append(f"#define {file.stem.upper()}_PARAMETERS {parameters}\n")
        lines.append(f"#define {file.stem.upper()}_ARGUMENTS {', '.join(names)}\n")
    return "".join(lines)


def compile_solver(
    source: Path,
    mkl_folder: Path,
    folder: Path,
    jobs: int,
    log: BuildLog,
    tell: Callable[[str], None],
) -> Path:
    """Build `folder`/ccx. It finds MKL beside `folder`, wherever the two are moved."""
    version = source_version(source)
    own = native_files(version)
    if version in _BY_VERSION:
        (folder / "arguments.h").write_text(argument_macros([source / name for name in _CALLED]))
    else:
        tell(f"CalculiX {version} keeps its own element routines; only its equations are tuned.")
    listed = re.findall(r"\S+\.[cf]\b", (source / "Makefile.inc").read_text(encoding="latin-1"))
    library = [source / name for name in dict.fromkeys(listed) if (source / name).is_file()]
    main = source / f"ccx_{version}.c"

    def compile_file(file: Path) -> None:
        command = [*_compiler(file), "-I", folder, "-I", mkl_folder / "include"]
        log.run(
            [*command, "-c", file, "-o", _object(file)], folder, f"{file.name} did not compile."
        )

    files = [*own, main, *library]
    pool = ThreadPoolExecutor(jobs)
    try:
        for count, _ in enumerate(pool.map(compile_file, files), 1):
            if count % 200 == 0:
                tell(f"  {count} of {len(files)} files")
    finally:
        pool.shutdown(cancel_futures=True)

    # From an archive the linker takes only what is called; one file of it has a second main.
    log.run(["ar", "rcs", "ccx.a", *map(_object, library)], folder, "ar failed.")
    wrapped = {name for file in own for name in re.findall(r"__wrap_(\w+)", file.read_text())}
    link: list[str | Path] = [
        "gfortran",
        "-fopenmp",
        "-o",
        "ccx",
        *map(_object, [main, *own]),
        "ccx.a",
    ]
    link += [f"-Wl,--wrap={name}" for name in sorted(wrapped)]
    # MKL comes before ARPACK, which then takes its BLAS from MKL too.
    link += ["-Wl,--no-as-needed", "-L", mkl_folder / "lib"]
    for name in mkl.LINKED:
        link += [f"-l:{file.name}" for file in (mkl_folder / "lib").glob(f"libmkl_{name}.so*")]
    link += [
        "-l:libarpack.so.2",
        f"-Wl,--disable-new-dtags,-rpath,$ORIGIN/../{mkl_folder.name}/lib",
    ]
    log.run(link, folder, "The solver did not link.")
    return folder / "ccx"


def _compiler(file: Path) -> list[str | Path]:
    if file.parent == NATIVE:
        return ["gcc", *NATIVE_FLAGS]
    if file.suffix == ".c":
        defines = ["-DARCH=Linux", "-DARPACK", "-DMATRIXSTORAGE", "-DPARDISO"]
        # GCC 14 made errors of what older C code is full of.
        return ["gcc", "-w", "-std=gnu17", "-fpermissive", "-O2", "-march=native", *defines]
    hot = any(fnmatch(file.stem, pattern) for pattern in _HOT)
    speed = ["-O3", "-march=native", "-funroll-loops"] if hot else ["-O1"]
    if file.stem == "incplas":
        # It divides by the same few numbers over and over.
        speed += ["-freciprocal-math", "-fno-trapping-math"]
    return ["gfortran", "-w", "-fallow-argument-mismatch", *speed]


def _object(file: Path) -> str:
    return f"{'native-' if file.parent == NATIVE else ''}{file.name}.o"
