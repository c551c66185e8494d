"""SciPy's global optimisers as plug-ins, with their default settings but for what spends the whole budget."""

import numpy as np
from scipy import optimize

from rrap_cli.model.numeric import Floats
from rrap_cli.solvers.heuristic.task import Task


def penalised(task: Task, designs: Floats) -> Floats:
    """One number to minimise, in which every feasible design beats every other, and less violation is better."""
    objective, constraints = task.evaluate(designs)
    violation = np.maximum(constraints, 0).sum(axis=-1)
    return np.where(violation > 0, 250 + 10 * np.log1p(violation), np.log(np.maximum(objective, 1e-300)))


def differential_evolution(task: Task, rng: np.random.Generator) -> None:
    """Restarted whenever the population has collapsed to one value."""
    while task.remaining:
        optimize.differential_evolution(
            lambda population: penalised(task, np.clip(population.T, task.lower, task.upper)),
            list(zip(task.lower, task.upper)),
            integrality=task.integer,
            popsize=max(1, min(15, task.budget // (50 * len(task.lower)))),
            maxiter=task.budget,
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=rng,
        )


def dual_annealing(task: Task, rng: np.random.Generator) -> None:
    """It knows no integers, so each gets an interval of width 1 that rounds to it."""
    margin = 0.5 * task.integer
    while task.remaining:
        optimize.dual_annealing(
            lambda design: float(penalised(task, np.clip(design, task.lower, task.upper))),
            list(zip(task.lower - margin, task.upper + margin)),
            maxiter=task.budget,
            rng=rng,
        )
