"""pymoo's genetic algorithm as an rrap solver: rrap solve p1 --solver pymoo_ga.py:solve"""

import numpy as np
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.optimize import minimize


class Wrapped(Problem):
    def __init__(self, task):
        margin = 0.5 * task.integer  # so that each integer gets an interval of the same width
        super().__init__(
            n_var=len(task.lower), n_ieq_constr=len(task.constraints), xl=task.lower - margin, xu=task.upper + margin
        )
        self.task = task

    def _evaluate(self, x, out, *args, **kwargs):
        out["F"], constraints = self.task.evaluate(np.clip(x, self.task.lower, self.task.upper))
        if self.n_ieq_constr:
            out["G"] = constraints


def solve(task, rng, population=50):
    minimize(Wrapped(task), GA(pop_size=population), ("n_eval", task.budget), seed=int(rng.integers(2**31)))
