"""A design in the trade's words: N+1, 2N, 1oo2, 2 strings."""

import math
import re
from collections.abc import Sequence

from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.copies import Copied
from rrap_cli.model.kinds import Regime, kind_of
from rrap_cli.model.lives import DAY, YEAR, time_text
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import Problem
from rrap_cli.wording import counted, percent_text


def counts(subsystem: Subsystem, allocation: Allocation) -> list[int]:
    """Of each part, in one copy."""
    if allocation.parts is None:
        return [allocation.x]
    return [allocation.parts.get(part.name, 0) for part in subsystem.parts]


def spares(subsystem: Subsystem, allocation: Allocation) -> int:
    """How many units may fail, whichever they are, before the rest fall short."""
    duty, left = subsystem.duty, counts(subsystem, allocation)
    for part in sorted(range(len(left)), key=lambda part: -duty.capacities[part]):
        units, left[part] = left[part], 0
        if needed := duty.units_for(duty.rest(left), part):
            return allocation.x - sum(left) - min(needed, units)
    return 0


def is_tested(subsystem: Subsystem) -> bool:
    return kind_of(subsystem, Regime.LONG_RUN).is_averaged


def scheme(subsystem: Subsystem, allocation: Allocation) -> str:
    """The vote of tested units, or the spares under a load. Empty for any other subsystem."""
    x, held = allocation.x, counts(subsystem, allocation)
    if not x or (allocation.required is None and not subsystem.load):
        return ""
    if subsystem.load and not subsystem.duty.is_carried(held):
        return f"{percent_text(1 - subsystem.duty.rest(held) / subsystem.load)} of the load"
    if allocation.required and is_tested(subsystem):
        return f"{allocation.required}oo{x}"
    if not (spare := spares(subsystem, allocation)):
        return "N"
    if spare == allocation.required:
        return "2N" if spare > 1 else "2N (N+1)"
    return f"N+{spare}"


def capacity(subsystem: Subsystem, allocation: Allocation) -> str:
    """Of all units, for the load."""
    if not (subsystem.load and allocation.x):
        return ""
    total = subsystem.load - subsystem.duty.rest(counts(subsystem, allocation))
    return f"{total:,.10g} for {subsystem.load:,.10g} {subsystem.load_unit}".rstrip()


def held(allocation: Allocation) -> str:
    """3 medium, 1 new + 2 old, or 3 units. A name such as `2 MW` is kept apart from its count."""
    if not allocation.parts:
        return counted(allocation.x, "unit")
    return " + ".join(of_part(x, part) for part, x in allocation.parts.items())


def of_part(count: int, name: str) -> str:
    return f"{count:,} x {name}" if name[:1].isdigit() else f"{count:,} {name}"


def described(subsystem: Subsystem, allocation: Allocation) -> str:
    """`3 medium, N+1` or `1oo2, tested every 6 mo`. Empty where the trade has no word for it."""
    if not (words := scheme(subsystem, allocation)):
        return ""
    units = [held(allocation)] if allocation.parts or not is_tested(subsystem) else []
    tests = [f"tested every {interval_text(allocation.proof_test)}"] if allocation.proof_test else []
    return ", ".join([*units, words, *tests])


def interval_text(hours: float) -> str:
    """As a problem file would give it."""
    for unit, length in (("y", YEAR), ("mo", YEAR / 12), ("d", DAY)):
        if math.isclose(number := hours / length, round(number)):
            return f"{number:.0f} {unit}"
    return time_text(hours)


def built(allocation: Allocation) -> int:
    """How many times copies repeat a subsystem."""
    return math.prod((allocation.copies or {}).values())


def copied(problem: Problem) -> list[Copied]:
    """In the order of the subsystems, and each before those within it."""
    outer_first = problem.copied[::-1]
    return sorted(outer_first, key=lambda group: (min(group.members), -len(group.members)))


def count_of(group: Copied, design: Sequence[Allocation]) -> int:
    return _chain(group, design)[group.name]


def _chain(group: Copied, design: Sequence[Allocation]) -> dict[str, int]:
    """The count of each group round its head, from the outside in."""
    return dict(design[group.head].copies or {})


def copies_text(group: Copied, count: int) -> str:
    """`2 strings`, or `2 copies of train A` where the name has no plain plural."""
    name, required = group.name, group.copies.required
    if not count:
        return f"no {name}"
    if re.fullmatch(r"[a-z]+(?: [a-z]{2,})*(?<![sxyz])(?<![cs]h)", name):
        text = counted(count, name)
    else:
        text = f"{count:,} {'copy' if count == 1 else 'copies'} of {name}"
    details = [f"{required} needed"] * (required > 1)
    details += [f"{count - required} on standby"] * (group.copies.standby and count > required)
    return f"{text} ({', '.join(details)})" if details else text


def all_copies(problem: Problem, design: Sequence[Allocation]) -> list[str]:
    """As in `2 regions` and `3 zones in each region`."""
    found = []
    for group in copied(problem):
        chain = _chain(group, design)
        around = list(chain)[: list(chain).index(group.name)]
        if all(chain[name] for name in around):
            found.append(copies_text(group, chain[group.name]) + "".join(f" in each {name}" for name in around[-1:]))
    return found
