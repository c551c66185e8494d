"""The ways to fill one subsystem, less those that break a limit or are dominated.

One filling dominates another if it fails no more often and has no greater amount in any column. Every objective and
constraint rises with each of these, so a design loses nothing by the exchange.
"""

from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.model.numeric import Bools, Floats, Ints, log_complement
from rrap_cli.model.parts import PartTable, Subsystem
from rrap_cli.model.units import Room, Unbounded
from rrap_cli.solvers.outcome import Clock

# These numbers decide only time and memory. The tests lower them, so that small problems take every path.
PRUNE_ABOVE = 300
"""Fewer partial mixes than this are not worth a test for dominance."""
MIXES_AT_ONCE = 20_000
"""Mixes that are handled between two looks at the clock."""
SMALLEST_BLOCK, LARGEST_BLOCK = 64, 1024
"""Rows that are tested for dominance together. Early blocks are small, since their survivors thin out the rest."""
RIVALS = 1500
"""A row is compared with no more than this many earlier survivors. Keeping too many rows costs only time."""
COUNTS_PER_OPTION = 100
"""With a longer catalogue than this, the limit on options falls in proportion, to bound the memory."""


@dataclass(frozen=True)
class Fillings:
    counts: Ints
    """[fillings, parts]"""
    amounts: Floats
    """[fillings, columns], at the lowest price."""
    states: Floats
    """[fillings, 2]: ln q and ln p."""

    def take(self, index: Ints) -> "Fillings":
        return Fillings(self.counts[index], self.amounts[index], self.states[index])


@dataclass(frozen=True)
class Lister:
    """`amounts` and `states` are those of x units of one part, shaped [parts, x, ...]."""

    parts: PartTable
    room: Room
    amounts: Floats
    states: Floats
    designs_wanted: int
    clock: Clock

    def fillings(self, index: int, mixes: bool) -> Fillings:
        """From the least reliable to the most."""
        self.clock.check()
        subsystem = self.parts.subsystems[index]
        found = self._mixed(index) if subsystem.mixing and mixes else self._pure(index)
        log_odds = found.states[:, 0] - found.states[:, 1]  # keeps its digits whether q or p is small
        if not subsystem.catalogue:
            return found.take(np.argsort(-log_odds, kind="stable"))
        kept = undominated(np.column_stack([log_odds, found.amounts]), self.designs_wanted, self.clock)
        return found.take(kept[::-1])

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
        return Fillings(counts, self.amounts[rows[part], x], self.states[rows[part], x])

    def _mixed(self, index: int) -> Fillings:
        """Every mix that fits, built a part at a time from the empty one."""
        subsystem, rows = self.parts.subsystems[index], self.parts.of(index)
        counts, amounts = np.zeros((1, len(rows)), np.int16), np.zeros((1, self.amounts.shape[2]))
        for part in range(len(rows)):
            counts, amounts = self._extended(index, part, counts, amounts)
            if not len(counts):
                break
            if subsystem.redundancy.required == 1 and len(counts) > PRUNE_ABOVE and part < len(rows) - 1:
                kept = self._promising(index, counts, amounts)
                counts, amounts = counts[kept], amounts[kept]
        complete = _enough(subsystem, counts.sum(axis=1))
        counts, amounts = counts[complete], amounts[complete]
        states = np.empty((len(counts), 2))
        for start in range(0, len(counts), MIXES_AT_ONCE):
            self.clock.check()
            batch = slice(start, start + MIXES_AT_ONCE)
            states[batch] = np.column_stack(self.parts.log_states_of_mix(index, counts[batch]))
        return Fillings(counts, amounts, states)

    def _extended(self, index: int, part: int, counts: Ints, amounts: Floats) -> tuple[Ints, Floats]:
        """Each partial mix with every number of one more part. Amounts only grow, so one too large is dropped."""
        subsystem, row = self.parts.subsystems[index], self.parts.first[index] + part
        spare = np.array([spare[index] for spare in self.room.spare.values()])
        x = np.union1d([0], np.flatnonzero(self.room.allowed[row]))
        step = max(1, MIXES_AT_ONCE // len(x))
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

    def _promising(self, index: int, counts: Ints, amounts: Floats) -> Ints:
        """The partial mixes that are not dominated, where one unit is required.

        q is then a product over the parts, so the same completion keeps the better of two partial mixes better. But it
        must be open to that one too, which needs as many units towards min_units, and no more towards max_units.
        """
        subsystem, units = self.parts.subsystems[index], counts.sum(axis=1)
        log_q = counts @ log_complement(-self.parts.unit_hazards(self.parts.of(index)))
        open_counts = [np.maximum(subsystem.min_units - units, 0)]
        if subsystem.max_units:
            open_counts.append(units)
        return undominated(np.column_stack([log_q, amounts, *open_counts]), self.designs_wanted, self.clock)


def _enough(subsystem: Subsystem, units: Ints) -> Bools:
    """Fewer units than are required have failed, and so are dominated by none at all."""
    working = units >= max(subsystem.min_units, subsystem.redundancy.required)
    return working if subsystem.min_units else working | (units == 0)


def undominated(scores: Floats, beaten_by: int, clock: Clock | None = None) -> Ints:
    """The rows in order of the first column, less some that `beaten_by` earlier ones match or beat in every column.

    Only an earlier row counts against a later one, so of equal rows the first stay.
    """
    order = np.lexsort(scores.T[::-1])
    columns = scores[order, 1:].T  # the order has settled the first column
    kept, start = np.zeros(0, int), 0
    while start < len(order):
        if clock:
            clock.check()
        stop = min(len(order), start + min(SMALLEST_BLOCK + start, LARGEST_BLOCK))
        block = np.arange(start, stop)
        by_earlier_blocks = _no_worse(columns[:, kept[-RIVALS:]], columns[:, block]).sum(axis=0)
        block = block[by_earlier_blocks < beaten_by]
        by_this_block = np.triu(_no_worse(columns[:, block], columns[:, block]), 1).sum(axis=0)
        kept, start = np.append(kept, block[by_this_block < beaten_by]), stop
    return order[kept]


def _no_worse(earlier: Floats, later: Floats) -> Bools:
    """[earlier, later], for scores shaped [columns, rows]."""
    no_worse = np.ones((earlier.shape[1], later.shape[1]), bool)
    for ours, theirs in zip(earlier, later):
        no_worse &= ours[:, None] <= theirs
    return no_worse


def _check_size(subsystem: Subsystem, size: int) -> None:
    if size > limits.OPTIONS or size * len(subsystem.parts) > COUNTS_PER_OPTION * limits.OPTIONS:
        raise too_many(subsystem, limits.OPTIONS)


def too_many(subsystem: Subsystem, limit: int, scope: str = "the subsystem") -> Unbounded:
    return Unbounded(
        f"{subsystem.place}: {scope} {quoted(subsystem.name)} can be filled in too many ways; the limit is {limit:,} "
        "options. Lower max_units, shorten the catalogue or set `mixing: false`."
    )
