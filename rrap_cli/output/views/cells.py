"""How each kind of figure is shown, so that all tables agree."""

import math
from collections.abc import Sequence
from decimal import Decimal

from rrap_cli.evaluation.result import Allocation, Evaluation, Result, Use
from rrap_cli.evaluation.safety import is_on_demand, sil_of
from rrap_cli.model.lives import YEAR
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.output.document import Cell
from rrap_cli.output.views import trade
from rrap_cli.wording import amount_text, counted, given_text, listed, money_text, pfd_text, reliability_text

EMPTY = Cell("")
HOURS_DOWN, ON_STANDBY = "Hours down a year", "On standby"


def reliability(value: float | None, unreliability: float | None = None) -> Cell:
    return EMPTY if value is None else Cell(reliability_text(value, unreliability, digits=6, places=7), value)


def chance(scored: Result | Evaluation) -> Cell:
    """Reliability or availability, whichever the case measures."""
    return reliability(scored.up, scored.down)


def hours_down(scored: Result | Evaluation) -> Cell:
    """In a year. Empty unless the case measures availability."""
    if scored.unavailability is None:
        return EMPTY
    hours = YEAR * scored.unavailability
    return fixed(hours, 1) if hours >= 100 else figure(hours, 4)


def amount(value: float | None) -> Cell:
    return EMPTY if value is None else Cell(amount_text(value), value)


def money(value: float | None) -> Cell:
    return EMPTY if value is None else Cell(money_text(value), value)


def amount_of(name: str, value: float | None) -> Cell:
    """Of a resource or the TCO."""
    return money(value) if name in (COST, TCO) else amount(value)


def given(value: float | None, name: str = COST) -> Cell:
    """A price, or a limit on the resource `name`."""
    return EMPTY if value is None else Cell(given_text(value, name == COST), value)


def aligned(values: Sequence[float]) -> list[Cell]:
    """A column of amounts. Whole cents get two places throughout, so that the digits line up."""
    in_cents = all(0 <= value < 1e12 and math.isclose(value, round(value, 2), rel_tol=1e-12) for value in values)
    if in_cents and any(round(value, 2) % 1 for value in values):
        return [Cell(f"{value:,.2f}", value) for value in values]
    return [amount(value) for value in values]


def setting(value: float | None) -> Cell:
    """A number that somebody chose, with all its digits."""
    return EMPTY if value is None else Cell(repr(value).removesuffix(".0"), value)


def shorter(exact: Cell, rounded: Cell) -> Cell:
    """So that a round figure is not padded with zeros."""
    return min(exact, rounded, key=lambda cell: len(cell.text))


def figure(value: float | None, digits: int = 3) -> Cell:
    return EMPTY if value is None else Cell(f"{value:.{digits}g}", value)


def count(value: int | None) -> Cell:
    return EMPTY if value is None else Cell(str(value), value)


def fixed(value: float | None, places: int = 2) -> Cell:
    return EMPTY if value is None else Cell(f"{round(value, places) + 0.0:.{places}f}", value)


def has_slack(use: Use) -> bool:
    """A limit that is met to nine digits has none."""
    return use.slack is not None and use.limit is not None and not 0 <= use.slack <= 1e-9 * use.limit


def slack(use: Use | None, name: str = "") -> Cell:
    if use is None or use.slack is None:
        return EMPTY
    return amount_of(name, use.slack) if has_slack(use) else Cell("0", use.slack)


def objective(case: Case, scored: Result | Evaluation) -> Cell:
    if case.objective == RELIABILITY:
        return chance(scored)
    return amount_of(case.objective, scored.objective)


def unit_reliability(subsystem: Subsystem, allocation: Allocation) -> Cell:
    """As the file gives it. One that rrap chose or worked out is rounded."""
    if allocation.r is None:
        return Cell("mixed" if len(allocation.parts or ()) > 1 else "")
    if subsystem.chosen:
        return Cell(reliability_text(allocation.r, places=7), allocation.r)
    part = next(part for part in subsystem.parts if not allocation.parts or part.name in allocation.parts)
    if part.hazard is None:
        return setting(allocation.r)
    rounded = Cell(reliability_text(allocation.r, -math.expm1(-part.hazard)), allocation.r)
    return rounded if allocation.r == 1 else shorter(setting(allocation.r), rounded)


def filling(x: int | dict[str, int]) -> str:
    """As `rrap evaluate --x` takes it."""
    return "+".join(f"{part}:{count}" for part, count in x.items()) if isinstance(x, dict) else str(x)


def units(allocation: Allocation) -> str:
    return filling(allocation.parts) if allocation.parts else str(allocation.x)


def waiting(allocation: Allocation) -> int:
    """The units that start out on standby."""
    return 0 if allocation.running is None else allocation.x - allocation.running


def strategy(subsystem: Subsystem, allocation: Allocation) -> str:
    """Empty unless rrap had one to choose."""
    if not (subsystem.redundancy.has_choice and trade.spares(subsystem, allocation) + waiting(allocation)):
        return ""
    on_duty = sum(subsystem.duty.on_duty(trade.counts(subsystem, allocation)))
    return {on_duty: "standby", allocation.x: "active"}.get(allocation.x - waiting(allocation), "mixed")


