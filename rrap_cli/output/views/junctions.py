"""Recover a network from its path sets: blocks on two-way wires between junctions, as a bridge is usually drawn.

The paths are laid one by one, with backtracking. A network is accepted only if its routes are exactly the path sets.
"""

from collections.abc import Iterator, Sequence

from rrap_cli.model.structure import IN, OUT, Block, Paths

Wiring = dict[Block, tuple[int, int]]
"""The two junctions of each block. IN and OUT are junctions, and the others count from 0."""

MOST_BLOCKS = 40
"""A larger network is no easier to read than its paths."""
MOST_STEPS = 100_000
"""Ends the search within a fraction of a second where there is no such network."""


def wiring_of(paths: Paths) -> Wiring | None:
    """None if no network was found."""
    if len({block for path in paths.paths for block in path}) > MOST_BLOCKS:
        return None
    return _Search(paths).completed({})


class _Search:
    def __init__(self, paths: Paths) -> None:
        self.paths = {frozenset(path): tuple(dict.fromkeys(path)) for path in paths.paths}
        self.steps = 0

    def completed(self, wiring: Wiring) -> Wiring | None:
        """The wiring with all the remaining paths laid, starting with the one that leaves least choice."""
        routes = set()
        for route in self._routes(wiring, (IN,), frozenset()):
            if route not in self.paths:
                return None
            routes.add(route)
        self.steps += len(self.paths)
        if self.steps > MOST_STEPS:
            return None
        if not (waiting := [path for blocks, path in self.paths.items() if blocks not in routes]):
            return wiring
        path = min(waiting, key=lambda path: (sum(block not in wiring for block in path), len(path)))
        return next(filter(None, map(self.completed, self._layings(wiring, path, (IN,)))), None)

    def _routes(self, wiring: Wiring, passed: tuple[int, ...], used: frozenset[Block]) -> Iterator[frozenset[Block]]:
        """The blocks on each way to OUT that passes no junction twice."""
        self.steps += 1
        if passed[-1] == OUT:
            yield used
        elif self.steps <= MOST_STEPS:
            for block, ends in wiring.items():
                if passed[-1] in ends and (far := _other(ends, passed[-1])) not in passed:
                    yield from self._routes(wiring, (*passed, far), used | {block})

    def _layings(self, wiring: Wiring, blocks: Sequence[Block], passed: tuple[int, ...]) -> Iterator[Wiring]:
        """Each way to lead on to OUT through all of `blocks`, wiring in those that are new."""
        self.steps += 1
        here = passed[-1]
        if here == OUT and not blocks:
            yield wiring
        if here == OUT or self.steps > MOST_STEPS:
            return
        junctions = 1 + max((end for ends in wiring.values() for end in ends if end >= 0), default=-1)
        for block in sorted(blocks, key=lambda block: block not in wiring):
            rest = [other for other in blocks if other != block]
            if block in wiring:
                choices = [_other(wiring[block], here)] if here in wiring[block] else []
            else:
                choices = [junctions, *range(junctions)] if rest else [OUT]
            for far in choices:
                if far not in passed:
                    yield from self._layings({**wiring, block: wiring.get(block, (here, far))}, rest, (*passed, far))


def _other(ends: tuple[int, int], end: int) -> int:
    return ends[1] if end == ends[0] else ends[0]
