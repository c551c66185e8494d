"""The tables of solved cases: one in detail, or several side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rrap_cli.evaluation.result import Allocation, Evaluation, Result, Step
from rrap_cli.evaluation.safety import is_on_demand, pfd_shares, sil_of
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, Case, Problem
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Table, shown
from rrap_cli.output.views import cells, trade
from rrap_cli.output.views.cells import EMPTY
from rrap_cli.output.views.shopping import basket
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.upgrade import has_installed, saving
from rrap_cli.wording import listed, rounded_up

Scored = Result | Evaluation
Row = list[str | Cell]


def outcome_table(problem: Problem, case: Case, result: Result) -> Table:
    target: Row = ["Target", cells.setting(case.target)]
    rows = [*proof_rows([case], [result]), target, *system_rows([result], problem), *cost_rows([result])]
    return Table("", ["Result", ""], filled(rows), notes([result]))


def data_of(problem: Problem, results: Sequence[Result]) -> dict[str, Any]:
    return {"problem": problem.name, "results": [result.to_dict() for result in results]}


def side_by_side(
    problem: Problem,
    cases: Sequence[Case],
    results: Sequence[Result],
    designs: bool = True,
    reasons: bool = True,
    brief: bool = False,
) -> Table:
    """A `brief` one leaves the proof and the parts of the TCO to other tables."""
    proof, costs = ([], cost_rows(results)[-1:]) if brief else (proof_rows(cases, results), cost_rows(results))
    rows: list[Row] = [
        *proof,
        ["Target", *(cells.setting(case.target) for case in cases)],
        *system_rows(results, problem),
        *step_rows(results),
        *([] if brief and len(cases) == 1 else share_rows(problem, cases, results)),
        *costs,
        *saving_rows(problem, cases, results),
    ]
    lifted = {name for case in cases for name in case.limits if name not in case.enforced}
    for name in problem.resources:
        uses = [result.resources.get(name) for result in results]
        rows.append(use_row(name, results))
        rows.append([f"Limit on {name}", *(cells.given(case.limits.get(name), name) for case in cases)])
        marks = ["a" if use and use.limit is not None and not use.enforced else "" for use in uses]
        rows.append([f"Slack of {name}", *(replace(cells.slack(use, name), mark=a) for use, a in zip(uses, marks))])
    rows += design_rows(problem, [each.design for each in results]) if designs else []
    remarks = ["(a) This case does not enforce the limit."] if lifted else []
    remarks += notes(results if reasons else [replace(result, reason=None) for result in results])
    return Table("", ["Case", *(case.name for case in cases)], filled(rows), remarks)


def design_table(problem: Problem, case: Case, result: Result) -> Table:
    """Without the columns that would be empty. Availability does not rest on r."""
    design, subsystems = result.design, problem.subsystems
    on_demand = is_on_demand(problem, case.measure)
    has_r = result.measure == RELIABILITY and not on_demand
    schemes = list(zip(map(trade.scheme, subsystems, design), map(trade.is_tested, subsystems)))
    columns: dict[str, Sequence[str | Cell]] = {
        "Subsystem": [each.name for each in design],
        "x": [cells.count(each.x) for each in design],
        "Copies": [cells.count(trade.built(each) if each.copies else None) for each in design],
        "r": list(map(cells.unit_reliability, subsystems, design)) if has_r else [],
        "Parts": [cells.units(each) if each.parts else "" for each in design],
        "Redundancy": ["" if tested else scheme for scheme, tested in schemes],
        "Capacity": list(map(trade.capacity, subsystems, design)),
        "Vote": [scheme if tested else "" for scheme, tested in schemes],
        "Proof test": [cells.interval(each.proof_test if each.x else None) for each in design],
        "Strategy": list(map(cells.strategy, subsystems, design)),
        cells.ON_STANDBY: [cells.count(cells.waiting(each) or None) for each in design],
    }
    if on_demand:
        shares = pfd_shares(problem, case, design)
        columns["PFDavg"] = [cells.pfd(own) for own, _ in shares]
        columns["Share (%)"] = [cells.fixed(100 * share, 1) for _, share in shares]
    kept = {heading: column for heading, column in columns.items() if any(map(shown, column))}
    notes = ["x is for one copy."] * bool(problem.copied)
    if any(scheme.startswith("N") and each.required is None for (scheme, _), each in zip(schemes, design)):
        notes.append("With mixed sizes, N+1 means that the load is carried without the largest unit.")
    return Table("", list(kept), list(zip(*kept.values())), notes)


def shopping_table(problem: Problem, design: Sequence[Allocation]) -> Table:
    """A row for each part that is bought, kept or taken out."""
    rows: list[Row] = []
    keys = 1 + any(subsystem.catalogue for subsystem in problem.subsystems)
    for subsystem, allocation in zip(problem.subsystems, design):
        found = basket(subsystem, allocation)
        for part in subsystem.parts:
            if any(counts := [items.get(part.name) for items in found]):
                rows.append([*(subsystem.name, part.name)[:keys], *map(cells.count, counts)])
    return Table("The shopping list", [*("Subsystem", "Part")[:keys], "Buy", "Keep", "Take out"], rows, keys=keys)


def steps_table(result: Result) -> Table:
    """The measure at each step of a load curve."""
    total = sum(step.share * step.down for step in result.steps)
    rows: list[Row] = [
        [
            Cell(_load(step), step.load),
            cells.fixed(100 * step.share, 1),
            cells.reliability(step.up, step.down),
            cells.figure(step.down, 4),
            cells.fixed(100 * step.share * step.down / total if total else None, 1),
        ]
        for step in result.steps
    ]
    header = ["Load", "Time (%)", cells.capital(result.measure), f"Un{result.measure}", "Share of failure (%)"]
    return Table("", header, rows, [f"The {result.measure} is the mean of these steps, weighted by their time."])


def _load(step: Step) -> str:
    return f"{100 * step.load:.6g}%"


def designs_table(problem: Problem, results: Sequence[Result]) -> Table:
    rows = design_rows(problem, [result.design for result in results])
    return Table("", ["Case", *(result.case for result in results)], filled(rows))


def resource_table(scored: Scored) -> Table:
    rows: list[Row] = [
        [
            name,
            cells.amount_of(name, use.used),
            cells.given(use.limit, name),
            cells.slack(use, name),
            "yes" if use.enforced else "no",
        ]
        for name, use in scored.resources.items()
    ]
    return Table("", ["Resource", "Used", "Limit", "Slack", "Enforced"], rows)


def design_rows(problem: Problem, designs: Sequence[Sequence[Allocation]], compact: bool = False) -> list[Row]:
    """A column for each design. With `compact`, a short x stands in one row, as papers print it."""

    def row(label: str, at: int, cell: Callable[[Allocation], Cell]) -> Row:
        return [label, *(cell(design[at]) if design else EMPTY for design in designs)]

    subsystems = list(enumerate(problem.subsystems))
    rows = [
        row(f"x {each.name}", at, lambda given: Cell(cells.units(given), None if given.parts else given.x))
        for at, each in subsystems
    ]
    if compact and len(subsystems) <= 7 and not any(each.catalogue for _, each in subsystems):
        rows = [["x", *(Cell(f"({cells.vector(design)})") if design else EMPTY for design in designs)]]
    choices = [cells.other_choices(problem, design) for design in designs]
    rows += [[label, *(each[label] for each in choices)] for label in cells.other_choices(problem, ())]
    rows += [row(f"r {each.name}", at, partial(cells.unit_reliability, each)) for at, each in subsystems if each.chosen]
    for at, each in subsystems:
        if each.load or trade.is_tested(each):
            label = "Vote" if trade.is_tested(each) else "Redundancy"
            rows.append(row(f"{label}, {each.name}", at, partial(_scheme, each)))
        if each.redundancy.has_choice:
            rows.append(row(f"Strategy, {each.name}", at, partial(_strategy, each)))
        if each.redundancy.has_choice and any(cells.waiting(design[at]) for design in designs if design):
            rows.append(row(f"{cells.ON_STANDBY}, {each.name}", at, lambda given: cells.count(cells.waiting(given))))
    if has_installed(problem):
        bought = (
            sum((each.bought or 0) * trade.built(each) for each in design) if design else None for design in designs
        )
        rows.append(["Units to buy", *map(cells.count, bought)])
    return rows


def _scheme(subsystem: Subsystem, allocation: Allocation) -> Cell:
    return Cell(trade.scheme(subsystem, allocation))


def _strategy(subsystem: Subsystem, allocation: Allocation) -> Cell:
    return Cell(cells.strategy(subsystem, allocation))


def system_rows(scored: Sequence[Scored], problem: Problem | None = None) -> list[Row]:
    """Given the problem, a safety loop has its own figures in place of the hours down."""
    loops = [bool(problem and is_on_demand(problem, each.measure)) for each in scored]
    pfds = [each.down if loop else None for each, loop in zip(scored, loops)]
    return filled([
        ["Reliability", *(cells.reliability(each.reliability, each.unreliability) for each in scored)],
        ["Unreliability", *(cells.figure(each.unreliability, 6) for each in scored)],
        ["Availability", *(cells.reliability(each.availability, each.unavailability) for each in scored)],
        ["Unavailability", *(cells.figure(each.unavailability, 6) for each in scored)],
        [cells.HOURS_DOWN, *(EMPTY if loop else cells.hours_down(each) for each, loop in zip(scored, loops))],
        ["PFDavg", *map(cells.pfd, pfds)],
        ["Risk reduction factor", *(Cell(risk_reduction(pfd), 1 / pfd) if pfd else EMPTY for pfd in pfds)],
        ["SIL band", *(EMPTY if pfd is None else Cell(str(sil_of(pfd) or "none"), sil_of(pfd)) for pfd in pfds)],
    ])  # fmt: skip


def risk_reduction(pfd: float) -> str:
    """Rounded down, so that it claims no band that the loop misses."""
    return f"{-rounded_up(-1 / pfd, 3):,.12g}"


def share_rows(problem: Problem, cases: Sequence[Case], scored: Sequence[Scored]) -> list[Row]:
    """Each subsystem's share of a safety loop's PFDavg."""
    shares = [
        pfd_shares(problem, case, each.design) if each.design and is_on_demand(problem, case.measure) else None
        for case, each in zip(cases, scored)
    ]
    return filled([
        [f"Share of PFDavg (%), {name}", *(cells.fixed(100 * each[at][1], 1) if each else EMPTY for each in shares)]
        for at, name in enumerate(each.name for each in problem.subsystems)
    ])  # fmt: skip


def step_rows(scored: Sequence[Scored]) -> list[Row]:
    """The measure at each step of a load curve."""
    steps = max((each.steps for each in scored), key=len)
    return [
        [
            f"At {_load(step)} load" + f", step {at + 1}" * (list(map(_load, steps)).count(_load(step)) > 1),
            *(cells.reliability(each.steps[at].up, each.steps[at].down) if each.steps else EMPTY for each in scored),
        ]
        for at, step in enumerate(steps)
    ]


def saving_rows(problem: Problem, cases: Sequence[Case], scored: Sequence[Scored]) -> list[Row]:
    """Against the plant as it stands, where a case's prices are by the year."""
    if not has_installed(problem):
        return []
    found = [saving(problem, case, each.design) if each.design else None for case, each in zip(cases, scored)]
    yearly = [each if each and each.case.timed else None for each in found]
    return filled([
        ["Saved a year", *(cells.money(each.rate if each else None) for each in yearly)],
        ["Payback (years)", *(cells.figure(each.payback if each and each.purchase else None) for each in yearly)],
    ])  # fmt: skip


