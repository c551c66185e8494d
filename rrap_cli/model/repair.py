"""Subsystems that are repaired: their long-run availability, and how often they need a repair.

The number j of failed units is a birth-death chain. It depends on a unit only through its odds of being down,
rate * mttr.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.model.laws import Law
from rrap_cli.model.numeric import TINY, Bools, Floats, Ints, consistent, log_complement, log_sum
from rrap_cli.model.redundancy import Strategy, Terms


@dataclass(frozen=True)
class Repaired:
    """A strategy whose y is those odds. Spares fail at `dormancy` times a running unit's rate; None runs them all."""

    required: int
    dormancy: float | None
    crews: int | None
    common_cause: float

    def running(self, x: Ints) -> Ints:
        return x if self.dormancy is None else np.minimum(x, self.required)

    def log_terms(self, x: Ints, y: Floats) -> Terms:
        share = np.where(x > 1, self.common_cause, 0.0)
        log_q, log_p = np.empty(y.shape), np.empty(y.shape)
        for units, at, chances in self._chains(x, np.maximum((1 - share) * y, TINY)):
            first_down = units - self.required + 1
            log_q[at], log_p[at] = consistent(log_sum(chances[first_down:]), log_sum(chances[:first_down]))
        if self.common_cause:
            spared = -np.log1p(share * y)
            log_q, log_p = consistent(np.logaddexp(log_complement(spared), spared + log_q), spared + log_p)
        return log_q[None], log_p[None]

    def under_repair(self, x: Ints, odds: Floats) -> Floats:
        """The mean number of units that crews are working on."""
        mean = np.empty(odds.shape)
        for units, at, chances in self._chains(x, odds):
            mean[at] = np.minimum(np.arange(units + 1), self.crews or units) @ np.exp(chances)
        return mean

    def _chains(self, x: Ints, odds: Floats) -> Iterator[tuple[int, Bools, Floats]]:
        """For each number of units: where it occurs, and the logarithms [j, ...] of the long-run chances of j."""
        x = np.broadcast_to(x, odds.shape)
        for units in np.unique(x).tolist():
            at, failed = x == units, np.arange(units + 1)
            sound = units - failed[:-1]
            running = self.running(sound)
            failing = running + (self.dormancy or 0.0) * (sound - running)
            repairing = np.minimum(failed[1:], self.crews or units)
            log_factors = np.append(0.0, np.cumsum(np.log(failing / repairing)))
            weights = log_factors[:, None] + failed[:, None] * np.log(odds[at])
            yield units, at, weights - log_sum(weights)


@dataclass(frozen=True)
class RepairLaw(Law):
    """Given a choice, standby is best: its units fail no faster in any state, so it needs fewer repairs too."""

    crews: int | None = None

    @property
    def best(self) -> Repaired:
        dormancy = self.redundancy.dormancy if self.redundancy.waits else None
        return Repaired(self.redundancy.required, dormancy, self.crews, self.common_cause)

    @property
    def active(self) -> Repaired:
        return replace(self.best, dormancy=None)

    def strategies(self, x: Ints) -> list[Strategy]:
        return [self.best, self.active] if self.redundancy.has_choice else [self.best]

    def under_repair(self, x: Ints, y: Floats, running: Ints | None) -> Floats:
        mean = self.best.under_repair(x, y)
        return mean if running is None else np.where(running == x, self.active.under_repair(x, y), mean)

    def _choose(self, x: Ints, states: Floats, running: Ints | None) -> Ints:
        return np.zeros(states.shape[2:], int) if running is None else (running == x).astype(int)
