"""A law gives a subsystem's states from x units of one part: it picks the strategy, and knows that too few fail.

Unless a formula reads `running`, the strategy changes nothing that a design uses, so the best is the one that fails
least.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Floats, Ints
from rrap_cli.model.redundancy import Active, GammaStandby, Redundancy, SharedCause, Standby, Strategy, log_states

FAILED = (-TINY, math.log(TINY))
"""ln q and ln p of a subsystem with fewer units than it requires."""
PERFECT = FAILED[::-1]


@dataclass(frozen=True)
class Law(ABC):
    redundancy: Redundancy
    common_cause: float

    @property
    def log_concave(self) -> bool:
        """Whether ln q and ln p are themselves concave in y: one strategy, with one term each."""
        redundancy = self.redundancy
        return isinstance(redundancy, Active | Standby) and redundancy.log_concave and not self.common_cause

    @abstractmethod
    def strategies(self, x: Ints) -> list[Strategy]:
        """Those that subsystems of these sizes can choose from."""

    def log_states(self, x: Ints, y: Floats, running: Ints | None = None) -> tuple[Floats, Floats]:
        """ln q and ln p under the best strategy, or under the one that a `running` above 0 names."""
        enough = np.maximum(x, self.redundancy.required)
        strategies = self.strategies(enough)
        if len(strategies) == 1:
            log_q, log_p = log_states(strategies[0], enough, y)
        else:
            states = np.array([log_states(strategy, enough, y) for strategy in strategies])
            log_q, log_p = np.take_along_axis(states, self._choose(enough, states, running)[None, None], axis=0)[0]
        if (too_few := x < enough).any():
            return np.where(too_few, FAILED[0], log_q), np.where(too_few, FAILED[1], log_p)
        return log_q, log_p

    def running(self, x: Ints, y: Floats) -> Ints:
        """How many units start out running under the best strategy."""
        enough = np.maximum(x, self.redundancy.required)
        strategies = self.strategies(enough)
        running = np.array([strategy.running(x) for strategy in strategies])
        if len(strategies) == 1:
            return running[0]
        states = np.array([log_states(strategy, enough, y) for strategy in strategies])
        return np.take_along_axis(running, self._choose(enough, states, None)[None], axis=0)[0]

    def under_repair(self, x: Ints, y: Floats, running: Ints | None) -> Floats:
        """The mean number of units that crews are working on, where repairs are counted."""
        return np.zeros(y.shape)

    def _choose(self, x: Ints, states: Floats, running: Ints | None) -> Ints:
        """The number of the strategy to use, from states [strategies, (ln q, ln p), ...]."""
        log_odds = states[:, 0] - states[:, 1]
        if running is not None:
            named = np.array([strategy.running(x) == running for strategy in self.strategies(x)])
            log_odds = np.where(named | (running == 0), log_odds, np.inf)
        return log_odds.argmin(axis=0)


@dataclass(frozen=True)
class MissionLaw(Law):
    gamma: tuple[float, float] | None = None
    """For spares with a gamma life: its shape, and the mission over its scale."""

    def strategies(self, x: Ints) -> list[Strategy]:
        found = self.redundancy.strategies(int(x.max(initial=0)))
        if self.gamma:
            found = [GammaStandby(each.switch, *self.gamma) if isinstance(each, Standby) else each for each in found]
        return [SharedCause(each, self.common_cause) for each in found] if self.common_cause else found