def costs_of(scored: Sequence[Scored]) -> list[str]:
    """The parts of the TCO that apply to any of these: a mission has replacements, and a repaired system repairs."""
    owned = [each for each in scored if each.tco]
    applies = {
        "procurement": True,
        "replacement": any(each.measure == RELIABILITY for each in owned),
        "repair": any(each.measure == AVAILABILITY for each in owned),
        "running": any(each.tco.running for each in owned if each.tco),
        "downtime": True,
    }
    return [part for part, wanted in applies.items() if wanted]


def use_row(name: str, scored: Sequence[Scored]) -> Row:
    uses = (each.resources.get(name) for each in scored)
    return [f"Use of {name}", *(cells.amount_of(name, use.used if use else None) for use in uses)]


def cost_labels(scored: Sequence[Scored]) -> dict[str, str]:
    """Each with its field of `Costs`."""
    return {cells.capital(part): part for part in costs_of(scored)} | {"TCO": "total"}


def cost_rows(scored: Sequence[Scored]) -> list[Row]:
    labels = cost_labels(scored)
    return filled([
        [label, *(cells.money(getattr(each.tco, part, None)) for each in scored)] for label, part in labels.items()
    ])  # fmt: skip


def filled(rows: list[Row]) -> list[Row]:
    return [row for row in rows if any(cell.text if isinstance(cell, Cell) else cell for cell in row[1:])]


