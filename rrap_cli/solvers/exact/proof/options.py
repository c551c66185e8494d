"""The discrete choices: every useful way to fill each subsystem."""

from dataclasses import dataclass

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.measure import Design
from rrap_cli.model.numeric import Bools, Floats, Ints, log_complement
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.model.units import Room, room_for_units


@dataclass(frozen=True)
class _Listed:
    """One subsystem's options: counts [options, parts], and amounts [options, columns] at the lowest price."""

    counts: Ints
    amounts: Floats

    def take(self, index: Ints | Bools) -> "_Listed":
        return _Listed(self.counts[index], self.amounts[index])


class Options:
    """The options of all subsystems, end to end, each subsystem's from the least reliable to the most.

    An option's amounts are `fixed + per_price * price`, with one column for each enforced limit, then the resource in
    the objective, if any, then the value of the units, if they are replaced. Only a chosen r has a price to vary.
    """

    def __init__(self, problem: Problem, case: Case, designs_wanted: int = 1) -> None:
        self.problem, self.case = problem, case
        parts = problem.parts
        # Where reliability costs nothing the highest is best, so r is as good as given.
        self.free = parts.price(parts.rows, parts.min_y) > parts.price(parts.rows, parts.max_y)
        self.max_y = np.where(self.free, parts.max_y, parts.min_y)
        spent = [] if case.objective == RELIABILITY else [COST if case.objective == TCO else case.objective]
        self.resources = [*case.enforced, *spent]
        room = room_for_units(problem, case)
        x = np.arange(room.allowed.shape[1])
        columns = [room.use[name] for name in self.resources]
        if case.replacement_factor:
            columns.append(parts.price(parts.rows, parts.max_y)[:, None] * x)
        table = np.stack(columns, axis=-1) if columns else np.zeros((*room.allowed.shape, 0))  # [parts, x, columns]

        listed, states, total = [], [], 0
        for index, subsystem in enumerate(problem.subsystems):
            found = (_mixes if subsystem.mixing else _pure)(problem, index, room, table, designs_wanted)
            if subsystem.mixing:
                log_q, log_p = parts.log_states_of_mix(index, found.counts)
            elif self.free[parts.first[index]]:
                log_q = log_p = np.zeros(len(found.counts))
            else:
                rows = parts.first[index] + found.counts.argmax(axis=1)
                log_q, log_p = parts.log_states(rows, found.counts.sum(axis=1), parts.min_y[rows])
            keep = np.arange(len(log_q))
            if subsystem.catalogue:
                keep = undominated(np.column_stack([log_q - log_p, found.amounts]), designs_wanted)[::-1]
            listed.append(found.take(keep))
            states.append(np.array([log_q[keep], log_p[keep]]))
            total += len(keep) * (5 if subsystem.chosen else 1)
            if total > limits.ALL_OPTIONS:
                raise _too_many(problem, index, limits.ALL_OPTIONS, "the subsystems up to")

        self.counts = [found.counts for found in listed]
        self.sizes = np.array([len(counts) for counts in self.counts])
        self.first = np.cumsum(self.sizes) - self.sizes
        self.owner = np.repeat(np.arange(len(listed)), self.sizes)
        self.x = np.concatenate([counts.sum(axis=1) for counts in self.counts])
        self.row = parts.first[self.owner]
        self.chosen = self.free[self.row]
        self.states = np.concatenate(states, axis=1)  # ln q and ln p, where r is given
        self.fixed = np.concatenate([found.amounts for found in listed]).T.copy()
        self.per_price = np.zeros_like(self.fixed)
        if self.chosen.any():
            self._separate_prices(np.flatnonzero(self.chosen))

    def _separate_prices(self, chosen: Ints) -> None:
        for column, name in enumerate(self.resources):
            formula = self.problem.resources[name].use
            values = self.problem.parts.values(formula, self.row[chosen], self.x[chosen])
            self.fixed[column, chosen], self.per_price[column, chosen] = formula.affine("cost", values)
        if self.case.replacement_factor:
            self.fixed[-1, chosen], self.per_price[-1, chosen] = 0, self.x[chosen]

    def designs(self, options: Ints, y: Floats) -> Design:
        """The designs for options and hazards shaped [designs, subsystems]."""
        parts = self.problem.parts
        counts = np.zeros((len(parts.rows), len(options)), int)
        counts[parts.first[:-1]] = self.x[options].T
        for index in np.flatnonzero(np.diff(parts.first) > 1).tolist():
            counts[parts.of(index)] = self.counts[index][options[:, index] - self.first[index]].T
        y, low, high = y.T[parts.owner], parts.min_r[:, None], parts.max_r[:, None]
        r = np.where(y >= parts.max_y[:, None] * (1 - 1e-15), low, np.clip(np.exp(-y), low, high))
        return Design(counts, np.where(y <= parts.min_y[:, None] * (1 + 1e-15), high, r))


