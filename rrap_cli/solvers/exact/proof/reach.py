"""Whether a target can be reached at all: the same limits, with the reliability maximised instead."""

import math
from dataclasses import replace

import numpy as np

from rrap_cli.solvers.exact.proof.goal import RISK, Goal
from rrap_cli.solvers.exact.proof.incumbents import Incumbents


class MostReliable(Incumbents):
    def __init__(self, original: Incumbents) -> None:
        goal = original.program.goal
        weights, limits = np.zeros_like(goal.weights), goal.limits.copy()
        weights[RISK], limits[RISK] = 1, math.inf
        super().__init__(replace(original.program, goal=Goal(weights, limits, goal.logarithmic)), 1, original.gap)
        self.original, self.case = original, replace(original.case, target=None)

    def report(self) -> None:
        """Offer the best design to the original problem, which has none if the bound here misses its target."""
        if self._may_meet_target(self.best):
            self.original.admit(self.best_options[None], self.best_y[None])
        if self.lowest >= self.ceiling or not self._may_meet_target(self.lowest):
            self.original.record_bound(math.inf)

    def _may_meet_target(self, risk: float) -> bool:
        totals = np.full(len(self.original.program.goal.limits), -math.inf)
        totals[RISK] = risk
        return risk < math.inf and bool(self.original.program.goal.may_fit(totals))
