"""The problem and the cases that a command line asks about, with its --limit, --target and --set."""

from collections.abc import Sequence

from rrap_cli.errors import InputError, quoted
from rrap_cli.model.problem import Case, Problem


def asked(
    problem: Problem, name: str | None, limits: dict[str, float], target: float | None, settings: dict[str, str]
) -> tuple[Problem, Case]:
    problem, (case,) = all_asked(problem, [name], limits, target, settings)
    return problem, case


def all_asked(
    problem: Problem,
    names: Sequence[str | None],
    limits: dict[str, float],
    target: float | None,
    settings: dict[str, str],
) -> tuple[Problem, list[Case]]:
    cases = [problem.what_if(name, limits, target) for name in names]
    if not settings:
        return problem, cases
    from rrap_cli.files.changes import with_settings

    for name in settings:
        if name in limits or (name == "target" and target is not None):
            option = "--limit" if name in limits else "--target"
            raise InputError(f"--set: {quoted(name)} is also given by {option}. Keep one.")
    return with_settings(problem, cases, settings)
