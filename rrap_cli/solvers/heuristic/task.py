"""What a plug-in solver is given. It counts every evaluation, and remembers the best feasible design."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rrap_cli.evaluation.measure import Design, measure
from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.model.problem import ROUNDING, Case, Problem
from rrap_cli.solvers.heuristic.encoding import Encoding
from rrap_cli.solvers.outcome import Clock

CHUNK = 50_000
"""Numbers evaluated at once, which keeps the arrays in the processor's cache."""
WORST = 1e100


class Unsupported(Exception):
    """Raised by a solver that cannot take a problem. Its runs are skipped, with the message as the reason."""


class Stop(BaseException):
    """Ends a run. It is no Exception, so that a solver's `except Exception` lets it through."""


class BadDesign(ValueError):
    """A solver gave something that is not a design within the bounds."""


@dataclass(frozen=True)
class Improvement:
    evaluations: int
    loss: float
    seconds: float


class Task:
    """Minimise the objective over vectors from `lower` to `upper`, with every constraint value at most 0."""

    def __init__(self, problem: Problem, case: Case, budget: int, clock: Clock | None = None) -> None:
        # Once it has freed one large block, glibc reuses a chunk's memory instead of mapping it anew for each array.
        np.empty(40 * CHUNK)
        self._problem, self._case, self._clock = problem, case, clock or Clock()
        self._encoding = encoding = Encoding(problem, case)
        self._budget, self._spent = budget, 0
        self._fault: BadDesign | None = None
        self._best: Design | None = None
        self._trace: list[Improvement] = []
        self.names: tuple[str, ...] = encoding.names
        self.lower: Floats = encoding.lower.copy()
        self.upper: Floats = encoding.upper.copy()
        self.integer: Bools = np.arange(len(self.names)) < encoding.integers
        units = encoding.unit_constraints(encoding.designs(encoding.lower[:, None]))
        self.constraints: tuple[str, ...] = (*case.enforced, *(["target"] if case.target else []), *units)

    @property
    def budget(self) -> int:
        return self._budget

    @property
    def remaining(self) -> int:
        return self._budget - self._spent

    @property
    def best(self) -> Design | None:
        return self._best

    @property
    def trace(self) -> tuple[Improvement, ...]:
        return tuple(self._trace)

    def evaluate(self, designs: ArrayLike) -> tuple[Any, Floats]:
        """The objective [designs] and constraint values [designs, constraints], for a batch [designs, variables].

        One vector gives one number and one row. Integers are rounded. The objective is unreliability where
        reliability is maximised. A batch that passes the budget is scored as far as that goes, and ends the run.
        """
        if not self.remaining or self._clock.expired:
            raise Stop
        batch = self._shaped(designs)
        rows = np.atleast_2d(batch)
        paid, step = rows[: self.remaining], 1 + CHUNK // len(self._problem.parts.rows)
        objective, constraints = np.empty(len(paid)), np.empty((len(paid), len(self.constraints)))
        for start in range(0, len(paid), step):
            at = slice(start, start + step)
            candidates, objective[at], constraints[at], feasible = self._score(paid[at])
            self._count(candidates, objective[at], feasible)
        if len(paid) < len(rows):
            raise Stop
        return (float(objective[0]), constraints[0]) if batch.ndim == 1 else (objective, constraints)

    def accept(self, returned: ArrayLike | None) -> None:
        """For the runner: a returned design that beats all those evaluated is new, and costs an evaluation."""
        if returned is not None:
            rows = np.atleast_2d(self._shaped(returned))
            if len(rows) != 1:
                raise self._refuse(f"it returned {len(rows)} designs. Return one, or nothing")
            candidates, objective, _, feasible = self._score(rows)
            if self.remaining and feasible[0] and objective[0] < self._least():
                self._count(candidates, objective, feasible)

    def raise_fault(self) -> None:
        """For the runner: a bad design fails the run, even if the solver caught the error."""
        if self._fault:
            raise self._fault

    def _refuse(self, message: str) -> BadDesign:
        self._fault = self._fault or BadDesign(message)
        return self._fault

    def _shaped(self, designs: ArrayLike) -> Floats:
        try:
            batch = np.asarray(designs, float)
        except (TypeError, ValueError):
            raise self._refuse(f"a design must be a vector of numbers, not this {type(designs).__name__}") from None
        if batch.ndim not in (1, 2) or batch.shape[-1] != len(self.names):
            raise self._refuse(f"designs must be shaped [designs, {len(self.names)}], not {list(batch.shape)}")
        return batch

    def _score(self, rows: Floats) -> tuple[Design, Floats, Floats, Bools]:
        encoding, case = self._encoding, self._case
        vectors, lower, upper = rows.T.copy(), encoding.lower[:, None], encoding.upper[:, None]
        np.rint(vectors[: encoding.integers], out=vectors[: encoding.integers])
        if not (inside := (vectors >= lower - 1e-12) & (vectors <= upper + 1e-12)).all():
            at, design = np.argwhere(~inside)[0]
            raise self._refuse(
                f"{encoding.names[at]} is {rows[design, at]}, outside {lower[at, 0]:g} to {upper[at, 0]:g}"
            )
        designs = encoding.designs(np.minimum(np.maximum(vectors, lower), upper))
        with np.errstate(all="ignore"):  # a formula need not be defined at an x that its limit rules out
            measures = measure(self._problem, case, designs)
            values = [
                (measures.use[name] - limit * (1 + ROUNDING)) / (limit or 1) for name, limit in case.enforced.items()
            ]
            values += [(measures.hazard - case.max_hazard) / case.max_hazard] if case.target else []
        values += encoding.unit_constraints(designs).values()
        constraints = np.fmin(np.array(values).reshape(len(values), len(rows)), WORST)
        return designs, np.fmin(measures.loss, WORST), constraints.T, (constraints <= 0).all(axis=0)

    def _least(self) -> float:
        return self._trace[-1].loss if self._trace else math.inf

    def _count(self, designs: Design, objective: Floats, feasible: Bools) -> None:
        if (feasible & (objective < self._least())).any():
            best = np.minimum.accumulate(np.append(self._least(), np.where(feasible, objective, math.inf)))
            better, seconds = np.flatnonzero(best[1:] < best[:-1]).tolist(), self._clock.elapsed
            self._trace += [Improvement(self._spent + at + 1, float(objective[at]), seconds) for at in better]
            self._best = Design(designs.counts[:, better[-1]].copy(), designs.r[:, better[-1]].copy())
        self._spent += len(objective)
