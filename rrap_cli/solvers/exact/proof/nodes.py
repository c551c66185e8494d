"""A batch of branch-and-bound nodes in flat arrays, and the queue of those still open."""

import heapq
import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.pieces import Pieces, spans

MOST_QUEUED = 25_000_000
"""Numbers held by open nodes, past which the search goes depth first and so stops growing."""


@dataclass(frozen=True)
class Nodes:
    """Each node lists the pieces that each subsystem may still take. One subsystem of one node is a segment."""

    piece: Ints  # by node, then subsystem, then option, then y
    sizes: Ints  # [nodes, subsystems]
    bound: Floats  # [nodes]
    multipliers: Floats  # [nodes, limits]
    anchor: Floats  # [nodes, subsystems]: the FAIL features at which the tangent to the risk is taken
    box: Floats  # [nodes, (risk, value), (low, high)]
    guess: Floats  # [nodes, (risk, value)] of the relaxed optimum
    pace: Floats  # [nodes]: the share of a Newton step that has lately been safe
    waits: Ints  # [nodes]: how many rounds it has had since it was last split or merged
    effort: Ints  # [nodes]: how many merges it has been through

    def __len__(self) -> int:
        return len(self.bound)

    @cached_property
    def starts(self) -> Ints:
        """Where each segment begins."""
        return self.sizes.cumsum() - self.sizes.ravel()

    @cached_property
    def lengths(self) -> Ints:
        """How many pieces each node has."""
        return self.sizes.sum(axis=1)

    @property
    def first(self) -> Ints:
        """The first piece of each segment, shaped [nodes, subsystems]."""
        return self.piece[self.starts].reshape(self.sizes.shape)

    def each(self, reduction: np.ufunc, values: np.ndarray) -> np.ndarray:
        """Reduce values [..., pieces] over each segment, to [..., nodes, subsystems]."""
        return reduction.reduceat(values, self.starts, axis=-1).reshape(*values.shape[:-1], *self.sizes.shape)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Repeat values [nodes] or [nodes, subsystems] for each piece."""
        return values.repeat(self.lengths if values.ndim == 1 else self.sizes.ravel())

    def take(self, index: Ints) -> "Nodes":
        positions = spans(self.starts[index * self.sizes.shape[1]], self.lengths[index])
        return Nodes(self.piece[positions], *(getattr(self, name)[index] for name in _PER_NODE))

    def where(self, wanted: Bools) -> "Nodes":
        return self if wanted.all() else self.take(wanted.nonzero()[0])

    def keeping(self, kept: Bools) -> "Nodes":
        """With only some pieces. A segment may become empty: see `alive`."""
        return replace(self, piece=self.piece[kept], sizes=self._counted(kept))

    def divided(self, pieces: Pieces, which: Bools) -> "Nodes":
        if not which.any():
            return self
        piece, counts = pieces.divide(self.piece, which)
        return replace(self, piece=piece, sizes=self._counted(counts))

    def alive(self) -> "Nodes":
        return self.where(self.sizes.all(axis=1))

    def _counted(self, counts: Ints | Bools) -> Ints:
        before = np.concatenate([[0], counts.cumsum()])
        return (before[self.starts + self.sizes.ravel()] - before[self.starts]).reshape(self.sizes.shape)

    @staticmethod
    def joined(batches: list["Nodes"]) -> "Nodes":
        if len(batches := [batch for batch in batches if len(batch)] or batches[:1]) == 1:
            return batches[0]
        return Nodes(*(np.concatenate([getattr(batch, name) for batch in batches]) for name in ("piece", *_PER_NODE)))


_PER_NODE = ("sizes", "bound", "multipliers", "anchor", "box", "guess", "pace", "waits", "effort")


class Queue:
    """Open nodes in chunks, lowest bound first. A node is as much work as `overhead` pieces, beside its own."""

    def __init__(self, overhead: int, batch: int) -> None:
        self.overhead, self.batch = overhead, batch
        self.heap: list[tuple[float, int, Nodes]] = []
        self.stack: list[tuple[float, int, Nodes]] = []
        self.held = 0
        self.serial = itertools.count()

    def __bool__(self) -> bool:
        return bool(self.heap or self.stack)

    @property
    def bound(self) -> float:
        return min((entry[0] for entry in self.heap[:1] + self.stack), default=math.inf)

    def push(self, nodes: Nodes) -> None:
        if not len(nodes):
            return
        order = np.argsort(nodes.bound, kind="stable")
        chunk = np.cumsum(nodes.lengths[order] + self.overhead) // (self.batch // 2)
        cuts = np.flatnonzero(chunk[1:] != chunk[:-1]) + 1
        for part in map(nodes.take, np.split(order, cuts)[::-1]) if len(cuts) else [nodes]:
            entry = (float(part.bound.min()), next(self.serial), part)
            self.held += _size(part)
            if self.held > MOST_QUEUED:
                self.stack.append(entry)
            else:
                heapq.heappush(self.heap, entry)

    def pop(self) -> Nodes:
        taken, work = [], 0
        while self and work < self.batch * 0.75:
            taken.append(part := (self.stack.pop() if self.stack else heapq.heappop(self.heap))[2])
            work += len(part.piece) + self.overhead * len(part)
            self.held -= _size(part)
        return Nodes.joined(taken)


def _size(nodes: Nodes) -> int:
    return len(nodes.piece) + 2 * nodes.sizes.size + 12 * len(nodes)
