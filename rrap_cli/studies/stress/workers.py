"""Do the steps of a study here, or in other processes.

They are plain subprocesses, since multiprocessing would run the caller's script again in each of them.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from rrap_cli.errors import InputError
from rrap_cli.solvers.outcome import OutOfTime
from rrap_cli.studies.stress.trial import Trial

Item = TypeVar("Item")
Answer = TypeVar("Answer")
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Workers:
    def __init__(self, trial: Trial, jobs: int) -> None:
        self.trial, self.jobs, self.closed = trial, jobs, False
        self.processes: list[subprocess.Popen[bytes]] = []
        self.idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        self.threads = ThreadPoolExecutor(jobs)

    def map(self, step: Callable[[Trial, Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
        """The answers in order, as far as the first step that runs out of time."""
        with suppress(OutOfTime):
            if self.jobs == 1:
                yield from (step(self.trial, item) for item in items)
            else:
                yield from self.threads.map(partial(self._ask, step), items)

    def close(self) -> None:
        self.closed = True
        self.threads.shutdown(wait=False, cancel_futures=True)
        for process in self.processes:
            process.kill()
            with suppress(OSError), process:
                pass

    def _ask(self, step: Callable[[Trial, Item], Answer], item: Item) -> Answer:
        messages: list[object] = [(step, item)]
        try:
            process = self.idle.get_nowait()
        except Empty:
            process, messages = self._start(), [self.trial, *messages]
        assert process.stdout
        try:
            _send(process, *messages)
            answer: Answer | Exception = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise InputError("a process of the study ended, perhaps for lack of memory. Use fewer jobs.") from None
        self.idle.put(process)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _start(self) -> subprocess.Popen[bytes]:
        """In a session of its own, which Ctrl-C does not reach. It ends when its input does."""
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=ONE_THREAD | os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )
        self.processes.append(process)
        if self.closed:
            process.kill()
        return process


def _send(process: subprocess.Popen[bytes], *messages: object) -> None:
    assert process.stdin
    process.stdin.write(b"".join(map(pickle.dumps, messages)))
    process.stdin.flush()


def serve() -> None:
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        trial = pickle.load(sys.stdin.buffer)
        while True:
            step, item = pickle.load(sys.stdin.buffer)
            try:
                answer: Any = step(trial, item)
            except Exception as error:
                answer = error
            sys.stdout.buffer.write(pickle.dumps(answer))
            sys.stdout.buffer.flush()
