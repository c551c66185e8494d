from pathlib import Path

import click

from rrap_cli import limits as most
from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problem
from rrap_cli.cli.progress import watched_solver
from rrap_cli.cli.question import asked
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node
from rrap_cli.files.parameters import TARGET, Value, read_parameter, read_value
from rrap_cli.files.text import write_atomically
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, TCO, Case, Problem
from rrap_cli.output.views import sweep as view
from rrap_cli.studies.curve import Curve, tco_curve
from rrap_cli.studies.sweep import Sweep, spaced, sweep, usual_range

FORMS = "Write NAME=FIRST:LAST:COUNT, with :log after it for log spacing, or NAME=A,B,C."


@click.command("sweep")
@click.argument("problem_name", metavar="PROBLEM")
@options.case()
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=VALUES",
    help="NAME is target, a resource (its limit), a term of the TCO, or a field, as in mtbf, all.cost or "
    "SUBSYSTEM.PART.cost. VALUES is FIRST:LAST:COUNT[:log] or a list. x2 is a factor.  "
    "[default: round the case's budget or target]",
)
@options.plot("Draw the points, or for TCO the costs and their sum.")
@options.what_if
@options.settings
@options.proof
@options.output
def command(
    problem_name: str,
    case_name: str | None,
    vary: tuple[str, ...],
    plot: Path | None,
    limits: dict[str, float],
    target: float | None,
    settings: dict[str, str],
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Show how the optimum moves with one parameter.

    Every point is solved and proved on its own. Log spacing of a target is even in its nines. Exits 1 if no point
    has a design.

    \b
    Examples:
      rrap sweep p1 --case cost --vary target=0.90:0.99:19
      rrap sweep p3 --case cost --vary target=0.99:0.99999:13:log --plot p3.png
      rrap sweep p1 --case tco --vary downtime_cost=1000,5000,20000
      rrap sweep chiller-plant --case tco --vary mttr=x0.25:x4:9:log
      rrap sweep pump-station --vary pumps.sealed.cost=9000:15000:7
      rrap sweep p1 --case tco --plot tco.svg
    """
    if len(vary) > 1:
        raise InputError("--vary: a sweep varies one parameter. Fix the others with --set.")
    problem = open_problem(problem_name)
    problem, case = asked(problem, case_name, limits, target, settings)
    solver = watched_solver(gap, time_limit)
    name, values, first = _read(vary[0], problem, case) if vary else (*usual_range(problem, case, solver), Value(0))
    study = sweep(problem, case, name, values, solver, first.is_factor, first.unit)
    emit(view.sweep(study), form, output)
    if plot:
        from rrap_cli.output.plots import save, tradeoff

        panels: list[Curve | Sweep] = [study]
        if case.objective == TCO and study.parameter == TARGET and not study.by_factor:
            panels = [tco_curve(problem, case, solver, study.values if vary else ())]
        elif case.objective == TCO and not study.varied.dimension:
            panels = [tco_curve(problem, case, solver), study]
        write_atomically(plot, save(lambda: tradeoff.draw(problem, panels), plot.suffix))
    click.get_current_context().exit(0 if any(result.design for result in study.results) else 1)


def _read(text: str, problem: Problem, case: Case) -> tuple[str, list[float], Value]:
    """The name, the numbers, and the first value, whose form they all have."""
    name, _, values = (part.strip() for part in text.rpartition("="))
    words = values.split(":")
    if not name or len(words) not in (1, 3, 4) or words[3:] not in ([], ["log"], ["linear"]):
        raise InputError(f"--vary: cannot read {quoted(text)}. {FORMS}")
    if values.count(",") >= most.POINTS:
        raise InputError(f"--vary: the list is over the limit of {most.POINTS:,} points. Shorten it.")
    parameter = read_parameter(problem, name, "--vary")
    read = [read_value(parameter, word, case) for word in (values.split(",") if len(words) == 1 else words[:2])]
    if len({value.is_factor for value in read}) > 1:
        raise InputError(
            f"--vary: {quoted(values)} mixes factors and values. Write each as a factor, as in x0.5,x1,x2."
        )
    if len({value.unit for value in read} - {""}) > 1 or (read[-1].unit and not read[0].unit):
        raise InputError(f"--vary: {quoted(values)} has different units. Give all values one unit, or none.")
    numbers, by_factor = [value.number for value in read], read[0].is_factor
    if len(words) > 1:
        count = Node(words[2], "--vary", "the count").count(2, most.POINTS)
        nines = parameter.field in (TARGET, RELIABILITY, AVAILABILITY) and not (by_factor or parameter.is_limit)
        numbers = spaced(numbers[0], numbers[1], count, words[3:] == ["log"], nines)
    return name, numbers, read[0]
