"""Designs and figures as somebody printed them. Solvers never read these."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from rrap_cli.model.frozen import FrozenDict


@dataclass(frozen=True)
class Figure:
    """A number with the digits it was given in."""

    text: str
    rank: int | None = None

    @property
    def value(self) -> float:
        return float(self.text)

    @property
    def places(self) -> int:
        return min(max(0, -int(Decimal(self.text).as_tuple().exponent)), 300)


@dataclass(frozen=True)
class Claim:
    """A design as it was typed: per subsystem a count or counts by part, and r where the solver would choose it."""

    x: tuple[int | FrozenDict[int], ...]
    r: tuple[Figure | None, ...]
    running: tuple[int | str | None, ...] | None = None
    """The strategies, as `evaluate` takes them. None leaves them all to rrap."""
    proof_test: tuple[float | None, ...] | None = None
    """The intervals in hours, as `evaluate` takes them."""
    copies: FrozenDict[int] | None = None


@dataclass(frozen=True)
class Published:
    """`printed` maps a source, such as a table, to its figures.

    Their keys are reliability, which stands for availability too, mpi, tco, `NAME use`, `NAME slack` and the criteria.
    """

    name: str
    case: str
    claim: Claim | None
    source: str
    printed: FrozenDict[FrozenDict[Figure]]

    @property
    def figures(self) -> dict[str, Figure]:
        """Each figure, from the last source that prints it."""
        return {key: figure for figures in self.printed.values() for key, figure in figures.items()}


@dataclass(frozen=True)
class Comparison:
    """`reference` is the case behind MPI and TCO. A criterion divides reliability by a resource's use or the TCO."""

    reference: str
    reference_design: str | None = None
    criteria: FrozenDict[str] = field(default_factory=FrozenDict)
    caveat: str = ""
    """How far the problem's figures can be trusted."""


def sources_of(entries: Iterable[Published]) -> list[str]:
    """Each once, in the order in which the entries name them."""
    return list(dict.fromkeys(source for entry in entries for source in (entry.source, *entry.printed)))
