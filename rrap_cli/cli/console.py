"""Reading the problems that a command names, and printing what it found."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

import click

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.builtin import paper_problems
from rrap_cli.files.load import load
from rrap_cli.files.text import write_atomically
from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Document
from rrap_cli.output.formats import FORMATS, render


def note(text: str) -> None:
    click.echo(text, err=True)


def open_problem(name: str) -> Problem:
    problem = load(name)
    for text in problem.notes:
        note(f"Note: {text}")
    return problem


def open_problems(names: Sequence[str]) -> list[Problem]:
    """`all` is the paper's problems, and a folder is the YAML files in it."""
    found: dict[str, Problem] = {}
    for name in names:
        expanded = paper_problems() if name.lower() == "all" else [name]
        if os.path.isdir(name) and name.lower() not in ("all", *paper_problems()):
            expanded = sorted(str(path) for path in Path(name).iterdir() if path.suffix.lower() in (".yaml", ".yml"))
            if not expanded:
                raise InputError(f"the folder {name} holds no .yaml file. Name a problem, or a folder of them.")
        for problem in map(open_problem, expanded):
            if found.setdefault(problem.name, problem) != problem:
                raise InputError(f"two different problems are named {quoted(problem.name)}. Change one's `name:`.")
    return list(found.values())


def format_of(form: str | None, output: Path | None) -> str:
    ending = output.suffix.lower() if output else ""
    return form or ({usual: name for name, usual in FORMATS.items()} | {".htm": "html"}).get(ending, "table")


def emit(document: Document, form: str | None, output: Path | None) -> None:
    form = format_of(form, output)
    text = render(document, form)
    if output:
        write_atomically(output, text)
    else:
        click.echo(text if form == "table" else text.encode(), nl=False)
    if form == "csv" and document.sheet:  # one rectangle has no room for notes
        for remark in document.sheet.notes:
            note(remark)


@contextmanager
def stdout_kept_clean() -> Iterator[None]:
    """Send to standard error whatever a plug-in prints, from Python or from compiled code."""
    sys.stdout.flush()
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)
