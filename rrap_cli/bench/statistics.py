"""What each solver's runs come to, measured against the optimum."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from rrap_cli.bench.run import RunRecord
from rrap_cli.evaluation.evaluate import mpi, relative_excess
from rrap_cli.model.problem import RELIABILITY

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Entrant:
    solver: str
    runs: tuple[RunRecord, ...]

    @property
    def entered(self) -> list[RunRecord]:
        return [run for run in self.runs if run["status"] != "skipped"]

    @property
    def losses(self) -> list[float]:
        """Of the runs that were not skipped. One without a feasible design has an infinite loss."""
        return [math.inf if run["loss"] is None else run["loss"] for run in self.entered]

    @property
    def failed(self) -> int:
        return sum(run["status"] == "failed" for run in self.runs)

    @property
    def cut_short(self) -> int:
        return sum(run["cut_short"] and run["status"] != "failed" for run in self.runs)


@dataclass(frozen=True)
class Contest:
    """All runs on one case of one problem."""

    problem: str
    case: str
    aim: str
    optimum: RunRecord
    entrants: tuple[Entrant, ...]
    measure: str = RELIABILITY
    caveat: str = ""
    """How far the problem's figures can be trusted."""

    @property
    def name(self) -> str:
        return f"{self.problem}, case {self.case}"

    @property
    def runs(self) -> list[RunRecord]:
        return [run for entrant in self.entrants for run in entrant.runs]

    @property
    def proved(self) -> bool:
        return bool(self.optimum["status"] == "optimal")

    @cached_property
    def best_loss(self) -> float | None:
        found = [] if self.proved else [loss for each in self.entrants for loss in each.losses if loss < math.inf]
        if self.optimum["loss"] is not None:
            found.append(self.optimum["loss"])
        return min(found, default=None)

    def gap(self, loss: float) -> float:
        return math.inf if self.best_loss is None else max(relative_excess(loss, self.best_loss), 0.0)

    def first_within(self, run: RunRecord, gap: float) -> RunRecord | None:
        """The step of a run's trace that reaches a gap."""
        return next((step for step in run["trace"] if self.gap(step["loss"]) <= gap), None)


@dataclass(frozen=True)
class Summary:
    """`losses` holds best to worst as losses, which keep their digits where a reliability is close to 1."""

    problem: str
    case: str
    solver: str
    optimum: float | None
    runs: int
    feasible: int
    failed: int
    skipped: int
    cut_short: int
    best: float | None
    median: float | None
    mean: float | None
    worst: float | None
    std: float | None
    losses: dict[str, float]
    reached: float | None
    best_gap: float | None
    median_gap: float | None
    mpi: float | None
    evaluations: float | None
    seconds: float | None
    evaluations_to_target: float | None
    seconds_to_target: float | None


def solvers_in(contests: Sequence[Contest]) -> list[str]:
    """In the order that each contest has them, even if the first lacks some."""
    order: list[str] = []
    for contest in contests:
        at = len(order)
        for entrant in reversed(contest.entrants):
            if entrant.solver in order:
                at = order.index(entrant.solver)
            else:
                order.insert(at, entrant.solver)
    return order


def summarise(contest: Contest, entrant: Entrant, tolerance: float) -> Summary:
    runs, maximised = entrant.runs, contest.aim == RELIABILITY
    feasible = [loss for loss in entrant.losses if loss < math.inf]
    kinds = {"best": min, "median": statistics.median, "mean": statistics.mean, "worst": max}
    losses = {name: float(kind(feasible)) for name, kind in kinds.items()} if feasible else {}  # type: ignore[operator]
    objectives = {name: 1 - loss if maximised else loss for name, loss in losses.items()}
    hits = [contest.first_within(run, tolerance) for run in runs]
    reached = [step for step in hits if step] if contest.proved else []
    finished = [run for run in runs if run["status"] not in ("failed", "skipped")]
    best = contest.best_loss
    return Summary(
        problem=contest.problem,
        case=contest.case,
        solver=entrant.solver,
        optimum=contest.optimum["objective"] if contest.proved else None,
        runs=len(runs),
        feasible=len(feasible),
        failed=entrant.failed,
        skipped=len(runs) - len(entrant.entered),
        cut_short=entrant.cut_short,
        best=objectives.get("best"),
        median=objectives.get("median"),
        mean=objectives.get("mean"),
        worst=objectives.get("worst"),
        std=statistics.stdev(feasible) if len(feasible) > 1 else None,
        losses=losses,
        reached=len(reached) / len(entrant.losses) if contest.proved and entrant.losses else None,
        best_gap=contest.gap(losses["best"]) if losses else None,
        median_gap=contest.gap(losses["median"]) if losses else None,
        mpi=mpi(best, max(losses["best"], best)) if maximised and losses and best is not None else None,
        evaluations=_median(finished, "evaluations"),
        seconds=_median(finished, "seconds"),
        evaluations_to_target=_median(reached, "evaluations"),
        seconds_to_target=_median(reached, "seconds"),
    )


def _median(entries: Sequence[RunRecord], field: str) -> float | None:
    values = [entry[field] for entry in entries]
    return float(statistics.median(values)) if values and None not in values else None
