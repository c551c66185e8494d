import json
import shlex
import signal

import pytest
from click.testing import CliRunner

from rrap_cli.cli import main


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_is_heard():
    """A shell's background jobs ignore it, and so would the processes that the tests start."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def rrap(tmp_path, monkeypatch):
    """Run a command line in an empty folder, and insist on its exit code."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def run(line, code=0):
        result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def as_json(rrap):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return lambda line, code=0: json.loads(rrap(f"{line} --format json", code).stdout, parse_constant=refuse)


@pytest.fixture
def write(tmp_path):
    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture(autouse=True)
def few_draws_in_a_report(monkeypatch):
    monkeypatch.setattr("rrap_cli.cli.review.DRAWS", 4)
