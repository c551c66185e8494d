import os
from pathlib import Path

import click

from rrap_cli.bench.records import NAME, read_records
from rrap_cli.bench.statistics import TOLERANCE, contests
from rrap_cli.cli import options
from rrap_cli.cli.console import emit, format_of, note
from rrap_cli.cli.progress import watched_solver
from rrap_cli.cli.review import of_problem
from rrap_cli.errors import InputError
from rrap_cli.files.builtin import builtin_problems
from rrap_cli.files.text import write_atomically
from rrap_cli.output import plots
from rrap_cli.output.document import Document


@click.command("report")
@click.argument("subject", metavar="PROBLEM|DIR")
@options.case(
    "The case to draw, or of a campaign the only one to report.  [default: the first TCO case, else the first]"
)
@options.plot("Also save the picture.")
@options.share("--tolerance", TOLERANCE, "For a campaign: the relative difference within which values tie.")
@options.proof
@options.output
def command(
    subject: str,
    case_name: str | None,
    plot: Path | None,
    tolerance: float,
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Report on a problem, or on a benchmark campaign.

    As HTML it is one self-contained page, with the block diagram and the plots.

    \b
    Examples:
      rrap report p3 --output p3.html
      rrap report runs
      rrap report runs --output results.tex --plot convergence.pdf
    """
    path, page = Path(subject), format_of(form, output) == "html"
    if page and not plots.available():
        note(f"Note: the page has no plot. {plots.MISSING}")
    folder = os.path.isdir(path) and (subject not in builtin_problems() or (path / NAME).exists())
    if folder or path.suffix == ".jsonl":
        document = _of_campaign(path / NAME if folder else path, case_name, tolerance, plot, page)
    else:
        document = of_problem(subject, case_name, watched_solver(gap, time_limit), plot, page)
    emit(document, form, output)


def _of_campaign(path: Path, case_name: str | None, tolerance: float, plot: Path | None, page: bool) -> Document:
    from rrap_cli.output.views.campaign import campaign

    if not (found := contests(run for run in read_records(path).values() if case_name in (None, run["case"]))):
        which = f" of the case {case_name!r}" if case_name else ""
        raise InputError(f"{path} holds no finished run{which}. Add some with `rrap bench`.")
    if plot:
        from rrap_cli.output.plots.campaign import draw

        write_atomically(plot, plots.save(lambda: draw(found, tolerance), plot.suffix))
    return campaign(found, tolerance, page)
