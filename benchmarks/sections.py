"""The tables that time rrap alone."""

import math
import statistics
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks import systems
from benchmarks.timing import command_process, isolated
from rrap_cli import Problem, Task, load, solve
from rrap_cli.model.problem import RELIABILITY, Case
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views.cells import figure, fixed

KINDS = ("reliability", "cost", "tco", "tco, subsystem", "tco, system")
COMMANDS = (
    "solve p3 --case tco",
    "compare all",
    "sweep p3 --case cost --vary target=0.99:0.99999:50:log",
    "sweep p3 --case reliability --vary cost=100:250:50",
    "check",
)
PATIENCE = 8.0
"""Seconds after which a command is not run again."""


@dataclass(frozen=True)
class Settings:
    time_limit: float
    race_limit: float
    repeats: int
    beside: Path | None = None
    """The Python of another installed release."""


def every_objective(title: str, families: dict[str, list[Problem]], settings: Settings) -> Table:
    """Each family is solved in one process. A family of several gets its total time and its longest."""
    rows, faults = [], []
    for name, problems in families.items():
        found, peak = isolated(_solve_family, problems, settings)
        times, problems_met = found or ({}, [f"{name}: the process ended"])
        faults += problems_met
        rows.append([name, *(_times(times.get(kind, [])) for kind in KINDS), fixed(peak, 0)])
    verdict = "Every case is proved, and each least cost agrees with the most reliable design's."
    return Table(title, ["Seconds", *KINDS, "Peak MB"], rows, faults or [verdict])


def whole_commands(settings: Settings) -> Table:
    rows = []
    for command in COMMANDS:
        arguments = [sys.executable, "-m", "rrap_cli", *command.split()]
        runs = [command_process(arguments)]
        while len(runs) < settings.repeats and sum(seconds for _, seconds, _ in runs) < PATIENCE:
            runs.append(command_process(arguments))
        succeeded, seconds, peaks = zip(*runs)
        label = f"rrap {command}" + ("" if all(succeeded) else " (failed)")
        rows.append([label, figure(statistics.median(seconds)), fixed(max(peaks), 0)])
    return Table("Whole processes", ["Command", "Seconds", "Peak MB"], rows)


def batch_evaluation(settings: Settings) -> Table:
    problem, rows = load("p3"), []
    for size in (1, 100, 1_000, 10_000, 1_000_000):
        task = Task(problem, problem.case("reliability"), 10**12)
        designs, rates = np.random.default_rng(1).uniform(task.lower, task.upper, (size, len(task.lower))), []
        for _ in range(settings.repeats):
            started, calls = time.perf_counter(), min(1000, 1_000_000 // size)
            for _ in range(calls):
                task.evaluate(designs)
            rates.append(size * calls / (time.perf_counter() - started))
        rows.append([f"{size:,}", Cell(f"{float(f'{statistics.median(rates):.2g}'):,.0f}", statistics.median(rates))])
    return Table("Evaluating P3 for a plug-in", ["Designs in a batch", "Designs a second"], rows)


def folder_families(folder: Path) -> dict[str, list[Problem]]:
    """A few files get a row each, and many share one."""
    problems = [load(path) for path in sorted(folder.glob("*.y*ml"))]
    if len(problems) > 20:
        return {f"{len(problems)} problems": problems}
    return {problem.name: [problem] for problem in problems}


def reliability_cases(problem: Problem) -> list[Case]:
    return [case for case in problem.cases.values() if case.objective == RELIABILITY] or [problem.case()]


def _solve_family(problems: list[Problem], settings: Settings) -> tuple[dict[str, list[float]], list[str]]:
    times: dict[str, list[float]] = {}
    faults = []

    def run(problem: Problem, kind: str, case: Case):
        result = solve(problem, case, time_limit=settings.time_limit)
        times.setdefault(kind, []).append(result.seconds)
        if result.status not in ("optimal", "infeasible"):
            faults.append(f"{problem.name}, {kind}: {result.status} with gap {result.gap or math.inf:.1e}.")
        return result

    for problem in problems:
        for case in reliability_cases(problem):
            best = run(problem, RELIABILITY, case)
            others = systems.other_cases(problem, case, best) if case.objective == RELIABILITY else {}
            results = {kind: run(problem, kind, other) for kind, other in others.items()}
            if results and not systems.agree(problem, best, others["cost"], results["cost"]):
                faults.append(f"{problem.name}, case {case.name}: the least cost disagrees with the best reliability.")
    return times, faults


def _times(seconds: list[float]) -> Cell:
    longest = f" ({max(seconds):.2f})" if len(seconds) > 1 else ""
    return Cell(f"{sum(seconds):.2f}{longest}", sum(seconds)) if seconds else Cell("")
