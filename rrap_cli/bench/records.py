"""DIR/runs.jsonl: a line for each finished run, only ever appended to."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rrap_cli.bench.run import Key, RunRecord
from rrap_cli.errors import InputError
from rrap_cli.files.guard import will_read
from rrap_cli.files.saved import DESIGN, FIGURE, expect, read_json

NAME = "runs.jsonl"
NUMBER = (int, float)
SHAPE = {
    **dict.fromkeys(("problem", "case", "solver", "status", "aim", "problem_hash"), str),
    **dict.fromkeys(("run", "seed", "evaluations", "budget", "campaign_seed"), int),
    **dict.fromkeys(("reason", "solver_hash"), (str, type(None))),
    "objective": FIGURE,
    "loss": FIGURE,
    "seconds": NUMBER,
    "trace": [{"evaluations": int, "loss": NUMBER, "seconds": NUMBER}],
    "optimum": {"status": str, "objective": FIGURE, "loss": FIGURE},
}
ADDED: RunRecord = {
    "measure": "reliability",
    "cut_short": False,
    "time_limit": None,
    "variables": None,
    "unreliability": None,
    "unavailability": None,
    "design": [],
    "copies": {},
    "resources": {},
    "parameters": {},
    "inputs": {},
    "same_as": [],
    "versions": {},
}
"""Fields that a record may lack, as those of release 1.0.0 lack most of them, and what then stands in."""
ADDED_SHAPE = {name: type(value) for name, value in ADDED.items()} | {
    **dict.fromkeys(("time_limit", "unreliability", "unavailability"), FIGURE),
    "variables": (int, type(None)),
    "design": DESIGN,
    "same_as": [str],
}
SCORED = {"objective": FIGURE, "loss": FIGURE, "down": FIGURE, "design": DESIGN, "resources": dict}


def key_of(record: RunRecord) -> Key:
    return record["problem"], record["case"], record["solver"], record["run"]


def read_records(path: Path) -> dict[Key, RunRecord]:
    """A torn last line is passed over. Where a run was done again, its last record counts."""
    will_read(path)
    try:
        lines = _whole(path.read_bytes()).decode("utf-8-sig", "replace").split("\n")
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}. Name the folder that `rrap bench --out` wrote."
        ) from None
    records = {}
    for number, line in enumerate(lines, 1):
        if line.strip():
            expect(record := read_json(line, str(path), number), SHAPE, f"{path}, line {number}", "the record")
            record = ADDED | record
            expect(record, ADDED_SHAPE, f"{path}, line {number}", "the record")
            _check_designs(record, f"{path}, line {number}")
            records[key_of(record)] = record
    return records


def _check_designs(record: RunRecord, place: str) -> None:
    designs, optimum = [record], record["optimum"]
    if "design" in optimum:
        expect(optimum, SCORED | {"published": [SCORED | {"name": str, "verdict": str}]}, place, "optimum")
        designs += [optimum, *optimum["published"]]
    for design in designs:
        expect(copies := design.get("copies", {}), dict, place, "copies")
        expect(list(copies.values()), [int], place, "copies")
        expect([entry.get("proof_test") for entry in design["design"]], [FIGURE], place, "proof_test")
        expect(list(design["resources"].values()), [{"slack": FIGURE, "limit": FIGURE}], place, "resources")


@contextmanager
def appending(path: Path) -> Iterator[tuple[dict[Key, RunRecord], Callable[[RunRecord], None]]]:
    """The records so far, and a way to put another on the disk. The file is held against other campaigns."""

    def refusal(error: OSError) -> InputError:
        return InputError(f"cannot write {path}: {error.strerror}. Make room, or choose another --out.")

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        stream = path.open("a+b", buffering=0)
    except OSError as error:
        raise refusal(error) from None

    def append(record: RunRecord) -> None:
        line = json.dumps(record, allow_nan=False).encode() + b"\n"
        try:
            while line:
                line = line[stream.write(line) :]
            os.fsync(stream.fileno())
        except OSError as error:
            raise refusal(error) from None

    with stream, _locked(path):
        records, whole = read_records(path), _whole(path.read_bytes())
        stream.truncate(len(whole))
        stream.write(b"\n" * (whole[-1:] not in (b"", b"\n")))
        yield records, append


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(path.with_suffix(".lock"))
    with suppress(NotImplementedError):  # some network file systems have no locks
        try:
            lock.acquire(timeout=0)
        except Timeout:
            raise InputError(
                f"another `rrap bench` is writing to {path}. Wait for it, or choose another --out."
            ) from None
        except OSError as error:
            raise InputError(f"cannot lock {path}: {error.strerror}. Choose another --out.") from None
    try:
        yield
    finally:
        lock.release()


def _whole(data: bytes) -> bytes:
    """Without a last line that was cut short."""
    start = data.rstrip().rfind(b"\n") + 1
    try:
        json.loads(data[start:])
    except (ValueError, RecursionError):
        return data[:start] if data[start:].strip(b"\0")[:1] in (b"{", b"") else data
    return data
