"""A row for each point of the Pareto front."""

import math
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from functools import partial
from typing import Any

from rrap_cli.evaluation.result import Allocation, Costs
from rrap_cli.evaluation.safety import is_on_demand, sil_of
from rrap_cli.model.problem import AVAILABILITY, COST, TCO, Problem
from rrap_cli.output.document import Cell, Document, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.studies.front import Front
from rrap_cli.studies.front.points import Point
from rrap_cli.wording import counted, listed, money_text

Column = Callable[[Point], Cell]
MOST_INDENTED = 100
"""Points in a JSON that somebody might read by eye."""
MOST_SPELLED_OUT = 20
"""Subsystems for which a row has the whole design, where the row above is no neighbour on a staircase."""


def front(study: Front) -> Document:
    """For every format but JSON."""
    problem, axes, points = study.problem, study.resources, _visible(study)
    columns = dict(list(_columns(study).items())[len(axes) :])
    whole = cells.has_short_vector(problem) or (len(axes) > 1 and len(problem.subsystems) <= MOST_SPELLED_OUT)
    columns |= _other_choices(problem) if whole else {}
    rows: list[Row] = []
    last: tuple[Allocation, ...] = ()
    for point, used, *others in zip(points, *(_uses(name, points) for name in axes)):
        design = point.result.design
        marked = replace(used, text=f"* {used.text}") if _is_least_tco(study, point) else used
        figures = [cell(point) for cell in columns.values()]
        rows.append([marked, *others, *figures, *_design(problem, last, design, whole).values()])
        last = design
    case, notes = study.case, _notes(study)
    measure = "PFDavg" if is_on_demand(problem, case.measure) else case.measure
    aims = f"{'both' if len(axes) == 1 else 'all of'} {listed([*axes, measure])}"
    header = [*map(cells.capital, axes), *columns, *_design(problem, (), (), whole)]
    table = Table("", header, rows, [*notes, *_folded(len(study.points) - len(points))], keys=len(axes))
    sections = Text("", [f"Case {case.name}: the designs that none beats in {aims}{cells.within(case)}."]), table
    return Document(cells.heading(problem), sections, sheet=_sheet(study, notes))


def front_data(study: Front) -> Document:
    """For JSON. It stands apart since every design of a long front takes seconds to spell out."""
    data = {
        "problem": study.problem.name,
        "case": study.case.name,
        "resource": study.resource,
        "resources": list(study.resources),
        "complete": study.unproved_up_to is None,
        "unproved_up_to": study.unproved_up_to,
        "reason": study.reason or None,
        "resolution": study.resolution,
        "floor": study.floor,
        "least_tco": study.least_tco.to_dict() if study.least_tco else None,
        "notes": [*study.notes, *study.problem.notes],
        "points": [point.result.to_dict() | _ownership(point) for point in study.points],
    }
    return Document(cells.heading(study.problem), (), data, compact=len(study.points) > MOST_INDENTED)


def _ownership(point: Point) -> dict[str, Any]:
    if not point.tco:
        return {"case_tco": None, "case_tco_parts": None}
    return {"case_tco": point.tco.total, "case_tco_parts": asdict(point.tco)}


def _notes(study: Front) -> list[str]:
    return [
        *_extent(study),
        *_shortest_tests(study),
        *_endless(study),
        *_least_tco(study),
        *_unproved(study),
        *study.notes,
    ]


def _columns(study: Front) -> dict[str, Column]:
    columns: dict[str, Column] = {
        **{f"Use of {name}": partial(_use, name) for name in study.resources},
        cells.capital(study.case.measure): lambda point: cells.chance(point.result),
    }
    if is_on_demand(study.problem, study.case.measure):
        columns["PFDavg"] = lambda point: cells.pfd(point.result.down)
        columns["SIL"] = lambda point: cells.count(sil_of(point.result.down or 0.0) or None)
    elif study.case.measure == AVAILABILITY:
        columns[cells.HOURS_DOWN] = lambda point: cells.hours_down(point.result)
    if study.case.objective == TCO:
        columns["TCO"] = partial(_cost, "total")
    return columns


