"""The greedy rule, and a local search that takes a few units out of a good design and fills it again."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS, FAIL, WORK
from rrap_cli.solvers.exact.search.circuit import Circuit
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.start import NOT_ZERO, spending_weights
from rrap_cli.solvers.outcome import Clock

STEP_IN_WORK, NODES_IN_WORK, PIECE_IN_NODES = 300, 30, 8
"""What a step costs however small the problem, the circuit's nodes in a unit of work, and a piece in such nodes."""
IMPROVEMENT = 1e-12
"""A smaller gain is rounding."""


@dataclass(frozen=True)
class Neighbours:
    """A design, and what giving one subsystem each other piece would make of it."""

    design: Ints  # [subsystems]: places among the root's pieces
    totals: Floats
    moved: Floats  # [pieces, totals]
    gain: Floats  # [pieces]: the fall in Q
    price: Floats  # [pieces]: the rise in spending


class LocalSearch:
    def __init__(self, finder: DesignFinder, clock: Clock) -> None:
        self.finder, self.incumbents, self.clock = finder, finder.incumbents, clock
        self.program = program = finder.program
        self.tuning = program.tuning.designs
        self.goal, self.root, pieces = program.goal, program.root, program.pieces
        option = pieces.option[self.root.piece]
        features, lone = pieces.exact(option, pieces.outermost(self.root.piece)), pieces.lone[option]
        self.q = np.where(lone, -np.expm1(-np.abs(features[FAIL])), np.exp(-np.abs(features[FAIL])))
        self.p = np.exp(np.where(lone, -features[FAIL], features[WORK]))
        self.amounts = features[AMOUNTS].T.copy()
        self.spend = self.amounts @ spending_weights(self.goal)[1:]
        self.owner = self.root.spread(np.arange(len(program.sizes))[None])
        self.least_price = IMPROVEMENT * self.spend.max() + NOT_ZERO
        self.cheapest = self._each_best(-self.spend)
        self.circuit = Circuit(program.risk.system.tree, len(program.sizes))
        self.random = np.random.default_rng(0)
        self.work = 0

    def run(self) -> Iterator[int]:
        """First the greedy design, then ever better ones. Yields the work of each."""
        current = best = self._filled(self._emptied(self._look(self.cheapest)))
        self._offer(best)
        while True:
            yield self.work
            self.work = 0
            if not self.program.pieces.continuous and self.incumbents.best < self._score(best)[1] - self._noise(best):
                current = best = self._look(np.searchsorted(self.root.piece, self.incumbents.best_options))
            trial = self._changed(current)
            (short, value), (least_short, least) = self._score(trial), self._score(best)
            if (short, value) < (least_short, least - self._noise(best)):
                self._offer(best := trial)
            tolerance = self.tuning.tolerance if self.goal.maximises_reliability else self.tuning.cost_tolerance
            if short <= least_short and value <= least + self.random.random() * tolerance * self._scale(least):
                current = trial

    def make_feasible(self, piece: Ints) -> None:
        """From a design that breaks a limit: take units out until it fits, and fill what room is left."""
        self._offer(self._filled(self._emptied(self._look(np.searchsorted(self.root.piece, piece)))))

    def _scale(self, value: float) -> float:
        return float(self.goal.scale(np.array(value)))

    def _noise(self, here: Neighbours) -> float:
        return IMPROVEMENT * self._scale(self._score(here)[1])

    def _score(self, here: Neighbours) -> tuple[float, float]:
        """How far it is from feasible, then its value."""
        if not self._within_limits(here.totals):
            return np.inf, np.inf
        return max(here.totals[RISK] - self.goal.limits[RISK], 0.0), float(self.goal.value(here.totals))

    def _offer(self, here: Neighbours) -> None:
        if not self._score(here)[0]:
            self.finder.take(self.root.piece[here.design])

    def _within_limits(self, totals: Floats) -> Bools:
        return (totals[..., 1 : len(self.goal.limits)] <= self.goal.limits[1:]).all(axis=-1)

    def _each_best(self, merit: Floats) -> Ints:
        """The piece of each subsystem with the most merit."""
        best = self.root.spread(self.root.each(np.maximum, merit))
        return self.root.each(np.maximum, np.where(merit >= best, np.arange(len(merit)), 0))[0]

    def _look(self, design: Ints) -> Neighbours:
        """Q is linear in each subsystem's q, so one importance gives the exact effect of each single move."""
        self.work += STEP_IN_WORK + (PIECE_IN_NODES * len(self.q) + self.circuit.work) // NODES_IN_WORK
        fails, works, importance = self.circuit.weigh(self.q[design], self.p[design])
        own = design[self.owner]
        gain = importance[self.owner] * np.where(self.q[own] < 0.5, self.q[own] - self.q, self.p - self.p[own])
        moved = np.empty((len(gain), 1 + self.amounts.shape[1]))
        moved[:, RISK] = self._risk(np.maximum(fails - gain, TINY), np.maximum(works + gain, TINY))
        moved[:, 1:] = self.amounts[design].sum(axis=0) + (self.amounts - self.amounts[own])
        return Neighbours(design, moved[design[0]], moved, gain, self.spend - self.spend[own])

    def _risk(self, fails: Floats, works: Floats) -> Floats:
        if self.goal.logarithmic:
            return np.where(fails < 0.5, np.log(fails), np.log1p(-np.minimum(works, 0.5)))
        return np.where(fails < 0.5, -np.log1p(-np.minimum(fails, 0.5)), -np.log(works))

    def _filled(self, here: Neighbours, frozen: Bools | None = None) -> Neighbours:
        """Make the move with the best gain for its price, again and again, except in frozen subsystems."""
        while not self.clock.expired:
            merit = self._merits(here)
            if frozen is not None:
                merit[frozen[self.owner]] = 0
            if not merit.max() > 0:
                break
            before, here = here, self._moved(here, self._best_moves(here, merit))
            if not self._score(here) < self._score(before):  # rounding, or moves that spoil each other
                return before
        return here

    def _merits(self, here: Neighbours) -> Floats:
        goal, target = self.goal, self.goal.limits[RISK]
        if goal.maximises_reliability:
            gain = here.gain
        elif here.totals[RISK] > target:
            gain = here.totals[RISK] - np.maximum(here.moved[:, RISK], target)
        else:
            gain = np.where(here.moved[:, RISK] <= target, goal.value(here.totals) - goal.value(here.moved), 0)
        return np.where(self._within_limits(here.moved), gain, 0) / np.maximum(here.price, self.least_price)

    def _best_moves(self, here: Neighbours, merit: Floats) -> Ints:
        if (count := len(here.design) // self.tuning.subsystems_per_move) <= 1:
            return np.array([merit.argmax()])
        moves = self._each_best(merit)
        moves = moves[np.argsort(-merit[moves])[:count]]
        together = here.totals + (here.moved[moves] - here.totals).cumsum(axis=0)
        fit = (merit[moves] > 0) & self._within_limits(together)
        return moves[np.logical_and.accumulate(fit)]

    def _changed(self, here: Neighbours) -> Neighbours:
        """Either overfill and then take other units out, or strip a few subsystems and then put other units in."""
        size = int(np.exp(self.random.random() * np.log(self.tuning.largest_change + 1)))
        if self.random.random() < self.tuning.overfilled_share:
            changed = self._overfilled(here, size)
            changed = self._emptied(changed, frozen=changed.design != here.design)
        else:
            changed = self._stripped(here, size)
        return self._filled(self._filled(self._emptied(changed), frozen=changed.design != here.design))

    def _overfilled(self, here: Neighbours, units: int) -> Neighbours:
        """By the greedy rule with distorted prices, and with no regard for the limits."""
        bias = np.exp(self.tuning.noise * self.random.random() * self.random.standard_normal(len(here.design)))[
            self.owner
        ]
        for _ in range(units):
            merit = bias * here.gain / np.maximum(here.price, self.least_price)
            if not merit.max() > 0 or self.clock.expired:
                break
            here = self._moved(here, np.array([merit.argmax()]))
        return here

    def _stripped(self, here: Neighbours, subsystems: int) -> Neighbours:
        chosen = self.random.permutation(np.flatnonzero(here.design != self.cheapest))[:subsystems]
        return self._moved(here, self.cheapest[chosen])

    def _emptied(self, here: Neighbours, frozen: Bools | None = None) -> Neighbours:
        """While a limit is broken, take out what does least for its share of the excess."""
        limits = self.goal.limits[1:]

        def excess(totals: Floats) -> Floats:
            return np.maximum(totals[..., 1 : 1 + len(limits)] - limits, 0) @ (1 / np.maximum(limits, NOT_ZERO))

        while (now := excess(here.totals)) > 0 and not self.clock.expired:
            relief = now - excess(here.moved)
            helps = relief > IMPROVEMENT * now
            if frozen is not None:
                helps &= ~frozen[self.owner]
            if not len(moves := np.flatnonzero(helps)):
                break
            before, here = here, self._moved(here, moves[np.argmax(here.gain[moves] / relief[moves]), None])
            if excess(here.totals) >= now:  # rounding
                return before
        return here

    def _moved(self, here: Neighbours, pieces: Ints) -> Neighbours:
        design = here.design.copy()
        design[self.owner[pieces]] = pieces
        return self._look(design)
