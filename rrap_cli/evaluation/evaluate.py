"""Judge one design, and convert between the forms a design takes."""

import math
from collections.abc import Mapping, Sequence
from numbers import Integral, Real

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.evaluation.result import Allocation, Costs, Evaluation, Result, Use, Violation
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import RELIABILITY, ROUNDING, Case, Problem, percent_hint
from rrap_cli.model.redundancy import Active
from rrap_cli.wording import apart

Units = int | Mapping[str, int]


def evaluate(
    problem: Problem,
    case: str | Case | None,
    x: Sequence[Units] | Sequence[Allocation],
    r: Sequence[float | None] | None = None,
) -> Evaluation:
    """Score a design under a case.

    `x` has an entry for each subsystem: a count, or `{part: count}` for a catalogue. It may also be a result's
    `design`. `r` has an entry for each subsystem, or for each one whose reliability is chosen.
    """
    return judge(problem, problem.case(case), design_of(problem, x, r))


def design_of(
    problem: Problem, x: Sequence[Units] | Sequence[Allocation], r: Sequence[float | None] | None = None
) -> Design:
    subsystems, parts = problem.subsystems, problem.parts
    if len(x) != len(subsystems):
        raise InputError(f"x has {len(x)} entries, but {problem.name} has {len(subsystems)} subsystems. Give one each.")
    if r is None:
        r = [entry.r if isinstance(entry, Allocation) else None for entry in x]
    chosen = [index for index, subsystem in enumerate(subsystems) if subsystem.chosen]
    if len(r) not in (len(subsystems), len(chosen)):
        raise InputError(f"r has {len(r)} entries. Give one for each of the {len(chosen)} reliabilities to choose.")
    typed = dict(enumerate(r) if len(r) == len(subsystems) else zip(chosen, r))
    counts, reliabilities = np.zeros(len(parts.rows), int), parts.max_r.copy()
    for index, (subsystem, entry) in enumerate(zip(subsystems, x)):
        rows = parts.of(index)
        counts[rows] = _counts(subsystem, (entry.parts or entry.x) if isinstance(entry, Allocation) else entry)
        value, given = typed.get(index), reliabilities[rows][counts[rows] > 0].tolist()
        if subsystem.chosen:
            reliabilities[rows] = _reliability(subsystem, value)
        elif value is not None and given and not (isinstance(value, Real) and math.isclose(value, given[0])):
            raise InputError(f"the reliability of {quoted(subsystem.name)} is given as {given[0]}, not {value}.")
    return Design(counts, reliabilities)


def _counts(subsystem: Subsystem, units: Units) -> list[int]:
    names = [part.name for part in subsystem.parts]
    if not isinstance(units, Mapping):
        if len(names) > 1:
            raise InputError(f"{quoted(subsystem.name)} has a catalogue: name the parts, as in {names[0]}:{units}.")
        units = {names[0]: units}
    for name, count in units.items():
        if name not in names:
            raise InputError(f"in {quoted(subsystem.name)}: " + unknown("part", name, filter(None, names)))
        if not (isinstance(count, Real) and 0 <= float(count) <= limits.UNITS and float(count).is_integer()):
            rule = f"a whole number from 0 to {limits.UNITS}"
            raise InputError(f"x of {quoted(subsystem.name)} must be {rule}, not {quoted(count)}.")
    return [int(units.get(name, 0)) for name in names]


def _reliability(subsystem: Subsystem, value: float | None) -> float:
    name = quoted(subsystem.name)
    if not isinstance(value, Real | Integral):
        raise InputError(f"the reliability of {name} is chosen, so the design needs a number r for it.")
    if not 0 < float(value) <= 1:
        raise InputError(f"r of {name} must be above 0 and at most 1, not {value}." + percent_hint(float(value)))
    price = subsystem.parts[0].price
    with np.errstate(all="ignore"):
        if price.fault(float(value)) or not price(-np.log([float(value)]))[0] <= limits.MAGNITUDE**2:
            highest = subsystem.parts[0].max_reliability
            raise InputError(f"{name} has no finite price at r = {value}. Its max_reliability is {highest}.")
    return float(value)


