"""A structure as steps from the subsystems up: long series and parallel modules become gates of two blocks."""

import heapq
from collections.abc import Hashable, Sequence

from rrap_cli.model.system import Module, ModuleTree
from rrap_cli.solvers.exact.proof.fronts.gates import BOTH, EITHER, Gate, Parallel, Series


class Tree:
    """Steps 0, 1, ... are the subsystems, and the rest are gates. `kinds` are equal for identical subsystems.

    Of identical members of a vote, only the first is in `leaves` and `gates`: it stands for the others.
    """

    def __init__(self, modules: ModuleTree, kinds: Sequence[Hashable]) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._kinds = [self._number(("subsystem", kind)) for kind in kinds]
        self.members = [[index] for index in range(len(kinds))]
        """The subsystems under each step, in the order of its blocks."""
        self.gates: dict[int, Gate] = {}
        steps = list(range(modules.size))
        for module in modules.modules:
            steps.append(self._add_module(module, [steps[block] for block in module.blocks]))
        # A subsystem without effect still uses resources. It joins the series, and its odds are 0.
        idle = sorted(set(range(len(kinds))) - set(self.members[steps[-1]]))
        self.root = self._add_in_pairs([steps[-1], *idle], series=True)

        needed = {self.root}
        for step in reversed(self.gates):
            if step in needed:
                needed.update(self.gates[step].blocks)
        self.leaves = sorted(needed - set(self.gates))
        self.gates = {step: gate for step, gate in self.gates.items() if step in needed}

    def _number(self, kind: Hashable) -> int:
        return self._numbers.setdefault(kind, len(self._numbers))

    def _add_module(self, module: Module, blocks: list[int]) -> int:
        if module.is_series or module.is_parallel:
            return self._add_in_pairs(blocks, module.is_series)
        if module.network:
            return self._add(Gate(tuple(blocks), module.diagram), blocks)
        blocks.sort(key=self._kinds.__getitem__)
        first = {self._kinds[block]: block for block in reversed(blocks)}
        return self._add(Gate(tuple(first[self._kinds[block]] for block in blocks), module.diagram), blocks)

    def _add_in_pairs(self, blocks: list[int], series: bool) -> int:
        """The two smallest first, so that few joins are large."""
        heap = sorted(self._entry(block) for block in blocks)
        while len(heap) > 1:
            pair = (heapq.heappop(heap)[-1], heapq.heappop(heap)[-1])
            gate = Series(pair, BOTH) if series else Parallel(pair, EITHER)
            heapq.heappush(heap, self._entry(self._add(gate, pair)))
        return heap[0][-1]

    def _entry(self, step: int) -> tuple[int, int, int]:
        return len(self.members[step]), self._kinds[step], step

    def _add(self, gate: Gate, blocks: Sequence[int]) -> int:
        step = len(self.members)
        self.gates[step] = gate
        self.members.append([index for block in blocks for index in self.members[block]])
        self._kinds.append(self._number((gate.diagram, *(self._kinds[block] for block in blocks))))
        return step
