"""Hand runs to helper processes on this machine."""

import os
import pickle
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress

from rrap_cli.bench.processes import kill_helper
from rrap_cli.bench.run import Run, RunRecord
from rrap_cli.bench.supervisor import LOADING

REPEATABLE = {"PYTHONHASHSEED": "0", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
"""A run has one thread, unless the user says otherwise, so that its result and its time do not depend on --jobs."""

Helper = subprocess.Popen[bytes]


class Helpers:
    """As many as are asked for at once. One that has seen a failure, or met the time limit, is not used again.

    A helper imports a solver's libraries once, and then serves only solvers with the same ones. So no run can depend
    on which solver came before it.
    """

    def __init__(self) -> None:
        self.idle: defaultdict[tuple[str, ...], list[Helper]] = defaultdict(list)
        self.living: set[Helper] = set()
        self.lock, self.closed = threading.Lock(), False

    def __call__(self, run: Run, job: str = "perform") -> RunRecord:
        libraries = run.plugin.libraries if run.plugin else ()
        helper = self._take(libraries)
        assert helper.stdin and helper.stdout
        # A library can hang as the helper imports it, and nothing else watches that.
        watchdog = threading.Timer(min(run.time_limit + 4 * LOADING, threading.TIMEOUT_MAX), kill_helper, [helper.pid])
        watchdog.daemon = True
        watchdog.start()
        try:
            pickle.dump((job, run), helper.stdin)
            helper.stdin.flush()
            record: RunRecord = pickle.load(helper.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            record = run.record("failed", "the process that watched it, and imported its libraries, ended or hung")
        finally:
            watchdog.cancel()
        if record["status"] == "failed" or record["cut_short"]:
            self._end(helper)
        else:
            with self.lock:
                self.idle[libraries].append(helper)
        return record

    def close(self) -> None:
        with self.lock:
            self.closed = True
        for helper in list(self.living):
            self._end(helper)

    def release_idle(self) -> None:
        with self.lock:
            while self.idle:
                for helper in self.idle.popitem()[1]:
                    self._end(helper)

    def _take(self, libraries: tuple[str, ...]) -> Helper:
        with self.lock:
            if self.closed:
                raise InterruptedError
            if self.idle[libraries]:
                return self.idle[libraries].pop()
            helper = subprocess.Popen(
                [sys.executable, "-P", "-m", "rrap_cli.bench.supervisor"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=REPEATABLE | os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                start_new_session=True,
            )
            self.living.add(helper)
            return helper

    def _end(self, helper: Helper) -> None:
        with suppress(KeyError):
            self.living.remove(helper)
            kill_helper(helper.pid)
            helper.wait()
            for pipe in filter(None, (helper.stdin, helper.stdout)):
                with suppress(OSError):
                    pipe.close()


def run_here(runs: Sequence[Run], jobs: int, job: str = "perform") -> Generator[RunRecord, None, None]:
    """Records in the order in which they finish. Closing the generator ends every process."""
    helpers, pool = Helpers(), ThreadPoolExecutor(jobs)
    try:
        for future in as_completed([pool.submit(helpers, run, job) for run in runs]):
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        helpers.close()
