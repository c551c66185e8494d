"""How subsystems combine, as the user wrote it.

A block is a subsystem, given by its index in the problem, or a named group, given by its name.
"""

from dataclasses import dataclass, field

from rrap_cli.model.frozen import FrozenDict

Block = int | str


@dataclass(frozen=True)
class AtLeast:
    """Works when `count` of its blocks do: all of them for a series, one for a parallel group."""

    count: int
    blocks: tuple["Structure", ...]

    @property
    def is_series(self) -> bool:
        return self.count == len(self.blocks)


@dataclass(frozen=True)
class Paths:
    """Works when every block on some path does."""

    paths: tuple[tuple[Block, ...], ...]


IN, OUT = -1, -2


@dataclass(frozen=True)
class Links:
    """Works when working blocks join IN to OUT along directed links."""

    links: tuple[tuple[Block, Block], ...]
    two_way: bool = field(default=False, compare=False)
    """Whether the file asked for every link between blocks in both directions. `links` then holds both."""

    def successors(self) -> dict[Block, list[Block]]:
        following: dict[Block, list[Block]] = {}
        for source, sink in self.links:
            following.setdefault(source, []).append(sink)
        return following

    def reversed(self) -> "Links":
        swap: dict[Block, Block] = {IN: OUT, OUT: IN}
        return Links(tuple((swap.get(sink, sink), swap.get(source, source)) for source, sink in self.links))

    def both_ways(self) -> "Links":
        """With every link between two blocks also in the other direction."""
        back = [(sink, source) for source, sink in self.links if source != IN and sink != OUT]
        return Links(tuple(dict.fromkeys([*self.links, *back])), two_way=True)

    def reachable(self) -> list[Block]:
        """The blocks that IN reaches, nearest first."""
        following = self.successors()
        found: list[Block] = [IN]
        seen: set[Block] = {IN, OUT}
        for block in found:
            fresh = [sink for sink in dict.fromkeys(following.get(block, ())) if sink not in seen]
            seen.update(fresh)
            found += fresh
        return found[1:]


@dataclass(frozen=True)
class Copies:
    """From `least` to `most` separate copies of a block, all of one design. Works when `required` of them do."""

    block: Block
    required: int
    least: int
    most: int
    standby: bool = False


Structure = Block | AtLeast | Paths | Links | Copies
Groups = FrozenDict[Structure]
"""The named groups, each after those that it names."""


def blocks_of(structure: Structure) -> list[Block]:
    """The subsystems and named groups that a structure mentions, once each, with neighbours kept close."""
    match structure:
        case AtLeast():
            found = [block for inner in structure.blocks for block in blocks_of(inner)]
        case Paths():
            found = [block for path in structure.paths for block in path]
        case Links():
            found = structure.reachable()
        case Copies():
            found = [structure.block]
        case _:
            found = [structure]
    return list(dict.fromkeys(found))


def members(structure: Structure, groups: Groups) -> list[int]:
    """The subsystems in a structure and in the groups that it names, once each, depth first."""
    found, seen, stack = [], set(), blocks_of(structure)[::-1]
    while stack:
        if (block := stack.pop()) in seen:
            continue
        seen.add(block)
        if isinstance(block, str):
            stack += blocks_of(groups[block])[::-1]
        else:
            found.append(block)
    return found


def used_groups(structure: Structure, groups: Groups) -> Groups:
    """Those that a structure names, directly or through others."""
    used = set(blocks_of(structure))
    for name in reversed(groups):
        if name in used:
            used.update(blocks_of(groups[name]))
    return FrozenDict({name: group for name, group in groups.items() if name in used})
