"""A design as one vector of bounded numbers: the integers first, then the chosen reliabilities."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rrap_cli.evaluation.measure import Design
from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import Case, Problem
from rrap_cli.model.units import room_for_units


class Encoding:
    """A subsystem has its x; with a catalogue, also the number of its part; with mixing, a count for each part.

    A choice of strategy needs no variable, since the evaluator gives each design its best one.
    """

    def __init__(self, problem: Problem, case: Case) -> None:
        self.problem, parts = problem, problem.parts
        allowed = room_for_units(problem, case).allowed
        most = (allowed * np.arange(allowed.shape[1])).max(axis=1)
        variables: list[tuple[str, float, float]] = []
        self.count_of = np.zeros(len(parts.rows), int)  # the variable that counts each part
        self._pickers, self.mixers = [], []
        self.unit_bounds: dict[str, tuple[slice, int, int]] = {}
        """The bounds on x that the variables' own cannot state: the counts to add, -1 for a least x, and the bound."""
        for index, subsystem in enumerate(problem.subsystems):
            rows = parts.of(index)
            if subsystem.mixing and len(rows) > 1:
                self.mixers.append(index)
                counts = slice(len(variables), len(variables) + len(rows))
                for field, sign, bound in (("min", -1, subsystem.min_units), ("max", 1, subsystem.max_units)):
                    if bound:
                        self.unit_bounds[f"{field}_units {subsystem.name}"] = (counts, sign, bound)
                self.count_of[rows] = len(variables) + np.arange(len(rows))
                variables += [
                    (f"x {subsystem.name} {part.name}", 0, most[row]) for part, row in zip(subsystem.parts, rows)
                ]
                continue
            self.count_of[rows] = len(variables)
            least = subsystem.min_units
            variables.append((f"x {subsystem.name}", least, int(most[rows].max(initial=least))))
            if len(rows) > 1:
                self._pickers.append((rows, len(variables)))
                variables.append((f"part {subsystem.name}", 0, len(rows) - 1))
        self.integers = len(variables)
        for row in np.flatnonzero(parts.chosen):
            variables.append((f"r {problem.subsystems[parts.owner[row]].name}", parts.min_r[row], parts.max_r[row]))
        self.names = tuple(name for name, _, _ in variables)
        self.lower, self.upper = np.array([bounds for _, *bounds in variables], float).T

    def designs(self, vectors: Floats) -> Design:
        """From vectors [variables, designs] that are within their bounds, and whole where they must be."""
        parts, whole = self.problem.parts, vectors[: self.integers].astype(int)
        counts = whole[self.count_of]
        for rows, picker in self._pickers:
            counts[rows] *= np.arange(len(rows))[:, None] == whole[picker]
        r = parts.max_r[:, None].repeat(vectors.shape[1], axis=1)
        r[parts.chosen] = vectors[self.integers :]
        return Design(counts, r)

    def design(self, vector: Sequence[float]) -> Design:
        batch = self.designs(np.array(vector)[:, None])
        return Design(batch.counts[:, 0], batch.r[:, 0])

    def unit_constraints(self, whole: Any) -> list[Any]:
        """The values of `unit_bounds`, which must not exceed 0, from the integers of one vector or of a batch."""
        return [sign * (sum(whole[counts]) - bound) / bound for counts, sign, bound in self.unit_bounds.values()]
