"""The half of `rrap report` that reports on a problem."""

from dataclasses import replace
from pathlib import Path

from rrap_cli.cli.console import open_problem
from rrap_cli.files.text import write_atomically
from rrap_cli.model.problem import TCO
from rrap_cli.output import plots
from rrap_cli.output.document import Document
from rrap_cli.output.views.review import Reviewed, review
from rrap_cli.studies.compare import compare
from rrap_cli.studies.curve import Curve, tco_curve
from rrap_cli.studies.easing import Constraint, eased
from rrap_cli.studies.solving import Solver
from rrap_cli.studies.stress import has_uncertain_figures, stress_of
from rrap_cli.studies.sweep import Sweep, sweep, usual_range

PLOTTED_POINTS, PATIENCE = 16, 2
"""The plot's solves share one time limit, but each may take this many times as long as the case itself did."""
EASING, STRESS = 1 / 6, 1 / 4
"""The shares of one time limit for the solves with eased limits, and for those with other figures."""
DRAWS = 100


def of_problem(
    name: str, case_name: str | None, solver: Solver, plot: Path | None, page: bool, for_people: bool = True
) -> Document:
    """A script that wants the stress test has `rrap stress`, and is not kept waiting for it."""
    problem = open_problem(name)
    case, study = problem.case(case_name or problem.comparison.reference), compare(problem, solver)
    result = next(result for result in study.results if result.case == case.name)
    limits: tuple[Constraint, ...] = ()
    if result.status == "optimal":
        limits = eased(problem, case, result, solver, seconds=EASING * solver.time_limit)
    stressed = None
    if for_people and result.status == "optimal" and not solver.interrupted and has_uncertain_figures(problem, case):
        stressed = stress_of(problem, case, result, STRESS * solver.time_limit, draws=DRAWS)
        solver.interrupted = stressed.interrupted
    tradeoff: Sweep | Curve | None = None
    if plot or (page and plots.available() and result.status in ("optimal", "infeasible")):
        allowed = max(solver.time_limit / PLOTTED_POINTS, PATIENCE * result.seconds)
        solver = replace(solver, time_limit=min(solver.time_limit, allowed))
        if case.objective == TCO:
            tradeoff = tco_curve(problem, case, solver)
        else:
            tradeoff = sweep(problem, case, *usual_range(problem, case, solver), solver)
    if plot:
        from rrap_cli.output.plots.tradeoff import draw

        write_atomically(plot, plots.save(lambda: draw(problem, [tradeoff] if tradeoff else [], result), plot.suffix))
    return review(Reviewed(study, case, limits, stressed, tradeoff), page)
