"""Continuous-time Markov chains, solved with no subtraction, so that a tiny chance keeps its digits.

`rates[i, j]` is the rate from state i to state j, and the diagonal is 0.
"""

import math

import numpy as np

from rrap_cli.model.numeric import Floats

TERMS = 18
"""Of the exponential series, over a step that holds at most one event on average. The rest is below 1e-17."""


def long_run(rates: Floats) -> Floats:
    """The share of time in each state, by the elimination of Grassmann, Taksar and Heyman.

    Every state but the first must have a way to an earlier one.
    """
    rates, leaving = rates.copy(), np.ones(len(rates))
    for last in range(len(rates) - 1, 0, -1):
        leaving[last] = rates[last, :last].sum()
        rates[:last, :last] += rates[:last, last, None] * (rates[last, :last] / leaving[last])
    shares = np.zeros(len(rates))
    shares[0] = 1
    for state in range(1, len(rates)):
        shares[state] = shares[:state] @ rates[:state, state] / leaving[state]
        if shares[state] > 1:  # so that nothing overflows
            shares /= shares[state]
    return shares / shares.sum()


def after_unit_time(rates: Floats) -> Floats:
    """The chance of each state at time 1, from the first state.

    Adding the fastest rate to the generator's diagonal leaves no entry negative. The series of its exponential is
    summed over a short step, which is then squared. There are no fewer steps than states, so that even the way to the
    farthest state takes few events in any one step.
    """
    leaving = rates.sum(axis=1)
    squarings = math.ceil(math.log2(max(leaving.max(), len(rates))))
    shifted = (rates + np.diag(leaving.max() - leaving)) / 2.0**squarings
    step = identity = np.eye(len(rates))
    for term in range(TERMS, 0, -1):
        step = identity + shifted @ step / term
    for _ in range(squarings):
        step = step / step.sum(axis=1, keepdims=True)
        step = step @ step
    return step[0] / step[0].sum()
