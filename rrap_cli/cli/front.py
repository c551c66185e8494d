from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, format_of, open_problem
from rrap_cli.cli.progress import watched_solver
from rrap_cli.errors import InputError
from rrap_cli.files.node import Node
from rrap_cli.files.text import write_atomically
from rrap_cli.output.views import front as view
from rrap_cli.solvers.solve import GAP
from rrap_cli.studies.front import OPEN_RESOLUTION, RESOLUTION, front
from rrap_cli.studies.front.points import SAME_USE


def _resolution(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    share = Node(text, "--resolution", "the resolution").probability(one=False)
    if share < SAME_USE:
        raise InputError(f"--resolution must be from {SAME_USE:g} to below 1, such as 0.02 or 2%, not {text}.")
    return share


@click.command("front")
@click.argument("problem_name", metavar="PROBLEM")
@options.case("The case whose limits hold.  [default: the first]")
@click.option(
    "--resource",
    "resources",
    multiple=True,
    metavar="NAME",
    help="Another axis. Repeatable.  [default: what the case minimises, else cost]",
)
@click.option(
    "--resolution",
    callback=_resolution,
    metavar="SHARE",
    help=f"The least step between points.  [default: every step; with r chosen {RESOLUTION} or {OPEN_RESOLUTION}]",
)
@options.plot("Draw the front.")
@options.what_if
@options.share("--gap", GAP, "With r chosen, the relative gap to prove.")
@options.time_limit("For the whole front. What is left unproved is named.")
@options.output
def command(
    problem_name: str,
    case_name: str | None,
    resources: tuple[str, ...],
    resolution: float | None,
    plot: Path | None,
    limits: dict[str, float],
    target: float | None,
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """List every best trade of cost for reliability.

    Each point is a proved optimum. Exits 1 if there is no design.

    \b
    Examples:
      rrap front pump-station --case tco --plot front.png
      rrap front p1 --target 0.9 --resolution 2%
      rrap front cao2013 --resource cost --resource weight --plot front.png
    """
    problem = open_problem(problem_name)
    case = problem.what_if(case_name, limits, target)
    study = front(problem, case, watched_solver(gap, time_limit), resources, resolution, floor=target)
    emit(view.front_data(study) if format_of(form, output) == "json" else view.front(study), form, output)
    if plot:
        from rrap_cli.output.plots import save, staircase, surface

        draw = surface.draw if len(study.resources) > 1 and study.points else staircase.draw
        write_atomically(plot, save(lambda: draw(study), plot.suffix))
    click.get_current_context().exit(0 if study.points else 1)
