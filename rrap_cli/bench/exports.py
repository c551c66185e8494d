"""Write an export's files, replacing none that somebody else wrote or has edited."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from rrap_cli.bench.provenance import file_hash
from rrap_cli.errors import InputError
from rrap_cli.files.text import write_atomically

LIST = ".rrap-export"
"""Has a line for each file that was exported to the folder, with the hash of what was written."""
RELEASED_HEADER = b"problem,case,solver,run,seed,status,cut_short,objective,loss,gap,evaluations,seconds,budget,"
"""Starts the runs.csv of an export from release 1.1.0, which has no list."""


def write_export(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """All or, if one file is in the way, none."""
    contents = {name: each.encode() if isinstance(each, str) else each for name, each in files.items()}
    listed = set(_content(folder / LIST).decode(errors="replace").splitlines())
    released = not listed and _content(folder / "runs.csv").startswith(RELEASED_HEADER)
    lines = listed | {f"{hashlib.sha256(each).hexdigest()[:16]} {name}" for name, each in contents.items()}
    for name in contents:
        if os.path.lexists(folder / name) and not released and f"{file_hash(folder / name)} {name}" not in lines:
            raise InputError(
                f"--export: {folder / name} is not as an earlier export left it, and rrap replaces only its own files. "
                "Move it away, or choose another folder."
            )
    write_atomically(folder / LIST, "".join(f"{line}\n" for line in sorted(lines)))  # first, in case this is cut short
    for name, content in contents.items():
        write_atomically(folder / name, content)


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""
