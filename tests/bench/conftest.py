import json

import pytest
from made_up import run


@pytest.fixture
def records():
    """A folder's records without their times, in a fixed order."""

    def timeless(item):
        return item | {"seconds": 0} if "seconds" in item else item

    def read(folder):
        with open(f"{folder}/runs.jsonl") as lines:
            found = [json.loads(line, object_hook=timeless) for line in lines]
        return sorted(found, key=lambda run: (run["problem"], run["solver"], run["run"]))

    return read


@pytest.fixture
def report(as_json, write):
    """The JSON report on the folder `out`, made of ready records, and of each solver's losses on some problems."""

    def of(*given, flags="", **losses):
        runs = next((item for item in given if isinstance(item, list)), [])
        problems = next((item for item in given if isinstance(item, tuple)), ("p",))
        made = [run(name, n, loss, p) for p in problems for name in losses for n, loss in enumerate(losses[name], 1)]
        write("out/runs.jsonl", "".join(json.dumps(each) + "\n" for each in runs + made))
        return as_json(f"report out {flags}")

    return of
