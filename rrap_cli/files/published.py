"""Read published designs, the figures printed with them, and how to compare them."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.errors import quoted, unknown
from rrap_cli.evaluation.designs import design_of
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import hours
from rrap_cli.files.spares import KINDS
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, TCO, Problem
from rrap_cli.model.published import Claim, Comparison, Figure, Published

BLANK = (None, "", "-")
BESIDE_X = ("r", "running", "proof_test", "copies")
"""The other parts of a design, in the order in which `read_claim` takes them."""


def with_published(problem: Problem, published: Node | None, comparison: Node | None) -> Problem:
    if comparison:
        problem = replace(problem, comparison=_comparison(problem, comparison))
    entries: dict[str, Published] = {}
    for node in published.items(empty=True) if published and published.value is not None else []:
        entry = _entry(problem, node)
        if entries.setdefault(entry.name, entry) is not entry:
            raise node.error(f"the published name {quoted(entry.name)} is repeated. Give each its own name.")
    with_design = [name for name, entry in entries.items() if entry.claim]
    if comparison and (name := problem.comparison.reference_design) and name not in with_design:
        raise comparison.mapping()["reference_design"].error(unknown("published design", name, with_design))
    return replace(problem, published=tuple(entries.values()))


def read_claim(
    problem: Problem,
    x: Node,
    r: Node | None,
    running: Node | None = None,
    proof_test: Node | None = None,
    copies: Node | None = None,
) -> Claim:
    units = tuple(
        FrozenDict({part: count.count(0, limits.UNITS) for part, count in item.value.items()})
        if isinstance(item.value, dict)
        else item.count(0, limits.UNITS)
        for item in x.items()
    )
    typed = [None if item.value in BLANK else Figure(item.digits()) for item in (r.items() if r else [])]
    strategies = tuple(map(_strategy, running.items())) if running else None
    intervals = (
        tuple(None if item.value in BLANK else hours(item) for item in proof_test.items()) if proof_test else None
    )
    counts = FrozenDict({name: n.count(0, limits.COPIES) for name, n in copies.mapping().items()}) if copies else None
    with x.blamed():
        values = [figure.value if figure else None for figure in typed] if r else None
        design_of(problem, units, values, strategies, intervals, counts)
    if len(typed) == len(units):
        typed = [figure for figure, subsystem in zip(typed, problem.subsystems) if subsystem.chosen]
    chosen = iter(typed)
    figures = tuple(next(chosen, None) if each.chosen else None for each in problem.subsystems)
    return Claim(units, figures, strategies, intervals, counts)


def _strategy(node: Node) -> int | str | None:
    if node.value in BLANK:
        return None
    return node.choice(KINDS) if node.text()[0].isalpha() else node.count(0, limits.UNITS)


def _comparison(problem: Problem, node: Node) -> Comparison:
    entries = node.mapping(("reference", "reference_design", "criteria", "caveat"))
    reference = _case(problem, entries["reference"]) if "reference" in entries else problem.comparison.reference
    divisors = [RELIABILITY, *problem.resources, *([TCO] if problem.cases[reference].objective == TCO else [])]
    criteria = entries["criteria"].mapping() if "criteria" in entries else {}
    for name, item in criteria.items():
        if item.text() not in divisors:
            raise item.error(unknown("divisor", item.text(), divisors))
        if name in (RELIABILITY, TCO, "mpi", "slack") or name.endswith(" slack"):
            raise item.key_error(f"a criterion cannot be named {name!r}. Choose another name.")
    design = entries["reference_design"].text() if "reference_design" in entries else None
    caveat = entries["caveat"].text() if "caveat" in entries else ""
    return Comparison(reference, design, FrozenDict({name: item.text() for name, item in criteria.items()}), caveat)


def _entry(problem: Problem, node: Node) -> Published:
    entries = node.mapping(("name", "source", "case", "x", *BESIDE_X, "printed"))
    if entries.keys() & BESIDE_X or "printed" not in entries:
        node.need("x", "[3, 2, 2]")
    printed = entries["printed"].mapping() if "printed" in entries else {}
    return Published(
        name=node.need("name", "Our last design").text(),
        case=_case(problem, entries["case"]) if "case" in entries else problem.case().name,
        claim=read_claim(problem, entries["x"], *map(entries.get, BESIDE_X)) if "x" in entries else None,
        source=entries["source"].text() if "source" in entries else next(iter(printed), ""),
        printed=FrozenDict({source: _figures(problem, item) for source, item in printed.items()}),
    )


def _case(problem: Problem, node: Node) -> str:
    if node.text() not in problem.cases:
        raise node.error(unknown("case", node.text(), problem.cases))
    return node.text()


def _figures(problem: Problem, node: Node) -> FrozenDict[Figure]:
    """A resource or a criterion keeps a name that rrap has a use for too."""
    keys = {AVAILABILITY: RELIABILITY} | {name: f"{name} use" for name in problem.resources}
    keys |= {key: key for key in (RELIABILITY, "mpi", TCO, "slack", *problem.comparison.criteria)}
    figures: dict[str, Figure] = {}
    for name, item in node.mapping(keys).items():
        if name == "slack":
            figures |= {f"{name} slack": _figure(slack) for name, slack in item.mapping(problem.resources).items()}
        elif keys[name] in figures:
            raise item.key_error("give either reliability or availability, whichever the case measures.")
        else:
            figures[keys[name]] = _figure(item, keys[name] == RELIABILITY)
    return FrozenDict(figures)


def _figure(node: Node, is_chance: bool = False) -> Figure:
    """A number, perhaps followed by its rank in brackets. MPI is in percent with or without the sign."""
    ranked = re.fullmatch(r"(.*)\(([0-9]{1,6})\)", node.text())
    text = (ranked[1] if ranked else node.text()).strip()
    number = replace(node, value=text.removesuffix("%") if node.key == "mpi" else text)
    if is_chance:
        number.probability()
    return Figure(number.digits(), int(ranked[2]) if ranked else None)
