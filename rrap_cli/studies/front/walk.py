"""The front, walked from the most reliable design down.

Each step asks for the best design that uses less than the last one, so each point is a proved optimum, and no point
lies between two steps.
"""

import math
from dataclasses import replace

from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import RELIABILITY
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.front.points import Point, Question, add_cheaper, check_size, score
from rrap_cli.studies.solving import Solver
from rrap_cli.wording import significant

HOPELESS = 0.5
"""A continuous front ends at this share of the highest reliability, unless the user sets another level."""


class Walk:
    """Gathers the points, dearest first."""

    def __init__(self, question: Question, solver: Solver, clock: Clock) -> None:
        self.question, self.solver, self.clock = question, solver, clock
        self.floor = question.floor
        self.points: list[Point] = []
        self.reason = ""
        self.unproved_up_to: float | None = None

    def step_by_step(self, shed_hopeless: bool) -> None:
        """As a chosen r falls, cost and reliability both near 0 without end. `shed_hopeless` stops the walk there."""
        question, budget = self.question, math.inf
        while True:
            result = self._best_within(budget)
            if result.design and (result.status == "optimal" or not self.points):
                (scored,) = score(question, design_of(question.problem, result.design))
                add_cheaper(self.points, result, scored)
            if result.status == "infeasible":
                self.reason = "" if self.points else str(result.reason)
                return
            if result.status != "optimal":
                self.unproved_up_to, self.reason = budget, self._why_unproved()
                return
            if not (used := result.resources[question.resource].used):
                return
            if shed_hopeless and budget == math.inf and result.up:
                self.floor = significant(HOPELESS * result.up, 1) or None
            check_size(question.problem, len(self.points))
            budget = used * (1 - question.step)

    def _best_within(self, budget: float) -> Result:
        problem, case = self.question.problem, self.question.case
        case = replace(case.without_ownership(RELIABILITY), target=self.floor)
        if budget < math.inf:
            case = problem.what_if(case, {self.question.resource: budget})
        self.solver.time_limit = max(self.clock.seconds - self.clock.elapsed, math.ulp(0))
        if self.clock.expired and self.points:  # a small solve may finish without a look at its clock
            return Result(problem=problem.name, case=case.name, solver=EXACT, status="unknown")
        return self.solver(problem, case)

    def _why_unproved(self) -> str:
        if self.solver.interrupted:
            return "the search was interrupted"
        if self.clock.expired:
            return f"the time limit of {self.clock.seconds:g} s ran out"
        return "the bound can be made no tighter in floating point"
