"""Lives that are sums of exponential stages, one for each unit that fails.

Each function gives ln q and ln p for units of hazard y. The smaller of q and p is a series of positive terms, so it
keeps its digits however small it is. A sum of exponential times has a log-concave density, so both logarithms are
concave in y.
"""

import math
from functools import lru_cache

import numpy as np

from rrap_cli.model.numeric import DEAD, Floats, Ints, consistent, log_complement, log_sum

LAST_TERM = 1e-18
"""A series stops at a term this small beside its first."""
TERMS_AT_ONCE = 1_000_000
"""Bounds the memory that a batch takes."""


def standby_tails(required: int, dormancy: float, spares: Ints, y: Floats) -> tuple[Floats, Floats]:
    """For `required` running units, and spares that fail at `dormancy` times their rate while they wait.

    The subsystem fails when a count N passes `spares`. N is Poisson for cold spares and negative binomial for warm
    ones: P(N = 0) = exp(-required y), and P(N = j + 1) / P(N = j) = (required + dormancy j) exposure / (j + 1).
    The tail on the far side from the mean is summed, and the other is its complement.
    """
    shape = y.shape
    spares, y = np.broadcast_to(spares, shape).ravel(), y.ravel()
    exposure = np.maximum(-np.expm1(-dormancy * y) / dormancy, np.minimum(y, 1e-100)) if dormancy else y
    fails_rarely = required * exposure < (spares + 1) * np.exp(-dormancy * y)  # the mean of N is below spares + 1
    first = np.where(fails_rarely, spares + 1, spares)

    total, term, count = np.ones(len(y)), np.ones(len(y)), first.copy()
    for rising in (True, False):
        at = np.flatnonzero(fails_rarely == rising)
        while len(at):
            j = count[at]
            if rising:
                term[at] *= (required + dormancy * j) * exposure[at] / (j + 1)
            else:
                term[at] *= j / ((required + dormancy * np.maximum(j - 1, 0)) * exposure[at])
            count[at] += 1 if rising else -1
            total[at] += term[at]
            at = at[term[at] > LAST_TERM]

    j = np.arange(first.max(initial=0))
    log_factors = np.append(0.0, np.cumsum(np.log((required + dormancy * j) / (j + 1))))
    far = log_factors[first] + first * np.log(exposure) - required * y + np.log(total)
    near = log_complement(far)
    return np.where(fails_rarely, far, near).reshape(shape), np.where(fails_rarely, near, far).reshape(shape)


def mixed_tails(required: int, running: int, x: Ints, y: Floats) -> tuple[Floats, Floats]:
    """For `running` units that start out running, and cold spares that keep `required` of them running.

    By uniformisation: events come at the first stage's rate, and each is a failure with the chance that the current
    stage's rate bears to it. Both q and p are then sums over the Poisson count of events.
    """
    shape = y.shape
    stages, y = np.broadcast_to(x - required + 1, shape).ravel(), y.ravel()
    log_q, log_p = np.zeros(len(y)), -required * y  # what a unit that never works keeps
    if len(alive := np.flatnonzero(y < DEAD)):
        most_stages, most_events = int(stages[alive].max()), running * float(y[alive].max())
        terms = most_stages + math.ceil(most_events + 9 * math.sqrt(most_events)) + 12  # the rest is below 1e-17
        failed, surviving = _after_events(required, running, _rounded_up(most_stages), _rounded_up(terms))
        events = np.arange(terms)[:, None]
        for at in np.array_split(alive, 1 + len(alive) * terms // TERMS_AT_ONCE):
            mean = running * y[at]
            powers = events * np.log(mean)
            log_q[at] = log_sum(powers + failed[:terms, stages[at]]) - mean
            log_p[at] = log_sum(powers + surviving[:terms, stages[at]]) - mean
    return consistent(log_q.reshape(shape), log_p.reshape(shape))


@lru_cache(maxsize=256)
def _after_events(required: int, running: int, stages: int, events: int) -> tuple[Floats, Floats]:
    """[i, s]: ln(P / i!), for the chance P that i events hold s or more failures, and that they hold fewer."""
    share = np.maximum(running - np.arange(stages + 1), required) / running
    share[-1] = 0  # the last column gathers all further failures
    with np.errstate(divide="ignore"):
        moves, stays = np.log(share), np.log1p(-share)
    chances = np.full((events, stages + 1), -np.inf)
    chances[0, 0] = 0
    for i in range(1, events):
        chances[i] = chances[i - 1] + stays
        chances[i, 1:] = np.logaddexp(chances[i, 1:], chances[i - 1, :-1] + moves[:-1])
    chances -= np.array([[math.lgamma(i + 1)] for i in range(events)])
    fewer = np.full_like(chances, -np.inf)
    fewer[:, 1:] = np.logaddexp.accumulate(chances[:, :-1], axis=1)
    return np.logaddexp.accumulate(chances[:, ::-1], axis=1)[:, ::-1], fewer


def _rounded_up(size: int) -> int:
    """To a power of two, so that similar batches share a table."""
    return 1 << (size - 1).bit_length()
