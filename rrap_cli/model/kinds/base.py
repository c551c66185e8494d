"""All that may be asked of a kind of subsystem. What a kind does not offer is refused, or claims nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from rrap_cli.errors import InputError, quoted
from rrap_cli.model.laws import Law
from rrap_cli.model.lives import Exponential
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.plain import Plain, PlainMix


class Regime(Enum):
    """What a case measures. In the long run, q and p are shares of time."""

    MISSION = auto()
    REPAIRED_MISSION = auto()
    LONG_RUN = auto()


@dataclass(frozen=True)
class Filled:
    """Some ways to fill one subsystem."""

    counts: Ints
    """[fillings, parts]"""
    running: Ints
    """[fillings]: where there is a choice, how many units start out running, or 0 for the strategy that fails least."""
    proof_test: Floats
    """[fillings]: the interval, or 0 if there is none."""

    @classmethod
    def of(cls, counts: Ints) -> "Filled":
        return cls(counts, np.zeros(len(counts), int), np.zeros(len(counts)))

    def take(self, at: Ints | slice) -> "Filled":
        return Filled(self.counts[at], self.running[at], self.proof_test[at])


@dataclass(frozen=True)
class Kind:
    """One subsystem under one regime."""

    subsystem: Subsystem
    regime: Regime

    has_laws = False
    """Whether `law` serves any units of one part. The uses and upkeep of a mix then add up over its parts."""
    is_averaged = False
    """Whether q is a mean over a test interval. Two such means do not multiply, so neither may back up the other."""
    at_once = 10_000
    """How many fillings are worked out between two looks at the clock."""

    @classmethod
    def applies(cls, subsystem: Subsystem, regime: Regime) -> bool:
        raise NotImplementedError

    def check(self) -> None:
        """Refuse a subsystem that has no formula."""
        raise NotImplementedError

    def check_fillings(self, filled: Filled) -> None:
        """Refuse those that have no formula, or are too large. A stated design may hold what no solver would offer."""
        if (np.count_nonzero(filled.counts, axis=1) > 1).any() and (clash := self.clash_with_mixing()):
            raise self.no_formula(f"mixing with {clash}", "Use one part.")

    def check_list(self, counts: Ints) -> None:
        """Refuse counts [fillings, parts] that would take too long to work out."""

    def clash_with_mixing(self) -> str | None:
        return "common_cause" if self.subsystem.common_cause else None

    def law(self, part: int) -> Law:
        """The closed form for units of one part. Only with one can r be chosen."""
        raise self.no_formula("a chosen reliability here", "Give it a reliability or an mtbf.")

    def plain(self) -> Plain | None:
        """A quicker form of the first part's law, with which a heuristic's designs are scored where r is chosen."""
        return None

    def plain_mix(self) -> PlainMix | None:
        """The same for `log_states`."""
        return None

    def stress(self, part: int) -> float | None:
        """What that law takes in place of y = -ln r, if anything."""
        return None

    def log_states(self, filled: Filled) -> tuple[Floats, Floats]:
        """ln q and ln p of fillings that no law serves."""
        raise self.no_formula("these units together", "Use one part.")

    def running(self, filled: Filled) -> Ints:
        """[fillings, parts]: the units that start out running, in fillings that no law serves."""
        return filled.counts

    def repair_costs(self, filled: Filled) -> Floats:
        """An hour, of fillings that no law serves."""
        return np.zeros(len(filled.counts))

    def test_costs(self, filled: Filled) -> Floats:
        """An hour."""
        return np.zeros(len(filled.counts))

    def factors(self) -> Floats | None:
        """[parts]: one unit's ln q, if the q of any mix is the product of its units'. Partial mixes are then pruned."""
        return None

    def shared_hazard(self, part: Part) -> float:
        """A -ln p that no number of units of this part gets under."""
        return 0.0

    def strategies(self, counts: Sequence[int]) -> list[int]:
        """How many of these units may start out running."""
        redundancy, units = self.subsystem.redundancy, sum(counts)
        fewest = sum(self.subsystem.duty.on_duty(counts)) if redundancy.waits else units
        if redundancy.starts_partly and self.regime is Regime.MISSION:
            return list(range(fewest, units + 1))
        return sorted({fewest, units}) if redundancy.has_choice else [fewest]

    def assumptions(self) -> Iterator[str]:
        """What its figures take for granted. `{}` stands for the names of all subsystems that say the same."""
        raise NotImplementedError

    def no_formula(self, what: str, remedy: str) -> InputError:
        return no_formula(self.subsystem, what, remedy)

    def lacks(self, part: Part, what: str, remedy: str) -> InputError:
        return InputError(f"{self.subsystem.place}: {label(self.subsystem, part)} has no {what}. {remedy}")

    def need_mission(self, part: Part) -> None:
        if part.lacks_mission and not part.life:
            remedy = "Give the case `measure: availability`, or give the units an mtbf and a mission_time."
            raise self.lacks(part, "reliability, since an availability says nothing of a mission", remedy)
        if part.lacks_mission:
            remedy = "Add `mission_time: 1 y` here or under defaults"
            remedy += ", or give the case `measure: availability`." if part.mttr else "."
            raise self.lacks(part, "mission_time, which a reliability needs", remedy)

    def need_steady(self, part: Part, purpose: str) -> None:
        """A given r, and a constant failure rate."""
        if part.chosen:
            remedy = "Give it an mtbf, or a catalogue of parts, in place of min_reliability and max_reliability."
            raise self.no_formula(f"{purpose} with a chosen reliability", remedy)
        if part.life and not isinstance(part.life, Exponential):
            what = f"{purpose} with `life: {type(part.life).__name__.lower()}`"
            raise self.no_formula(what, "Give it an mtbf in place of the life.")

    def need_rate(self, part: Part, purpose: str) -> None:
        self.need_steady(part, purpose)
        if part.rate is None:
            stated = " For a fixed chance of being down, write unavailability." * (self.regime is Regime.LONG_RUN)
            raise self.lacks(part, f"mtbf, failure_rate or fit, which {purpose} needs", f"Add one of them.{stated}")

    def need_repair(self, part: Part, purpose: str) -> None:
        self.need_rate(part, purpose)
        if not part.mttr:
            remedy = "Add the mean time to repair, such as `mttr: 8 h`, here or under defaults."
            raise self.lacks(part, f"mttr, which {purpose} needs", remedy)
        if (switch := self.subsystem.redundancy.switch) < 1:
            remedy = (
                "Give it `switch: 1`. For units that may fail to start write `start`, or make the switch a subsystem."
            )
            raise self.no_formula(f"{purpose} with `switch: {switch:g}`", remedy)


def label(subsystem: Subsystem, part: Part) -> str:
    return f"part {quoted(part.name)} of {quoted(subsystem.name)}" if part.name else quoted(subsystem.name)


def no_formula(subsystem: Subsystem, what: str, remedy: str) -> InputError:
    return InputError(f"{subsystem.place}: for {quoted(subsystem.name)}, rrap has no formula for {what}. {remedy}")


def active_states(subsystem: Subsystem, counts: Ints, y: Floats) -> tuple[Floats, Floats]:
    """ln q and ln p of mixes of independent active units."""
    try:
        return subsystem.duty.log_states(counts, y)
    except InputError as error:
        raise InputError(f"{subsystem.place}: in {quoted(subsystem.name)}, {error}") from None
