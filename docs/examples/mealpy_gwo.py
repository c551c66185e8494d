"""mealpy's grey wolf optimiser as an rrap solver: rrap solve p1 --solver mealpy_gwo.py:solve"""

import math

import numpy as np
from mealpy import GWO, FloatVar


def solve(task, rng, population=50):
    def penalised(design):
        """mealpy takes one number. In this one, any feasible design beats any other."""
        objective, constraints = task.evaluate(np.clip(design, task.lower, task.upper))
        violation = np.maximum(constraints, 0).sum()
        return 1000 + math.log1p(violation) if violation else math.log(max(objective, 1e-300))

    margin = 0.5 * task.integer  # so that each integer gets an interval of the same width
    bounds = FloatVar(lb=task.lower - margin, ub=task.upper + margin)
    model = GWO.OriginalGWO(epoch=max(1, task.budget // population), pop_size=population)
    problem = {"obj_func": penalised, "bounds": bounds, "minmax": "min", "log_to": None}
    model.solve(problem, seed=int(rng.integers(2**31)))
