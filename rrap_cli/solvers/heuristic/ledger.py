"""What a run has spent and found, in a form that can outlive its process."""

import math
from collections.abc import Callable, MutableSequence, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rrap_cli.evaluation.measure import Design
from rrap_cli.solvers.heuristic.scoring import Scorer


class Candidate(NamedTuple):
    """A vector that scored as feasible, and as better than all before it."""

    evaluations: int
    seconds: float
    vector: list[float]


@dataclass(frozen=True)
class Improvement:
    evaluations: int
    loss: float
    seconds: float


@dataclass
class Ledger:
    """`spent` holds one count, perhaps in memory shared with a process that `announce` tells of new candidates."""

    spent: MutableSequence[int] = field(default_factory=lambda: [0])
    announce: Callable[[list[Candidate]], None] | None = None
    candidates: list[Candidate] = field(default_factory=list)

    def add(self, candidates: list[Candidate]) -> None:
        self.candidates += candidates
        if self.announce:
            self.announce(candidates)


@dataclass(frozen=True)
class Findings:
    """The candidates that the one evaluator confirms, with its own figures."""

    trace: tuple[Improvement, ...] = ()
    best: Design | None = None

    def extended(self, scorer: Scorer, candidates: Sequence[Candidate]) -> "Findings":
        trace, best = list(self.trace), self.best
        for start in range(0, len(candidates), scorer.chunk):
            some = candidates[start : start + scorer.chunk]
            losses, constraints = scorer.many(np.array([candidate.vector for candidate in some], float).T)
            latest = None
            for candidate, loss, feasible in zip(some, losses.tolist(), map(all, (constraints <= 0).T)):
                if feasible and loss < (trace[-1].loss if trace else math.inf):
                    trace.append(Improvement(candidate.evaluations, loss, candidate.seconds))
                    latest = candidate
            if latest:
                best = scorer.encoding.design(latest.vector)
        return Findings(tuple(trace), best)
