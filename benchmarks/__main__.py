import os
import platform
import subprocess
import time
from collections.abc import Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import click

from benchmarks import fronts, generated, hard, races, repair, scoring, sections, systems, trials
from benchmarks.peers import DE, EXACT, GREEDY
from benchmarks.sections import Settings
from benchmarks.trials import trials_of
from rrap_cli import InputError, Problem, load
from rrap_cli.files.builtin import problem_groups
from rrap_cli.output.document import Document, Table
from rrap_cli.output.formats import render

PAPER = ("p1", "p2", "p3", "p4")
LITERATURE = ("pharmaceutical", "series20", "prasad-kuo36", "fyffe", "fyffe-mixing")
JOBS = ("data-centre", "pump-upgrade", "satellite", "trip-loop")
PACKAGES = ("numpy", "scipy", "repyability", "pyscipopt", "maingopy")
SECONDS = click.FloatRange(0, 86_400, min_open=True)


def beside_peers(problems: Sequence[Problem], settings: Settings) -> Iterator[Table]:
    solvers = (EXACT, "SCIP", "MAiNGO", DE)
    run = [
        races.race(each.name, each, sections.reliability_cases(each)[-1], solvers, settings, settings.repeats)
        for each in problems
    ]
    yield races.times("Beside other solvers", "Least unreliability", run)
    yield races.ratios(run, PAPER)


def beside_repyability(title: str, problems: Sequence[Problem], settings: Settings) -> Table:
    run = [
        races.race(f"{problem.name}, {name}", problem, case, (EXACT, GREEDY), settings, processes=1)
        for problem in problems
        for name, case in problem.cases.items()
    ]
    return races.times(title, "Optimum", run)


def peers(settings: Settings) -> Iterator[Table]:
    yield from beside_peers([*map(load, PAPER), systems.repeated(2), *map(load, LITERATURE)], settings)


def nested(settings: Settings) -> Iterator[Table]:
    shapes = [("trains", 8), ("nested", 12), ("trains", 100), ("nested", 100)]
    yield beside_repyability("Trains and nested plants", [generated.mission(*each) for each in shapes], settings)


def repaired(settings: Settings) -> Iterator[Table]:
    yield repair.few_crews([generated.repaired(shape) for shape in generated.SHAPES], settings)
    shapes = [("trains", 8), ("series", 100), ("nested", 100)]
    problems = [generated.repaired(*each, few_crews=False) for each in shapes]
    yield beside_repyability("Repaired plants with a crew for each unit", problems, settings)


def literature(settings: Settings) -> Iterator[Table]:
    yield sections.every_objective("Built-in problems", {name: [load(name)] for name in PAPER + LITERATURE}, settings)


def growth(settings: Settings) -> Iterator[Table]:
    single = [*map(systems.series, (5, 20, 50, 200, 1000)), systems.repeated(8), systems.grid(3, 4)]
    families = {problem.name: [problem] for problem in single}
    families["groups 50, 5 seeds"] = [systems.groups(50, seed) for seed in range(5)]
    families["nested 300"] = [generated.mission("nested", 300)]
    yield sections.every_objective("Growth with size", families, settings)


def commands(settings: Settings) -> Iterator[Table]:
    yield sections.whole_commands(settings)


def evaluation(settings: Settings) -> Iterator[Table]:
    yield scoring.beside_handwritten()
    yield sections.batch_evaluation(settings)


def front(settings: Settings) -> Iterator[Table]:
    cases = [(load("cao2013"), None), (load("fyffe"), "w191"), (load("fyffe-mixing"), "w191")]
    yield fronts.beside_repyability([(problem, problem.case(name)) for problem, name in cases], settings)


def jobs(settings: Settings) -> Iterator[Table]:
    yield trials.table("Loads, upgrades, copies and proof tests", trials_of([*JOBS, hard.sized(100)]), settings)


def curves(settings: Settings) -> Iterator[Table]:
    drawn = [hard.sized(15, curve=True), hard.sized(8, curve=True, shape="trains")]
    yield trials.table("Load curves", trials_of([*problem_groups()["multistate"], *drawn]), settings)


