"""Birnbaum importance: the derivative of the system's reliability in each subsystem's."""

import numpy as np

from rrap_cli.evaluation.measure import Design, batch_of, copies_of
from rrap_cli.model.copies import Copied
from rrap_cli.model.diagram import FAILS, WORKS, Diagram
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import Case, Problem
from rrap_cli.model.system import System

STEP = 1e-5
"""The relative change of one copy's hazard over which the slope of all copies is taken."""


def importances(problem: Problem, case: Case, design: Design) -> Floats:
    """Under a load curve it is the mean over the steps. A subsystem in a copied group changes in all its copies."""
    batch, copies = batch_of(problem, design), copies_of(problem, design)
    total = np.zeros(len(problem.subsystems))
    for weight, table in problem.steps_for(case):
        log_q, log_p = (each.copy() for each in table.states_of(batch))
        inner = []
        for group, count in zip(problem.copied, copies):
            hazard = group.system.hazard(log_q, log_p)
            inner.append((group, _slope(group, count, hazard) * birnbaum(group.system, log_q[:, 0], log_p[:, 0])))
            log_q[group.head], log_p[group.head] = group.log_states(count, hazard)
        found = birnbaum(problem.system, log_q[:, 0], log_p[:, 0])
        for group, within in reversed(inner):
            found[list(group.members)] = found[group.head] * within[list(group.members)]
        total += weight * found
    return total


def _slope(group: Copied, count: Ints, hazard: Floats) -> float:
    """The derivative of the copies' reliability in that of one, from the smaller of their two chances."""
    middle = float(np.clip(hazard[0], 1e-100, 100))
    log_q, log_p = group.log_states(count.repeat(2), middle * np.array([1 - STEP, 1 + STEP]))
    smaller = log_q if log_q[0] < log_p[0] else log_p
    return float(np.exp(smaller.mean() + middle) * abs(smaller[1] - smaller[0]) / (2 * STEP * middle))


def birnbaum(system: System, log_q: Floats, log_p: Floats) -> Floats:
    """Within a module it comes from the diagram, and is then scaled by the chance that all other modules work."""
    importance, hazards = np.zeros(len(log_q)), np.zeros(len(log_q))
    importance[list(system.lone)], hazards[list(system.lone)] = 1, -log_p[list(system.lone)]
    for group in system.groups:
        members = list(group.members)
        importance[members] = _within(group.diagram, np.exp(log_q[members]), np.exp(log_p[members]))
        hazards[members] = group.hazard(log_q[:, None], log_p[:, None])[0]
    return importance * np.exp(hazards - system.hazard(log_q[:, None], log_p[:, None])[0])


def _within(diagram: Diagram, q: Floats, p: Floats) -> Floats:
    """Sum, over the nodes that test a member, the chance of reaching the node times the difference it makes."""
    fails, works = np.zeros((2, len(diagram) + 2))
    fails[FAILS] = works[WORKS] = 1
    for member, nodes, failed, working in diagram.layers:
        for chance in (fails, works):
            chance[nodes] = q[member] * chance[failed] + p[member] * chance[working]
    reach, importance = np.zeros(len(fails)), np.zeros(len(q))
    reach[-1] = 1
    for member, nodes, failed, working in reversed(diagram.layers):
        # The smaller pair of chances keeps more digits in its difference.
        difference = np.where(fails[nodes] < 0.5, fails[failed] - fails[working], works[working] - works[failed])
        importance[member] = reach[nodes] @ difference
        np.add.at(reach, failed, reach[nodes] * q[member])
        np.add.at(reach, working, reach[nodes] * p[member])
    return importance
