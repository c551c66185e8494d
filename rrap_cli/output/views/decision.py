"""What a result comes to, in words: what to buy, what it costs, how often it fails, and whether it is proved."""

import math
from collections.abc import Sequence

from rrap_cli.evaluation.result import Allocation, Evaluation, Result
from rrap_cli.evaluation.safety import HIGHEST_SIL, is_on_demand, pfd_shares, sil_of
from rrap_cli.model.lives import YEAR, time_text
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.output.views import cells, trade
from rrap_cli.output.views.results import costs_of, risk_reduction
from rrap_cli.output.views.shopping import MOST_NAMED, paying_back, shopping_list
from rrap_cli.studies.as_built import AsBuilt
from rrap_cli.studies.upgrade import as_it_stands, has_installed, saving
from rrap_cli.wording import counted, listed, money_text, percent_text, pfd_text, significant

MOST_ROWS = 40
"""Subsystems that get a row each. More are listed in paragraphs, by their number of spares."""
SAME_R = 5e-8
"""Half of the last place shown."""
BAND_LEAVES_OUT = (
    "The band rests on PFDavg alone. It leaves out architectural constraints, systematic capability, imperfect tests "
    "and spurious trips."
)


def is_large(problem: Problem) -> bool:
    return len(problem.subsystems) > MOST_ROWS


def decision(problem: Problem, case: Case, result: Result) -> list[str]:
    if not result.design:
        return [f"{cells.capital(result.status)}: {result.reason}."]
    return [
        *_buying(problem, result),
        *_arranging(problem, result.design),
        *_owning(case, result),
        *performance(problem, case, result),
        _proof(problem, case, result),
    ]


def performance(problem: Problem, case: Case, scored: Result | Evaluation) -> list[str]:
    if not (is_on_demand(problem, case.measure) and scored.down):
        mean = "Over the load curve, the" if scored.steps else "The"
        return [f"{mean} system {_failing(problem, scored)}: {scored.measure} {cells.chance(scored).text}."]
    level, factor = sil_of(scored.down), risk_reduction(scored.down)
    band = f"in the SIL {level} band" if level else "short of SIL 1"
    if scored.down < 10.0 ** -(HIGHEST_SIL + 1):
        band = f"past the band of SIL {HIGHEST_SIL}, the highest"
    lines = [f"PFDavg is {pfd_text(scored.down)}, a risk reduction factor of {factor}: {band}."]
    if len(problem.subsystems) > 1:
        shares = zip((share for _, share in pfd_shares(problem, case, scored.design)), scored.design)
        share, most = max(shares, key=lambda pair: pair[0])
        lines[0] += f" Of that PFDavg, {most.name} has the largest share, {percent_text(share)}."
    return [*lines, BAND_LEAVES_OUT]


def against_installed(problem: Problem, case: Case, design: Sequence[Allocation]) -> list[str]:
    """The plant as it stands, and what the design saves against it."""
    if not (design and has_installed(problem)):
        return []
    if not (old := as_it_stands(problem, case, design)):
        return ["The plant as it stands cannot be scored in this case, so no saving is given."]
    if not old.up:
        return ["As it stands, the plant never works with its installed units alone, so no saving is given."]
    if all((was.x, was.parts) == (now.x, now.parts) for was, now in zip(old.design, design)):
        return ["That is the plant as it stands."]
    tests = " and with these test intervals" * problem.chooses_intervals
    figures = [f"has a TCO of {money_text(old.tco.total)}"] if old.tco else []
    lines = [f"As it stands{tests}, the plant {listed([*figures, _failing(problem, old)])}."]
    return lines + ([paying_back(case, found)] if (found := saving(problem, case, design)) else [])


def against_as_built(problem: Problem, built: AsBuilt | None, result: Result) -> list[str]:
    if not built or not result.design:
        return []
    old = built.scored
    figures = [f"costs {money_text(old.resources[COST].used)}"] if COST in old.resources else []
    figures += [f"has a TCO of {money_text(old.tco.total)}"] if old.tco else []
    today = f"{built.name}, the system" if built.is_named_so else f"With the design {built.name}, the system"
    lines = [f"{today} {listed([*figures, _failing(problem, old)])}."]
    if built.faults:
        lines.append(f"That does not meet this case: {listed(built.faults, 3)}.")
    moves = [move for each in zip(problem.subsystems, old.design, result.design) if (move := _move(*each))]
    moves += [
        f"{name} from {was} to {now} copies" for name, was in old.copies.items() if was != (now := result.copies[name])
    ]
    return [*lines, f"To change: {'; '.join(moves)}." if moves else "Nothing needs to change."]


