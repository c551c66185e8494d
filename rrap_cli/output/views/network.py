"""A network as SVG, with each node in the column of its distance from `in`."""

from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from rrap_cli.model.structure import IN, OUT, Block, Links
from rrap_cli.output.views.junctions import Wiring

BLOCK, END = (138, 78), (40, 24)
"""Width and height, in pixels as all sizes here."""
ROW, GAP, DOT, BULGE = 104, 44, 4, 45
MOST_UNTANGLED = 80
"""Wires in a network whose rows are reordered. The work grows with their fourth power."""
ARROW = (
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" '
    'orient="auto-start-reverse"><path d="M0 0L8 4L0 8z"/></marker>'
)


@dataclass(frozen=True)
class Junction:
    number: int


@dataclass(frozen=True)
class Lane:
    """Room in a column for a wire that passes it on the way to `out`."""

    source: "Node"
    column: int


Node = Block | Junction | Lane
Wire = tuple[Node, Node]
Markup = Callable[[Block], str]


@dataclass(frozen=True)
class Drawing:
    svg: str
    width: float


def of_links(links: Links, markup: Markup) -> Drawing:
    wires: list[Wire] = [(source, sink) for source, sink in dict.fromkeys(links.links) if source != sink]
    columns = _distances(wires)
    place = {node: at for at, node in enumerate(columns)}
    two_way = set(wires) & {(sink, source) for source, sink in wires} if links.two_way else set()
    drawn = [wire for wire in wires if wire not in two_way or place[wire[0]] < place[wire[1]]]
    return _Layout(drawn, columns).draw(markup, arrows=True, two_way=two_way)


def of_wiring(wiring: Wiring, markup: Markup) -> Drawing:
    """A block between two junctions of one column stands in that column too, like the middle of a bridge."""
    ends = {block: [end if end in (IN, OUT) else Junction(end) for end in pair] for block, pair in wiring.items()}
    both_ways: list[Wire] = [wire for block in ends for end in ends[block] for wire in ((end, block), (block, end))]
    columns = _distances(both_ways)
    wires: list[Wire] = []
    for block, pair in ends.items():
        near, far = sorted(pair, key=lambda end: columns[end])
        if columns[near] == columns[far]:
            columns[block] = columns[near]
        wires += [(near, block), (block, far)]
    columns[OUT] = 1 + max(column for node, column in columns.items() if node != OUT)
    return _Layout(wires, columns).draw(markup, arrows=False)


def _distances(wires: Sequence[Wire]) -> dict[Node, int]:
    """From IN, breadth first. OUT comes after all the others."""
    following: dict[Node, list[Node]] = {}
    for source, sink in wires:
        following.setdefault(source, []).append(sink)
    queue: list[Node] = [IN]
    distances: dict[Node, int] = {IN: 0}
    for node in queue:
        for sink in following.get(node, ()):
            if sink not in distances and sink != OUT:
                distances[sink] = distances[node] + 1
                queue.append(sink)
    return distances | {OUT: max(distances.values()) + 1}


