"""DIR/solvers.json: the solvers in the order in which they were typed.

It stands beside the records, which are the same in any order.
"""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path

from rrap_cli.files.guard import will_update
from rrap_cli.files.saved import expect, read_json
from rrap_cli.files.text import read_text, write_atomically
from rrap_cli.version import FORMAT

NAME = "solvers.json"


def typed_order(records: Path) -> list[str]:
    """Empty for a campaign that has no such file."""
    path = records.with_name(NAME)
    if not path.is_file():
        return []
    expect(data := read_json(read_text(path, []), str(path)), {"solvers": [str]}, str(path), "the file")
    return list(data["solvers"])


def keep_order(records: Path, typed: Sequence[str], recorded: Iterable[str]) -> None:
    """A command that names all the solvers sets their order. Any other adds its new ones at the end."""
    recorded = set(recorded)
    earlier = [] if recorded <= set(typed) else [*typed_order(records), *sorted(recorded)]
    path = records.with_name(NAME)
    will_update(path)
    write_atomically(path, json.dumps({"format": FORMAT, "solvers": list(dict.fromkeys([*earlier, *typed]))}) + "\n")
