"""Replacement is charged by -ln R, which has no end for what never works. The bounds know only a stand-in for that.

A stand-in is never above the true hazard, so it may serve in a bound, but it must never decide between two designs.
Under replacement by subsystem, the options have no filling that never works and has a price. Under replacement by
system, the designs are split here into those that the bounds see truly, and the rest.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rrap_cli.evaluation.evaluate import judge
from rrap_cli.evaluation.measure import measure
from rrap_cli.model.formula import COST, Formula, Resource
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.numeric import NEVER_WORKS, Floats
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.outcome import Clock, Outcome

SEEN_TRULY = 650.0
"""Up to this hazard of the system, no stand-in plays a part in its R."""
ONE_BY_ONE = 2_000_000
"""Beyond that hazard, the evaluator tries every design if designs times parts are no more than this."""

Solver = Callable[[Options], Outcome]


def solve_with_replacement(options: Options, solve: Solver, clock: Clock) -> Outcome:
    """Raises EndlessCost where there are designs, but none with a finite cost. It may raise OutOfTime."""
    problem, case = options.problem, options.case

    def solve_other(problem: Problem, case: Case) -> Outcome:
        return solve(Options(problem, case, options.designs_wanted, clock, options.complete))

    if case.replacement == "subsystem" or case.max_hazard <= SEEN_TRULY or not options.sizes.all():
        outcome = solve(options)
    else:
        outcome = _by_system(options, solve, solve_other)
    if outcome.bound == math.inf:
        any_design = solve_other(problem, case.without_ownership(COST))
        for design in any_design.designs[:1]:
            judge(problem, case, design)
        return outcome if any_design.bound == math.inf else Outcome((), 0.0)
    return outcome


def _by_system(options: Options, solve: Solver, solve_other: Callable[[Problem, Case], Outcome]) -> Outcome:
    problem, case, hazards = options.problem, options.case, _worst_hazards(options)
    never = hazards > NEVER_WORKS
    # A system that can work at all does so when every subsystem that can work does.
    worst = np.maximum.reduceat(np.where(never, 0.0, hazards), options.first)
    if not never.any() and all(worst[list(group.members)].sum() < SEEN_TRULY for group in problem.system.groups):
        return solve(options)
    beyond_sight = worst.sum() >= SEEN_TRULY
    if (
        beyond_sight
        and math.prod(options.sizes.tolist()) * len(options.parts.rows) <= ONE_BY_ONE
        and not options.chosen.any()
    ):
        return _one_by_one(options)
    # The rest never works, or is beyond sight. With no price to replace, it is an ordinary problem.
    # That one is quick, and goes first so that the other may take all the time that is left.
    outcomes = [
        solve_other(*_unpriced(problem, case)),
        solve_other(problem, replace(case, target=math.exp(-SEEN_TRULY))),
    ]
    bound = min(outcome.bound or 0.0 for outcome in outcomes)
    if beyond_sight:
        least = options.fixed + options.per_price * options.parts.price(options.row, options.max_y[options.row])
        *_, least_cost, least_capital = np.minimum.reduceat(least, options.first, axis=1).sum(axis=1).tolist()
        bound = min(bound, least_cost + case.replacement_weight * SEEN_TRULY * least_capital)
    found = {each.counts.tobytes(): each for outcome in outcomes for each in outcome.designs}
    ranked = sorted(found.values(), key=lambda design: float(measure(problem, case, design).loss[0]))
    return Outcome(tuple(ranked[: options.designs_wanted]), bound)


def _worst_hazards(options: Options) -> Floats:
    """[options]: -ln p at the lowest r."""
    hazards, at = -options.states[1], np.flatnonzero(options.chosen)
    hazards[at] = -options.parts.log_states(options.row[at], options.x[at], options.max_y[options.row[at]])[1]
    return hazards


def _unpriced(problem: Problem, case: Case) -> tuple[Problem, Case]:
    """The designs whose units have no price. The name of their limit is one that no file can give a resource."""
    capital = Resource("replacement_factor", Formula.parse("cost * x"))
    problem = replace(problem, resources=FrozenDict({**problem.resources, capital.name: capital}))
    return problem, replace(case, replacement_factor=0.0, limits=FrozenDict({**case.limits, capital.name: 0.0}))


def _one_by_one(options: Options) -> Outcome:
    rest, chosen = np.arange(math.prod(options.sizes.tolist())), []
    for first, size in zip(options.first, options.sizes):
        rest, own = np.divmod(rest, size)
        chosen.append(first + own)
    every = np.column_stack(chosen)
    designs = options.given_designs(every)
    measures = measure(options.problem, options.case, designs)
    losses = np.where(measures.within_limits, measures.loss, np.inf)
    best = [at for at in np.argsort(losses, kind="stable")[: options.designs_wanted].tolist() if losses[at] < np.inf]
    return Outcome(tuple(map(designs.take, best)), float(losses.min()) if options.complete else 0.0)