def _pure(problem: Problem, index: int, room: Room, table: Floats, designs_wanted: int) -> _Listed:
    """Some units of one part."""
    rows = problem.parts.of(index)
    part, x = np.nonzero(room.allowed[rows])
    if len(x) > limits.OPTIONS or len(x) * len(rows) > 100 * limits.OPTIONS:
        raise _too_many(problem, index, limits.OPTIONS)
    counts = np.zeros((len(x), len(rows)), np.int16)
    counts[np.arange(len(x)), part] = x
    return _Listed(counts, table[rows[part], x])


def _mixes(problem: Problem, index: int, room: Room, table: Floats, designs_wanted: int) -> _Listed:
    """Every mix that fits, built a part at a time."""
    subsystem, rows = problem.subsystems[index], problem.parts.of(index)
    spare = np.array([spare[index] for spare in room.spare.values()])
    most = subsystem.max_units or limits.UNITS * len(rows)
    unit_fails = log_complement(-problem.parts.min_y[rows])
    mixes = _Listed(np.zeros((1, len(rows)), np.int16), np.zeros((1, table.shape[2])))
    for part, row in enumerate(rows):
        x = np.append(0, np.flatnonzero(room.allowed[row]))
        units, grown, size = mixes.counts.sum(axis=1), [], 0
        for start in range(0, len(units), step := max(1, 50_000 // len(x))):
            amounts = mixes.amounts[start : start + step, None] + table[row, x]
            fits = (amounts[..., : len(spare)] <= spare).all(axis=2) & (units[start : start + step, None] + x <= most)
            old, added = np.nonzero(fits)
            if (size := size + len(old)) > limits.OPTIONS or size * len(rows) > 100 * limits.OPTIONS:
                raise _too_many(problem, index, limits.OPTIONS)
            grown.append(_Listed(mixes.counts[start + old], amounts[old, added]))
            grown[-1].counts[:, part] = x[added]
        if not size:
            return mixes.take(np.zeros(0, int))
        mixes = _Listed(np.concatenate([g.counts for g in grown]), np.concatenate([g.amounts for g in grown]))
        if subsystem.redundancy.required == 1 and size > 300 and part < len(rows) - 1:
            # q is a product over parts, so a partial mix can be judged already, if it leaves the same counts open.
            units = mixes.counts.sum(axis=1)
            open_counts = [-np.minimum(units, subsystem.min_units), *([units] if subsystem.max_units else [])]
            scores = np.column_stack([mixes.counts @ unit_fails, mixes.amounts, *open_counts])
            mixes = mixes.take(undominated(scores, designs_wanted))
    return mixes.take(mixes.counts.sum(axis=1) >= subsystem.min_units)


def undominated(scores: Floats, beaten_by: int) -> Ints:
    """The rows that fewer than `beaten_by` others match or beat in every column, in order of the first column."""
    order = np.lexsort(scores.T[::-1])
    scores, kept, start = scores[order].T, np.zeros(0, int), 0
    while start < len(order):
        block = np.arange(start, start := min(len(order), start + min(64 + start, 1024)))
        # Comparing with some of the earlier rows is enough: keeping too many costs only time.
        block = block[_beats(scores[:, kept[-1500:]], scores[:, block]).sum(axis=0) < beaten_by]
        kept = np.append(kept, block[np.triu(_beats(scores[:, block], scores[:, block]), 1).sum(axis=0) < beaten_by])
    return order[kept]


def _beats(earlier: Floats, later: Floats) -> Bools:
    beats = np.ones((earlier.shape[1], later.shape[1]), bool)
    for a, b in zip(earlier[1:], later[1:]):
        beats &= a[:, None] <= b
    return beats


def _too_many(problem: Problem, index: int, limit: int, scope: str = "the subsystem") -> InputError:
    subsystem = problem.subsystems[index]
    return InputError(
        f"{subsystem.place}: {scope} {quoted(subsystem.name)} can be filled in too many ways; the limit is {limit:,} "
        "options. Lower max_units, shorten the catalogue or set `mixing: false`."
    )
