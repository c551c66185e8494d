import json

import pytest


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
