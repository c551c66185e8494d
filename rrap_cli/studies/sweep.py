"""Solve one case again and again, as its target, a limit, a TCO parameter or a field of the subsystems varies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rrap_cli import limits
from rrap_cli.errors import InputError, unknown
from rrap_cli.evaluation.result import Result
from rrap_cli.model.combinations import check_subsystem
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.prices import Tillman
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, TCO, TCO_PARAMETERS, Case, Problem
from rrap_cli.studies.solving import Solver

TARGET, MISSION_TIME, COMMON_CAUSE, DISCOUNT_RATE = "target", "mission_time", "common_cause", "discount_rate"
PARAMETERS = (*TCO_PARAMETERS, DISCOUNT_RATE, MISSION_TIME, COMMON_CAUSE)
"""Besides the target and the limits. A resource of one of these names goes first."""


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    case: Case
    parameter: str
    values: tuple[float, ...]
    results: tuple[Result, ...]


def sweep(problem: Problem, case: Case, parameter: str, values: Sequence[float], solver: Solver) -> Sweep:
    """Every point is a solve of its own, so it equals `rrap solve` with the same setting."""
    if parameter in (MISSION_TIME, COMMON_CAUSE) and parameter not in problem.resources:
        with_value = with_common_cause if parameter == COMMON_CAUSE else with_mission_time
        if parameter == MISSION_TIME and case.measure == AVAILABILITY:
            raise InputError(
                f"the case {case.name!r} measures availability, so mission_time has no effect. Use --case."
            )
        for extreme in (min(values), max(values)):  # to refuse before the work
            with_value(problem, extreme)
        results = [solver(with_value(problem, value), case) for value in values]
    else:
        cases = [varied(problem, case, parameter, value) for value in values]
        results = [solver(problem, each) for each in cases]
    return Sweep(problem, case, parameter, tuple(values), tuple(results))


def varied(problem: Problem, case: Case, parameter: str, value: float) -> Case:
    if parameter == TARGET:
        return problem.what_if(case, target=value)
    if parameter in problem.resources:
        return problem.what_if(case, {parameter: value})
    if parameter not in (*TCO_PARAMETERS, DISCOUNT_RATE):
        raise InputError(unknown("parameter", parameter, [TARGET, *problem.resources, *PARAMETERS]))
    if case.objective != TCO:
        raise InputError(f"the case {case.name!r} does not minimise TCO, so {parameter} has no effect. Use --case.")
    if parameter == DISCOUNT_RATE and not case.timed:
        raise InputError(
            f"a discount_rate needs units in the case {case.name!r}. Write them as in "
            f"`design_life: {case.design_life:.12g} y` and `downtime_cost: {case.downtime_cost:.12g}/y`."
        )
    if parameter == "replacement_factor" and case.measure == AVAILABILITY:
        raise InputError(f"rrap has no formula for replacement_factor with availability, as in the case {case.name!r}.")
    if not 0 <= value <= limits.MAGNITUDE:
        raise InputError(f"{parameter} must be from 0 to {limits.MAGNITUDE:g}, not {value}.")
    changes = {parameter: value, "inferred": tuple(key for key in case.inferred if key != parameter)}
    return replace(case, **changes)  # type: ignore[arg-type]


def exposed(problem: Problem) -> list[bool]:
    """The subsystems whose common_cause a sweep sets: those that have one, or all if none has."""
    shared = [bool(subsystem.common_cause) for subsystem in problem.subsystems]
    return shared if any(shared) else [True] * len(shared)


def with_common_cause(problem: Problem, share: float) -> Problem:
    subsystems = [
        replace(subsystem, common_cause=share) if varies else subsystem
        for subsystem, varies in zip(problem.subsystems, exposed(problem))
    ]
    return _with_subsystems(problem, subsystems)


def follows_mission(part: Part) -> bool:
    return bool(part.life) or isinstance(part.price, Tillman) or MISSION_TIME in part.figures


def with_mission_time(problem: Problem, time: float) -> Problem:
    """As if every mission_time in the file were this one. A reliability that is given stays as it is."""

    def moved(part: Part) -> Part:
        if isinstance(part.price, Tillman):
            part = replace(part, price=replace(part.price, mission_time=time))
        if MISSION_TIME in part.figures:
            part = replace(part, figures=FrozenDict({**part.figures, MISSION_TIME: time}))
        return part.on_mission(time)

    if not any(follows_mission(part) for subsystem in problem.subsystems for part in subsystem.parts):
        raise InputError(f"{problem.name} gives only reliabilities, so mission_time has no effect. Give units an mtbf.")
    return _with_subsystems(
        problem, [replace(each, parts=tuple(map(moved, each.parts))) for each in problem.subsystems]
    )


def _with_subsystems(problem: Problem, subsystems: list[Subsystem]) -> Problem:
    for subsystem in subsystems:
        check_subsystem(subsystem)
    return replace(problem, subsystems=tuple(subsystems))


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
    reached = solver(problem, case).down if case.objective == TCO or not case.target else None
    return TARGET, targets_around(reached or 1 - (case.target or 0.99), count)


def targets_around(unreliability: float, count: int) -> list[float]:
    """From five times the unreliability to a fifth of it."""
    high, low = min(5 * unreliability, (1 + unreliability) / 2, 0.999), min(max(unreliability / 5, 1e-15), 0.999)
    spread = (high * (low / high) ** (step / (count - 1)) for step in range(count))
    return sorted({target for value in spread if 0 < (target := _target(value, 3)) < 1})


def _target(unreliability: float, digits: int) -> float:
    return round(1 - unreliability, digits - 1 - math.floor(math.log10(unreliability)))