class _Layout:
    def __init__(self, wires: Sequence[Wire], column_of: dict[Node, int]) -> None:
        self.column_of = dict(column_of)
        self.routes: list[list[Node]] = []
        for source, sink in wires:
            lanes = [Lane(source, column) for column in range(column_of[source] + 1, column_of[sink])]
            self.column_of |= {lane: lane.column for lane in lanes}
            self.routes.append([source, *lanes, sink])
        self.columns: list[list[Node]] = [[] for _ in range(column_of[OUT] + 1)]
        for node, column in self.column_of.items():
            self.columns[column].append(node)
        if sum(len(route) - 1 for route in self.routes) <= MOST_UNTANGLED:
            self._untangle()
        self.height = ROW * max(map(len, self.columns))
        self.widths = [max(_size(node)[0] for node in column) for column in self.columns]

    def _untangle(self) -> None:
        """Swap two nodes of a column for as long as that helps."""
        least, improved = self._tangles(), True
        while improved:
            improved = False
            for column in self.columns:
                for a, b in combinations(range(len(column)), 2):
                    column[a], column[b] = column[b], column[a]
                    if (tangles := self._tangles()) < least:
                        least, improved = tangles, True
                    else:
                        column[a], column[b] = column[b], column[a]

    def _tangles(self) -> int:
        """The crossings between columns, plus the nodes that wires within a column have to go round."""
        place = {node: (at, row) for at, column in enumerate(self.columns) for row, node in enumerate(column)}
        tangles = 0
        across: dict[int, list[tuple[int, int]]] = {}
        for route in self.routes:
            for step in pairwise(route):
                (left, left_row), (right, right_row) = sorted(place[node] for node in step)
                if left == right:
                    tangles += right_row - left_row - 1
                else:
                    across.setdefault(left, []).append((left_row, right_row))
        return tangles + sum(
            (a - c) * (b - d) < 0 for rows in across.values() for (a, b), (c, d) in combinations(rows, 2)
        )

    def _centre(self, node: Node) -> tuple[float, float]:
        """Each column spreads over the whole height, so that the outer wires run straight."""
        at = self.column_of[node]
        column = self.columns[at]
        share = column.index(node) / (len(column) - 1) if len(column) > 1 else 0.5
        return sum(self.widths[:at]) + GAP * at + self.widths[at] / 2, round(ROW / 2 + share * (self.height - ROW))

    def draw(self, markup: Markup, arrows: bool, two_way: Container[Wire] = ()) -> Drawing:
        head = ' marker-end="url(#arrow)"' if arrows else ""
        shapes = []
        for route in self.routes:
            tail = ' marker-start="url(#arrow)"' if (route[0], route[-1]) in two_way else ""
            shapes.append(f'<path d="{self._wire(route, arrows and not tail)}"{head}{tail}/>')
        for node in self.column_of:
            (x, y), (width, height) = self._centre(node), _size(node)
            if isinstance(node, Junction):
                shapes.append(f'<circle cx="{x}" cy="{y}" r="{DOT}"/>')
            elif not isinstance(node, Lane):
                inner = f'<div class="end">{"in" if node == IN else "out"}</div>' if node in (IN, OUT) else markup(node)
                box = f'x="{x - width / 2}" y="{y - height / 2}" width="{width}" height="{height}"'
                shapes.append(f"<foreignObject {box}>{inner}</foreignObject>")
        total = sum(self.widths) + GAP * (len(self.widths) - 1)
        size = f'width="{total}" height="{self.height}" viewBox="0 0 {total} {self.height}"'
        return Drawing(f'<svg class="network" {size}>{ARROW if arrows else ""}{"".join(shapes)}</svg>', total)

    def _wire(self, route: list[Node], arrows: bool) -> str:
        source, *lanes, sink = route
        (x, y), (to_x, to_y) = self._centre(source), self._centre(sink)
        if x == to_x:
            return self._wire_in_column(source, sink, arrows)
        way = 1 if to_x > x else -1
        points = [(x + way * _size(source)[0] / 2, y)]
        for node in (source, *lanes):  # straight on to the edge of the column, clear of its blocks
            (at, level), half = self._centre(node), self.widths[self.column_of[node]] / 2
            points += [(at - half, level), (at + half, level)] if node in lanes else [(at + way * half, level)]
        points += [(to_x - way * width / 2, to_y) for width in (self.widths[self.column_of[sink]], _size(sink)[0])]
        bends = (f"C{(a + c) / 2} {b} {(a + c) / 2} {d} {c} {d}" for (a, b), (c, d) in pairwise(dict.fromkeys(points)))
        return f"M{points[0][0]} {y}{''.join(bends)}"

    def _wire_in_column(self, source: Node, sink: Node, arrows: bool) -> str:
        (x, y), (_, to_y), column = self._centre(source), self._centre(sink), self.columns[self.column_of[source]]
        way = 1 if to_y > y else -1
        aside = 10 * way if arrows else 0  # keeps the two directions apart
        if abs(column.index(source) - column.index(sink)) == 1:
            return f"M{x + aside} {y + way * _size(source)[1] / 2}V{to_y - way * _size(sink)[1] / 2}"
        bulge = x + self.widths[self.column_of[source]] / 2 + BULGE
        start, end = (x + _size(node)[0] / 2 for node in (source, sink))
        return f"M{start} {y + aside}C{bulge} {y + aside} {bulge} {to_y - aside} {end} {to_y - aside}"


def _size(node: Node) -> tuple[int, int]:
    if isinstance(node, Junction | Lane):
        return 0, 0
    return END if node in (IN, OUT) else BLOCK
