"""The regions that hold every design under the cutoff, and all that may be done to the one in hand."""

import heapq
import itertools
import math
from typing import Generic, TypeVar

import numpy as np

from rrap_cli.model.numeric import TINY, Bools, Floats
from rrap_cli.solvers.exact.proof.fronts.listing import distinct_amounts
from rrap_cli.solvers.exact.proof.fronts.modules import Modules
from rrap_cli.solvers.exact.proof.goal import RISK
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.program import MARGIN
from rrap_cli.solvers.exact.proof.weighted.listing import Beam, Listing
from rrap_cli.solvers.exact.proof.weighted.outlook import Outlook
from rrap_cli.solvers.exact.proof.weighted.regions import Region, Weighing
from rrap_cli.solvers.outcome import Clock

Note = TypeVar("Note")


class Cover(Generic[Note]):
    """Each region has a bound, and a note that is the search's own."""

    def __init__(self, incumbents: Incumbents, modules: Modules, note: Note, clock: Clock) -> None:
        incumbents.require(program := modules.program)
        self.incumbents, self.program, self.clock = incumbents, program, clock
        self.columns = [same[0] for same in distinct_amounts(modules)]
        self.region, self.bound, self.note = Region.whole(program), -math.inf, note
        self._outlook: Outlook | None = None
        self._waiting: list[tuple[float, int, Region, Note]] = []
        self._serial = itertools.count()

    @property
    def cutoff(self) -> float:
        """The bound that closes the region. It is lower for a choice of options that is ranked already."""
        if self.incumbents.size == 1 or not self.program.pieces.continuous:
            return self._cutoff_of_all
        if not self.program.decided(node := self.region.node)[0]:
            return self._cutoff_of_all
        return min(self._cutoff_of_all, self.incumbents.settled_at(self.program.pieces.option[node.first])[0])

    @property
    def _cutoff_of_all(self) -> float:
        """It never rises. With r given, no gap is left."""
        return self.incumbents.cutoff if self.program.pieces.continuous else self.incumbents.last

    @property
    def is_open(self) -> bool:
        return self.bound < self.cutoff

    def take_lowest(self) -> bool:
        """Put the region back, take the one with the lowest bound, and record that. False if none is open."""
        if self.is_open:
            self._wait(self.region)
        self.bound, self._outlook = math.inf, None
        while self._waiting and not self.is_open:
            self.bound, _, self.region, self.note = heapq.heappop(self._waiting)
        lowest = self.bound if self.is_open else math.inf
        self.incumbents.record_bound(min(lowest, self._cutoff_of_all, self.program.valid_under))
        return self.is_open

    def weigh(self, multipliers: Floats) -> Weighing:
        weighing = Weighing(self.region, multipliers, self.clock)
        self._raise_to(weighing.bound)
        return weighing

    def narrow(self, weighing: Weighing) -> Outlook | None:
        """To the pieces and the ranges that may beat the cutoff. None if that closes the region."""
        if weighing.region is not self.region:
            raise ValueError("the weighing is of another region")
        self._outlook = None
        if self.is_open and (region := (outlook := Outlook(weighing, self.cutoff)).region):
            self.region, self._outlook = region, outlook
        else:
            self.bound = math.inf
        return self._outlook

    def split(self, train: int, hazard: float) -> None:
        """At a hazard of one train."""
        self._share(self.region.split(train, hazard))

    def deal(self, subsystem: int, last: int) -> None:
        """Between a subsystem's pieces up to the one at a place in the node, and its others."""
        self._share(self.region.dealt(subsystem, last, self.incumbents.size == 1))

    def divide(self, wanted: Bools) -> None:
        self.region = self.region.divided(wanted)

    def list_designs(self, beam: Beam) -> Listing:
        """After `narrow`, where every r is given: have the best designs judged, and bound those that were left out."""
        if not (outlook := self._outlook) or self.program.pieces.continuous:
            raise ValueError("designs can be listed only after narrowing, and only where every r is given")
        every = np.ones(len(outlook.pieces), bool)
        listing = Listing(outlook, every, self._limits(), self.columns, self.incumbents.size, beam)
        self._judge(listing)
        self._raise_to(outlook.weighing.bound_at(listing.floor))
        return listing

    def _wait(self, region: Region) -> None:
        heapq.heappush(self._waiting, (self.bound, next(self._serial), region, self.note))

    def _share(self, regions: list[Region]) -> None:
        self.region, *others = regions
        for other in others:
            self._wait(other)

    def _raise_to(self, bound: float) -> None:
        if bound > self.bound:  # and so not NaN
            self.bound = bound

    def _limits(self) -> Floats:
        """On the hazard and the amounts. No part of the objective is negative, so the cutoff limits each."""
        goal, limits = self.program.goal, self.region.limits
        cutoff = goal.hazard_at(self.cutoff) if goal.maximises_reliability else self.cutoff
        return np.where(goal.weights == 1, np.minimum(limits, cutoff), limits)

    def _judge(self, listing: Listing) -> None:
        """Best first, until the rest cannot beat the cutoff."""
        goal, totals = self.program.goal, listing.totals * (1 - MARGIN)
        totals[:, RISK] = np.maximum(self.region.risk_at(totals[:, RISK]), -1 / TINY)
        fitting = np.flatnonzero(goal.may_fit(totals))
        values = goal.value(totals[fitting])
        order, step = np.argsort(values, kind="stable"), self.program.tuning.fronts.judged_at_once
        for start in range(0, len(order), step):
            if values[order[start]] >= self.cutoff:
                break
            self.clock.check()
            self.incumbents.judge(listing.designs(fitting[order[start : start + step]]))
