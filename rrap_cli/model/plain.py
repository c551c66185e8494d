"""The laws of the literature's benchmarks in a few steps of plain Python, for scoring one design at a time.

They can differ from the laws in the last bits, so no result comes from them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rrap_cli import limits
from rrap_cli.model.duty import TIE, Duty
from rrap_cli.model.laws import Law, MissionLaw
from rrap_cli.model.numeric import TINY, Floats, Ints
from rrap_cli.model.redundancy import Active, Standby

LOG_TINY = math.log(TINY)


@dataclass(frozen=True)
class Plain:
    """q and p of x units of reliability r."""

    one: Callable[[int, float], tuple[float, float]]
    many: Callable[[Ints, Floats], tuple[Floats, Floats]] | None = None


def plain_form(law: Law) -> Plain | None:
    """The whole law is compared, so one that has anything more gets none."""
    if law == MissionLaw(Active(), 0.0):
        return Plain(_active, _all_active)
    if law == MissionLaw(Standby(law.redundancy.switch), 0.0):
        return Plain(partial(_cold_standby, law.redundancy.switch))
    return None


def _all_active(x: Ints, r: Floats) -> tuple[Floats, Floats]:
    log_q = x * np.maximum(np.log1p(-r), LOG_TINY)
    return np.exp(log_q), -np.expm1(log_q)


def _active(x: int, r: float) -> tuple[float, float]:
    log_q = x * math.log1p(-r)
    return math.exp(log_q), -math.expm1(log_q)


def _cold_standby(switch: float, x: int, r: float) -> tuple[float, float]:
    """The spares run out at x failures of a Poisson count. A small chance of that is summed, so it keeps its digits."""
    if not x:
        return 1.0, 0.0
    y, term, works = -math.log(r), r, 0.0
    for failures in range(1, x + 1):
        works += term
        term *= y / failures
    fails = 1 - works
    if works > 0.5:
        fails, failures = 0.0, x
        while term > 1e-17 * fails:
            fails, failures = fails + term, failures + 1
            term *= y / failures
    return switch * fails + (1 - switch) * (1 - r), switch * works + (1 - switch) * r


class PlainMix:
    """q and p of a mix of independent active units, from the chance of each total of capacity that falls short."""

    def __init__(self, duty: Duty, hazards: Floats) -> None:
        self.enough = duty.load * (1 - TIE)
        self.parts = list(zip(duty.capacities, (-np.expm1(-hazards)).tolist(), np.exp(-hazards).tolist()))

    def __call__(self, counts: Sequence[int]) -> tuple[float, float]:
        short, works, enough = {0.0: 1.0}, 0.0, self.enough
        for (capacity, q, p), count in zip(self.parts, counts):
            for _ in range(count):
                before, short = short, {total: q * chance for total, chance in short.items()}
                for total, chance in before.items():
                    if (total := total + capacity) < enough:
                        short[total] = short.get(total, 0.0) + p * chance
                    else:
                        works += p * chance
            if len(short) > limits.LEVELS:
                raise OverflowError
        return sum(short.values()), max(works, TINY)
