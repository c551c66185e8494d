from functools import cache, partial
from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problems
from rrap_cli.cli.progress import watched_solver
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.views import findings
from rrap_cli.solvers.solve import GAP
from rrap_cli.studies.audit import audit


@click.command("audit")
@click.argument("names", metavar="[PROBLEM]...", nargs=-1)
@options.time_limit()
@options.output
def command(names: tuple[str, ...], time_limit: float, form: str | None, output: Path | None) -> None:
    """Find misprints and impossible claims.

    Printed figures are recomputed, and set against proved optima. Without a PROBLEM, it audits the paper's P1 to P4.

    \b
    Examples:
      rrap audit
      rrap audit p4 --format csv
    """
    problems, solver, results = open_problems(names or ["all"]), watched_solver(GAP, time_limit), []

    def solved(problem: Problem, case: Case) -> Result:
        results.append(solver(problem, case))
        return results[-1]

    found = [finding for problem in problems for finding in audit(problem, cache(partial(solved, problem)))]
    emit(findings.audit(found, problems, results), form, output)
