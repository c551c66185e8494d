"""A design as one vector of bounded numbers: the integers first, then the chosen reliabilities."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from rrap_cli.evaluation.measure import Design
from rrap_cli.model.amounts import Amounts
from rrap_cli.model.kinds import Filled
from rrap_cli.model.numeric import Floats, Ints
from rrap_cli.model.problem import TCO, Case, Problem
from rrap_cli.model.units import room_for_units


class Encoding:
    """A subsystem has its x; with a catalogue, also the number of its part; with mixing, a count for each part.

    The number of each chosen test interval follows, and then the number of each group's copies. A choice of strategy
    is a variable only where it changes an amount. Elsewhere the evaluator gives each design its best one.
    """

    def __init__(self, problem: Problem, case: Case) -> None:
        self.problem, parts = problem, problem.parts
        allowed = room_for_units(problem, case).allowed
        self._most = (allowed * np.arange(allowed.shape[1])).max(axis=1)
        self.amounts = Amounts(problem, case)
        self._variables: list[tuple[str, float, float]] = []
        self.count_of = np.zeros(len(parts.rows), int)
        """[parts]: the variable that counts each."""
        self.own: list[list[int]] = [[] for _ in problem.subsystems]
        """[subsystems]: the integers that fill each."""
        self.mixers: list[int] = []
        self.unit_bounds: dict[str, Callable[[Any], Any]] = {}
        """The bounds on x that the variables' own cannot state, as values of the integers that must not exceed 0."""
        self._pickers: dict[int, int] = {}
        self._intervals: dict[int, int] = {}
        self._strategies: dict[int, int] = {}
        for index in range(len(problem.subsystems)):
            self._add_units(index)
        for index in range(len(problem.subsystems)):
            self._add_choices(index)
        self._copies = {
            at: self._add(f"copies {group.name}", group.copies.least, group.copies.most)
            for at, group in enumerate(problem.copied)
            if group.copies.least < group.copies.most
        }
        self.integers = len(self._variables)
        for row in np.flatnonzero(parts.chosen):
            self._add(f"r {problem.subsystems[parts.owner[row]].name}", parts.min_r[row], parts.max_r[row])
        self.names = tuple(name for name, _, _ in self._variables)
        self.lower, self.upper = np.array([bounds for _, *bounds in self._variables], float).T
        self._capped = [index for index in self.mixers if not self.amounts.parts.kinds[index].has_laws]

    def _add(self, name: str, lower: float, upper: float, owner: int | None = None) -> int:
        if owner is not None:
            self.own[owner].append(len(self._variables))
        self._variables.append((name, lower, upper))
        return len(self._variables) - 1

    def _add_units(self, index: int) -> None:
        subsystem, rows = self.problem.subsystems[index], self.problem.parts.of(index)
        name, least = subsystem.name, subsystem.min_units
        if subsystem.mixing and len(rows) > 1:
            self.mixers.append(index)
            for part, row in zip(subsystem.parts, rows):
                self.count_of[row] = self._add(f"x {name} {part.name}", 0, self._most[row], index)
            counts = slice(self.own[index][0], self.own[index][-1] + 1)
            for field, sign, bound in (("min", -1, least), ("max", 1, subsystem.max_units)):
                if bound:
                    self.unit_bounds[f"{field}_units {name}"] = partial(_total_beyond, counts, sign, bound)
            return
        most = int(self._most[rows].max(initial=least))
        self.count_of[rows] = counter = self._add(f"x {name}", least, most, index)
        if len(rows) > 1:
            self._pickers[index] = self._add(f"part {name}", 0, len(rows) - 1, index)
        stock = np.array([most if part.at_most is None else part.at_most for part in subsystem.parts])
        if (stock < most).any():
            self.unit_bounds[f"at_most {name}"] = partial(_beyond_stock, counter, self._pickers.get(index), stock)

    def _add_choices(self, index: int) -> None:
        subsystem = self.problem.subsystems[index]
        if len(subsystem.proof_test) > 1:
            self._intervals[index] = self._add(f"proof_test {subsystem.name}", 0, len(subsystem.proof_test) - 1, index)
        amounts = self.amounts
        changes_amounts = amounts.reads_running or amounts.case.objective == TCO
        if subsystem.redundancy.has_choice and changes_amounts and not amounts.tabulated[index]:
            most = int(self._most[self.problem.parts.of(index)].max()) if subsystem.redundancy.starts_partly else 2
            self._strategies[index] = self._add(f"strategy {subsystem.name}", 0, max(most - 1, 1), index)

    def check_sizes(self) -> None:
        """Refuse a mix that a solver may try, and that its kind cannot work out. The most even one is the largest."""
        for index in self._capped:
            upper = self._most[self.problem.parts.of(index)]
            counts = 0 * upper
            for _ in range(min(upper.sum(), self.problem.subsystems[index].max_units or upper.sum())):
                counts[np.where(counts < upper, counts, upper.max()).argmin()] += 1
            self.amounts.parts.kinds[index].check_fillings(Filled.of(counts[None]))

    def designs(self, vectors: Floats) -> Design:
        """From vectors [variables, designs] that are within their bounds, and whole where they must be."""
        problem, parts, size = self.problem, self.problem.parts, vectors.shape[1]
        whole = vectors[: self.integers].astype(int)
        counts = whole[self.count_of]
        for index in {*self._pickers, *self._capped}:
            counts[parts.of(index)] = self._counts(index, whole)
        r = parts.max_r[:, None].repeat(size, axis=1)
        r[parts.chosen] = vectors[self.integers :]
        running = intervals = copies = None
        if self._strategies or any(each.proof_test for each in problem.subsystems):
            fillings = [self.filled(index, whole) for index in range(len(problem.subsystems))]
            running = np.array([each.running for each in fillings]) if self._strategies else None
            intervals = np.array([each.proof_test for each in fillings])
        if problem.copied:
            copies = np.array([[group.copies.most] for group in problem.copied]).repeat(size, axis=1)
            copies[list(self._copies)] = whole[list(self._copies.values())]
        return Design(counts, r, running, intervals, copies)

    def design(self, vector: Sequence[float]) -> Design:
        return self.designs(np.array(vector)[:, None]).take(0)

    def filled(self, index: int, whole: Ints) -> Filled:
        """One subsystem, from the integers [variables, designs]. Strategies count up from the fewest running."""
        counts = self._counts(index, whole).T
        running, intervals = np.zeros(len(counts), int), np.array(self.problem.subsystems[index].proof_test or [0.0])
        if index in self._strategies:
            offered = map(self.amounts.parts.kinds[index].strategies, counts.tolist())
            running[:] = [each[min(at, len(each) - 1)] for each, at in zip(offered, whole[self._strategies[index]])]
        chosen = whole[self._intervals[index]] if index in self._intervals else 0 * running
        return Filled(counts, running, intervals[chosen])

    def _counts(self, index: int, whole: Ints) -> Ints:
        """[parts, designs]. Without a law, the work grows so fast that units beyond max_units are left out."""
        counts = whole[self.count_of[self.problem.parts.of(index)]]
        if index in self._pickers:
            return counts * (np.arange(len(counts))[:, None] == whole[self._pickers[index]])
        if index in self._capped and (most := self.problem.subsystems[index].max_units):
            return np.diff(np.minimum(counts.cumsum(axis=0), most), axis=0, prepend=0)
        return counts

    def unit_constraints(self, whole: Any) -> list[Any]:
        """The values of `unit_bounds`, from the integers of one vector or of a batch."""
        return [value(whole) for value in self.unit_bounds.values()]


def _total_beyond(counts: slice, sign: int, bound: int, whole: Any) -> Any:
    return sign * (sum(whole[counts]) - bound) / bound


def _beyond_stock(counter: int, picker: int | None, stock: Ints, whole: Any) -> Any:
    most = stock[0 if picker is None else np.asarray(whole[picker], int)]
    return (whole[counter] - most) / np.maximum(most, 1)
