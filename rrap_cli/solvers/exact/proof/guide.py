"""What the branch and bound asks of a guide. Any answers leave the proof valid; good ones make it short."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.nodes import Hints, Nodes
from rrap_cli.solvers.exact.proof.relaxation import Relaxation


class Move(IntEnum):
    """What to do next with an open node."""

    BOUND_AGAIN = 0
    SPLIT_BOX = 1
    SPLIT_PIECES = 2
    MERGE = 3


@dataclass(frozen=True, eq=False)
class Plan:
    finer: Bools  # [pieces]: those to divide
    divide_again: bool  # whether every piece is then divided once more
    moves: Ints  # [nodes]
    box_side: Ints  # [nodes]: 0 to split across risk, 1 across capital
    box_point: Floats  # [nodes]: where


@dataclass(frozen=True, eq=False)
class Cut:
    subsystem: Ints  # [nodes]
    first_child: Bools  # [pieces]: those of that subsystem's pieces that the first child gets


class Advice(Protocol):
    """About one batch of nodes, for one round."""

    @property
    def hints(self) -> Hints: ...

    @property
    def cheapest(self) -> Ints:
        """[nodes, subsystems]: the pieces of a design worth trying."""

    def plan(self, kept: Bools, is_open: Bools, cutoffs: Floats, may_merge: Bools) -> Plan:
        """Given the pieces and the nodes that are left, and the bound that would close each node."""

    def cut(self, nodes: Nodes, parents: Ints) -> Cut | None:
        """Asked until it says None. `parents` are the nodes' places in the batch, or among those last cut."""


class Guide(Protocol):
    def __call__(self, relaxation: Relaxation, cutoffs: Floats, thorough: bool) -> Advice:
        """Try multipliers and anchors on the relaxation, which keeps the best bounds that they give."""
