"""The block diagram, as markup that page.css lays out.

Groups nest as boxes. One that is too wide for the page, or is named in several places, becomes a box that links to a
panel of its own. So each group is drawn once, however a fault tree shares it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape

from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.problem import Problem
from rrap_cli.model.structure import AtLeast, Block, Copies, Links, Paths, Structure, blocks_of
from rrap_cli.output.document import Picture
from rrap_cli.output.views import cells, network, trade
from rrap_cli.output.views.junctions import wiring_of
from rrap_cli.wording import counted

MOST_PATHS = 40
MOST_IN_FULL = 40
"""Subsystems in a diagram that shows each one's details. A larger one shows names and counts."""
MOST_OPEN = 24
"""Panels that are shown without a click."""
MOST_SQUARES = 10
PAGE, FULL_BLOCK, LETTER, PADDING, FORK, VOTE, FRAME, PILE = 1100, 157, 7, 26, 30, 60, 22, 12
"""Widths in pixels, as page.css gives them. They only decide what gets a panel."""


@dataclass(frozen=True)
class _Piece:
    """A series of stages. At the top of a diagram or a panel, they wrap onto further rows."""

    stages: tuple[str, ...]
    width: float
    has_spares: bool
    panels: tuple[int, ...] = ()
    """Those that it links to."""

    @classmethod
    def of(cls, stages: Iterable[str], width: float, inner: Sequence["_Piece"]) -> "_Piece":
        panels = tuple(panel for piece in inner for panel in piece.panels)
        return cls(tuple(stages), width, any(piece.has_spares for piece in inner), panels)

    @property
    def html(self) -> str:
        return "".join(self.stages)


def block_diagram(problem: Problem, design: Sequence[Allocation], title: str) -> Picture:
    drawer = _Drawer(problem, design)
    whole = drawer.whole()
    stages = list(whole.stages)
    if whole not in drawer.networks:
        stages[0] = '<span class="end">in</span>' + stages[0]
        stages[-1] += '<span class="end">out</span>'
    notes = list(drawer.notes)
    if whole.has_spares:
        notes.append("The shaded blocks have spares.")
    if any(times > 1 for times in drawer.drawn.values()):
        notes.append("A name that appears more than once is one and the same block.")
    if drawer.wraps or (whole.width > PAGE and len(stages) > 1):
        notes.append("A long series runs on from the end of each row to the start of the next.")
    panels = ""
    if drawer.panels:
        opened = " open" if len(drawer.panels) <= MOST_OPEN else ""
        summary = f"<summary>Inside the dashed boxes: {counted(len(drawer.panels), 'group')}</summary>"
        panels = f'<details{opened}>{summary}<div class="panels">{"".join(drawer.panels_from(whole))}</div></details>'
    size = "" if drawer.in_full else ' class="compact"'
    return Picture(title, f"<div{size}>{_rows(stages)}{panels}</div>", notes)


