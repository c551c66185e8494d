"""How soon runs come close to the optimum."""

import math
from dataclasses import dataclass

import numpy as np

from rrap_cli.bench.statistics import Contest, Entrant
from rrap_cli.model.numeric import Floats

GAPS = (1.0, 0.1, 0.01, 1e-4, 1e-6)


@dataclass(frozen=True)
class Reach:
    """`ert` is the expected running time: all evaluations spent short of the gap, over the runs that reach it."""

    problem: str
    case: str
    solver: str
    gap: float
    share: float
    ert: float | None
    evaluations: list[int]
    """At which each of those runs reaches it, sorted. With `runs`, this is the ECDF."""
    runs: int


def counts_evaluations(entrant: Entrant) -> bool:
    """The exact solver does not."""
    return any(run["evaluations"] for run in entrant.runs)


def reach(contest: Contest, entrant: Entrant, gap: float) -> Reach:
    hits, missed = [], 0
    for run in entrant.entered:
        if step := contest.first_within(run, gap):
            hits.append(step["evaluations"])
        else:
            missed += run["evaluations"]
    runs, ert = len(entrant.entered), (sum(hits) + missed) / len(hits) if hits else None
    return Reach(contest.problem, contest.case, entrant.solver, gap, len(hits) / runs, ert, sorted(hits), runs)


def gaps_over_time(contest: Contest, entrant: Entrant, evaluations: Floats) -> Floats:
    """The gaps [runs, evaluations] of the runs that end feasible, which are those that the summary describes."""
    curves = []
    for trace in (run["trace"] for run in entrant.runs if run["trace"]):
        gaps = np.array([math.inf, *(contest.gap(step["loss"]) for step in trace)])
        curves.append(gaps[np.searchsorted([step["evaluations"] for step in trace], evaluations, side="right")])
    return np.array(curves).reshape(len(curves), len(evaluations))
