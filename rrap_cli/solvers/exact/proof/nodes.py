"""A batch of branch-and-bound nodes in flat arrays."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.solvers.exact.proof.pieces import Pieces, spans


@dataclass(frozen=True, eq=False)
class Hints:
    """What a node remembers for the guide. No value of these can make a bound false."""

    multipliers: Floats  # [nodes, limits]
    anchor: Floats  # [nodes, subsystems]: the FAIL features at which the tangent to the risk is taken
    guess: Floats  # [nodes, (risk, capital)] of the relaxed optimum
    step_size: Floats  # [nodes]: the share of a Newton step that has lately been safe


@dataclass(frozen=True, eq=False)
class Nodes:
    """Each node lists the pieces that each subsystem may still take. One subsystem of one node is a segment."""

    piece: Ints  # by node, then subsystem, then option, then y
    sizes: Ints  # [nodes, subsystems]
    bound: Floats  # [nodes]
    box: Floats  # [nodes, (risk, capital), (low, high)]
    rounds: Ints  # [nodes]: how many it has had since it was last split or merged
    merges: Ints  # [nodes]: how many it has been through
    multipliers: Floats  # from here on, the hints
    anchor: Floats
    guess: Floats
    step_size: Floats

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

    def changed(self, **fields: np.ndarray) -> "Nodes":
        """As `dataclasses.replace`, but quicker, and it keeps what is known of the segments if they stay the same."""
        nodes = object.__new__(Nodes)
        vars(nodes).update(vars(self), **fields)
        if "sizes" in fields:
            for name in ("starts", "lengths"):
                vars(nodes).pop(name, None)
        return nodes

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
        return self.changed(piece=self.piece[kept], sizes=self._counted(kept))

    def hinted(self, hints: Hints) -> "Nodes":
        return self.changed(
            multipliers=hints.multipliers, anchor=hints.anchor, guess=hints.guess, step_size=hints.step_size
        )

    def divided(self, pieces: Pieces, wanted: Bools) -> "Nodes":
        """With the wanted pieces replaced by their children, as far as they can have any."""
        if not wanted.any():
            return self
        piece, counts = pieces.divide(self.piece, pieces.divisible(self.piece, wanted))
        return self.changed(piece=piece, sizes=self._counted(counts))

    def in_subsystem(self, subsystem: Ints) -> Bools:
        """[pieces]: those of one subsystem in each node."""
        return self.spread(np.arange(self.sizes.shape[1]) == subsystem[:, None])

    def split(self, subsystem: Ints, first_child: Bools) -> tuple["Nodes", Ints]:
        """Deal one subsystem's pieces to two children, which both keep all others. Also returns each one's parent."""
        others = ~self.in_subsystem(subsystem)
        children = [self.keeping(others | first_child), self.keeping(others | ~first_child)]
        parents = [np.flatnonzero(child.sizes.all(axis=1)) for child in children]
        return Nodes.joined([child.alive() for child in children]), np.concatenate(parents)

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


_PER_NODE = ("sizes", "bound", "box", "rounds", "merges", "multipliers", "anchor", "guess", "step_size")
