"""Frozen results. Their fields are the JSON's."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from rrap_cli.model.frozen import FrozenDict
from rrap_cli.notes import Note
from rrap_cli.version import FORMAT

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Allocation:
    """What one subsystem gets. `parts` is set for a catalogue, and `r` is None where different parts are mixed."""

    name: str
    x: int
    r: float | None = None
    parts: FrozenDict[int] | None = None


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

    @property
    def total(self) -> float:
        return self.procurement + self.replacement + self.downtime


@dataclass(frozen=True)
class Violation:
    """`name` is the resource whose limit is broken, or the subsystem that is out of its bounds."""

    rule: Literal["limit", "target", "bounds"]
    name: str
    message: str


class Record:
    def to_dict(self) -> dict[str, Any]:
        """Plain dictionaries and lists, as in the JSON output."""
        return _plain(asdict(self))  # type: ignore[call-overload]


def _plain(value: Any) -> Any:
    if isinstance(value, Note):
        return str(value)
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
    reliability: float
    unreliability: float
    design: tuple[Allocation, ...]
    resources: FrozenDict[Use]
    tco: Costs | None
    violations: tuple[Violation, ...]


@dataclass(frozen=True, kw_only=True)
class Result(Record):
    """The outcome of a solve. Without a design, its figures are None and `reason` says why there is none.

    Where reliability is maximised, `objective` and `bound` are reliabilities and `gap` is relative to unreliability.
    """

    format: int = FORMAT
    problem: str
    case: str
    solver: str
    status: Status
    objective: float | None = None
    bound: float | None = None
    gap: float | None = None
    reliability: float | None = None
    unreliability: float | None = None
    design: tuple[Allocation, ...] = ()
    resources: FrozenDict[Use] = field(default_factory=FrozenDict)
    tco: Costs | None = None
    seconds: float = field(default=0.0, compare=False)
    reason: Note | None = None
    notes: tuple[Note, ...] = ()
    interrupted: bool = False
