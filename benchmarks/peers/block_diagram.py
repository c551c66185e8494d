"""A written structure as the directed graph that RePyability takes. Subsystems keep their indexes as names."""

from collections.abc import Hashable

from rrap_cli import Problem
from rrap_cli.model.structure import AtLeast, Paths, Structure


class NotModelled(Exception):
    """A gap in our adapter, which says nothing about the peer."""


class BlockDiagram:
    """Draws series, parallel groups, votes and bridges, nested to any depth, if no subsystem stands twice."""

    def __init__(self, problem: Problem) -> None:
        self.edges: list[tuple[Hashable, Hashable]] = []
        self.junctions: dict[str, int] = {}
        """Nodes that never fail, with how many of their inputs each needs."""
        self._groups, self._drawn = problem.groups, set()
        self._join(self._draw(problem.structure, ["in"]), "out")
        if len(self._drawn) < len(problem.subsystems):
            raise NotModelled

    def _draw(self, structure: Structure, sources: list[Hashable]) -> list[Hashable]:
        """The structure's exits. It works while any of them does."""
        match structure:
            case int() if structure not in self._drawn:
                self._drawn.add(structure)
                return self._join(sources, structure)
            case str():
                return self._draw(self._groups[structure], sources)
            case AtLeast(is_series=True):
                for block in structure.blocks:
                    sources = self._draw(block, sources)
                return sources
            case AtLeast(count=1):
                return [end for block in structure.blocks for end in self._draw(block, sources)]
            case AtLeast():
                branches = [self._draw(block, sources) for block in structure.blocks]
                votes = [ends[0] if len(ends) == 1 else self._junction(ends, 1) for ends in branches]
                return [self._junction(votes, structure.count)]
            case Paths():
                return self._bridge(structure, sources)
        raise NotModelled

    def _bridge(self, structure: Paths, sources: list[Hashable]) -> list[Hashable]:
        """a then b, beside c then d, with a block in the middle that leads from either to the other."""
        paths = sorted(map(set, structure.paths), key=len)
        if [len(path) for path in paths] != [2, 2, 3, 3] or len(set.union(*paths)) != 5:
            raise NotModelled
        upper, lower, down, up = paths
        corners = [upper & down, upper & up, lower & up, lower & down, down & up - upper - lower]
        if any(len(corner) != 1 for corner in corners):
            raise NotModelled
        (a,), (b,), (c,), (d,), (middle,) = corners
        above, below = self._draw(a, sources), self._draw(c, sources)
        across = self._draw(middle, above + below)
        return self._draw(b, above + across) + self._draw(d, below + across)

    def _junction(self, sources: list[Hashable], needed: int) -> str:
        name = f"junction {len(self.junctions)}"
        self.junctions[name] = needed
        self._join(sources, name)
        return name

    def _join(self, sources: list[Hashable], node: Hashable) -> list[Hashable]:
        self.edges += [(source, node) for source in sources]
        return [node]
