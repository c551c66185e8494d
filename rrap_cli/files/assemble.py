"""Assemble a frozen problem from the nodes of a file or a dictionary."""

from dataclasses import dataclass, replace
from pathlib import Path

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.cases import need_units, read_case, read_resources
from rrap_cli.files.hints import refuse_mistaken
from rrap_cli.files.node import Node
from rrap_cli.files.parts_list import SHEET_KEYS, parts_list
from rrap_cli.files.published import with_published
from rrap_cli.files.same_branches import same_branches
from rrap_cli.files.structure import irrelevant, read_structure
from rrap_cli.files.subsystems import SubsystemReader
from rrap_cli.model.decompose import decompose
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, TCO, Case, Problem, Resource
from rrap_cli.model.published import Comparison
from rrap_cli.notes import merged
from rrap_cli.version import FORMAT

KEYS = ("format", "name", "title", "source", "structure", "groups", "defaults", "subsystems", "resources", "cases")


@dataclass(frozen=True)
class Origin:
    """The subsystems as they were written: `rows` lists them. The other fields are `SubsystemReader`'s arguments."""

    rows: Node
    defaults: Node | None
    figures: dict[str, Node]
    strict: bool
    repaired: bool

    def read(self, notes: list[str]) -> tuple[Subsystem, ...]:
        return SubsystemReader(self.defaults, self.figures, self.strict, notes, self.repaired).read(self.rows)


def reread(problem: Problem, origin: Origin) -> Problem:
    """The same problem with other figures. The names of its subsystems and parts must be as they were."""
    subsystems = origin.read([])
    _check_linear(problem.resources, subsystems)
    return replace(problem, subsystems=subsystems, origin=origin)


def assemble(root: Node, name: str, folder: Path, notes: list[str]) -> Problem:
    if (version := root.mapping().get("format")) and version.number() != FORMAT:
        raise version.must_be(str(FORMAT), " A later format needs a later rrap.")
    keys = (*KEYS, *SHEET_KEYS, "published", "comparison")
    refuse_mistaken(root, keys)
    entries = root.mapping(keys)
    listed = root.need("subsystems", "[{name: pump, reliability: 0.9, cost: 2}]")
    case_nodes = entries.get("cases") or Node({}, root.place)
    if "cases" in entries and not case_nodes.mapping():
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
    defaults = entries["defaults"] if "defaults" in entries and entries["defaults"].value is not None else None
    repaired = not cases or any(case.measure == AVAILABILITY for case in cases.values())
    rows = parts_list(entries, folder, figures, repaired, notes)
    origin = Origin(rows, defaults, figures, not isinstance(listed.value, str), repaired)
    subsystems = origin.read(notes)
    if any(part.running_cost for subsystem in subsystems for part in subsystem.parts):
        for key, case in cases.items():
            if case.objective == TCO:
                need_units(case_nodes.mapping()[key], "counts a running_cost")
    if not cases:
        case = _implied_case(subsystems, resources)
        cases = {case.name: case}
        notes.append(f"{root.place}: there are no cases, so rrap takes `maximize: {case.measure}`.")
    _check_linear(resources, subsystems)
    names = [subsystem.name for subsystem in subsystems]
    structure, groups = read_structure(entries.get("structure"), entries.get("groups"), names, notes)
    with entries.get("structure", root).blamed():
        system = decompose(structure, groups)
    notes += irrelevant(system, subsystems)
    notes += same_branches(structure, groups, names, entries.get("structure", root).place)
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
        notes=merged(notes),
        groups=groups,
        origin=origin,
    )
    return with_published(problem, entries.get("published"), entries.get("comparison"))


def _implied_case(subsystems: tuple[Subsystem, ...], resources: dict[str, Resource]) -> Case:
    """Of reliability, unless the units have repair times and no mission."""
    repaired = any(part.lacks_mission and part.mttr for subsystem in subsystems for part in subsystem.parts)
    measure = AVAILABILITY if repaired else RELIABILITY
    limits = FrozenDict({name: each.limit for name, each in resources.items() if each.limit is not None})
    return Case(measure, RELIABILITY, limits=limits, measure=measure)


def _check_linear(resources: dict[str, Resource], subsystems: tuple[Subsystem, ...]) -> None:
    if chosen := next((subsystem for subsystem in subsystems if subsystem.chosen), None):
        for resource in resources.values():
            if not resource.use.is_linear_in("cost"):
                raise InputError(
                    f"{resource.place}: the formula {quoted(resource.use.text)} must be linear in cost, because "
                    f"{quoted(chosen.name)} chooses its reliability. Write it as a + b * cost."
                )
