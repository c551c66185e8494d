"""Whole fronts over cost, weight and reliability, beside RePyability's."""

import statistics
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from benchmarks.sections import Settings
from benchmarks.timing import alarm, isolated, timed
from rrap_cli import Problem
from rrap_cli.model.decompose import decompose
from rrap_cli.model.problem import Case
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views.cells import count, figure
from rrap_cli.studies.front import front
from rrap_cli.studies.solving import Solver

AXES = ("cost", "weight")
PATIENCE, GRACE = 5.0, 30.0
Points = list[tuple[float, float, float]]
"""Cost, weight and reliability."""


def beside_repyability(cases: Sequence[tuple[Problem, Case]], settings: Settings) -> Table:
    rows, faults = [], []
    for problem, case in cases:
        limit = PATIENCE + settings.race_limit + GRACE
        ours, theirs = (isolated(_timed, name, problem, case, settings, seconds=limit)[0] for name in (_rrap, _peer))
        name, times = f"{problem.name}, {case.name}", [each and each[1] for each in (ours, theirs)]
        shown = [figure(each, 2) if each else Cell("no front") for each in times]
        rows.append(
            [name, count(ours and len(ours[0])), *shown, figure(times[1] / times[0] if all(times) else None, 2)]
        )
        if ours and theirs and not same(ours[0], theirs[0]):
            faults.append(f"{name}: RePyability has other points, {len(theirs[0]):,} in all.")
    header = ["Problem", "Points", "rrap", "RePyability", "Ratio"]
    return Table("Fronts of three objectives", header, rows, faults or ["Where both list a front, it is the same."])


def same(ours: Points, theirs: Points) -> bool:
    """Each point of one is matched by a point of the other. A gain in the last bit may add a point to RePyability's."""
    a, b = (np.array(each) * [1, 1, -1] for each in (ours, theirs))
    return all((y <= point + 1e-12 * abs(point)).all(axis=1).any() for x, y in ((a, b), (b, a)) for point in x)


def _timed(lister, problem: Problem, case: Case, settings: Settings) -> tuple[Points, float] | None:
    """Importing is not timed, and building the model is."""
    try:
        listing = lister(problem, case, settings.race_limit)
        points, times = timed(listing, settings.repeats, PATIENCE)
    except (ImportError, TimeoutError):
        return None
    return points, statistics.median(times)


def _rrap(problem: Problem, case: Case, time_limit: float):
    def listing() -> Points:
        fresh = replace(problem, system=decompose(problem.structure, problem.groups))
        found = front(fresh, case, Solver(time_limit=time_limit), AXES)
        if found.unproved_up_to is not None:
            raise TimeoutError
        return [(*point.uses(AXES), point.result.up) for point in found.points]

    return listing


def _peer(problem: Problem, case: Case, time_limit: float):
    from benchmarks.peers.with_repyability import front_of

    def listing() -> Points:
        with alarm(time_limit):
            return front_of(problem, case, AXES)

    return listing