class _Drawer:
    def __init__(self, problem: Problem, design: Sequence[Allocation]) -> None:
        self.problem, self.design = problem, design
        self.in_full = len(problem.subsystems) <= MOST_IN_FULL
        self.groups: dict[str, _Piece] = {}
        self.links_to: dict[str, _Piece] = {}
        self.networks: list[_Piece] = []
        self.panels: list[tuple[str, _Piece]] = []
        self.notes: dict[str, None] = {}
        self.drawn: Counter[Block] = Counter()
        self.wraps = False
        self.mentions = Counter(
            block for each in (problem.structure, *problem.groups.values()) for block in _mentions(each)
        )

    def whole(self) -> _Piece:
        """Each group is drawn after those that it names, so a deep tree needs no deep recursion."""
        for name, group in self.problem.groups.items():
            self.groups[name] = self._piece(group)
        top = self.problem.structure
        return self.groups[top] if isinstance(top, str) else self._piece(top)

    def panels_from(self, whole: _Piece) -> Iterator[str]:
        """In the order of reading: each panel is followed by those that it links to."""
        seen, stack = set(), list(reversed(whole.panels))
        while stack:
            if (number := stack.pop()) not in seen:
                seen.add(number)
                title, piece = self.panels[number]
                stack += reversed(piece.panels)
                yield f'<div class="panel" id="group-{number}"><h3>{escape(title)}</h3>{_rows(piece.stages)}</div>'

    def _piece(self, structure: Structure) -> _Piece:
        match structure:
            case Links():
                if structure.two_way:
                    self.notes["A link with an arrow at each end works both ways."] = None
                return self._network(structure, partial(network.of_links, structure))
            case Copies():
                return self._copies(structure)
            case Paths():
                return self._paths(structure)
            case AtLeast() if structure.is_series:
                pieces = [self._piece(block) for block in structure.blocks]
                stages = (stage for piece in pieces for stage in piece.stages)
                return _Piece.of(stages, sum(piece.width for piece in pieces), pieces)
            case AtLeast():
                return self._parallel(structure)
            case str() if self.mentions[structure] == 1 and self.groups[structure].width + FRAME < PAGE - FORK - VOTE:
                inner = self.groups[structure]
                label = f"<small>{escape(structure)}</small>"
                html = f'<div class="group">{label}<div class="series">{inner.html}</div></div>'
                return _Piece.of([html], inner.width + FRAME, [inner])
        return self._box(structure, self.in_full)

    def _copies(self, copies: Copies) -> _Piece:
        """One copy, on top of a pile."""
        block = copies.block
        name = block if isinstance(block, str) else self.problem.subsystems[block].name
        group = next(each for each in self.problem.copied if each.name == name)
        inner = self.groups[block] if isinstance(block, str) else self._box(block, self.in_full)
        if inner.width + FRAME + PILE > PAGE - FORK - VOTE:
            inner = self._box(block, self.in_full)
        count = trade.count_of(group, self.design) if self.design else copies.most
        label = trade.copies_text(group, count)
        if not self.design and copies.least < count:
            label = f"up to {label}"
        kind = "group copies" + (" pile" if count > 1 else "" if count else " absent")
        if count > 1:
            self.notes["A pile of frames stands for copies of one design, of which one is drawn."] = None
        html = f'<small title="{escape(label)}">{escape(label)}</small><div class="series">{inner.html}</div>'
        return _Piece.of([f'<div class="{kind}">{html}</div>'], inner.width + FRAME + PILE, [inner])

    def _parallel(self, gate: AtLeast) -> _Piece:
        vote, around = "", FORK
        if gate.count > 1:
            vote, around = f'<span class="vote">{gate.count} of {len(gate.blocks)}</span>', FORK + VOTE
        pieces = []
        for block in gate.blocks:
            piece = self._piece(block)
            pieces.append(self._panel(self._describe(block), piece) if piece.width + around > PAGE else piece)
        branches = "".join(f'<div class="branch">{piece.html}</div>' for piece in pieces)
        html = f'<div class="parallel">{branches}</div>{vote}'
        return _Piece.of([html], max(piece.width for piece in pieces) + around, pieces)

    def _paths(self, paths: Paths) -> _Piece:
        """As the network that has these paths, or else as a row for each."""
        shared = sum(map(len, paths.paths)) > len(blocks_of(paths))
        if shared and (wiring := wiring_of(paths)):
            return self._network(paths, partial(network.of_wiring, wiring))
        if len(paths.paths) > MOST_PATHS:
            self.notes[f"Only {MOST_PATHS} of the {len(paths.paths)} paths are drawn."] = None
        return self._piece(AtLeast(1, tuple(AtLeast(len(path), path) for path in paths.paths[:MOST_PATHS])))

    def _network(self, structure: Links | Paths, draw: Callable[[network.Markup], network.Drawing]) -> _Piece:
        boxes = {block: self._box(block, in_full=True, roomy=False) for block in blocks_of(structure)}
        drawing = draw(lambda block: boxes[block].html)
        self.networks.append(_Piece.of([drawing.svg], drawing.width, list(boxes.values())))
        return self.networks[-1]

    def _box(self, block: Block, in_full: bool, roomy: bool = True) -> _Piece:
        """A subsystem, or a link to a named group's panel."""
        self.drawn[block] += 1
        if isinstance(block, str):
            if block not in self.links_to:
                self.links_to[block] = self._panel(block, self.groups[block])
            return self.links_to[block]
        subsystem = self.problem.subsystems[block]
        name, spares = subsystem.name, bool(self.design) and trade.spares(subsystem, self.design[block]) > 0
        kind, details, tip = "block spared" if spares else "block", "", [name]
        if self.design:
            given = self.design[block]
            kind = kind if given.x else "block absent"
            lines = list(filter(None, [cells.arrangement(subsystem, given), cells.made_of(subsystem, given)]))
            bought = _bought(given)
            tip += [*lines, *_standby(given), *bought]
            lines += bought if roomy else []
            if in_full:
                details = self._units(given) + "".join(f"<span>{escape(line)}</span>" for line in lines)
            else:
                details = f" &times;{given.x}"
        html = f'<div class="{kind}" title="{escape("; ".join(tip))}"><strong>{escape(name)}</strong>{details}</div>'
        return _Piece((html,), self._width(f"{name} x1"), spares)

    def _units(self, given: Allocation) -> str:
        """One line, since a box in a network has a fixed height."""
        if given.x > MOST_SQUARES:
            return "".join(f"<span>{text}</span>" for text in _standby(given))
        if waiting := cells.waiting(given):
            self.notes["A hollow square is a unit on standby."] = None
        return f'<span class="units">{"&#9632;" * (given.x - waiting)}{"&#9633;" * waiting}</span>'

    def _panel(self, title: str, piece: _Piece) -> _Piece:
        """Draw a piece apart, and return the box that stands for it."""
        number = len(self.panels)
        self.wraps |= piece.width > PAGE and len(piece.stages) > 1
        self.panels.append((title, piece))
        kind = "block spared" if piece.has_spares else "block"
        html = f'<a class="{kind}" href="#group-{number}"><strong>{escape(title)}</strong></a>'
        return _Piece((html,), self._width(title), piece.has_spares, (number,))

    def _describe(self, structure: Structure) -> str:
        """A title for a group that has no name: its first and last blocks."""
        blocks = blocks_of(structure)
        ends = (end if isinstance(end, str) else self.problem.subsystems[end].name for end in (blocks[0], blocks[-1]))
        return " \N{HORIZONTAL ELLIPSIS} ".join(ends)

    def _width(self, text: str) -> float:
        return FULL_BLOCK if self.in_full else min(FULL_BLOCK, LETTER * len(text) + PADDING)


def _standby(given: Allocation) -> list[str]:
    return [f"{cells.waiting(given)} on standby"] if cells.waiting(given) else []


def _bought(given: Allocation) -> list[str]:
    if given.bought is None or not given.x:
        return []
    counts = {"kept": given.x - given.bought, "to buy": given.bought}
    return [", ".join(f"{count} {what}" for what, count in counts.items() if count)]


def _mentions(structure: Structure) -> Iterator[Block]:
    """Each block, as often as it may be drawn."""
    match structure:
        case AtLeast():
            for block in structure.blocks:
                yield from _mentions(block)
        case Paths():
            yield from (block for path in structure.paths for block in path)
        case Links() | Copies():
            yield from blocks_of(structure)
        case _:
            yield structure


def _rows(stages: Sequence[str]) -> str:
    return '<div class="diagram">' + "".join(f'<div class="stage">{stage}</div>' for stage in stages) + "</div>"
