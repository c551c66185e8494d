"""Directed links as SVG, with each block in the column of its distance from `in`."""

from collections.abc import Sequence

from rrap_cli.model.structure import IN, OUT, Links

WIDTH, HEIGHT, ACROSS, DOWN, END = 138, 78, 200, 112, 40
ARROW = (
    '<marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">'
    '<path d="M0 0L8 4L0 8z"/></marker>'
)
Point = tuple[float, float]


def network(links: Links, blocks: Sequence[str]) -> str:
    """`blocks` holds each subsystem's markup."""
    following, depth = links.successors(), {IN: 0}
    for block in [IN, *links.reachable()]:
        for sink in following.get(block, ()):
            depth.setdefault(sink, depth[block] + 1)
    last = depth[OUT] = max(level for block, level in depth.items() if block != OUT) + 1
    columns: list[list[tuple[int, bool]]] = [[] for _ in range(last + 1)]  # a block, or a lane for its link to out
    for block, level in depth.items():
        columns[level].append((block, False))
        for passed in range(level + 1, last) if OUT in following.get(block, ()) else ():
            columns[passed].append((block, True))
    height, centres = DOWN * max(map(len, columns)), {}
    for level, column in enumerate(columns):
        for row, item in enumerate(column):
            x = max(END / 2, END + ACROSS * level - WIDTH / 2 - (WIDTH - END) / 2 * (level == last))
            centres[level, item] = (x, height / 2 + DOWN * (row - (len(column) - 1) / 2))
    centre = {block: centres[level, (block, False)] for block, level in depth.items()}

    def side(block: int, way: int) -> Point:
        return centre[block][0] + way * (END if block < 0 else WIDTH) / 2, centre[block][1]

    wires = []
    for source, sink in dict.fromkeys(links.links):
        (x, y), (_, to_y) = centre[source], centre[sink]
        if depth[sink] > depth[source]:
            lanes = [centres[level, (source, True)] for level in range(depth[source] + 1, depth[sink])]
            passes = [(at + way * WIDTH / 2, lane) for at, lane in lanes for way in (-1, 1)]
            wires.append(_curve([side(source, 1), *passes, side(sink, -1)]))
        elif depth[sink] < depth[source]:
            wires.append(_curve([side(source, -1), side(sink, 1)]))
        elif abs(to_y - y) == DOWN:
            way = 1 if to_y > y else -1
            wires.append(f"M{x + 10 * way} {y + way * HEIGHT / 2}V{to_y - way * HEIGHT / 2}")
        elif source != sink:
            edge = x + WIDTH / 2
            wires.append(f"M{edge} {y + 14}C{edge + 45} {y + 14} {edge + 45} {to_y - 14} {edge} {to_y - 14}")
    shapes = [f'<path d="{wire}" marker-end="url(#arrow)"/>' for wire in wires]
    for block, (x, y) in centre.items():
        across, down = (END, 24) if block < 0 else (WIDTH, HEIGHT)
        inner = f'<div class="end">{"in" if block == IN else "out"}</div>' if block < 0 else blocks[block]
        box = f'x="{x - across / 2}" y="{y - down / 2}" width="{across}" height="{down}"'
        shapes.append(f"<foreignObject {box}>{inner}</foreignObject>")
    return f'<svg class="network" width="{side(OUT, 1)[0]}" height="{height}">{ARROW}{"".join(shapes)}</svg>'


def _curve(points: list[Point]) -> str:
    bends = (f"C{(a + c) / 2} {b} {(a + c) / 2} {d} {c} {d}" for (a, b), (c, d) in zip(points, points[1:]))  # noqa: RUF007
    return f"M{points[0][0]} {points[0][1]}{''.join(bends)}"
