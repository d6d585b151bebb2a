"""The ready-made case and study files."""

from pathlib import Path

from spsw_shell.errors import InputError, suggestion

_PACKAGE = Path(__file__).resolve().parent.parent


def template_paths() -> dict[str, Path]:
    """Every template by name. A wheel holds them in the package, and a checkout beside it."""
    folder = _PACKAGE / "templates"
    if not folder.is_dir():
        folder = _PACKAGE.parent / "templates"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def template_path(name: str) -> Path:
    paths = template_paths()
    key = name.lower().removesuffix(".toml")
    if key not in paths:
        raise InputError(f"unknown template {name!r}. {suggestion(key, paths)}")
    return paths[key]
