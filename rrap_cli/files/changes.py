"""A problem and a case with one figure changed. Subsystems are read again, so every check of a file applies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import cast

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.assemble import Origin, reread
from rrap_cli.files.parameters import DISCOUNT_RATE, TARGET, Parameter, Value, read_parameter, read_value
from rrap_cli.files.rewrite import rewritten
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import AVAILABILITY, TCO, Case, Problem
from rrap_cli.notes import merged
from rrap_cli.wording import listed

MISSION_TIME = "mission_time"


def with_figures(problem: Problem, figures: Mapping[str, float | str]) -> Problem:
    """The problem with other figures, named as for `--set`, such as `{"pump.mtbf": "2 y", "mttr": "x2"}`."""
    if not isinstance(problem, Problem):
        raise InputError(f"the problem must be one that load() or from_dict() gave, not {quoted(problem)}.")
    if not (isinstance(figures, Mapping) and all(isinstance(value, str | Real) for value in figures.values())):
        raise InputError(f"the figures must map names to values, such as {{'mtbf': 'x2'}}, not {quoted(figures)}.")
    settings = {str(name): str(value) for name, value in figures.items()}
    problem, cases = with_settings(problem, list(problem.cases.values()), settings, "with_figures")
    return replace(problem, cases=FrozenDict({case.name: case for case in cases}))


def with_settings(
    problem: Problem, cases: Sequence[Case], settings: Mapping[str, str], option: str = "--set"
) -> tuple[Problem, list[Case]]:
    """In their order. A part of the TCO changes in the cases that have one. A note says what was changed."""
    cases, origin = list(cases), problem.origin
    for name, text in settings.items():
        parameter = read_parameter(problem, name, option)
        if parameter.dimension:
            problem = _with_field(problem, cases, parameter, read_value(parameter, text, cases[0]))
            continue
        reached = [at for at, case in enumerate(cases) if case.objective == TCO or not parameter.is_ownership]
        for at in reached or [0]:
            cases[at] = _with_term(problem, cases[at], parameter, read_value(parameter, text, cases[at]))
    if settings:
        shown = listed([f"{name}={text}" for name, text in settings.items()], len(settings))
        notes = merged([f"Changed from the file: {shown}.", *_new_notes(origin, problem.origin)])
        problem = replace(problem, notes=(*problem.notes, *notes))
    return problem, cases


def _new_notes(before: object, after: object) -> list[str]:
    """What the reader says of the changes, such as that one does not apply to a subsystem."""
    old: list[str] = []
    new: list[str] = []
    if after is not before:
        cast(Origin, before).read(old)
        cast(Origin, after).read(new)
    known = set(old)
    return [note for note in new if note not in known]


def changed(problem: Problem, case: Case, parameter: Parameter, value: Value) -> tuple[Problem, Case]:
    if parameter.dimension:
        return _with_field(problem, [case], parameter, value), case
    return problem, _with_term(problem, case, parameter, value)


def _with_field(problem: Problem, cases: Sequence[Case], parameter: Parameter, value: Value) -> Problem:
    if parameter.field == MISSION_TIME:  # there is one mission, which units that had none get too
        parameter = replace(parameter, everywhere=True)
    problem = reread(problem, rewritten(cast(Origin, problem.origin), parameter, value))
    for case in cases:
        if case.objective == TCO and not case.timed and problem.parts.running_cost.any():
            raise _needs_units("a running_cost", case)
    return problem


def _with_term(problem: Problem, case: Case, parameter: Parameter, value: Value) -> Case:
    """With another limit, target or part of the TCO."""
    name, number = parameter.field, value.number
    if parameter.is_ownership and case.objective != TCO:
        raise InputError(f"the case {case.name!r} does not minimise TCO, so {name} has no effect. Use --case.")
    if value.is_factor:
        if (given := case.limits.get(name) if parameter.is_limit else getattr(case, name)) is None:
            what = f"limit on {name}" if parameter.is_limit else name
            hint = f" For the figure of each unit, write all.{name}." if parameter.is_limit else ""
            raise parameter.error(f"the case {case.name!r} has no {what} to multiply. Give a value.{hint}")
        number = float(f"{given * number:.15g}")
    if parameter.is_limit:
        return problem.what_if(case, {name: number})
    if name == TARGET:
        return problem.what_if(case, target=number)
    if name == DISCOUNT_RATE and not case.timed:
        raise _needs_units("a discount_rate", case)
    if name == "replacement_factor" and case.measure == AVAILABILITY:
        raise InputError(f"rrap has no formula for replacement_factor with availability, as in the case {case.name!r}.")
    if not 0 <= number <= (most := 1 if name == DISCOUNT_RATE else limits.MAGNITUDE):
        raise InputError(f"{name} must be from 0 to {most:g}, not {number}.")
    changes = {name: number, "inferred": tuple(key for key in case.inferred if key != name)}
    return replace(case, **changes)  # type: ignore[arg-type]


def _needs_units(what: str, case: Case) -> InputError:
    return InputError(
        f"{what} needs units in the case {case.name!r}. Write them as in "
        f"`design_life: {case.design_life:.12g} y` and `downtime_cost: {case.downtime_cost:.12g}/y`."
    )
