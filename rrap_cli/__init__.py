"""Reliability-redundancy allocation with proved optima.

>>> from rrap_cli import load, solve
>>> solve(load("p3"), "tco").status
'optimal'
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rrap_cli.errors import InputError
from rrap_cli.version import __version__

if TYPE_CHECKING:
    from rrap_cli.evaluation.evaluate import evaluate
    from rrap_cli.evaluation.result import Evaluation, Result
    from rrap_cli.files.changes import with_figures
    from rrap_cli.files.load import from_dict, load
    from rrap_cli.model.problem import Problem
    from rrap_cli.solvers.heuristic.task import Task, Unsupported
    from rrap_cli.solvers.solve import solve
    from rrap_cli.studies.stress import stress
    from rrap_cli.studies.stress.findings import Stress

__all__ = [
    "Evaluation",
    "InputError",
    "Problem",
    "Result",
    "Stress",
    "Task",
    "Unsupported",
    "__version__",
    "evaluate",
    "from_dict",
    "load",
    "solve",
    "stress",
    "with_figures",
]

_HOMES = {
    "evaluation.evaluate": ("evaluate",),
    "evaluation.result": ("Evaluation", "Result"),
    "files.changes": ("with_figures",),
    "files.load": ("from_dict", "load"),
    "model.problem": ("Problem",),
    "solvers.heuristic.task": ("Task", "Unsupported"),
    "solvers.solve": ("solve",),
    "studies.stress": ("stress",),
    "studies.stress.findings": ("Stress",),
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one of these

    def __getattr__(name):
        """Each name is imported when it is first used, so that a command loads only what it needs."""
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
