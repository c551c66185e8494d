"""Whether any design within the limits can work at all, where some options never do.

No tangent to the risk tells a design that just works from one that never does. But the least that a working design
uses of an amount is a shortest path through the decision diagrams.
"""

import math

import numpy as np

from rrap_cli.model.diagram import FAILS
from rrap_cli.model.problem import ROUNDING
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.incumbents import NO_RELIABILITY, Incumbents
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS


def rule_out_working(incumbents: Incumbents) -> None:
    """Records a bound if every design that can work breaks a limit, or the sum of the limits' shares."""
    program, root = incumbents.program, incumbents.program.root
    limits = program.goal.limits[RISK + 1 :] * (1 + ROUNDING)
    amounts = program.pieces.least[AMOUNTS][: len(limits), root.piece]
    shares = np.divide(1, limits, out=np.zeros(len(limits)), where=limits > 0)
    amounts, limits = np.vstack([amounts, shares @ amounts]), np.append(limits, shares @ limits)

    least = root.each(np.minimum, amounts)[:, 0].T  # [subsystems, amounts]
    extra = root.each(np.minimum, np.where(program.can_work, amounts, math.inf))[:, 0].T - least
    system = program.risk.system
    total = least.sum(axis=0) + extra[list(system.lone)].sum(axis=0)
    for group in system.groups:
        path = np.zeros((len(group.diagram) + 2, len(limits)))
        path[FAILS] = math.inf
        for member, nodes, failed, working in group.diagram.layers:
            path[nodes] = np.minimum(path[failed], path[working] + extra[group.members[member]])
        total += path[-1]
    if (total > limits * (1 + ROUNDING)).any() and (bound := incumbents.at_hazard(NO_RELIABILITY)) < math.inf:
        incumbents.record_bound(bound)
