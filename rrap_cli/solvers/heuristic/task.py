"""What a plug-in solver is given. It counts every evaluation, and remembers the best feasible design."""

import math
import os
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from rrap_cli.evaluation.measure import Design
from rrap_cli.model.numeric import Bools, Floats
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.heuristic.ledger import Candidate, Findings, Improvement, Ledger
from rrap_cli.solvers.heuristic.quick import quick_scorers
from rrap_cli.solvers.heuristic.scoring import CHUNK, Scorer
from rrap_cli.solvers.outcome import Clock

OVERSHOOT = 1e-12
"""How far past a bound a value may be, as after a solver's own scaling. It is moved onto the bound."""
DOUBT = 2e-13
"""A constraint value this close to 0 may have another sign in the evaluator, so the evaluator is asked. It is less than
the room for rounding in a limit, which keeps a design that meets a limit exactly out of doubt."""
UNCOUNTED = (
    "task.evaluate was called in another process, or on a pickled copy, where rrap cannot count evaluations. "
    "Call it in the solver's own process, as with workers=1, and use --jobs for parallel runs"
)


class Unsupported(Exception):
    """Raised by a solver that cannot take a problem. Its runs are skipped, with the message as the reason."""


class Stop(BaseException):
    """Ends a run. It is no Exception, so that a solver's `except Exception` lets it through."""


class BadDesign(ValueError):
    """A solver gave something that is not a design within the bounds."""


