"""One line of progress on standard error, when that is a terminal and the work is slow enough to need it."""

import math
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.views.cells import loss_name
from rrap_cli.solvers.outcome import Progress
from rrap_cli.studies.solving import Solver

QUIET, INTERVAL = 0.5, 0.1
BAR = 30


def watched_solver(gap: float, time_limit: float) -> Solver:
    """Quiet for the first moments of the whole command, so that many short solves show progress too."""
    began = time.monotonic()

    @contextmanager
    def watch(problem: Problem, case: Case) -> Iterator[Progress | None]:
        started = time.monotonic()

        def show(best: float, bound: float) -> None:
            if (now := time.monotonic()) - began > QUIET:
                found = f"best {best:.7g}" if best < math.inf else "no design yet"
                gap = f", gap {(best - bound) / best:.1e}" if 0 < best < math.inf else ""
                where = f"{problem.name}, {case.name}, {now - started:.0f} s"
                draw(f"{loss_name(case)}: {found}, bound {bound:.7g}{gap} ({where})")

        with _line() as draw:
            yield show if sys.stderr.isatty() else None

    return Solver(gap, time_limit, watch=watch)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the number of steps done, and the number of them all."""
    began = time.monotonic()

    def show(done: int, total: int) -> None:
        if (seconds := time.monotonic() - began) > QUIET and sys.stderr.isatty():
            draw(f"{label} [{'#' * (BAR * done // total):-<{BAR}}] {done}/{total}, {seconds:.0f} s")

    with _line() as draw:
        yield show


@contextmanager
def _line() -> Iterator[Callable[[str], None]]:
    drawn, width = 0.0, shutil.get_terminal_size().columns - 1

    def draw(text: str) -> None:
        nonlocal drawn
        if time.monotonic() - drawn > INTERVAL:
            drawn = time.monotonic()
            print("\r" + " ".join(text.split())[:width].ljust(width), end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)
