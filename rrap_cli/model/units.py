"""How many units of each part a case leaves room for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.limits import Unbounded
from rrap_cli.model.formula import COST, Resource
from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import ROUNDING, Case, Problem


@dataclass(frozen=True)
class Room:
    allowed: Bools
    """[parts, x]: whether x units of the part can fit. No units fit only where min_units is 0."""
    use: dict[str, Floats]
    """[parts, x] for each resource: the least, over the reliabilities and the numbers that may be running."""
    spare: dict[str, Floats]
    """[subsystems] for each enforced limit: what is left when all the others use their least."""


def room_for_units(problem: Problem, case: Case) -> Room:
    """Formulas need not rise with x, so every x up to the most that rrap takes is tried.

    A limit rules out an x only if no use is negative and none falls as the price rises. So it is applied only once
    that has been seen to hold for all that is still allowed, and no check leans on what it checks.
    """
    parts, subsystems = problem.parts, problem.subsystems
    x, fewest, allowed = _in_range(problem)
    use = {name: _least(problem, resource, x) for name, resource in problem.resources.items()}
    falls = {name: _falls(problem, resource, x) for name, resource in problem.resources.items()}
    always_built = _fewest_built(problem) > 0
    spare: dict[str, Floats] = {}
    while sound := [
        name for name in case.enforced if name not in spare and not (allowed & ((use[name] < 0) | falls[name])).any()
    ]:
        before = allowed.copy()
        for name in sound:
            least = np.minimum.reduceat(np.where(before & (use[name] >= 0), use[name], np.inf).min(1), parts.first[:-1])
            least[np.isinf(least) | ~always_built] = 0
            spare[name] = case.enforced[name] * (1 + 2 * ROUNDING) - (least.sum() - least)
            # A formula that is undefined at the first x is a mistake, however large its value.
            allowed &= ~(use[name] > spare[name][parts.owner, None]) | (np.isinf(use[name]) & (x == fewest))

    highest = np.array([subsystem.redundancy.most_units for subsystem in subsystems])[parts.owner, None]
    endless = (allowed & (x > highest)).any(axis=1)
    if endless.any() and len(spare) == len(case.enforced):
        subsystem = subsystems[parts.owner[endless.argmax()]]
        raise Unbounded(
            f"{subsystem.place}: no limit that the case {quoted(case.name)} enforces keeps {quoted(subsystem.name)} "
            f"to {subsystem.redundancy.most_units:,} units or fewer. Give it max_units, or put max_units under "
            "defaults."
        )
    for name in sorted(problem.resources, key=lambda name: name in spare or name not in case.enforced):
        for fault in _faults(problem, problem.resources[name], use[name], falls[name], allowed):
            raise Unbounded(fault) if endless.any() else InputError(fault)
    return Room(allowed, use, {name: spare[name] for name in case.enforced})


def _in_range(problem: Problem) -> tuple[Ints, Ints, Bools]:
    """Every count [1, x], the fewest units [parts, 1] of a part that is used, and what the bounds allow [parts, x]."""
    owner, subsystems = problem.parts.owner, problem.subsystems
    most = np.array([[_most_of_a_part(each, part.at_most)] for each in subsystems for part in each.parts])
    fewest = np.array([_fewest_of_a_part(subsystem) for subsystem in subsystems])[owner, None]
    optional = np.array([not subsystem.min_units for subsystem in subsystems])[owner, None]
    x = np.arange(most.max() + 1)[None, :]
    return x, fewest, ((x >= fewest) & (x <= most)) | ((x == 0) & optional)


def _most_of_a_part(subsystem: Subsystem, at_most: int | None) -> int:
    most = subsystem.max_units or limits.UNITS + 1
    return most if at_most is None else min(most, at_most)


def _fewest_of_a_part(subsystem: Subsystem) -> int:
    """Where it is used at all. Fewer units than are required would be no better than none."""
    return 1 if subsystem.mixing else max(subsystem.min_units, subsystem.redundancy.required)


def _fewest_built(problem: Problem) -> Floats:
    """[subsystems]: the fewest times that each is built."""
    built = np.ones(len(problem.subsystems))
    for group in problem.copied:
        built[list(group.members)] *= group.copies.least
    return built


def _least(problem: Problem, resource: Resource, x: Ints) -> Floats:
    """[parts, x]: the use at the lowest price, and with whatever number running makes it least."""
    parts, subsystems = problem.parts, problem.subsystems
    price = parts.price(parts.rows, parts.max_y)[:, None]
    use = np.broadcast_to(parts.use(resource, parts.rows, x, price), (len(parts.rows), x.shape[1]))
    if not parts.counts_running(resource.use):
        return use
    may_idle = np.array([each.mixing and each.redundancy.waits for each in subsystems])
    for group in problem.copied:
        may_idle[list(group.members)] |= group.copies.standby
    has_choice = np.array([each.redundancy.has_choice for each in subsystems])
    rows, use = np.flatnonzero((may_idle | has_choice)[parts.owner]), use.copy()
    usual = parts.fewest_running(rows, x)
    low, high = (
        np.where(may_idle[parts.owner[rows], None], 0, usual),
        np.where(has_choice[parts.owner[rows], None], x, usual),
    )
    for running in range(high.max(initial=0) + 1):
        use[rows] = np.minimum(use[rows], parts.use(resource, rows, x, price[rows], np.clip(running, low, high)))
    return use


def _falls(problem: Problem, resource: Resource, x: Ints) -> Bools:
    """[parts, x]: where r is chosen, and the use does not rise steadily with the price."""
    parts = problem.parts
    if not parts.chosen.any():
        return np.False_
    _, per_price = resource.use.affine(COST, parts.values(resource.use, parts.rows, x))
    return parts.chosen[:, None] & (x > 0) & (np.asarray(per_price) < 0)


def _faults(problem: Problem, resource: Resource, use: Floats, falls: Bools, allowed: Bools) -> Iterator[str]:
    parts, formula, x = problem.parts, resource.use, np.arange(use.shape[1])[None, :]
    if parts.chosen.any():
        _, per_price = formula.affine(COST, parts.values(formula, parts.rows, x))
        falls = falls | (parts.chosen[:, None] & (x > 0) & ~(np.asarray(per_price) <= limits.MAGNITUDE))
    complaints = {
        f"gives {{:g}}. A use cannot be negative, and must be from 0 to {limits.MAGNITUDE:g}: correct the formula, the "
        "figures or max_units.": ~((use >= 0) & (use <= limits.MAGNITUDE)),
        "falls as cost rises, or rises without bound. Where r is chosen, write it as a + b * cost with b >= 0.": falls,
    }
    for complaint, faulty in complaints.items():
        for row, units in np.argwhere(allowed & faulty)[:1]:
            name = quoted(problem.subsystems[parts.owner[row]].name)
            where = f"{resource.place}: for {name} at x = {units}, the formula {quoted(formula.text)} "
            yield where + complaint.format(use[row, units])


def short_of_units(problem: Problem) -> Iterator[tuple[Subsystem, int]]:
    """Each subsystem that must be built, but that at_most keeps under its min_units, with the most it can hold."""
    for subsystem, built in zip(problem.subsystems, _fewest_built(problem)):
        each = [_most_of_a_part(subsystem, part.at_most) for part in subsystem.parts]
        if built and (most := sum(each) if subsystem.mixing else max(each)) < subsystem.min_units:
            yield subsystem, most


def least_use(problem: Problem, name: str) -> float:
    """The least of a resource that any design uses, whatever the limits. Infinite if that is not known exactly."""
    parts, resource = problem.parts, problem.resources[name]
    if parts.counts_running(resource.use):
        return math.inf
    x, _, in_range = _in_range(problem)
    table = np.where(in_range | (x == 0), _least(problem, resource, x), np.inf)
    if (table < 0).any() or (in_range & _falls(problem, resource, x)).any():
        return math.inf
    table[np.isnan(table)] = np.inf
    total, counts = 0.0, x[0]
    for index, (subsystem, built) in enumerate(zip(problem.subsystems, _fewest_built(problem))):
        use = table[parts.of(index)]
        if subsystem.mixing and subsystem.min_units > 1:
            # The cheapest way to hold each number of units, a part at a time.
            held, best = np.arange((subsystem.max_units or limits.UNITS) + 1), np.zeros(1)
            for part in use:
                sums = np.full(len(best) + len(counts), np.inf)
                np.minimum.at(sums, np.arange(len(best))[:, None] + counts, best[:, None] + part)
                best = sums[: len(held)]
            use = best[None]
        total += built * use[:, subsystem.min_units :].min(initial=np.inf) if built else 0.0
    return total
