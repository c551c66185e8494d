"""Birnbaum importance: the derivative of the system's reliability in each subsystem's."""

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram
from rrap_cli.model.numeric import Floats
from rrap_cli.model.system import System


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
