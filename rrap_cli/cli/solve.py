from dataclasses import replace
from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, format_of, open_problem, stdout_kept_clean
from rrap_cli.cli.progress import watched_solver
from rrap_cli.cli.question import all_asked
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.document import Document, Section
from rrap_cli.output.views.results import data_of
from rrap_cli.output.views.solution import all_cases, one_case
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.cases import cases_named
from rrap_cli.studies.easing import eased_if_quick
from rrap_cli.studies.solving import Solver


@click.command("solve")
@click.argument("problem_name", metavar="PROBLEM")
@options.case("The case to solve, or all.  [default: all]")
@options.what_if
@options.settings
@click.option("--explain", is_flag=True, help="Add what binds, what matters and the runners-up.")
@options.proof
@click.option(
    "--solver",
    "solver_name",
    default=EXACT,
    show_default=True,
    metavar="NAME",
    help="exact, de-pbest, de, dual-annealing, FILE.py:FUNCTION or MODULE:FUNCTION.",
)
@options.budget
@options.output
def command(
    problem_name: str,
    case_name: str | None,
    limits: dict[str, float],
    target: float | None,
    settings: dict[str, str],
    explain: bool,
    gap: float,
    time_limit: float,
    solver_name: str,
    evaluations: int,
    seed: int,
    form: str | None,
    output: Path | None,
) -> None:
    """Find the best design, and prove it.

    PROBLEM is a built-in name or a YAML file. Exits 1 if a case has no design.

    \b
    Examples:
      rrap solve p3 --case tco
      rrap solve p1 --case reliability --limit cost=200 --explain
      rrap solve chiller-plant --case tco --set mttr=x2
      rrap solve p4 --case reliability --solver de --seed 7
    """
    problem = open_problem(problem_name)
    names = list(problem.cases) if case_name is None else cases_named(problem.cases, [case_name])
    problem, cases = all_asked(problem, names, limits, target, settings)
    solver = watched_solver(gap, time_limit)
    if solver_name == EXACT:
        results = [solver(problem, case) for case in cases]
    else:
        results = _by_heuristic(problem, cases, replace(solver, name=solver_name, evaluations=evaluations, seed=seed))
    for_people = not explain and format_of(form, output) not in ("json", "csv")
    eased = eased_if_quick(problem, cases, results, solver) if for_people else [()] * len(cases)
    if len(cases) == 1:
        document = one_case(problem, cases[0], results[0], eased[0])
    else:
        document = all_cases(problem, cases, results, eased)
    if names != [case_name] and len(cases) == 1:  # the JSON's shape does not depend on how many cases a file has
        document = replace(document, data=data_of(problem, results))
    emit(_explained(document, problem, cases, results, solver) if explain else document, form, output)
    click.get_current_context().exit(0 if all(result.design for result in results) else 1)


def _by_heuristic(problem: Problem, cases: list[Case], solver: Solver) -> list[Result]:
    from rrap_cli.solvers.heuristic.running import seed_globals

    results = []
    with stdout_kept_clean():
        for case in cases:
            seed_globals(solver.seed)
            results.append(solver(problem, case))
    return results


def _explained(
    document: Document, problem: Problem, cases: list[Case], results: list[Result], solver: Solver
) -> Document:
    from rrap_cli.output.views.explanation import explanation
    from rrap_cli.studies.explain import explain

    added: list[Section] = []
    for case, result, data in zip(cases, results, document.data.get("results", [document.data])):
        data["explanation"] = None
        if result.design:
            found = explain(problem, case, result, solver)
            added += explanation(problem, case, result, found, f", case {case.name}" if len(cases) > 1 else "")
            data["explanation"] = found.to_dict()
    return replace(
        document, sections=[*document.sections, *added], sheet=None, csv_sections=[*document.csv_sections, *added]
    )
