"""A solver that is a program, and talks over standard input and output. docs/solver-programs.md has the protocol."""

import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import IO

import numpy as np

from rrap_cli.errors import InputError, quoted
from rrap_cli.solvers.heuristic.parameters import Parameters, value_text
from rrap_cli.solvers.heuristic.task import BadDesign, Stop, Task, Unsupported

PROTOCOL = 1
WINDING_UP = 0.5
"""Seconds that a program has to exit once it is told to stop."""


def run_program(command: Sequence[str], folder: str, parameters: Parameters, task: Task, seed: int) -> None:
    try:
        process = subprocess.Popen(
            command,
            cwd=folder if os.path.isdir(folder) else None,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise InputError(f"cannot start {quoted(command[0])}: {error.strerror}") from None
    assert process.stdin and process.stdout
    try:
        _tell(process.stdin, _header(task, seed, parameters))
        for line in process.stdout:
            if (answer := _answer(task, line)) is not None:
                _tell(process.stdin, answer)
        if (code := process.wait()) and task.remaining:
            raise InputError(f"the program ended with {how_it_ended(code)}")
        if task.remaining == task.budget:
            raise InputError("the program ended without a line that starts with `evaluate`")
    except Stop:
        _tell(process.stdin, "stop")
        raise
    finally:
        with suppress(OSError):
            process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            process.wait(WINDING_UP)
        process.kill()
        process.wait()
        process.stdout.close()


def how_it_ended(code: int) -> str:
    return f"signal {-code}" if code < 0 else f"exit code {code}"


def _header(task: Task, seed: int, parameters: Parameters) -> str:
    lines = [
        f"rrap {PROTOCOL}",
        f"seed {seed}",
        f"budget {task.budget}",
        f"variables {len(task.names)}",
        f"constraints {len(task.constraints)}",
        f"lower {_numbers(task.lower.tolist())}",
        f"upper {_numbers(task.upper.tolist())}",
        f"integer {_numbers(task.integer.astype(int).tolist())}",
        *(f"parameter {name} {value_text(value)}" for name, value in parameters.items()),
        "start",
    ]
    return "\n".join(lines)


def _answer(task: Task, line: str) -> str | None:
    word, *rest = line.split() or [""]
    if word == "unsupported":
        raise Unsupported(" ".join(rest))
    if word != "evaluate":
        sys.stderr.write(line)  # a banner, or the program's own log
        return None
    try:
        values = np.array([float(text) for text in rest])
    except ValueError as error:
        raise BadDesign(f"cannot read the program's line {quoted(line.strip())}: {error}") from None
    size = len(task.names)
    if not len(values) or len(values) % size:
        raise BadDesign(f"the program sent {len(values)} numbers, but each design has {size}")
    if len(values) == size:
        objective, constraints = task.evaluate(values)
        return _numbers([objective, *constraints.tolist()])
    return _numbers(np.column_stack(task.evaluate(values.reshape(-1, size))).ravel().tolist())


def _numbers(values: Iterable[float]) -> str:
    return " ".join(map(repr, values))


def _tell(stream: IO[str], text: str) -> None:
    with suppress(OSError):  # a program that has ended is noticed where its output ends
        stream.write(text + "\n")
        stream.flush()
