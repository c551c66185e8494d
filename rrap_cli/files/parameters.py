"""The names and values that `--set` and `--vary` take."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.assemble import Origin
from rrap_cli.files.cases import need_unit, read_discount_rate, read_target
from rrap_cli.files.fields import COUNT, MONEY_RATE, NUMBER, RATE, SIZE, TABLE, TIME, WORD, Dimension
from rrap_cli.files.loads import size_of
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import has_unit, hourly, hours
from rrap_cli.model.problem import TCO, TCO_PARAMETERS, Case, Problem

TARGET, DISCOUNT_RATE = "target", "discount_rate"
OWNERSHIP = (*TCO_PARAMETERS, DISCOUNT_RATE)
EVERY = ("all", "*")
FACTOR = re.compile(r"[x*\N{MULTIPLICATION SIGN}]\s*(.+)|(.*[0-9.])\s*[x\N{MULTIPLICATION SIGN}]", re.IGNORECASE)


@dataclass(frozen=True)
class Parameter:
    """Something numeric in a problem. `name` is as it was typed, and `option` is where, for messages."""

    name: str
    option: str
    field: str
    dimension: Dimension | None = None
    """None unless it is a field of subsystems or parts."""
    subsystem: str | None = None
    part: str | None = None
    everywhere: bool = False
    """Whether it also reaches the subsystems for which the file does not give it."""
    is_limit: bool = False

    @property
    def is_ownership(self) -> bool:
        return self.dimension is None and not self.is_limit and self.field in OWNERSHIP

    @property
    def is_whole(self) -> bool:
        return self.dimension is COUNT

    def error(self, message: str) -> InputError:
        return InputError(f"{self.option}: {message}")


@dataclass(frozen=True)
class Value:
    """Times are in hours, and rates are an hour."""

    number: float
    is_factor: bool = False
    unit: str = ""
    """Of a load or a capacity."""


def read_parameter(problem: Problem, name: str, option: str) -> Parameter:
    """A bare name is a limit before it is anything else, so that `cost` is the budget and `all.cost` the prices."""
    named = Parameter(name, option, name)
    if name in problem.resources:
        return replace(named, is_limit=True)
    if name in (TARGET, *OWNERSHIP):
        return named
    fields = _numeric_fields(problem)
    owner, _, field = name.rpartition(".")
    if field in TABLE and field not in fields:
        raise named.error(f"{field} is not a number, so it cannot be changed here. Change it in the file.")
    if field not in fields:
        choices = fields if owner else dict.fromkeys([TARGET, *problem.resources, *OWNERSHIP, *fields])
        raise named.error(unknown("field" if owner else "parameter", field, choices))
    named = replace(named, field=field, dimension=fields[field])
    return _owned(problem, named, owner) if owner else named


def _numeric_fields(problem: Problem) -> dict[str, Dimension]:
    """With the user's own figures, which formulas read."""
    figures = dict.fromkeys(cast(Origin, problem.origin).figures, NUMBER)
    return figures | {name: field.dimension for name, field in TABLE.items() if field.dimension is not WORD}


def _owned(problem: Problem, named: Parameter, owner: str) -> Parameter:
    """Names may hold points themselves, so they are matched and not split."""
    parts = {subsystem.name: [part.name for part in subsystem.parts if part.name] for subsystem in problem.subsystems}
    if owner in parts:
        return replace(named, subsystem=owner)
    if owner in EVERY:
        return replace(named, everywhere=True)
    holders = [name for name in parts if owner.startswith(f"{name}.")]
    if not holders:
        homes = [f"{name}.{named.name}" for name, held in parts.items() if owner in held]
        hint = f" For the part, write {quoted(homes[0])}." if homes else ""
        raise named.error(unknown("subsystem", owner.partition(".")[0], parts) + hint)
    holder = max(holders, key=lambda name: (owner[len(name) + 1 :] in parts[name], len(name)))
    if (part := owner[len(holder) + 1 :]) not in parts[holder]:
        raise named.error(f"in {quoted(holder)}: " + unknown("part", part, parts[holder]))
    if named.field in TABLE and not TABLE[named.field].of_part:
        raise named.error(f"{named.field} is a field of a subsystem. Write {quoted(f'{holder}.{named.field}')}.")
    return replace(named, subsystem=holder, part=part)


def read_value(parameter: Parameter, text: str, case: Case) -> Value:
    """As the problem file would read it, or as a factor such as x2."""
    node = Node(text, parameter.option, parameter.name)
    if found := FACTOR.fullmatch(text.strip()):
        return Value(Node(found[1] or found[2], node.place, f"the factor on {parameter.name}").amount(), True)
    if parameter.dimension:
        return read_figure(node, parameter.dimension)
    if parameter.is_limit:
        return Value(node.amount())
    if parameter.field in ("design_life", "downtime_cost") and case.objective == TCO:
        if not case.timed:
            if has_unit(node):
                raise node.must_be("a bare number, as it is in the case")
            return Value(node.amount())
        need_unit(node, "has units")
    readers: dict[str, Callable[[Node], float]] = {
        TARGET: read_target,
        DISCOUNT_RATE: read_discount_rate,
        "design_life": partial(hours, zero=True),
        "downtime_cost": hourly,
        "replacement_factor": Node.amount,
    }
    return Value(readers[parameter.field](node))


def read_figure(node: Node, dimension: Dimension) -> Value:
    """Its range is for the reader of the field to check."""
    if dimension is SIZE:
        number, unit = size_of(node)
        return Value(number, unit=unit)
    if dimension is TIME:
        return Value(hours(node, zero=True))
    return Value(hourly(node) if dimension in (RATE, MONEY_RATE) else node.number())
