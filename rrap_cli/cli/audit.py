from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problems
from rrap_cli.output.views import findings
from rrap_cli.studies.audit import audit


@click.command("audit")
@click.argument("names", metavar="[PROBLEM]...", nargs=-1)
@options.output
def command(names: tuple[str, ...], form: str | None, output: Path | None) -> None:
    """Find misprints, by recomputing printed figures.

    Without a PROBLEM, it audits the paper's P1 to P4.

    \b
    Examples:
      rrap audit
      rrap audit p4 --format csv
    """
    problems = open_problems(names or ["all"])
    found = [finding for problem in problems for finding in audit(problem)]
    emit(findings.audit(found, sum(len(problem.published) for problem in problems)), form, output)
