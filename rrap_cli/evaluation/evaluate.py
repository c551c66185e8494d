"""Judge designs: every figure that a result reports comes from here."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.designs import Running, Units, design_of
from rrap_cli.evaluation.measure import Design, Measures, batch_of, copies_of, hazards, measure
from rrap_cli.evaluation.result import Allocation, Costs, Evaluation, Result, Step, Use, Violation
from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.copies import Copied
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.kinds import Kind
from rrap_cli.model.lives import time_text
from rrap_cli.model.numeric import NEVER_WORKS
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, ROUNDING, Case, Problem
from rrap_cli.model.table import Batch
from rrap_cli.wording import apart, given_text, money_apart, money_text


class EndlessCost(InputError):
    """A design that has no finite TCO."""


def evaluate(
    problem: Problem,
    case: str | Case | None,
    x: Sequence[Units] | Sequence[Allocation],
    r: Sequence[float | None] | None = None,
    running: Sequence[Running] | None = None,
    *,
    proof_test: Sequence[float | None] | None = None,
    copies: Mapping[str, int] | None = None,
) -> Evaluation:
    """Score a design under a case, the first if it is None.

    `x` has an entry for each subsystem: a count, or `{part: count}` for a catalogue. It may also be a result's
    `design`. `r` has an entry for each subsystem, or for each one whose reliability is chosen. So has `running`, for
    those whose strategy is chosen: "active", "standby", the number of units that start out running, or None for the
    best. So has `proof_test`, in hours, for those whose interval is chosen. `copies` has the number of each copied
    group, by name.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"the problem must be one that load() or from_dict() gave, not {quoted(problem)}.")
    return judge(problem, problem.case(case), design_of(problem, x, r, running, proof_test, copies))


def judge(problem: Problem, case: Case, design: Design) -> Evaluation:
    return judge_all(problem, case, design)[0]


def judge_all(problem: Problem, case: Case, designs: Design) -> list[Evaluation]:
    """One design or a batch."""
    parts, batch = problem.parts_for(case), batch_of(problem, designs)
    for index, kind in enumerate(parts.kinds):
        if len(kind.subsystem.parts) > 1 or not kind.has_laws or designs.running is not None:
            kind.check_fillings(parts.filled(index, batch))
    measures = measure(problem, case, designs)
    if case.replacement_weight:
        _check_replaceable(problem, case, designs, measures)
    allocated = _allocated(problem, case, designs, batch)
    return [_evaluation(problem, case, measures, at, *each) for at, each in enumerate(allocated)]


def _allocated(
    problem: Problem, case: Case, designs: Design, batch: Batch
) -> Iterator[tuple[tuple[Allocation, ...], list[Violation]]]:
    """For each design its allocations, and the bounds that they break. Designs share equal allocations."""
    parts, copies = problem.parts_for(case), copies_of(problem, designs)
    first, any_installed = parts.first.tolist(), bool(parts.installed.any())
    running = np.add.reduceat(parts.running_of(batch), parts.first[:-1])
    intervals = np.zeros(running.shape) if batch.proof_test is None else batch.proof_test
    arrays = (batch.counts, designs.r.reshape(first[-1], -1), running, intervals, copies)
    known: dict[tuple[object, ...], tuple[Allocation, list[Violation]]] = {}
    for counts, r, all_running, all_intervals, numbers in zip(*(array.T.tolist() for array in arrays)):
        within: dict[int, FrozenDict[int]] = {}
        violations = []
        for group, count in zip(problem.copied[::-1], numbers[::-1]):
            if 0 not in within.get(group.head, {}).values():  # else it is not built
                violations += _wrong_copies(group, count)
            within |= {member: FrozenDict({**within.get(member, {}), group.name: count}) for member in group.members}
        design = []
        for index, (start, stop, units, interval) in enumerate(zip(first, first[1:], all_running, all_intervals)):
            key = (start, r[start], units, interval, within.get(index), *counts[start:stop])
            if key not in known:
                kind, held = parts.kinds[index], counts[start:stop]
                allocation = _allocation(kind, held, r[start:stop], units, interval, any_installed, within.get(index))
                known[key] = allocation, _out_of_bounds(kind.subsystem, allocation)
            design.append(known[key][0])
            violations += known[key][1]
        yield tuple(design), violations


def _allocation(
    kind: Kind,
    counts: list[int],
    r: list[float],
    running: int,
    interval: float,
    any_installed: bool,
    copies: FrozenDict[int] | None,
) -> Allocation:
    subsystem, held = kind.subsystem, [at for at, count in enumerate(counts) if count]
    one_figure = len(held) == 1 and not subsystem.parts[held[0]].lacks_mission
    required = {subsystem.duty.required[at] for at in held} if subsystem.load or kind.is_averaged else set()
    return Allocation(
        subsystem.name,
        sum(counts),
        r[held[0]] if one_figure else None,
        FrozenDict({subsystem.parts[at].name: counts[at] for at in held}) if subsystem.catalogue else None,
        running,
        required.pop() if len(required) == 1 else None,
        sum(max(count - part.installed, 0) for part, count in zip(subsystem.parts, counts)) if any_installed else None,
        interval or min(subsystem.proof_test, default=None),
        copies,
    )


