"""A helper process that gives each run a fresh child of its own, and outlives one that hangs or dies.

It reads pickled jobs from standard input and writes pickled answers to standard output. It is a program of its own,
rather than a pool, because a Dask worker may not start pool processes, and because forking it is safe and quick.
"""

import multiprocessing
import os
import pickle
import sys
import threading
import time
from collections.abc import MutableSequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from rrap_cli.bench.processes import kill_helper, kill_run
from rrap_cli.bench.provenance import import_libraries, versions
from rrap_cli.bench.run import Run, RunRecord, concluded, perform, probe
from rrap_cli.solvers.heuristic.ledger import Findings, Ledger
from rrap_cli.solvers.heuristic.program import how_it_ended
from rrap_cli.solvers.heuristic.scoring import Scorer

LOADING = 20.0
"""Seconds beyond the time limit that loading a solver may take, and that the exact solver has to wind up."""
GRACE = 1.0
"""Seconds beyond the time limit in which a plug-in may come back for an evaluation, and so be stopped in order."""
JOBS = {"perform": perform, "probe": probe}


def serve() -> None:
    jobs, answers, parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), os.getppid()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a solver prints
    versions()
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            job, run = pickle.load(jobs)
            if run.plugin and _start_method() == "fork":
                import_libraries(run.plugin.libraries)  # once, for all the children
            pickle.dump(_supervised(job, run, parent), answers)
            answers.flush()
    kill_helper(os.getpid())


def _start_method() -> str:
    """Forking is only safe on Linux, and only while no library has started a thread."""
    wanted = sys.platform == "linux" and os.environ.get("RRAP_START_METHOD") != "spawn"
    return "fork" if wanted and threading.active_count() == 1 else "spawn"


def _supervised(job: str, run: Run, parent: int) -> RunRecord:
    """The child reports as it goes, so that what it found is kept even if it has to be killed."""
    context: Any = multiprocessing.get_context(_start_method())
    ours, theirs = context.Pipe()
    ledger = Ledger(context.RawArray("q", 1))
    child, began = context.Process(target=_child, args=(job, run, theirs, ledger.spent)), time.monotonic()
    child.start()
    theirs.close()
    deadline, provenance = began + run.time_limit + LOADING, {}
    try:
        while (waiting := ours.poll(0.1)) or child.is_alive():
            if os.getppid() != parent:
                kill_helper(os.getpid())
            if waiting:
                kind, content = ours.recv()
                if kind == "record":
                    return dict(content)
                if kind == "started":
                    deadline = time.monotonic() + run.time_limit + (GRACE if run.plugin else LOADING)
                    provenance = content
                else:
                    ledger.add(content)
            elif time.monotonic() > deadline:
                return _stopped(run, ledger) | provenance
    except (EOFError, OSError):
        child.join(1)
    finally:
        kill_run(child.pid if child.is_alive() else None)
        child.join()
        ours.close()
    reason = f"its process ended with {how_it_ended(child.exitcode or 0)}"
    return run.record("failed", reason, ledger.spent[0], time.monotonic() - began) | provenance


def _stopped(run: Run, ledger: Ledger) -> RunRecord:
    """A run that hangs after it has spent its budget has lost nothing."""
    findings, spent = Findings().extended(Scorer(run.problem, run.case), ledger.candidates), ledger.spent[0]
    return concluded(run, findings, spent, run.time_limit, cut_short=spent < run.budget)


def _child(job: str, run: Run, pipe: "Connection[Any, Any]", spent: MutableSequence[int]) -> None:
    ledger = Ledger(spent, lambda candidates: pipe.send(("candidates", candidates)))
    record = JOBS[job](run, ledger, lambda provenance: pipe.send(("started", provenance)))
    with suppress(OSError, ValueError):
        sys.stdout.flush()
    pipe.send(("record", record))
    with suppress(EOFError, OSError):
        pipe.poll(LOADING)  # to be killed here, while whatever the solver started can still be traced to it


if __name__ == "__main__":
    serve()