class Task:
    """Minimise the objective over vectors from `lower` to `upper`, with every constraint value at most 0."""

    def __init__(
        self, problem: Problem, case: Case, budget: int, clock: Clock | None = None, ledger: Ledger | None = None
    ) -> None:
        import tempfile  # slow to import, and every command imports this module

        # Once it has freed one large block, glibc reuses a chunk's memory instead of mapping it anew for each array.
        np.empty(40 * CHUNK)
        self._scorer = Scorer(problem, case)
        self._encoding = encoding = self._scorer.encoding
        self._score_one, self._score_many = quick_scorers(self._scorer)
        self._budget, self._clock, self._ledger = budget, clock or Clock(), ledger or Ledger()
        self._least = math.inf
        self._findings, self._confirmed = Findings(), 0
        self._fault: BadDesign | None = None
        self._lock, self._process = threading.Lock(), os.getpid()
        self._stray_mark = Path(tempfile.gettempdir(), f"rrap-uncounted-{os.urandom(12).hex()}")
        self.stopped = self.cut_short = False
        self.names: tuple[str, ...] = encoding.names
        self.lower: Floats = encoding.lower.copy()
        self.upper: Floats = encoding.upper.copy()
        self.integer: Bools = np.arange(len(self.names)) < encoding.integers
        self.constraints: tuple[str, ...] = self._scorer.constraints

    def __copy__(self) -> "Task":
        """A copy would have a budget of its own, and libraries copy their problems freely."""
        return self

    def __deepcopy__(self, memo: object) -> "Task":
        return self

    def __getstate__(self) -> dict[str, Any]:
        """A pickled task still describes the variables, but refuses to evaluate."""
        ledger = Ledger([self._ledger.spent[0]], None, self._ledger.candidates)
        return vars(self) | {"_process": None, "_lock": None, "_ledger": ledger, "_score_one": None}

    @property
    def budget(self) -> int:
        return self._budget

    @property
    def remaining(self) -> int:
        return self._budget - self._ledger.spent[0]

    @property
    def best(self) -> Design | None:
        return self.findings().best

    @property
    def trace(self) -> tuple[Improvement, ...]:
        return self.findings().trace

    def findings(self) -> Findings:
        """The evaluator confirms candidates only when they are asked for, which lets it take them as a batch."""
        if fresh := self._ledger.candidates[self._confirmed :]:
            self._findings = self._findings.extended(self._scorer, fresh)
            self._confirmed += len(fresh)
        return self._findings

    def evaluate(self, designs: ArrayLike) -> tuple[Any, Floats]:
        """The objective [designs] and constraint values [designs, constraints], for a batch [designs, variables].

        One vector gives one number and one row. Integers are rounded. The objective is unreliability where
        reliability is maximised. A batch that passes the budget is scored as far as that goes, and ends the run.
        """
        if os.getpid() != self._process:
            self._refuse_stray()
        with self._lock:
            self._stop_if_over()
            try:
                batch = self._shaped(designs)
                if batch.ndim == 1:
                    return self._evaluate_one(batch)
                if len(batch) == 1:
                    objective, constraints = self._evaluate_one(batch[0])
                    return np.array([objective]), constraints[None]
                return self._evaluate_batch(batch)
            except BadDesign as fault:
                self._fault = self._fault or fault
                raise

    def accept(self, returned: Any) -> None:
        """For the runner: a returned design that beats all those evaluated is new, and costs an evaluation.

        Anything else that a solver returns is ignored, unless it evaluated nothing and so has no other result.
        """
        if returned is None or not self.remaining:
            return
        try:
            rows = np.atleast_2d(self._shaped(returned))
            if len(rows) != 1:
                raise BadDesign(f"it returned {len(rows)} designs. Return one, or nothing")
            objective, constraints = self._scorer.many(self._vectors(rows))
        except Exception:
            if self.remaining == self._budget:
                raise
            return
        trace = self.trace
        if (constraints <= 0).all() and (not trace or objective[0] < trace[-1].loss):
            with suppress(Stop):
                self.evaluate(rows)

    def raise_fault(self) -> None:
        """For the runner: a bad design or an uncounted evaluation fails the run, even if the solver caught it."""
        if self._stray_mark.exists():
            self._stray_mark.unlink(missing_ok=True)
            raise RuntimeError(UNCOUNTED)
        if self._fault:
            raise self._fault

    def _refuse_stray(self) -> NoReturn:
        with suppress(OSError):
            self._stray_mark.touch()  # the one way to tell the run's own process, however this one was started
        raise RuntimeError(UNCOUNTED)

    def _stop_if_over(self) -> None:
        spent = self._ledger.spent[0] >= self._budget
        if spent or self._clock.expired:
            self.stopped, self.cut_short = True, not spent
            raise Stop

    def _shaped(self, designs: ArrayLike) -> Floats:
        try:
            batch = np.asarray(designs, float)
        except (TypeError, ValueError):
            raise BadDesign(f"a design must be a vector of numbers, not this {type(designs).__name__}") from None
        if batch.ndim not in (1, 2) or batch.shape[-1] != len(self.names):
            raise BadDesign(f"designs must be shaped [designs, {len(self.names)}], not {list(batch.shape)}")
        return batch

    def _evaluate_one(self, design: Floats) -> tuple[float, Floats]:
        vector = design.tolist()
        if self._score_one and (scored := self._score_one(vector)):
            objective, constraints = scored
            if abs(max(constraints[: self._scorer.measured], default=-1.0)) > DOUBT:
                self._ledger.spent[0] += 1
                if objective < self._least and max(constraints, default=0.0) <= 0:
                    self._least = objective
                    self._ledger.add([Candidate(self._ledger.spent[0], self._clock.elapsed, vector)])
                return objective, np.array(constraints)
        objectives, rows = self._evaluate_batch(design[None])
        return float(objectives[0]), rows[0]

    def _evaluate_batch(self, rows: Floats) -> tuple[Floats, Floats]:
        if 0 < len(rows) <= min(self._scorer.chunk, self.remaining):
            objective, constraints = self._evaluate_chunk(self._vectors(rows))
            return objective, constraints.T
        objective, constraints = np.empty(len(rows)), np.empty((len(rows), len(self.constraints)))
        done = 0
        while done < len(rows):
            if done:
                self._stop_if_over()
            some = slice(done, min(len(rows), done + self._scorer.chunk, done + self.remaining))
            objective[some], constraints.T[:, some] = self._evaluate_chunk(self._vectors(rows[some]))
            done = some.stop
        return objective, constraints

    def _vectors(self, rows: Floats) -> Floats:
        """Shaped [variables, designs], rounded and within their bounds."""
        encoding, vectors = self._encoding, rows.T.copy()
        lower, upper, whole = encoding.lower[:, None], encoding.upper[:, None], vectors[: encoding.integers]
        np.rint(whole, out=whole)
        clipped = np.minimum(np.maximum(vectors, lower), upper)
        if not (moved := np.abs(clipped - vectors)).max() <= OVERSHOOT:
            at, design = np.argwhere(~(moved <= OVERSHOOT))[0]
            bounds = f"{lower[at, 0]:g} to {upper[at, 0]:g}"
            raise BadDesign(f"{encoding.names[at]} is {rows[design, at]}, outside {bounds}")
        return clipped

    def _evaluate_chunk(self, vectors: Floats) -> tuple[Floats, Floats]:
        objective, constraints = self._score_many(vectors)
        excess = constraints[: self._scorer.measured].max(axis=0, initial=-1.0)
        if len(doubtful := (np.abs(excess) <= DOUBT).nonzero()[0]):
            objective[doubtful], constraints[:, doubtful] = self._scorer.many(vectors[:, doubtful])
        if len(doubtful) or self._encoding.unit_bounds:
            excess = constraints.max(axis=0)
        spent, found = self._ledger.spent[0], []
        for at in ((excess <= 0) & (objective < self._least)).nonzero()[0].tolist():
            if objective[at] < self._least:
                self._least = float(objective[at])
                found.append(Candidate(spent + at + 1, self._clock.elapsed, vectors[:, at].tolist()))
        self._ledger.spent[0] += len(objective)
        if found:
            self._ledger.add(found)
        return objective, constraints
