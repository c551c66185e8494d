"""Time a solver in a process of its own, which also gives its peak memory and a way to stop it."""

import multiprocessing
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any

# A process inherits its parent's peak memory, so each one that is measured has a small parent.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def timed(function: Callable[[], Any], runs: int, patience: float) -> tuple[Any, list[float]]:
    """The last value, and the seconds of each run. No run starts after `patience` seconds."""
    times: list[float] = []
    while not times or (len(times) < runs and sum(times) < patience):
        started = time.perf_counter()
        value = function()
        times.append(time.perf_counter() - started)
    return value, times


@contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Raises TimeoutError in Python code that has no time limit of its own."""

    def ring(*_: object) -> None:
        raise TimeoutError

    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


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
