"""Time a solver in a process of its own, which also gives its peak memory and a way to stop it."""

import multiprocessing
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

# A process inherits its parent's peak memory, so each one that is measured has a small parent.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Answer:
    """`loss` is the evaluator's figure for the solver's design."""

    status: str
    loss: float | None = None
    seconds: float | None = None


def timed(solve: Callable[[], Answer], repeats: int) -> Answer:
    """The median of some runs. One that takes over 10 s is not repeated."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < 10:
        started = time.perf_counter()
        answer = solve()
        times.append(time.perf_counter() - started)
    return Answer(answer.status, answer.loss, statistics.median(times))


def isolated(function: Callable[..., Any], *arguments: Any, seconds: float | None = None) -> tuple[Any, float]:
    """The function's value and the process's peak megabytes, or None if it does not finish."""
    context = multiprocessing.get_context("forkserver")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_report, args=(sender, function, arguments))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(seconds) else (None, 0.0)
    except EOFError:
        return None, 0.0
    finally:
        process.kill()
        process.join()


def command_process(arguments: list[str]) -> tuple[bool, float, float]:
    """Whether a command succeeds, its seconds and its peak megabytes."""
    output = subprocess.check_output([sys.executable, "-S", "-c", _LAUNCHER, *arguments])
    status, seconds, peak = map(float, output.split())
    return not status, seconds, _megabytes(peak)


def _megabytes(peak: float) -> float:
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def _report(sender: Connection, function: Callable[..., Any], arguments: tuple) -> None:
    sender.send((function(*arguments), _megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)))
