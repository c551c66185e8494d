from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problems
from rrap_cli.cli.progress import watched_solver
from rrap_cli.errors import InputError
from rrap_cli.output.views.comparison import comparison
from rrap_cli.output.views.printed import as_printed
from rrap_cli.output.views.summary import summary
from rrap_cli.studies.compare import compare


@click.command("compare")
@click.argument("names", metavar="PROBLEM...", nargs=-1, required=True)
@click.option("--summary", "brief", is_flag=True, help="Show only the closing table.")
@click.option("--as-printed", "printed", is_flag=True, help="Show the source's own figures, and solve nothing.")
@click.option("--rules", is_flag=True, help="Add the rules N, N+1 and 2N, each with its best sizes.")
@options.proof
@options.output
def command(
    names: tuple[str, ...],
    brief: bool,
    printed: bool,
    rules: bool,
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Set published designs beside proved optima.

    Every case is solved now, and every published design is evaluated again. `all` is the paper's P1 to P4, and
    `literature` is the other published problems.

    \b
    Examples:
      rrap compare all --summary
      rrap compare literature --summary
      rrap compare chiller-plant --rules
      rrap compare p1 --as-printed
      rrap compare p3 p4 --output tables.tex
    """
    if printed and (brief or rules):
        flag = "--summary" if brief else "--rules"
        raise InputError(f"{flag} needs the solves that --as-printed leaves out. Give one of the two.")
    problems, solver = open_problems(names), watched_solver(gap, time_limit)
    if printed:
        return emit(as_printed(problems), form, output)
    studies = [compare(each, solver, rules) for each in problems]
    emit(summary(studies) if brief else comparison(studies), form, output)
