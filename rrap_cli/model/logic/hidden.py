"""Find the modules that a diagram hides, however its structure was written.

Sets of members that may be modules are read from the fingerprints of their interactions, by the modular decomposition
of a coloured graph (Ehrenfeucht, Gabow, McConnell and Sullivan). The modules put together again must then give the
diagram's own polynomial, or they are not used.
"""

from collections.abc import Iterator

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram, voting_diagram
from rrap_cli.model.logic.build import in_layers
from rrap_cli.model.logic.fingerprints import interactions, random_points, values
from rrap_cli.model.numeric import Ints
from rrap_cli.model.system import Module, ModuleTree

MOST_WORK = 60_000_000
"""Members times nodes. The search for modules takes about a second at this size, and is left out above it."""
MOST_MEMBERS = 2_000
CHECKS = 6
"""Points at which the modules must agree with the diagram. A wrong set passes with a chance below 1e-35."""


def modules_of(diagram: Diagram) -> ModuleTree:
    """Its subsystems are the diagram's members, and its last module is the whole diagram."""
    size = diagram.size
    whole = ModuleTree(size, (Module(tuple(range(size)), network=diagram),))
    if size > MOST_MEMBERS or size * len(diagram) > MOST_WORK:
        return whole
    points = random_points(size, 1 + CHECKS, seed=0)
    reader = _Reader(diagram)
    modules: list[Module] = []
    members = [[member] for member in range(size)]
    worth = list(points[:, 1:])  # the polynomial of each block, at the points of the check
    for blocks in _nested_sets(interactions(diagram, points[:, 0])):
        blocks.sort(key=lambda block: members[block][0])
        if (inner := reader.between([members[block] for block in blocks])) is None:
            return whole
        modules.append(_as_module(tuple(blocks), inner, points))
        members.append([member for block in blocks for member in members[block]])
        worth.append(values(modules[-1].diagram, np.array([worth[block] for block in blocks]))[-1])
    agrees = (worth[-1] == values(diagram, points[:, 1:])[-1]).all()
    return ModuleTree(size, tuple(modules)) if agrees else whole


def _as_module(blocks: tuple[int, ...], diagram: Diagram, points: Ints) -> Module:
    """As a vote, if it is one."""
    node, count = len(diagram) + 1, 0
    while node != WORKS:
        node, count = int(diagram.table[node - 2, 2]), count + 1
    if len(diagram) == count * (len(blocks) - count + 1):
        vote = voting_diagram(count, len(blocks))
        if (values(vote, points)[-1] == values(diagram, points)[-1]).all():
            return Module(blocks, count)
    return Module(blocks, network=diagram)


def _nested_sets(colours: Ints) -> list[list[int]]:
    """The blocks of each module, inner modules first. They are numbered on from the members, as in a ModuleTree."""
    size = len(colours)
    tokens = (colours + 1) * random_points(1, size, seed=1) % 1_000_000_007  # rows differ where their sums do
    plans: list[tuple[Ints, list[Ints]]] = []
    waiting = [np.arange(size)]
    for members in waiting:
        parts = _largest_modules(tokens[np.ix_(members, members)], pivot=len(members) // 2)
        plans.append((members, [members[part] for part in parts]))
        waiting += [part for part in plans[-1][1] if len(part) > 1]

    found: list[list[int]] = []
    block_of = np.arange(size)  # the largest module so far that holds each member
    for members, parts in reversed(plans):
        heads = np.array([part[0] for part in parts])
        block = int(block_of[heads[0]])
        for ring in _rings(colours[np.ix_(heads, heads)]):
            found.append([block, *block_of[heads[ring]].tolist()])
            block = size + len(found) - 1
        block_of[members] = block
    return found


def _largest_modules(tokens: Ints, pivot: int) -> list[Ints]:
    """The pivot, then the largest modules without it: parts are split until nothing outside tells their rows apart."""
    part, count = (np.arange(len(tokens)) != pivot).astype(np.int64), 0
    while count < (count := int(part.max()) + 1):
        outside = np.where(part[:, None] != part, tokens, 0).sum(axis=1)
        part = np.unique((part << 48) + outside, return_inverse=True)[1]
    return [np.flatnonzero(part == number) for number in range(count)]


def _rings(colours: Ints) -> Iterator[Ints]:
    """Where every module holds member 0, they lie one inside the other. Gives what each adds to the one before."""
    # A module that holds 0 and i must hold whatever tells them apart, and so on.
    holds = (colours[1:, 1:] != colours[0, 1:]) | np.eye(len(colours) - 1, dtype=bool)
    count = 0
    while count < (count := int(holds.sum())):
        holds = holds.astype(np.float32) @ holds.astype(np.float32) > 0
    sizes = holds.sum(axis=1)
    for size in sorted(set(sizes.tolist())):
        yield 1 + np.flatnonzero(sizes == size)


class _Reader:
    """Reads the diagram between some blocks of a module, by holding all but the first member of each block still."""

    def __init__(self, diagram: Diagram) -> None:
        self.size = diagram.size
        self.nodes = [[self.size, FAILS, FAILS], [self.size, WORKS, WORKS], *diagram.table.tolist()]
        self.first_node = {member: nodes.start for member, nodes, _, _ in diagram.layers}
        self.parent = np.zeros(len(self.nodes), int)
        for column in (1, 2):
            self.parent[diagram.table[:, column]] = np.arange(2, len(self.nodes))
        self.critical: dict[int, list[int]] = {}

    def critical_state(self, member: int) -> list[int]:
        """A state of all the members, 1 for working, in which this one decides whether the system works."""
        if member not in self.critical:
            state, node = [0] * self.size, self.first_node[member]
            _, worse, better = self.nodes[node]
            while node != len(self.nodes) - 1:
                child, node = node, int(self.parent[node])
                state[self.nodes[node][0]] = int(self.nodes[node][2] == child)
            while (level := min(self.nodes[worse][0], self.nodes[better][0])) < self.size:
                state[level] = int(self._step(worse, level, 0) == self._step(better, level, 0))
                worse, better = self._step(worse, level, state[level]), self._step(better, level, state[level])
            self.critical[member] = state
        return self.critical[member]

    def between(self, blocks: list[list[int]]) -> Diagram | None:
        """The blocks are in the order of their first members. None if one has no effect, and so is no module."""
        state = list(self.critical_state(blocks[0][0]))
        for block in blocks:
            critical = self.critical_state(block[0])
            for member in block:
                state[member] = critical[member]
        position = {block[0]: at for at, block in enumerate(blocks)}

        reached, seen = [len(self.nodes) - 1], {FAILS, WORKS}
        for node in reached:
            member, *children = self.nodes[node]
            for child in children if member in position else [children[state[member]]]:
                if child not in seen:
                    seen.add(child)
                    reached.append(child)
        number = {FAILS: FAILS, WORKS: WORKS}
        kept: dict[tuple[int, int, int], int] = {}
        for node in sorted(reached):
            member, failed, working = self.nodes[node]
            if member not in position:
                number[node] = number[working if state[member] else failed]
            elif number[failed] == number[working]:
                number[node] = number[failed]
            else:
                number[node] = kept.setdefault((position[member], number[failed], number[working]), len(kept) + 2)
        if len({member for member, _, _ in kept}) < len(blocks):
            return None
        return Diagram(in_layers(np.array(list(kept))))

    def _step(self, node: int, member: int, works: int) -> int:
        return self.nodes[node][1 + works] if self.nodes[node][0] == member else node
