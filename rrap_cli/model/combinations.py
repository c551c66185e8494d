"""Which fields go together, whatever the kind. What has no formula is refused by name, and never approximated."""

import math
from collections.abc import Sequence

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.copies import Copied
from rrap_cli.model.kinds.base import Kind, Regime, label, no_formula
from rrap_cli.model.lives import Exponential, Gamma
from rrap_cli.model.numeric import DEAD
from rrap_cli.model.parts import Part, Subsystem, hazard_of
from rrap_cli.model.system import System
from rrap_cli.model.table import PartTable

BACKUP_REMEDY = (
    "Make them the parts of one subsystem with `mixing: true`. If their tests are unrelated, give one of them a plain "
    "`unreliability`, or an `unavailability` in a case of availability."
)


def check_subsystem(subsystem: Subsystem) -> None:
    """Refuse what no case could use."""
    if subsystem.mixing and subsystem.common_cause:
        raise no_formula(subsystem, "common_cause with mixing", "Give it `mixing: false` or `common_cause: 0`.")
    if (subsystem.max_units or 0) > subsystem.redundancy.most_units:
        raise InputError(
            f"{subsystem.place}: {quoted(subsystem.name)} has max_units {subsystem.max_units}, and the limit for "
            f"`redundancy: mixed` is {limits.MIXED_UNITS}. Lower it, or write `redundancy: [active, standby]`."
        )
    if subsystem.chosen and subsystem.parts[0].installed:
        remedy = "Give the reliability of the units that are there, or make them a subsystem of their own."
        raise no_formula(subsystem, "installed units with a chosen reliability", remedy)
    if subsystem.redundancy.waits:
        for part, required in zip(subsystem.parts, subsystem.duty.required):
            _check_spares(subsystem, part, required)


def _check_spares(subsystem: Subsystem, part: Part, required: int) -> None:
    redundancy = subsystem.redundancy
    if isinstance(part.life, Gamma):
        clashes = {
            "`redundancy: mixed`": redundancy.starts_partly,
            f"a load that takes {required} units" if subsystem.load else f"`required: {required}`": required > 1,
            "dormancy": redundancy.dormancy > 0,
            "common_cause": subsystem.common_cause > 0,
        }
        if clash := next((name for name, present in clashes.items() if present), None):
            remedy = "They work in cold standby behind one unit. Else make it active, or give an mtbf."
            raise no_formula(subsystem, f"spares with a gamma life and {clash}", remedy)
    elif part.life and not isinstance(part.life, Exponential):
        what = f"{redundancy} spares with `life: {type(part.life).__name__.lower()}`"
        raise no_formula(subsystem, what, "Give it `redundancy: active`, or an mtbf in place of the life.")
    hazard = part.hazard or hazard_of(part.min_reliability)
    if redundancy.starts_partly and limits.MIXED_HAZARD < hazard < DEAD:
        raise InputError(
            f"{subsystem.place}: {label(subsystem, part)} has a reliability of {math.exp(-hazard):.3g}, and "
            f"`redundancy: mixed` needs at least {math.exp(-limits.MIXED_HAZARD):.3g}. Check its figures and units."
        )


def check_together(table: PartTable, system: System, copied: Sequence[Copied], load_curve: bool) -> None:
    """Refuse what a case cannot use: in each subsystem, and between them."""
    for kind in table.kinds:
        kind.check()
        if load_curve:
            _check_under_curve(kind.subsystem)
    averaged = {index: kind.subsystem for index, kind in enumerate(table.kinds) if kind.is_averaged}
    for group in copied:
        for member in group.members:
            _check_copied(group, table.kinds[member])
        _check_averages(group.system, averaged)
        if tested := next((averaged[member] for member in group.members if member in averaged), None):
            if group.copies.most > group.copies.required:
                remedy = "Its tested copies would back each other up. Raise its max_units in place of the copies."
                raise no_formula(tested, f"proof tests in spare copies of {quoted(group.name)}", remedy)
            averaged[group.head] = tested
    _check_averages(system, averaged)


def _check_under_curve(subsystem: Subsystem) -> None:
    check_subsystem(subsystem)
    if subsystem.chosen:
        raise no_formula(subsystem, "a load_curve with a chosen reliability", "Give it a reliability, or a catalogue.")
    if subsystem.load and subsystem.redundancy.has_choice:
        what = f"a load_curve with {subsystem.redundancy} redundancy"
        raise no_formula(subsystem, what, "Write `redundancy: active` or `redundancy: standby`.")


def _check_copied(group: Copied, kind: Kind) -> None:
    subsystem, copies = kind.subsystem, f"copies of {quoted(group.name)}"
    if subsystem.chosen:
        raise kind.no_formula(f"a chosen reliability in {copies}", "Give it a reliability, or a catalogue of parts.")
    if any(part.installed for part in subsystem.parts):
        raise kind.no_formula(f"installed units in {copies}", "Write what is already there as a group of its own.")
    if not group.copies.standby:
        return
    remedy = (
        "Cold copies need units in series with `max_units: 1` and constant rates, on a mission. Else make them active."
    )
    clashes = {
        "availability": kind.regime is Regime.LONG_RUN,
        "`repair: true`": kind.regime is Regime.REPAIRED_MISSION,
        "a max_units other than 1": subsystem.max_units != 1,
        "a life that is not exponential": any(part.life and part.rate is None for part in subsystem.parts),
        "start": any(part.start < 1 for part in subsystem.parts),
    }
    if clash := next((name for name, present in clashes.items() if present), None):
        raise kind.no_formula(f"standby {copies} with {clash}", remedy)


def _check_averages(system: System, averaged: dict[int, Subsystem]) -> None:
    """No module but a series may hold a tested subsystem in two of its blocks."""
    if len(averaged) < 2:
        return
    tree = system.tree
    holds = {index: subsystem for index, subsystem in averaged.items() if index < tree.size}
    for number, module in enumerate(tree.modules, tree.size):
        tested = [holds[block] for block in module.blocks if block in holds]
        if len(tested) > 1 and not module.is_series:
            what = f"its proof tests beside those of {quoted(tested[1].name)}, which backs it up: means do not multiply"
            raise no_formula(tested[0], what, BACKUP_REMEDY)
        if tested:
            holds[number] = tested[0]
