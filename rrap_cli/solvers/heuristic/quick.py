"""The evaluator's figures in far fewer steps, from tables: in plain Python for one design, and in NumPy for a batch.

They can differ from the evaluator's in the last bits, so nothing that they find is recorded until it has confirmed it.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import add, itemgetter, mul
from typing import Any

import numpy as np

from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import RELIABILITY, ROUNDING, TCO, Case
from rrap_cli.model.redundancy import Active, Standby
from rrap_cli.solvers.heuristic.scoring import WORST, Scorer
from rrap_cli.solvers.heuristic.tables import Tables, can_tabulate

NEARLY_SURE = 0.99
"""Above this chance of failure, its complement has lost too many digits to give the hazard."""
PERFECT = 1e10 * TINY
"""A hazard below this is that of perfect parts, and so 0."""
LOG_TINY = math.log(TINY)

States = Callable[[int, float], tuple[float, float]]
"""q and p of x units of reliability r."""


class _Quick:
    """What does not depend on whether the figures are numbers or arrays."""

    def __init__(self, scorer: Scorer, tables: Tables) -> None:
        problem, self.case, self.encoding = scorer.problem, scorer.case, scorer.encoding
        self.limits = [(limit * (1 + ROUNDING), limit or 1) for limit in self.case.enforced.values()]
        self.max_hazard, self.downtime_weight = self.case.max_hazard, self.case.downtime_weight
        self.replacement_weight = self.case.replacement_weight if self.case.objective == TCO else 0.0
        self.lone = list(problem.system.lone)
        self.groups = [
            [(group.members[member], failed, working) for member, failed, working in group.diagram.nodes]
            for group in problem.system.groups
        ]
        self.chosen = [index for index, subsystem in enumerate(problem.subsystems) if subsystem.chosen]
        self.priced = [at for at, row in enumerate(tables.per_price) if row.any()]

    def loss(self, sums: Any, unreliability: Any, replaced: Any) -> Any:
        if self.case.objective == RELIABILITY:
            return unreliability
        if self.case.objective != TCO:
            return sums[len(self.limits)]
        return sums[len(self.limits)] + self.downtime_weight * unreliability + self.replacement_weight * replaced


class OneAtATime(_Quick):
    def __init__(self, scorer: Scorer, tables: Tables) -> None:
        super().__init__(scorer, tables)
        encoding, parts, subsystems = self.encoding, tables.parts, scorer.problem.subsystems
        self.sums = len(tables.fixed)
        cells = np.vstack([tables.fixed, tables.per_price[self.priced], np.exp([tables.log_q, tables.log_p])])
        self.lookups: list[tuple[Any, Any]] = []
        """For each subsystem: what picks its integers from a vector, and its cell for those."""
        for index in range(len(subsystems)):
            rows = parts.of(index)
            at, by_part = int(encoding.count_of[rows[0]]), []
            for start, counter in zip(tables.starts[rows].tolist(), encoding.count_of[rows]):
                units = range(int(encoding.lower[counter]), int(encoding.upper[counter]) + 1)
                by_part.append({x: cells[:, start + x].tolist() for x in units})
            if index in encoding.mixers:
                self.lookups.append((itemgetter(slice(at, at + len(rows))), _Mixes(by_part)))
            elif len(rows) > 1:
                table = {(x, part): cell for part, own in enumerate(by_part) for x, cell in own.items()}
                self.lookups.append((itemgetter(at, at + 1), table))
            else:
                self.lookups.append((itemgetter(at), by_part[0]))
        self.choices: list[tuple[int, int, float, float, Any, States]] = []
        for index in self.chosen:
            part, at = subsystems[index].parts[0], int(encoding.count_of[parts.first[index]])
            states = closed_form(subsystems[index], self.case)
            assert states is not None
            self.choices.append((index, at, part.min_reliability, part.max_reliability, part.price.__call__, states))

    def __call__(self, values: list[float]) -> tuple[float, list[float]] | None:
        """Rounds the integers in place. Gives None for whatever is unusual, such as a value outside its bounds."""
        integers = self.encoding.integers
        try:
            values[:integers] = whole = list(map(round, values[:integers]))
            *columns, q, p = zip(*[table[key(whole)] for key, table in self.lookups])
            fails, works, prices = list(q), list(p), [0.0] * len(q)
            for (index, at, low, high, price, states), r in zip(self.choices, values[integers:]):
                if not low <= r <= high:
                    return None
                prices[index] = price(-math.log(r))
                fails[index], works[index] = states(whole[at], r)
            sums = list(map(sum, columns[: self.sums]))
            for at, per_price in zip(self.priced, columns[self.sums :]):
                sums[at] += sum(map(mul, per_price, prices))
            hazard, replaced = self._hazard(fails, works), 0.0
            if self.replacement_weight and self.case.replacement == "system":
                replaced = hazard * sums[-1]
            elif self.replacement_weight:
                worth = columns[self.sums - 1], columns[-1] if self.chosen else prices, prices
                replaced = sum(_hazard_of(q, p) * (a + b * price) for q, p, a, b, price in zip(fails, works, *worth))
        except (KeyError, ValueError, ArithmeticError):
            return None
        constraints = [(used - most) / scale for used, (most, scale) in zip(sums, self.limits)]
        if self.case.target:
            constraints.append((hazard - self.max_hazard) / self.max_hazard)
        if self.encoding.unit_bounds:
            constraints += self.encoding.unit_constraints(whole)
        loss = self.loss(sums, -math.expm1(-hazard), replaced)
        return (float(loss), constraints) if sum(constraints, loss) < WORST else None

    def _hazard(self, q: list[float], p: list[float]) -> float:
        hazard = 0.0
        for index in self.lone:
            hazard += _hazard_of(q[index], p[index])
        for nodes in self.groups:
            fails = _chance(nodes, q, p, 1.0, 0.0)
            hazard -= math.log1p(-fails) if fails < NEARLY_SURE else math.log(max(_chance(nodes, q, p, 0.0, 1.0), TINY))
        return hazard if hazard >= PERFECT else 0.0


class _Mixes:
    """The cells of a subsystem in which any one of the mixed parts will do. A cell is its sums, then q and p."""

    def __init__(self, by_part: list[dict[int, list[float]]]) -> None:
        self.by_part = by_part

    def __getitem__(self, counts: list[int]) -> list[float]:
        mix, *others = [cells[x] for cells, x in zip(self.by_part, counts) if x] or [self.by_part[0][0]]
        for cell in others:
            q, p = mix[-2:]
            mix = list(map(add, mix, cell))
            mix[-2:] = q * cell[-2], p + q * cell[-1]
        return mix


class InBatches(_Quick):
    def __init__(self, scorer: Scorer, tables: Tables) -> None:
        super().__init__(scorer, tables)
        parts, subsystems = tables.parts, scorer.problem.subsystems
        heads, self.tables = parts.first[:-1], tables
        self.counters, self.starts = self.encoding.count_of[heads], tables.starts[heads, None]
        self.pickers = np.flatnonzero(np.diff(parts.first) > 1)
        self.strides = tables.widths[heads[self.pickers], None]
        self.chosen_at: Any = slice(None) if len(self.chosen) == len(subsystems) else self.chosen
        self.chosen_rows, self.per_price = heads[self.chosen], tables.per_price[self.priced]
        self.all_active = all(closed_form(subsystems[index], self.case) is _active for index in self.chosen)
        prices = [subsystems[index].parts[0].price for index in self.chosen]
        self.price: Callable[[Floats], Floats] = partial(parts.price, self.chosen_rows)
        if len(set(map(type, prices))) == 1:
            self.price = type(prices[0])(*np.array([list(vars(price).values()) for price in prices]).T[:, :, None])
        self.most, self.scale = np.array(self.limits).reshape(-1, 2).T[:, :, None]
        self.needs_hazard = bool(self.case.target or self.replacement_weight)

    def __call__(self, vectors: Floats) -> tuple[Floats, Floats]:
        """As `Scorer.many`."""
        with np.errstate(all="ignore"):
            loss, constraints = self._score(vectors)
        return np.fmin(loss, WORST), np.fmin(constraints, WORST)

    def _score(self, vectors: Floats) -> tuple[Floats, Floats]:
        tables, integers, chosen = self.tables, self.encoding.integers, self.chosen_at
        x = whole = vectors[:integers].astype(np.intp)
        if len(self.pickers):
            x = whole[self.counters]
            cells = x + self.starts
            cells[self.pickers] += self.strides * whole[self.counters[self.pickers] + 1]
        else:
            cells = x + self.starts
        amounts = tables.fixed.take(cells, axis=1)
        if self.chosen:
            r = vectors[integers:]
            y = np.maximum(-np.log(r), TINY)
            charges = self.per_price.take(cells[chosen], axis=1) * self.price(y)
            for at, charge in zip(self.priced, charges):
                amounts[at, chosen] += charge
        if isinstance(chosen, slice):
            q, p = self._chosen_states(x, r, y)
        else:
            q, p = np.exp(tables.log_q.take(cells)), np.exp(tables.log_p.take(cells))
            if self.chosen:
                q[chosen], p[chosen] = self._chosen_states(x[chosen], r, y)
        sums, hazard, replaced = np.add.reduce(amounts, axis=1), self._hazard(q, p), 0.0
        if self.replacement_weight and self.case.replacement == "system":
            replaced = hazard * sums[-1]
        elif self.replacement_weight:
            replaced = (_hazards_of(q, p) * amounts[-1]).sum(axis=0)
        constraints = (sums[: len(self.limits)] - self.most) / self.scale
        if self.case.target:
            constraints = np.concatenate([constraints, (hazard[None] - self.max_hazard) / self.max_hazard])
        return self.loss(sums, -np.expm1(-hazard), replaced), constraints

    def _chosen_states(self, x: Floats, r: Floats, y: Floats) -> tuple[Floats, Floats]:
        if not self.all_active:
            log_q, log_p = self.tables.parts.log_states(self.chosen_rows, x, y)
            return np.exp(log_q), np.exp(log_p)
        log_q = x * np.maximum(np.log1p(-r), LOG_TINY)
        return np.exp(log_q), -np.expm1(log_q)

    def _hazard(self, q: Floats, p: Floats) -> Floats:
        hazard = _hazards_of(q[self.lone], p[self.lone]).sum(axis=0) if self.lone else 0.0
        for nodes in self.groups:
            fails = _chance(nodes, q, p, 1.0, 0.0)
            if self.needs_hazard and fails.max() > NEARLY_SURE:
                hazard = hazard + _hazards_of(fails, _chance(nodes, q, p, 0.0, 1.0))
            else:
                hazard = hazard - np.log1p(-np.minimum(fails, 1.0))
        return np.where(hazard < PERFECT, 0.0, hazard)


def quick_scorers(scorer: Scorer) -> tuple[OneAtATime | None, Callable[[Floats], tuple[Floats, Floats]]]:
    """For one design, where there is a way, and for a batch."""
    problem, case = scorer.problem, scorer.case
    if not can_tabulate(problem, scorer.encoding):
        return None, scorer.many
    with np.errstate(all="ignore"):  # a formula need not be defined at an x that its limit rules out
        tables = Tables(problem, case, scorer.encoding)
    plain = all(closed_form(subsystem, case) for subsystem in problem.subsystems if subsystem.chosen)
    many = scorer.many if scorer.encoding.mixers else InBatches(scorer, tables)
    return OneAtATime(scorer, tables) if plain else None, many


def closed_form(subsystem: Subsystem, case: Case) -> States | None:
    """For the two kinds with r chosen that the literature's benchmarks have."""
    kind = subsystem.redundancy
    if case.measure != RELIABILITY or subsystem.common_cause or kind.required > 1:
        return None
    if isinstance(kind, Standby) and not kind.dormancy:
        return partial(_cold_standby, kind.switch)
    return _active if isinstance(kind, Active) else None


