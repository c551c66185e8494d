"""How many units of each part a case leaves room for."""

from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.combinations import most_units
from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import ROUNDING, Case, Problem, Resource


class Unbounded(InputError):
    """The bounds on the units are missing, or too wide to search. A given design can still be scored."""


@dataclass(frozen=True)
class Room:
    allowed: Bools
    """[parts, x]: whether x units of the part can fit. No units fit only where min_units is 0."""
    use: dict[str, Floats]
    """[parts, x] for each resource, at the lowest reliability."""
    spare: dict[str, Floats]
    """[subsystems] for each enforced limit: what is left when all the others use their least."""


def room_for_units(problem: Problem, case: Case) -> Room:
    """Formulas need not rise with x, so every x up to the most that rrap takes is tried."""
    parts, subsystems = problem.parts, problem.subsystems
    most = np.array([subsystem.max_units or limits.UNITS + 1 for subsystem in subsystems])[parts.owner, None]
    fewest = np.array([_fewest_of_a_part(subsystem) for subsystem in subsystems])[parts.owner, None]
    optional = np.array([not subsystem.min_units for subsystem in subsystems])[parts.owner, None]
    x = np.arange(most.max() + 1)[None, :]
    price = parts.price(parts.rows, parts.max_y)[:, None]
    in_range = ((x >= fewest) & (x <= most)) | ((x == 0) & optional)
    use = {
        name: np.broadcast_to(parts.use(resource.use, parts.rows, x, price), in_range.shape)
        for name, resource in problem.resources.items()
    }
    allowed, spare = in_range.copy(), {}
    for name, limit in case.enforced.items():
        least = np.minimum.reduceat(np.where(in_range & (use[name] >= 0), use[name], np.inf).min(1), parts.first[:-1])
        least[np.isinf(least)] = 0
        spare[name] = limit * (1 + 2 * ROUNDING) - (least.sum() - least)
        # A formula that is undefined at the first x is a mistake, however large its value.
        allowed &= ~(use[name] > spare[name][parts.owner, None]) | (np.isinf(use[name]) & (x == fewest))
    highest = np.array([most_units(subsystem) for subsystem in subsystems])[parts.owner, None]
    if (endless := (allowed & (x > highest)).any(axis=1)).any():
        subsystem = subsystems[parts.owner[endless.argmax()]]
        raise Unbounded(
            f"{subsystem.place}: no limit that the case {quoted(case.name)} enforces keeps {quoted(subsystem.name)} "
            f"to {most_units(subsystem):,} units or fewer. Give it max_units, or put max_units under defaults."
        )
    for resource in problem.resources.values():
        _check_use(problem, resource, use[resource.name], allowed)
    return Room(allowed, use, spare)


def _fewest_of_a_part(subsystem: Subsystem) -> int:
    """Where it is used at all. Fewer units than are required would be no better than none."""
    return 1 if subsystem.mixing else max(subsystem.min_units, subsystem.redundancy.required)


def _check_use(problem: Problem, resource: Resource, use: Floats, allowed: Bools) -> None:
    parts, formula = problem.parts, resource.use

    def refuse(faulty: Bools, complaint: str) -> None:
        if faulty.any():
            row, x = np.argwhere(faulty)[0]
            name = quoted(problem.subsystems[parts.owner[row]].name)
            where = f"{resource.place}: for {name} at x = {x}, the formula {quoted(formula.text)} "
            raise InputError(where + complaint.format(use[row, x]))

    refuse(
        allowed & ~((use >= 0) & (use <= limits.MAGNITUDE)),
        f"gives {{:g}}. A use must be from 0 to {limits.MAGNITUDE:g}: correct the formula, the figures or max_units.",
    )
    if parts.chosen.any():
        _, per_price = formula.affine("cost", parts.values(formula, parts.rows, np.arange(use.shape[1])[None, :]))
        refuse(
            allowed & parts.chosen[:, None] & ~((np.asarray(per_price) >= 0) & (per_price <= limits.MAGNITUDE)),
            "falls as cost rises, or rises without bound. Where r is chosen, write it as a + b * cost with b >= 0.",
        )


def least_use(problem: Problem, name: str) -> Floats:
    """[subsystems]: the least of a resource that each can use, whatever the limits."""
    parts, least = problem.parts, []
    price = parts.price(parts.rows, parts.max_y)[:, None]
    for index, subsystem in enumerate(problem.subsystems):
        rows, x = parts.of(index), np.arange((subsystem.max_units or limits.UNITS) + 1)
        use = parts.use(problem.resources[name].use, rows, x[None], price[rows]) + np.zeros((len(rows), 1))
        use[~(use >= 0)] = np.inf
        if subsystem.mixing and subsystem.min_units > 1:
            # The cheapest way to hold each number of units, a part at a time.
            best = use[0]
            for part in use[1:]:
                best = np.where(x[:, None] >= x, best[x[:, None] - x] + part, np.inf).min(axis=1)
            use = best[None]
        least.append(use[:, subsystem.min_units :].min())
    return np.array(least)