def arrangement(subsystem: Subsystem, allocation: Allocation) -> str:
    if not allocation.x:
        return "left out"
    if not (scheme := trade.scheme(subsystem, allocation)):
        required = subsystem.redundancy.required
        return counted(allocation.x, "unit") + (f", {required} needed" if required > 1 else "")
    if trade.is_tested(subsystem):
        return scheme + (f", test {trade.interval_text(allocation.proof_test)}" if allocation.proof_test else "")
    return f"{counted(allocation.x, 'unit')}, {scheme}"


def made_of(subsystem: Subsystem, allocation: Allocation) -> str:
    if allocation.parts:
        return ", ".join(trade.of_part(x, part) for part, x in allocation.parts.items())
    if not allocation.x or allocation.r is None or trade.is_tested(subsystem):
        return ""
    return f"r = {unit_reliability(subsystem, allocation).text}"


def interval(hours: float | None) -> Cell:
    return EMPTY if hours is None else Cell(trade.interval_text(hours), hours)


def pfd(value: float | None) -> Cell:
    return EMPTY if value is None else Cell(pfd_text(value), value)


def other_choices(problem: Problem, design: Sequence[Allocation]) -> dict[str, Cell]:
    """What a design chooses beside x and r, by heading. The cells are empty where there is no design."""
    found = {
        f"Copies of {group.name}": count(trade.count_of(group, design) if design else None)
        for group in trade.copied(problem)
    }
    for at, subsystem in enumerate(problem.subsystems):
        if len(subsystem.proof_test) > 1:
            found[f"Proof test, {subsystem.name}"] = interval(design[at].proof_test if design else None)
    return found


def has_short_vector(problem: Problem) -> bool:
    """Whether x fits one cell of a table."""
    return len(problem.subsystems) <= 8 and not any(each.catalogue for each in problem.subsystems)


def vector(design: Sequence[Allocation]) -> str:
    plain = len(design) <= 12 and not any(each.parts for each in design)
    return ("," if plain else ", ").join(map(units, design))


def changes(before: Sequence[Allocation], after: Sequence[Allocation], running: bool = False) -> str:
    """The copies, units and test intervals that differ, and with `running` the same units run in another way."""
    copies: dict[str, tuple[int, int]] = {}
    moved = []
    for old, new in zip(before, after):
        if old is new:
            continue
        if old.copies != new.copies and old.copies and new.copies:
            copies |= {name: (was, now) for name, was in old.copies.items() if was != (now := new.copies[name])}
        steps = [f"{units(old)} to {units(new)}"] if (old.x, old.parts) != (new.x, new.parts) else []
        if running and not steps and waiting(old) != waiting(new):
            steps.append(f"{waiting(old)} to {waiting(new)} on standby")
        if old.proof_test != new.proof_test:
            steps.append(f"test {interval(old.proof_test).text} to {interval(new.proof_test).text}")
        moved += [f"{new.name}: {', '.join(steps)}"] if steps else []
    moved[:0] = (f"copies of {name}: {was} to {now}" for name, (was, now) in copies.items())
    return "; ".join(moved[:6]) + (f"; and {len(moved) - 6} more" if len(moved) > 6 else "")


def objective_name(case: Case) -> str:
    return {TCO: "TCO", RELIABILITY: case.measure}.get(case.objective, case.objective)


def loss_name(case: Case, problem: Problem | None = None) -> str:
    """Given the problem, it speaks of a safety loop in its own words, as does `question`."""
    if case.objective != RELIABILITY:
        return objective_name(case)
    return "PFDavg" if problem and is_on_demand(problem, case.measure) else f"un{case.measure}"


def question(case: Case, problem: Problem | None = None) -> str:
    """What a case asks, as a sentence."""
    aim = f"{'highest' if case.objective == RELIABILITY else 'least'} {objective_name(case)}"
    target = f" for {case.measure} {case.target} or more" if case.target else ""
    if problem and is_on_demand(problem, case.measure):
        aim, target = f"least {loss_name(case, problem)}", f" for {_most_pfd(case.target)}" if case.target else ""
    repair = ", with repair during the mission" * case.repair
    return f"Case {case.name}: {aim}{target}{within(case)}{repair}."


def _most_pfd(target: float) -> str:
    most = float(1 - Decimal(repr(target)))
    text = f"a PFDavg of {pfd_text(most) if float(pfd_text(most)) == most else most} or less"
    return f"SIL {level}, {text}" if (level := sil_of(most)) and math.isclose(most, 10.0**-level) else text


def within(case: Case) -> str:
    """The limits that a case enforces, to end a sentence."""
    limits = listed([f"{name} {given(limit, name).text}" for name, limit in case.enforced.items()])
    return f", within {limits}" if limits else ""


def heading(problem: Problem) -> str:
    return f"{problem.name}: {problem.title}" if problem.title else problem.name


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
