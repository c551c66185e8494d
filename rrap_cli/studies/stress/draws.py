"""All figures drawn at once: each draw's own optimum, and how the known designs fare in it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from statistics import NormalDist

import numpy as np

from rrap_cli.evaluation.evaluate import evaluate, loss_of, relative_excess
from rrap_cli.evaluation.measure import Design
from rrap_cli.evaluation.result import Result
from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.model.problem import Problem
from rrap_cli.studies.stress.figures import scaled
from rrap_cli.studies.stress.findings import ROBUST_SHARE, Draws, Robust
from rrap_cli.studies.stress.trial import Trial, choice, is_proved, same_units, time_left

DEVIATIONS = NormalDist().inv_cdf(0.95)
"""From the median to the error factor."""


@dataclass(frozen=True)
class Scores:
    """Of the decided design and then the candidates, in one draw."""

    loss: Floats
    meets_target: Bools
    feasible: Bools


def drawn(trial: Trial, seed: int, number: int) -> Problem:
    """Each draw has a stream of its own, so it is the same in any process and among any number of draws."""
    normal = np.random.default_rng([seed, number]).standard_normal(len(trial.figures)).tolist()
    factors = [figure.error_factor ** (z / DEVIATIONS) for figure, z in zip(trial.figures, normal)]
    return scaled(trial.problem, trial.figures, factors)


def solve_draw(trial: Trial, number: int, seed: int, deadline: float) -> Result | None:
    return trial.solve(drawn(trial, seed, number), deadline)


def score_draw(trial: Trial, number: int, seed: int, batch: Design, deadline: float) -> Scores:
    time_left(deadline)
    scores = trial.score(drawn(trial, seed, number), batch)
    return Scores(scores.loss, scores.hazard <= trial.case.max_hazard, scores.within_limits)


def commonest(optima: Sequence[Result | None], most: int) -> list[Result]:
    """The distinct designs among the draws' optima."""
    keyed = [((each.design, *map(choice, each.design)), each) for each in optima if each and each.design]
    results = dict(keyed)
    return [results[key] for key, _ in Counter(key for key, _ in keyed).most_common(most)]


def summarise(
    trial: Trial, asked: Draws, optima: Sequence[Result | None], candidates: Sequence[Result], scores: Sequence[Scores]
) -> tuple[Draws, Robust | None]:
    """`scores` may stop short of `optima`, and the draws then count as far as they go."""
    if not scores:
        return asked, None
    optima = optima[: len(scores)]
    loss, meets, feasible = (np.array([getattr(each, field.name) for each in scores]) for field in fields(Scores))
    best = np.array([loss_of(trial.case, each) if each else math.inf for each in optima])
    best = np.minimum(best, np.where(feasible, loss, np.inf).min(axis=1))
    optimal = feasible & (loss * (1 - trial.tie) <= best[:, None])
    if trial.retuned:
        optimal = np.array(
            [[bool(each and same_units(each, one)) for one in (trial.decided, *candidates)] for each in optima]
        )
    # A design that misses the target can cost less than the optimum, which is no gain.
    regrets = [max(0.0, relative_excess(own, least)) for own, least in zip(loss[:, 0], best) if least < math.inf]
    shares, means = meets.mean(axis=0), loss.mean(axis=0)
    draws = replace(
        asked,
        count=len(scores),
        optimal=float(optimal[:, 0].mean()),
        meets_target=float(shares[0]),
        regret_median=_quantile(regrets, 0.5),
        regret_p90=_quantile(regrets, 0.9),
        mean_loss=float(means[0]),
        infeasible=sum(each is not None and each.status == "infeasible" for each in optima),
        unproved=sum(not is_proved(each) for each in optima),
    )
    sturdy = [at for at in range(1, len(means)) if shares[at] >= ROBUST_SHARE]
    if not sturdy:
        return draws, None
    at = min(sturdy, key=lambda at: (means[at], -shares[at]))
    as_given = evaluate(trial.problem, trial.case, candidates[at - 1].design)
    share = float(optimal[:, at].mean())
    return draws, Robust(**vars(as_given), optimal=share, meets_target=float(shares[at]), mean_loss=float(means[at]))


def _quantile(values: Sequence[float], share: float) -> float | None:
    with np.errstate(invalid="ignore"):
        found = float(np.quantile(values, share)) if values else math.nan
    return found if math.isfinite(found) else None
