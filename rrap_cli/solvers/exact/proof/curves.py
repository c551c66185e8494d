"""The method for load curves. A design has a state at each step, and fails with the weighted mean Q of the steps' own.

Each pass lists designs from the subsystems up, through the modules and then along the top series, and keeps at most so
many in any list. A pass that never had to thin a list has seen every design that could beat the incumbent. Otherwise
a second pass replaces what it thins out by points that are better in every respect, and so gives a bound.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.model.diagram import Diagram
from rrap_cli.model.numeric import NO_CHANCE, Bools, Floats, log_sum
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.solvers.exact.proof.fillings import undominated
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.vectors import SERIES, Listed, Test, join, last_join
from rrap_cli.solvers.outcome import Clock, Outcome

MARGIN = 2e-12
"""Limits and cutoffs are widened by this share, which covers the evaluator's allowance and all rounding here."""
SUMS = 1e-13
"""A bound is lowered by this share, for the rounding in its sums."""

Advisor = Callable[[list[Floats], Floats, Floats], Floats]
"""Chooses multipliers [sets, totals], from each stage's totals [designs, totals], their weights and their limits."""


class CurveSearch:
    """The incumbents and the bound. The totals of a design are its amounts, then Q."""

    def __init__(self, options: Options, advisor: Advisor, clock: Clock, gap: float = 0.0) -> None:
        self.options, self.advisor, self.clock, self.gap = options, advisor, clock, gap
        case = options.case
        self.maximised = case.objective == RELIABILITY
        self.weights = np.zeros(len(options.fixed) + 1)
        """Of the totals in the loss."""
        self.weights[-1] = 1 if self.maximised else case.downtime_weight
        if not self.maximised:
            self.weights[-2] = 1
        free = [] if self.maximised else [math.inf]
        self.limits = np.array([*case.enforced.values(), *free, case.max_unreliability]) * (1 + MARGIN)
        self.limits[-1] += NO_CHANCE
        self.found: dict[bytes, tuple[float, float, Design]] = {}
        """The loss and the hazard of the best designs, best first."""
        self.bound, self.settled = 0.0, False

    @property
    def best(self) -> float:
        return next(iter(self.found.values()))[0] if self.found else math.inf

    @property
    def proved(self) -> bool:
        scale = min(self.best, 1 - self.best) if self.maximised else self.best
        return self.settled or (
            self.options.designs_wanted == 1 and self.best - self.bound < self.gap * scale < math.inf
        )

    def losses(self) -> tuple[float, float]:
        return self.best, self.bound

    @property
    def cutoff(self) -> float:
        """No design with a higher loss is wanted."""
        full = len(self.found) == self.options.designs_wanted
        return [*self.found.values()][-1][0] * (1 + MARGIN) + NO_CHANCE * self.weights[-1] if full else math.inf

    def widen(self, width: int) -> None:
        """Look again, with lists of up to this length. It may raise OutOfTime."""
        if not self.options.sizes.all():
            self.bound, self.settled = math.inf, True
            return
        listing = _Pass(self, width, flatter=False)
        self._admit(listing.run())
        if not listing.thinned:
            self.bound, self.settled = self.best, True
            return
        listing = _Pass(self, width, flatter=True)
        lowest = (listing.totals(listing.run()) @ self.weights).min(initial=math.inf) + listing.least_loss
        self.bound = max(self.bound, min(self.best, max(float(lowest), listing.root_bound) * (1 - SUMS)))
        self.settled = self.bound == math.inf

    def all_within(self, limits: Floats, width: int) -> Listed | None:
        """Designs that match or beat all whose totals keep to these limits. None if that needs a longer list."""
        if self.found:
            raise ValueError("an incumbent would cut off designs that are wanted")
        self.limits = limits * (1 + MARGIN)
        listing = _Pass(self, width, flatter=False)
        listed = listing.run()
        return None if listing.thinned else listed

    def outcome(self) -> Outcome:
        designs = tuple(design for _, _, design in self.found.values())
        bound = self.bound if self.options.complete else 0.0
        if not self.maximised or bound == math.inf:
            return Outcome(designs, bound)
        hazard = next(iter(self.found.values()))[1] if self.settled and self.options.complete else None
        return Outcome(designs, bound, min(1.0, 1 - bound + MARGIN * bound) if hazard is None else math.exp(-hazard))

    def _admit(self, listed: Listed) -> None:
        """Only the evaluator's word gets a design in. They are judged best first, until none can get a place."""
        options, steps = self.options, np.log(self.options.step_weights)[:, None, None]
        log_q, log_p = log_sum(listed.states.transpose(1, 2, 0) + steps) if len(listed) else np.zeros((2, 0))
        losses = np.column_stack([listed.amounts, np.exp(log_q)]) @ self.weights
        order = np.lexsort([log_q - log_p, losses])
        chosen = listed.picks[order][:, np.argsort(listed.slots)] + options.first
        for start in range(0, len(chosen), step := 64 + options.designs_wanted):
            if losses[order[start]] > self.cutoff:
                break
            batch = chosen[start : start + step]
            designs = options.given_designs(batch)
            measures = measure(options.problem, options.case, designs)
            for at in np.flatnonzero(measures.within_limits).tolist():
                self.found[batch[at].tobytes()] = float(measures.loss[at]), float(measures.hazard[at]), designs.take(at)
            self.found = dict(sorted(self.found.items(), key=lambda item: item[1][:2])[: options.designs_wanted])


