"""The open nodes, lowest bound first, in chunks that make up a round."""

import heapq
import itertools
import math

import numpy as np

from rrap_cli.solvers.exact.proof.nodes import Nodes
from rrap_cli.solvers.exact.tuning import BranchTuning

FULL_ENOUGH = 0.75
"""Of a round. Chunks are half a round each, so this stops at two."""
NUMBERS_PER_NODE = 12
"""Roughly, beside its pieces, sizes and anchors."""


class Queue:
    """A node is as much work as `overhead` pieces, beside its own."""

    def __init__(self, overhead: int, tuning: BranchTuning) -> None:
        self.overhead, self.tuning = overhead, tuning
        self.heap: list[tuple[float, int, Nodes]] = []
        self.stack: list[tuple[float, int, Nodes]] = []
        self.held = 0
        self.serial = itertools.count()

    def __bool__(self) -> bool:
        return bool(self.heap or self.stack)

    @property
    def bound(self) -> float:
        return min((entry[0] for entry in self.heap[:1] + self.stack), default=math.inf)

    @property
    def upcoming(self) -> Nodes:
        """The chunk that is taken next."""
        return (self.stack[-1] if self.stack else self.heap[0])[2]

    def work(self, nodes: Nodes) -> int:
        return len(nodes.piece) + self.overhead * len(nodes)

    def push(self, nodes: Nodes) -> None:
        if not len(nodes):
            return
        if np.isnan(nodes.bound).any():  # it would spoil the order of the heap
            nodes = nodes.changed(bound=np.fmax(nodes.bound, -np.inf))
        for chunk in self._chunks(nodes):
            entry = (float(chunk.bound.min()), next(self.serial), chunk)
            self.held += _size(chunk)
            if self.held > self.tuning.most_held:
                self.stack.append(entry)
            else:
                heapq.heappush(self.heap, entry)

    def pop(self) -> Nodes:
        taken, work = [], 0
        while self and work < FULL_ENOUGH * self.tuning.round:
            _, _, chunk = self.stack.pop() if self.stack else heapq.heappop(self.heap)
            taken.append(chunk)
            work += self.work(chunk)
            self.held -= _size(chunk)
        return Nodes.joined(taken)

    def _chunks(self, nodes: Nodes) -> list[Nodes]:
        """Of about half a round each, the lowest bounds last."""
        order = np.argsort(nodes.bound, kind="stable")
        chunk = np.cumsum(nodes.lengths[order] + self.overhead) // (self.tuning.round // 2)
        cuts = np.flatnonzero(chunk[1:] != chunk[:-1]) + 1
        return [nodes.take(index) for index in reversed(np.split(order, cuts))] if len(cuts) else [nodes]


def _size(nodes: Nodes) -> int:
    return len(nodes.piece) + 2 * nodes.sizes.size + NUMBERS_PER_NODE * len(nodes)
