"""The frozen problem. `place` fields say where something was written, for error messages."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.model.combinations import check_together
from rrap_cli.model.copies import Copied
from rrap_cli.model.formula import COST, Resource
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.kinds import Regime
from rrap_cli.model.lives import YEAR
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.published import Comparison, Published
from rrap_cli.model.structure import Groups, Structure
from rrap_cli.model.system import System
from rrap_cli.model.table import PartTable

__all__ = ["COST", "Case", "LoadStep", "Problem", "Resource"]

RELIABILITY, AVAILABILITY, TCO = "reliability", "availability", "tco"
TCO_PARAMETERS = ("design_life", "downtime_cost", "replacement_factor")

ROUNDING = 5e-13
"""The relative error of floating point that a design may show against a limit or target which it meets exactly."""
HIGHEST_PFD = 0.1
"""That of SIL 1."""


@dataclass(frozen=True)
class LoadStep:
    """Every load is `share` times its own for `weight` of all the time."""

    share: float
    weight: float


@dataclass(frozen=True)
class Case:
    """One question about a system. `limits` holds all that are shown.

    `measure` is RELIABILITY or AVAILABILITY, and the target is a value of it. `objective` is RELIABILITY where the
    measure is maximised, whichever it is, and otherwise TCO or a resource. In a `timed` case, `design_life` is in hours
    and `downtime_cost` is that of an hour. Otherwise they are in any one unit of time.
    """

    name: str
    objective: str
    target: float | None = None
    limits: FrozenDict[float] = field(default_factory=FrozenDict)
    ignore_limits: tuple[str, ...] = ()
    design_life: float = 0.0
    downtime_cost: float = 0.0
    replacement_factor: float = 0.0
    replacement: str = "subsystem"
    inferred: tuple[str, ...] = field(default=(), compare=False, repr=False)
    measure: str = RELIABILITY
    discount_rate: float = 0.0
    timed: bool = False
    repair: bool = False
    """Whether units are repaired during a mission."""

    @property
    def regime(self) -> Regime:
        if self.measure == AVAILABILITY:
            return Regime.LONG_RUN
        return Regime.REPAIRED_MISSION if self.repair else Regime.MISSION

    @property
    def enforced(self) -> dict[str, float]:
        return {name: limit for name, limit in self.limits.items() if name not in self.ignore_limits}

    @property
    def discount(self) -> float:
        """The present worth of costs that are spread evenly over the design life, as a share of their sum."""
        decay = math.log1p(self.discount_rate) * self.design_life / YEAR
        return -math.expm1(-decay) / decay if decay else 1.0

    @property
    def upkeep_weight(self) -> float:
        """What the objective charges for a cost of 1 an hour: the present worth of the design life."""
        return self.design_life * self.discount

    @property
    def downtime_weight(self) -> float:
        """What the objective charges for a unit of unreliability or unavailability."""
        return self.upkeep_weight * self.downtime_cost

    @property
    def replacement_weight(self) -> float:
        """What the objective charges for a unit of failures times the value of what fails."""
        return self.replacement_factor * self.discount

    def without_ownership(self, objective: str) -> "Case":
        """The same case with an objective other than TCO."""
        costs = dict.fromkeys((*TCO_PARAMETERS, "discount_rate"), 0.0)
        return replace(self, objective=objective, timed=False, **costs)  # type: ignore[arg-type]

    @property
    def max_unreliability(self) -> float:
        """What the target allows, with room for rounding: the target itself is only known to half a last bit."""
        return 1.0 if self.target is None else min(1.0, (1 - self.target) * (1 + ROUNDING) + 2.0**-54)

    @property
    def max_hazard(self) -> float:
        """The same as -ln R."""
        if self.target is None:
            return math.inf
        return -math.log1p(-self.max_unreliability) if self.target > 0.5 else ROUNDING - math.log(self.target)


@dataclass(frozen=True)
class Problem:
    name: str
    subsystems: tuple[Subsystem, ...]
    structure: Structure
    system: System = field(compare=False, repr=False)
    resources: FrozenDict[Resource]
    cases: FrozenDict[Case]
    comparison: Comparison
    title: str = ""
    source: str = ""
    published: tuple[Published, ...] = ()
    notes: tuple[str, ...] = ()
    groups: Groups = field(default_factory=FrozenDict)
    copied: tuple[Copied, ...] = field(default=(), compare=False, repr=False)
    """The copied groups, each after those within it. In `system`, the head of a group stands for all its copies."""
    load_curve: tuple[LoadStep, ...] = ()
    origin: object = field(default=None, compare=False, repr=False)
    """What `files` needs to read the subsystems again with other figures."""

    @cached_property
    def parts(self) -> PartTable:
        """For what does not depend on the case: the rows, prices and figures."""
        return PartTable(self.subsystems, Regime.MISSION)

    @cached_property
    def copied_members(self) -> frozenset[int]:
        return frozenset(member for group in self.copied for member in group.members)

    @cached_property
    def chooses_intervals(self) -> bool:
        return any(len(subsystem.proof_test) > 1 for subsystem in self.subsystems)

    def parts_for(self, case: Case) -> PartTable:
        """The table whose states are those that the case measures, at the full load."""
        return self._table(case.regime, 1.0)

    def steps_for(self, case: Case) -> list[tuple[float, PartTable]]:
        """The weight and the table of each step of the load curve. Without a curve there is one."""
        if not self.load_curve:
            return [(1.0, self.parts_for(case))]
        if case.replacement_weight:
            raise InputError(
                f"{self.name}: rrap has no formula for replacement_factor with a load_curve, as in the case "
                f"{quoted(case.name)}. Remove one of them."
            )
        return [(step.weight, self._table(case.regime, step.share)) for step in self.load_curve]

    @cached_property
    def _tables(self) -> dict[tuple[Regime, float], PartTable]:
        return {}

    def _table(self, regime: Regime, share: float) -> PartTable:
        if (regime, share) not in self._tables:
            if share != 1:
                loaded = [replace(each, load=each.load * share) if each.load else each for each in self.subsystems]
                table = PartTable(tuple(loaded), regime)
            else:
                table = self.parts if regime is Regime.MISSION else PartTable(self.subsystems, regime)
            check_together(table, self.system, self.copied, bool(self.load_curve))
            self._tables[regime, share] = table
        return self._tables[regime, share]

    def case(self, case: "str | Case | None" = None) -> Case:
        """A case by its name; the first by default."""
        if isinstance(case, Case):
            return case
        if case is not None and not (isinstance(case, str) and case in self.cases):
            raise InputError(f"{self.name}: " + unknown("case", str(case), self.cases))
        return self.cases[next(iter(self.cases)) if case is None else case]

    def what_if(
        self, case: "str | Case | None", new_limits: Mapping[str, float] | None = None, target: float | None = None
    ) -> Case:
        """A case with other limits, which it then enforces, or another target."""
        case = self.case(case)
        for name, limit in (new_limits or {}).items():
            if name not in self.resources:
                raise InputError(f"{self.name}: " + unknown("resource", name, self.resources))
            if not 0 <= limit <= limits.MAGNITUDE:
                raise InputError(f"the limit on {name} must be from 0 to {limits.MAGNITUDE:g}, not {limit}.")
            lifted = tuple(other for other in case.ignore_limits if other != name)
            case = replace(case, limits=FrozenDict({**case.limits, name: float(limit)}), ignore_limits=lifted)
        if target is None:
            return case
        if not 0 < target < 1:
            raise InputError(f"the target must be above 0 and below 1, not {target}." + percent_hint(target))
        if target <= HIGHEST_PFD and any(kind.is_averaged for kind in self.parts.kinds):
            raise InputError(
                f"a target is the least chance that the loop works, so {target:g} asks for nearly nothing. "
                f"For a PFDavg of {target:g}, write {1 - target:.15g}, or a level such as SIL 2."
            )
        return replace(case, target=float(target), inferred=tuple(key for key in case.inferred if key != "target"))


def percent_hint(value: float) -> str:
    return f" For {value:.12g}%, write {value / 100:.12g} or {value:.12g}%." if 1 < value <= 100 else ""
