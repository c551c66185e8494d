"""A batch of branch-and-bound nodes in flat arrays, and the queue of those still open."""

import heapq
import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.pieces import Pieces, spans

MOST_QUEUED = 25_000_000
"""Numbers held by open nodes, past which the search goes depth first and so stops growing."""


@dataclass(frozen=True)
class Nodes:
    """Each node lists the pieces that each subsystem may still take. One subsystem of one node is a segment."""

    piece: Ints  # by node, then subsystem, then option, then y
    sizes: Ints  # [nodes, subsystems]
    bound: Floats  # [nodes]
    multipliers: Floats  # [nodes, limits]
    anchor: Floats  # [nodes, (FAIL, WORK), subsystems]: where the tangent to the risk is taken
    box: Floats  # [nodes, (risk, value), (low, high)]
    guess: Floats  # [nodes, (risk, value)] of the relaxed optimum
    effort: Ints  # [nodes]: how many merges it has been through

    def __len__(self) -> int:
        return len(self.bound)

    @cached_property
    def starts(self) -> Ints:
        """The first piece of each segment."""
        return np.cumsum(self.sizes) - self.sizes.ravel()

    @cached_property
    def lengths(self) -> Ints:
        """How many pieces each node has."""
        return self.sizes.sum(axis=1)

    def each(self, reduction: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Reduce values [..., pieces] over each segment, to [..., nodes, subsystems]."""
        return reduction.reduceat(values, self.starts, axis=-1).reshape(*values.shape[:-1], *self.sizes.shape)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Repeat values [nodes] or [nodes, subsystems] for each piece."""
        return np.repeat(values, self.lengths) if values.ndim == 1 else np.repeat(values, self.sizes.ravel())

    def positions(self, index: Ints) -> Ints:
        """Where the pieces of some nodes stand."""
        return spans(self.starts[index * self.sizes.shape[1]], self.lengths[index])

    def take(self, index: Ints) -> "Nodes":
        rest = (getattr(self, name)[index] for name in _PER_NODE)
        return Nodes(self.piece[self.positions(index)], *rest)

    def keeping(self, kept: Bools) -> "Nodes":
        """With only some pieces. A segment may become empty: see `alive`."""
        return replace(self, piece=self.piece[kept], sizes=self.each(np.add, kept.astype(int)))

    def divided(self, pieces: Pieces, which: Bools) -> "Nodes":
        piece, counts = pieces.divide(self.piece, which)
        return replace(self, piece=piece, sizes=self.each(np.add, counts))

    def alive(self) -> "Nodes":
        return self if self.sizes.all() else self.take(np.flatnonzero(self.sizes.all(axis=1)))

    @staticmethod
    def joined(batches: list["Nodes"]) -> "Nodes":
        if len(batches) == 1:
            return batches[0]
        return Nodes(*(np.concatenate([getattr(batch, name) for batch in batches]) for name in ("piece", *_PER_NODE)))


_PER_NODE = ("sizes", "bound", "multipliers", "anchor", "box", "guess", "effort")


class Queue:
    """Open nodes in chunks, lowest bound first. `overhead` is the work of a node beside its pieces."""

    def __init__(self, overhead: int) -> None:
        self.overhead = overhead
        self.heap: list[tuple[float, int, Nodes]] = []
        self.stack: list[tuple[float, int, Nodes]] = []
        self.held = 0
        self.serial = itertools.count()

    def __bool__(self) -> bool:
        return bool(self.heap or self.stack)

    @property
    def bound(self) -> float:
        return min((entry[0] for entry in self.heap[:1] + self.stack), default=math.inf)

    def push(self, nodes: Nodes, batch: int) -> None:
        if not len(nodes):
            return
        order = np.argsort(nodes.bound, kind="stable")
        chunk = np.cumsum(nodes.lengths[order] + self.overhead) // (batch // 2)
        chunks = [nodes] if not chunk[-1] else map(nodes.take, np.split(order, np.flatnonzero(np.diff(chunk)) + 1)[::-1])
        for part in chunks:
            entry = (float(part.bound.min()), next(self.serial), part)
            self.held += _size(part)
            if self.held > MOST_QUEUED:
                self.stack.append(entry)
            else:
                heapq.heappush(self.heap, entry)

    def pop(self, batch: int) -> Nodes:
        taken, work = [], 0
        while self and work < batch * 0.75:
            taken.append(part := (self.stack.pop() if self.stack else heapq.heappop(self.heap))[2])
            work += len(part.piece) + self.overhead * len(part)
            self.held -= _size(part)
        return Nodes.joined(taken)


def _size(nodes: Nodes) -> int:
    return len(nodes.piece) + 3 * nodes.sizes.size + 12 * len(nodes)
