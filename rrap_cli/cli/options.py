"""Options that several commands share, so that they mean the same everywhere."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import click

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.cases import read_target
from rrap_cli.files.guard import will_write
from rrap_cli.files.node import Node
from rrap_cli.output.formats import FORMATS
from rrap_cli.solvers.solve import EVALUATIONS, GAP, SEED, TIME_LIMIT

F = TypeVar("F", bound=Callable[..., Any])
INPUT_ENDINGS = (".yaml", ".yml", ".jsonl")
PICTURE_ENDINGS = (".png", ".svg", ".jpg", ".jpeg", ".gif", ".eps", ".tif", ".tiff")
UNWRITTEN = {
    ".pdf": "Write .tex and run pdflatex on it, or write .html and print that. For a picture, use --plot.",
    **dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".numbers"), "Write .csv, which spreadsheets open."),
    **dict.fromkeys((".docx", ".doc", ".odt", ".rtf", ".pptx"), "Write .html, which word processors open."),
    **dict.fromkeys(PICTURE_ENDINGS, "For a picture, use --plot."),
    **dict.fromkeys((".zip", ".gz"), "Write a plain file, and pack that."),
}
"""Endings that promise a format which rrap does not write, and what to do instead."""


class File(click.Path):
    """Refuses `folder/`, which as a Path would lose its slash and name a file."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, str) and os.path.basename(value) in ("", ".", ".."):
            self.fail(f"{quoted(value)} names a folder. Add the name of a file.", param, ctx)
        return super().convert(value, param, ctx)


FILE = File(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _pairs(texts: Sequence[str], option: str, form: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.rpartition("="))
        if not name:
            raise InputError(f"{option}: cannot read {quoted(text)}. Write {form}.")
        if name in pairs:
            raise InputError(f"{option}: {quoted(name)} is given twice. Keep one.")
        pairs[name] = value
    return pairs


def _limits(_: click.Context, __: click.Parameter, texts: Sequence[str]) -> dict[str, float]:
    pairs = _pairs(texts, "--limit", "RESOURCE=VALUE, as in cost=200")
    return {name: Node(value, "--limit", name).amount() for name, value in pairs.items()}


def _settings(_: click.Context, __: click.Parameter, texts: Sequence[str]) -> dict[str, str]:
    return _pairs(texts, "--set", "NAME=VALUE, as in pump.mtbf=2y or mttr=x2")


def _target(_: click.Context, __: click.Parameter, text: str | None) -> float | None:
    return None if text is None else read_target(Node(text, "--target", "the target"))


def _share(_: click.Context, option: click.Parameter, value: float) -> float:
    if not 0 <= value < 1:
        raise InputError(f"{option.opts[0]} must be from 0 to below 1, such as 1e-6, not {value}.")
    return value


def _seconds(_: click.Context, __: click.Parameter, value: float) -> float:
    if not value > 0:
        raise InputError(f"--time-limit must be a number of seconds above 0, not {value}.")
    return value


def _output(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    if path is None or path == Path("-"):
        return None
    if (ending := path.suffix.lower()) in INPUT_ENDINGS:
        raise InputError(f"--output: {path} is named like an input, which rrap never overwrites. Choose another name.")
    if ending in UNWRITTEN:
        raise InputError(f"--output: cannot write {path}, since rrap writes no {ending} files. {UNWRITTEN[ending]}")
    _announce(path)
    return path


def _plot(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    """Refused at once if it cannot be drawn, rather than after the work."""
    if path:
        from rrap_cli.output.plots import require

        require(path)
        _announce(path)
    return path


def _announce(output: Path) -> None:
    """Refuse before the work what could not be written after it."""
    blocker = next((parent for parent in output.parents if os.path.exists(parent)), None)
    if blocker and not blocker.is_dir():
        raise InputError(f"cannot write {output}: {blocker} is not a folder. Choose another path.")
    if os.path.isfile(output) and not os.access(output, os.W_OK):
        raise InputError(f"cannot write {output}: it is read-only. Choose another path.")
    will_write(output)


def share(name: str, default: float, meaning: str) -> Callable[[F], F]:
    return click.option(name, default=default, show_default=True, callback=_share, metavar="SHARE", help=meaning)


def case(meaning: str = "The case to solve.  [default: the first]") -> Callable[[F], F]:
    return click.option("--case", "case_name", metavar="NAME", help=meaning)


def plot(meaning: str) -> Callable[[F], F]:
    return click.option("--plot", type=FILE, callback=_plot, help=f"{meaning} PNG, SVG or PDF.")


def time_limit(meaning: str = "For each solve.", default: float = TIME_LIMIT) -> Callable[[F], F]:
    return click.option(
        "--time-limit", default=default, show_default=True, callback=_seconds, metavar="SECONDS", help=meaning
    )


what_if = together(
    click.option(
        "--limit",
        "limits",
        multiple=True,
        callback=_limits,
        metavar="RESOURCE=VALUE",
        help="Enforce this limit. Repeatable.",
    ),
    click.option("--target", callback=_target, metavar="R", help="Require this reliability, availability or SIL."),
)
settings = click.option(
    "--set",
    "settings",
    multiple=True,
    callback=_settings,
    metavar="NAME=VALUE",
    help="Change a figure, as in pump.mtbf=2y, all.cost=x1.1 or design_life=5y. Repeatable.",
)
proof = together(
    share("--gap", GAP, "The relative gap to prove. For a maximum, on the smaller of R and 1 - R."), time_limit()
)
budget = together(
    click.option(
        "--evaluations",
        type=click.IntRange(1),
        default=EVALUATIONS,
        show_default=True,
        metavar="N",
        help="A heuristic's budget.",
    ),
    click.option(
        "--seed", type=click.IntRange(0), default=SEED, show_default=True, metavar="N", help="A heuristic's seed."
    ),
)
output = together(
    click.option(
        "--format",
        "form",
        type=click.Choice(list(FORMATS), case_sensitive=False),
        metavar="NAME",
        help=f"{', '.join(FORMATS)}.  [default: from --output, else table]",
    ),
    click.option("--output", "-o", type=FILE, callback=_output, help="Write to this file, not to standard output."),
)