def _other_choices(problem: Problem) -> dict[str, Column]:
    def cell(heading: str, point: Point) -> Cell:
        return cells.other_choices(problem, point.result.design)[heading]

    return {heading: partial(cell, heading) for heading in cells.other_choices(problem, ())}


def _use(resource: str, point: Point) -> Cell:
    return cells.amount_of(resource, point.result.resources[resource].used)


def _uses(resource: str, points: list[Point]) -> list[Cell]:
    """A column. Whole cents line up, and any other money is written as it is everywhere."""
    column = cells.aligned([point.result.resources[resource].used for point in points])
    in_cents = all(cell.text[-3:-2] == "." for cell in column)
    return column if in_cents or resource != COST else [_use(resource, point) for point in points]


def _cost(part: str, point: Point) -> Cell:
    return cells.money(getattr(point.tco, part)) if point.tco else cells.EMPTY


def _design(
    problem: Problem, last: tuple[Allocation, ...], design: tuple[Allocation, ...], whole: bool
) -> dict[str, str]:
    """By heading. A design that is not shown `whole` is shown by what changes from the last."""
    choosing = [at for at, subsystem in enumerate(problem.subsystems) if subsystem.redundancy.has_choice]
    if whole:
        standby = {cells.ON_STANDBY: ",".join(str(cells.waiting(each)) for each in design)} if choosing else {}
        return {"x": cells.vector(design), **standby}
    before = {at: cells.waiting(last[at]) if last else 0 for at in choosing if design}
    moved = [f"{design[at].name}: {now}" for at in before if (now := cells.waiting(design[at])) != before[at]]
    standby = {f"Now {cells.ON_STANDBY.lower()}": "; ".join(moved)} if choosing else {}
    return {"Change in x": _step(last, design), **standby}


def _step(last: tuple[Allocation, ...], design: tuple[Allocation, ...]) -> str:
    if last:
        return cells.changes(last, design) or "the same"
    filled = [f"{each.name}: {cells.units(each)}" for each in design if cells.units(each) != "1"]
    if not filled:
        return "1 of each"
    return "; ".join(filled) + ("; otherwise 1" if len(filled) < len(design) else "")


def _is_least_tco(study: Front, point: Point) -> bool:
    """A tie counts. Where r is chosen the optimum falls between the points, as a rule."""
    best = study.least_tco
    if not best or best.objective is None or point.tco is None:
        return False
    pairs = (
        (point.tco.total, best.objective),
        *((point.result.resources[name].used, best.resources[name].used) for name in study.resources),
    )
    return all(math.isclose(*pair, rel_tol=1e-9) for pair in pairs)


def _extent(study: Front) -> list[str]:
    proved = sum(point.result.status == "optimal" for point in study.points)
    if not proved:
        return []
    measure, axes = study.case.measure, study.resources
    best = "least PFDavg" if is_on_demand(study.problem, measure) else f"highest {measure}"
    notes = [f"{counted(proved, 'point')}, each proved to have the {best} for its {listed(axes)}."]
    if study.resolution:
        meaning = f"each point is the best design that uses at least that much less {study.resource} than the next"
        if len(axes) > 1:
            meaning = f"any design is matched by a point whose {listed(axes)}, less that share, are no greater"
        notes.append(f"The resolution is {100 * study.resolution:g}%: {meaning}.")
        free = [name for name in axes if name not in study.case.enforced]
        notes += [f"This case does not limit {name}. --limit {name}=VALUE ends the front there." for name in free]
    if study.floor:
        notes.append(f"Designs with {measure} below {study.floor} are left out. --target sets that level.")
    if any((point.result.down or 0) > study.case.max_unreliability for point in study.points):
        notes.append(f"Points below the case's target of {study.case.target} are listed too.")
    return notes


