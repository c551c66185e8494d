"""End whatever a solver started.

psutil finds a process's descendants on every platform. Where there are process groups, a helper leads its own, which
also holds the orphans that a solver leaves.
"""

import os
import signal
import sys
from contextlib import suppress

import psutil


def kill_run(pid: int | None) -> None:
    """In a helper: end the process of a run, if it is still there, and all that it started."""
    if pid is not None:
        _kill(_family(pid))
    if sys.platform != "win32":
        helper = os.getpid()
        for other in psutil.pids():
            with suppress(OSError, psutil.Error):
                if other != helper and os.getpgid(other) == helper and psutil.Process(other).ppid() != helper:
                    _kill(_family(other))


def kill_helper(pid: int) -> None:
    """With everything below it. A helper may call this on itself."""
    family = _family(pid)
    _kill(family[1:])
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(pid, signal.SIGKILL)
    _kill(family[:1])


def _family(pid: int) -> list[psutil.Process]:
    try:
        process = psutil.Process(pid)
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
