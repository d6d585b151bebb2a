"""From a study file to its cases, all of them validated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from spsw_shell.errors import InputError
from spsw_shell.model import cases
from spsw_shell.model.cases import Case
from spsw_shell.model.overrides import Overrides, apply, parse_setting
from spsw_shell.model.study import Changes, PlotRequest, SlurmSettings, Study
from spsw_shell.model.templates import template_paths
from spsw_shell.model.wall import Wall
from spsw_shell.study.swept import Swept, as_text, swept

MOST_ERRORS = 5


@dataclass(frozen=True)
class StudyCase:
    """One case of a study. `values` holds its swept keys."""

    label: str
    values: dict[str, Swept]
    case: Case


@dataclass(frozen=True)
class Plan:
    name: str
    keys: list[str]
    members: list[StudyCase]
    plots: Sequence[PlotRequest] = ()
    slurm: SlurmSettings = field(default_factory=SlurmSettings)
    assumed: Mapping[str, str] = field(default_factory=dict)
    map: bool = False

    @property
    def cases(self) -> list[Case]:
        return [member.case for member in self.members]


def load_plan(path: str | Path, overrides: Overrides = ()) -> Plan:
    """Read a study file. `overrides` changes its base case, after the file's own [set]."""
    path = Path(path)
    data = cases.read_toml(path)
    kind = next((value for key, value in data.items() if key.lower() == "kind"), "study")
    if str(kind).strip().lower() != "study":
        raise InputError(f'{path}: kind: {kind!r} is not "study"; run one case with `spsw run`')
    study = cases.parse(Study, data, str(path))
    given = overrides if isinstance(overrides, Mapping) else dict(map(parse_setting, overrides))
    if varied := [key for key in given if key in study.swept_keys]:
        raise InputError(f"--set {varied[0]}: {path} varies this key; change its values there")
    base_path, folder = _find_base(study.case, path)
    base = apply(apply(cases.read_toml(base_path), study.fixed), overrides)

    members: list[StudyCase] = []
    errors: dict[str, str] = {}
    for number, point in enumerate(study.points(), 1):
        try:
            case = cases.validate(apply(base, point), base_path.name, folder)
            members.append(make_member(case, point))
        except InputError as error:
            errors.setdefault(str(error), f"{path}: case {number} ({describe(point)}): {error}")
            if len(errors) == MOST_ERRORS:
                break
    if errors:
        raise InputError("\n".join([*errors.values(), "Nothing was solved."]))
    assumed = {**members[0].case.assumed, **study.assumed}
    name = study.name or path.stem
    return Plan(name, study.swept_keys, members, study.plot, study.slurm, assumed, study.map)


def vary(name: str, case: Case, points: Sequence[Changes]) -> Plan:
    """A study of one case with each of these changes."""
    keys = list(dict.fromkeys(key for point in points for key in point))
    members = [make_member(cases.change(case, point), point) for point in points]
    return Plan(name, keys, members, assumed=case.assumed)


def make_member(case: Case, point: Changes) -> StudyCase:
    label = describe(point)
    values = {key: swept(case, key, written) for key, written in point.items()}
    name = f"{case.name or case.kind} ({label})"[:500]
    return StudyCase(label, values, case.model_copy(update={"name": name}))


def uses_shells(case: Case) -> bool:
    """False for a wall on the strip model, which needs neither a mesh nor ccx."""
    return not isinstance(case, Wall) or case.analysis.model == "shell"


def describe(point: Changes) -> str:
    return ", ".join(f"{key} = {as_text(value)}" for key, value in point.items()) or "the base case"


def _find_base(name: str, study_path: Path) -> tuple[Path, Path]:
    """The base case's file, and the folder in which the files that it names are looked for."""
    beside = study_path.parent / Path(name.replace("\\", "/")).expanduser()
    if beside.is_file():
        return beside, beside.parent
    if name in template_paths():
        return template_paths()[name], study_path.parent
    raise InputError(
        f"{study_path}: case: there is no file {beside}. Give a case file's path from the "
        'study file, or the name of a template, such as "strip"'
    )
