import sys
from collections import Counter
from contextlib import ExitStack, closing
from pathlib import Path

import click

from rrap_cli import limits as most
from rrap_cli.bench.budget import Budget
from rrap_cli.bench.campaign import find_solvers, load_solvers, planned, still_to_do, with_optima
from rrap_cli.bench.cluster import connect, run_on_cluster
from rrap_cli.bench.order import keep_order
from rrap_cli.bench.records import NAME, appending, key_of
from rrap_cli.bench.run import RunRecord
from rrap_cli.bench.workers import run_here
from rrap_cli.cli import options
from rrap_cli.cli.console import note, open_problems, shell_word
from rrap_cli.cli.progress import watched_solver
from rrap_cli.errors import InputError, unknown
from rrap_cli.solvers.solve import EVALUATIONS, GAP, SEED, TIME_LIMIT
from rrap_cli.studies.cases import cases_named
from rrap_cli.wording import listed

COUNT = click.IntRange(1, most.RUNS)
WEAK_BASELINE = (
    "de keeps SciPy's large population, which leaves it few generations at this kind of budget. "
    "For a stronger baseline, add --solver de-pbest."
)


@click.command("bench")
@click.argument("names", metavar="PROBLEM...", nargs=-1, required=True)
@click.option(
    "--case", "case_names", multiple=True, metavar="NAME", help="Repeatable; all is every case.  [default: the first]"
)
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    metavar="NAME",
    help="exact, de-pbest, de, dual-annealing, FILE.py:FUNCTION or MODULE:FUNCTION, perhaps after LABEL= and "
    "before [PARAMETER=VALUE,...]. Repeatable.",
)
@click.option(
    "--program",
    "programs",
    multiple=True,
    metavar="COMMAND",
    help="A solver that talks over standard input and output, with a label and parameters as above. Repeatable.",
)
@click.option("--runs", type=COUNT, default=30, show_default=True, metavar="N", help="Of each solver on each case.")
@click.option("--run", "only", type=COUNT, metavar="N", help="Do only the run with this number.")
@click.option(
    "--evaluations",
    "budget",
    callback=lambda _, __, text: Budget.read(text),
    default=str(EVALUATIONS),
    show_default=True,
    metavar="N",
    help="A run's budget. 1000D is 1000 for each variable.",
)
@click.option("--seed", type=click.IntRange(0), default=SEED, show_default=True, metavar="N", help="Of the campaign.")
@options.time_limit("For each run. One that meets it is cut short, and keeps what it found.")
@click.option("--jobs", type=click.IntRange(1, 1024), default=1, show_default=True, metavar="N", help="Runs at a time.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster; needs the extra `cluster`.")
@click.option("--retry", is_flag=True, help="Do the runs again that failed or were cut short.")
@click.option(
    "--unchanged",
    multiple=True,
    metavar="SOLVER",
    help="Go on with this solver although its files have changed: you vouch that it does the same. Repeatable.",
)
@click.option("--out", "folder", type=options.FOLDER, required=True, help=f"The folder for {NAME}.")
def command(
    names: tuple[str, ...],
    case_names: tuple[str, ...],
    solvers: tuple[str, ...],
    programs: tuple[str, ...],
    runs: int,
    only: int | None,
    budget: Budget,
    seed: int,
    time_limit: float,
    jobs: int,
    scheduler: str | None,
    retry: bool,
    unchanged: tuple[str, ...],
    folder: Path,
) -> None:
    """Run solvers many times, against proved optima.

    Each finished run is saved at once, and the same command resumes. `rrap report DIR` draws the results.

    \b
    Examples:
      rrap bench p1 p3 --solver de-pbest --solver my_ga.py:solve --out runs
      rrap bench all --case tco --solver de-pbest --evaluations 500D --out tco
      rrap bench plants --solver "ga.py:solve[population=30,100]" --out plants
      rrap bench p1 --program "es=octave-cli es.m" --runs 10 --out octave
    """
    if not solvers and not programs:
        raise click.UsageError("Missing option '--solver' or '--program'.")
    problems = open_problems(names)
    cases = [
        (each, each.case(name))
        for each in problems
        for name in cases_named(each.cases, case_names or [each.case().name])
    ]
    plugins, numbers = find_solvers(solvers, programs), [only] if only else range(1, runs + 1)
    plan = planned(cases, plugins, numbers, seed, budget, time_limit)
    states = load_solvers(plan)
    for name in unchanged:
        if not (meant := [state for state in states.values() if name in (state.name, state.name.partition("[")[0])]):
            raise InputError("--unchanged: " + unknown("solver", name, states))
        for state in meant:
            state.vouched = True
    with ExitStack() as stack:
        client = stack.enter_context(connect(scheduler)) if scheduler else None
        records, append = stack.enter_context(appending(folder / NAME))
        todo = still_to_do(plan, budget, records, states, folder / NAME, retry)
        keep_order(folder / NAME, [run.key[2] for run in plan[: len(plugins)]], (key[2] for key in records))
        todo = with_optima(todo, records, watched_solver(GAP, max(time_limit, TIME_LIMIT)))
        if client and not client.nthreads():
            note("The cluster has no workers yet, so the runs are waiting for one.")
        finished = stack.enter_context(closing(run_on_cluster(todo, client) if client else run_here(todo, jobs)))
        bar = click.progressbar(
            finished, len(todo), "Runs", hidden=not sys.stderr.isatty(), show_pos=True, file=sys.stderr
        )
        try:
            for record in stack.enter_context(bar):
                if record["solver"] in states:
                    states[record["solver"]].follow(record)
                append(record)
                records[key_of(record)] = record
        except KeyboardInterrupt:
            note("\nThe finished runs are saved. Run the same command to resume.")
            raise
    _sum_up([records[run.key] for run in plan], len(todo), folder)


def _sum_up(records: list[RunRecord], new: int, folder: Path) -> None:
    """Exits with 1 if a solver has only failed runs."""
    faults = Counter((r["solver"], r["status"], r["reason"]) for r in records if r["status"] in ("failed", "skipped"))
    for (solver, status, reason), count in faults.most_common(10):
        note(f"{solver}: {count} {status}: {reason}")
    for solver, count in Counter(r["solver"] for r in records if r["cut_short"] and r["status"] != "failed").items():
        note(f"{solver}: {count} cut short by the time limit. To do them again, add --retry and a longer --time-limit.")
    if any(r["solver"] == "de" for r in records):
        note(f"Note: {WEAK_BASELINE}")
    tally = ", ".join(f"{count} {status}" for status, count in sorted(Counter(r["status"] for r in records).items()))
    click.echo(f"{len(records)} runs ({new} new): {tally}. See the results with: rrap report {shell_word(folder)}")
    failed = {r["solver"] for r in records if r["status"] == "failed"}
    if hopeless := failed - {r["solver"] for r in records if r["status"] not in ("failed", "skipped")}:
        note(f"Every run of {listed(sorted(hopeless))} failed.")
        raise SystemExit(1)
