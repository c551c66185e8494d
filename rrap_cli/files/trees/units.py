"""Figures with units.

The format's laws count in hours, and tools differ on whether they convert a unit or only record it. An author may so
have converted by hand. Years and FIT are therefore converted only where the other figures state their units too.
"""

from collections.abc import Sequence
from typing import NamedTuple

from rrap_cli.errors import InputError, unknown
from rrap_cli.files.trees.elements import Element
from rrap_cli.files.trees.operations import COMPARISONS, DEVIATES, LAWS, OPERATIONS, SUMS
from rrap_cli.model.lives import FIT, YEAR

UNITS = {
    **dict.fromkeys(("bool", "int", "float", "demands"), (1.0, 0)),
    "hours": (1.0, 1),
    "hours-1": (1.0, -1),
    "years": (YEAR, 1),
    "years-1": (1 / YEAR, -1),
    "fit": (FIT, -1),
}
"""The size of each, counted in hours, and its power of time."""


class Figure(NamedTuple):
    number: float
    """Counted in hours."""
    power: int | None = None
    """Of time, or None where no unit is stated."""
    converted: str = ""
    """The unit from which it, or a figure in it, was converted."""


def in_unit(figure: Figure, element: Element) -> Figure:
    """With the unit that the element states, if any."""
    if not (unit := element.attributes.get("unit")):
        return figure
    if unit not in UNITS:
        raise element.error(unknown("unit", unit, UNITS))
    size, power = UNITS[unit]
    converted = unit if size != 1 else ""
    if figure.converted or element.tag.endswith("mission-time"):
        if figure.power != power and (converted or figure.converted):
            raise _unclear(element, figure.converted or unit)
        return figure._replace(converted=figure.converted or converted)
    if converted and figure.power:
        raise _unclear(element, unit)
    return Figure(figure.number * size, power, converted)


def pure(figure: Figure, element: Element) -> float:
    """A probability or a factor."""
    if figure.converted and figure.power:
        raise _unclear(element, figure.converted)
    return figure.number


def result_of(element: Element, arguments: Sequence[Figure], number: float) -> Figure:
    """The value of an operation, with the unit that follows from those of its arguments."""
    tag, unitless = element.tag, OPERATIONS[element.tag].pure
    keeps_unit = tag in (*SUMS, *DEVIATES, "mul", "div")
    takes_units = keeps_unit or tag in (*LAWS, *COMPARISONS)
    measured = []
    for at, argument in enumerate(arguments):
        if at in unitless or not takes_units:
            pure(argument, element)
        else:
            measured.append(argument)
    converted = [each.converted for each in measured if each.converted]
    bare = {each.number for each in measured if each.power is None} - ({0, 1, -1} if tag in ("mul", "div") else {0})
    if converted and bare and not (tag in LAWS and set(converted) == {"fit"}):  # beside FIT, a time is in hours
        raise _unclear(element, converted[0])
    powers = [each.power for each in measured if each.power is not None]
    if not (keeps_unit and powers):
        return Figure(number)
    power = powers[0]
    if tag in ("mul", "div"):
        power = sum(powers) if tag == "mul" else 2 * (measured[0].power or 0) - sum(powers)
    return Figure(number, power, converted[0] if converted and power else "")


def _unclear(element: Element, unit: str) -> InputError:
    return element.error(
        f"<{element.tag}> has a figure in {unit!r}, and it is not clear whether to convert it. Give times in hours and "
        'rates in hours-1, or make each figure beside it a parameter with a unit, which is "float" for a factor.'
    )
