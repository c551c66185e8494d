"""How a gate's odds of failure, q / p, follow from its blocks', and how much a block may fail in return.

Odds keep their digits when q is near 0 and when it is near 1. A gate's odds never fall as a block's rise.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram, voting_diagram
from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.solvers.exact.proof.program import MARGIN

MOST_ODDS = 1e150
"""Higher odds count as this, which flatters a design and lets no product overflow. As an allowance it means any."""
NONE_ALLOWED = -1.0


@dataclass(frozen=True)
class Gate:
    """`blocks` are steps of the tree. Identical members of a vote are one step, named several times in a row."""

    blocks: tuple[int, ...]
    diagram: Diagram

    def odds(self, blocks: Sequence[Floats]) -> Floats:
        return np.minimum(self._odds(blocks), MOST_ODDS)

    def allowance(self, position: int, allowed: Floats, others: Sequence[Floats]) -> Floats:
        """The highest odds of one block that keep the gate's within `allowed`, given the odds of the others."""
        with np.errstate(over="ignore"):
            most = self._allowance(position, allowed * (1 + MARGIN), others)
        return np.where(allowed >= MOST_ODDS, MOST_ODDS, np.clip(most, NONE_ALLOWED, MOST_ODDS))

    def _odds(self, blocks: Sequence[Floats]) -> Floats:
        q, p = _chances(np.array(blocks))
        return self.diagram.chance(FAILS, q, p) / np.maximum(self.diagram.chance(WORKS, q, p), TINY)

    def _allowance(self, position: int, allowed: Floats, others: Sequence[Floats]) -> Floats:
        """Q - allowed R is linear in the block's q and p, and must not be above 0."""
        q, p = _chances(np.array([*others[:position], allowed, *others[position:]]))

        def excess(failed: float) -> Floats:
            q[position], p[position] = failed, 1 - failed
            return self.diagram.chance(FAILS, q, p) - allowed * self.diagram.chance(WORKS, q, p)

        return _ratio(-excess(0), excess(1))


class Series(Gate):
    """Of two blocks."""

    def _odds(self, blocks: Sequence[Floats]) -> Floats:
        a, b = blocks
        return a + b + a * b

    def _allowance(self, position: int, allowed: Floats, others: Sequence[Floats]) -> Floats:
        return (allowed - others[0]) / (1 + others[0])


class Parallel(Gate):
    """Of two blocks."""

    def _odds(self, blocks: Sequence[Floats]) -> Floats:
        a, b = blocks
        return a * b / (1 + a + b)

    def _allowance(self, position: int, allowed: Floats, others: Sequence[Floats]) -> Floats:
        return _ratio(allowed * (1 + others[0]), others[0] - allowed)


BOTH, EITHER = voting_diagram(2, 2), voting_diagram(1, 2)


def _chances(odds: Floats) -> tuple[Floats, Floats]:
    return odds / (1 + odds), 1 / (1 + odds)


def _ratio(room: Floats, harm: Floats) -> Floats:
    """The highest odds at which odds * harm stays within the room."""
    return np.divide(room, harm, out=np.full(len(room), MOST_ODDS), where=harm > 0)
