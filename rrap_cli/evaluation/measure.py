"""Reliability, use, cost and feasibility of a batch of designs, straight from the model's definitions."""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.diagram import sum_rows
from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.model.problem import COST, RELIABILITY, ROUNDING, TCO, Case, Problem


@dataclass(frozen=True)
class Design:
    """Units and reliability of every part, shaped [parts] or, for a batch, [parts, designs]."""

    counts: Ints
    r: Floats


@dataclass(frozen=True)
class Measures:
    """Every array ends in the axis of designs."""

    log_q: Floats
    log_p: Floats
    hazard: Floats
    unreliability: Floats
    part_use: dict[str, Floats]
    use: dict[str, Floats]
    tco: tuple[Floats, Floats, Floats] | None
    loss: Floats
    """What is minimised: unreliability, TCO or a resource."""
    within_limits: Bools
    """Whether the enforced limits and the target hold. Bounds on x and r are not looked at."""


def measure(problem: Problem, case: Case, designs: Design) -> Measures:
    parts = problem.parts
    counts, r = designs.counts.reshape(len(parts.rows), -1), designs.r.reshape(len(parts.rows), -1)
    y = np.repeat(parts.min_y[:, None], counts.shape[1], axis=1)
    y[parts.chosen] = np.maximum(-np.log(r[parts.chosen]), TINY)
    price = parts.price(parts.rows, y)
    log_q, log_p = _subsystem_states(problem, counts, y)
    hazard = problem.system.hazard(log_q, log_p)
    hazard = np.where(hazard < 1e10 * TINY, 0.0, hazard)  # perfect parts give exactly 0
    unreliability = -np.expm1(-hazard)
    part_use = {name: parts.use(res.use, parts.rows, counts, price) for name, res in problem.resources.items()}
    use = {name: sum_rows(amounts) for name, amounts in part_use.items()}

    tco = None
    if case.objective == TCO:
        failures = hazard if case.replacement == "system" else -log_p[parts.owner]
        replacement = case.replacement_factor * sum_rows(failures * price * counts)
        tco = (use[COST], replacement, case.design_life * case.downtime_cost * unreliability)
        loss = tco[0] + tco[1] + tco[2]
    else:
        loss = unreliability if case.objective == RELIABILITY else use[case.objective]

    within = hazard <= case.max_hazard
    for name, limit in case.enforced.items():
        within &= use[name] <= limit * (1 + ROUNDING)
    return Measures(log_q, log_p, hazard, unreliability, part_use, use, tco, loss, within)


def _subsystem_states(problem: Problem, counts: Ints, y: Floats) -> tuple[Floats, Floats]:
    parts, heads = problem.parts, problem.parts.first[:-1]
    if len(heads) == len(counts):
        return parts.log_states(parts.rows, counts, y)
    units = np.add.reduceat(counts, heads)
    in_use = np.maximum.reduceat(np.where(counts > 0, y, TINY), heads)
    log_q, log_p = parts.log_states(heads, units, in_use)
    for index in np.flatnonzero((np.add.reduceat(np.sign(counts), heads) > 1).any(axis=1)).tolist():
        held = counts[parts.of(index)].T
        mixed = np.count_nonzero(held, axis=1) > 1
        log_q[index, mixed], log_p[index, mixed] = parts.log_states_of_mix(index, held[mixed])
    return log_q, log_p
