"""Hand runs to a Dask cluster. Its workers use the same helper processes, and Dask reruns what a lost one held."""

from collections.abc import Generator, Sequence
from contextlib import suppress
from typing import Any

from rrap_cli.bench.run import Run, RunRecord
from rrap_cli.bench.workers import Helpers
from rrap_cli.errors import InputError, missing_extra
from rrap_cli.version import __version__

CONNECTING = 10
_helpers = Helpers()


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(missing_extra("--scheduler needs Dask", "cluster")) from None
    try:
        return Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address}: {error}. Check the address, or start one."
        ) from None


def run_on_cluster(runs: Sequence[Run], client: Any) -> Generator[RunRecord, None, None]:
    from distributed import as_completed

    try:
        for future in as_completed(client.map(_perform, runs, version=__version__, pure=False), loop=client.loop):
            try:
                record = future.result()
            except Exception as error:
                raise InputError(
                    f"the cluster could not finish a run: {error!r}. Check that the scheduler and every worker have "
                    f"rrap {__version__}, then run the same command to resume."
                ) from None
            yield record
    finally:
        with suppress(Exception):
            client.run(_release, on_error="ignore")


def _perform(run: Run, version: str) -> RunRecord:
    if version != __version__:
        raise RuntimeError(f"a worker has rrap {__version__}")
    return _helpers(run)


def _release() -> None:
    _helpers.release_idle()
