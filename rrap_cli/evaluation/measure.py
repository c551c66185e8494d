"""Reliability, use, cost and feasibility of a batch of designs, straight from the model's definitions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.copies import instances, system_hazard, with_copies
from rrap_cli.model.diagram import sum_rows
from rrap_cli.model.numeric import (
    NEVER_WORKS,
    TINY,
    Bools,
    Floats,
    Ints,
    consistent,
    log_complement,
    log_sum,
    zero_if_stand_in,
)
from rrap_cli.model.problem import COST, RELIABILITY, ROUNDING, TCO, Case, Problem
from rrap_cli.model.table import Batch, PartTable


@dataclass(frozen=True)
class Design:
    """Units and reliability of every part, shaped [parts]. In a batch, every array has a last axis of designs."""

    counts: Ints
    """In a copied group, those of one copy."""
    r: Floats
    running: Ints | None = None
    """[subsystems], where a strategy is stated: the units that start out running, or 0 for the best strategy."""
    proof_test: Floats | None = None
    """[subsystems], where any is tested: the interval, or 0."""
    copies: Ints | None = None
    """[copied groups], where there are any."""

    def take(self, at: int | Ints | Sequence[int]) -> "Design":
        """One design of a batch, or a smaller batch. A single design counts as a batch of one."""
        size = self.counts[0].size
        return Design(*(None if each is None else _columns(each, size)[:, at].copy() for each in vars(self).values()))  # type: ignore[arg-type]

    @classmethod
    def joined(cls, designs: Sequence["Design"]) -> "Design":
        """A batch of single designs."""
        columns = []
        for arrays in zip(*(vars(design).values() for design in designs)):
            like = next((each for each in arrays if each is not None), None)
            filled = [] if like is None else [np.zeros_like(like) if each is None else each for each in arrays]
            columns.append(np.column_stack(filled) if filled else None)
        return cls(*columns)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Measures:
    """Every array ends in the axis of designs. Under availability, q and p are the long-run shares of time."""

    log_q: Floats
    """Of each subsystem, within one copy. Under a load curve it is the mean over the steps, as is the hazard's R."""
    log_p: Floats
    hazard: Floats
    unreliability: Floats
    part_use: dict[str, Floats]
    """Of all copies together."""
    use: dict[str, Floats]
    tco: tuple[Floats, ...] | None
    """Its parts, in the order of `Costs`."""
    loss: Floats
    """What is minimised: unreliability, TCO or a resource. Replacing what never works makes it infinite."""
    within_limits: Bools
    """Whether the enforced limits and the target hold. Bounds on x and r are not looked at."""
    step_hazards: Sequence[Floats]
    """At each step of the load curve. Without a curve there is one."""
    built: Ints
    """[subsystems]: how many times copies repeat each."""

    @property
    def q(self) -> Floats:
        """From `log_q`, and exactly 0 where that is a stand-in."""
        return np.where(self.log_q < -650, 0.0, np.exp(self.log_q))


