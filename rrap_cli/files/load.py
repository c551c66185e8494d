"""Assemble a frozen problem from a file or a dictionary."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.builtin import as_builtin, builtin_problems
from rrap_cli.files.cases import read_case, read_resources
from rrap_cli.files.node import Node, from_python
from rrap_cli.files.published import with_published
from rrap_cli.files.sheet import read_sheet
from rrap_cli.files.structure import read_structure
from rrap_cli.files.subsystems import FIELDS, SubsystemReader
from rrap_cli.files.text import read_text
from rrap_cli.files.yaml_tree import read_yaml
from rrap_cli.model.decompose import decompose
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import TCO, Problem, Resource
from rrap_cli.model.published import Comparison
from rrap_cli.version import FORMAT

KEYS = ("format", "name", "title", "source", "structure", "defaults", "subsystems", "resources", "cases")


def load(problem: str | os.PathLike[str]) -> Problem:
    """Read a built-in problem by its name, or a problem file by its path. Raises InputError for a bad one."""
    path = Path(problem)
    if isinstance(problem, str) and not os.path.isfile(path):
        builtin = builtin_problems()
        name = as_builtin(problem)
        if name in builtin:
            path = builtin[name]
        elif not (os.path.exists(path) or path.suffix or len(path.parts) > 1):
            raise InputError(unknown("problem", problem, builtin) + " Or give the path of a YAML file.")
    if path.suffix.lower() in (".csv", ".tsv"):
        raise InputError(f"{path} is a parts list. Name it in a problem file, as `subsystems: {path.name}`.")
    notes: list[str] = []
    return _problem(read_yaml(read_text(path, notes), str(path)), path.stem, path.parent, notes)


def from_dict(data: Mapping[str, Any]) -> Problem:
    """Build a problem from what a problem file would hold. A CSV path is relative to the working directory."""
    return _problem(from_python(data), "problem", Path(), [])


def _problem(root: Node, name: str, folder: Path, notes: list[str]) -> Problem:
    if (version := root.mapping().get("format")) and version.number() != FORMAT:
        raise version.must_be(str(FORMAT), " A later format needs a later rrap.")
    entries = root.mapping((*KEYS, "published", "comparison"))
    listed = root.need("subsystems", "[{name: pump, reliability: 0.9, cost: 2}]")
    case_nodes = root.need("cases", "{best: {maximize: reliability}}")
    if not case_nodes.mapping():
        raise case_nodes.error("cases is empty. Add one, such as `best: {maximize: reliability}`.")
    resources = read_resources(entries.get("resources"), case_nodes)
    cases = {key: read_case(key, node, resources) for key, node in case_nodes.mapping().items()}
    figures = {
        figure: Node(resource.use.text, resource.place)
        for resource in resources.values()
        for figure in sorted(resource.use.names - {"x"})
    }
    for key, case in cases.items():
        if case.replacement_factor:
            figures.setdefault("cost", Node("replacement_factor * cost * x", case_nodes.mapping()[key].place))
    subsystems = _subsystems(listed, entries.get("defaults"), figures, folder, notes)
    _check_linear(resources, subsystems)
    structure = read_structure(entries.get("structure"), [subsystem.name for subsystem in subsystems])
    with entries.get("structure", root).blamed():
        system = decompose(structure)
    matters = {*system.lone, *(index for group in system.groups for index in group.members)}
    notes += [
        f"{subsystem.place}: the structure makes {quoted(subsystem.name)} irrelevant to the system's reliability."
        for index, subsystem in enumerate(subsystems)
        if index not in matters
    ]
    texts = {key: node.text() for key in ("name", "title", "source") if (node := entries.get(key)) and node.value}
    problem = Problem(
        name=texts.get("name", name),
        subsystems=subsystems,
        structure=structure,
        system=system,
        resources=FrozenDict(resources),
        cases=FrozenDict(cases),
        comparison=Comparison(next((key for key, case in cases.items() if case.objective == TCO), next(iter(cases)))),
        title=texts.get("title", ""),
        source=texts.get("source", ""),
        notes=tuple(notes),
    )
    return with_published(problem, entries.get("published"), entries.get("comparison"))


def _subsystems(
    listed: Node, defaults: Node | None, figures: dict[str, Node], folder: Path, notes: list[str]
) -> tuple[Subsystem, ...]:
    in_sheet = isinstance(listed.value, str)
    if in_sheet:
        path = folder / listed.text()
        if not os.path.isfile(path):
            path = folder / listed.text().replace("\\", "/")
        if not os.path.isfile(path):
            raise listed.error(
                f"there is no file {quoted(listed.value)}. Give its path from the problem file's folder."
            )
        listed = read_sheet(path, [*(field for field in FIELDS if field != "parts"), *figures], notes)
    defaults = defaults if defaults and defaults.value is not None else None
    return SubsystemReader(defaults, figures, not in_sheet, notes).read(listed)


def _check_linear(resources: dict[str, Resource], subsystems: tuple[Subsystem, ...]) -> None:
    if chosen := next((subsystem for subsystem in subsystems if subsystem.chosen), None):
        for resource in resources.values():
            if not resource.use.is_linear_in("cost"):
                raise InputError(
                    f"{resource.place}: the formula {quoted(resource.use.text)} must be linear in cost, because "
                    f"{quoted(chosen.name)} chooses its reliability. Write it as a + b * cost."
                )
