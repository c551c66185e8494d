"""Build a structure's decision diagram and split it into the modules that are in series."""

from collections.abc import Iterable
from functools import reduce

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.model.diagram import FAILS, WORKS, Diagram, Module, System
from rrap_cli.model.structure import IN, OUT, AtLeast, Block, Groups, Links, Paths, Structure, members

REORDERED = 16
"""Groups up to this size test their most important members first, which tightens the solver's bound."""


def decompose(structure: Structure, named: Groups) -> System:
    builder = _Builder(members(structure, named))
    for name, group in named.items():
        builder.named[name] = builder.build(group)
    # Series blocks that share no subsystem are built apart, so that a long series costs nothing.
    factors: list[tuple[set[int], int]] = []
    seen: set[int] = set()
    for block in _series_blocks(structure):
        inside, root = set(members(block, named)), builder.build(block)
        if inside & seen:
            for other in [factor for factor in factors if factor[0] & inside]:
                factors.remove(other)
                inside, root = inside | other[0], builder.both(root, other[1])
        seen |= inside
        factors.append((inside, root))
    modules = [builder.export(part) for _, root in factors for part in builder.series_factors(root)]
    modules.sort(key=lambda module: min(module.members))
    groups = tuple(_by_importance(module) for module in modules if len(module.members) > 1)
    return System(tuple(module.members[0] for module in modules if len(module.members) == 1), groups)


def _series_blocks(structure: Structure) -> list[Structure]:
    if isinstance(structure, AtLeast) and structure.is_series:
        return [inner for block in structure.blocks for inner in _series_blocks(block)]
    return [structure]


def _by_importance(module: Module) -> Module:
    if len(module.members) > REORDERED:
        return module
    nodes = module.diagram.nodes

    def failure(perfect: int) -> float:
        value = [1.0, 0.0]
        for member, failed, working in nodes:
            value.append(value[working] if member == perfect else 0.1 * value[failed] + 0.9 * value[working])
        return round(value[-1], 14)

    builder = _Builder([module.members[member] for member in sorted(range(len(module.members)), key=failure)])
    rebuilt = [FAILS, WORKS]
    for member, failed, working in nodes:
        works = builder.both(builder.build(module.members[member]), rebuilt[working])
        rebuilt.append(builder.either(rebuilt[failed], works))
    return builder.export(rebuilt[-1])


