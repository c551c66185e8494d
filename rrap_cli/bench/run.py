"""One run of one solver, and its record."""

import hashlib
import json
import platform
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from typing import Any

from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.heuristic.plugins import Plugin
from rrap_cli.solvers.heuristic.running import run_solver, seed_globals
from rrap_cli.solvers.heuristic.task import Improvement, Task, Unsupported
from rrap_cli.solvers.outcome import Clock, Outcome
from rrap_cli.solvers.solve import EXACT, conclude, solve
from rrap_cli.version import FORMAT, __version__

RunRecord = dict[str, Any]
Key = tuple[str, str, str, int]
GAP = 1e-9
"""For the optimum that runs are measured against."""


@dataclass(frozen=True)
class Run:
    """Without a plug-in it is the exact solver's. `optimum` is only copied to the record."""

    problem: Problem
    case: Case
    plugin: Plugin | None
    number: int
    campaign_seed: int
    budget: int
    time_limit: float
    optimum: RunRecord | None = None

    @property
    def key(self) -> Key:
        return self.problem.name, self.case.name, self.plugin.name if self.plugin else EXACT, self.number

    @property
    def seed(self) -> int:
        """From names alone, so that it does not depend on what else the campaign holds, or on the order."""
        return int.from_bytes(hashlib.sha256(json.dumps([self.campaign_seed, *self.key]).encode()).digest()[:4]) // 2

    def record(self, status: str, reason: str | None = None, evaluations: int = 0, seconds: float = 0.0) -> RunRecord:
        """Of a run without a design."""
        return {
            "format": FORMAT,
            **dict(zip(("problem", "case", "solver", "run"), self.key)),
            "seed": self.seed,
            "status": status,
            "reason": reason,
            "aim": self.case.objective,
            **dict.fromkeys(("objective", "loss", "reliability", "unreliability")),
            "evaluations": evaluations,
            "seconds": seconds,
            "design": [],
            "trace": [],
            "optimum": self.optimum,
            "budget": self.budget,
            "campaign_seed": self.campaign_seed,
            "problem_hash": fingerprint(self.problem, self.case),
            "solver_hash": self.plugin.digest if self.plugin else None,
            "versions": versions(),
        }


@cache
def versions() -> dict[str, str]:
    return {"rrap": __version__, "python": platform.python_version()} | {
        name: version(name) for name in ("numpy", "scipy")
    }


def perform(run: Run, started: Callable[[], None] = lambda: None) -> RunRecord:
    """In this process. `started` is called once the solver is loaded, which is when its clock starts."""
    if run.plugin is None:
        started()
        try:
            result = solve(run.problem, run.case, gap=GAP, time_limit=run.time_limit)
        except InputError as reason:
            return run.record("skipped", str(reason))
        found = [Improvement(0, loss_of(run.case, result), result.seconds)] if result.design else []
        return _scored(run, result, found, 0, result.seconds)
    task, clock = None, Clock()
    try:
        seed_globals(run.seed)
        with run.plugin.loaded() as function:
            started()
            task = Task(run.problem, run.case, run.budget, clock := Clock())
            run_solver(function, task, run.seed)
    except Unsupported as reason:
        return run.record("skipped", str(reason)[:500] or "the solver cannot take this problem")
    except BaseException as error:
        return run.record(
            "failed", run.plugin.describe(error), run.budget - task.remaining if task else 0, clock.elapsed
        )
    seconds = clock.elapsed
    result = conclude(run.problem, run.case, run.plugin.name, Outcome((task.best,) if task.best else (), None), GAP)
    return _scored(run, result, list(task.trace), run.budget - task.remaining, seconds)


def _scored(run: Run, result: Result, trace: list[Improvement], evaluations: int, seconds: float) -> RunRecord:
    if not result.design:
        return run.record(result.status, result.reason or "no feasible design was found", evaluations, seconds)
    figures, maximised = result.to_dict(), run.case.objective == RELIABILITY
    steps = [{"objective": 1 - step.loss if maximised else step.loss, **vars(step)} for step in trace]
    return (
        run.record(result.status, None, evaluations, seconds)
        | {key: figures[key] for key in ("objective", "reliability", "unreliability", "design")}
        | {"loss": loss_of(run.case, result), "trace": steps}
    )
