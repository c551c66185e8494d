"""Array types, and arithmetic on logarithms that keeps its digits at both ends."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The names are for the reader. NumPy's stubs infer exact dtypes differently from one release to the next.
Floats = NDArray[Any]
Ints = NDArray[Any]
Bools = NDArray[Any] | Any

TINY = 1e-300
"""Stands in for a probability of zero, so that every logarithm is finite."""
NO_CHANCE = 1e10 * TINY
"""A probability below this comes from that stand-in, and is reported as zero."""
NEVER_WORKS = -math.log(NO_CHANCE)
"""A subsystem with a higher hazard counts as never working."""
DEAD = 1e6
"""Stands in for the hazard of a unit that never works. No number of spares that rrap takes makes up for it."""


def zero_if_stand_in(hazard: Floats | float) -> Floats:
    """So that perfect parts give exactly 0."""
    return np.where(hazard < NO_CHANCE, 0.0, hazard)


def log_complement(log_p: Floats) -> Floats:
    """ln(1 - p) from ln p, as -ln(1 + the odds of p). That subtracts nothing, so one form serves for every p."""
    with np.errstate(over="ignore"):
        return -np.log1p(1 / np.expm1(np.maximum(-log_p, TINY)))


def log_sum(logs: Floats) -> Floats:
    """ln of the sum, along the first axis, of the numbers whose logarithms are given."""
    if len(logs) == 1:
        return logs[0]
    top = logs.max(axis=0)
    return top + np.log(np.exp(logs - top).sum(axis=0))


def consistent(log_q: Floats, log_p: Floats) -> tuple[Floats, Floats]:
    """Take the larger of two complementary probabilities from the smaller, whose digits are right."""
    larger = log_complement(np.minimum(log_q, log_p))
    fails_rarely = log_q < log_p
    return np.where(fails_rarely, log_q, larger), np.where(fails_rarely, larger, log_p)
