"""Assemble a frozen problem from the nodes of a file or a dictionary."""

from dataclasses import dataclass, replace
from pathlib import Path

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.cases import is_sil, need_units, read_case, read_resources
from rrap_cli.files.hints import refuse_mistaken
from rrap_cli.files.loads import read_load_curve
from rrap_cli.files.mistakes import likely_mistakes
from rrap_cli.files.node import Node
from rrap_cli.files.parts_list import SHEET_KEYS, parts_list
from rrap_cli.files.published import with_published
from rrap_cli.files.same_branches import same_branches
from rrap_cli.files.structure import irrelevant, read_structure
from rrap_cli.files.subsystems import SubsystemReader
from rrap_cli.model.copies import system_of
from rrap_cli.model.formula import RUNNING
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.kinds import Regime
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
    curve: bool = False

    def read(self, notes: list[str]) -> tuple[Subsystem, ...]:
        return SubsystemReader(self.defaults, self.figures, self.strict, notes, self.repaired, self.curve).read(
            self.rows
        )


def reread(problem: Problem, origin: Origin) -> Problem:
    """The same problem with other figures. The names of its subsystems and parts must be as they were."""
    subsystems = origin.read([])
    _check_linear(problem.resources, subsystems)
    return replace(problem, subsystems=subsystems, origin=origin)


def assemble(root: Node, name: str, folder: Path, notes: list[str]) -> Problem:
    if (version := root.mapping().get("format")) and version.number() != FORMAT:
        raise version.must_be(str(FORMAT), " A later format needs a later rrap.")
    keys = (*KEYS, "load_curve", *SHEET_KEYS, "published", "comparison")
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
    repaired = not cases or any(case.regime is not Regime.MISSION for case in cases.values())
    rows = parts_list(entries, folder, figures, repaired, notes)
    if RUNNING in figures and not _states(RUNNING, [*rows.items(), *([defaults] if defaults else [])]):
        del figures[RUNNING]
    curve = read_load_curve(entries["load_curve"]) if "load_curve" in entries else ()
    origin = Origin(rows, defaults, figures, not isinstance(listed.value, str), repaired, bool(curve))
    subsystems = origin.read(notes)
    is_loaded = any(subsystem.load for subsystem in subsystems)
    if defaults and (load := defaults.mapping().get("load")) and "load" not in figures and not is_loaded:
        raise load.key_error("no subsystem has a capacity to carry this load. Give the units a capacity.")
    if curve and not is_loaded:
        raise entries["load_curve"].key_error(
            "no subsystem has a load for load_curve to scale. Give them load and capacity."
        )
    for cost in ("running_cost", "test_cost"):
        if any(getattr(part, cost) for subsystem in subsystems for part in subsystem.parts):
            for key, case in cases.items():
                if case.objective == TCO:
                    need_units(case_nodes.mapping()[key], f"counts a {cost}")
    if not cases:
        case = _implied_case(subsystems, resources)
        cases = {case.name: case}
        notes.append(f"{root.place}: there are no cases, so rrap takes `maximize: {case.measure}`.")
    _check_linear(resources, subsystems)
    names = [subsystem.name for subsystem in subsystems]
    structure, groups, copied = read_structure(entries.get("structure"), entries.get("groups"), names, notes)
    with entries.get("structure", root).blamed():
        system = system_of(structure, groups)
    notes += irrelevant(system, copied, subsystems)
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
        groups=groups,
        copied=copied,
        load_curve=curve,
        origin=origin,
    )
    targets = {key: node.mapping()["target"] for key, node in case_nodes.mapping().items() if cases[key].target}
    for key, target in targets.items():
        with target.blamed():
            problem.what_if(key, target=cases[key].target)
    problem = replace(problem, notes=merged([*notes, *likely_mistakes(problem, any(map(is_sil, targets.values())))]))
    return with_published(problem, entries.get("published"), entries.get("comparison"))


def _states(field: str, nodes: list[Node]) -> bool:
    """Whether any of these subsystems, or of their parts, has the field."""
    entries = [node.value for node in nodes if isinstance(node.value, dict)]
    parts = [
        part
        for each in entries
        if "parts" in each and isinstance(each["parts"].value, list)
        for part in each["parts"].value
    ]
    return any(field in each for each in entries) or (bool(parts) and _states(field, parts))


def _implied_case(subsystems: tuple[Subsystem, ...], resources: dict[str, Resource]) -> Case:
    """Of reliability, unless the units have no mission, but repair times, an availability or proof tests."""
    parts = [part for subsystem in subsystems for part in subsystem.parts]
    repaired = any(part.lacks_mission and (part.mttr or part.unavailability is not None) for part in parts)
    repaired |= any(subsystem.proof_test for subsystem in subsystems)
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
