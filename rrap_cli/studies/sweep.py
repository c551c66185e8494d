"""Solve one case again and again, as its target, a limit or a TCO parameter varies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rrap_cli import limits
from rrap_cli.errors import InputError, unknown
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import COST, RELIABILITY, TCO, TCO_PARAMETERS, Case, Problem
from rrap_cli.studies.solving import Solver

TARGET = "target"


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    case: Case
    parameter: str
    values: tuple[float, ...]
    results: tuple[Result, ...]


def sweep(problem: Problem, case: Case, parameter: str, values: Sequence[float], solver: Solver) -> Sweep:
    """Every point is a solve of its own, so it equals `rrap solve` with the same setting."""
    cases = [varied(problem, case, parameter, value) for value in values]
    return Sweep(problem, case, parameter, tuple(values), tuple(solver(problem, each) for each in cases))


def varied(problem: Problem, case: Case, parameter: str, value: float) -> Case:
    if parameter == TARGET:
        return problem.what_if(case, target=value)
    if parameter in problem.resources:
        return problem.what_if(case, {parameter: value})
    if parameter not in TCO_PARAMETERS:
        raise InputError(unknown("parameter", parameter, [TARGET, *problem.resources, *TCO_PARAMETERS]))
    if case.objective != TCO:
        raise InputError(f"the case {case.name!r} does not minimise TCO, so {parameter} has no effect. Use --case.")
    if not 0 <= value <= limits.MAGNITUDE:
        raise InputError(f"{parameter} must be from 0 to {limits.MAGNITUDE:g}, not {value}.")
    changes = {parameter: value, "inferred": tuple(key for key in case.inferred if key != parameter)}
    return replace(case, **changes)  # type: ignore[arg-type]


def spaced(parameter: str, first: float, last: float, count: int, log: bool = False) -> list[float]:
    """From first to last. Log spacing of a target is even in its nines, that is in log(1 - target)."""
    nines = log and parameter == TARGET
    a, b = (1 - first, 1 - last) if nines else (first, last)
    if log and min(a, b) <= 0:
        raise InputError(
            f"log spacing needs {'targets below 1' if nines else 'values above 0'}, not {first} to {last}."
        )
    shares = [step / (count - 1) for step in range(1, count - 1)]
    inner = [a * (b / a) ** share if log else a + (b - a) * share for share in shares]
    if nines:
        return [first, *(_target(value, 6) for value in inner), last]
    return [first, *(float(f"{value:.12g}") for value in inner), last]


def usual_range(problem: Problem, case: Case, solver: Solver, count: int = 15) -> tuple[str, list[float]]:
    """A range round the case as it stands: its budget where reliability is maximised, else its target."""
    if case.objective == RELIABILITY and (limited := [name for name, limit in case.enforced.items() if limit]):
        name = COST if COST in limited else limited[0]
        return name, spaced(name, case.limits[name] / 2, case.limits[name] * 1.5, count)
    reached = solver(problem, case).unreliability if case.objective == TCO or not case.target else None
    return TARGET, targets_around(reached or 1 - (case.target or 0.99), count)


def targets_around(unreliability: float, count: int) -> list[float]:
    """From five times the unreliability to a fifth of it."""
    high, low = min(5 * unreliability, (1 + unreliability) / 2, 0.999), min(max(unreliability / 5, 1e-15), 0.999)
    spread = (high * (low / high) ** (step / (count - 1)) for step in range(count))
    return sorted({target for value in spread if 0 < (target := _target(value, 3)) < 1})


def _target(unreliability: float, digits: int) -> float:
    return round(1 - unreliability, digits - 1 - math.floor(math.log10(unreliability)))
