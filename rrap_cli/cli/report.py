import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rrap_cli.bench.budget import Budget
from rrap_cli.bench.exports import write_export
from rrap_cli.bench.order import typed_order
from rrap_cli.bench.records import NAME
from rrap_cli.bench.statistics import TOLERANCE
from rrap_cli.bench.targets import GAPS
from rrap_cli.cli import options
from rrap_cli.cli.console import emit, format_of, note
from rrap_cli.cli.progress import watched_solver
from rrap_cli.cli.review import of_problem
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.builtin import builtin_problems
from rrap_cli.files.node import Node
from rrap_cli.files.text import write_atomically
from rrap_cli.output import plots

if TYPE_CHECKING:
    from rrap_cli.bench.results import Results


def _gaps(_: click.Context, __: click.Parameter, text: str | None) -> list[float]:
    return [] if text is None else [Node(word.strip(), "--gaps", "a gap").amount() for word in text.split(",")]


@click.command("report")
@click.argument("subject", metavar="PROBLEM|DIR...", nargs=-1, required=True)
@options.case("The case to draw, or of a campaign the only one.  [default: the first TCO case, else the first]")
@options.plot("Also save the picture.")
@options.share("--tolerance", TOLERANCE, "Campaign: values this close tie.")
@click.option(
    "--problem", "problems", multiple=True, metavar="NAME", help="Campaign: only these, in order. Repeatable."
)
@click.option("--solver", "solvers", multiple=True, metavar="NAME", help="Campaign: only these, in order. Repeatable.")
@click.option("--focus", metavar="SOLVER", help="Campaign: set it against each other solver.  [default: the first]")
@click.option(
    "--gaps",
    callback=_gaps,
    metavar="GAP,...",
    help="Campaign: the gaps that runs are to reach.  [default: 1,0.1,0.01,1e-4,1e-6]",
)
@click.option(
    "--evaluations",
    "budget",
    callback=lambda _, __, text: None if text is None else Budget.read(text),
    metavar="N",
    help="Campaign: judge the runs at this earlier budget. 100D is 100 for each variable.",
)
@click.option(
    "--export",
    type=options.FOLDER,
    help="Campaign: also write LaTeX tables, plots, a CSV of the runs and traces for IOHanalyzer here.",
)
@click.option(
    "--export-plots",
    type=click.Choice(["pdf", "svg", "png", "none"]),
    default="pdf",
    show_default=True,
    metavar="KIND",
    help="Campaign: pdf, svg, png or none.",
)
@options.proof
@options.output
def command(
    subject: tuple[str, ...],
    case_name: str | None,
    plot: Path | None,
    tolerance: float,
    problems: tuple[str, ...],
    solvers: tuple[str, ...],
    focus: str | None,
    gaps: list[float],
    budget: Budget | None,
    export: Path | None,
    export_plots: str,
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Report on a problem, or on one or more benchmark campaigns.

    As HTML it is one self-contained page, with the block diagram and the plots.

    \b
    Examples:
      rrap report p3 --output p3.html
      rrap report runs
      rrap report runs --evaluations 2000
      rrap report runs --output results.tex --plot convergence.pdf
      rrap report runs more-runs --solver mine --solver de --export paper
    """
    page, paths = format_of(form, output) == "html", [_records_in(name) for name in subject]
    if page and not plots.available():
        note(f"Note: the page has no plot. {plots.MISSING}")
    if None in paths:
        name = subject[paths.index(None)]
        if len(subject) > 1 or problems or solvers or focus or gaps or budget or export:
            raise InputError(
                f"{quoted(name)} is not a folder that `rrap bench` wrote. Only those can be reported together, or "
                "with --problem, --solver, --focus, --gaps, --evaluations or --export."
            )
        for_people = format_of(form, output) not in ("json", "csv")
        emit(
            of_problem(name, case_name, watched_solver(gap, time_limit), plot, page, for_people=for_people),
            form,
            output,
        )
        return

    from rrap_cli.bench.results import analyse  # SciPy's statistics are slow to import
    from rrap_cli.bench.selection import contests, gather
    from rrap_cli.output.views.campaign import campaign

    files = list(filter(None, paths))
    typed = [name for path in files for name in typed_order(path)]
    if not (found := contests(gather(files), problems, solvers, case_name, typed, budget)):
        which = f" of the case {case_name!r}" if case_name else " that is asked for" if problems or solvers else ""
        raise InputError(f"{', '.join(map(str, paths))} holds no finished run{which}. Add some with `rrap bench`.")
    results = analyse(found, tolerance, focus, gaps or GAPS)
    if export:
        _export(results, export, export_plots)
    if plot:
        from rrap_cli.output.plots.campaign import draw

        write_atomically(plot, plots.save(lambda: draw(results), plot.suffix))
    emit(campaign(results, page), form, output)


def _records_in(name: str) -> Path | None:
    """None if it names a problem."""
    path = Path(name)
    if os.path.isdir(path) and (name not in builtin_problems() or (path / NAME).exists()):
        return path / NAME
    return path if path.suffix == ".jsonl" else None


def _export(results: "Results", folder: Path, kind: str) -> None:
    from rrap_cli.output.views.campaign.export import exported
    from rrap_cli.output.views.campaign.iohprofiler import caveats

    if kind != "none" and not plots.available():
        note(f"Note: no plots are exported. {plots.MISSING}")
        kind = "none"
    files = dict(exported(results, None if kind == "none" else f".{kind}"))
    write_export(folder, files)
    note(f"Wrote {len(files)} files to {folder}.")
    for caveat in caveats([case.contest for case in results.cases]):
        note(f"Note: {caveat}")
    traces = {path.relative_to(folder).as_posix() for path in folder.glob("iohanalyzer/*/*.json")}
    if traces - files.keys():
        note(f"Note: {folder / 'iohanalyzer'} also holds traces of an earlier export, which IOHanalyzer would read.")
