"""Checks on what a program passes to `solve`, so that a bad argument is an InputError that names it."""

import os
from collections.abc import Mapping
from numbers import Integral, Real

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.load import load
from rrap_cli.model.problem import Case, Problem


def as_problem(problem: object) -> Problem:
    if isinstance(problem, str | os.PathLike):
        return load(os.fspath(problem))
    if not isinstance(problem, Problem):
        remedy = "Pass a problem, a name or a path; from_dict makes a problem of a dictionary."
        raise InputError(f"a {type(problem).__name__} is not a problem. {remedy}")
    return problem


def check_question(case: object, limits: object, target: object) -> None:
    _require(case is None or isinstance(case, str | Case), "the case must be the name of one", case)
    amounts = isinstance(limits, Mapping) and all(
        isinstance(name, str) and _is_number(limit) for name, limit in limits.items()
    )
    _require(limits is None or amounts, "the limits must map names to numbers, such as {'cost': 175}", limits)
    _require(target is None or _is_number(target), "the target must be a number, such as 0.999", target)


def check_precision(gap: float, time_limit: float | None) -> None:
    _require(_is_number(gap) and 0 <= gap < 1, "the gap must be from 0 to below 1, such as 1e-6", gap)
    if time_limit is not None:
        valid = _is_number(time_limit) and time_limit > 0
        _require(valid, "the time limit must be a number of seconds above 0", time_limit)


def check_solver(solver: object, evaluations: object, seed: object, progress: object) -> None:
    _require(isinstance(solver, str) or callable(solver), "the solver must be a name or a function", solver)
    _require(_is_whole(evaluations), "evaluations must be a whole number, such as 20000", evaluations)
    _require(_is_whole(seed), "the seed must be a whole number, such as 1", seed)
    _require(progress is None or callable(progress), "progress must be a function of a loss and its bound", progress)


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())


def _require(holds: bool, rule: str, value: object) -> None:
    if not holds:
        raise InputError(f"{rule}, not {quoted(value)}.")
