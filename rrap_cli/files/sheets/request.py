"""What a problem file says that bears on how its sheet is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from rrap_cli.files.fields import FIELDS, RANGE, RATES
from rrap_cli.files.node import Node

GIVEN_LIFE = ("reliability", *RANGE)
LIFE = (*GIVEN_LIFE, "unreliability", *RATES, "life", "scale")
"""The fields that say how likely a unit is to fail."""


@dataclass(frozen=True)
class Request:
    figures: Collection[str] = ()
    """The fields that formulas read."""
    sheet: Node | None = None
    columns: Mapping[str, Node] = field(default_factory=dict)
    ignored: Collection[Node] = ()
    defaults: Collection[str] = ()
    """The fields that have a default."""
    named: Collection[str] = ()
    """The names in the structure. A row with one of them is a subsystem, whatever it looks like."""
    repairs: bool = False
    """Whether a case may measure availability."""

    @property
    def fields(self) -> list[str]:
        """All that a column can stand for."""
        return list(dict.fromkeys([*(name for name in FIELDS if name != "parts"), "part", *self.figures]))

    @property
    def has_default_life(self) -> bool:
        return any(name in self.defaults for name in (*LIFE, "parts"))
