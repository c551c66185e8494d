"""Every part of every subsystem as arrays, and what their kinds say of many designs at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from rrap_cli.model.formula import COST, RUNNING, Formula, Resource
from rrap_cli.model.kinds import Filled, Kind, Regime, kind_of
from rrap_cli.model.laws import Law
from rrap_cli.model.numeric import TINY, Floats, Ints
from rrap_cli.model.parts import Subsystem


@dataclass(frozen=True)
class Batch:
    """Designs as a table takes them. Every array ends in the axis of designs."""

    counts: Ints
    """[parts, designs]"""
    y: Floats
    """[parts, designs]: -ln r."""
    running: Ints | None = None
    """[subsystems, designs], as in `Filled`."""
    proof_test: Floats | None = None
    """[subsystems, designs], as in `Filled`. None stands for the shortest intervals."""


class PartTable:
    """A row for each part. In the methods, `rows` names the part behind each first index."""

    def __init__(self, subsystems: tuple[Subsystem, ...], regime: Regime) -> None:
        self.subsystems, self.regime = subsystems, regime
        self._parts = parts = [part for subsystem in subsystems for part in subsystem.parts]
        sizes = [len(subsystem.parts) for subsystem in subsystems]
        self.rows = np.arange(len(parts))
        self.owner = np.repeat(np.arange(len(subsystems)), sizes)
        self.first = np.cumsum([0, *sizes])
        self.chosen = np.array([part.chosen for part in parts])
        self.min_r = np.array([part.min_reliability for part in parts])
        self.max_r = np.array([part.max_reliability for part in parts])
        given = np.array([1.0 if part.chosen else part.given_hazard for part in parts])
        self.min_y, self.max_y = given, given.copy()
        self.min_y[self.chosen] = np.maximum(-np.log(self.max_r[self.chosen]), TINY)
        self.max_y[self.chosen] = -np.log(self.min_r[self.chosen])
        self.figures = {name: np.array([part.figures[name] for part in parts]) for name in parts[0].figures}
        self.running_cost = np.array([part.running_cost for part in parts])
        self.installed = np.array([part.installed for part in parts])
        self._any_installed = bool(self.installed.any())
        self._only: dict[int, PartTable] = {}
        self._models, self._model = _number([type(part.price) for part in parts])
        values = [tuple(vars(part.price).values()) for part in parts]
        width = max(map(len, values))
        self._parameters = np.array([row + (0.0,) * (width - len(row)) for row in values]).T

    def of(self, subsystem: int) -> Ints:
        return self.rows[self.first[subsystem] : self.first[subsystem + 1]]

    def only(self, subsystem: int) -> "PartTable":
        """The table of one subsystem."""
        if subsystem not in self._only:
            self._only[subsystem] = PartTable((self.subsystems[subsystem],), self.regime)
        return self._only[subsystem]

    # Prices and uses

    def price(self, rows: Ints, y: Floats, slope: bool = False) -> Floats:
        """Unit prices, or their derivatives in y."""
        result = np.empty(y.shape)
        for model, at in _groups(self._models, self._model[rows]):
            parameters = self._parameters[: len(model.__dataclass_fields__), rows[at]]
            price = model(*(_along(values, y) for values in parameters))
            result[at] = price.slope(y[at]) if slope else price(y[at])
        return result

    def counts_running(self, formula: Formula) -> bool:
        """Whether it reads how many units start out running."""
        return RUNNING in formula.names and RUNNING not in self.figures

    def fewest_running(self, rows: Ints, x: Ints) -> Ints:
        """Of x units of one part. It is the only number, unless the strategy is a choice."""
        return np.minimum(x, _along(self._most_on_duty[rows], x))

    @cached_property
    def _most_on_duty(self) -> Ints:
        every = np.iinfo(int).max
        return np.array([k if each.redundancy.waits else every for each in self.subsystems for k in each.duty.required])

    def values(self, formula: Formula, rows: Ints, x: Ints, running: Ints | None = None) -> dict[str, Floats]:
        """What a formula reads, but for the price."""
        values = {name: _along(self.figures[name][rows], x) for name in formula.names if name in self.figures}
        if self.counts_running(formula):
            values[RUNNING] = (self.fewest_running(rows, x) if running is None else running).astype(float)
        return {**values, "x": x.astype(float)}

    def use(self, resource: Resource, rows: Ints, x: Ints, price: Floats, running: Ints | None = None) -> Floats:
        """What x units of each part use: nothing where x is 0, and no cost for those that are installed."""

        def of(x: Ints, running: Ints | None) -> Floats:
            return np.where(x > 0, resource.use({**self.values(resource.use, rows, x, running), COST: price}), 0.0)

        if resource.name != COST or not self._any_installed:
            return of(x, running)
        kept = np.minimum(x, _along(self.installed[rows], x))
        with np.errstate(invalid="ignore"):
            return of(x, running) - of(kept, None if running is None else np.minimum(running, kept))

    # Units of one part, where its kind has laws

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of(subsystem, self.regime) for subsystem in self.subsystems]

    @cached_property
    def _each_part(self) -> list[tuple[Kind, int]]:
        return [(kind, part) for kind in self.kinds for part in range(len(kind.subsystem.parts))]

    @cached_property
    def _laws(self) -> tuple[list[Any], Ints]:
        return _number([kind.law(part) if kind.has_laws else None for kind, part in self._each_part])

    @cached_property
    def _stresses(self) -> Floats | None:
        """[parts], with NaN where the law takes y. None if all do."""
        stresses = np.array([kind.stress(part) for kind, part in self._each_part], float)
        return None if np.isnan(stresses).all() else stresses

    def _stress(self, rows: Ints, y: Floats) -> Floats:
        if self._stresses is None:
            return y
        return np.where(np.isnan(own := _along(self._stresses[rows], y)), y, own)

    def laws(self, rows: Ints) -> Iterator[tuple[Law, Any]]:
        """Each law among `rows`, with an index to those that follow it."""
        laws, numbers = self._laws
        return _groups(laws, numbers[rows])

    def log_states(self, rows: Ints, x: Ints, y: Floats, running: Ints | None = None) -> tuple[Floats, Floats]:
        """ln q and ln p of subsystems that each hold x units of one part.

        Each uses its best strategy, but where `running` is above 0 and so names one.
        """
        log_q, log_p, stress = np.empty(y.shape), np.empty(y.shape), self._stress(rows, y)
        for law, at in self.laws(rows):
            log_q[at], log_p[at] = law.log_states(x[at], stress[at], None if running is None else running[at])
        return log_q, log_p

    def running(self, rows: Ints, x: Ints, y: Floats) -> Ints:
        """How many units start out running under the best strategy."""
        running, stress = np.empty(y.shape, int), self._stress(rows, y)
        for law, at in self.laws(rows):
            running[at] = law.running(x[at], stress[at])
        return running

    def running_costs(self, rows: Ints, x: Ints) -> Floats:
        """An hour, of x units of each part."""
        return _along(self.running_cost[rows], x) * x

    def repair_costs(self, rows: Ints, x: Ints, running: Ints | None = None) -> Floats:
        """An hour, of x units of each part."""
        under_repair = np.zeros(x.shape)
        if not self._crew_costs.any():
            return under_repair
        stress = self._stress(rows, np.broadcast_to(_along(self.min_y[rows], x), x.shape))
        for law, at in self.laws(rows):
            under_repair[at] = law.under_repair(x[at], stress[at], None if running is None else running[at])
        return under_repair * _along(self._crew_costs[rows], x)

    @cached_property
    def _crew_costs(self) -> Floats:
        """[parts]: of an hour under repair."""
        return np.array([part.repair_cost / part.mttr if part.mttr else 0.0 for part in self._parts])

    def shared_hazards(self) -> Floats:
        """[parts]: the -ln p that common causes leave, however many units there are."""
        return np.array([kind.shared_hazard(kind.subsystem.parts[part]) for kind, part in self._each_part])

    # Whole designs

    def filled(self, subsystem: int, batch: Batch) -> Filled:
        counts, intervals = batch.counts[self.of(subsystem)].T, self.subsystems[subsystem].proof_test
        running = np.zeros(len(counts), int) if batch.running is None else batch.running[subsystem]
        shortest = np.full(len(counts), intervals[0] if intervals else 0.0)
        return Filled(counts, running, shortest if batch.proof_test is None else batch.proof_test[subsystem])

    def states_of(self, batch: Batch) -> tuple[Floats, Floats]:
        """[subsystems, designs]: ln q and ln p."""
        if len(self._lawful) == len(self.rows):
            return self.log_states(self.rows, batch.counts, batch.y, batch.running)
        states = np.empty((2, len(self.subsystems), batch.counts.shape[1]))
        rows, units, y = self._in_use(batch)
        running = None if batch.running is None else batch.running[self._lawful].ravel()
        states[:, self._lawful] = np.reshape(
            self.log_states(rows.ravel(), units.ravel(), y.ravel(), running), (2, *y.shape)
        )
        for index, at in self._without_law(batch):
            states[:, index, at] = self.kinds[index].log_states(self.filled(index, batch).take(at))
        return states[0], states[1]

    def running_of(self, batch: Batch) -> Ints:
        """[parts, designs]: the units that start out running."""
        rows, units, y = self._in_use(batch)
        best = self.running(rows.ravel(), units.ravel(), y.ravel()).reshape(units.shape)
        running = np.zeros_like(batch.counts)
        if batch.running is not None:
            best = np.where(batch.running[self._lawful] > 0, batch.running[self._lawful], best)
        np.put_along_axis(running, rows, best, axis=0)
        for index, at in self._without_law(batch):
            running[self.of(index)[:, None], at] = self.kinds[index].running(self.filled(index, batch).take(at)).T
        return running

    def repair_costs_of(self, batch: Batch) -> Floats:
        """[parts, designs], an hour. What does not add up over a subsystem's parts stands with its first."""
        costs, rows = np.zeros(batch.counts.shape), self.rows[np.isin(self.owner, self._lawful)]
        running = None if batch.running is None else batch.running[self.owner[rows]]
        costs[rows] = self.repair_costs(rows, batch.counts[rows], running)
        for index in self._lawless:
            costs[self.first[index]] = self.kinds[index].repair_costs(self.filled(index, batch))
        return costs

    def running_costs_of(self, batch: Batch) -> Floats:
        """The same for running costs, with those of proof tests."""
        costs = self.running_costs(self.rows, batch.counts)
        for index in self._lawless:
            costs[self.first[index]] += self.kinds[index].test_costs(self.filled(index, batch))
        return costs

    @cached_property
    def _lawful(self) -> Ints:
        return np.flatnonzero([kind.has_laws for kind in self.kinds])

    @cached_property
    def _lawless(self) -> list[int]:
        return [index for index, kind in enumerate(self.kinds) if not kind.has_laws]

    def _in_use(self, batch: Batch) -> tuple[Ints, Ints, Floats]:
        """[subsystems with laws, designs]: the row of a part in use, the number of all units, and that part's y."""
        heads, counts = self.first[:-1], batch.counts
        rows = np.maximum.reduceat(np.where(counts > 0, self.rows[:, None], heads[self.owner, None]), heads)[
            self._lawful
        ]
        return rows, np.add.reduceat(counts, heads)[self._lawful], np.take_along_axis(batch.y, rows, axis=0)

    def _without_law(self, batch: Batch) -> Iterator[tuple[int, Ints]]:
        """Each subsystem with the designs in which no law serves it."""
        lawless = np.add.reduceat(np.sign(batch.counts), self.first[:-1]) > 1
        lawless[self._lawless] = True
        for index in np.flatnonzero(lawless.any(axis=1)).tolist():
            yield index, np.flatnonzero(lawless[index])


def _along(values: Floats, like: Floats | Ints) -> Floats:
    return values.reshape(-1, *(1,) * (like.ndim - 1))


def _number(items: list[Any]) -> tuple[list[Any], Ints]:
    numbers = {item: number for number, item in enumerate(dict.fromkeys(items))}
    return list(numbers), np.array([numbers[item] for item in items])


def _groups(items: list[Any], numbers: Ints) -> Iterator[tuple[Any, Any]]:
    if not len(numbers):
        return
    if len(items) == 1:
        yield items[0], slice(None)
    else:
        order = np.argsort(numbers, kind="stable")
        for at in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
            yield items[numbers[at[0]]], at
