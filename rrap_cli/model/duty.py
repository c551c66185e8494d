"""What a subsystem's working units must carry between them, and the chance that active units of several sizes do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.model.numeric import TINY, Floats, Ints, consistent, log_complement

TIE = 1e-12
"""Capacities that fall short of a load by no more than this share carry it: three of 1/3 carry 1."""
VALUES_AT_ONCE = 1_000_000
"""Bounds the memory that a batch takes."""


@dataclass(frozen=True)
class Duty:
    """A capacity for each part, and the load. A vote is a load of `required` on units that each carry 1."""

    capacities: tuple[float, ...]
    load: float

    @cached_property
    def required(self) -> tuple[int, ...]:
        """How many units of each part carry the load alone. Any number that no design reaches counts as one such."""
        return tuple(self.units_for(self.load, part) for part in range(len(self.capacities)))

    def units_for(self, rest: float, part: int) -> int:
        """How many units of a part carry what is left of the load."""
        units = (rest - self.load * TIE) / self.capacities[part]
        return max(0, math.ceil(min(units, limits.UNITS + 2)))

    def rest(self, counts: Sequence[int]) -> float:
        """The load that these units leave."""
        return self.load - sum(count * capacity for count, capacity in zip(counts, self.capacities))

    def is_carried(self, counts: Sequence[int]) -> bool:
        return self.rest(counts) <= self.load * TIE

    def on_duty(self, counts: Sequence[int]) -> tuple[int, ...]:
        """The units that run while spares wait: in the order of the parts, until they carry the load."""
        running, rest = [], self.load
        for part, count in enumerate(counts):
            running.append(min(count, self.units_for(rest, part)))
            rest -= running[-1] * self.capacities[part]
        return tuple(running)

    def log_states(self, counts: Ints, y: Floats) -> tuple[Floats, Floats]:
        """ln q and ln p for counts [mixes, parts] of independent active units, which work with chances exp(-y).

        The parts are taken in two halves, since many mixes share a half. The first gives the chance of each total of
        working capacity, and the second the chances of falling short and of reaching the load from there.
        """
        if max(self.required) == 1:
            log_q = (counts * log_complement(-y)).sum(axis=-1)
            return log_q, log_complement(log_q)
        after = _totals(self, int(counts.sum(axis=1).max(initial=0)))
        half, q, p = len(y) // 2, np.empty(len(counts)), np.empty(len(counts))
        step = max(1, VALUES_AT_ONCE // after.shape[1])
        for start in range(0, len(counts), step):
            batch = slice(start, start + step)
            (first, first_at), (second, second_at) = _distinct(counts[batch, :half]), _distinct(counts[batch, half:])
            reached = _reached(first, y[:half], after[:half])[first_at]
            for chance, outcome in zip((q, p), _outcomes(second, y[half:], after[half:])):
                chance[batch] = np.einsum("ij,ij->i", reached, outcome[second_at])
        return consistent(np.log(np.maximum(q, TINY)), np.log(np.maximum(p, TINY)))


@lru_cache(maxsize=256)
def _totals(duty: Duty, most_units: int) -> Ints:
    """[parts, totals]: the total that one more working unit leads to. The first total is 0, and the last is enough."""
    exact = [Fraction(repr(float(capacity))) for capacity in duty.capacities]
    scale = math.lcm(*(capacity.denominator for capacity in exact))
    sizes, enough = [int(capacity * scale) for capacity in exact], Fraction(duty.load * (1 - TIE)) * scale
    numbers, newest = {0: 0}, [0]
    for _ in range(most_units):
        sums = {total + size for total in newest for size in sizes}
        newest = sorted(total for total in sums - numbers.keys() if total < enough)
        numbers.update(zip(newest, range(len(numbers), len(numbers) + len(newest))))
        if len(numbers) > limits.LEVELS:
            raise InputError(
                f"its capacities add up to over {limits.LEVELS:,} different totals below the load. Round them, lower "
                "max_units or set `mixing: false`."
            )
    return np.array([[*(numbers.get(total + size, len(numbers)) for total in numbers), len(numbers)] for size in sizes])


def _distinct(counts: Ints) -> tuple[Ints, Ints]:
    """The different rows, and which of them each row is."""
    which = np.zeros(len(counts), np.int64)
    first = which[:1]
    for column in counts.T:
        _, first, which = np.unique(which * (limits.UNITS + 2) + column, return_index=True, return_inverse=True)
    return counts[first], which


def _reached(counts: Ints, y: Floats, after: Ints) -> Floats:
    """[mixes, totals]: the chance of each total."""
    chances = np.zeros((len(counts), after.shape[1]))
    chances[:, 0] = 1
    for count, hazard, following in zip(counts.T, y, after):
        short = following < len(following) - 1
        for unit in range(count.max()):
            before = chances[at := count > unit]
            moved = np.zeros_like(before)
            moved[:, following[short]], moved[:, -1] = before[:, short], before[:, ~short].sum(axis=1)
            chances[at] = -math.expm1(-hazard) * before + math.exp(-hazard) * moved
    return chances


def _outcomes(counts: Ints, y: Floats, after: Ints) -> Floats:
    """[(fails, works), mixes, totals]: the chances, given the total that other units have reached."""
    chances = np.zeros((2, len(counts), after.shape[1]))
    chances[0, :, :-1] = chances[1, :, -1] = 1
    for count, hazard, following in zip(counts.T, y, after):
        for unit in range(count.max()):
            before = chances[:, (at := count > unit)]
            chances[:, at] = -math.expm1(-hazard) * before + math.exp(-hazard) * before[..., following]
    return chances
