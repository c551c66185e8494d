"""Decision diagrams: exact evaluation of a structure."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from rrap_cli.model.numeric import Floats, Ints

FAILS, WORKS = 0, 1
MOST_VALUES = 20_000_000
"""Nodes times designs evaluated at once, which bounds the memory that a batch takes."""


class Diagram:
    """A reduced, ordered binary decision diagram over the members 0, 1, ... of a module, tested in that order.

    Row j of `table` is node 2 + j: (member, next if it has failed, next if it works). Nodes that test one member are
    adjacent, children come before their parents, and the root is last.
    """

    def __init__(self, table: Ints | Sequence[tuple[int, int, int]]) -> None:
        self.table = np.asfortranarray(table, dtype=np.intp)

    def __len__(self) -> int:
        return len(self.table)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Diagram) and np.array_equal(self.table, other.table)

    def __hash__(self) -> int:
        return hash(self.table.tobytes())

    def __reduce__(self) -> tuple[type["Diagram"], tuple[Ints]]:
        return Diagram, (self.table,)

    @property
    def size(self) -> int:
        """How many members it has."""
        return int(self.table[0, 0]) + 1

    @cached_property
    def nodes(self) -> list[list[int]]:
        return self.table.tolist()

    @cached_property
    def layers(self) -> list[tuple[int, slice, Ints, Ints]]:
        """For each member, from the bottom up: its position, its nodes and their two children."""
        member, failed, working = self.table.T
        cuts = [0, *(np.flatnonzero(np.diff(member)) + 1).tolist(), len(member)]
        return [(int(member[a]), slice(a + 2, b + 2), failed[a:b], working[a:b]) for a, b in pairwise(cuts)]

    @cached_property
    def term_count(self) -> float:
        """How many disjoint ways there are to fail."""
        ones = np.ones((self.size, 1))
        with np.errstate(over="ignore"):
            return float(self.chance(FAILS, ones, ones)[0])

    def chance(self, outcome: int, q: Floats, p: Floats) -> Floats:
        """The probability of FAILS or WORKS, for q and p shaped [members, designs]. Nothing is subtracted."""
        designs, step = q.shape[1], max(1, MOST_VALUES // len(self))
        if designs > step:
            parts = [slice(start, start + step) for start in range(0, designs, step)]
            return np.concatenate([self.chance(outcome, q[:, part], p[:, part]) for part in parts])
        value = np.zeros((len(self) + 2, designs))
        value[outcome] = 1
        for member, nodes, failed, working in self.layers:
            value[nodes] = q[member] * value[failed] + p[member] * value[working]
        return value[-1].copy()

    def importances(self, q: Floats, p: Floats) -> tuple[Floats, Floats]:
        """Q, and each member's Birnbaum importance dQ/dq, for q and p shaped [members, designs].

        An importance is a difference. It has the rounding of Q given that its member has failed.
        """
        designs = q.shape[1]
        value, rise = np.empty((2, len(self) + 2, designs))
        value[FAILS], value[WORKS] = 1, 0
        for member, nodes, failed, working in self.layers:
            otherwise = value.take(working, axis=0)
            np.subtract(value.take(failed, axis=0), otherwise, out=rise[nodes])
            np.add(otherwise, q[member] * rise[nodes], out=value[nodes])
        fails, reached, importance = value[-1].copy(), value, np.empty(q.shape)
        reached[:-1], reached[-1] = 0, 1
        flat, columns = reached.ravel(), np.arange(designs)  # add.at is several times quicker along one axis
        for member, nodes, failed, working in reversed(self.layers):
            importance[member] = np.einsum("ij,ij->j", reached[nodes], rise[nodes])
            for children, chance in ((failed, q), (working, p)):
                places = (designs * children)[:, None] + columns
                np.add.at(flat, places.ravel(), (reached[nodes] * chance[member]).ravel())
        return fails, importance

    def expanded(self, inner: Iterable["Diagram"]) -> "Diagram":
        """With each member replaced by a diagram of its own. Their members are numbered end to end."""
        inner = list(inner)
        offsets = np.cumsum([0, *(diagram.size for diagram in inner)])
        moved = np.arange(len(self) + 2)  # where each of our nodes is in the result
        tables, count = [], 2
        for member, nodes, failed, working in self.layers:
            table, copies = inner[member].table, len(failed)
            placed = count + np.arange(len(table) * copies).reshape(-1, copies)
            targets = np.vstack([moved[failed], moved[working], placed])
            columns = [table[:, 0].repeat(copies) + offsets[member], targets[table[:, 1]], targets[table[:, 2]]]
            tables.append(np.column_stack([column.ravel() for column in columns]))
            moved[nodes], count = placed[-1], count + placed.size
        return Diagram(np.concatenate(tables))


SINGLE = Diagram([(0, FAILS, WORKS)])


def voting_diagram(count: int, size: int) -> Diagram:
    """Works when `count` of `size` members do."""
    nodes: list[tuple[int, int, int]] = []
    below = {0: WORKS}  # by how many more must work
    for member in reversed(range(size)):
        here = {0: WORKS}
        for needed in range(max(1, count - member), min(count, size - member) + 1):
            here[needed] = len(nodes) + 2
            nodes.append((member, below.get(needed, FAILS), below[needed - 1]))
        below = here
    return Diagram(nodes)


def sum_rows(values: Floats) -> Floats:
    """Sum along the first axis in one fixed order, so that a design scores the same to the last bit in any batch."""
    while len(values) > 1:
        half = len(values) // 2
        folded = values[:half] + values[half : 2 * half]
        if len(values) % 2:
            folded[-1] += values[-1]
        values = folded
    return values[0] if len(values) else np.zeros(values.shape[1:])
