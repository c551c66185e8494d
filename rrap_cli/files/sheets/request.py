"""What a problem file says that bears on how its sheet is read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from rrap_cli.files.fields import COLUMNS, RANGE, RATES, Dimension
from rrap_cli.files.node import Node

GIVEN_LIFE = ("reliability", *RANGE)
VENDOR_FIGURES = ("availability", "unavailability", "pfd")
DANGEROUS_RATES = ("dangerous_rate", "undetected_rate", "detected_rate")
LIFE = (*GIVEN_LIFE, "unreliability", *RATES, "life", "scale", *VENDOR_FIGURES, *DANGEROUS_RATES)
"""The fields that say how likely a unit is to fail."""
ROW_RULES = {
    "struck": ("skip", "read"),
    "hidden": ("skip", "read"),
    "not_fitted": ("skip", "read"),
    "assemblies": ("skip", "read"),
    "failure_modes": ("add", "once", "read"),
}
"""The kinds of row that may be no subsystems, and what `rows` may say of each."""


@dataclass(frozen=True)
class Request:
    figures: Collection[str] = ()
    """The fields that formulas read."""
    sheet: Node | None = None
    columns: Mapping[str, Node] = field(default_factory=dict)
    ignored: Collection[Node] = ()
    rows: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, Node] = field(default_factory=dict)
    named: Collection[str] = ()
    """The names in the structure. A row with one of them is a subsystem, whatever it looks like."""
    repairs: bool = False
    """Whether a case may measure availability."""
    is_new: bool = False
    """`init` is reading the sheet, so there is no problem file yet whose meaning could change."""

    @property
    def fields(self) -> list[str]:
        """All that a column can stand for."""
        return list(dict.fromkeys([*COLUMNS, *self.figures]))

    @property
    def has_default_life(self) -> bool:
        return any(name in self.defaults for name in (*self.lives, "parts"))

    @property
    def lives(self) -> list[str]:
        return [name for name in LIFE if not self.is_own(name)]

    def is_own(self, name: str) -> bool:
        """Whether it is only a figure of the user's, of which rrap knows nothing."""
        return name in self.figures and (name not in COLUMNS or COLUMNS[name].opt_in)

    def dimension(self, name: str) -> Dimension:
        """In a sheet, a column of FIT may state any unit of a rate."""
        return Dimension.NUMBER if self.is_own(name) else Dimension.RATE if name == "fit" else COLUMNS[name].dimension

    def is_timed(self, name: str) -> bool:
        return self.dimension(name) in (Dimension.TIME, Dimension.RATE, Dimension.MONEY_RATE)


def row_rules(node: Node) -> dict[str, str]:
    return {kind: rule.choice(ROW_RULES[kind]) for kind, rule in node.mapping(ROW_RULES).items()}
