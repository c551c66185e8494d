"""Keep a command's outputs off the files that it reads, by whatever path or link either is named.

Outputs are announced when the command line is parsed, so a clash is refused as soon as the input is opened.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from rrap_cli.errors import InputError

Identity = tuple[int, int] | str


@dataclass
class _Files:
    inputs: dict[Identity, Path] = field(default_factory=dict)
    outputs: dict[Identity, Path] = field(default_factory=dict)


_GUARDED: ContextVar[_Files | None] = ContextVar("guarded", default=None)


@contextmanager
def guarding() -> Iterator[None]:
    """Spans one command. Outside it, the functions below do nothing."""
    token = _GUARDED.set(_Files())
    try:
        yield
    finally:
        _GUARDED.reset(token)


def will_read(path: Path) -> None:
    if (files := _GUARDED.get()) and (identity := _identity(path)):
        if identity in files.outputs:
            raise _clash(files.outputs[identity], path)
        files.inputs[identity] = path


def will_write(path: Path) -> None:
    """Announce an output, once."""
    refuse_input(path)
    if (files := _GUARDED.get()) and (identity := _identity(path)):
        if identity in files.outputs:
            raise InputError(f"two outputs would both be written to {path}. Give each its own name.")
        files.outputs[identity] = path


def will_update(path: Path) -> None:
    """Allow an input to be rewritten, where that is what the command is for."""
    if (files := _GUARDED.get()) and (identity := _identity(path)):
        files.inputs.pop(identity, None)


def refuse_input(output: Path) -> None:
    if (files := _GUARDED.get()) and (identity := _identity(output)) in files.inputs:
        raise _clash(output, files.inputs[identity])


def _clash(output: Path, read: Path) -> InputError:
    which = "an input" if output == read else f"{read}, an input"
    return InputError(f"{output} is {which} of this command, which rrap never overwrites. Choose another name.")


def _identity(path: Path) -> Identity | None:
    """Equal for all names of one file. A device or a pipe has none, since writing to it replaces nothing."""
    try:
        resolved = os.path.realpath(path)
        found = os.stat(path if os.path.exists(path) else resolved)
    except ValueError:
        return None
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    if not stat.S_ISREG(found.st_mode):
        return None
    # Some network drives on Windows number no file.
    return (found.st_dev, found.st_ino) if found.st_ino else os.path.normcase(resolved)
