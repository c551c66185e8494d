"""A helper process that gives each run a fresh child of its own, and outlives one that hangs or dies.

It reads pickled jobs from standard input and writes pickled answers to standard output. It is a program of its own,
rather than a pool, because a Dask worker may not start pool processes, and because forking it is safe and quick.
"""

import multiprocessing
import os
import pickle
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

from rrap_cli.bench.run import Run, RunRecord, perform, versions
from rrap_cli.errors import InputError

LOADING = 20.0
"""Seconds beyond the time limit that loading a solver may take, and that the exact solver has to wind up."""


def probe(run: Run, started: Callable[[], None]) -> RunRecord:
    """Only load the solver. It is `missing` if it cannot be found; any other fault is left for its runs to record."""
    assert run.plugin is not None
    try:
        with run.plugin.loaded():
            return run.record("found")
    except BaseException as error:
        return run.record(
            "missing" if isinstance(error, InputError | ImportError) else "failed", run.plugin.describe(error)
        )


JOBS = {"perform": perform, "probe": probe}


def serve() -> None:
    jobs, answers, parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.getppid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a solver prints
    versions()
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            job, run = pickle.load(jobs)
            if run.plugin and run.plugin.module.startswith("rrap_cli."):
                import_module(run.plugin.module)  # once, for all the children
            pickle.dump(_supervised(job, run, parent), answers)
            answers.flush()
    kill_group(os.getpid())


def kill_group(leader: int) -> None:
    """A helper leads its own process group, which holds its child and anything that the solver started."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)


def _supervised(job: str, run: Run, parent: int) -> RunRecord:
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    child, began = context.Process(target=_child, args=(job, run, sender)), time.monotonic()
    child.start()
    sender.close()
    deadline = began + run.time_limit + LOADING
    try:
        while time.monotonic() < deadline:
            if os.getppid() != parent:
                raise EOFError
            alive = child.is_alive()
            try:
                if receiver.poll(0.1):
                    if record := receiver.recv():
                        return dict(record)
                    deadline = time.monotonic() + run.time_limit + LOADING * (run.plugin is None)
                    continue
            except (EOFError, OSError):
                child.join(1)
                alive = False
            if not alive:
                code = child.exitcode or 0
                how = f"signal {-code}" if code < 0 else f"exit code {code}"
                return run.record("failed", f"its process ended with {how}", seconds=time.monotonic() - began)
        return run.record(
            "failed", f"it did not finish within the time limit of {run.time_limit:g} s", seconds=run.time_limit
        )
    finally:
        child.kill()
        child.join()
        receiver.close()


def _child(job: str, run: Run, sender: "Connection[Any, Any]") -> None:
    record = JOBS[job](run, lambda: sender.send(None))
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    sender.send(record)


if __name__ == "__main__":
    serve()
