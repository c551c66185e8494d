"""The ways to fill one subsystem, less those that break a limit or are dominated.

One filling dominates another if it fails no more often and has no greater amount in any column. Every objective and
constraint rises with each of these, so a design loses nothing by the exchange.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.amounts import Amounts
from rrap_cli.model.kinds import Filled
from rrap_cli.model.numeric import Bools, Floats, Ints
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.units import Room
from rrap_cli.solvers.exact.tuning import USUAL, OptionTuning
from rrap_cli.solvers.outcome import Clock

COUNTS_PER_OPTION = 100
"""With a longer catalogue than this, the limit on options falls in proportion, to bound the memory."""
EMPTY = -1
"""The number of the filling with no units, in a group that has no copies."""


@dataclass(frozen=True, eq=False)
class Fillings:
    filled: Filled
    amounts: Floats
    """[fillings, columns], at the lowest price."""
    states: Floats
    """[fillings, steps, (ln q, ln p)]"""
    waiting: Floats | None = None
    """In a standby group, the amounts in a copy that waits."""

    def take(self, at: Ints) -> "Fillings":
        waiting = None if self.waiting is None else self.waiting[at]
        return Fillings(self.filled.take(at), self.amounts[at], self.states[at], waiting)

    def picked(self, at: Ints, subsystem: Subsystem) -> Filled:
        """By their numbers, which may be EMPTY."""
        if (at != EMPTY).all():
            return self.filled.take(at)
        own, interval = self.filled, min(subsystem.proof_test, default=0.0)
        counts = np.vstack([own.counts, np.zeros(len(subsystem.parts), int)])
        return Filled(counts, np.append(own.running, 0), np.append(own.proof_test, interval)).take(at)


class Lister:
    """Lists the subsystems whose numbers are in `wanted`."""

    def __init__(
        self, amounts: Amounts, room: Room, wanted: list[int], designs_wanted: int, clock: Clock, tuning: OptionTuning
    ) -> None:
        self.model, self.parts, self.room = amounts, amounts.parts, room
        self.designs_wanted, self.clock, self.tuning = designs_wanted, clock, tuning
        self.amounts = np.zeros((*room.allowed.shape, amounts.columns))
        """[parts, x, columns]. Outside tabulated subsystems it holds only the least use under each limit."""
        for column, name in enumerate(room.spare):
            self.amounts[..., column] = room.use[name]
        self.states = np.zeros((*room.allowed.shape, len(amounts.steps), 2))
        """[parts, x, steps, 2] in tabulated subsystems. They stay 0 where they depend on a chosen r."""
        needed = room.allowed & np.isin(self.parts.owner, [at for at in wanted if amounts.tabulated[at]])[:, None]
        for rows, x in self._batches(needed):
            self.amounts[rows, x] = amounts.of_units(rows, x).T
        for rows, x in self._batches(needed & ~amounts.free[:, None]):
            self.states[rows, x] = amounts.states_of_units(rows, x).transpose(2, 0, 1)

    def fillings(self, index: int, mixes: bool) -> Fillings:
        """From the least reliable to the most."""
        self.clock.check()
        subsystem = self.parts.subsystems[index]
        found = self._mixed(index) if subsystem.mixing and mixes else self._pure(index)
        if not self.model.tabulated[index]:
            found = self._worked_out(index, found.filled.counts)
        if (endless := self.model.endless(index, found.filled.counts, found.amounts, found.states)).any():
            found = found.take(np.flatnonzero(~endless))
        if index in self.model.cold:
            waiting = (
                found.amounts if self.model.tabulated[index] else self.model.of_fillings(index, found.filled, True).T
            )
            found = Fillings(found.filled, found.amounts, found.states, waiting)
        log_odds = found.states[..., 0] - found.states[..., 1]  # keeps its digits whether q or p is small
        if not subsystem.catalogue and self.model.tabulated[index]:
            return found.take(np.argsort(-log_odds[:, 0], kind="stable"))
        scores = np.column_stack([log_odds, found.amounts, *([] if found.waiting is None else [found.waiting])])
        return found.take(undominated(scores, self.designs_wanted, self.clock, self.tuning)[::-1])

    def _batches(self, needed: Bools) -> Iterator[tuple[Ints, Ints]]:
        """Rows and counts of units, with equal counts together."""
        x, rows = np.nonzero(needed.T)
        for batch in self._slices(len(x), self.tuning.at_once // 2 or 1):
            yield rows[batch], x[batch]

    def _slices(self, size: int, step: int) -> Iterator[slice]:
        for start in range(0, size, step):
            self.clock.check()
            yield slice(start, start + step)

    def _pure(self, index: int) -> Fillings:
        """Some units of one part."""
        subsystem, rows = self.parts.subsystems[index], self.parts.of(index)
        part, x = np.nonzero(self.room.allowed[rows])
        if len(rows) > 1:
            first_if_empty = (x > 0) | (part == 0)
            wanted = first_if_empty & _enough(subsystem, x)
            part, x = part[wanted], x[wanted]
        _check_size(subsystem, len(x))
        counts = np.zeros((len(x), len(rows)), np.int16)
        counts[np.arange(len(x)), part] = x
        return Fillings(Filled.of(counts), self.amounts[rows[part], x], self.states[rows[part], x])

    def _mixed(self, index: int) -> Fillings:
        """Every mix that fits, built a part at a time from the empty one."""
        subsystem, rows = self.parts.subsystems[index], self.parts.of(index)
        kinds, tabulated = [table.kinds[index] for _, table in self.model.steps], self.model.tabulated[index]
        factors = kinds[0].factors() if tabulated and all(kind.factors() is not None for kind in kinds) else None
        counts, amounts = np.zeros((1, len(rows)), np.int16), np.zeros((1, self.amounts.shape[2]))
        for part in range(len(rows)):
            counts, amounts = self._extended(index, part, counts, amounts)
            if not len(counts):
                break
            if factors is not None and len(counts) > self.tuning.prune_above and part < len(rows) - 1:
                kept = self._promising(subsystem, counts @ factors, counts.sum(axis=1), amounts)
                counts, amounts = counts[kept], amounts[kept]
        complete = _enough(subsystem, counts.sum(axis=1))
        counts, amounts = counts[complete], amounts[complete]
        # Units of one part follow its law, as they do in the evaluator.
        states = self.states[rows[counts.argmax(axis=1)], counts.max(axis=1)]
        mixes = np.flatnonzero(np.count_nonzero(counts, axis=1) > 1)
        for batch in self._slices(len(mixes) if tabulated else 0, self.tuning.at_once):
            filled = Filled.of(counts[mixes[batch]])
            states[mixes[batch]] = np.transpose([kind.log_states(filled) for kind in kinds], (2, 0, 1))
        return Fillings(Filled.of(counts), amounts, states)

    def _worked_out(self, index: int, counts: Ints) -> Fillings:
        """Each of these counts with each strategy and each interval between tests, by what the kind says of them."""
        kind = self.parts.kinds[index]
        kind.check_list(counts)
        subsystem, intervals = kind.subsystem, kind.subsystem.proof_test or (0.0,)
        which, running = np.arange(len(counts)), np.zeros(len(counts), int)
        if subsystem.redundancy.has_choice and len(counts):
            which, running = np.array(
                [(at, m) for at, row in enumerate(counts.tolist()) for m in kind.strategies(row)]
            ).T
        _check_size(subsystem, len(which) * len(intervals))
        which, running = which.repeat(len(intervals)), running.repeat(len(intervals))
        filled = Filled(counts[which], running, np.resize(intervals, len(which)))
        amounts, states = np.zeros((len(which), self.model.columns)), np.zeros((len(which), *self.states.shape[2:]))
        for batch in self._slices(len(which), min(kind.at_once, self.tuning.at_once)):
            amounts[batch] = self.model.of_fillings(index, filled.take(batch)).T
            states[batch] = self.model.states_of_fillings(index, filled.take(batch)).transpose(2, 0, 1)
        if not ((amounts >= 0) & (amounts <= limits.MAGNITUDE**4)).all():
            raise InputError(
                f"{subsystem.place}: for {quoted(subsystem.name)}, a formula that reads running gives no use from 0 to "
                f"{limits.MAGNITUDE:g}. Correct the formula."
            )
        return Fillings(filled, amounts, states)

    def _extended(self, index: int, part: int, counts: Ints, amounts: Floats) -> tuple[Ints, Floats]:
        """Each partial mix with every number of one more part. Amounts only grow, so one too large is dropped."""
        subsystem, row = self.parts.subsystems[index], self.parts.first[index] + part
        spare = np.array([spare[index] for spare in self.room.spare.values()])
        x = np.union1d([0], np.flatnonzero(self.room.allowed[row]))
        step = max(1, self.tuning.at_once // len(x))
        all_counts, all_amounts, size = [], [], 0
        for start in range(0, len(counts), step):
            self.clock.check()
            old_counts = counts[start : start + step]
            new_amounts = amounts[start : start + step, None] + self.amounts[row, x]
            fits = (new_amounts[..., : len(spare)] <= spare).all(axis=2)
            if subsystem.max_units:
                fits &= old_counts.sum(axis=1)[:, None] + x <= subsystem.max_units
            old, added = np.nonzero(fits)
            size += len(old)
            _check_size(subsystem, size)
            new_counts = old_counts[old]
            new_counts[:, part] = x[added]
            all_counts.append(new_counts)
            all_amounts.append(new_amounts[old, added])
        return np.concatenate(all_counts), np.concatenate(all_amounts)

    def _promising(self, subsystem: Subsystem, log_q: Floats, units: Ints, amounts: Floats) -> Ints:
        """The partial mixes that are not dominated, where the kind says that q is a product over the units.

        The same completion then keeps the better of two partial mixes better. But it must be open to that one too,
        which needs as many units towards min_units, and no more towards max_units.
        """
        open_counts = [np.maximum(subsystem.min_units - units, 0)]
        if subsystem.max_units:
            open_counts.append(units)
        return undominated(
            np.column_stack([log_q, amounts, *open_counts]), self.designs_wanted, self.clock, self.tuning
        )


def _enough(subsystem: Subsystem, units: Ints) -> Bools:
    """Fewer units than are required have failed, and so are dominated by none at all."""
    working = units >= max(subsystem.min_units, subsystem.redundancy.required)
    return working if subsystem.min_units else working | (units == 0)


def undominated(
    scores: Floats, beaten_by: int, clock: Clock | None = None, tuning: OptionTuning = USUAL.options
) -> Ints:
    """The rows in order of the first column, less some that `beaten_by` earlier ones match or beat in every column.

    Only an earlier row counts against a later one, so of equal rows the first stay.
    """
    order = np.lexsort(scores.T[::-1])
    columns = scores[order, 1:].T  # the order has settled the first column
    if len(order) > tuning.smallest_block:
        columns = np.array([*{column.tobytes(): column for column in columns}.values()]).reshape(-1, len(order))
        if beaten_by == 1 and len(columns):
            left = _past_the_leaders(columns)
            order, columns = order[left], columns[:, left]
            if len(columns) == 1:
                return order
    kept, start = np.zeros(0, int), 0
    while start < len(order):
        if clock:
            clock.check()
        stop = min(len(order), start + min(tuning.smallest_block + start, tuning.largest_block))
        block = np.arange(start, stop)
        by_earlier_blocks = _no_worse(columns[:, kept[-tuning.rivals :]], columns[:, block]).sum(axis=0)
        block = block[by_earlier_blocks < beaten_by]
        by_this_block = np.triu(_no_worse(columns[:, block], columns[:, block]), 1).sum(axis=0)
        kept, start = np.append(kept, block[by_this_block < beaten_by]), stop
    return order[kept]


def _past_the_leaders(columns: Floats) -> Ints:
    """The rows that are not matched or beaten by the best earlier row in any one column. That takes one pass each."""
    left = np.arange(columns.shape[1])
    for at in range(len(columns)):
        leads = columns[at] < np.minimum.accumulate(np.append(np.inf, columns[at, :-1]))
        leader = np.maximum.accumulate(np.where(leads, np.arange(len(left)), 0))[:-1]
        kept = np.append(True, ~(columns[:, leader] <= columns[:, 1:]).all(axis=0))
        left, columns = left[kept], columns[:, kept]
    return left


def _no_worse(earlier: Floats, later: Floats) -> Bools:
    """[earlier, later], for scores shaped [columns, rows]."""
    no_worse = np.ones((earlier.shape[1], later.shape[1]), bool)
    for ours, theirs in zip(earlier, later):
        no_worse &= ours[:, None] <= theirs
    return no_worse


def _check_size(subsystem: Subsystem, size: int) -> None:
    if size > limits.OPTIONS or size * len(subsystem.parts) > COUNTS_PER_OPTION * limits.OPTIONS:
        raise too_many(subsystem, limits.OPTIONS)


def too_many(subsystem: Subsystem, limit: int, scope: str = "the subsystem") -> limits.Unbounded:
    return limits.Unbounded(
        f"{subsystem.place}: {scope} {quoted(subsystem.name)} can be filled in too many ways; the limit is {limit:,} "
        "options. Lower max_units, shorten the catalogue or set `mixing: false`."
    )
