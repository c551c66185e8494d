from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from rrap_cli import limits as most
from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problem
from rrap_cli.cli.progress import watched_solver
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.cases import need_unit, read_discount_rate
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import has_unit, hourly, hours
from rrap_cli.files.text import write_atomically
from rrap_cli.model.problem import TCO, Case, Problem
from rrap_cli.output.views import sweep as view
from rrap_cli.studies.curve import Curve, tco_curve
from rrap_cli.studies.sweep import COMMON_CAUSE, DISCOUNT_RATE, MISSION_TIME, TARGET, Sweep, spaced, sweep, usual_range

FORMS = "Write NAME=FIRST:LAST:COUNT, with :log after it for log spacing, or NAME=A,B,C."


@click.command("sweep")
@click.argument("problem_name", metavar="PROBLEM")
@options.case()
@click.option(
    "--vary",
    multiple=True,
    metavar="NAME=VALUES",
    help="NAME is target, a resource (its limit), design_life, downtime_cost, replacement_factor, discount_rate, "
    "mission_time or common_cause. VALUES is FIRST:LAST:COUNT, FIRST:LAST:COUNT:log or a list.  "
    "[default: round the case's budget or target]",
)
@options.plot("Draw the points, or for TCO the costs and their sum.")
@options.what_if
@options.proof
@options.output
def command(
    problem_name: str,
    case_name: str | None,
    vary: tuple[str, ...],
    plot: Path | None,
    limits: dict[str, float],
    target: float | None,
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
      rrap sweep p1 --vary common_cause=0,0.01,0.05
      rrap sweep coolant-loop --vary mission_time=90d:2y:8
      rrap sweep p1 --case tco --plot tco.svg
    """
    if len(vary) > 1:
        raise InputError("--vary: a sweep varies one parameter. Fix the others with --limit and --target.")
    problem, solver = open_problem(problem_name), watched_solver(gap, time_limit)
    case = problem.what_if(case_name, limits, target)
    parameter, values = _read(vary[0], problem, case) if vary else usual_range(problem, case, solver)
    study = sweep(problem, case, parameter, values, solver)
    emit(view.sweep(study), form, output)
    if plot:
        from rrap_cli.output.plots import save, tradeoff

        panels: list[Curve | Sweep] = [study]
        if case.objective == TCO and study.parameter == TARGET:
            panels = [tco_curve(problem, case, solver, study.values if vary else ())]
        elif case.objective == TCO:
            panels = [tco_curve(problem, case, solver), study]
        write_atomically(plot, save(lambda: tradeoff.draw(problem, panels), plot.suffix))
    click.get_current_context().exit(0 if any(result.design for result in study.results) else 1)


def _read(text: str, problem: Problem, case: Case) -> tuple[str, list[float]]:
    name, _, values = (part.strip() for part in text.rpartition("="))
    words = values.split(":")
    if not name or len(words) not in (1, 3, 4) or words[3:] not in ([], ["log"], ["linear"]):
        raise InputError(f"--vary: cannot read {quoted(text)}. {FORMS}")

    def value(word: str) -> float:
        return _value(Node(word, "--vary", name), problem, case)

    if len(words) == 1:
        if values.count(",") >= most.POINTS:
            raise InputError(f"--vary: the list is over the limit of {most.POINTS:,} points. Shorten it.")
        return name, [value(word) for word in values.split(",")]
    count = Node(words[2], "--vary", "the count").count(2, most.POINTS)
    return name, spaced(name, value(words[0]), value(words[1]), count, log=words[3:] == ["log"])


def _value(node: Node, problem: Problem, case: Case) -> float:
    """Read as the problem file would read it."""
    if node.key in problem.resources:
        return node.amount()
    if node.key in ("design_life", "downtime_cost") and case.objective == TCO:
        if not case.timed:
            if has_unit(node):
                raise node.must_be("a bare number, as it is in the case")
            return node.amount()
        need_unit(node, "has units")
    readers: dict[str, Callable[[Node], float]] = {
        TARGET: partial(Node.probability, one=False),
        COMMON_CAUSE: partial(Node.probability, zero=True),
        DISCOUNT_RATE: read_discount_rate,
        MISSION_TIME: hours,
        "design_life": partial(hours, zero=True),
        "downtime_cost": hourly,
        "replacement_factor": Node.amount,
    }
    if node.key not in readers:
        raise node.error(unknown("parameter", node.key, [*problem.resources, *readers]))
    return readers[node.key](node)
