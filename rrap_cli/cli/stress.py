import os
from pathlib import Path

import click

from rrap_cli import limits as most
from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problem
from rrap_cli.cli.progress import progress_bar
from rrap_cli.cli.question import asked
from rrap_cli.files.text import write_atomically
from rrap_cli.output.views import stress as view
from rrap_cli.solvers.solve import SEED
from rrap_cli.studies.stress import DRAWS, FACTOR, GAP, MOST_JOBS, TIME_LIMIT, stress

USUAL_JOBS = 8


@click.command("stress")
@click.argument("problem_name", metavar="PROBLEM")
@options.case()
@click.option(
    "--factor",
    default=FACTOR,
    show_default=True,
    metavar="F",
    help="How far off a figure without an error_factor may be: F times it is the 95th percentile.",
)
@click.option(
    "--draws",
    type=click.IntRange(0, most.POINTS),
    default=DRAWS,
    show_default=True,
    metavar="N",
    help="How often all figures are drawn at once, and solved.",
)
@click.option("--seed", type=click.IntRange(0), default=SEED, show_default=True, metavar="N", help="Of the draws.")
@click.option(
    "--jobs",
    type=click.IntRange(1, MOST_JOBS),
    metavar="N",
    help=f"Solves at a time.  [default: the cores, up to {USUAL_JOBS}]",
)
@options.plot("Draw the ranges as a tornado.")
@options.what_if
@options.settings
@options.share("--gap", GAP, "The relative gap to prove, within which a design counts as optimal.")
@options.time_limit("For the whole study.", TIME_LIMIT)
@options.output
def command(
    problem_name: str,
    case_name: str | None,
    factor: float,
    draws: int,
    seed: int,
    jobs: int | None,
    plot: Path | None,
    limits: dict[str, float],
    target: float | None,
    settings: dict[str, str],
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Say whether the optimum holds when the figures are wrong.

    Moves each failure figure and repair time until the decision flips, then draws them all at once and solves each
    draw. Exits 1 if the case has no design.

    \b
    Examples:
      rrap stress chiller-plant --case tco
      rrap stress pump-station --case cost --factor 2 --plot tornado.png
    """
    problem = open_problem(problem_name)
    problem, case = asked(problem, case_name, limits, target, settings)
    with progress_bar("Draws and figures") as progress:
        found = stress(
            problem,
            case,
            factor=factor,
            draws=draws,
            seed=seed,
            jobs=jobs or min(_cores(), USUAL_JOBS),
            gap=gap,
            time_limit=time_limit,
            progress=progress,
        )
    emit(view.stress(problem, case, found), form, output)
    if plot:
        from rrap_cli.output.plots import save, tornado

        write_atomically(plot, save(lambda: tornado.draw(problem, found), plot.suffix))
    click.get_current_context().exit(0 if found.result.design else 1)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
