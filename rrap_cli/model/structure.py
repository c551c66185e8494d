"""How subsystems combine, as the user wrote it. Subsystems are given by their index in the problem."""

from dataclasses import dataclass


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
    """Works when every subsystem on some path does."""

    paths: tuple[tuple[int, ...], ...]


IN, OUT = -1, -2


@dataclass(frozen=True)
class Links:
    """Works when working subsystems join IN to OUT along directed links."""

    links: tuple[tuple[int, int], ...]

    def successors(self) -> dict[int, list[int]]:
        following: dict[int, list[int]] = {}
        for source, sink in self.links:
            following.setdefault(source, []).append(sink)
        return following

    def reversed(self) -> "Links":
        swap = {IN: OUT, OUT: IN}
        return Links(tuple((swap.get(sink, sink), swap.get(source, source)) for source, sink in self.links))

    def reachable(self) -> list[int]:
        """The subsystems that IN reaches, nearest first."""
        following, found, seen = self.successors(), [IN], {IN, OUT}
        for block in found:
            fresh = [sink for sink in dict.fromkeys(following.get(block, ())) if sink not in seen]
            seen.update(fresh)
            found += fresh
        return found[1:]


Structure = int | AtLeast | Paths | Links


def members(structure: Structure) -> list[int]:
    """The subsystems in a structure, once each, with neighbours kept close."""
    match structure:
        case AtLeast():
            found = [index for block in structure.blocks for index in members(block)]
        case Paths():
            found = [index for path in structure.paths for index in path]
        case Links():
            found = structure.reachable()
        case _:
            found = [structure]
    return list(dict.fromkeys(found))
