"""Kinds with a closed form for units of one part. Parts mix only as active units, which do not affect each other."""

import math
from collections.abc import Iterator

import numpy as np

from rrap_cli.model.kinds import sentences
from rrap_cli.model.kinds.base import Filled, Kind, Regime, active_states
from rrap_cli.model.laws import Law, MissionLaw
from rrap_cli.model.lives import Gamma
from rrap_cli.model.numeric import TINY, Floats, log_complement
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.plain import Plain, PlainMix, plain_form
from rrap_cli.model.redundancy import Redundancy
from rrap_cli.model.repair import RepairLaw


class _Independent(Kind):
    has_laws = True

    def unit_hazards(self) -> Floats:
        """[parts]: -ln of the chance that one unit on its own is up."""
        raise NotImplementedError

    def redundancy_of(self, part: int) -> Redundancy:
        redundancy = self.subsystem.redundancy
        return redundancy.requiring(self.subsystem.duty.required[part]) if self.subsystem.load else redundancy

    def clash_with_mixing(self) -> str | None:
        redundancy = self.subsystem.redundancy
        return (
            f"{redundancy} redundancy, unless it has `mixing: true`"
            if redundancy.waits
            else super().clash_with_mixing()
        )

    def log_states(self, filled: Filled) -> tuple[Floats, Floats]:
        return active_states(self.subsystem, filled.counts, self.unit_hazards())

    def plain_mix(self) -> PlainMix:
        return PlainMix(self.subsystem.duty, self.unit_hazards())

    def factors(self) -> Floats | None:
        return log_complement(-self.unit_hazards()) if max(self.subsystem.duty.required) == 1 else None


class Mission(_Independent):
    """Units that are not repaired."""

    @classmethod
    def applies(cls, subsystem: Subsystem, regime: Regime) -> bool:
        return regime is not Regime.LONG_RUN

    def check(self) -> None:
        for part in self.subsystem.parts:
            self.need_mission(part)

    def law(self, part: int) -> Law:
        unit, gamma = self.subsystem.parts[part], None
        if isinstance(unit.life, Gamma) and unit.mission_time and self.subsystem.redundancy.waits:
            gamma = (unit.life.shape, unit.mission_time / unit.life.scale)
        return MissionLaw(self.redundancy_of(part), self.subsystem.common_cause, gamma)

    def plain(self) -> Plain | None:
        return plain_form(self.law(0))

    def unit_hazards(self) -> Floats:
        return np.array([part.given_hazard for part in self.subsystem.parts])

    def shared_hazard(self, part: Part) -> float:
        return self.subsystem.common_cause * part.given_hazard

    def assumptions(self) -> Iterator[str]:
        subsystem = self.subsystem
        yield from sentences.of_lives(subsystem)
        yield from sentences.of_spares(subsystem)
        if subsystem.redundancy.waits and not all(isinstance(part.life, Gamma) for part in subsystem.parts):
            yield sentences.EXPONENTIAL_SPARES


class LongRun(_Independent):
    """Units that are repaired for ever, or whose availability is stated."""

    @classmethod
    def applies(cls, subsystem: Subsystem, regime: Regime) -> bool:
        return regime is Regime.LONG_RUN

    def check(self) -> None:
        for part in self.subsystem.parts:
            if part.unavailability is None:
                self.need_repair(part, "availability")
            elif part.chosen:
                self.need_steady(part, "availability")
            elif self.subsystem.redundancy.waits:
                remedy = "Give it `redundancy: active`, or an mtbf and an mttr in place of the availability."
                raise self.no_formula(f"{self.subsystem.redundancy} spares with a stated availability", remedy)

    def check_fillings(self, filled: Filled) -> None:
        super().check_fillings(filled)
        for at in np.flatnonzero(filled.running).tolist():
            if filled.running[at] not in self.strategies(counts := filled.counts[at].tolist()):
                what = f"availability with {filled.running[at]} of {sum(counts)} units running"
                raise self.no_formula(what, "State active or standby.")
        mixes = filled.counts[np.count_nonzero(filled.counts, axis=1) > 1]
        if self.subsystem.crews and (mixes.sum(axis=1) > self.subsystem.crews).any():
            remedy = "Give it `mixing: true` and a max_units that allows this design."
            raise self.no_formula("availability with this mix and fewer crews than units", remedy)

    def law(self, part: int) -> Law:
        crews = self.subsystem.crews if self.subsystem.parts[part].unavailability is None else None
        return RepairLaw(self.redundancy_of(part), self.subsystem.common_cause, crews)

    def stress(self, part: int) -> float:
        return odds_down(self.subsystem.parts[part])

    def unit_hazards(self) -> Floats:
        return np.log1p([odds_down(part) for part in self.subsystem.parts])

    def shared_hazard(self, part: Part) -> float:
        return math.log1p(self.subsystem.common_cause * odds_down(part))

    def assumptions(self) -> Iterator[str]:
        stated = [part.unavailability is not None for part in self.subsystem.parts]
        if any(stated):
            yield "In {}, a stated availability is taken as each unit's own, whatever happens to the others."
        if not all(stated):
            yield from sentences.of_repair(self.subsystem)
        yield from sentences.of_spares(self.subsystem)


def odds_down(part: Part) -> float:
    """The long-run odds that one unit on its own is down."""
    if part.unavailability is not None:
        return max(part.unavailability / (1 - part.unavailability), TINY)
    return max((part.rate or 0.0) * (part.mttr or 0.0), TINY)
