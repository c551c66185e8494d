"""Which fields go together. What has no formula is refused by name, and never approximated."""

import math

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.lives import Exponential, Gamma
from rrap_cli.model.numeric import DEAD
from rrap_cli.model.parts import Part, Subsystem, hazard_of
from rrap_cli.model.redundancy import Active, Mixed


def most_units(subsystem: Subsystem) -> int:
    """The most that rrap takes."""
    return limits.MIXED_UNITS if isinstance(subsystem.redundancy, Mixed) else limits.UNITS


def check_subsystem(subsystem: Subsystem) -> None:
    """Refuse what no case could use."""
    if subsystem.mixing and subsystem.common_cause:
        raise _no_formula(subsystem, "common_cause with mixing", "Give it `mixing: false` or `common_cause: 0`.")
    if (subsystem.max_units or 0) > most_units(subsystem):
        raise InputError(
            f"{subsystem.place}: {quoted(subsystem.name)} has max_units {subsystem.max_units}, and the limit for "
            f"`redundancy: mixed` is {limits.MIXED_UNITS}. Lower it, or write `redundancy: [active, standby]`."
        )
    if not isinstance(subsystem.redundancy, Active):
        for part in subsystem.parts:
            _check_spares(subsystem, part)


def _check_spares(subsystem: Subsystem, part: Part) -> None:
    redundancy = subsystem.redundancy
    if isinstance(part.life, Gamma):
        clashes = {
            "`redundancy: mixed`": isinstance(redundancy, Mixed),
            f"`required: {redundancy.required}`": redundancy.required > 1,
            "dormancy": redundancy.dormancy > 0,
            "common_cause": subsystem.common_cause > 0,
        }
        if clash := next((name for name, present in clashes.items() if present), None):
            remedy = "They work in cold standby behind one unit. Else make it active, or give an mtbf."
            raise _no_formula(subsystem, f"spares with a gamma life and {clash}", remedy)
    elif part.life and not isinstance(part.life, Exponential):
        what = f"{redundancy} spares with `life: {type(part.life).__name__.lower()}`"
        raise _no_formula(subsystem, what, "Give it `redundancy: active`, or an mtbf in place of the life.")
    hazard = part.hazard or hazard_of(part.min_reliability)
    if isinstance(redundancy, Mixed) and limits.MIXED_HAZARD < hazard < DEAD:
        raise InputError(
            f"{subsystem.place}: {_label(subsystem, part)} has a reliability of {math.exp(-hazard):.3g}, and "
            f"`redundancy: mixed` needs at least {math.exp(-limits.MIXED_HAZARD):.3g}. Check its figures and units."
        )


def check_mission(subsystem: Subsystem) -> None:
    """Refuse what a case that measures reliability cannot use."""
    for part in subsystem.parts:
        if part.lacks_mission:
            remedy = "Add `mission_time: 1 y` here or under defaults"
            remedy += ", or give the case `measure: availability`." if part.mttr else "."
            raise _lacks(subsystem, part, "mission_time, which a reliability needs", remedy)


def check_repair(subsystem: Subsystem) -> None:
    """Refuse what a case that measures availability cannot use."""
    for part in subsystem.parts:
        if part.chosen:
            remedy = "Give it an mtbf, or a catalogue of parts, in place of min_reliability and max_reliability."
            raise _no_formula(subsystem, "availability with a chosen reliability", remedy)
        if part.life and not isinstance(part.life, Exponential):
            what = f"availability with `life: {type(part.life).__name__.lower()}`"
            raise _no_formula(subsystem, what, "Give it an mtbf in place of the life.")
        if part.rate is None:
            raise _lacks(subsystem, part, "mtbf, failure_rate or fit, which availability needs", "Add one of them.")
        if part.mttr is None:
            remedy = "Add the mean time to repair, such as `mttr: 8 h`, here or under defaults."
            raise _lacks(subsystem, part, "mttr, which availability needs", remedy)
    if subsystem.redundancy.switch < 1:
        what = f"availability with `switch: {subsystem.redundancy.switch:g}`"
        raise _no_formula(subsystem, what, "Give it `switch: 1`, and make the switch a subsystem of its own.")
    if subsystem.mixing and subsystem.crews and subsystem.crews < (subsystem.max_units or math.inf):
        remedy = "Mixed parts need a crew each: remove crews, keep max_units within it, or write `mixing: false`."
        raise _no_formula(subsystem, f"mixing with `crews: {subsystem.crews}`", remedy)


def _label(subsystem: Subsystem, part: Part) -> str:
    return f"part {quoted(part.name)} of {quoted(subsystem.name)}" if part.name else quoted(subsystem.name)


def _lacks(subsystem: Subsystem, part: Part, what: str, remedy: str) -> InputError:
    return InputError(f"{subsystem.place}: {_label(subsystem, part)} has no {what}. {remedy}")


def _no_formula(subsystem: Subsystem, what: str, remedy: str) -> InputError:
    return InputError(f"{subsystem.place}: for {quoted(subsystem.name)}, rrap has no formula for {what}. {remedy}")
