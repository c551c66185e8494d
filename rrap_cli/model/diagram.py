"""Decision diagrams: exact evaluation of a structure, as a series of independent modules."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rrap_cli.model.numeric import TINY, Floats, Ints

FAILS, WORKS = 0, 1


@dataclass(frozen=True)
class Diagram:
    """A reduced, ordered binary decision diagram.

    Node 2 + j is nodes[j] = (member, next if it has failed, next if it works), where `member` is a position in the
    module. Nodes that test one member are adjacent, children come before their parents, and the root is last.
    """

    nodes: tuple[tuple[int, int, int], ...]

    @cached_property
    def layers(self) -> list[tuple[int, slice, Ints, Ints]]:
        """For each member, from the bottom up: its position, its nodes and their two children."""
        member, failed, working = np.array(self.nodes).T
        cuts = [0, *(np.flatnonzero(np.diff(member)) + 1).tolist(), len(member)]
        return [(int(member[a]), slice(a + 2, b + 2), failed[a:b], working[a:b]) for a, b in zip(cuts, cuts[1:])]  # noqa: RUF007

    @cached_property
    def term_count(self) -> int:
        """How many disjoint ways there are to fail."""
        ways = [1, 0]
        for _, failed, working in self.nodes:
            ways.append(ways[failed] + ways[working])
        return ways[-1]

    def chance(self, outcome: int, q: Floats, p: Floats) -> Floats:
        """The probability of FAILS or WORKS, for q and p shaped [members, designs]. Nothing is subtracted."""
        value = np.zeros((len(self.nodes) + 2, q.shape[1]))
        value[outcome] = 1
        for member, nodes, failed, working in self.layers:
            value[nodes] = q[member] * value[failed] + p[member] * value[working]
        return value[-1]


@dataclass(frozen=True)
class Module:
    members: tuple[int, ...]
    diagram: Diagram


@dataclass(frozen=True)
class System:
    """A series of lone subsystems and of groups that share no subsystem. One in neither has no effect."""

    lone: tuple[int, ...]
    groups: tuple[Module, ...]

    @property
    def members(self) -> list[int]:
        """The subsystems that have an effect."""
        return [*self.lone, *(index for group in self.groups for index in group.members)]

    def hazard(self, log_q: Floats, log_p: Floats) -> Floats:
        """-ln R of the system, for subsystem states shaped [subsystems, designs]."""
        total = -sum_rows(log_p[list(self.lone)])
        for group in self.groups:
            q, p = np.exp(log_q[list(group.members)]), np.exp(log_p[list(group.members)])
            fails = group.diagram.chance(FAILS, q, p)
            log_works = np.log1p(-np.minimum(fails, 0.5))
            if (likely := fails > 0.5).any():
                log_works[likely] = np.log(np.maximum(group.diagram.chance(WORKS, q[:, likely], p[:, likely]), TINY))
            total -= log_works
        return total


def sum_rows(values: Floats) -> Floats:
    """Sum along the first axis in one fixed order, so that a design scores the same to the last bit in any batch."""
    while len(values) > 1:
        half = len(values) // 2
        folded = values[:half] + values[half : 2 * half]
        if len(values) % 2:
            folded[-1] += values[-1]
        values = folded
    return values[0] if len(values) else np.zeros(values.shape[1:])
