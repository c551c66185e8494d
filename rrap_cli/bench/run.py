"""One run of one solver, and its record."""

import hashlib
import json
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.bench.provenance import Provenance, import_libraries, versions
from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.heuristic.ledger import Findings, Improvement, Ledger
from rrap_cli.solvers.heuristic.plugins import Plugin
from rrap_cli.solvers.heuristic.running import run_solver, seed_globals
from rrap_cli.solvers.heuristic.task import Task, Unsupported
from rrap_cli.solvers.outcome import Clock, Outcome
from rrap_cli.solvers.solve import EXACT, conclude, solve
from rrap_cli.version import FORMAT

RunRecord = dict[str, Any]
Key = tuple[str, str, str, int]
GAP = 1e-9
"""For the optimum that runs are measured against."""
FIGURES = ("objective", "reliability", "unreliability", "availability", "unavailability")
WHERE_THEY_APPLY = ("copies", "steps")


@dataclass(frozen=True)
class Run:
    """Without a plug-in it is the exact solver's. The last three fields are only copied to the record."""

    problem: Problem
    case: Case
    plugin: Plugin | None
    number: int
    campaign_seed: int
    budget: int
    time_limit: float
    optimum: RunRecord | None = None
    same_as: tuple[str, ...] = ()
    variables: int | None = None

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
            "measure": self.case.measure,
            **dict.fromkeys(("loss", *FIGURES)),
            "evaluations": evaluations,
            "seconds": seconds,
            "cut_short": False,
            "design": [],
            "resources": {},
            "trace": [],
            "optimum": self.optimum,
            "budget": self.budget,
            "variables": self.variables,
            "time_limit": self.time_limit if math.isfinite(self.time_limit) else None,
            "campaign_seed": self.campaign_seed,
            "problem_hash": fingerprint(self.problem, self.case),
            "solver_hash": self.plugin.digest if self.plugin else None,
            "parameters": self.plugin.parameters if self.plugin else {},
            "inputs": {},
            "same_as": list(self.same_as),
            "versions": versions(),
        }


def perform(run: Run, ledger: Ledger, started: Callable[[RunRecord], None]) -> RunRecord:
    """In this process. Once the solver is loaded its clock starts, and `started` is told what it depends on."""
    if run.plugin is None:
        started({})
        return _perform_exactly(run)
    import_libraries(run.plugin.libraries)
    provenance, clock = Provenance(run.plugin), Clock(run.time_limit)
    try:
        seed_globals(run.seed)
        with run.plugin.loaded() as search:
            task = Task(run.problem, run.case, run.budget, clock, ledger)
            started(provenance.fields())
            clock.started = time.perf_counter()
            run_solver(search, task, run.seed)
            seconds = clock.elapsed
    except Unsupported as reason:
        record = run.record("skipped", str(reason)[:500] or "the solver cannot take this problem")
    except BaseException as error:
        record = run.record("failed", run.plugin.describe(error), ledger.spent[0], clock.elapsed)
    else:
        record = concluded(run, task.findings(), ledger.spent[0], seconds, task.cut_short)
    return record | provenance.fields()


def probe(run: Run, ledger: Ledger, started: Callable[[RunRecord], None]) -> RunRecord:
    """Only load the solver. It is `missing` if it cannot be found; any other fault is left for its runs to record."""
    assert run.plugin is not None
    import_libraries(run.plugin.libraries)
    provenance = Provenance(run.plugin)
    try:
        with run.plugin.loaded():
            record = run.record("found")
    except BaseException as error:
        status = "missing" if isinstance(error, InputError | ImportError) else "failed"
        record = run.record(status, run.plugin.describe(error))
    return record | provenance.fields()


def concluded(run: Run, findings: Findings, evaluations: int, seconds: float, cut_short: bool) -> RunRecord:
    """Of a plug-in's run that ended without a fault, or was stopped at the time limit."""
    if cut_short and not evaluations:
        reason = f"it evaluated nothing within the time limit of {run.time_limit:g} s"
        if run.plugin and run.plugin.command:
            reason += ". Check that the program flushes its output after each line"
        return run.record("failed", reason, seconds=seconds) | {"cut_short": True}
    outcome = Outcome((findings.best,) if findings.best else (), None)
    try:
        result = conclude(run.problem, run.case, run.key[2], outcome, GAP)
    except InputError as reason:  # its best design has no finite cost
        return run.record("unknown", str(reason), evaluations, seconds) | {"cut_short": cut_short}
    return _scored(run, result, list(findings.trace), evaluations, seconds) | {"cut_short": cut_short}


def _perform_exactly(run: Run) -> RunRecord:
    try:
        result = solve(run.problem, run.case, gap=GAP, time_limit=run.time_limit)
    except InputError as reason:
        return run.record("skipped", str(reason))
    found = [Improvement(0, loss_of(run.case, result), result.seconds)] if result.design else []
    cut_short = result.status not in ("optimal", "infeasible") and result.seconds >= run.time_limit
    return _scored(run, result, found, 0, result.seconds) | {"cut_short": cut_short}


def _scored(run: Run, result: Result, trace: list[Improvement], evaluations: int, seconds: float) -> RunRecord:
    if not result.design:
        return run.record(result.status, result.reason or "no feasible design was found", evaluations, seconds)
    figures, maximised = result.to_dict(), run.case.objective == RELIABILITY
    steps = [{"objective": 1 - step.loss if maximised else step.loss, **vars(step)} for step in trace]
    return (
        run.record(result.status, None, evaluations, seconds)
        | {key: figures[key] for key in (*FIGURES, "design", "resources")}
        | {key: figures[key] for key in WHERE_THEY_APPLY if key in figures}
        | {"loss": loss_of(run.case, result), "trace": steps}
    )
