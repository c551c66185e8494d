"""SciPy's global optimisers as plug-ins, with their default settings but for what spends the whole budget."""

import numpy as np
from scipy import optimize

from rrap_cli.model.numeric import Floats
from rrap_cli.solvers.heuristic.task import Task

GENERATIONS = 50
"""SciPy's population of 15 for each variable is cut down until the budget pays for so many."""


def penalised(task: Task, designs: Floats) -> Floats:
    """One number to minimise, in which every feasible design beats every other, and less violation is better."""
    objective, constraints = task.evaluate(designs)
    violation = np.maximum(constraints, 0).sum(axis=-1)
    return np.where(violation > 0, 250 + 10 * np.log1p(violation), np.log(np.maximum(objective, 1e-300)))


def differential_evolution(
    task: Task,
    rng: np.random.Generator,
    popsize: int | None = None,
    strategy: str = "best1bin",
    mutation: float | tuple[float, float] = (0.5, 1),
    recombination: float = 0.7,
) -> None:
    """Restarted whenever the population has collapsed to one value. `popsize` is in members for each variable."""
    while task.remaining:
        optimize.differential_evolution(
            lambda population: penalised(task, np.clip(population.T, task.lower, task.upper)),
            list(zip(task.lower, task.upper)),
            integrality=task.integer,
            popsize=popsize or max(1, min(15, task.budget // (GENERATIONS * len(task.lower)))),
            strategy=strategy,
            mutation=mutation,
            recombination=recombination,
            maxiter=task.budget,
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=rng,
        )


def dual_annealing(
    task: Task, rng: np.random.Generator, initial_temp: float = 5230.0, visit: float = 2.62, accept: float = -5.0
) -> None:
    """It knows no integers, so each gets an interval of width 1 that rounds to it."""
    margin = 0.5 * task.integer
    while task.remaining:
        optimize.dual_annealing(
            lambda design: float(penalised(task, np.clip(design, task.lower, task.upper))),
            list(zip(task.lower - margin, task.upper + margin)),
            maxiter=task.budget,
            initial_temp=initial_temp,
            visit=visit,
            accept=accept,
            rng=rng,
        )
