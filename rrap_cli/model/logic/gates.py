"""A structure as numbered gates, in which whatever is written twice is one gate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

from rrap_cli.model.logic.build import Function
from rrap_cli.model.structure import IN, OUT, AtLeast, Block, Copies, Groups, Links, Paths, Structure


@dataclass(frozen=True)
class Gate:
    """Works when `count` of its inputs do, or when `links` between its inputs join IN to OUT."""

    inputs: tuple[int, ...]
    count: int = 0
    links: Links | None = None

    @property
    def is_series(self) -> bool:
        return self.count == len(self.inputs)

    @property
    def is_parallel(self) -> bool:
        return self.count == 1


class Gates:
    """Numbers below `size` are subsystems, and each gate comes after its inputs."""

    def __init__(self, size: int, groups: Groups) -> None:
        self.size = size
        self.gates: dict[int, Gate] = {}
        self.support = [1 << index for index in range(size)]
        """For each number, a bit for every subsystem under it."""
        self._numbers: dict[Gate, int] = {}
        self._named: dict[str, int] = {}
        for name, group in groups.items():
            self._named[name] = self.read(group)

    def read(self, structure: Structure) -> int:
        match structure:
            case AtLeast():
                return self.add(Gate(tuple(map(self.read, structure.blocks)), structure.count))
            case Paths():
                return self.read(AtLeast(1, tuple(AtLeast(len(path), path) for path in structure.paths)))
            case Links():
                blocks = structure.reachable()
                position: dict[Block, Block] = {IN: IN, OUT: OUT, **{block: at for at, block in enumerate(blocks)}}
                links = Links(tuple((position[source], position[sink]) for source, sink in structure.links))
                return self.add(Gate(tuple(map(self.read, blocks)), links=links))
            case str():
                return self._named[structure]
            case Copies():
                raise ValueError("a copied group must first be replaced by its head")
            case _:
                return structure

    def add(self, gate: Gate) -> int:
        if len(gate.inputs) == 1:
            return gate.inputs[0]
        if gate not in self._numbers:
            self._numbers[gate] = len(self.support)
            self.gates[len(self.support)] = gate
            self.support.append(reduce(or_, (self.support[each] for each in gate.inputs)))
        return self._numbers[gate]

    def below(self, root: int, enter: Callable[[Gate], bool] = lambda gate: True, by_size: int = 0) -> list[int]:
        """`root` and all under it, once each and depth first, looking only into the gates that `enter` accepts.

        Inputs come as they are written, or with `by_size` 1 the smallest first, or with -1 the largest.
        """
        found: dict[int, None] = {}
        stack = [root]
        while stack:
            if (number := stack.pop()) not in found:
                found[number] = None
                if number in self.gates and enter(self.gates[number]):
                    inputs = self.gates[number].inputs
                    stack += sorted(inputs, key=lambda each: by_size * self.support[each].bit_count())[::-1]
        return list(found)

    def function(self, root: int, subsystems: dict[int, Function], never: Function, always: Function) -> Function:
        """When `root` works, given when each subsystem does."""
        works = dict(subsystems)
        for number in sorted(number for number in self.below(root) if number in self.gates):
            gate = self.gates[number]
            inputs = [works[each] for each in gate.inputs]
            if gate.links:
                works[number] = _connected(gate.links, inputs, never, always)
            else:
                works[number] = _at_least(gate.count, inputs, never, always)
        return works[root]


def _at_least(count: int, inputs: Sequence[Function], never: Function, always: Function) -> Function:
    enough = [always] + [never] * count  # enough[k]: at least k of the inputs taken so far work
    for taken, works in enumerate(reversed(inputs), 1):
        fewest = max(1, count - (len(inputs) - taken))
        for k in range(min(count, taken), fewest - 1, -1):
            enough[k] = enough[k] | (works & enough[k - 1])
    return enough[count]


def _connected(links: Links, inputs: Sequence[Function], never: Function, always: Function) -> Function:
    following = links.successors()
    reaches: dict[Block, Function] = {OUT: always}  # when a block works and has a working route to OUT

    def onward(block: Block) -> Function:
        return reduce(or_, (reaches.get(sink, never) for sink in following.get(block, ())), never)

    before: dict[Block, Function] = {}
    while before != reaches:
        before = dict(reaches)
        for block in reversed(range(len(inputs))):
            reaches[block] = inputs[block] & onward(block)
    return onward(IN)
