"""A row of a parts list, by field."""

import math
import re
from dataclasses import dataclass

from rrap_cli.files.fields import RATES
from rrap_cli.files.node import NUMBER, Node
from rrap_cli.files.sheets.grid import Row
from rrap_cli.files.sheets.request import LIFE
from rrap_cli.files.sheets.table import Table
from rrap_cli.model.lives import FIT

PLAIN = re.compile(r"[0-9]{1,20}(?:\.[0-9]{1,30})?(?:e-[0-9]{2})?")


@dataclass(frozen=True)
class Stored(Node):
    """From a cell that holds a number rather than text."""


@dataclass(frozen=True)
class Timed(Node):
    """In hours, or so much an hour, from a figure whose unit the sheet gives."""


@dataclass
class Record:
    """The filled cells of a row, by field. `section` changes at each heading and each total."""

    row: Row
    place: str
    nodes: dict[str, Node]
    section: int = 0

    def text(self, name: str) -> str:
        return str(self.nodes[name].value) if name in self.nodes else ""

    def number(self, name: str) -> float | None:
        if name not in self.nodes:
            return None
        text = self.text(name)
        return float(text) if PLAIN.fullmatch(text) else self.nodes[name].number() if NUMBER.fullmatch(text) else None

    def put(self, name: str, value: float | str, source: Node) -> None:
        self.nodes[name] = (Timed if isinstance(source, Timed) else Node)(str(value), source.place, name)

    def is_struck(self, table: Table) -> bool:
        """Its name or its part is, or else all of its several figures."""
        if not any(cell.struck for cell in self.row.cells.values()):
            return False
        cells = {name: cell for name in self.nodes if (cell := self.row.cells.get(table.columns[name].at))}
        labels = [cells.pop(name).struck for name in ("name", "part") if name in cells]
        return any(labels) or (len(cells) > 1 and all(cell.struck for cell in cells.values()))

    @property
    def label(self) -> str:
        names = [self.text(name) for name in ("name", "part") if name in self.nodes]
        return " ".join(names) or next(iter(self.row.cells.values())).text

    @property
    def rates(self) -> dict[str, float]:
        """In failures an hour, by the field that gives each."""
        given = {name: value for name in RATES if (value := self.number(name))}
        return {name: {"mtbf": 1 / value, "fit": value * FIT}.get(name, value) for name, value in given.items()}

    @property
    def hazard(self) -> float | None:
        """What adds up along a series: a rate, or -ln r."""
        works = [self.number("reliability"), self.number("availability")]
        fails = [self.number(name) for name in ("unreliability", "unavailability", "pfd")]
        chances = [*(1 - each for each in works if each), *filter(None, fails)]
        return next(iter([*self.rates.values(), *(-math.log1p(-each) for each in chances if 0 < each < 1)]), None)

    @property
    def has_life(self) -> bool:
        return any(name in self.nodes for name in LIFE)
