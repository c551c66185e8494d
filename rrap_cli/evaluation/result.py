"""Frozen results. Their fields are the JSON's."""

from dataclasses import Field, dataclass, field, is_dataclass
from typing import Any, Literal, cast

from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY
from rrap_cli.notes import Note
from rrap_cli.version import FORMAT

Status = Literal["optimal", "feasible", "infeasible", "unknown"]
WHERE_IT_APPLIES = {"json": "if set"}
"""Marks a field that the JSON leaves out when it is None, or an empty list of steps or copies."""


@dataclass(frozen=True)
class Allocation:
    """What one subsystem gets. `parts` is set for a catalogue. `running` units start out running, and the rest wait.

    `r` is None where there is no one figure: with no units, with mixed parts, or with a rate and no mission.
    """

    name: str
    x: int
    r: float | None = None
    parts: FrozenDict[int] | None = field(default=None, metadata=WHERE_IT_APPLIES)
    running: int | None = field(default=None, compare=False)
    required: int | None = field(default=None, compare=False, metadata=WHERE_IT_APPLIES)
    """Units that must work: of one size under a load, or in the vote of a tested subsystem."""
    bought: int | None = field(default=None, compare=False, metadata=WHERE_IT_APPLIES)
    """Units beyond those installed, in a problem that has any installed."""
    proof_test: float | None = field(default=None, metadata=WHERE_IT_APPLIES)
    """The interval, in hours."""
    copies: FrozenDict[int] | None = field(default=None, metadata={"json": False})
    """The number of each copied group that it is in, so that a result's `design` alone states the whole design."""


@dataclass(frozen=True)
class Step:
    """One step of a load curve: its share of the full load and of the time, and the measure at that load."""

    load: float
    share: float
    up: float
    down: float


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
        items = ((each, getattr(value, name)) for name, each in value.__dataclass_fields__.items())
        return {each.name: _plain(item) for each, item in items if not each.metadata or _is_written(each, item)}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value


def _is_written(marked: "Field[Any]", item: object) -> bool:
    return bool(marked.metadata["json"]) and item is not None and (item not in ((), {}) or marked.name == "parts")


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
    copies: FrozenDict[int] = field(default_factory=FrozenDict, metadata=WHERE_IT_APPLIES)
    steps: tuple[Step, ...] = field(default=(), metadata=WHERE_IT_APPLIES)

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
    copies: FrozenDict[int] = field(default_factory=FrozenDict, metadata=WHERE_IT_APPLIES)
    steps: tuple[Step, ...] = field(default=(), metadata=WHERE_IT_APPLIES)

    @property
    def up(self) -> float | None:
        """Reliability or availability, whichever the case measures."""
        return self.availability if self.measure == AVAILABILITY else self.reliability

    @property
    def down(self) -> float | None:
        """1 - up, with all its digits."""
        return self.unavailability if self.measure == AVAILABILITY else self.unreliability
