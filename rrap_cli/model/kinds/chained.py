"""Units that affect each other: spares that may fail to start, mixed parts that wait or share crews, and repair during
a mission. One Markov chain covers them. Its state is the number of working units of each part.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.model.duty import Duty
from rrap_cli.model.kinds import sentences
from rrap_cli.model.kinds.base import Filled, Kind, Regime
from rrap_cli.model.kinds.independent import odds_down
from rrap_cli.model.markov import after_unit_time, long_run
from rrap_cli.model.numeric import TINY, Floats, Ints, consistent
from rrap_cli.model.parts import Part, Subsystem

Counts = tuple[int, ...]


class Chained(Kind):
    at_once = 8

    @classmethod
    def applies(cls, subsystem: Subsystem, regime: Regime) -> bool:
        if subsystem.redundancy.waits and (subsystem.mixing or any(part.start < 1 for part in subsystem.parts)):
            return True
        if regime is Regime.REPAIRED_MISSION:  # without a spare, a repair comes too late
            return subsystem.may_hold_spares or all(part.rate is not None and part.mttr for part in subsystem.parts)
        few_crews = (subsystem.crews or math.inf) < (subsystem.max_units or math.inf)
        return regime is Regime.LONG_RUN and subsystem.mixing and few_crews

    def check(self) -> None:
        subsystem = self.subsystem
        cause = (
            "`repair: true`" if self.regime is Regime.REPAIRED_MISSION else "mixing" if subsystem.mixing else "start"
        )
        if subsystem.redundancy.starts_partly:
            raise self.no_formula(f"`redundancy: mixed` with {cause}", "Write `redundancy: [active, standby]`.")
        for part in subsystem.parts:
            if self.regime is Regime.MISSION:
                self.need_steady(part, f"spares and {cause}")
            elif self.regime is Regime.LONG_RUN and part.unavailability is not None:
                remedy = "Give it an mtbf and an mttr in place of the availability."
                raise self.no_formula("a stated availability in units that wait or share crews", remedy)
            else:
                self.need_repair(part, "availability" if self.regime is Regime.LONG_RUN else cause)
            if self.regime is not Regime.LONG_RUN:
                self.need_mission(part)
        if self.regime is Regime.REPAIRED_MISSION and len({part.mission_time for part in subsystem.parts}) > 1:
            raise self.no_formula("`repair: true` with parts that differ in mission_time", "Give them one.")
        if self.regime is Regime.REPAIRED_MISSION and not all(part.life for part in subsystem.parts):
            raise self.no_formula(
                "`repair: true` with a stated reliability", "Give it only an mtbf and a mission_time."
            )

    def check_fillings(self, filled: Filled) -> None:
        super().check_fillings(filled)
        self._check_states(np.prod(filled.counts + 1.0, axis=1).max(initial=0), limits.CHAIN_STATES, "one Markov chain")

    def check_list(self, counts: Ints) -> None:
        self.check_fillings(Filled.of(counts))
        self._check_states(np.prod(counts + 1.0, axis=1).sum(), limits.ALL_CHAIN_STATES, "all its Markov chains")

    def _check_states(self, states: float, limit: int, scope: str) -> None:
        if states > limit:
            raise limits.Unbounded(
                f"{self.subsystem.place}: {quoted(self.subsystem.name)} needs {states:,.0f} states in {scope}, and the "
                f"limit is {limit:,}. Lower max_units, shorten the catalogue or set `mixing: false`."
            )

    def log_states(self, filled: Filled) -> tuple[Floats, Floats]:
        chances = np.array([self._chances(fleet) for fleet in self._fleets(filled)]).reshape(-1, 2)
        log_q, log_p = np.log(np.maximum(chances, TINY)).T
        return consistent(log_q, log_p)

    def running(self, filled: Filled) -> Ints:
        return np.array([fleet.running(fleet.counts) for fleet in self._fleets(filled)]).reshape(filled.counts.shape)

    def repair_costs(self, filled: Filled) -> Floats:
        each = [part.repair_cost / (part.mttr or 1.0) for part in self.subsystem.parts]
        if self.regime is not Regime.LONG_RUN or not any(each):
            return super().repair_costs(filled)
        return np.array([_in_the_long_run(fleet)[2] @ each for fleet in self._fleets(filled)])

    def shared_hazard(self, part: Part) -> float:
        share = self.subsystem.common_cause
        return math.log1p(share * odds_down(part)) if self.regime is Regime.LONG_RUN else share * part.given_hazard

    def assumptions(self) -> Iterator[str]:
        subsystem = self.subsystem
        if self.regime is Regime.MISSION:
            yield from sentences.of_lives(subsystem)
            yield sentences.EXPONENTIAL_SPARES
        else:
            yield from sentences.of_repair(subsystem)
        yield from sentences.of_spares(subsystem)
        if subsystem.mixing:
            yield "In {}, units run, and are repaired, in the order in which their parts are listed."
        if self.regime is not Regime.MISSION and subsystem.redundancy.waits:
            yield "In {}, a repaired unit takes its place at once, and always starts."

    def _fleets(self, filled: Filled) -> Iterator["_Fleet"]:
        """Each filling under its stated strategy, or else under the one that fails least."""
        subsystem, redundancy = self.subsystem, self.subsystem.redundancy
        failures, repairs = zip(*map(self._rates, subsystem.parts))
        starts = tuple(part.start for part in subsystem.parts)
        for counts, running in zip(map(tuple, filled.counts.tolist()), filled.running.tolist()):
            active = _Fleet(counts, subsystem.duty, failures, repairs, starts, None, subsystem.crews)
            standby = replace(active, dormancy=redundancy.dormancy)
            if not redundancy.has_choice:
                yield standby if redundancy.waits else active
            elif running:
                yield active if running == sum(counts) else standby
            else:
                yield min(standby, active, key=lambda fleet: self._chances(fleet)[0])

    def _rates(self, part: Part) -> tuple[float, float]:
        """Of one unit's failure and repair: an hour in the long run, else a mission."""
        if self.regime is Regime.MISSION:
            return part.given_hazard, 0.0
        time = 1.0 if self.regime is Regime.LONG_RUN else part.mission_time or 0.0
        return (part.rate or 0.0) * time, time / (part.mttr or math.inf)

    def _chances(self, fleet: "_Fleet") -> tuple[float, float]:
        """q and p. A common cause takes its share of the failures, and the chain has the rest."""
        share = self.subsystem.common_cause if sum(fleet.counts) > 1 else 0.0
        shared = next(
            (self.shared_hazard(part) for part, x in zip(self.subsystem.parts, fleet.counts) if x and share), 0
        )
        fleet = replace(fleet, failures=tuple((1 - share) * rate for rate in fleet.failures))
        if self.regime is Regime.LONG_RUN:
            q, p, _ = _in_the_long_run(fleet)
        else:
            q, p = _over_a_mission(fleet)
            if (switch := self.subsystem.redundancy.switch) < 1:
                alone = _over_a_mission(replace(fleet, counts=fleet.running(fleet.counts)))
                q, p = switch * q + (1 - switch) * alone[0], switch * p + (1 - switch) * alone[1]
        return -math.expm1(-shared) + math.exp(-shared) * q, math.exp(-shared) * p


