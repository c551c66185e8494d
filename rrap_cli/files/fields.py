"""The fields of a subsystem or a part. Each is declared once, and the readers, hints, `init` and `sweep` follow."""

from dataclasses import dataclass
from enum import Enum, auto


class Dimension(Enum):
    WORD = auto()
    """A name, a flag or a list. Every other dimension is numeric."""
    COUNT = auto()
    NUMBER = auto()
    SHARE = auto()
    """From 0 to 1."""
    TIME = auto()
    RATE = auto()
    """Failures an hour."""
    MONEY = auto()
    MONEY_RATE = auto()
    SIZE = auto()
    """A load or a capacity, in a unit of the user's own."""


WORD, COUNT, NUMBER, SHARE, TIME, RATE, MONEY, MONEY_RATE, SIZE = Dimension


@dataclass(frozen=True)
class Field:
    name: str
    dimension: Dimension
    of_part: bool = True
    """Whether each part of a catalogue may have its own. Otherwise it is the whole subsystem's."""
    yields: bool = True
    """Whether it is the user's own figure, with no other effect, in a file where a formula reads it."""
    opt_in: bool = False
    """Whether a sheet's column is ignored until `columns` takes it, so that older problem files keep their meaning."""


TABLE = {
    field.name: field
    for field in (
        Field("name", WORD, yields=False),
        # How a unit fails
        Field("reliability", SHARE, yields=False),
        Field("unreliability", SHARE),
        Field("mtbf", TIME),
        Field("failure_rate", RATE),
        Field("fit", NUMBER),
        Field("life", WORD),
        Field("shape", NUMBER),
        Field("scale", TIME),
        # Its price
        Field("cost", MONEY, yields=False),
        Field("min_reliability", SHARE, yields=False),
        Field("max_reliability", SHARE, yields=False),
        Field("alpha", NUMBER, yields=False),
        Field("beta", NUMBER, yields=False),
        Field("mission_time", TIME, yields=False),
        Field("base_cost", MONEY, yields=False),
        Field("feasibility", NUMBER, yields=False),
        Field("limit_reliability", SHARE, yields=False),
        # Its upkeep
        Field("mttr", TIME),
        Field("repair_cost", MONEY),
        Field("running_cost", MONEY_RATE),
        # How the units work together
        Field("parts", WORD, of_part=False, yields=False),
        Field("mixing", WORD, of_part=False, yields=False),
        Field("min_units", COUNT, of_part=False, yields=False),
        Field("max_units", COUNT, of_part=False, yields=False),
        Field("required", COUNT, of_part=False, yields=False),
        Field("redundancy", WORD, of_part=False, yields=False),
        Field("switch", SHARE, of_part=False, yields=False),
        Field("dormancy", SHARE, of_part=False),
        Field("common_cause", SHARE, of_part=False),
        Field("crews", COUNT, of_part=False),
        Field("start", SHARE, opt_in=True),
        # Loads, and what is already there
        Field("load", SIZE, of_part=False, opt_in=True),
        Field("capacity", SIZE, opt_in=True),
        Field("at_most", COUNT, opt_in=True),
        Field("installed", COUNT, opt_in=True),
        # Figures as a vendor states them
        Field("availability", SHARE, opt_in=True),
        Field("unavailability", SHARE, opt_in=True),
        Field("pfd", SHARE),
        # Proof tests
        Field("proof_test", TIME, of_part=False, opt_in=True),
        Field("test_cost", MONEY, opt_in=True),
        Field("coverage", SHARE, opt_in=True),
        # Doubt
        Field("error_factor", NUMBER, opt_in=True),
    )
}


def of_dimension(*dimensions: Dimension) -> tuple[str, ...]:
    return tuple(name for name, field in TABLE.items() if field.dimension in dimensions)


FIELDS = tuple(TABLE)
PART_FIELDS = tuple(name for name, field in TABLE.items() if field.of_part)
YIELDING = frozenset(name for name, field in TABLE.items() if field.yields)
RANGE = ("min_reliability", "max_reliability")
RATES = ("mtbf", "failure_rate", "fit")