def measure(problem: Problem, case: Case, designs: Design) -> Measures:
    parts, steps = problem.parts_for(case), problem.steps_for(case)
    batch, copies = batch_of(problem, designs), copies_of(problem, designs)
    price = parts.price(parts.rows, batch.y)
    states = [table.states_of(batch) for _, table in steps]
    step_hazards = [zero_if_stand_in(system_hazard(problem.system, problem.copied, copies, *each)) for each in states]
    if len(steps) == 1:
        (log_q, log_p), hazard = states[0], step_hazards[0]
    else:
        weights = [weight for weight, _ in steps]
        log_q, log_p = _mean(weights, states)
        hazard = zero_if_stand_in(-_mean(weights, [(log_complement(-each), -each) for each in step_hazards])[1])
    unreliability = -np.expm1(-hazard)

    built, live = instances(problem.copied, copies, len(problem.subsystems))
    times = built[parts.owner]
    part_use = _part_use(problem, parts, batch, price, times, live[parts.owner])
    use = {name: sum_rows(amounts) for name, amounts in part_use.items()}

    tco = None
    if case.objective == TCO:
        replaced = np.zeros(len(hazard))
        if case.replacement_weight:
            worth = price * (batch.counts * times)
            failures = _failures(problem, case, copies, log_q, log_p, hazard)
            replaced = sum_rows(np.where(worth > 0, failures, 0.0) * worth)
        repairs = sum(weight * table.repair_costs_of(batch) for weight, table in steps)
        tco = (
            use[COST],
            case.replacement_weight * replaced,
            case.downtime_weight * unreliability,
            case.upkeep_weight * sum_rows(repairs * times),
            case.upkeep_weight * sum_rows(parts.running_costs_of(batch) * times),
        )
        loss = sum(tco[1:], tco[0])
    else:
        loss = unreliability if case.objective == RELIABILITY else use[case.objective]

    within = hazard <= case.max_hazard
    for name, limit in case.enforced.items():
        within &= use[name] <= limit * (1 + ROUNDING)
    return Measures(log_q, log_p, hazard, unreliability, part_use, use, tco, loss, within, step_hazards, built)


def batch_of(problem: Problem, designs: Design) -> Batch:
    counts = designs.counts.reshape(len(problem.parts.rows), -1)
    if designs.proof_test is None and problem.chooses_intervals:
        raise ValueError("a design of this problem must give its proof_test intervals")
    running, intervals = (
        None if each is None else _columns(each, counts.shape[1]) for each in (designs.running, designs.proof_test)
    )
    return Batch(counts, hazards(problem.parts, designs), running, intervals)


def copies_of(problem: Problem, designs: Design) -> Ints:
    """[copied groups, designs]"""
    if not problem.copied:
        return np.zeros((0, designs.counts[0].size), int)
    if designs.copies is None:
        raise ValueError("a design of this problem must give its copies")
    return _columns(designs.copies, designs.counts[0].size)


def hazards(parts: PartTable, designs: Design) -> Floats:
    """[parts, designs]: y = -ln r, with all the digits that a given one has."""
    r = designs.r.reshape(len(parts.rows), -1)
    y = np.repeat(parts.min_y[:, None], r.shape[1], axis=1)
    y[parts.chosen] = np.maximum(-np.log(r[parts.chosen]), TINY)
    return y


def _columns(values: Floats, designs: int) -> Floats:
    """Values without an axis of designs hold for all."""
    return values if values.ndim == 2 else values[:, None].repeat(designs, axis=1)


def _mean(weights: list[float], states: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    log_q, log_p = log_sum(np.array([np.log(weight) + np.array(each) for weight, each in zip(weights, states)]))
    return consistent(log_q, log_p)


def _failures(problem: Problem, case: Case, copies: Ints, log_q: Floats, log_p: Floats, hazard: Floats) -> Floats:
    """How often each part is replaced: without end in what never works, whose stand-in is no figure to compare."""
    if case.replacement == "subsystem":
        own = zero_if_stand_in(-log_p)
        return np.where(own > NEVER_WORKS, np.inf, own)[problem.parts.owner]
    if not (capped := hazard > NEVER_WORKS).any():
        return hazard
    return np.where(capped, problem.system.true_hazard(*with_copies(problem.copied, copies, log_q, log_p)), hazard)


def _part_use(
    problem: Problem, parts: PartTable, batch: Batch, price: Floats, times: Ints, live: Ints
) -> dict[str, Floats]:
    """Each part is built so many `times`, and starts out running in `live` of those copies."""
    part_use, running, waiting = {}, None, times - live
    for name, resource in problem.resources.items():
        reads_running = parts.counts_running(resource.use)
        if reads_running and running is None:
            running = parts.running_of(batch)
        use = parts.use(resource, parts.rows, batch.counts, price, running)
        part_use[name] = use * live
        if waiting.any():
            idle = parts.use(resource, parts.rows, batch.counts, price, 0 * batch.counts) if reads_running else use
            part_use[name] += np.where(waiting > 0, idle, 0.0) * waiting
    return part_use
