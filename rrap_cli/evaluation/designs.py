"""From a design as people state it, a subsystem at a time, to arrays."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.evaluation.measure import Design
from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.kinds import Kind
from rrap_cli.model.lives import time_text
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import Problem, percent_hint
from rrap_cli.wording import listed

Units = int | Mapping[str, int]
Running = int | str | None


def design_of(
    problem: Problem,
    x: Sequence[Units] | Sequence[Allocation],
    r: Sequence[float | None] | None = None,
    running: Sequence[Running] | None = None,
    proof_test: Sequence[float | None] | None = None,
    copies: Mapping[str, int] | None = None,
) -> Design:
    """The arguments are those of `evaluate`."""
    subsystems, parts, entries = problem.subsystems, problem.parts, _entries(x, "x")
    if len(entries) != len(subsystems):
        raise InputError(
            f"x has {len(entries)} entries, but {problem.name} has {len(subsystems)} subsystems. Give one each."
        )
    allocations = [entry if isinstance(entry, Allocation) else None for entry in entries]
    chosen, choosing = [each.chosen for each in subsystems], [each.redundancy.has_choice for each in subsystems]
    if r is None:
        r = [each.r if each else None for each in allocations]
    if running is None:
        running = [each.running if each and free else None for each, free in zip(allocations, choosing)]
    all_r = _for_each(_entries(r, "r"), chosen, "r", "reliabilities")
    all_running = _for_each(_entries(running, "running"), choosing, "running", "strategies")

    counts, reliabilities, stated = np.zeros(len(parts.rows), int), parts.max_r.copy(), []
    for index, (subsystem, entry, value) in enumerate(zip(subsystems, entries, all_r)):
        rows = parts.of(index)
        counts[rows] = held = _counts(subsystem, (entry.parts or entry.x) if isinstance(entry, Allocation) else entry)
        if not subsystem.chosen:
            _check_given(subsystem, held, value)
        elif value is not None or any(held):
            reliabilities[rows] = _reliability(subsystem, value)
        stated.append(_running(parts.kinds[index], held, all_running[index]))
    if proof_test is None:
        proof_test = [
            each.proof_test if each and len(subsystem.proof_test) > 1 else None
            for each, subsystem in zip(allocations, subsystems)
        ]
    if copies is None:
        copies = {name: count for each in allocations if each for name, count in (each.copies or {}).items()}
    strategies = np.array(stated) if any(stated) else None
    return Design(counts, reliabilities, strategies, _intervals(problem, proof_test), _copies(problem, copies))


def _intervals(problem: Problem, stated: Sequence[float | None]) -> Floats | None:
    choosing = [len(subsystem.proof_test) > 1 for subsystem in problem.subsystems]
    intervals = []
    for subsystem, value in zip(
        problem.subsystems, _for_each(_entries(stated, "proof_test"), choosing, "proof_test", "intervals")
    ):
        name = quoted(subsystem.name)
        if value is None and len(subsystem.proof_test) > 1:
            offered = listed([time_text(each) for each in subsystem.proof_test]).replace(" and ", " or ")
            raise InputError(f"the proof_test of {name} is chosen, so the design needs an interval for it: {offered}.")
        if value is not None and not subsystem.proof_test:
            raise InputError(f"{name} has no proof_test, so the design cannot give it an interval. Leave it out.")
        if value is not None and not (
            isinstance(value, Real) and 1 / limits.MAGNITUDE <= float(value) <= limits.MAGNITUDE
        ):
            raise InputError(f"the proof_test of {name} must be a number of hours above 0, not {quoted(value)}.")
        intervals.append(float(value or min(subsystem.proof_test, default=0.0)))
    return np.array(intervals) if any(intervals) else None


def _copies(problem: Problem, stated: Mapping[str, int]) -> Ints | None:
    names = [group.name for group in problem.copied]
    if not isinstance(stated, Mapping):
        raise InputError(f"copies must give a number for each copied group by its name, not {quoted(stated)}.")
    for name in stated.keys() - names:
        raise InputError(unknown("copied group", str(name), names))
    counts = []
    for group in problem.copied:
        least, most = group.copies.least, group.copies.most
        if group.name not in stated and least < most:
            raise InputError(f"the design needs the number of copies of {quoted(group.name)}, from {least} to {most}.")
        counts.append(count := stated.get(group.name, most))
        if not (isinstance(count, Real) and 0 <= count <= limits.COPIES and float(count).is_integer()):
            rule = f"a whole number from 0 to {limits.COPIES}"
            raise InputError(f"the copies of {quoted(group.name)} must be {rule}, not {quoted(count)}.")
    return np.array(counts, int) if counts else None


def _entries(values: Any, name: str) -> list[Any]:
    if isinstance(values, str | bytes | Mapping | set | frozenset) or getattr(values, "ndim", 1) == 0:
        values = quoted(values)
    elif hasattr(values, "__len__") and hasattr(values, "__iter__"):
        return list(values)
    raise InputError(f"{name} must be a list, in the order of the subsystems, not {values}.")


def _for_each(values: list[Any], free: list[bool], name: str, plural: str) -> list[Any]:
    """From a value for each subsystem, or for each that is free to choose it."""
    if len(values) == len(free):
        return values
    if len(values) != sum(free):
        raise InputError(f"{name} has {len(values)} entries. Give one for each of the {sum(free)} {plural} to choose.")
    rest = iter(values)
    return [next(rest) if each else None for each in free]


def _counts(subsystem: Subsystem, units: Units) -> list[int]:
    names, name, most = [part.name for part in subsystem.parts], quoted(subsystem.name), subsystem.redundancy.most_units
    if not isinstance(units, Mapping):
        if len(names) > 1 and not (isinstance(units, Real) and units == 0):
            raise InputError(f"{name} has a catalogue: name the parts, as in {names[0]}:{units}.")
        units = {names[0]: units}
    for part, count in units.items():
        if part not in names:
            raise InputError(f"in {name}: " + unknown("part", str(part), filter(None, names)))
        if not (isinstance(count, Real) and 0 <= count <= most and float(count).is_integer()):
            raise InputError(f"x of {name} must be a whole number from 0 to {most}, not {quoted(count)}.")
    return [int(units.get(part, 0)) for part in names]


def _check_given(subsystem: Subsystem, counts: list[int], value: float | None) -> None:
    part = next((part for part, count in zip(subsystem.parts, counts) if count), None)
    if value is None or part is None:
        return
    if part.lacks_mission:
        raise InputError(f"{quoted(subsystem.name)} has no mission_time, and so no r. Leave it out.")
    if not (isinstance(value, Real) and 0 <= value <= 1 and math.isclose(value, part.max_reliability)):
        raise InputError(
            f"the reliability of {quoted(subsystem.name)} is given as {part.max_reliability}, not {value}."
        )


def _reliability(subsystem: Subsystem, value: float | None) -> float:
    name = quoted(subsystem.name)
    if not isinstance(value, Real):
        raise InputError(f"the reliability of {name} is chosen, so the design needs a number r for it.")
    if not 0 < value <= 1:
        raise InputError(f"r of {name} must be above 0 and at most 1, not {value}." + percent_hint(value))
    if subsystem.redundancy.starts_partly and value < (least := math.exp(-limits.MIXED_HAZARD)):
        raise InputError(f"r of {name} must be at least {least:.3g} under `redundancy: mixed`, not {value}.")
    price = subsystem.parts[0].price
    with np.errstate(all="ignore"):
        if price.fault(float(value)) or not price(-np.log([float(value)]))[0] <= limits.MAGNITUDE**2:
            highest = subsystem.parts[0].max_reliability
            raise InputError(f"{name} has no finite price at r = {value}. Its max_reliability is {highest}.")
    return float(value)


def _running(kind: Kind, counts: list[int], value: Running) -> int:
    """How many units start out running, or 0 where that is left to rrap."""
    if value is None:
        return 0
    subsystem, redundancy, x = kind.subsystem, kind.subsystem.redundancy, sum(counts)
    allowed, named = kind.strategies(counts), {"active": x, "standby": sum(subsystem.duty.on_duty(counts))}
    if isinstance(value, str) and value.lower() == "mixed" and redundancy.starts_partly:
        return 0
    count = named.get(value.lower()) if isinstance(value, str) else value
    if not (isinstance(count, Real) and count in allowed):
        choices = listed([str(each) for each in allowed]).replace(" and ", " or ")
        raise InputError(
            f"{quoted(subsystem.name)} has {x} units and its redundancy is {redundancy}, so the number running must "
            f"be {choices}, not {quoted(value)}. Change it, or widen redundancy in the file."
        )
    return int(count) if redundancy.has_choice else 0
