"""The front of one resource under a load curve, listed a band of unreliability at a time.

A band holds the designs that fail no more often than its top, and use no more than the cheapest of the bands before.
Between those two limits few partial designs survive, where a list of the whole front at once would be far too long.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli import limits
from rrap_cli.model.numeric import log_sum
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.exact.proof.curves import Advisor, CurveSearch
from rrap_cli.solvers.exact.proof.fronts.frontier import Frontier
from rrap_cli.solvers.exact.proof.fronts.pareto import nondominated
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.outcome import Clock, OutOfTime

MOST_LOG_ODDS = 700
"""Lower odds are still a bound, and these do not overflow."""


@dataclass(frozen=True)
class Bands:
    """These decide only time. A band's ratio is that of its top to the last band's."""

    width: int = 2048
    """The longest list. A band that needs more is tried again with a lower top."""
    designs: int = 60
    """So many in a band cost the least for each."""
    start: float = 1e-20
    least_ratio: float = 1.02
    most_ratio: float = 10.0


BANDS = Bands()


def curve_front(
    problem: Problem, case: Case, resource: str, advisor: Advisor, clock: Clock, bands: Bands = BANDS
) -> Frontier | None:
    """As `pareto_front`, but it ends at the case's target, or earlier where time runs out or a band is too large."""
    if resource not in case.enforced:
        case = problem.what_if(case, {resource: limits.MAGNITUDE})
    options = Options(problem, replace(case.without_ownership(RELIABILITY), target=None), 1, clock)
    if not options.sizes.all():
        return None
    search, axis = CurveSearch(options, advisor, clock), list(case.enforced).index(resource)
    steps, within = np.log(options.step_weights)[:, None, None], np.array([*case.enforced.values(), 0.0])
    covered, ratio, picks, points = bands.start, bands.most_ratio, [], []
    with suppress(OutOfTime):
        while covered < case.max_unreliability:
            within[-1] = top = min(covered * ratio, case.max_unreliability)
            if (listed := search.all_within(within, bands.width)) is None:
                if (ratio := (top / covered) ** 0.5) < bands.least_ratio:
                    break
                continue
            ratio **= np.clip((bands.designs / (1 + len(listed))) ** 0.5, 0.5, 1.5)
            covered, ratio = top, np.clip(ratio, bands.least_ratio, bands.most_ratio)
            if len(listed):
                picks.append(listed.picks[:, np.argsort(listed.slots)] + options.first)
                log_q, log_p = log_sum(listed.states.transpose(1, 2, 0) + steps)
                points.append(np.array([log_q - log_p, options.fixed[axis, picks[-1]].sum(axis=1)]))
                within[axis] = min(within[axis], points[-1][1].min())
    if not picks:
        return None
    best = nondominated(np.hstack(points), 1, Clock())[::-1]
    chosen, odds = np.vstack(picks)[best], np.exp(np.minimum(np.hstack(points)[0, best], MOST_LOG_ODDS))
    designs = options.given_designs(chosen)
    return Frontier(designs, odds, whole=covered >= case.max_unreliability)