def notes(results: Sequence[Result], but: Kind | None = None) -> list[str]:
    """Each note once. Those about all cases come first, and the others name theirs."""
    cases: dict[str, list[str]] = {}
    for result in results:
        reason = [f"{cells.capital(result.status)}: {result.reason}."] if result.reason else []
        for note in [*reason, *(note for note in result.notes if note.kind is not but)]:
            cases.setdefault(note, []).append(result.case)
    return [
        note if len(names) == len(results) else f"{'Cases' if len(names) > 1 else 'Case'} {listed(names)}. {note}"
        for note, names in sorted(cases.items(), key=lambda pair: len(pair[1]) < len(results))
    ]


def proof_rows(cases: Sequence[Case], results: Sequence[Result]) -> list[Row]:
    def bound(case: Case, result: Result) -> Cell:
        if result.gap == 0:
            return cells.objective(case, result)
        if case.objective != RELIABILITY:
            return cells.amount_of(case.objective, result.bound)
        if result.down is None or result.gap is None or result.down > 0.5:
            return cells.reliability(result.bound)
        return cells.reliability(result.bound, result.down * (1 - result.gap))  # the digits that the bound has lost

    return filled([
        ["Status", *(Cell(result.status) for result in results)],
        ["Solver", *(Cell("" if result.solver == EXACT else result.solver) for result in results)],
        ["Objective", *(cells.objective(*pair) for pair in zip(cases, results))],
        ["Bound", *(bound(*pair) for pair in zip(cases, results))],
        ["Gap", *(cells.figure(result.gap, 2) for result in results)],
    ])  # fmt: skip
