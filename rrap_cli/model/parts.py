"""Subsystems and their parts."""

import math
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from rrap_cli.model.duty import Duty
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.lives import Life
from rrap_cli.model.numeric import DEAD, TINY
from rrap_cli.model.prices import Price
from rrap_cli.model.redundancy import Redundancy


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
    start: float = 1.0
    """The chance that a waiting unit starts when it is called."""
    capacity: float | None = None
    at_most: int | None = None
    installed: int = 0
    unavailability: float | None = None
    """Of one unit, where a vendor states it in place of a rate and an mttr."""
    pfd: float | None = None
    """One unit's mean chance of having failed, over an interval between proof tests."""
    coverage: float = 0.0
    test_cost: float = 0.0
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
        return self.mission_time is None if self.life else self.unavailability is not None and not self.source

    @property
    def given_hazard(self) -> float:
        """-ln r, where r is given."""
        return self.hazard or hazard_of(self.max_reliability)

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
        if self.unavailability is not None:
            odds = failures * self.unavailability / (1 - self.unavailability)
            part = replace(part, unavailability=min(odds / (1 + odds), math.nextafter(1, 0)))
        if self.life:
            part = replace(part, life=self.life.scaled(failures, self.mission_time))
            return part.on_mission(self.mission_time) if self.mission_time else part
        if not TINY < self.given_hazard < DEAD:
            return part
        hazard = self.given_hazard * failures
        r, pfd = math.exp(-hazard), self.pfd and -math.expm1(-hazard)
        return replace(part, min_reliability=r, max_reliability=r, hazard=hazard, pfd=pfd)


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
    load: float | None = None
    """In the unit of the parts' capacities. It takes the place of the number required."""
    load_unit: str = field(default="", compare=False)
    proof_test: tuple[float, ...] = ()
    """The intervals to choose from, shortest first."""

    @property
    def catalogue(self) -> bool:
        return bool(self.parts[0].name)

    @property
    def chosen(self) -> bool:
        return self.parts[0].chosen

    @cached_property
    def duty(self) -> Duty:
        if self.load is None:
            return Duty((1.0,) * len(self.parts), self.redundancy.required)
        return Duty(tuple(part.capacity or 0.0 for part in self.parts), self.load)

    @property
    def may_hold_spares(self) -> bool:
        return self.max_units is None or self.max_units > min(self.duty.required)


def hazard_of(reliability: float) -> float:
    """-ln r of a given reliability, with 1 - r taken in decimal so that 0.99999 fails exactly one time in 1e5."""
    if reliability < 0.5:
        return -math.log(reliability) if reliability else DEAD
    return max(TINY, -math.log1p(-float(1 - Decimal(repr(reliability)))))
