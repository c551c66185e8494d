"""Whether a solver is still the one that made the recorded runs."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rrap_cli.bench.provenance import PACKAGE, file_hash, package_hash
from rrap_cli.bench.run import RunRecord
from rrap_cli.errors import InputError, quoted


def edition(record: RunRecord) -> str:
    """Names the code and the inputs that a run had."""
    return hashlib.sha256(json.dumps([record["solver_hash"], record["inputs"]], sort_keys=True).encode()).hexdigest()[
        :16
    ]


def difference(record: RunRecord, digest: str | None, inputs: dict[str, str]) -> str | None:
    """What is not as it was in that run. Runs may read different files, so only shared inputs count."""
    if record["solver_hash"] != digest:
        return "its code"
    changed = (name for name, value in record["inputs"].items() if inputs.get(name, value) != value)
    return next((f"its {name}" if name.startswith(PACKAGE) else f"its file {name}" for name in changed), None)


@dataclass
class SolverState:
    """A solver as it is now. `same_as` holds the earlier editions that the user has vouched for."""

    name: str
    digest: str
    inputs: dict[str, str] = field(default_factory=dict)
    same_as: set[str] = field(default_factory=set)
    vouched: bool = False

    def recall(self, records: Sequence[RunRecord]) -> None:
        """Look again at whatever its recorded runs read, and take over what was vouched for."""
        for name in {name for record in records for name in record["inputs"]} - self.inputs.keys():
            package = name.removeprefix(PACKAGE)
            if now := package_hash(package) if name.startswith(PACKAGE) else file_hash(Path(name)):
                self.inputs[name] = now
        for record in records:
            if not difference(record, self.digest, self.inputs):
                self.same_as.update(record["same_as"])

    def change_since(self, record: RunRecord) -> str | None:
        return difference(record, self.digest, self.inputs)

    def admit(self, record: RunRecord, path: Path) -> None:
        """Let a run of another edition stand, if the user vouches for it or has done so before."""
        if not self.vouched and edition(record) not in self.same_as:
            raise InputError(
                f"{path} holds runs of {self.name}, and {self.change_since(record)} has changed. Choose another "
                "--out, or give the new version a name of its own, as in --solver v2=file.py:solve. If the change "
                f"cannot affect it, such as another function in its file, add --unchanged {quoted(self.name)}."
            )
        self.same_as.add(edition(record))

    def follow(self, record: RunRecord) -> None:
        """Refuse a new run that read something other than the runs before it did."""
        if (what := self.change_since(record)) and not self.vouched:
            raise InputError(
                f"{self.name}: {what} changed during the campaign, or differs between workers, so that run is not "
                f"recorded. Put it back and resume, or add --unchanged {quoted(self.name)} if it does not matter."
            )
        self.inputs = record["inputs"] | self.inputs
