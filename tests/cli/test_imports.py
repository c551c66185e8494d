"""A command imports what it uses, since that is most of the time of a short one."""

import subprocess
import sys

import rrap_cli

SCRIPT = """
import sys
from rrap_cli.cli import main
main(sys.argv[1:], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""


def imported(*arguments):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *arguments], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def test_a_solve_leaves_out_what_it_does_not_use():
    modules = imported("solve", "p3", "--case", "tco")
    unused = ("solvers.heuristic", "studies.stress", "files.changes", "files.sheets", "bench", "output.plots")
    assert "rrap_cli.solvers.exact" in modules
    assert modules & {"scipy", "matplotlib", *(f"rrap_cli.{name}" for name in unused)} == set()


def test_the_version_needs_no_numpy():
    assert "numpy" not in imported("--version")


def test_every_public_name_is_there():
    assert all(hasattr(rrap_cli, name) and name in dir(rrap_cli) for name in rrap_cli.__all__)
    assert not hasattr(rrap_cli, "slove")