def _visible(study: Front) -> list[Point]:
    """Less the steps of a staircase that would show the figure of the row above."""
    if len(study.resources) > 1:
        return list(study.points)
    shown = ["", *(cells.chance(point.result).text for point in study.points)]
    return [
        point for point, last, own in zip(study.points, shown, shown[1:]) if own != last or _is_least_tco(study, point)
    ]


def _folded(points: int) -> list[str]:
    note = (
        f"The table leaves out {counted(points, 'point')} whose gain is below the digits shown. The CSV has them all."
    )
    return [note] if points else []


def _shortest_tests(study: Front) -> list[str]:
    if not (study.problem.chooses_intervals and study.points):
        return []
    return [
        "Tests add to the running cost, which is no axis here, so every point has the shortest proof_test "
        "where that gains anything. `rrap sweep --vary target=...` on a TCO case weighs the intervals too."
    ]


def _endless(study: Front) -> list[str]:
    if study.case.objective != TCO or all(point.tco for point in study.points):
        return []
    return ["A design without a TCO holds something that never works, whose replacement costs have no end."]


def _least_tco(study: Front) -> list[str]:
    if not (best := study.least_tco):
        return []
    if not best.design:
        return [f"No least TCO is marked: {best.reason}."] if study.points else []
    name = "The least TCO" if best.status == "optimal" else "The least TCO found, not proved,"
    name += " that meets the target" if study.case.target else ""
    uses = [f"{axis} {cells.amount_of(axis, best.resources[axis].used).text}" for axis in study.resources]
    where = listed([*uses, f"{best.measure} {cells.chance(best).text}"])
    text = f"{name} is {money_text(best.objective or 0)}, at {where}."
    return [f"* {text}" if any(_is_least_tco(study, point) for point in study.points) else text]


def _unproved(study: Front) -> list[str]:
    if study.unproved_up_to is None:
        return [f"Infeasible: {study.reason}."] if study.reason else []
    if len(study.resources) > 1 and any(point.result.status == "optimal" for point in study.points):
        last = study.resources[-1]
        within = f" within {last} {cells.amount_of(last, study.unproved_up_to).text}" * (
            study.unproved_up_to < math.inf
        )
        stretch = f"Points may be missing{within}, and one that is missing may match a listed one for less"
    elif study.unproved_up_to == math.inf:
        stretch = "No part of the front is proved" + (", nor the design shown" if study.points else "")
    else:
        cheapest = _use(study.resource, study.points[0]).text
        stretch = f"The front is neither proved nor listed for {study.resource} below {cheapest}"
    return [f"{stretch}: {study.reason}."]


def _sheet(study: Front, notes: list[str]) -> Table:
    """With the figures that the table has no room for."""
    columns = _columns(study) | {f"Un{study.case.measure}": lambda point: cells.figure(point.result.down)}
    columns |= {f"Use of {name}": partial(_use, name) for name in study.problem.resources}
    if study.case.objective == TCO:
        columns |= {cells.capital(part.name): partial(_cost, part.name) for part in fields(Costs)}
    subsystems, choices = list(enumerate(study.problem.subsystems)), _other_choices(study.problem)
    chosen = {at: f"r {each.name}" for at, each in subsystems if each.chosen}
    choosing = {at: f"{cells.ON_STANDBY}, {each.name}" for at, each in subsystems if each.redundancy.has_choice}
    rows: list[Row] = [
        [
            *(cell(point) for cell in columns.values()),
            point.result.status,
            cells.vector(point.result.design),
            *(cells.setting(point.result.design[at].r) for at in chosen),
            *(cells.count(cells.waiting(point.result.design[at])) for at in choosing),
            *(cell(point) for cell in choices.values()),
        ]
        for point in study.points
    ]
    return Table("", [*columns, "Status", "x", *chosen.values(), *choosing.values(), *choices], rows, notes)