def _evaluation(
    problem: Problem, case: Case, measures: Measures, at: int, design: tuple[Allocation, ...], faults: list[Violation]
) -> Evaluation:
    hazard = float(measures.hazard[at])
    up, down = _up_and_down(hazard, float(measures.unreliability[at]))
    violations, resources = list(faults), {}
    for name, amounts in measures.use.items():
        used, limit, enforced = float(amounts[at]), case.limits.get(name), name in case.enforced
        if not math.isfinite(used):
            raise InputError(f"{problem.resources[name].place}: this design makes {name} {used}. Check its x.")
        slack = None if limit is None else limit - used
        if limit is not None and limit < used <= limit * (1 + ROUNDING):
            slack = 0.0
        if enforced and slack is not None and slack < 0:
            violations.append(Violation("limit", name, _over(name, used, case.limits[name])))
        resources[name] = Use(used, limit, slack, enforced)
    if case.target is not None and hazard > case.max_hazard:
        violations.append(Violation("target", "", _short(problem, case.measure, down, case.target)))
    repaired = case.measure == AVAILABILITY
    return Evaluation(
        problem=problem.name,
        case=case.name,
        feasible=not violations,
        objective=up if case.objective == RELIABILITY else float(measures.loss[at]),
        measure=case.measure,
        reliability=None if repaired else up,
        unreliability=None if repaired else down,
        availability=up if repaired else None,
        unavailability=down if repaired else None,
        design=design,
        resources=FrozenDict(resources),
        tco=Costs(*(float(part[at]) for part in measures.tco)) if measures.tco else None,
        violations=tuple(violations),
        copies=_copies(problem, design),
        steps=_steps(problem, measures, at),
    )


def _over(name: str, used: float, limit: float) -> str:
    shown = money_apart(used, limit) if name == COST and used >= 1000 else apart(used, limit, 7)
    excess = money_text(used - limit) if used - limit >= 1000 else f"{used - limit:.3g}"
    return f"{name} is {shown}, over the limit of {given_text(limit, name == COST)} by {excess}"


def _short(problem: Problem, measured: str, down: float, target: float) -> str:
    if is_on_demand(problem, measured):
        return f"PFDavg is {down - (1 - target):.3g} above the {1 - target:.3g} that the target allows"
    return f"{measured} is {down - (1 - target):.3g} short of the target of {target}"


def _copies(problem: Problem, design: tuple[Allocation, ...]) -> FrozenDict[int]:
    counts = {name: count for group in problem.copied for name, count in (design[group.head].copies or {}).items()}
    return FrozenDict({group.name: counts[group.name] for group in problem.copied})


def _up_and_down(hazard: float, down: float) -> tuple[float, float]:
    return 1 - down if down < 0.5 else math.exp(-hazard) if hazard < NEVER_WORKS else 0.0, down


def _steps(problem: Problem, measures: Measures, at: int) -> tuple[Step, ...]:
    hazards = (float(each[at]) for each in measures.step_hazards)
    return tuple(
        Step(step.share, step.weight, *_up_and_down(hazard, -math.expm1(-hazard)))
        for step, hazard in zip(problem.load_curve, hazards)
    )


def _check_replaceable(problem: Problem, case: Case, designs: Design, measures: Measures) -> None:
    """What never works fails -ln 0 times."""
    if np.isinf(measures.tco[1] if measures.tco else 0).any():
        parts, at = problem.parts, int(np.isinf(measures.loss).argmax())
        priced = designs.take(at).counts * parts.price(parts.rows, hazards(parts, designs)[:, at]) > 0
        matters = np.logical_or.reduceat(priced, parts.first[:-1]) | (case.replacement == "system")
        subsystem = problem.subsystems[np.where(matters, -measures.log_p[:, at], 0).argmax()]
        raise EndlessCost(
            f"{subsystem.place}: {quoted(subsystem.name)} never works in this design, so replacement costs have no end "
            f"in the case {quoted(case.name)}. Check its figures, give the case a target, or remove replacement_factor."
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
    if 0 in (allocation.copies or {}).values():  # it is not built
        return []
    rules = [
        (x < subsystem.min_units, f"{x} units, below min_units of {subsystem.min_units}"),
        (x > (subsystem.max_units or x), f"{x} units, above max_units of {subsystem.max_units}"),
        (not subsystem.mixing and len(allocation.parts or ()) > 1, "different parts, but mixing is false"),
    ]
    for each in subsystem.parts:
        if each.at_most is not None and (count := (allocation.parts or {"": x}).get(each.name, 0)) > each.at_most:
            rules.append((True, f"{count} {each.name or 'units'}, above at_most of {each.at_most}"))
    if subsystem.proof_test and not any(
        math.isclose(allocation.proof_test or 0, each) for each in subsystem.proof_test
    ):
        rules.append((True, f"a proof_test of {time_text(allocation.proof_test or 0)}, which the file does not offer"))
    if part.chosen and r is not None:
        rules.append((r < part.min_reliability, f"r = {r}, below min_reliability of {part.min_reliability}"))
        rules.append((r > part.max_reliability, f"r = {r}, above max_reliability of {part.max_reliability}"))
    return [Violation("bounds", subsystem.name, f"{subsystem.name} has {fault}") for broken, fault in rules if broken]


def _wrong_copies(group: Copied, count: int) -> list[Violation]:
    least, most = group.copies.least, group.copies.most
    fault = f"below min of {least}" if count < least else f"above max of {most}" if count > most else ""
    return [Violation("bounds", group.name, f"{group.name} has {count} copies, {fault}")] if fault else []