def events(settings: Settings) -> Iterator[Table]:
    drawn = [hard.shared_events(size, seed) for size in (40, 80, 120) for seed in (1, 2)]
    yield trials.table("Trees with shared events", trials_of(drawn), settings)


def trains(settings: Settings) -> Iterator[Table]:
    drawn = [hard.given("trains", 100, seed) for seed in range(1, 11)]
    drawn += [hard.chosen("trains", 50, 1), hard.chosen("nested", 60, 1), hard.repaired("nested", 100, 1)]
    yield trials.table("Trains under several limits", trials_of(drawn), settings)


def release(settings: Settings) -> Iterator[Table]:
    """What earlier releases prove too."""
    released = [*PAPER, *LITERATURE, *problem_groups()["standby"], *problem_groups()["plants"]]
    yield trials.table("Released problems", trials_of(released, most_cases=4), settings)
    if settings.beside:
        yield trials.commands(settings)


SECTIONS = {
    each.__name__: each
    for each in (
        *(peers, nested, repaired, front, literature, growth, commands, evaluation),
        *(jobs, curves, events, trains, release),
    )
}


def _beside(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    python = path and trials.python_of(path)
    try:
        trials.release_name(python)
    except (OSError, subprocess.CalledProcessError):
        raise click.BadParameter(f"{python} does not run rrap. Name an environment in which it is installed.") from None
    return python


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice([*SECTIONS, "folders"]), help="Run this section. Repeatable.")
@click.option("--peers-on-folders", is_flag=True, help="Also run the peers on the problems in FOLDERS.")
@click.option(
    "--beside",
    type=click.Path(exists=True, path_type=Path),
    callback=_beside,
    help="The environment of another release, to run too in jobs, curves, events, trains, release and FOLDERS.",
)
@click.option(
    "--time-limit",
    default=60.0,
    show_default=True,
    type=SECONDS,
    help="Seconds a solve in literature, growth and FOLDERS.",
)
@click.option("--race-limit", default=20.0, show_default=True, type=SECONDS, help="Seconds for each other solve.")
@click.option("--repeats", default=5, show_default=True, type=click.IntRange(1), help="Runs behind each median.")
@click.option("--format", "form", default="table", type=click.Choice(["table", "markdown"]))
def main(
    folders: tuple[Path, ...],
    only: tuple[str, ...],
    peers_on_folders: bool,
    beside: Path | None,
    time_limit: float,
    race_limit: float,
    repeats: int,
    form: str,
) -> None:
    """Time rrap and its peers. FOLDERS hold further problem files."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    settings = Settings(time_limit, race_limit, repeats, beside)
    try:
        further = {folder.name: sections.folder_families(folder) for folder in folders}
    except InputError as error:
        raise click.UsageError(str(error)) from None
    if empty := [name for name, families in further.items() if not families]:
        raise click.UsageError(f"the folder {empty[0]} holds no YAML file. Name one that has problem files.")

    def in_folders(settings: Settings) -> Iterator[Table]:
        for folder in folders:
            title, families = f"Folder {folder.name}", further[folder.name]
            if settings.beside:
                yield trials.table(title, trials_of(str(path) for path in sorted(folder.glob("*.y*ml"))), settings)
            else:
                yield sections.every_objective(title, families, settings)
            if peers_on_folders:
                yield from beside_peers([each for family in families.values() for each in family], settings)

    machine = [platform.machine(), f"{os.cpu_count()} cores", f"Python {platform.python_version()}"]
    click.echo(", ".join([*machine, *map(_installed, PACKAGES)]) + "\n")
    known = SECTIONS | {"folders": in_folders}
    for section in only or known:
        started = time.perf_counter()
        for table in known[section](settings):
            click.echo(render(Document("", [table]), form))
        click.echo(f"The section {section} took {time.perf_counter() - started:.0f} s.\n", err=True)


def _installed(package: str) -> str:
    try:
        return f"{package} {version(package)}"
    except PackageNotFoundError:
        return f"no {package}"


if __name__ == "__main__":
    main()
