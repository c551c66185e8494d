"""What a solver hands back, and the clock that tells it to stop."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from rrap_cli.evaluation.measure import Design

Progress = Callable[[float, float], None]
"""Called now and then with the best loss so far and the bound on it."""


@dataclass(frozen=True)
class Outcome:
    designs: tuple[Design, ...]
    """Best first."""
    bound: float | None
    """No design has a lower loss. Infinite when none exists, and None when nothing is proved."""
    most_reliable: float = 1.0
    """Where reliability is maximised, the same bound as a reliability, which keeps its digits near 0."""


class OutOfTime(Exception):
    """Abandons a step that has nothing to show until it is done."""


class Clock:
    def __init__(self, seconds: float = math.inf) -> None:
        self.started = time.perf_counter()
        self.seconds = seconds
        self.interrupted = False

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def expired(self) -> bool:
        return self.interrupted or self.elapsed >= self.seconds

    def check(self) -> None:
        if self.expired:
            raise OutOfTime

    @contextmanager
    def catching_interrupt(self) -> Iterator[None]:
        """Turn the first Ctrl-C into expiry, so that work stops between steps with its bound intact."""
        if threading.current_thread() is not threading.main_thread() or (
            signal.getsignal(signal.SIGINT) is not signal.default_int_handler
        ):
            yield
            return

        def interrupt(*_: object) -> None:
            self.interrupted = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)
