"""Open a problem: a built-in one, a file or a dictionary."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.assemble import assemble
from rrap_cli.files.builtin import as_builtin, builtin_problems, group_named
from rrap_cli.files.marks import marked_lines
from rrap_cli.files.node import from_python
from rrap_cli.files.text import read_text
from rrap_cli.files.yaml_tree import read_yaml, refuse_odd_spaces
from rrap_cli.model.problem import Problem
from rrap_cli.notes import merged, noted_on_failure

TREE_ENDINGS = (".xml", ".opsa")


def load(problem: str | os.PathLike[str]) -> Problem:
    """Read a built-in problem by its name, or a problem file by its path. Raises InputError for a bad one."""
    path = Path(problem)
    if isinstance(problem, str) and not os.path.isfile(path):
        builtin = builtin_problems()
        name = as_builtin(problem)
        if name in builtin:
            path = builtin[name]
        elif group := group_named(problem):
            raise InputError(f"{quoted(problem)} is a group of problems. Name one of them: {', '.join(group)}.")
        elif not (os.path.exists(path) or path.suffix or len(path.parts) > 1):
            raise InputError(unknown("problem", problem, builtin) + " Or give the path of a YAML file.")
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", *TREE_ENDINGS):
        kind = "fault tree" if path.suffix.lower() in TREE_ENDINGS else "parts list"
        raise InputError(f"{path} is a {kind}. Write a problem file for it with `rrap init --from`, and name that.")
    notes: list[str] = []
    with noted_on_failure(notes):
        text = read_text(path, notes)
        try:
            found = assemble(read_yaml(text, str(path)), path.stem, path.parent, notes)
        except InputError:
            from rrap_cli.files.trees.galileo import refuse_galileo

            refuse_galileo(path)
            refuse_odd_spaces(text, str(path))
            raise
    return replace(found, notes=(*found.notes, *merged(marked_lines(text, str(path)))))


def from_text(text: str, path: Path, folder: Path) -> Problem:
    """The problem that a file at `path` would hold. The path of its sheet starts from `folder`."""
    notes: list[str] = []
    with noted_on_failure(notes):
        return assemble(read_yaml(text, str(path)), path.stem, folder, notes)


def from_dict(data: Mapping[str, Any]) -> Problem:
    """Build a problem from what a problem file would hold. A sheet's path is relative to the working directory."""
    notes: list[str] = []
    with noted_on_failure(notes):
        return assemble(from_python(data), "problem", Path(), notes)
