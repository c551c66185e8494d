"""Lists of designs with their true amounts and their states at every step of the load curve, joined by a diagram."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram, voting_diagram
from rrap_cli.model.laws import PERFECT
from rrap_cli.model.numeric import TINY, Bools, Floats, Ints, consistent
from rrap_cli.model.system import Module
from rrap_cli.solvers.outcome import Clock

JOINED_AT_ONCE = 200_000
"""Designs times steps. It bounds the memory, and the time between two looks at the clock."""
SAFETY = 1e-12
"""Widens what is affordable, to cover rounding."""
SERIES, PARALLEL = voting_diagram(2, 2), voting_diagram(1, 2)


@dataclass(frozen=True)
class Listed:
    slots: list[int]
    """What each column of `picks` is a choice for."""
    picks: Ints
    """[designs, slots]"""
    amounts: Floats
    """[designs, columns], never negative."""
    states: Floats
    """[designs, steps, (ln q, ln p)]"""

    def __len__(self) -> int:
        return len(self.picks)

    def take(self, at: Ints) -> "Listed":
        return Listed(self.slots, self.picks[at], self.amounts[at], self.states[at])

    @classmethod
    def together(cls, lists: list["Listed"]) -> "Listed":
        arrays = zip(*((each.picks, each.amounts, each.states) for each in lists))
        return cls(lists[0].slots, *map(np.concatenate, arrays))

    @property
    def log_odds(self) -> Floats:
        """[designs, steps]: of failure. It keeps its digits whether q or p is small."""
        return self.states[..., 0] - self.states[..., 1]

    def without_effect(self) -> "Listed":
        """For a subsystem whose state never matters, so that it may be joined in series."""
        return replace(self, states=np.broadcast_to(PERFECT, self.states.shape))


Test = Callable[[Floats, Floats], Bools]
"""From amounts and states, which designs may be of use. It must pass any that is better than one that it passes."""


def join(blocks: list[Listed], diagram: Diagram, budget: Floats, test: Test | None, clock: Clock) -> Iterator[Listed]:
    """In batches, at least one: every combination whose first amounts are within `budget`, and which passes the test.

    Blocks are chosen one at a time. Those still open count with their least amounts, and at each step with the best
    state that what is left of the budget can buy. That flatters every completion, so a choice that fails is dropped.
    """
    slots, steps = [slot for block in blocks for slot in block.slots], blocks[0].states.shape[1]
    yield Listed(slots, np.zeros((0, len(slots)), int), blocks[0].amounts[:0], blocks[0].states[:0])
    if not all(blocks):
        return
    chances = [np.exp(block.states) for block in blocks]
    least = np.array([block.amounts.min(axis=0) for block in blocks])
    shares = np.where((budget > 0) & (budget < np.inf), 1 / np.maximum(budget, TINY), 0.0)
    affordable = [
        _Affordable((block.amounts - low)[:, : len(budget)] @ shares, own)
        for block, low, own in zip(blocks, least, chances)
    ]

    waiting = [(np.zeros((1, 0), int), np.zeros((1, least.shape[1])))]
    while waiting:
        clock.check()
        chosen, amounts = waiting.pop()
        block = blocks[done := chosen.shape[1]]
        if len(chosen) > (step := max(1, JOINED_AT_ONCE // (len(block) * steps))):
            waiting.append((chosen[step:], amounts[step:]))
            chosen, amounts = chosen[:step], amounts[:step]
        amounts = amounts[:, None] + block.amounts
        flattered = amounts + least[done + 1 :].sum(axis=0)
        old, new = np.nonzero((flattered[..., : len(budget)] <= budget).all(axis=2))
        chosen, amounts, flattered = np.column_stack([chosen[old], new]), amounts[old, new], flattered[old, new]
        complete = done + 1 == len(blocks)
        if test or complete:
            left = np.count_nonzero(shares) * (1 + SAFETY) - flattered[:, : len(budget)] @ shares
            members = [own[at] for own, at in zip(chances, chosen.T)] + [
                each.best(left) for each in affordable[done + 1 :]
            ]
            states = _states(diagram, np.array(members))
            kept = test(flattered, states) if test else slice(None)
            chosen, amounts, states = chosen[kept], amounts[kept], states[kept]
        if complete:
            yield Listed(slots, np.hstack([each.picks[at] for each, at in zip(blocks, chosen.T)]), amounts, states)
        elif len(chosen):
            waiting.append((chosen, amounts))


def last_join(
    module: Module, lists: dict[int, Listed], joined: Callable[[list[Listed], Diagram], Listed]
) -> tuple[list[Listed], Diagram]:
    """Takes a module's blocks out of `lists`. In series or in parallel they are `joined` in pairs, down to two."""
    blocks = [lists.pop(block) for block in module.blocks]
    if len(blocks) <= 2 or not (module.is_series or module.is_parallel):
        return blocks, module.diagram
    pair = SERIES if module.is_series else PARALLEL
    return [reduce(lambda first, second: joined([first, second], pair), blocks[:-1]), blocks[-1]], pair


class _Affordable:
    """The best chances at each step among a block's designs that take no more than a given share of the budgets."""

    def __init__(self, shares: Floats, chances: Floats) -> None:
        order = np.argsort(shares)
        self.shares = shares[order]
        fails, works = np.minimum.accumulate(chances[order, :, 0]), np.maximum.accumulate(chances[order, :, 1])
        self.chances = np.stack([fails, works], axis=-1)

    def best(self, left: Floats) -> Floats:
        return self.chances[np.maximum(np.searchsorted(self.shares, left, side="right") - 1, 0)]


def _states(diagram: Diagram, chances: Floats) -> Floats:
    """[designs, steps, 2] from the members' q and p, shaped [members, designs, steps, 2]."""
    q, p = (chances[..., side].reshape(len(chances), -1) for side in (0, 1))
    logs = (np.log(np.maximum(diagram.chance(outcome, q, p), TINY)) for outcome in (FAILS, WORKS))
    return np.stack(consistent(*logs), axis=-1).reshape(chances.shape[1:])
