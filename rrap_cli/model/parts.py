"""Subsystems and their parts, and the same data as arrays."""

import math
from collections.abc import Iterator
from dataclasses import astuple, dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from rrap_cli.model.formula import Formula
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.numeric import DEAD, TINY, Floats, Ints
from rrap_cli.model.prices import Price
from rrap_cli.model.redundancy import Active, Redundancy, log_states


@dataclass(frozen=True)
class Part:
    """One kind of unit. Its reliability is given when both ends of the range are equal, else chosen."""

    name: str
    min_reliability: float
    max_reliability: float
    price: Price
    figures: FrozenDict[float]
    hazard: float | None = None
    """-ln r, where it has digits that the reliability has lost."""

    @property
    def chosen(self) -> bool:
        return self.min_reliability < self.max_reliability


@dataclass(frozen=True)
class Subsystem:
    """Without a catalogue there is one part, whose name is empty. Equal subsystems differ in name alone."""

    name: str = field(compare=False)
    parts: tuple[Part, ...]
    redundancy: Redundancy
    mixing: bool
    min_units: int
    max_units: int | None
    place: str = field(default="", compare=False, repr=False)

    @property
    def catalogue(self) -> bool:
        return bool(self.parts[0].name)

    @property
    def chosen(self) -> bool:
        return self.parts[0].chosen


def hazard_of(reliability: float) -> float:
    """-ln r of a given reliability, with 1 - r taken in decimal so that 0.99999 fails exactly one time in 1e5."""
    if reliability < 0.5:
        return -math.log(reliability) if reliability else DEAD
    return max(TINY, -math.log1p(-float(1 - Decimal(repr(reliability)))))


class PartTable:
    """Every part of every subsystem, a row each. In the methods, `rows` names the part behind each first index."""

    def __init__(self, subsystems: tuple[Subsystem, ...]) -> None:
        self.subsystems = subsystems
        parts = [part for subsystem in subsystems for part in subsystem.parts]
        sizes = [len(subsystem.parts) for subsystem in subsystems]
        self.rows = np.arange(len(parts))
        self.owner = np.repeat(np.arange(len(subsystems)), sizes)
        self.first = np.cumsum([0, *sizes])
        self.chosen = np.array([part.chosen for part in parts])
        self.min_r = np.array([part.min_reliability for part in parts])
        self.max_r = np.array([part.max_reliability for part in parts])
        given = np.array([1.0 if part.chosen else part.hazard or hazard_of(part.max_reliability) for part in parts])
        self.min_y, self.max_y = given, given.copy()
        self.min_y[self.chosen] = np.maximum(-np.log(self.max_r[self.chosen]), TINY)
        self.max_y[self.chosen] = -np.log(self.min_r[self.chosen])
        self.figures = {name: np.array([part.figures[name] for part in parts]) for name in parts[0].figures}
        self._models, self._model = _number([type(part.price) for part in parts])
        self._kinds, self._kind = _number([subsystems[owner].redundancy for owner in self.owner])
        values = [astuple(part.price) for part in parts]  # type: ignore[call-overload]
        width = max(map(len, values))
        self._parameters = np.array([row + (0.0,) * (width - len(row)) for row in values]).T

    def of(self, subsystem: int) -> Ints:
        return self.rows[self.first[subsystem] : self.first[subsystem + 1]]

    def price(self, rows: Ints, y: Floats, slope: bool = False) -> Floats:
        """Unit prices, or their derivatives in y."""
        result = np.empty(y.shape)
        for model, at in _groups(self._models, self._model[rows]):
            parameters = self._parameters[: len(model.__dataclass_fields__), rows[at]]
            price = model(*(_along(values, y) for values in parameters))
            result[at] = price.slope(y[at]) if slope else price(y[at])
        return result

    def kinds(self, rows: Ints) -> Iterator[tuple[Redundancy, Any]]:
        """Each kind of redundancy among `rows`, with an index to those that have it."""
        return _groups(self._kinds, self._kind[rows])

    def log_states(self, rows: Ints, x: Ints, y: Floats) -> tuple[Floats, Floats]:
        """ln q and ln p of subsystems that each hold x units of one part."""
        log_q, log_p = np.empty(y.shape), np.empty(y.shape)
        for kind, at in self.kinds(rows):
            log_q[at], log_p[at] = log_states(kind, x[at], y[at])
        return log_q, log_p

    def log_states_of_mix(self, subsystem: int, counts: Ints) -> tuple[Floats, Floats]:
        """ln q and ln p of one subsystem for counts [designs, parts]."""
        active = Active(self.subsystems[subsystem].redundancy.required)
        return active.log_states_of_mix(counts, self.min_y[self.of(subsystem)])

    def values(self, formula: Formula, rows: Ints, x: Ints) -> dict[str, Floats]:
        """What a formula reads, but for the price."""
        figures = {name: _along(self.figures[name][rows], x) for name in formula.names if name in self.figures}
        return {**figures, "x": x.astype(float)}

    def use(self, formula: Formula, rows: Ints, x: Ints, price: Floats) -> Floats:
        """What x units of each part use; nothing where x is 0."""
        return np.where(x > 0, formula({**self.values(formula, rows, x), "cost": price}), 0.0)


def _along(values: Floats, like: Floats | Ints) -> Floats:
    return values.reshape(-1, *(1,) * (like.ndim - 1))


def _number(items: list[Any]) -> tuple[list[Any], Ints]:
    numbers = {item: number for number, item in enumerate(dict.fromkeys(items))}
    return list(numbers), np.array([numbers[item] for item in items])


def _groups(items: list[Any], numbers: Ints) -> Iterator[tuple[Any, Any]]:
    if len(items) == 1:
        yield items[0], slice(None)
        return
    for number, item in enumerate(items):
        if len(at := np.flatnonzero(numbers == number)):
            yield item, at
