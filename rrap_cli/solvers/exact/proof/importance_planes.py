"""Two planes under the risk, from the Birnbaum importances at a node's best and worst corners. Every r must be given.

Go from a corner to any design of the node, one subsystem at a time. Q is linear in each q, so a step changes it by the
subsystem's importance at that moment. An importance is the chance of some states of the other subsystems, and the steps
so far have changed no state's chance by more than the factor Π p / p(corner). Let c be p times the importance at the
corner, take the steps by falling c, and let M_k be the change in hazard, -ln p, over the first k. Then

    Q  >=  Q(best)  + Σ (c_k - c_k+1) (1 - exp(-M_k))
    Q  >=  Q(worst) - Σ (c_k - c_k+1) (exp(M_k) - 1)

Both are concave in each M_k, so their chords lie under them, and are sums of one term for each subsystem.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.model.system import Group
from rrap_cli.solvers.exact.proof.jensen import Risk
from rrap_cli.solvers.exact.proof.program import MARGIN
from rrap_cli.solvers.outcome import Clock

BEST, WORST = 0, 1
WIDEST = 50.0
"""Where a group's hazards span more in all, the plane from the worst corner is useless, and a flat one stands in."""
HIGHEST_TOUCH = 1 - 1e-7
"""The tangent to -ln(1 - Q) is taken no closer to its pole."""


@dataclass(frozen=True)
class Planes:
    """-ln R >= constant + Σ slope (hazard - origin), for each of the two corners of each node."""

    constant: Floats  # [corners, nodes]
    slope: Floats  # [corners, nodes, subsystems]
    origin: Floats  # [corners, nodes, subsystems]
    size: Floats  # [corners, nodes]: of the numbers that may cancel in that sum
    span: Floats  # [corners, nodes]: -ln R is no lower than the first, and no higher than the second


@dataclass(frozen=True)
class Region:
    """What is known of the designs that the planes must hold for."""

    corners: Floats  # [corners, nodes, subsystems]: their hazards lie between these
    most_risk: Floats  # [nodes]: of -ln R
    gains: Floats  # [rules, nodes, subsystems]
    allowance: Floats  # [rules, nodes]
    """By each rule, the hazards of any subsystems fall from the worst corner by at most this plus their gains."""


def planes_under_risk(risk: Risk, region: Region, anchor: Floats, clock: Clock) -> Planes:
    """The hazards `anchor` [nodes, subsystems] say where the planes should be tight, and may be any."""
    lone, corners = risk.lone, region.corners
    slope, origin = np.tile(lone, (*corners.shape[:2], 1)), corners * (1 - lone)
    constant, size, span = np.zeros(corners.shape[:2]), np.zeros(corners.shape[:2]), corners @ lone
    for group in risk.system.groups:
        clock.check()
        own = corners[..., group.members]
        ends, start, rate = _under_failure(group, region)
        # -ln(1 - Q) is convex and rising, so any tangent keeps the planes underneath.
        guess = (start + (rate * (anchor[:, group.members] - own)).sum(axis=2)).max(axis=0)
        touch = np.fmin(np.fmin(np.fmax(guess, ends[BEST]), ends[WORST]), HIGHEST_TOUCH)
        steepness = 1 / (1 - touch)
        constant += steepness * (start - touch) - np.log1p(-touch)
        slope[..., group.members] = steepness[:, None] * rate
        size += steepness * (start + touch)
        size[WORST] += steepness * (rate[WORST] * (own[WORST] - own[BEST])).sum(axis=1)
        with np.errstate(divide="ignore"):
            span -= np.log1p(-ends)
    return Planes(constant, slope, origin, size, span * [[1 - MARGIN], [1 + MARGIN]])


def _under_failure(group: Group, region: Region) -> tuple[Floats, Floats, Floats]:
    """The range of a group's Q, and each plane under it, which is start + Σ rate (hazard - corner)."""
    corners = region.corners[..., group.members]
    hazards = np.ascontiguousarray(corners.reshape(-1, corners.shape[2]).T)
    fails, importance = group.diagram.importances(-np.expm1(-hazards), p := np.exp(-hazards))
    fails, critical = fails.reshape(2, -1), (importance * p).T.reshape(corners.shape)
    outwards = np.array([[-MARGIN], [MARGIN]])
    critical = np.maximum(critical + outwards[..., None] * (critical + fails[..., None]), 0)
    ends = np.minimum(fails * (1 + outwards), 1)

    order = np.argsort(-critical, axis=2)
    critical = np.take_along_axis(critical, order, axis=2)
    reach = np.take_along_axis((corners[WORST] - corners[BEST])[None], order, axis=2).cumsum(axis=2)
    # The first k steps from the best corner add at least c_k (1 - exp(-M_k)) to Q, which limits M_k.
    room = np.maximum(-np.expm1(-region.most_risk) * (1 + MARGIN) - ends[BEST], 0)[:, None] + TINY
    with np.errstate(divide="ignore"):
        reach[BEST] = np.minimum(reach[BEST], -np.log1p(-room / np.maximum(critical[BEST], room)))
    gains = np.take_along_axis(region.gains[..., group.members], order[None, WORST], axis=2).cumsum(axis=2)
    reach[WORST] = np.minimum(reach[WORST], (gains + region.allowance[..., None]).min(axis=0, initial=np.inf))
    useless = reach[WORST, :, -1] > WIDEST
    reach[WORST, useless] = critical[WORST, useless] = 0
    reach = np.maximum(reach, TINY) * np.sign(outwards)[..., None]
    terms = -np.diff(critical, axis=2, append=0) * (np.expm1(reach) / reach)
    rate = np.empty(corners.shape)
    np.put_along_axis(rate, order, terms[..., ::-1].cumsum(axis=2)[..., ::-1], axis=2)
    return ends, np.array([ends[BEST], np.where(useless, ends[BEST], fails[WORST])]), rate
