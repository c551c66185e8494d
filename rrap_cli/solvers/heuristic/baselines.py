"""The built-in plug-ins. SciPy's have their default settings, but for what spends the whole budget.

Campaigns resume across releases, so a change in what one of them finds needs a new name.
"""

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


def current_to_pbest(
    task: Task,
    rng: np.random.Generator,
    population: int = 50,
    mutation: float = 0.6,
    recombination: float = 0.4,
    elite: float = 0.2,
) -> None:
    """DE/current-to-pbest/1/bin. Its population does not grow with the variables, which leaves it many generations.

    Each member moves towards one of the best, of which `elite` is the share. It is restarted when all have one value.
    """
    if not (isinstance(population, int) and population >= 3 and 0 < elite <= 1):
        raise ValueError("population must be a whole number from 3, and elite above 0 and at most 1")
    lower, upper = task.lower - 0.5 * task.integer, task.upper + 0.5 * task.integer  # as in dual_annealing
    members = np.arange(population)
    while task.remaining:
        designs = rng.uniform(lower, upper, (population, len(lower)))
        values = penalised(task, np.clip(designs, task.lower, task.upper))
        while task.remaining and values.min() < values.max():
            leaders = values.argsort(kind="stable")[rng.integers(max(1, round(elite * population)), size=population)]
            first = rng.integers(population, size=population)
            second = (first + rng.integers(1, population, population)) % population
            mutants = designs + mutation * (designs[leaders] - designs + designs[first] - designs[second])
            crossed = rng.random(designs.shape) < recombination
            crossed[members, rng.integers(len(lower), size=population)] = True
            trials = np.clip(np.where(crossed, mutants, designs), lower, upper)
            scores = penalised(task, np.clip(trials, task.lower, task.upper))
            won = scores <= values
            designs[won], values[won] = trials[won], scores[won]
