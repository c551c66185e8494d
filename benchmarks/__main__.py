import os
import platform
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import click

from benchmarks import scoring, sections, systems
from rrap_cli import InputError, load
from rrap_cli.output.document import Document, Table
from rrap_cli.output.formats import render

SECTIONS = ("peers", "literature", "growth", "commands", "evaluation", "folders")
PAPER = ("p1", "p2", "p3", "p4")
LITERATURE = ("pharmaceutical", "series20", "prasad-kuo36", "fyffe", "fyffe-mixing")


@click.command()
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(SECTIONS), help="Run only this section. Repeatable.")
@click.option("--peers-on-folders", is_flag=True, help="Also run the peers on the problems in FOLDERS.")
@click.option("--time-limit", default=60.0, show_default=True, help="Seconds for each solve.")
@click.option("--repeats", default=5, show_default=True, type=click.IntRange(1), help="Runs behind each median.")
@click.option("--format", "form", default="table", type=click.Choice(["table", "markdown"]))
def main(
    folders: tuple[Path, ...], only: tuple[str, ...], peers_on_folders: bool, time_limit: float, repeats: int, form: str
) -> None:
    """Time rrap and its peers. FOLDERS hold further problem files."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    settings = sections.Settings(time_limit, repeats)
    try:
        further = {folder.name: sections.folder_families(folder) for folder in folders}
    except InputError as error:
        raise click.UsageError(str(error)) from None
    click.echo(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, NumPy {version('numpy')}\n"
    )

    def tables(section: str) -> Iterator[Table]:
        if section == "peers":
            problems = [*map(load, PAPER), systems.repeated(2), *map(load, LITERATURE)]
            yield sections.beside_peers(problems, settings)
        elif section == "literature":
            yield sections.every_objective("Built-in problems", {n: [load(n)] for n in PAPER + LITERATURE}, settings)
        elif section == "growth":
            single = [*map(systems.series, (5, 20, 50, 200, 1000)), systems.repeated(8), systems.grid(3, 4)]
            families = {problem.name: [problem] for problem in single}
            families["groups 50, 5 seeds"] = [systems.groups(50, seed) for seed in range(5)]
            yield sections.every_objective("Growth with size", families, settings)
        elif section == "commands":
            yield sections.whole_commands(settings)
        elif section == "evaluation":
            yield scoring.beside_handwritten()
            yield sections.batch_evaluation(settings)
        else:
            for name, families in further.items():
                yield sections.every_objective(f"Folder {name}", families, settings)
                if peers_on_folders:
                    yield sections.beside_peers([each for family in families.values() for each in family], settings)

    for section in only or SECTIONS:
        for table in tables(section):
            click.echo(render(Document("", [table]), form))


if __name__ == "__main__":
    main()
