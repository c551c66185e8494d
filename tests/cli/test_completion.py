import pytest
from click.testing import CliRunner
from samples import SMALL

from rrap_cli.cli import main


@pytest.fixture
def offered(rrap, write):
    write("plant.yaml", SMALL)
    write("broken.yaml", "cases: [")

    def complete(line):
        asked = {"_RRAP_COMPLETE": "bash_complete", "COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
        result = CliRunner().invoke(main, env=asked, prog_name="rrap", catch_exceptions=False)
        return [item.removeprefix("plain,") for item in result.stdout.split()]

    return complete


@pytest.mark.parametrize("command", ["solve", "compare", "evaluate", "audit", "sweep", "report", "bench", "check"])
def test_problems_are_offered(offered, command):
    assert {"p1", "pump-station", "plant.yaml"} <= set(offered(f"rrap {command} p"))
    assert offered(f"rrap {command} ../") == ["file,../"]


@pytest.mark.parametrize(
    ("line", "cases"),
    [
        ("rrap solve plant.yaml --case ", ["best"]),
        ("rrap sweep P1 --case r", ["reliability"]),
        ("rrap bench plant.yaml starter --case b", ["best"]),
        ("rrap solve broken.yaml --case ", []),
        ("rrap solve --case ", []),
    ],
)
def test_the_cases_of_the_named_problem_are_offered(offered, line, cases):
    assert offered(line) == cases