def allocations(problem: Problem, design: Design) -> tuple[Allocation, ...]:
    counts, r, found = design.counts.tolist(), design.r.tolist(), []
    for subsystem, first in zip(problem.subsystems, problem.parts.first.tolist()):
        held = {part.name: row for row, part in enumerate(subsystem.parts, first) if counts[row]}
        by_part = FrozenDict({name: counts[row] for name, row in held.items()})
        reliability = r[next(iter(held.values()))] if len(held) == 1 else None
        x = sum(by_part.values())
        running = x if isinstance(subsystem.redundancy, Active) else min(x, 1)
        found.append(Allocation(subsystem.name, x, reliability, by_part if subsystem.catalogue else None, running))
    return tuple(found)


def judge(problem: Problem, case: Case, design: Design) -> Evaluation:
    measures, allocated = measure(problem, case, design), allocations(problem, design)
    hazard, unreliability = float(measures.hazard[0]), float(measures.unreliability[0])
    reliability = 1 - unreliability if unreliability < 0.5 else math.exp(-hazard)
    violations = [fault for pair in zip(problem.subsystems, allocated) for fault in _out_of_bounds(*pair)]
    resources = {}
    for name, amounts in measures.use.items():
        used, limit, enforced = float(amounts[0]), case.limits.get(name), name in case.enforced
        if not math.isfinite(used):
            raise InputError(f"{problem.resources[name].place}: this design makes {name} {used}. Check its x.")
        slack = None if limit is None else limit - used
        if limit is not None and limit < used <= limit * (1 + ROUNDING):
            slack = 0.0
        if enforced and slack is not None and slack < 0:
            message = f"{name} is {apart(used, used + slack, 7)}, over the limit of {limit:.12g} by {-slack:.3g}"
            violations.append(Violation("limit", name, message))
        resources[name] = Use(used, limit, slack, enforced)
    if case.target is not None and hazard > case.max_hazard:
        message = f"reliability is {unreliability - (1 - case.target):.3g} short of the target of {case.target}"
        violations.append(Violation("target", "", message))
    return Evaluation(
        problem=problem.name,
        case=case.name,
        feasible=not violations,
        objective=reliability if case.objective == RELIABILITY else float(measures.loss[0]),
        reliability=reliability,
        unreliability=unreliability,
        design=allocated,
        resources=FrozenDict(resources),
        tco=Costs(*(float(part[0]) for part in measures.tco)) if measures.tco else None,
        violations=tuple(violations),
    )


def loss_of(case: Case, scored: Evaluation | Result) -> float:
    """The figure that gaps are measured on: unreliability where reliability is maximised, else the objective."""
    value = scored.down if case.objective == RELIABILITY else scored.objective
    return math.inf if value is None else value


def relative_excess(loss: float, best: float) -> float:
    """How much worse a loss is than the best, as a share of the best."""
    return 0.0 if loss == best else (loss - best) / best if best else math.inf


def mpi(unreliability: float, other: float) -> float | None:
    """Maximum possible improvement over another design, in percent: the share of its failures that are removed."""
    return 100 * (other - unreliability) / other if other else None


def _out_of_bounds(subsystem: Subsystem, allocation: Allocation) -> list[Violation]:
    part, x, r = subsystem.parts[0], allocation.x, allocation.r
    rules = [
        (x < subsystem.min_units, f"{x} units, below min_units of {subsystem.min_units}"),
        (x > (subsystem.max_units or x), f"{x} units, above max_units of {subsystem.max_units}"),
        (not subsystem.mixing and len(allocation.parts or ()) > 1, "different parts, but mixing is false"),
    ]
    if part.chosen and r is not None:
        rules.append((r < part.min_reliability, f"r = {r}, below min_reliability of {part.min_reliability}"))
        rules.append((r > part.max_reliability, f"r = {r}, above max_reliability of {part.max_reliability}"))
    return [Violation("bounds", subsystem.name, f"{subsystem.name} has {fault}") for broken, fault in rules if broken]
