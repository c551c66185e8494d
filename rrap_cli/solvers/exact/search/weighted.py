"""The method of weighted trains: whether to divide, split or list the region with the lowest bound."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.solvers.exact.proof.goal import CAPITAL, RISK
from rrap_cli.solvers.exact.proof.pieces import AMOUNTS
from rrap_cli.solvers.exact.proof.weighted.cover import Cover
from rrap_cli.solvers.exact.proof.weighted.hull import X
from rrap_cli.solvers.exact.proof.weighted.listing import Beam, Listing
from rrap_cli.solvers.exact.proof.weighted.outlook import Outlook
from rrap_cli.solvers.exact.proof.weighted.regions import SYSTEM, Weighing, true_points
from rrap_cli.solvers.exact.proof.weighted.trains import trains_of
from rrap_cli.solvers.exact.search.method import Method, Steps, Task
from rrap_cli.solvers.exact.search.weighted_prices import Planes, first_multipliers

POLISHING_IN_WORK = 30_000


@dataclass(frozen=True)
class Note:
    """What a region has learnt from its parent, and from its own earlier turns."""

    multipliers: Floats
    window: float
    """Of the next listing, as a share of the stake."""
    width: int
    cut_short: bool = False
    """Whether the last listing was."""


class WeightedTrains(Method):
    leads = True

    @staticmethod
    def applies(task: Task) -> bool:
        """To large groups, unless a vote or a network has so many trains that their hulls would be too coarse."""
        program, tuning, fronts = task.program, task.tuning.weighted, task.tuning.fronts
        if task.groups_are_small or (program.root.sizes == 1).all():
            return False
        options: list[int] = []
        for train in trains_of(program.risk.system.tree):
            within = [[options[number] for number in gate.trains] for gate in train.gates]
            for gate, sizes in zip(train.gates, within):
                wanted = [min(size, tuning.fewest_points) for size in sizes]
                if len(sizes) > 2 * fronts.most_blocks or len(gate.diagram) > fronts.most_nodes:
                    return False
                if gate.affordable(wanted, tuning.most_combinations) != wanted:
                    return False
            options.append(int(program.sizes[list(train.subsystems)].sum()) + sum(map(sum, within)))
        return True

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.program, self.tuning = task.program, task.tuning.weighted
        note = Note(np.zeros(0), self.tuning.window, self.tuning.width)
        self.cover = Cover(task.incumbents, task.modules, note, task.clock)
        self.work = 0

    @property
    def head_start(self) -> float:
        return self.tuning.head_start

    def run(self) -> Steps:
        cover, advance = self.cover, self._refine if self.program.pieces.continuous else self._list
        cover.note = replace(cover.note, multipliers=first_multipliers(cover.region, self.task.clock))
        going = True
        while cover.take_lowest() and going:
            self.work = 0
            if outlook := cover.narrow(self._ascend()):
                self.work += outlook.work
                going = advance(outlook)
            yield self.work
        yield 0

    def _gap(self, weighing: Weighing) -> float:
        return min(weighing.allowed(self.cover.cutoff) - weighing.lowest, self.tuning.widest_gap * weighing.stake)

    def _ascend(self) -> Weighing:
        cover, tuning = self.cover, self.tuning
        planes = Planes(cover.weigh(cover.note.multipliers))
        for _ in range(tuning.most_weighings):
            if not cover.is_open:
                break
            multipliers, room = planes.highest(tuning.reach)
            if room <= tuning.settled * self._gap(planes.best):
                break
            planes.add(cover.weigh(multipliers))
        self.work += planes.work
        cover.note = replace(cover.note, multipliers=planes.best.multipliers)
        return planes.best

    def _list(self, outlook: Outlook) -> bool:
        """Where every r is given. False if there is no more to try."""
        cover, note, tuning, weighing = self.cover, self.cover.note, self.tuning, outlook.weighing
        if note.cut_short and (fork := self._fork(outlook, self._gap(weighing))):
            cover.note = replace(note, cut_short=False)
            cover.split(*fork)
            return True
        width = note.width * (tuning.wider if note.cut_short else 1)
        if width > tuning.most_width:
            return False
        window = note.window * weighing.stake
        whole = tuning.further * window >= outlook.allowed - weighing.lowest or not window
        listing = cover.list_designs(Beam(math.inf if whole else window, width))
        self.work += listing.work
        further = 1 if listing.cut_short else tuning.further
        cover.note = Note(note.multipliers, further * note.window, width, listing.cut_short)
        return True

    def _refine(self, outlook: Outlook) -> bool:
        """Where r is chosen. False if floating point allows no more."""
        cover = self.cover
        self._find_design(outlook)
        node = cover.region.node
        gap = self._gap(outlook.weighing) * (self.tuning.decided if self.program.decided(node)[0] else 1)
        if (rough := self._rough(outlook, gap)).any():
            cover.divide(rough)
        elif fork := self._fork(outlook, gap):
            cover.split(*fork)
        elif (node.sizes > 1).any():
            cover.deal(*self._rivals(outlook))
        elif (divisible := self.program.pieces.divisible(node.piece, np.ones(len(node.piece), bool))).any():
            cover.divide(divisible)
        else:
            return False
        return True

    def _fork(self, outlook: Outlook, gap: float) -> tuple[int, float] | None:
        """The train with the highest hump between two rival hazards, and the top of that hump."""
        weighing, lowest = outlook.weighing, outlook.weighing.lowest
        highest, fork = lowest + self.tuning.hump * gap, None
        if replacement := self.program.goal.replacement:  # its plane is exact only at the low end of the range
            best, low = weighing.best, self.cover.region.ranges[SYSTEM, 0]
            lost = replacement * best[X] * best[CAPITAL] + weighing.offset
            lost -= (weighing.weights - self.program.goal.weights)[[RISK, CAPITAL]] @ best[[X, CAPITAL]]
            if lowest + lost > highest and low < best[X]:
                highest, fork = lowest + lost, (SYSTEM, (low + 2 * best[X]) / 3)
        for train, chords in outlook.chords.items():
            if len(rivals := np.flatnonzero(chords.totals <= lowest + self.tuning.near * gap)):
                top = rivals[0] + chords.totals[rivals[0] : rivals[-1] + 1].argmax()
                if chords.totals[top] > highest and rivals[0] < top < rivals[-1]:
                    highest, fork = chords.totals[top], (train, float(chords.knots[top]))
        return fork

    def _rivals(self, outlook: Outlook) -> tuple[int, int]:
        """The subsystem with a piece that is far from its best in the amounts but close in value, and a place between.

        That is between options while any are open.
        """
        node, weighing, pieces = self.cover.region.node, outlook.weighing, self.program.pieces
        priced, option, places = outlook.pieces[outlook.kept], pieces.option[node.piece], np.arange(len(node.piece))
        is_best = priced == node.spread(node.each(np.minimum, priced))
        best = node.spread(node.each(np.maximum, np.where(is_best, places, 0)))
        amounts = pieces.least[AMOUNTS, node.piece]
        distance = weighing.prices[1:] @ np.abs(amounts - amounts[:, best])
        merit = distance / (priced - priced[best] + self.tuning.near * abs(self._gap(weighing)) + 1e-200)
        by_option = (others := option != option[best]).any()
        rival = int(np.where(others if by_option else places != best, merit, -1).argmax())
        first, second = sorted([rival, int(best[rival])])
        last = np.searchsorted(option, option[first], side="right") - 1 if by_option else (first + second) // 2
        return int(np.searchsorted(node.starts, rival, side="right")) - 1, int(last)

    def _rough(self, outlook: Outlook, gap: float) -> Bools:
        """Of the pieces that are left, those to divide: none, unless their lines are to blame for the gap."""
        weighing, pieces, tuning = outlook.weighing, self.program.pieces, self.tuning
        node, blame = weighing.region.node, tuning.to_blame * gap
        hazard, amounts = true_points(pieces, pieces.option[node.piece, None].repeat(2, axis=1), pieces.y[node.piece])
        lost = outlook.weights[:, None] * (hazard - weighing.region.ends.by_piece)
        lost = (lost + np.tensordot(weighing.prices[1:], amounts - pieces.ends[AMOUNTS, node.piece], 1)).max(axis=1)
        reduced_cost = outlook.pieces - weighing.lowest
        rough = lost > np.maximum(blame / node.sizes.size, tuning.share_of_reduced_cost * reduced_cost)
        rough &= node.each(np.maximum, np.maximum(lost - reduced_cost, 0)).sum() > blame
        return pieces.divisible(node.piece[outlook.kept], rough[outlook.kept])

    def _find_design(self, outlook: Outlook) -> None:
        """List each option's most promising piece, and polish the best design into the limits that r moves."""
        weighing, program, finder = outlook.weighing, self.program, self.task.finder
        option = program.pieces.option[weighing.region.node.piece]
        order, best = np.lexsort([outlook.pieces, option]), np.zeros(len(option), bool)
        best[order[np.unique(option[order], return_index=True)[1]]] = True
        limits = weighing.region.limits.copy()
        limits[np.flatnonzero(program.varies)] = math.inf
        columns = [at for at in self.cover.columns if limits[1 + at] < math.inf]
        listing = Listing(outlook, best, limits, columns, 1, Beam(math.inf, self.tuning.design_width))
        self.work += listing.work
        if not len(totals := listing.totals):
            return
        fixed = np.isfinite(limits)
        unused = (limits[fixed] - totals[:, fixed]) @ (weighing.prices - weighing.weights)[fixed]
        priced = weighing.price_of(totals[:, RISK]) + totals[:, 1:] @ weighing.prices[1:] + unused
        piece = listing.designs(priced.argmin(keepdims=True))[0]
        if priced.min() < outlook.allowed or program.pieces.option[piece].tobytes() not in finder.polished:
            finder.polish(piece, self._for_polishing(weighing))
            self.work += POLISHING_IN_WORK

    def _for_polishing(self, weighing: Weighing) -> Floats:
        """The multipliers in the terms of the goal, whose risk may be ln Q."""
        goal, multipliers = self.program.goal, weighing.multipliers.copy()
        if goal.logarithmic and (odds := math.expm1(min(weighing.best[X], 30))):  # the hazard's slope in ln Q
            multipliers[RISK] *= odds
            multipliers /= odds if goal.maximises_reliability else 1
        return multipliers[: len(goal.limits)]
