"""The objective and the constraint values of vectors, straight from the one evaluator."""

import numpy as np

from rrap_cli.evaluation.measure import measure
from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import ROUNDING, Case, Problem
from rrap_cli.solvers.heuristic.encoding import Encoding

WORST = 1e100
"""Stands in for a value that is infinite or undefined."""
CHUNK = 50_000
"""Numbers evaluated at once, which keeps the arrays in the processor's cache."""


class Scorer:
    """Vectors must be within their bounds, and whole where they must be."""

    def __init__(self, problem: Problem, case: Case) -> None:
        self.problem, self.case = problem, case
        self.encoding = encoding = Encoding(problem, case)
        encoding.check_sizes()
        self.chunk = 1 + CHUNK // len(problem.parts.rows)
        self.measured = len(case.enforced) + bool(case.target)
        """So many constraints come from the design's figures. The rest count units, and so are exact."""
        self.constraints = (*case.enforced, *(["target"] if case.target else []), *encoding.unit_bounds)

    def many(self, vectors: Floats) -> tuple[Floats, Floats]:
        """The objective [designs] and the values [constraints, designs] of vectors [variables, designs]."""
        case, designs = self.case, self.encoding.designs(vectors)
        with np.errstate(all="ignore"):  # a formula need not be defined at an x that its limit rules out
            measures = measure(self.problem, case, designs)
            values = [
                (measures.use[name] - limit * (1 + ROUNDING)) / (limit or 1) for name, limit in case.enforced.items()
            ]
            values += [(measures.hazard - case.max_hazard) / case.max_hazard] if case.target else []
        values += self.encoding.unit_constraints(vectors)
        constraints = np.array(values).reshape(len(values), vectors.shape[1])
        return np.fmin(measures.loss, WORST), np.fmin(constraints, WORST)
