"""Reliability-redundancy allocation with proved optima.

>>> from rrap_cli import load, solve
>>> solve(load("p3"), "tco").status
'optimal'
"""

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import evaluate
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.files.load import from_dict, load
from rrap_cli.model.problem import Problem
from rrap_cli.solvers.heuristic.task import Task, Unsupported
from rrap_cli.solvers.solve import solve
from rrap_cli.version import __version__

__all__ = [
    "Evaluation",
    "InputError",
    "Problem",
    "Result",
    "Task",
    "Unsupported",
    "__version__",
    "evaluate",
    "from_dict",
    "load",
    "solve",
]