def by_spares(problem: Problem, design: Sequence[Allocation]) -> list[str]:
    """A paragraph for each number of units and spares, with the most spares first."""
    groups: dict[tuple[int, int, int, str], list[str]] = {}
    for subsystem, each in zip(problem.subsystems, design):
        details = [cells.made_of(subsystem, each)] if each.x and (subsystem.chosen or each.parts) else []
        details += [f"tested every {trade.interval_text(each.proof_test)}"] if each.x and each.proof_test else []
        key = trade.spares(subsystem, each), each.x, cells.waiting(each), trade.scheme(subsystem, each)
        groups.setdefault(key, []).append(each.name + (f" ({', '.join(details)})" if details else ""))
    paragraphs = []
    for (spares, x, waiting, scheme), names in sorted(groups.items(), reverse=True):
        spared = scheme or f"{spares or 'none'} spare"
        kind = f"{counted(x, 'unit')} each, {spared}" if x else "Left out"
        kind += f", {waiting} on standby" if waiting else ""
        separator = "; " if any("," in name for name in names) else ", "
        paragraphs.append(f"{kind} ({counted(len(names), 'subsystem')}): {separator.join(names)}.")
    return paragraphs


def gap_base(case: Case, result: Result, problem: Problem | None = None) -> str:
    """What the gap is a share of. Where R or A is maximised, that is the smaller of it and its complement."""
    if case.objective == RELIABILITY and result.up is not None and result.up < 0.5:
        return case.measure
    return cells.loss_name(case, problem)


def _buying(problem: Problem, result: Result) -> list[str]:
    cost = result.resources[COST].used if COST in result.resources else None
    if has_installed(problem):
        return shopping_list(problem, result.design, cost)
    required = {group.name: group.copies.required for group in problem.copied}
    units = sum(each.x * trade.built(each) for each in result.design)
    spares = units - sum(
        (each.x - trade.spares(subsystem, each))
        * math.prod(min(count, required[name]) for name, count in (each.copies or {}).items())
        for subsystem, each in zip(problem.subsystems, result.design)
    )
    buy = f"Buy {counted(units, 'unit')}, {f'{spares:,}' if spares else 'none'} of them spare"
    if cost is not None:
        buy += f", at a cost of {money_text(cost)}"
    if absent := [each.name for each in result.design if not each.x and trade.built(each)]:
        buy += f". Leave out {listed(absent)}"
    return [f"{buy}."]


def _arranging(problem: Problem, design: Sequence[Allocation]) -> list[str]:
    """The copies, and the subsystems for which the trade has words."""
    lines = [f"Build {listed(trade.all_copies(problem, design))}."] if problem.copied else []
    said = [(each.name, trade.described(subsystem, each)) for subsystem, each in zip(problem.subsystems, design)]
    named = [f"{name}: {words}." for name, words in said if words]
    return lines + (named if len(named) <= MOST_NAMED else [])


def _owning(case: Case, result: Result) -> list[str]:
    if not (tco := result.tco):
        return []
    parts = [f"{name} {money_text(amount)}" for name in costs_of([result]) if (amount := getattr(tco, name))]
    life = f" over {time_text(case.design_life)}" if case.timed else ""
    life += f", discounted at {100 * case.discount_rate:.12g}%," if case.discount_rate else ""
    return [f"The TCO{life} is {money_text(tco.total)}" + (f": {listed(parts)}." if len(parts) > 1 else ".")]


def _proof(problem: Problem, case: Case, result: Result) -> str:
    if result.gap is None:
        return "Not proved optimal."
    base = gap_base(case, result, problem)
    if result.status != "optimal":
        return f"Not proved optimal: the gap to the bound is {100 * result.gap:.3g}% of the {base}."
    if result.gap == 0:
        return "Proved optimal: no design is better."
    return f"Proved optimal: no design is better by more than {result.gap:.2g} of the {base}."


def _failing(problem: Problem, scored: Result | Evaluation) -> str:
    if not (down := scored.down):
        return "never fails"
    if is_on_demand(problem, scored.measure):
        return f"has a PFDavg of {pfd_text(down)}"
    if scored.unavailability is not None:
        return f"is down {_duration(YEAR * down)} a year"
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
    if new.proof_test and old.proof_test != new.proof_test:
        steps.append(f"tested every {trade.interval_text(new.proof_test)}")
    if subsystem.chosen and new.r is not None and not math.isclose(old.r or 0, new.r, abs_tol=SAME_R):
        steps.append(f"at {cells.made_of(subsystem, new)}")
    return " ".join([new.name, *steps]) if steps else ""


def _held(allocation: Allocation) -> str:
    if not allocation.x:
        return "none"
    return trade.held(allocation) if allocation.parts else str(allocation.x)