def _active(x: int, r: float) -> tuple[float, float]:
    log_q = x * math.log1p(-r)
    return math.exp(log_q), -math.expm1(log_q)


def _cold_standby(switch: float, x: int, r: float) -> tuple[float, float]:
    """The spares run out at x failures of a Poisson count. A small chance of that is summed, so it keeps its digits."""
    if not x:
        return 1.0, 0.0
    y, term, works = -math.log(r), r, 0.0
    for failures in range(1, x + 1):
        works += term
        term *= y / failures
    fails = 1 - works
    if works > 0.5:
        fails, failures = 0.0, x
        while term > 1e-17 * fails:
            fails, failures = fails + term, failures + 1
            term *= y / failures
    return switch * fails + (1 - switch) * (1 - r), switch * works + (1 - switch) * r


def _chance(nodes: Sequence[tuple[int, int, int]], q: Any, p: Any, if_failed: float, if_working: float) -> Any:
    """The mean of a diagram's two outcomes."""
    values = [if_failed, if_working]
    for member, failed, working in nodes:
        values.append(q[member] * values[failed] + p[member] * values[working])
    return values[-1]


def _hazard_of(q: float, p: float) -> float:
    return -math.log1p(-q) if q < 0.5 else -math.log(max(p, TINY))


def _hazards_of(q: Floats, p: Floats) -> Floats:
    return -np.where(q < 0.5, np.log1p(-q), np.log(np.maximum(p, TINY)))
