"""Frozen results. Their fields are the JSON's."""

from dataclasses import dataclass, field, is_dataclass
from typing import Any, Literal, cast

from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY
from rrap_cli.notes import Note
from rrap_cli.version import FORMAT

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Allocation:
    """What one subsystem gets. `parts` is set for a catalogue. `running` units start out running, and the rest wait.

    `r` is None where there is no one figure: with no units, with mixed parts, or with a rate and no mission.
    """

    name: str
    x: int
    r: float | None = None
    parts: FrozenDict[int] | None = None
    running: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Use:
    used: float
    limit: float | None
    slack: float | None
    enforced: bool


@dataclass(frozen=True)
class Costs:
    procurement: float
    replacement: float
    downtime: float
    repair: float = 0.0
    running: float = 0.0

    @property
    def total(self) -> float:
        return self.procurement + self.replacement + self.downtime + self.repair + self.running


@dataclass(frozen=True)
class Violation:
    """`name` is the resource whose limit is broken, or the subsystem that is out of its bounds."""

    rule: Literal["limit", "target", "bounds"]
    name: str
    message: str


class Record:
    def to_dict(self) -> dict[str, Any]:
        """Plain dictionaries and lists, as in the JSON output."""
        return _plain(self)


def _plain(value: Any) -> Any:
    if isinstance(value, str | int | float | None):
        return str(value) if isinstance(value, Note) else value
    if is_dataclass(value):  # asdict copies every number, and takes three times as long
        value = {name: getattr(value, name) for name in value.__dataclass_fields__}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items() if not (key == "parts" and item is None)}
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value


@dataclass(frozen=True, kw_only=True)
class Evaluation(Record):
    """One design under one case."""

    format: int = FORMAT
    problem: str
    case: str
    feasible: bool
    objective: float
    measure: str = RELIABILITY
    reliability: float | None
    unreliability: float | None
    availability: float | None = None
    unavailability: float | None = None
    design: tuple[Allocation, ...]
    resources: FrozenDict[Use]
    tco: Costs | None
    violations: tuple[Violation, ...]

    @property
    def up(self) -> float:
        """Reliability or availability, whichever the case measures."""
        return cast(float, self.availability if self.measure == AVAILABILITY else self.reliability)

    @property
    def down(self) -> float:
        """1 - up, with all its digits."""
        return cast(float, self.unavailability if self.measure == AVAILABILITY else self.unreliability)


@dataclass(frozen=True, kw_only=True)
class Result(Record):
    """The outcome of a solve. Without a design, its figures are None and `reason` says why there is none.

    Where reliability or availability is maximised, `objective` and `bound` are values of it, and `gap` is relative
    to the smaller of it and its complement.
    """

    format: int = FORMAT
    problem: str
    case: str
    solver: str
    status: Status
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    measure: str = RELIABILITY
    reliability: float | None = None
    unreliability: float | None = None
    availability: float | None = None
    unavailability: float | None = None
    design: tuple[Allocation, ...] = ()
    resources: FrozenDict[Use] = field(default_factory=FrozenDict)
    tco: Costs | None = None
    seconds: float = field(default=0.0, compare=False)
    reason: Note | None = None
    notes: tuple[Note, ...] = ()
    interrupted: bool = False

    @property
    def up(self) -> float | None:
        """Reliability or availability, whichever the case measures."""
        return self.availability if self.measure == AVAILABILITY else self.reliability

    @property
    def down(self) -> float | None:
        """1 - up, with all its digits."""
        return self.unavailability if self.measure == AVAILABILITY else self.unreliability
