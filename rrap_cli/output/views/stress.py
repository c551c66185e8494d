"""Whether the decision holds when the figures are wrong: a few sentences, and the tables behind them."""

from collections.abc import Sequence

from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Allocation, Result
from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.lives import YEAR
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Section, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.decision import is_large
from rrap_cli.output.views.results import Row, design_rows, filled
from rrap_cli.studies.stress.findings import ROBUST_SHARE, Draws, End, Missing, Range, Robust, Stress
from rrap_cli.wording import counted, digits_apart, listed, money_text, percent_text, reliability_text, significant

MOST_ROWS, NAMED = 40, 3
"""Figures that get a row in a table for people, and those that the sentences name."""
UNITS = {"mtbf": " h", "mttr": " h", "scale": " h", "failure_rate": "/h"}


def stress(problem: Problem, case: Case, found: Stress) -> Document:
    sections: list[Section] = [
        Text("", [cells.question(case, problem)]),
        Text("", sentences(problem, case, found), lead=True),
    ]
    sections += tables(problem, case, found)
    if notes := [note for note in found.result.notes if note.kind in (Kind.INFERRED, Kind.READING)]:
        sections.append(Text("", notes))
    return Document(cells.heading(problem), sections, found.to_dict(), _sheet(problem, case, found))


def tables(problem: Problem, case: Case, found: Stress) -> list[Table]:
    shown = [_ranges(problem, found), _flips(problem, case, found)]
    if found.draws.count:
        shown.append(_designs(problem, case, found))
    return [table for table in shown if table.rows]


def sentences(problem: Problem, case: Case, found: Stress) -> list[str]:
    result = found.result
    if not result.design:
        return [f"{cells.capital(result.status)}: {result.reason}."]
    if result.status != "optimal":
        return ["The optimum for the figures as given is not proved, so it was not put on trial. Allow more time."]
    return [*_holding(problem, case, found), *_flipping(found), *_sturdier(problem, case, found), *_lacking(found)]


def name_of(figure: Range | Missing) -> str:
    """A bare number would be taken for a figure."""
    name = f"subsystem {figure.subsystem}" if figure.subsystem.isdigit() else figure.subsystem
    return f"{name} ({'part ' * figure.part.isdigit()}{figure.part})" if figure.part else name


def value_text(figure: Range, value: float) -> str:
    """With its unit, and with the digits that tell an end from the given value."""
    if figure.field in ("reliability", "availability"):
        digits = 3 if value == figure.value else min(digits_apart(1 - value, 1 - figure.value, 3), 7)
        return reliability_text(value, digits=digits, places=digits).rstrip("0")
    digits = 6 if value == figure.value else min(digits_apart(value, figure.value, 3), 7)
    if figure.field == "failure_rate" and len(f"{figure.value * YEAR:.12g}") <= len(f"{figure.value:.12g}") - 4:
        return f"{significant(value * YEAR, digits):,.12g}/y"  # as it was most likely given
    return f"{significant(value, digits):,.12g}{UNITS.get(figure.field, '')}"


def _holding(problem: Problem, case: Case, found: Stress) -> list[str]:
    draws = found.draws
    if draws.optimal is None or draws.meets_target is None:
        return []
    best = f"the design stays the best in {round(draws.optimal * draws.count):,} of {counted(draws.count, 'draw')}"
    line = f"When all figures are in doubt at once, {best} ({percent_text(draws.optimal)})"
    if case.target:
        met = round(draws.meets_target * draws.count)
        line += f", and meets its target in {met:,} ({percent_text(draws.meets_target)})"
    lines = [f"{line}."]
    if draws.infeasible:
        lines.append(f"In {counted(draws.infeasible, 'draw')}, no design meets the case.")
    if draws.optimal == 1 or draws.regret_median is None or draws.regret_p90 is None:
        return lines
    loss = cells.loss_name(case, problem)
    if not draws.regret_p90:
        return [*lines, f"In nine draws of ten, its {loss} is no higher than that of the draw's own optimum."]
    median = f"{percent_text(draws.regret_median)} above" if draws.regret_median else "no higher than"
    return [
        *lines,
        f"If it is kept, its {loss} is {median} that of the draw's own optimum in the median draw, and "
        f"{percent_text(draws.regret_p90)} or more above it in one draw of ten.",
    ]


