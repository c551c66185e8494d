"""Solve one case again and again, as its target, a limit, a TCO parameter or a field of the subsystems varies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rrap_cli.errors import InputError
from rrap_cli.evaluation.result import Result
from rrap_cli.files.changes import MISSION_TIME, changed
from rrap_cli.files.parameters import TARGET, Parameter, Value, read_parameter
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.studies.solving import Solver


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    case: Case
    varied: Parameter
    values: tuple[float, ...]
    results: tuple[Result, ...]
    by_factor: bool = False
    unmoved: tuple[str, ...] = ()
    """The subsystems that are the same at every point, where a field varies."""

    @property
    def parameter(self) -> str:
        return self.varied.name


def sweep(
    problem: Problem,
    case: Case,
    name: str,
    values: Sequence[float],
    solver: Solver,
    by_factor: bool = False,
    unit: str = "",
) -> Sweep:
    """Every point is a solve of its own, so it equals `rrap solve` with the same `--set`."""
    parameter = read_parameter(problem, name, "--vary")
    if parameter.dimension and parameter.field == MISSION_TIME and case.measure == AVAILABILITY:
        raise InputError(f"the case {case.name!r} measures availability, so mission_time has no effect. Use --case.")

    def point(value: float) -> tuple[Problem, Case]:
        return changed(problem, case, parameter, Value(value, by_factor, unit))

    for value in values if parameter.is_whole else ():  # to refuse before the work
        point(value)
    lowest, highest = point(min(values))[0], point(max(values))[0]
    unmoved: tuple[str, ...] = ()
    if parameter.dimension and min(values) < max(values):
        unmoved = tuple(low.name for low, high in zip(lowest.subsystems, highest.subsystems) if low == high)
    if len(unmoved) == len(problem.subsystems):
        why = (
            f"{problem.name} gives only reliabilities, so" if parameter.field == MISSION_TIME else f"in {problem.name},"
        )
        remedy = "Give units an mtbf." if parameter.field == MISSION_TIME else "Vary a figure that the case rests on."
        raise parameter.error(f"{why} {name} has no effect. {remedy}")
    results = tuple(solver(*point(value)) for value in values)
    return Sweep(problem, case, parameter, tuple(values), results, by_factor, unmoved)


def spaced(first: float, last: float, count: int, log: bool = False, nines: bool = False) -> list[float]:
    """From first to last. With `nines`, log spacing is even in log(1 - value), as suits a target."""
    nines = nines and log
    a, b = (1 - first, 1 - last) if nines else (first, last)
    if log and min(a, b) <= 0:
        raise InputError(f"log spacing needs {'values below 1' if nines else 'values above 0'}, not {first} to {last}.")
    shares = [step / (count - 1) for step in range(1, count - 1)]
    inner = [a * (b / a) ** share if log else a + (b - a) * share for share in shares]
    if nines:
        return [first, *(_target(value, 6) for value in inner), last]
    return [first, *(float(f"{value:.12g}") for value in inner), last]


def usual_range(problem: Problem, case: Case, solver: Solver, count: int = 15) -> tuple[str, list[float]]:
    """A range round the case as it stands: its budget where reliability is maximised, else its target."""
    if case.objective == RELIABILITY and (limited := [name for name, limit in case.enforced.items() if limit]):
        name = COST if COST in limited else limited[0]
        return name, spaced(case.limits[name] / 2, case.limits[name] * 1.5, count)
    reached = solver(problem, case).down if case.objective == TCO or not case.target else None
    return TARGET, targets_around(reached or 1 - (case.target or 0.99), count)


def targets_around(unreliability: float, count: int) -> list[float]:
    """From five times the unreliability to a fifth of it."""
    high, low = min(5 * unreliability, (1 + unreliability) / 2, 0.999), min(max(unreliability / 5, 1e-15), 0.999)
    spread = (high * (low / high) ** (step / (count - 1)) for step in range(count))
    return sorted({target for value in spread if 0 < (target := _target(value, 3)) < 1})


def _target(unreliability: float, digits: int) -> float:
    return round(1 - unreliability, digits - 1 - math.floor(math.log10(unreliability)))
