"""Birnbaum importance: the derivative of the system's reliability in each subsystem's."""

import numpy as np

from rrap_cli.model.diagram import Diagram, System
from rrap_cli.model.numeric import Floats


def birnbaum(system: System, log_q: Floats, log_p: Floats) -> Floats:
    """Within a module it comes from the diagram, and is then scaled by the chance that all other modules work."""
    importance, hazards = np.zeros(len(log_q)), np.zeros(len(log_q))
    importance[list(system.lone)], hazards[list(system.lone)] = 1, -log_p[list(system.lone)]
    for group in system.groups:
        members = list(group.members)
        importance[members] = _within(group.diagram, np.exp(log_q[members]), np.exp(log_p[members]))
        hazards[members] = System((), (group,)).hazard(log_q[:, None], log_p[:, None])[0]
    return importance * np.exp(hazards - system.hazard(log_q[:, None], log_p[:, None])[0])


def _within(diagram: Diagram, q: Floats, p: Floats) -> Floats:
    """Sum, over the nodes that test a member, the chance of reaching the node times the difference it makes."""
    fails = [1.0, 0.0]
    for member, failed, working in diagram.nodes:
        fails.append(q[member] * fails[failed] + p[member] * fails[working])
    reach, importance = [0.0] * (len(fails) - 1) + [1.0], np.zeros(len(q))
    for node, (member, failed, working) in reversed(list(enumerate(diagram.nodes, 2))):
        importance[member] += reach[node] * (fails[failed] - fails[working])
        reach[failed] += reach[node] * q[member]
        reach[working] += reach[node] * p[member]
    return importance