def _flipping(found: Stress) -> list[str]:
    if not found.ranges:
        return []
    figures = counted(len(found.ranges), "figure") + (" examined" if found.missing else "")
    flips = [(each, each.nearest) for each in found.ranges if each.nearest]
    if not flips:
        return [f"Of {figures}, none flips the decision on its own within its error factor."]
    named = [
        f"the {each.field} of {name_of(each)} {_past(each, end)} (given {value_text(each, each.value)})"
        for each, end in flips[:NAMED]
    ]
    verb = "flips the decision on its own" if len(flips) == 1 else "flip the decision on their own"
    return [f"Of {figures}, {len(flips):,} {verb}{', soonest' if len(flips) > NAMED else ''}: {listed(named)}."]


def _sturdier(problem: Problem, case: Case, found: Stress) -> list[str]:
    draws, robust, result = found.draws, found.robust, found.result
    if draws.meets_target is None or draws.mean_loss is None:
        return []
    loss, enough = cells.loss_name(case, problem), percent_text(ROBUST_SHARE)
    if not (robust and is_sturdier(found)):
        if draws.meets_target < ROBUST_SHARE:
            return [f"None of the draws' optima meets the target in {enough} of the draws."]
        also = f" and meets the target in {enough} of them" if case.target else ""
        return [f"There is no sturdier design: none of the draws' optima has a lower mean {loss} over the draws{also}."]
    gains = [f"meets the target in {percent_text(robust.meets_target)} of the draws"] if case.target else []
    if robust.mean_loss < draws.mean_loss:
        gains.append(f"has a mean {loss} {percent_text(1 - robust.mean_loss / draws.mean_loss)} lower over the draws")
    prices = []
    if COST in result.resources:
        extra = robust.resources[COST].used - result.resources[COST].used
        prices.append(
            f"costs {money_text(abs(extra))} {'more' if extra > 0 else 'less'}" if extra else "costs the same"
        )
    if case.objective != COST and (given := loss_of(case, result)):
        prices.append(f"has {percent_text(loss_of(case, robust) / given - 1)} more {loss} if the figures are right")
    change = _changes(result, robust.design) or "other reliabilities"
    return [f"A sturdier design ({change}) {listed(gains)}." + (f" It {listed(prices)}." if prices else "")]


def is_sturdier(found: Stress) -> bool:
    """Whether the robust design does better than the decided one, which need not be among the draws' optima."""
    draws, robust = found.draws, found.robust
    if not robust or draws.meets_target is None or draws.mean_loss is None:
        return False
    return draws.meets_target < ROBUST_SHARE or robust.mean_loss < draws.mean_loss * (1 - 1e-9)


def _lacking(found: Stress) -> list[str]:
    draws, lacks, lines = found.draws, [], []
    if draws.count < draws.asked:
        lacks.append(f"{draws.asked - draws.count:,} of the {counted(draws.asked, 'draw')}")
    if found.missing:
        lacks.append(
            f"the ranges of {len(found.missing):,} of the {counted(len(found.missing + found.ranges), 'figure')}"
        )
    if lacks:
        why = "The work was interrupted" if found.interrupted else "The time ran out"
        order = " Those that weigh most were taken first." if found.missing and found.ranges else ""
        lines.append(f"{why}, so these are missing: {listed(lacks)}.{order}")
    unproved = [counted(draws.unproved, "draw")] if draws.unproved else []
    if ranges := sum(not each.proved for each in found.ranges):
        unproved.append(counted(ranges, "range"))
    if unproved:
        lines.append(f"Not proved: {listed(unproved)}. There the design may hold less well than is shown.")
    return lines


def _ranges(problem: Problem, found: Stress) -> Table:
    def value(figure: Range, number: float | None) -> Cell:
        return Cell("holds") if number is None else Cell(value_text(figure, number), number)

    rows: list[Row] = [
        [
            name_of(each),
            each.field + ("" if each.proved else " (not proved)"),
            *(value(each, number) for number in (each.low, each.value, each.high)),
            cells.figure(each.error_factor, 4),
        ]
        for each in found.ranges[:MOST_ROWS]
    ]
    header = ["Subsystem", "Figure", "From", "Given", "To", "Factor"]
    beyond = "the figure's error factor"
    if len(factors := {each.error_factor for each in found.ranges}) == 1:
        header, rows, beyond = header[:-1], [row[:-1] for row in rows], f"the error factor of {factors.pop():g}"
    notes = [f'The other figures stay as given. "holds" means as far as {beyond}.']
    if any(subsystem.chosen for subsystem in problem.subsystems):
        notes.append("It is the units and parts that stay. A reliability that rrap chooses moves with every figure.")
    if (more := len(found.ranges) - MOST_ROWS) > 0:
        notes.append(f"The CSV and the JSON have the other {counted(more, 'figure')}.")
    return Table("Where the design stays optimal", header, rows, notes, keys=2)


