"""Fetches the distribution's calculix-ccx source package, leaving the system's apt alone."""

import re
from pathlib import Path

from spsw_shell.errors import AnalysisError
from spsw_shell.solvers.calculix.tuned.commands import BuildLog


def source_lists(apt: Path) -> dict[str, str]:
    """By file name, apt source lists for the sources of what the system takes as binaries."""
    parts = apt / "sources.list.d"
    files = [apt / "sources.list", *sorted(parts.glob("*.list")), *sorted(parts.glob("*.sources"))]
    lists = {}
    for number, file in enumerate(files):
        try:
            text = file.read_text(encoding="utf-8", errors="replace")
        except OSError:
            continue
        derived = _from_lines(text) if file.suffix == ".list" else _from_stanzas(text)
        if derived:
            lists[f"{number}{file.suffix}"] = derived
    return lists


def _from_lines(text: str) -> str:
    entries = re.findall(r"^[ \t]*deb(?:-src)?[ \t]+([^#\n]*[^#\s])", text, re.MULTILINE)
    return "".join(
        f"deb-src {entry}\n" for entry in dict.fromkeys(entries) if "cdrom:" not in entry
    )


def _from_stanzas(text: str) -> str:
    uncommented = re.sub(r"^#.*\n?", "", text, flags=re.MULTILINE)
    stanzas = []
    # Only an empty line ends a stanza: a key given in place holds lines of one space and a dot.
    for stanza in re.split(r"\n{2,}", uncommented.strip()):
        derived, found = re.subn(r"(?im)^Types:.*$", "Types: deb-src", stanza)
        if found and not re.search(r"(?im)^Enabled:\s*(no|false)", stanza):
            stanzas.append(derived + "\n")
    return "\n".join(stanzas)


def fetch_source(folder: Path, log: BuildLog, apt: Path = Path("/etc/apt")) -> Path:
    """Download and unpack the package under `folder`. Returns the folder of its code."""
    lists = source_lists(apt)
    if not lists:
        raise AnalysisError(f"{apt} names no repository to take the calculix-ccx source from.")
    private = folder / "apt"
    for part in ("parts", "lists/partial", "cache/archives/partial"):
        (private / part).mkdir(parents=True)
    for name, text in lists.items():
        (private / "parts" / name).write_text(text, encoding="utf-8")
    # The system's proxy and keys still apply. Its hooks must not, since they write to /var.
    hooks = ("Pre-Invoke", "Post-Invoke", "Post-Invoke-Success")
    (private / "config").write_text("".join(f"#clear APT::Update::{hook};\n" for hook in hooks))
    apt_get: list[str | Path] = ["apt-get", "-c", private / "config"]
    for option, place in {
        "Dir::Etc::SourceList": "none.list",
        "Dir::Etc::SourceParts": "parts",
        "Dir::State::Lists": "lists",
        "Dir::Cache": "cache",
    }.items():
        apt_get += ["-o", f"{option}={private / place}"]
    # A third party's repository may offer no sources, which fails the update and does no harm.
    log.run([*apt_get, "update"], folder, None)
    log.run(
        [*apt_get, "source", "calculix-ccx"],
        folder,
        "apt could not fetch the calculix-ccx source package. Check the network; on Ubuntu the "
        '"universe" component must be enabled.',
    )
    for listing in folder.glob("calculix-ccx-*/**/Makefile.inc"):
        if ".pc" not in listing.parts:
            return listing.parent
    raise AnalysisError("The calculix-ccx source package is not laid out as expected.")
