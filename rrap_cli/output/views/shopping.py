"""Where units are installed: what to buy, keep and take out, and when that pays back."""

from collections.abc import Sequence
from typing import NamedTuple

from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.lives import YEAR
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.views import trade
from rrap_cli.studies.upgrade import Saving
from rrap_cli.wording import counted, listed, money_text, significant

MOST_NAMED = 12
"""Items in one sentence. The table has them all."""


class Basket(NamedTuple):
    """Units by part, in all copies together."""

    buy: dict[str, int]
    keep: dict[str, int]
    take_out: dict[str, int]


def basket(subsystem: Subsystem, allocation: Allocation) -> Basket:
    found, times = Basket({}, {}, {}), trade.built(allocation)
    for part, x in zip(subsystem.parts, trade.counts(subsystem, allocation)):
        kept = min(x, part.installed)
        for items, count in zip(found, (x - kept, kept, part.installed - kept)):
            items.update({part.name: count * times} if count * times else {})
    return found


def shopping_list(problem: Problem, design: Sequence[Allocation], cost: float | None) -> list[str]:
    baskets = {each.name: basket(subsystem, each) for subsystem, each in zip(problem.subsystems, design)}
    lines = []
    for at, verb in enumerate(("Buy", "Keep", "Take out")):
        items = [(name, part, count) for name, each in baskets.items() for part, count in each[at].items()]
        named = [f"{count:,} x {name}" + (f" ({part})" if part else "") for name, part, count in items]
        price = f", at a cost of {money_text(cost)}" if verb == "Buy" and cost is not None else ""
        if items:
            units = counted(sum(count for *_, count in items), "unit")
            lines.append(f"{verb} {units}{price}: {listed(named, MOST_NAMED)}.")
        elif verb == "Buy":
            lines.append("Buy nothing.")
    return lines


def paying_back(case: Case, saving: Saving) -> str:
    priced = saving.case
    opening = "The change" if priced.name == case.name else f"At the prices of the case {priced.name}, the change"
    each = "a year" if priced.timed else "in each unit of time of the design life"
    if saving.payback is None:
        more = f"costs {money_text(-saving.rate)} more {each} to run" if saving.rate else "saves nothing"
        return f"{opening} {more}, downtime included" + (", so it never pays back." if saving.purchase else ".")
    saves = f"{opening} saves {money_text(saving.rate)} {each}"
    if not saving.purchase:
        return f"{saves}, and costs nothing."
    simple, discounted = _span(saving.payback, priced), saving.discounted_payback
    later = "never" if discounted is None else f"in {_span(discounted, priced)}"
    text = f"{saves}, and pays back in {simple}" + ("." if later == f"in {simple}" else f", or {later} if discounted.")
    late = saving.payback * (YEAR if priced.timed else 1) > priced.design_life
    return text + " That is longer than the design life." * late


def _span(time: float, case: Case) -> str:
    units = (("year", 1), ("month", 12), ("day", 365)) if case.timed else (("such unit", 1),)
    unit, number = next(((unit, time * many) for unit, many in units if time * many >= 1), (units[-1][0], 0.0))
    number = significant(number or time * units[-1][1], 2)
    return f"{number:,.12g} {unit}{'s' * (number != 1)}"