@dataclass(frozen=True)
class _Fleet:
    """The units of one filling, with a figure for each part. A `dormancy` of None runs them all."""

    counts: Counts
    duty: Duty
    failures: tuple[float, ...]
    repairs: tuple[float, ...]
    starts: tuple[float, ...]
    dormancy: float | None
    crews: int | None

    def states(self) -> list[Counts]:
        """All work in the first, and a repair always leads to an earlier one."""
        return list(product(*(range(count, -1, -1) for count in self.counts)))

    def running(self, working: Counts) -> Counts:
        return working if self.dormancy is None else self.duty.on_duty(working)

    def under_repair(self, working: Counts) -> list[int]:
        served, free = [], self.crews or sum(self.counts)
        for count, sound in zip(self.counts, working):
            served.append(min(count - sound, free))
            free -= served[-1]
        return served

    def moves(self, working: Counts) -> Iterator[tuple[Counts, float]]:
        """The states that can follow, with their rates."""
        for part, (sound, running, served) in enumerate(
            zip(working, on_duty := self.running(working), self.under_repair(working))
        ):
            if served:
                yield _changed(working, part, 1), served * self.repairs[part]
            if self.dormancy and sound > running:
                yield _changed(working, part, -1), (sound - running) * self.dormancy * self.failures[part]
            if running:
                for state, chance in self._after_calls(_changed(working, part, -1), _changed(on_duty, part, -1)):
                    yield state, running * self.failures[part] * chance

    def _after_calls(self, working: Counts, running: Counts) -> Iterator[tuple[Counts, float]]:
        """Spares are called in order until the load is carried. One that does not start has failed."""
        if self.dormancy is None or min(self.starts) == 1:
            yield working, 1.0
            return
        undecided = {(working, running): 1.0}
        while undecided:
            following: dict[tuple[Counts, Counts], float] = defaultdict(float)
            for (working, running), chance in undecided.items():
                if working == running or self.duty.is_carried(running):
                    yield working, chance
                    continue
                part = next(at for at, (sound, busy) in enumerate(zip(working, running)) if sound > busy)
                following[working, _changed(running, part, 1)] += chance * self.starts[part]
                following[_changed(working, part, -1), running] += chance * (1 - self.starts[part])
            undecided = {key: chance for key, chance in following.items() if chance}

    def rates(self, states: list[Counts]) -> Floats:
        """Between these states, and to one more that stands for all others."""
        number = {state: at for at, state in enumerate(states)}
        rates = np.zeros((len(states) + 1,) * 2)
        for at, state in enumerate(states):
            for following, rate in self.moves(state):
                rates[at, number.get(following, -1)] += rate
        return rates


@lru_cache(maxsize=50_000)
def _in_the_long_run(fleet: _Fleet) -> tuple[float, float, Floats]:
    """q, p and the mean number of units of each part that are under repair."""
    states = fleet.states()
    shares, up = long_run(fleet.rates(states)[:-1, :-1]), np.array([fleet.duty.is_carried(each) for each in states])
    return float(shares[~up].sum()), float(shares[up].sum()), shares @ [fleet.under_repair(each) for each in states]


@lru_cache(maxsize=50_000)
def _over_a_mission(fleet: _Fleet) -> tuple[float, float]:
    """q and p. A subsystem that goes down stays down."""
    chances = after_unit_time(fleet.rates([state for state in fleet.states() if fleet.duty.is_carried(state)]))
    return float(chances[-1]), float(chances[:-1].sum())


def _changed(counts: Counts, part: int, by: int) -> Counts:
    return (*counts[:part], counts[part] + by, *counts[part + 1 :])
