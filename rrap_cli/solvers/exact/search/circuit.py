"""A structure's failure probability and every Birnbaum importance, in one pass up and one down.

The diagrams of all modules are joined into one table, in which a node may test a whole module. Nodes at one depth are
worked out together, so a plant of a thousand parts takes a few dozen array operations.
"""

from itertools import pairwise

import numpy as np

from rrap_cli.model.diagram import FAILS, WORKS, Diagram, voting_diagram
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.system import ModuleTree

TERMINALS = 2
LEVEL_IN_NODES = 1_200
"""A level costs about as much as so many nodes."""


class Circuit:
    def __init__(self, tree: ModuleTree, size: int) -> None:
        self.size = size
        self._tables: list[Ints] = [np.zeros((0, 4), int)]  # depth, tested, next if it has failed, next if it works
        self._count = TERMINALS + size
        tops = [(TERMINALS + index, 0) for index in range(tree.size)]  # each block's node and depth
        for module in tree.modules:
            blocks = [tops[block] for block in module.blocks]
            if module.is_series or module.is_parallel:
                tops.append(self._add_in_pairs(voting_diagram(2 if module.is_series else 1, 2), blocks))
            else:
                tops.append(self._add(module.diagram, blocks))

        table = np.concatenate(self._tables)
        order = np.argsort(table[:, 0], kind="stable")
        number = np.arange(self._count)
        number[TERMINALS + size + order] = TERMINALS + size + np.arange(len(order))
        cuts = [0, *(np.flatnonzero(np.diff(table[order, 0])) + 1).tolist(), len(order)]
        links, first = np.ascontiguousarray(number[table[order, 1:]].T), TERMINALS + size
        self.levels = [(slice(first + a, first + b), *links[:, a:b]) for a, b in pairwise(cuts)]
        self.root = number[tops[-1][0]]
        self.work = self._count + LEVEL_IN_NODES * len(self.levels)

    def weigh(self, q: Floats, p: Floats) -> tuple[float, float, Floats]:
        """Q, R and the importances. Of Q and R, the smaller keeps its digits."""
        fails = self._chances(FAILS, q)
        if fails[self.root] <= 0.5:
            return fails[self.root], 1 - fails[self.root], self._slopes(FAILS, fails)
        works = self._chances(WORKS, p)
        return 1 - works[self.root], works[self.root], self._slopes(WORKS, works)

    def _chances(self, outcome: int, subsystems: Floats) -> Floats:
        chance = np.zeros(self._count)
        chance[outcome], chance[TERMINALS : TERMINALS + self.size] = 1, subsystems
        for nodes, tested, *following in self.levels:
            otherwise = chance[following[1 - outcome]]
            chance[nodes] = otherwise + chance[tested] * (chance[following[outcome]] - otherwise)
        return chance

    def _slopes(self, outcome: int, chance: Floats) -> Floats:
        slope = np.zeros(self._count)
        slope[self.root] = 1
        for nodes, tested, *following in reversed(self.levels):
            alike, otherwise, own = following[outcome], following[1 - outcome], slope[nodes]
            share = own * chance[tested]
            np.add.at(slope, tested, own * (chance[alike] - chance[otherwise]))
            np.add.at(slope, alike, share)
            np.add.at(slope, otherwise, own - share)
        return slope[TERMINALS : TERMINALS + self.size]

    def _add_in_pairs(self, pair: Diagram, blocks: list[tuple[int, int]]) -> tuple[int, int]:
        while len(blocks) > 1:
            halves = [blocks[at : at + 2] for at in range(0, len(blocks), 2)]
            blocks = [self._add(pair, half) if len(half) == 2 else half[0] for half in halves]
        return blocks[0]

    def _add(self, diagram: Diagram, blocks: list[tuple[int, int]]) -> tuple[int, int]:
        tested, depths = np.array(blocks).T
        member, following = diagram.table[:, 0], diagram.table[:, 1:]
        following = np.where(following < TERMINALS, following, following - TERMINALS + self._count)
        self._tables.append(np.column_stack([depths.max() + len(blocks) - member, tested[member], following]))
        self._count += len(diagram)
        return self._count - 1, int(depths.max()) + len(blocks)
