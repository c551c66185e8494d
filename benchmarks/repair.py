"""Repaired plants with few crews, which no peer allocates. RePyability checks the availability of rrap's designs."""

from collections.abc import Sequence
from importlib.util import find_spec

from benchmarks.sections import Settings
from benchmarks.timing import isolated
from rrap_cli import Problem, Result, solve
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views.cells import figure, fixed

CASES = ("cost", "tco", "availability")
AGREEMENT = 1e-9
"""The share by which two exact figures may differ through rounding."""


def few_crews(problems: Sequence[Problem], settings: Settings) -> Table:
    rows, faults = [], []
    for problem in problems:
        results, peak = isolated(_solve_cases, problem, settings.race_limit)
        if results is None:
            faults.append(f"{problem.name}: the process ended.")
            continue
        faults += [
            f"{problem.name}, {result.case}: {result.status}" + (f" with gap {result.gap:.1e}." if result.gap else ".")
            for result in results
            if result.status != "optimal"
        ]
        checked = Cell("not installed")
        if find_spec("repyability"):
            checked = figure(largest := max(difference(problem, result) for result in results if result.design), 1)
            if not largest <= AGREEMENT:
                faults.append(f"{problem.name}: RePyability finds another availability.")
        rows.append([problem.name, *(fixed(result.seconds) for result in results), fixed(peak, 0), checked])
    header = ["Seconds", *CASES, "Peak MB", "Difference from RePyability"]
    return Table("Repaired plants with few crews", header, rows, faults or ["Every case is proved."])


def difference(problem: Problem, result: Result) -> float:
    """Between the two figures for the unavailability of the result's design, as a share of it."""
    from benchmarks.peers.with_repyability import unavailability  # an optional package

    return abs(unavailability(problem, [each.x for each in result.design]) / result.unavailability - 1)


def _solve_cases(problem: Problem, time_limit: float) -> list[Result]:
    return [solve(problem, case, time_limit=time_limit) for case in CASES]
