from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problem
from rrap_cli.cli.progress import watched_solver
from rrap_cli.cli.question import asked
from rrap_cli.files.arguments import saved_claim, typed_claim
from rrap_cli.files.saved import read_result
from rrap_cli.limits import Unbounded
from rrap_cli.output.views import claim as view
from rrap_cli.studies.claims import assess


@click.command("evaluate")
@click.argument("problem_name", metavar="PROBLEM")
@click.option("--x", "x", metavar="LIST", help="Units of each subsystem. For a catalogue PART:N, or PART:N+PART:N.")
@click.option("--r", "r", metavar="LIST", help="Unit reliability of each subsystem that chooses one.")
@click.option(
    "--running",
    metavar="LIST",
    help="For each choice of strategy: active, standby, or the units that start out running.  [default: the best]",
)
@click.option("--proof-test", metavar="LIST", help="Each interval that is chosen, as in 1y,6mo.")
@click.option("--copies", metavar="LIST", help="GROUP:N for each copied group. --x is one copy.")
@click.option("--design", type=options.FILE, help="Instead of these: the JSON that `rrap solve` wrote.")
@options.case("The case to judge by.  [default: that of --design, else the first]")
@options.what_if
@options.settings
@options.proof
@options.output
def command(
    problem_name: str,
    x: str | None,
    r: str | None,
    running: str | None,
    proof_test: str | None,
    copies: str | None,
    design: Path | None,
    case_name: str | None,
    limits: dict[str, float],
    target: float | None,
    settings: dict[str, str],
    gap: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Judge a claimed design against the optimum.

    Exits 1 if the design breaks a rule by more than the rounding of the typed digits explains. Where nothing bounds
    the units there is no optimum, and the design is only scored.

    \b
    Examples:
      rrap evaluate p1 --x 3,2,2,3,3 --r 0.7793,0.8718,0.9028,0.7114,0.7877
      rrap evaluate pump-station --x bar:2,sealed:3,1,1,2
    """
    problem = open_problem(problem_name)
    if bool(design) == (x is not None) or (design and {r, running, proof_test, copies} != {None}):
        raise click.UsageError("give the design either as --x, with --r where r is chosen, or as --design FILE.")
    if design and case_name is None:
        case_name = read_result(design)["case"]
    problem, case = asked(problem, case_name, limits, target, settings)
    if design:
        claim = saved_claim(problem, design, case_name)
    else:
        claim = typed_claim(problem, x or "", r, running, proof_test, copies)
    assessment = assess(problem, case, claim)
    try:
        optimum = watched_solver(gap, time_limit)(problem, case)
    except Unbounded:
        optimum = None
    emit(view.claim(problem, case, assessment, optimum), form, output)
    click.get_current_context().exit(1 if assessment.real else 0)