def _flips(problem: Problem, case: Case, found: Stress) -> Table:
    ends = [(each, end) for each in found.ranges[:MOST_ROWS] for end in (each.worse, each.better) if end]
    rows: list[Row] = [
        [f"{name_of(each)} {each.field} {_past(each, end)}", _beyond(found.result, end), _share(end.regret)]
        for each, end in ends
    ]
    loss = cells.loss_name(case, problem)
    note = f"Regret is the design's excess {loss} if the figure is off by its whole error factor."
    if not any(end.regret for _, end in ends):
        return Table("What flips it", ["If", "Then"], [row[:2] for row in rows])
    return Table("What flips it", ["If", "Then", "Regret"], rows, [note])


def _designs(problem: Problem, case: Case, found: Stress) -> Table:
    robust: list[Robust] = [found.robust] if found.robust and is_sturdier(found) else []
    scored: list[Result | Robust] = [found.result, *robust]
    fared: list[Draws | Robust] = [found.draws, *robust]
    mean = (lambda loss: cells.figure(loss, 4)) if case.objective == RELIABILITY else None
    rows: list[Row] = [] if is_large(problem) else design_rows(problem, [each.design for each in scored])
    if COST in problem.resources and case.objective != COST:
        rows.append(["Cost", *(cells.money(each.resources[COST].used) for each in scored)])
    if case.objective != RELIABILITY:
        rows.append([cells.capital(cells.objective_name(case)), *(cells.objective(case, each) for each in scored)])
    if is_on_demand(problem, case.measure):
        rows.append(["PFDavg as given", *(cells.pfd(each.down) for each in scored)])
    else:
        rows.append([f"{cells.capital(case.measure)} as given", *map(cells.chance, scored)])
    means = [mean(each.mean_loss) if mean else cells.amount_of(case.objective, each.mean_loss) for each in fared]
    rows.append([f"Mean {cells.loss_name(case, problem)} in the draws", *means])
    rows.append(["Draws in which it is the best", *(_share(each.optimal) for each in fared)])
    if case.target:
        rows.append(["Draws in which it meets the target", *(_share(each.meets_target) for each in fared)])
    note = f"Each draw takes every figure from a lognormal about the given value, with seed {found.draws.seed}."
    return Table("The design in the draws", ["Design", "Optimum", *["Sturdier"] * len(robust)], filled(rows), [note])


def _sheet(problem: Problem, case: Case, found: Stress) -> Table:
    """A row for each figure, with the sentences as its notes."""
    header = ["Subsystem", "Part", "Field", "Value", "Low", "High", "Error factor", "Proved", "Below low", "Above high"]
    rows: list[Row] = []
    for each in found.ranges:
        beyond = {end.value: _beyond(found.result, end) for end in (each.better, each.worse) if end}
        numbers = map(cells.figure, (each.value, each.low, each.high, each.error_factor))
        ends = ["" if value is None else beyond[value] for value in (each.low, each.high)]
        rows.append([each.subsystem, each.part or "", each.field, *numbers, "yes" if each.proved else "no", *ends])
    return Table("", header, rows, sentences(problem, case, found))


def _past(figure: Range, end: End) -> str:
    return f"{'below' if end.value == figure.low else 'above'} {value_text(figure, end.value)}"


def _beyond(result: Result, end: End) -> str:
    if end.cause == "beaten":
        return _changes(result, end.changes)
    return "it misses the target" if end.cause == "target" else "it breaks a limit"


def _changes(result: Result, changed: Sequence[Allocation]) -> str:
    before = {each.name: each for each in result.design}
    return cells.changes([before[each.name] for each in changed], changed, running=True)


def _share(share: float | None) -> Cell:
    return cells.EMPTY if share is None else Cell(percent_text(share), share)
