from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import emit, open_problems
from rrap_cli.cli.progress import watched_solver
from rrap_cli.errors import InputError
from rrap_cli.files.builtin import BASELINES, INSTALLED, as_builtin, builtin_problems, group_named
from rrap_cli.files.guard import will_read, will_update
from rrap_cli.files.saved import baseline_path, read_baseline, write_baseline
from rrap_cli.output.views.findings import regression
from rrap_cli.studies.check import GAP, TOLERANCE, check


@click.command("check")
@click.argument("names", metavar="[PROBLEM]...", nargs=-1)
@click.option(
    "--baselines",
    "folder",
    type=options.FOLDER,
    help="The folder of baselines.  [default: rrap's own for built-in problems, else results]",
)
@click.option("--update", is_flag=True, help="Rewrite the baselines that moved.")
@options.share("--tolerance", TOLERANCE, "The relative change that a figure may show.")
@options.time_limit()
@options.output
def command(
    names: tuple[str, ...],
    folder: Path | None,
    update: bool,
    tolerance: float,
    time_limit: float,
    form: str | None,
    output: Path | None,
) -> None:
    """Solve again, and compare with saved baselines.

    Without a PROBLEM, it checks every built-in one. A PROBLEM may be a folder of YAML files. Exits 1 if anything
    moved or a baseline is missing. Either of two tied optima passes.

    \b
    Examples:
      rrap check
      rrap check plant.yaml --update
      rrap check my-problems --baselines my-baselines
    """
    builtin = builtin_problems()
    if folder is None:
        own = all(group_named(name) or (as_builtin(name) in builtin and not Path(name).is_file()) for name in names)
        if own and update and INSTALLED:
            raise InputError("the built-in baselines are part of the installation. Name a folder with --baselines.")
        folder = BASELINES if own else Path("results")
    problems = open_problems(names or [str(path) for path in builtin.values()])
    for problem in problems:
        will_read(baseline_path(folder, problem))
    solver, checked, rewrites = watched_solver(min(GAP, tolerance / 10), time_limit), [], []
    for problem in problems:
        path = baseline_path(folder, problem)
        found, baseline = check(problem, read_baseline(path), solver, tolerance)
        checked += found
        if any(each.moved for each in found):
            rewrites.append((path, problem, baseline))
    if solver.interrupted:
        raise KeyboardInterrupt
    updated = update and not any(each.status in ("feasible", "unknown") for each in checked)
    if updated:
        for path, problem, baseline in rewrites:
            will_update(path)
            write_baseline(path, problem, baseline)
    emit(regression(checked, tolerance, updated), form, output)
    click.get_current_context().exit(1 if rewrites and not updated else 0)
