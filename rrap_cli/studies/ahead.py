"""Work through a list from its far end on a spare core, while the caller starts at the near end.

The caller never waits for the helper. So one that is slow, or dies, costs only the time that it would have saved.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeVar

Job = TypeVar("Job")
Answer = TypeVar("Answer")
FEWEST = 8
"""A shorter list does not repay the fork."""


@contextmanager
def working_ahead(
    work: Callable[[Job], Answer | None], jobs: Sequence[Job]
) -> Iterator[Callable[[Job], Answer | None]]:
    """Gives a function that returns a job's answer, if the helper has it by then. An answer of None ends the help."""
    # Only on Linux is it safe to fork once NumPy is loaded, and a fresh process would start too late.
    if sys.platform != "linux" or len(jobs) < FEWEST or len(os.sched_getaffinity(0)) < 2:
        yield lambda job: None
        return
    import multiprocessing  # most commands never need it

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    answers: dict[Job, Answer] = {}

    def help_out() -> None:
        receiver.close()  # so that sending fails, and ends the helper, if the caller is killed
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        with suppress(Exception):  # the caller will meet the same fault, and report it
            for at in reversed(range(len(jobs))):
                if (found := work(jobs[at])) is None:
                    break
                sender.send((at, found))

    def answer(job: Job) -> Answer | None:
        with suppress(EOFError, OSError):
            while receiver.poll():
                at, found = receiver.recv()
                answers[jobs[at]] = found
        return answers.get(job)

    helper = context.Process(target=help_out, daemon=True)
    with sender, suppress(OSError):
        helper.start()
    try:
        yield answer
    finally:
        receiver.close()
        if helper.pid:
            helper.kill()
            helper.join()
