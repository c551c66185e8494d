import os
from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import note, shell_word
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.builtin import STARTER
from rrap_cli.files.load import TREE_ENDINGS
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import hours
from rrap_cli.files.text import write_atomically
from rrap_cli.files.trees.galileo import refuse_galileo
from rrap_cli.notes import merged, noted_on_failure
from rrap_cli.starters import Starter


def _pairs(_: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, _sign, value = (part.strip() for part in text.partition("="))
        if not (name.isidentifier() and value) or name in pairs:
            rule = "field once, as in name=Equipment" if option.name == "columns" else "kind once, as in struck=read"
            raise InputError(f"{option.opts[0]}: cannot use {quoted(text)}. Give each {rule}.")
        pairs[name] = value
    return pairs


@click.command("init")
@click.argument("path", type=options.FILE, default="system.yaml")
@click.option(
    "--from",
    "sources",
    type=options.FILE,
    multiple=True,
    help="A parts list (CSV, .xlsx, .xls, .ods) or an Open-PSA fault tree (.xml). Repeat it for a tree's other files.",
)
@click.option("--sheet", metavar="NAME", help="The sheet to read, if several hold a parts list.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    callback=_pairs,
    metavar="FIELD=HEADING",
    help="Read a field from this column. Repeatable.",
)
@click.option("--ignore-column", "ignored", multiple=True, metavar="HEADING", help="Leave it unread. Repeatable.")
@click.option(
    "--rows",
    "rules",
    multiple=True,
    callback=_pairs,
    metavar="KIND=RULE",
    help="Decide on rows that may be no subsystems, as in assemblies=skip. Repeatable.",
)
@click.option("--top", metavar="GATE", help="The top event, if the tree has several.")
@click.option("--mission-time", metavar="TIME", help="In hours, or as in 2y.  [default: 8760]")
def command(
    path: Path,
    sources: tuple[Path, ...],
    sheet: str | None,
    columns: dict[str, str],
    ignored: tuple[str, ...],
    rules: dict[str, str],
    top: str | None,
    mission_time: str | None,
) -> None:
    """Write a commented problem file to start from.

    It solves as it stands. PATH is system.yaml by default. No file is ever overwritten.

    \b
    Examples:
      rrap init
      rrap init plant.yaml --from parts.xlsx
      rrap init plant.yaml --from parts.csv --column required=Qty
      rrap init plant.yaml --from tree.xml --mission-time 2y
    """
    path = path if path.suffix else Path(f"{path}.yaml")
    if sources and path.suffix.lower() not in (".yaml", ".yml"):
        raise InputError(f"{path} is to be the problem file, so end its name with .yaml.")
    _refuse_existing(path)
    for source in sources:
        refuse_galileo(source)
    is_tree = bool(sources) and all(source.suffix.lower() in TREE_ENDINGS for source in sources)
    is_sheet = bool(sources) and not is_tree
    for flag, value, applies, need in [
        ("--sheet", sheet, is_sheet, "a parts list"),
        ("--column", columns, is_sheet, "a parts list"),
        ("--ignore-column", ignored, is_sheet, "a parts list"),
        ("--rows", rules, is_sheet, "a parts list"),
        ("--top", top, is_tree, "a fault tree"),
        ("--mission-time", mission_time, bool(sources), "a parts list or a fault tree"),
    ]:
        if value and not applies:
            raise InputError(f"{flag} needs --from with {need}. Add that, or leave it out.")
    if is_sheet and len(sources) > 1:
        raise InputError("--from takes one parts list, or the .xml files of one fault tree. Keep one kind.")
    time = None if mission_time is None else hours(Node(mission_time, "--mission-time", "the time"))

    notes: list[str] = []
    with noted_on_failure(notes):
        if is_tree:
            from rrap_cli.starters.from_tree import from_tree

            starter = from_tree(path, sources, top, time, notes)
        elif is_sheet:
            from rrap_cli.starters.from_sheet import from_sheet
            from rrap_cli.starters.parts import first_request

            starter = from_sheet(path, sources[0], first_request(sheet, columns, ignored, rules), time, notes)
        else:
            starter = Starter({path: STARTER.read_text(encoding="utf-8")})
    _write(starter.files)
    _report(starter)
    click.echo(f"Wrote {path}. Edit it, then run: rrap solve {shell_word(path)}")


def _refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(
            f"{path} exists already, and is left as it is. Choose another name, as in `rrap init new.yaml`."
        )


def _write(files: dict[Path, str]) -> None:
    """All of them, or none."""
    for path in files:
        _refuse_existing(path)
    written = []
    try:
        for path, text in files.items():
            write_atomically(path, text, overwrite=False)
            written.append(path)
    except BaseException:
        for path in written:
            path.unlink()
        raise


def _report(starter: Starter) -> None:
    for text in merged(starter.notes):
        note(f"Note: {text}")
    for title, lines in (("Taken", starter.taken), ("Understood", starter.understood), ("Assumed", starter.assumed)):
        if lines:
            click.echo("\n  ".join([f"{title}:", *lines]))
