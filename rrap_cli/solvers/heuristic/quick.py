"""The evaluator's figures in far fewer steps, from tables: in plain Python for one design, and in NumPy for a batch.

They can differ from the evaluator's in the last bits, so nothing that they find is recorded until it has confirmed it.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import itemgetter, mul
from typing import Any

import numpy as np

from rrap_cli.model.numeric import NEVER_WORKS, NO_CHANCE, TINY, Floats, Ints, zero_if_stand_in
from rrap_cli.model.problem import RELIABILITY, ROUNDING, TCO
from rrap_cli.solvers.heuristic.scoring import WORST, Scorer
from rrap_cli.solvers.heuristic.tables import Tables, can_tabulate

NEARLY_SURE = 0.99
"""Above this chance of failure, its complement has lost too many digits to give the hazard."""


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
        self.priced = tables.priced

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
        self.sums, self.weights = len(tables.fixed), [weight for weight, _ in encoding.amounts.steps]
        self.lookups = [(itemgetter(*own), tables.cells_of(index)) for index, own in enumerate(encoding.own)]
        """For each subsystem: what picks its integers from a vector, and its cell for those."""
        self.choices: list[tuple[int, int, float, float, Any, Any]] = []
        for index in self.chosen:
            part, at, plain = subsystems[index].parts[0], encoding.own[index][0], parts.kinds[index].plain()
            assert plain is not None
            self.choices.append((index, at, part.min_reliability, part.max_reliability, part.price.__call__, plain.one))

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
            if len(self.weights) > 1:  # that was the last step's
                hazard = self._mean_hazard(
                    [*map(self._hazard, columns[self.sums :: 2], columns[self.sums + 1 :: 2]), hazard]
                )
            if self.replacement_weight and (hazard > NEVER_WORKS or min(works) < NO_CHANCE):
                return None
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

    def _mean_hazard(self, steps: list[float]) -> float:
        fails = sum(weight * -math.expm1(-hazard) for weight, hazard in zip(self.weights, steps))
        if fails < 0.5:
            return -math.log1p(-fails)
        least = min(steps)
        return least - math.log(sum(weight * math.exp(least - hazard) for weight, hazard in zip(self.weights, steps)))

    def _hazard(self, q: Sequence[float], p: Sequence[float]) -> float:
        hazard = 0.0
        for index in self.lone:
            hazard += _hazard_of(q[index], p[index])
        for nodes in self.groups:
            fails = _chance(nodes, q, p, 1.0, 0.0)
            hazard -= math.log1p(-fails) if fails < NEARLY_SURE else math.log(max(_chance(nodes, q, p, 0.0, 1.0), TINY))
        return hazard if hazard >= NO_CHANCE else 0.0


class InBatches(_Quick):
    def __init__(self, scorer: Scorer, tables: Tables) -> None:
        super().__init__(scorer, tables)
        parts, subsystems = tables.parts, scorer.problem.subsystems
        heads, self.tables, self.by_evaluator = parts.first[:-1], tables, scorer.many
        self.counters, self.starts = self.encoding.count_of[heads], tables.starts[heads, None]
        self.pickers = np.flatnonzero(np.diff(parts.first) > 1)
        self.strides = tables.widths[heads[self.pickers], None]
        self.chosen_at: Any = slice(None) if len(self.chosen) == len(subsystems) else self.chosen
        self.chosen_rows, self.per_price = heads[self.chosen], tables.per_price[self.priced]
        forms = {(plain := parts.kinds[index].plain()) and plain.many for index in self.chosen}
        self.plain = forms.pop() if len(forms) == 1 else None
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
            q, p = np.exp(tables.states[0].take(cells, axis=1))
            if self.chosen:
                q[chosen], p[chosen] = self._chosen_states(x[chosen], r, y)
        sums, hazard, replaced = np.add.reduce(amounts, axis=1), self._hazard(q, p), 0.0
        if self.replacement_weight and ((hazard > NEVER_WORKS).any() or (p < NO_CHANCE).any()):
            return self.by_evaluator(vectors)  # only it can price the replacement of what never works
        if self.replacement_weight and self.case.replacement == "system":
            replaced = hazard * sums[-1]
        elif self.replacement_weight:
            replaced = (_hazards_of(q, p) * amounts[-1]).sum(axis=0)
        constraints = (sums[: len(self.limits)] - self.most) / self.scale
        if self.case.target:
            constraints = np.concatenate([constraints, (hazard[None] - self.max_hazard) / self.max_hazard])
        if self.encoding.unit_bounds:
            constraints = np.vstack([constraints, *self.encoding.unit_constraints(whole)])
        return self.loss(sums, -np.expm1(-hazard), replaced), constraints

    def _chosen_states(self, x: Ints, r: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.plain:
            return self.plain(x, r)
        log_q, log_p = self.tables.parts.log_states(self.chosen_rows, x, y)
        return np.exp(log_q), np.exp(log_p)

    def _hazard(self, q: Floats, p: Floats) -> Floats:
        hazard = _hazards_of(q[self.lone], p[self.lone]).sum(axis=0) if self.lone else 0.0
        for nodes in self.groups:
            fails = _chance(nodes, q, p, 1.0, 0.0)
            if self.needs_hazard and fails.max() > NEARLY_SURE:
                hazard = hazard + _hazards_of(fails, _chance(nodes, q, p, 0.0, 1.0))
            else:
                hazard = hazard - np.log1p(-np.minimum(fails, 1.0))
        return zero_if_stand_in(hazard)


def quick_scorers(scorer: Scorer) -> tuple[OneAtATime | None, Callable[[Floats], tuple[Floats, Floats]]]:
    """For one design, where there is a way, and for a batch."""
    encoding, amounts = scorer.encoding, scorer.encoding.amounts
    if not can_tabulate(scorer.problem, encoding):
        return None, scorer.many
    with np.errstate(all="ignore"):  # a formula need not be defined at an x that its limit rules out
        tables = Tables(encoding)
    steady = len(amounts.steps) == 1
    plain = all(steady and kind.plain() for kind in amounts.parts.kinds if kind.subsystem.chosen)
    many = InBatches(scorer, tables) if steady and all(amounts.tabulated) and not encoding.mixers else scorer.many
    return OneAtATime(scorer, tables) if plain else None, many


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
