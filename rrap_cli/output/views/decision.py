"""What a result comes to, in words: what to buy, what it costs, how often it fails, and whether it is proved."""

import math
from collections.abc import Sequence

from rrap_cli.evaluation.result import Allocation, Evaluation, Result
from rrap_cli.model.lives import time_text
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import costs_of
from rrap_cli.studies.as_built import AsBuilt
from rrap_cli.wording import counted, listed, money_text, significant

MOST_ROWS = 40
"""Subsystems that get a row each. More are listed in paragraphs, by their number of spares."""
SAME_R = 5e-8
"""Half of the last place shown."""


def is_large(problem: Problem) -> bool:
    return len(problem.subsystems) > MOST_ROWS


def decision(problem: Problem, case: Case, result: Result) -> list[str]:
    if not result.design:
        return [f"{cells.capital(result.status)}: {result.reason}."]
    units = sum(each.x for each in result.design)
    spares = sum(cells.spares(*pair) for pair in zip(problem.subsystems, result.design))
    buy = f"Buy {counted(units, 'unit')}, {f'{spares:,}' if spares else 'none'} of them spare"
    if COST in result.resources:
        buy += f", at a cost of {money_text(result.resources[COST].used)}"
    if absent := [each.name for each in result.design if not each.x]:
        buy += f". Leave out {listed(absent)}"
    chance = f"{result.measure} {cells.chance(result).text}"
    return [f"{buy}.", *_owning(case, result), f"The system {_failing(result)}: {chance}.", _proof(case, result)]


def against_as_built(problem: Problem, built: AsBuilt | None, result: Result) -> list[str]:
    if not built or not result.design:
        return []
    old = built.scored
    figures = [f"costs {money_text(old.resources[COST].used)}"] if COST in old.resources else []
    figures += [f"has a TCO of {money_text(old.tco.total)}"] if old.tco else []
    today = f"{built.name}, the system" if built.is_named_so else f"With the design {built.name}, the system"
    lines = [f"{today} {listed([*figures, _failing(old)])}."]
    if built.faults:
        lines.append(f"That does not meet this case: {listed(built.faults, 3)}.")
    moves = [move for each in zip(problem.subsystems, old.design, result.design) if (move := _move(*each))]
    return [*lines, f"To change: {'; '.join(moves)}." if moves else "Nothing needs to change."]


def by_spares(problem: Problem, design: Sequence[Allocation]) -> list[str]:
    """A paragraph for each number of units and spares, with the most spares first."""
    groups: dict[tuple[int, int, int], list[str]] = {}
    for subsystem, each in zip(problem.subsystems, design):
        detail = f" ({cells.made_of(subsystem, each)})" if each.x and (subsystem.chosen or each.parts) else ""
        groups.setdefault((cells.spares(subsystem, each), each.x, cells.waiting(each)), []).append(each.name + detail)
    paragraphs = []
    for (spares, x, waiting), names in sorted(groups.items(), reverse=True):
        kind = f"{counted(x, 'unit')} each, {spares or 'none'} spare" if x else "Left out"
        kind += f", {waiting} on standby" if waiting else ""
        separator = "; " if any("," in name for name in names) else ", "
        paragraphs.append(f"{kind} ({counted(len(names), 'subsystem')}): {separator.join(names)}.")
    return paragraphs


def gap_base(case: Case, result: Result) -> str:
    """What the gap is a share of. Where R or A is maximised, that is the smaller of it and its complement."""
    if case.objective == RELIABILITY and result.up is not None and result.up < 0.5:
        return case.measure
    return cells.loss_name(case)


def _owning(case: Case, result: Result) -> list[str]:
    if not (tco := result.tco):
        return []
    parts = [f"{name} {money_text(amount)}" for name in costs_of([result]) if (amount := getattr(tco, name))]
    life = f" over {time_text(case.design_life)}" if case.timed else ""
    life += f", discounted at {100 * case.discount_rate:.12g}%," if case.discount_rate else ""
    return [f"The TCO{life} is {money_text(tco.total)}" + (f": {listed(parts)}." if len(parts) > 1 else ".")]


def _proof(case: Case, result: Result) -> str:
    if result.gap is None:
        return "Not proved optimal."
    if result.status != "optimal":
        return f"Not proved optimal: the gap to the bound is {100 * result.gap:.3g}% of the {gap_base(case, result)}."
    if result.gap == 0:
        return "Proved optimal: no design is better."
    return f"Proved optimal: no design is better by more than {result.gap:.2g} of the {gap_base(case, result)}."


def _failing(scored: Result | Evaluation) -> str:
    if not (down := scored.down):
        return "never fails"
    if scored.unavailability is not None:
        return f"is down {_duration(cells.HOURS_A_YEAR * down)} a year"
    if down >= 0.1:
        return "fails in nearly every mission" if down > 0.999 else f"fails in {100 * down:.3g}% of missions"
    return f"fails in 1 mission of {_rough(1 / down)}"


def _duration(hours: float) -> str:
    for unit, amount in (("hours", hours), ("minutes", 60 * hours)):
        if amount >= 1.5:
            return f"{_rough(amount)} {unit}"
    return f"{_rough(3600 * hours)} seconds"


def _rough(value: float) -> str:
    return f"{significant(value, 3):,.0f}" if 100 <= value < 1e12 else f"{value:.3g}"


def _move(subsystem: Subsystem, old: Allocation, new: Allocation) -> str:
    if old.x and not new.x:
        return f"take out {new.name}"
    steps = []
    if (old.x, old.parts) != (new.x, new.parts):
        steps.append(f"from {_held(old)} to {_held(new)}")
    if cells.waiting(old) != cells.waiting(new) and (not steps or 0 in (cells.waiting(old), cells.waiting(new))):
        steps.append(f"with {cells.waiting(new) or 'none'} on standby")
    if subsystem.chosen and new.r is not None and not math.isclose(old.r or 0, new.r, abs_tol=SAME_R):
        steps.append(f"at {cells.made_of(subsystem, new)}")
    return " ".join([new.name, *steps]) if steps else ""


def _held(allocation: Allocation) -> str:
    if not allocation.x:
        return "none"
    return " + ".join(f"{x} {part}" for part, x in allocation.parts.items()) if allocation.parts else str(allocation.x)