class _Builder:
    """Shared nodes (level, next if failed, next if working) of monotone functions in one variable order."""

    def __init__(self, order: list[int]) -> None:
        self.order = order
        self.level = {index: level for level, index in enumerate(order)}
        self.nodes = [(len(order), FAILS, FAILS), (len(order), WORKS, WORKS)]
        self.unique: dict[tuple[int, int, int], int] = {}
        self.known: tuple[dict[tuple[int, int], int], ...] = ({}, {})
        self.steps = 0
        self.named: dict[str, int] = {}

    def build(self, structure: Structure) -> int:
        match structure:
            case AtLeast():
                return self.at_least(structure.count, [self.build(block) for block in structure.blocks])
            case Paths():
                paths = [self.all_of(self.build(index) for index in path) for path in structure.paths]
                return self.at_least(1, paths)
            case Links():
                return self.connected(structure)
            case str():
                return self.named[structure]
            case _:
                return self.node(self.level[structure], FAILS, WORKS)

    def at_least(self, count: int, blocks: list[int]) -> int:
        enough = [WORKS] + [FAILS] * count  # enough[k]: at least k of the blocks taken so far work
        for taken, block in enumerate(reversed(blocks), 1):
            for k in range(min(count, taken), max(0, count - (len(blocks) - taken) - 1), -1):
                enough[k] = self.either(enough[k], self.both(block, enough[k - 1]))
        return enough[count]

    def connected(self, links: Links) -> int:
        following, blocks = links.successors(), links.reachable()
        reaches: dict[Block, int] = {OUT: WORKS}  # when a block works and has a working route to OUT

        def onward(block: Block) -> int:
            return reduce(self.either, (reaches.get(sink, FAILS) for sink in following.get(block, ())), FAILS)

        before: dict[Block, int] = {}
        while before != reaches:
            before = dict(reaches)
            for block in reversed(blocks):
                reaches[block] = self.both(self.build(block), onward(block))
        return onward(IN)

    def series_factors(self, root: int) -> frozenset[int]:
        """The finest split of a function into factors that share no variable.

        A factor that both branches of a node share is a factor of the node; the rest join the node's variable.
        """
        factors = {WORKS: frozenset[int]()}
        for node in self.below(root):
            level, failed, working = self.nodes[node]
            shared = factors[working] if failed == FAILS else factors[failed] & factors[working]
            self.spend(len(shared) // 10)
            own = node
            if shared:
                rest = (c if c == FAILS else self.all_of(factors[c] - shared) for c in (failed, working))
                own = self.node(level, *rest)
            factors[node] = shared | {own}
        return factors[root]

    def export(self, root: int) -> Module:
        inner = self.below(root)
        levels = sorted({self.nodes[node][0] for node in inner})
        if len(inner) > limits.DIAGRAM_NODES:
            raise _too_large(f"its decision diagram has over {limits.DIAGRAM_NODES:,} nodes")
        if len(levels) > limits.GROUP_SUBSYSTEMS:
            raise _too_large(f"one group has over {limits.GROUP_SUBSYSTEMS:,} subsystems")
        position = {level: at for at, level in enumerate(levels)}
        number = {FAILS: FAILS, WORKS: WORKS} | {node: at for at, node in enumerate(inner, 2)}
        nodes = tuple((position[a], number[b], number[c]) for a, b, c in (self.nodes[node] for node in inner))
        return Module(tuple(self.order[level] for level in levels), Diagram(nodes))

    def below(self, root: int) -> list[int]:
        """The inner nodes under a root, deepest level first."""
        found, seen = [root], {root, FAILS, WORKS}
        for node in found:
            for child in self.nodes[node][1:]:
                if child not in seen:
                    seen.add(child)
                    found.append(child)
        return sorted(found, key=lambda node: -self.nodes[node][0])

    def all_of(self, roots: Iterable[int]) -> int:
        return reduce(self.both, sorted(roots, key=lambda root: -self.nodes[root][0]), WORKS)

    def both(self, a: int, b: int) -> int:
        return self.combine(FAILS, a, b)

    def either(self, a: int, b: int) -> int:
        return self.combine(WORKS, a, b)

    def combine(self, decisive: int, a: int, b: int) -> int:
        """And, where FAILS decides, or or, where WORKS does. Iterative, since diagrams can be deep."""
        known, nodes = self.known[decisive], self.nodes

        def settled(f: int, g: int) -> int | None:
            if f > g:
                f, g = g, f
            if f <= WORKS:
                return decisive if decisive in (f, g) else g
            return f if f == g else known.get((f, g))

        stack = [(a, b)]
        self.spend(1)
        while (result := settled(a, b)) is None:
            f, g = stack[-1]
            (f_level, f_failed, f_working), (g_level, g_failed, g_working) = nodes[f], nodes[g]
            if f_level < g_level:
                g_failed = g_working = g
            elif g_level < f_level:
                f_failed = f_working = f
            if (failed := settled(f_failed, g_failed)) is None:
                stack.append((f_failed, g_failed))
            elif (working := settled(f_working, g_working)) is None:
                stack.append((f_working, g_working))
            else:
                known[min(f, g), max(f, g)] = self.node(min(f_level, g_level), failed, working)
                stack.pop()
        return result

    def node(self, level: int, failed: int, working: int) -> int:
        self.spend(2)
        if failed == working:
            return failed
        key = (level, failed, working)
        if key not in self.unique:
            self.unique[key] = len(self.nodes)
            self.nodes.append(key)
        return self.unique[key]

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > limits.DIAGRAM_STEPS:
            raise _too_large(f"its decision diagram takes over {limits.DIAGRAM_STEPS:,} steps to build")


def _too_large(reason: str) -> InputError:
    return InputError(
        f"the structure is too large: {reason}. Write it as a series of smaller groups, "
        "or list blocks that belong together next to each other."
    )