@dataclass
class _Pass:
    """Its amounts are those beyond each subsystem's least, so that any part of a design has the same budget."""

    search: CurveSearch
    width: int
    flatter: bool
    thinned: bool = False
    root_bound: float = 0.0

    def __post_init__(self) -> None:
        search, options = self.search, self.search.options
        self.step_weights = options.step_weights
        self.least = np.minimum.reduceat(options.fixed, options.first, axis=1)
        spent = np.append(self.least.sum(axis=1), 0.0)
        self.least_loss = float(spent @ search.weights)
        self.allowed_loss = search.cutoff - self.least_loss
        self.limits = search.limits - spent
        counted = search.weights > 0
        self.limits[counted] = np.minimum(self.limits[counted], self.allowed_loss / search.weights[counted])
        self.budget, self.most_q = self.limits[:-1], float(self.limits[-1])

    def run(self) -> Listed:
        """The whole designs that may beat the cutoff."""
        stages = [self._useful(stage, in_series=True) for stage in self._stages()]
        if not all(stages):
            return next(join(stages, SERIES, self.budget, None, self.search.clock))
        prices = _Prices(self, stages)
        self.root_bound = prices.root_bound + self.least_loss
        for at, stage in enumerate(stages):
            kept = prices.test([at], stage.amounts, stage.states)
            stages[at] = self._useful(stage.take(np.flatnonzero(kept)), in_series=True)
        whole = stages[0]
        for at in range(1, len(stages)):
            whole = self._join([whole, stages[at]], SERIES, partial(prices.test, slice(at + 1)))
        return whole

    def totals(self, listed: Listed) -> Floats:
        return np.column_stack([listed.amounts, np.exp(listed.states[..., 0]) @ self.step_weights])

    def may_beat(self, amounts: Floats, states: Floats) -> Bools:
        """For designs of what is in series with the rest, which can only add to Q and to the amounts."""
        totals = np.column_stack([amounts, np.exp(states[..., 0]) @ self.step_weights])
        return (totals <= self.limits).all(axis=1) & (totals @ self.search.weights <= self.allowed_loss)

    def _stages(self) -> list[Listed]:
        """The blocks of the top series, and the subsystems that have no effect."""
        options, tree = self.search.options, self.search.options.problem.system.tree
        amounts, states = (options.fixed - self.least[:, options.owner]).T, options.step_states.transpose(2, 0, 1)
        lists = {
            index: Listed(
                [index], np.arange(size)[:, None], amounts[first : first + size], states[first : first + size]
            )
            for index, (first, size) in enumerate(zip(options.first.tolist(), options.sizes.tolist()))
        }
        *modules, top = tree.modules
        for number, module in enumerate(modules, tree.size):
            blocks, diagram = last_join(module, lists, self._join)
            lists[number] = self._join(blocks, diagram, self.may_beat if number in top.blocks else None)
        stages = [lists.pop(block) for block in top.blocks]
        return stages + [each.without_effect() for each in lists.values()]

    def _join(self, blocks: list[Listed], diagram: Diagram, test: Test | None = None) -> Listed:
        """Only what is in series with the rest has a test."""
        each = min(self.width, max(2, int(self.width ** (3 / len(blocks)))))
        batches = join([self._thin(block, each) for block in blocks], diagram, self.budget, test, self.search.clock)
        found = [next(batches)]
        for batch in batches:
            found.append(batch)
            if sum(map(len, found[1:])) > 4 * self.width:
                found = [self._useful(Listed.together(found), bool(test))]
        return self._useful(Listed.together(found), bool(test))

    def _useful(self, listed: Listed, in_series: bool) -> Listed:
        """Less what is dominated, and thinned if need be.

        In series, the rest of a wanted design fails with chances u, where the sum of w u is at most `most_q`, and the
        whole Q is linear in u. So it is enough to be better where u is 0, and where one step has all of `most_q`. A
        step too short for that is compared by itself.
        """
        scores = listed.log_odds
        if in_series:
            listed = listed.take(np.flatnonzero(self.may_beat(listed.amounts, listed.states)))
            long = self.step_weights > 2 * self.most_q
            q = np.exp(listed.states[:, long, 0])
            mean = (q @ self.step_weights[long])[:, None]
            scores = np.hstack([mean, mean - self.most_q * q, listed.log_odds[:, ~long]])
        wanted, clock = self.search.options.designs_wanted, self.search.clock
        return self._thin(listed.take(undominated(np.hstack([scores, listed.amounts]), wanted, clock)), self.width)

    def _thin(self, listed: Listed, width: int) -> Listed:
        """One design for each run of similar spending: its most reliable, or else the best of it in every respect."""
        if len(listed) <= width:
            return listed
        self.thinned = True
        spend = listed.amounts @ (1 / np.maximum(np.minimum(self.budget, listed.amounts.max(axis=0)), NO_CHANCE**0.5))
        listed, starts = listed.take(np.argsort(spend, kind="stable")), np.arange(width) * len(listed) // width
        if self.flatter:
            log_q = np.minimum.reduceat(listed.states[..., 0], starts)
            states = np.stack([log_q, np.maximum.reduceat(listed.states[..., 1], starts)], axis=-1)
            return Listed(listed.slots, listed.picks[starts], np.minimum.reduceat(listed.amounts, starts), states)
        run = np.searchsorted(starts, np.arange(len(listed)), side="right")
        best = np.lexsort([self.totals(listed)[:, -1], run])[starts]
        return listed.take(np.append(0, best[1:]))  # the leanest stays, since it may be the only one to fit


