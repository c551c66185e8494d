"""Reliability, use, cost and feasibility of a batch of designs, straight from the model's definitions."""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.diagram import sum_rows
from rrap_cli.model.numeric import NO_CHANCE, TINY, Bools, Floats, Ints
from rrap_cli.model.parts import PartTable
from rrap_cli.model.problem import COST, RELIABILITY, ROUNDING, TCO, Case, Problem


@dataclass(frozen=True)
class Design:
    """Units and reliability of every part, shaped [parts] or, for a batch, [parts, designs]."""

    counts: Ints
    r: Floats
    running: Ints | None = None
    """[subsystems], where a strategy is stated: the units that start out running, or 0 for the best strategy."""


@dataclass(frozen=True)
class Measures:
    """Every array ends in the axis of designs. Under availability, q and p are the long-run shares of time."""

    log_q: Floats
    log_p: Floats
    hazard: Floats
    unreliability: Floats
    part_use: dict[str, Floats]
    use: dict[str, Floats]
    tco: tuple[Floats, ...] | None
    """Its parts, in the order of `Costs`."""
    loss: Floats
    """What is minimised: unreliability, TCO or a resource."""
    within_limits: Bools
    """Whether the enforced limits and the target hold. Bounds on x and r are not looked at."""


def measure(problem: Problem, case: Case, designs: Design) -> Measures:
    parts = problem.parts_for(case)
    counts = designs.counts.reshape(len(parts.rows), -1)
    y = hazards(parts, designs)
    running = None if designs.running is None else designs.running[:, None].repeat(counts.shape[1], axis=1)
    price = parts.price(parts.rows, y)
    log_q, log_p = _subsystem_states(parts, counts, y, running)
    hazard = problem.system.hazard(log_q, log_p)
    hazard = np.where(hazard < NO_CHANCE, 0.0, hazard)  # perfect parts give exactly 0
    unreliability = -np.expm1(-hazard)
    part_use = {name: parts.use(res.use, parts.rows, counts, price) for name, res in problem.resources.items()}
    use = {name: sum_rows(amounts) for name, amounts in part_use.items()}

    tco = None
    if case.objective == TCO:
        failures = hazard if case.replacement == "system" else -log_p[parts.owner]
        repairs = parts.repair_costs(parts.rows, counts, None if running is None else running[parts.owner])
        tco = (
            use[COST],
            case.replacement_weight * sum_rows(failures * price * counts),
            case.downtime_weight * unreliability,
            case.upkeep_weight * sum_rows(repairs),
            case.upkeep_weight * sum_rows(parts.running_costs(parts.rows, counts)),
        )
        loss = sum(tco[1:], tco[0])
    else:
        loss = unreliability if case.objective == RELIABILITY else use[case.objective]

    within = hazard <= case.max_hazard
    for name, limit in case.enforced.items():
        within &= use[name] <= limit * (1 + ROUNDING)
    return Measures(log_q, log_p, hazard, unreliability, part_use, use, tco, loss, within)


def running_units(problem: Problem, case: Case, designs: Design) -> Ints:
    """[subsystems, designs]: how many units start out running."""
    parts = problem.parts_for(case)
    counts = designs.counts.reshape(len(parts.rows), -1)
    rows, units, y = _in_use(parts, counts, hazards(parts, designs))
    best = parts.running(rows.ravel(), units.ravel(), y.ravel()).reshape(units.shape)
    return best if designs.running is None else np.where(designs.running[:, None] > 0, designs.running[:, None], best)


def hazards(parts: PartTable, designs: Design) -> Floats:
    """[parts, designs]: y = -ln r, with all the digits that a given one has."""
    r = designs.r.reshape(len(parts.rows), -1)
    y = np.repeat(parts.min_y[:, None], r.shape[1], axis=1)
    y[parts.chosen] = np.maximum(-np.log(r[parts.chosen]), TINY)
    return y


def _in_use(parts: PartTable, counts: Ints, y: Floats) -> tuple[Ints, Ints, Floats]:
    """[subsystems, designs]: the row of a part in use, the number of all units, and that part's y."""
    heads = parts.first[:-1]
    rows = np.maximum.reduceat(np.where(counts > 0, parts.rows[:, None], heads[parts.owner, None]), heads)
    return rows, np.add.reduceat(counts, heads), np.take_along_axis(y, rows, axis=0)


def _subsystem_states(parts: PartTable, counts: Ints, y: Floats, running: Ints | None) -> tuple[Floats, Floats]:
    heads = parts.first[:-1]
    if len(heads) == len(counts):
        return parts.log_states(parts.rows, counts, y, running)
    rows, units, y = _in_use(parts, counts, y)
    states = parts.log_states(rows.ravel(), units.ravel(), y.ravel(), None if running is None else running.ravel())
    log_q, log_p = (state.reshape(units.shape) for state in states)
    for index in np.flatnonzero((np.add.reduceat(np.sign(counts), heads) > 1).any(axis=1)).tolist():
        held = counts[parts.of(index)].T
        mixed = np.count_nonzero(held, axis=1) > 1
        log_q[index, mixed], log_p[index, mixed] = parts.log_states_of_mix(index, held[mixed])
    return log_q, log_p
