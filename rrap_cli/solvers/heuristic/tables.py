"""What each subsystem's integers decide, worked out once by the model's `Amounts`.

A cell is one way to fill one subsystem. Every sum that a case needs is a sum over cells of a fixed amount plus a
multiple of the unit price, since a formula must be linear in `cost` wherever r is chosen. So no formula is read again
while a solver runs.
"""

from collections.abc import Callable
from functools import partial
from operator import add
from typing import Any

import numpy as np

from rrap_cli.model.plain import PlainMix
from rrap_cli.model.problem import Problem
from rrap_cli.solvers.heuristic.encoding import Encoding

MOST_CELLS, MOST_NODES = 200_000, 5_000
Cell = list[float]
"""The fixed amounts, then those multiples of the price that are ever above 0, then q and p at each step of the load."""


def can_tabulate(problem: Problem, encoding: Encoding) -> bool:
    """Copies are no sum over subsystems, and the evaluator is the quicker on a large diagram."""
    if problem.copied or sum(len(group.diagram) for group in problem.system.groups) > MOST_NODES:
        return False
    return bool((encoding.upper[encoding.count_of] + 1).sum() <= MOST_CELLS)


class Tables:
    """For x units of each part of the tabulated subsystems: `fixed` and `per_price` are [amounts, cells], and `states`
    is [steps, (ln q, ln p), cells]. The states hold where r is given, and `per_price` is 0 there.
    """

    def __init__(self, encoding: Encoding) -> None:
        self.encoding, amounts = encoding, encoding.amounts
        self.parts = parts = amounts.parts
        self.widths = encoding.upper[encoding.count_of].astype(int) + 1
        self.starts = np.cumsum(self.widths) - self.widths
        """The cell of each part at x = 0."""
        rows = parts.rows.repeat(self.widths)
        x = np.arange(len(rows)) - self.starts[rows]
        self.fixed, self.per_price = np.zeros((2, amounts.columns, len(rows)))
        self.states = np.zeros((len(amounts.steps), 2, len(rows)))
        if (given := np.array(amounts.tabulated)[parts.owner[rows]] & ~parts.chosen[rows]).any():
            self.fixed[:, given] = amounts.of_units(rows[given], x[given])
            self.states[..., given] = amounts.states_of_units(rows[given], x[given])
        if (chosen := parts.chosen[rows] & (x > 0)).any():
            self.fixed[:, chosen], self.per_price[:, chosen] = amounts.lines(rows[chosen], x[chosen])
        self.priced = [at for at, row in enumerate(self.per_price) if row.any()]
        self._cells = np.vstack([self.fixed, self.per_price[self.priced], *np.exp(self.states)])

    def cells_of(self, index: int) -> Any:
        """A subsystem's cells, by the values of its own integers. Any other key raises KeyError."""
        encoding, amounts, rows = self.encoding, self.encoding.amounts, self.parts.of(index)
        if not amounts.tabulated[index]:
            return _Remembered(partial(self._worked_out, index), len(encoding.own))
        by_part = []
        for start, counter in zip(self.starts[rows].tolist(), encoding.count_of[rows]):
            units = range(int(encoding.lower[counter]), int(encoding.upper[counter]) + 1)
            by_part.append({x: self._cells[:, start + x].tolist() for x in units})
        if index not in encoding.mixers:
            picked = {(x, part): cell for part, own in enumerate(by_part) for x, cell in own.items()}
            return picked if len(rows) > 1 else by_part[0]
        kinds = [table.kinds[index] for _, table in amounts.steps]
        if len(kinds) == 1 and kinds[0].factors() is not None:
            return _Products(by_part)
        mixes = [mix for kind in kinds if (mix := kind.plain_mix())]
        make = partial(_mixed, by_part, mixes) if len(mixes) == len(kinds) else partial(self._worked_out, index)
        return _Remembered(make, len(encoding.own))

    def _worked_out(self, index: int, key: Any) -> Cell:
        encoding, amounts, own = self.encoding, self.encoding.amounts, self.encoding.own[index]
        if not ((encoding.lower[own] <= key) & (key <= encoding.upper[own])).all():
            raise KeyError(key)
        whole = np.zeros((encoding.integers, 1), int)
        whole[own, 0] = key
        filled = encoding.filled(index, whole)
        with np.errstate(all="ignore"):
            fixed, states = amounts.of_fillings(index, filled), amounts.states_of_fillings(index, filled)
        return [*fixed.ravel().tolist(), *[0.0] * len(self.priced), *np.exp(states).ravel().tolist()]


def _mixed(by_part: list[dict[int, Cell]], mixes: list[PlainMix], counts: tuple[int, ...]) -> Cell:
    cell: Cell = list(map(sum, zip(*[cells[x] for cells, x in zip(by_part, counts)])))
    cell[-2 * len(mixes) :] = [chance for mix in mixes for chance in mix(counts)]
    return cell


class _Products:
    """The cells of a mix whose kind says that its q is the product of its parts'."""

    def __init__(self, by_part: list[dict[int, Cell]]) -> None:
        self.by_part = by_part

    def __getitem__(self, counts: tuple[int, ...]) -> Cell:
        mix, *others = [cells[x] for cells, x in zip(self.by_part, counts) if x] or [self.by_part[0][0]]
        for cell in others:
            q, p = mix[-2:]
            mix = list(map(add, mix, cell))
            mix[-2:] = q * cell[-2], p + q * cell[-1]
        return mix


class _Remembered(dict[Any, Cell]):
    """Cells that are too many or too dear to work out in advance. So many subsystems share the room for them."""

    def __init__(self, make: Callable[[Any], Cell], subsystems: int) -> None:
        self.make, self.most = make, MOST_CELLS // subsystems

    def __missing__(self, key: Any) -> Cell:
        if len(self) > self.most:
            self.clear()
        self[key] = cell = self.make(key)
        return cell