class _Prices:
    """The Lagrangian bound along the top series.

    A step's risk adds up over the stages, and is at most what `most_q` allows. Up to there, 1 - exp(-risk) is above its
    chord. So Q is above a sum over the stages, and so is the loss with any multipliers of 0 or more on the limits.
    """

    def __init__(self, listing: _Pass, stages: list[Listed]) -> None:
        self.listing, weights, search = listing, listing.step_weights, listing.search
        most_risk = np.sum([-stage.states[..., 1].min(axis=0) for stage in stages], axis=0)
        with np.errstate(divide="ignore"):
            most_risk = np.minimum(most_risk, -np.log1p(-np.minimum(listing.most_q / weights, 1)))
        most_risk = np.maximum(most_risk * (1 + MARGIN), NO_CHANCE)
        self.slopes = weights * -np.expm1(-most_risk) / most_risk
        totals = [self._totals(stage.amounts, stage.states) for stage in stages]
        limited = np.isfinite(listing.limits)
        multipliers = search.advisor(totals, search.weights, listing.limits)
        multipliers = np.where(limited & (multipliers > 0) & (multipliers < 1e150), multipliers, 0.0)
        self.prices = (search.weights + multipliers).T * (1 - MARGIN)
        self.paid = multipliers[:, limited] @ listing.limits[limited]
        self.cheapest = np.array([(each @ self.prices).min(axis=0) for each in totals])
        """[stages, sets of multipliers]"""
        self.root_bound = float((self.cheapest.sum(axis=0) - self.paid).max())

    def test(self, stages: slice | list[int], amounts: Floats, states: Floats) -> Bools:
        """For designs of these stages."""
        others = np.delete(self.cheapest, stages, axis=0).sum(axis=0)
        bound = (self._totals(amounts, states) @ self.prices + others - self.paid).max(axis=1)
        return (bound <= self.listing.allowed_loss) & self.listing.may_beat(amounts, states)

    def _totals(self, amounts: Floats, states: Floats) -> Floats:
        return np.column_stack([amounts, -states[..., 1] @ self.slopes])
