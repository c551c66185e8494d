from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit
from rrap_cli.files.builtin import builtin_problems, problem_groups
from rrap_cli.files.load import load
from rrap_cli.output.views.catalogue import catalogue
from rrap_cli.solvers.heuristic.plugins import solver_names


@click.command("list")
@options.output
def command(form: str | None, output: Path | None) -> None:
    """List the built-in problems, their groups and the solvers.

    \b
    Examples:
      rrap list
      rrap list --format json
    """
    problems = [load(path) for path in builtin_problems().values()]
    emit(catalogue(problems, problem_groups(), solver_names()), form, output)
