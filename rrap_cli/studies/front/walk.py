"""The front, walked from the most reliable design down.

Each step asks for the best design that uses less than the last one, so each point is a proved optimum, and no point
lies between two steps. With a further resource, each step is a whole front, within less of that resource than the
last one needed.
"""

import math
from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.evaluate import judge
from rrap_cli.evaluation.result import Result
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.front.points import SAME_USE, Point, Question, check_size, ownership, steps, without_ties
from rrap_cli.studies.solving import Solver
from rrap_cli.wording import significant

HOPELESS = 0.5
"""A continuous front ends at this share of the highest reliability, unless the user sets another level."""


class _Unproved(Exception):
    """Ends the walk."""


class Walk:
    def __init__(self, question: Question, solver: Solver, clock: Clock, shed_hopeless: bool) -> None:
        """As a chosen r falls, cost and reliability both near 0 without end. `shed_hopeless` stops the walk there."""
        self.question, self.solver, self.clock, self.shed_hopeless = question, solver, clock, shed_hopeless
        self.floor = question.floor
        self.reason = ""
        self.unproved_up_to: float | None = None
        """A budget of the last resource."""
        self._found: list[Point] = []
        self._budgets = self._uses = np.zeros((0, len(question.resources)))
        """Of each point that was found: the budgets within which it is the best, and what it uses."""

    def points(self, listed: list[Point]) -> list[Point]:
        """Most reliable first. It goes on from those that are `listed`, which begin a front of one resource."""
        resources, budget = self.question.resources, math.inf
        if listed:
            self._found, (used,) = list(listed), listed[-1].uses(resources)
            self._budgets = self._uses = np.array([point.uses(resources) for point in listed])
            budget = used * (1 - self.question.step)
        try:
            if budget:
                self._cover((), budget)
        except _Unproved:
            self.reason = self._why_unproved()
        found = sorted(self._found, key=lambda point: (point.result.down, -(point.result.up or 0)))
        kept = steps(self.question.problem, np.array([point.uses(resources) for point in found], ndmin=2).T, SAME_USE)
        return without_ties([found[at] for at in kept], resources) if found else []

    def _cover(self, budgets: tuple[float, ...], budget: float = math.inf) -> list[Point]:
        """The front within `budgets` for the last resources, and within `budget` for the one before them."""
        resources = self.question.resources
        if len(budgets) == len(resources):
            return self._best_within(budgets)
        name, found = resources[-1 - len(budgets)], []
        while points := self._cover((budget, *budgets)):
            found += points
            if not (used := max(point.result.resources[name].used for point in points)):
                break
            budget = used * (1 - self.question.step)
        return found

    def _best_within(self, budgets: tuple[float, ...]) -> list[Point]:
        """One point, or none. The best within wider budgets is still the best if it fits these."""
        if len(known := np.flatnonzero(((self._uses <= budgets) & (self._budgets >= budgets)).all(axis=1))):
            return [self._found[known[0]]]
        result, first = self._solve(budgets), not self._found
        if result.design and (result.status == "optimal" or first):
            self._add(result, budgets)
        if result.status == "infeasible":
            self.reason = str(result.reason) if first else ""
            return []
        if result.status != "optimal":
            self.unproved_up_to = budgets[-1]
            raise _Unproved
        if self.shed_hopeless and first and result.up:
            self.floor = significant(HOPELESS * result.up, 1) or None
        return self._found[-1:]

    def _add(self, result: Result, budgets: tuple[float, ...]) -> None:
        """With the case's own limits beside its uses."""
        question = self.question
        design = design_of(question.problem, result.design)
        resources = judge(question.problem, question.most_reliable, design).resources
        point = Point(replace(result, resources=resources, notes=()), ownership(question, design)[0])
        self._found.append(point)
        self._budgets = np.vstack([self._budgets, budgets])
        self._uses = np.vstack([self._uses, point.uses(question.resources)])
        check_size(question.problem, len(self._found))

    def _solve(self, budgets: tuple[float, ...]) -> Result:
        problem, case = self.question.problem, replace(self.question.most_reliable, target=self.floor)
        case = problem.what_if(
            case, {name: most for name, most in zip(self.question.resources, budgets) if most < math.inf}
        )
        self.solver.time_limit = max(self.clock.seconds - self.clock.elapsed, math.ulp(0))
        if self.clock.expired and self._found:  # a small solve may finish without a look at its clock
            return Result(problem=problem.name, case=case.name, solver=EXACT, status="unknown")
        return self.solver(problem, case)

    def _why_unproved(self) -> str:
        if self.solver.interrupted:
            return "the search was interrupted"
        if self.clock.expired:
            return f"the time limit of {self.clock.seconds:g} s ran out"
        return "the bound can be made no tighter in floating point"
