"""Subsystems and their parts, and the same data as arrays."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from rrap_cli.model.formula import Formula
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.laws import Law, MissionLaw
from rrap_cli.model.lives import Gamma, Life
from rrap_cli.model.numeric import DEAD, TINY, Floats, Ints
from rrap_cli.model.prices import Price
from rrap_cli.model.redundancy import Active, Redundancy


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
    life: Life | None = None
    """What the reliability comes from, over `mission_time`."""
    mission_time: float | None = None
    rate: float | None = None
    """Failures an hour, for availability."""
    mttr: float | None = None
    repair_cost: float = 0.0
    running_cost: float = 0.0
    """An hour, for each unit installed."""
    error_factor: float | None = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    """The field that the reliability comes from, such as `mtbf`, `unreliability` or `scale`. Empty if it is chosen."""
    rate_source: str = field(default="", compare=False)
    """The field that the long-run figure comes from, such as `fit` or `availability`. Empty if there is none."""

    @property
    def chosen(self) -> bool:
        return self.min_reliability < self.max_reliability

    @property
    def lacks_mission(self) -> bool:
        """Such a part has no reliability, and its range means nothing. It serves availability cases only."""
        return self.life is not None and self.mission_time is None

    def on_mission(self, time: float) -> "Part":
        """With the reliability that its life gives over this time."""
        if self.life is None:
            return self
        hazard = self.life.hazard(time)
        r = math.exp(-hazard)
        return replace(self, min_reliability=r, max_reliability=r, hazard=hazard, mission_time=time)

    def scaled(self, failures: float = 1.0, repair: float = 1.0) -> "Part":
        """With its rate and its hazard, and its mttr, so many times as large. A chosen reliability stays."""
        part = replace(self, mttr=self.mttr and self.mttr * repair, rate=self.rate and self.rate * failures)
        if self.chosen or failures == 1:
            return part
        if self.life:
            part = replace(part, life=self.life.scaled(failures, self.mission_time))
            return part.on_mission(self.mission_time) if self.mission_time else part
        hazard = self.hazard or hazard_of(self.max_reliability)
        if not TINY < hazard < DEAD:
            return part
        r = math.exp(-hazard * failures)
        return replace(part, min_reliability=r, max_reliability=r, hazard=hazard * failures)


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
    common_cause: float = 0.0
    crews: int | None = None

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
    """Every part of every subsystem, a row each. In the methods, `rows` names the part behind each first index.

    Its states are those at the end of a mission. `RepairTable` has the long-run ones.
    """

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
        self.running_cost = np.array([part.running_cost for part in parts])
        self._models, self._model = _number([type(part.price) for part in parts])
        self._laws, self._law = _number([self._law_of(each, part) for each in subsystems for part in each.parts])
        values = [tuple(vars(part.price).values()) for part in parts]
        width = max(map(len, values))
        self._parameters = np.array([row + (0.0,) * (width - len(row)) for row in values]).T

    def _law_of(self, subsystem: Subsystem, part: Part) -> Law:
        gamma = None
        if isinstance(part.life, Gamma) and part.mission_time and not isinstance(subsystem.redundancy, Active):
            gamma = (part.life.shape, part.mission_time / part.life.scale)
        return MissionLaw(subsystem.redundancy, subsystem.common_cause, gamma)

    def _stress(self, rows: Ints, y: Floats) -> Floats:
        """What the laws take for y."""
        return y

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

    def laws(self, rows: Ints) -> Iterator[tuple[Law, Any]]:
        """Each law among `rows`, with an index to those that follow it."""
        return _groups(self._laws, self._law[rows])

    def log_states(self, rows: Ints, x: Ints, y: Floats, running: Ints | None = None) -> tuple[Floats, Floats]:
        """ln q and ln p of subsystems that each hold x units of one part.

        Each uses its best strategy, but where `running` is above 0 and so names one.
        """
        log_q, log_p, stress = np.empty(y.shape), np.empty(y.shape), self._stress(rows, y)
        for law, at in self.laws(rows):
            log_q[at], log_p[at] = law.log_states(x[at], stress[at], None if running is None else running[at])
        return log_q, log_p

    def running(self, rows: Ints, x: Ints, y: Floats) -> Ints:
        """How many units start out running under the best strategy."""
        running, stress = np.empty(y.shape, int), self._stress(rows, y)
        for law, at in self.laws(rows):
            running[at] = law.running(x[at], stress[at])
        return running

    def unit_hazards(self, rows: Ints) -> Floats:
        """-ln of the chance that one unit on its own is up, where r is given."""
        return self.min_y[rows]

    def log_states_of_mix(self, subsystem: int, counts: Ints) -> tuple[Floats, Floats]:
        """ln q and ln p of one subsystem for counts [designs, parts]."""
        active = Active(self.subsystems[subsystem].redundancy.required)
        return active.log_states_of_mix(counts, self.unit_hazards(self.of(subsystem)))

    def shared_hazards(self) -> Floats:
        """[parts]: the -ln p that common causes leave, however many units there are."""
        return np.array([each.common_cause for each in self.subsystems])[self.owner] * self.min_y

    def running_costs(self, rows: Ints, x: Ints) -> Floats:
        """An hour, of x units of each part."""
        return _along(self.running_cost[rows], x) * x

    def repair_costs(self, rows: Ints, x: Ints, running: Ints | None = None) -> Floats:
        """An hour, of x units of each part. Nothing is repaired during a mission."""
        return np.zeros(x.shape)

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
    elif len(numbers):
        order = np.argsort(numbers, kind="stable")
        for at in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
            yield items[numbers[at[0]]], at
