"""Run a plug-in on a task."""

import random
from collections.abc import Callable
from typing import Any

import numpy as np

from rrap_cli.errors import InputError
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.heuristic.plugins import Search, find_plugin, named_after
from rrap_cli.solvers.heuristic.task import Stop, Task, Unsupported
from rrap_cli.solvers.outcome import Clock, Outcome


def run_solver(search: Search, task: Task, seed: int) -> None:
    """Run to the end of the budget. The task then holds the best design; a fault in the solver is raised."""
    try:
        task.accept(search(task, seed))
    except (Stop, Exception, BaseExceptionGroup, SystemExit):
        if not task.stopped:  # once the run is over, an error is only what a library made of being stopped
            raise
    finally:
        task.raise_fault()  # it is the cause of whatever a library made of it


def seed_globals(seed: int) -> None:
    """For solvers that ignore the generator they are given. Only for a process that exists to run one."""
    random.seed(seed)
    np.random.seed(seed % 2**32)


def solve_heuristically(
    problem: Problem, case: Case, solver: str | Callable[..., Any], evaluations: int, seed: int, clock: Clock
) -> tuple[str, Outcome]:
    """The solver's name, and what it found. `solver` is a name as on the command line, or the function itself."""
    if evaluations < 1 or seed < 0:
        raise InputError(f"evaluations must be 1 or more and the seed 0 or more, not {evaluations} and {seed}.")
    plugin = find_plugin(solver) if isinstance(solver, str) else named_after(solver)
    task = Task(problem, case, evaluations, clock)
    try:
        if isinstance(solver, str):
            with plugin.loaded() as search:
                run_solver(search, task, seed)
        else:
            run_solver(lambda task, seed: solver(task, np.random.default_rng(seed)), task, seed)
    except Unsupported as reason:
        raise InputError(f"{plugin.name} cannot take {problem.name}: {reason}") from None
    except (Exception, SystemExit) as error:
        raise InputError(f"{plugin.name} failed: {plugin.describe(error)}") from error
    return plugin.name, Outcome((task.best,) if task.best else (), None)
