"""Reading the problems that a command names, and printing what it found."""

import os
import re
import shlex
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from pathlib import Path

import click

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.builtin import as_builtin, builtin_problems, group_named, paper_problems
from rrap_cli.files.load import load
from rrap_cli.files.text import write_atomically
from rrap_cli.model.problem import Problem
from rrap_cli.output.document import Document, Section, Text
from rrap_cli.output.formats import FORMATS, render
from rrap_cli.output.formats.csv import for_excel


def note(text: str) -> None:
    click.echo(text, err=True)


def shell_word(word: str | os.PathLike[str]) -> str:
    """As it must be typed in a command. cmd.exe knows only double quotes, which PowerShell takes too."""
    text = os.fspath(word)
    if sys.platform != "win32":
        return shlex.quote(text)
    if re.fullmatch(r"[\w.:/\\+-]+", text):
        return text
    # Backslashes before a quote would escape it, unless they are doubled.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", text).replace('"', '""') + '"'


def open_problem(name: str) -> Problem:
    """Its notes are shown at once, before any work, and `emit` puts them into what the command writes."""
    problem, shown = load(name), _reading_notes()
    for text in problem.notes:
        if text not in shown:
            note(f"Note: {text}")
            shown.append(text)
    return problem


def _reading_notes() -> list[str]:
    """Those that this command has shown so far."""
    context = click.get_current_context(silent=True)
    return context.meta.setdefault("rrap.reading_notes", []) if context else []


def open_problems(names: Sequence[str]) -> list[Problem]:
    """A group is its built-in problems, and a folder is the YAML files in it."""
    found: dict[str, Problem] = {}
    for name in names:
        expanded = group_named(name) or [name]
        if os.path.isdir(name) and not group_named(name) and name.lower() not in paper_problems():
            expanded = sorted(str(path) for path in Path(name).iterdir() if path.suffix.lower() in (".yaml", ".yml"))
            if not expanded and as_builtin(name) not in builtin_problems():
                raise InputError(f"the folder {name} holds no .yaml file. Name a problem, or a folder of them.")
        for problem in map(open_problem, expanded or [name]):
            if found.setdefault(problem.name, problem) != problem:
                raise InputError(f"two different problems are named {quoted(problem.name)}. Change one's `name:`.")
    return list(found.values())


def format_of(form: str | None, output: Path | None) -> str:
    ending = output.suffix.lower() if output else ""
    return form or ({usual: name for name, usual in FORMATS.items()} | {".htm": "html"}).get(ending, "table")


def emit(document: Document, form: str | None, output: Path | None) -> None:
    form, shown = format_of(form, output), _reading_notes()
    kept_apart = output is not None or (sys.stderr.isatty() and not sys.stdout.isatty())
    if form == "csv" or (form == "table" and not kept_apart):
        document = _without_notes(document, shown)
    else:
        document = _with_notes(document, shown)
    text = render(document, form)
    if form == "csv" and (output or _starts_a_file_on_windows()):
        text = for_excel(text)
    if output:
        write_atomically(output, text)
    else:
        click.echo(text if form == "table" else text.encode(), nl=False)
    if form == "csv" and document.sheet:  # one rectangle has no room for notes
        for remark in document.sheet.notes:
            if remark not in shown:
                note(remark)


def _starts_a_file_on_windows() -> bool:
    """Whether standard output goes to an empty file there, as after `> result.csv`."""
    try:
        found = os.fstat(sys.stdout.fileno())
    except OSError:
        return False
    return sys.platform == "win32" and stat.S_ISREG(found.st_mode) and not found.st_size


def _without_notes(document: Document, notes: list[str]) -> Document:
    def cleared(sections: Sequence[Section]) -> Iterator[Section]:
        for section in sections:
            kept = [text for text in section.notes if text not in notes]
            if kept or not (isinstance(section, Text) and section.notes):
                yield replace(section, notes=kept)

    return replace(
        document, sections=list(cleared(document.sections)), csv_sections=list(cleared(document.csv_sections))
    )


def _with_notes(document: Document, notes: list[str]) -> Document:
    """A view may have placed them already."""
    placed = {text for section in document.sections for text in section.notes}
    if missing := [text for text in notes if text not in placed]:
        document = replace(document, sections=[*document.sections, Text("Notes on the input", missing)])
    if notes and "notes" not in document.data:
        document = replace(document, data={**document.data, "notes": notes})
    return document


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
