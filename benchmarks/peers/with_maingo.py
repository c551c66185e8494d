"""MAiNGO, on the strongest formulation that we found for it.

With r chosen, a subsystem has two variables: x, and the logarithm of what it spends, from which r follows. So every
limit is convex, and only the objective needs branching. This closed P1 to P3 sooner than r, -ln r or ln(1 - r) as the
variable did. x goes only as high as the limits leave room for.

A series of given parts is the MILP that SCIP gets. The wheel has only an LP solver, so MAiNGO does the branching.
"""

import math
from collections.abc import Callable, Sequence

import maingopy
import numpy as np
from maingopy import Bounds, OptimizationVariable, exp, log

from benchmarks.peers import GAP, LOWEST_R, Answer, scored
from benchmarks.systems import has_paper_model
from rrap_cli import Problem
from rrap_cli.model.parts import Part
from rrap_cli.model.problem import RELIABILITY, Case
from rrap_cli.model.system import ModuleTree
from rrap_cli.model.units import room_for_units
from rrap_cli.solvers.exact.proof.options import Options

SCALE = 1e4
"""Keeps small probabilities clear of MAiNGO's absolute tolerances."""
PRIORITY_OF_X = 2
SETTINGS = {"epsilonR": GAP, "epsilonA": 1e-9, "loggingDestination": maingopy.LOGGING_NONE, "writeResultFile": False}
IF_NONLINEAR = {"UBP_maxStepsBab": 20}
"""By default its local searches stop too soon to give good designs."""
IF_LINEAR = {"UBP_solverBab": 0, "PRE_maxLocalSearches": 0, "BAB_alwaysSolveObbt": False, "PRE_obbtMaxRounds": 0}
"""Local searches and bound tightening only slow it down there."""


class Model(maingopy.MAiNGOmodel):
    """`functions` gives the objective, the expressions that may not pass zero, and those that must be zero."""

    def __init__(self, variables: list[OptimizationVariable], functions: Callable[[list], tuple]) -> None:
        super().__init__()
        self.variables, self.functions = variables, functions

    def get_variables(self) -> list[OptimizationVariable]:
        return self.variables

    def evaluate(self, variables: list) -> maingopy.EvaluationContainer:
        result = maingopy.EvaluationContainer()
        result.objective, result.ineq, result.eq = self.functions(variables)
        return result


def solve(problem: Problem, case: Case, time_limit: float) -> Answer:
    if case.objective == RELIABILITY and case.target is None:
        if has_paper_model(problem) and "cost" in case.enforced:
            return _with_r_chosen(problem, case, time_limit)
        if not (problem.system.groups or any(each.chosen for each in problem.subsystems)):
            return _series_of_given_parts(problem, case, time_limit)
    return Answer("not modelled")


def _with_r_chosen(problem: Problem, case: Case, time_limit: float) -> Answer:
    parts, size = [each.parts[0] for each in problem.subsystems], len(problem.subsystems)
    most = [int(np.flatnonzero(allowed).max()) for allowed in room_for_units(problem, case).allowed]
    variables = [OptimizationVariable(Bounds(1, x), maingopy.VT_INTEGER, PRIORITY_OF_X) for x in most]
    variables += [OptimizationVariable(_spending(part, case.enforced["cost"])) for part in parts]

    def functions(values: list) -> tuple:
        x, spent = values[:size], values[size:]
        q = [exp(units * log(1 - exp(-_hazard(*each, units)))) for *each, units in zip(parts, spent, x)]
        used = {
            "volume": sum(part.figures["v"] * maingopy.sqr(units) for part, units in zip(parts, x)),
            "cost": sum(map(exp, spent)),
            "weight": sum(part.figures["w"] * maingopy.xexpax(units, 1 / 4) for part, units in zip(parts, x)),
        }
        over = [used[name] - limit for name, limit in case.enforced.items()]
        return SCALE * _unreliability(problem.system.tree, q), over, []

    if not (found := _minimise(Model(variables, functions), IF_NONLINEAR, time_limit)):
        return Answer("no design")
    status, point, objective = found
    x = [round(units) for units in point[:size]]
    r = [math.exp(-_hazard(*each, units, math)) for *each, units in zip(parts, point[size:], x)]
    return scored(problem, case, status, x, r, claimed=objective / SCALE)


def _series_of_given_parts(problem: Problem, case: Case, time_limit: float) -> Answer:
    options = Options(problem, case)
    spans = [slice(first, first + size) for first, size in zip(options.first.tolist(), options.sizes.tolist())]

    def functions(picks: list) -> tuple:
        def total(amounts: np.ndarray):
            return sum(amount * pick for amount, pick in zip(amounts.tolist(), picks))

        over = [total(row) - limit for row, limit in zip(options.fixed, case.enforced.values())]
        return total(-SCALE * options.states[1]), over, [sum(picks[span]) - 1 for span in spans]

    variables = [OptimizationVariable(Bounds(0, 1), maingopy.VT_BINARY) for _ in options.x]
    if not (found := _minimise(Model(variables, functions), IF_LINEAR, time_limit)):
        return Answer("no design")
    status, point, objective = found
    x = [
        {part.name: int(count) for part, count in zip(subsystem.parts, counts[np.argmax(point[span])])}
        for subsystem, counts, span in zip(problem.subsystems, options.counts, spans)
    ]
    return scored(problem, case, status, x, claimed=-math.expm1(-objective / SCALE))


def _minimise(model: Model, settings: dict, time_limit: float) -> tuple[str, list[float], float] | None:
    """The status, the best point and its objective."""
    solver, seconds = maingopy.MAiNGO(model), math.ceil(time_limit)
    for name, value in (SETTINGS | settings | {"maxTime": seconds, "maxwTime": seconds}).items():
        if not solver.set_option(name, value):
            raise ValueError(f"MAiNGO has no setting {name}")
    status = {maingopy.GLOBALLY_OPTIMAL: "optimal", maingopy.FEASIBLE_POINT: "feasible"}.get(solver.solve())
    return (status, solver.get_solution_point(), solver.get_objective_value()) if status else None


def _spending(part: Part, limit: float) -> Bounds:
    """From one unit at the lowest r to the whole budget.

    This leaves r a wider range than its own, which can only weaken the bound: the evaluator checks the design's r.
    """
    cheapest = float(part.price(np.array(-math.log(max(part.min_reliability, LOWEST_R)))))
    return Bounds(math.log(cheapest * (1 + math.exp(1 / 4))), math.log(limit))


def _hazard(part: Part, log_spent, x, on=maingopy):
    """-ln r of the x units that cost so much. `on` has the exp and log that suit the arguments."""
    price = part.price
    return price.mission_time * on.exp((math.log(price.alpha) + on.log(x + on.exp(x / 4)) - log_spent) / price.beta)


def _unreliability(tree: ModuleTree, q: Sequence):
    """Module by module, since interval bounds are tight where each variable stands once."""
    fails = list(q)
    for module in tree.modules:
        blocks = [fails[block] for block in module.blocks]
        if module.is_parallel:
            fails.append(math.prod(blocks))
        elif module.is_series:
            fails.append(1 - math.prod(1 - block for block in blocks))
        else:
            below = [1.0, 0.0]
            for member, failed, working in module.diagram.nodes:
                below.append(blocks[member] * below[failed] + (1 - blocks[member]) * below[working])
            fails.append(below[-1])
    return fails[-1]
