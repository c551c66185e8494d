"""The probability of a basic event. A deviate counts as its mean, which gives the point value that is usual in PSA."""

import math
from collections.abc import Callable

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.files.node import Node
from rrap_cli.files.trees.elements import DEVIATES, Element
from rrap_cli.files.trees.model import Definition, Model
from rrap_cli.notes import reading

PLAIN_UNITS = ("hours", "hours-1", "bool", "int", "float", "demands")
ANY = 10**9


def _exponential(rate: float, time: float) -> float:
    if min(rate, time) < 0:
        raise ValueError("a rate or a time is below 0")
    return -math.expm1(-rate * time)


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    """Of a mean, an error factor and its confidence level, or else of mu and sigma."""
    if level is None and first > 0:  # a mean of over 1 is neither a probability nor a likely rate
        raise ValueError("two arguments are mu and sigma. After a mean and an error factor, add the level, 0.95")
    return math.exp(first + second**2 / 2) if level is None else first


FUNCTIONS: dict[str, tuple[int, int, Callable[..., float]]] = {
    "exponential": (2, 2, _exponential),
    "neg": (1, 1, lambda value: -value),
    "add": (1, ANY, lambda *terms: sum(terms)),
    "sub": (2, ANY, lambda first, *others: first - sum(others)),
    "mul": (1, ANY, lambda *factors: math.prod(factors)),
    "div": (2, ANY, lambda first, *others: first / math.prod(others)),
    "uniform-deviate": (2, 2, lambda low, high: (low + high) / 2),
    "normal-deviate": (2, 2, lambda mean, _: mean),
    "lognormal-deviate": (2, 3, _lognormal),
    "gamma-deviate": (2, 2, lambda shape, scale: shape * scale),
    "beta-deviate": (2, 2, lambda alpha, beta: alpha / (alpha + beta)),
}
"""The least and the most arguments, and the value."""


class Values:
    def __init__(self, model: Model, mission_time: float, notes: list[str]) -> None:
        self.model, self.mission_time, self.notes = model, mission_time, notes
        self.known: dict[Definition, float] = {}
        self.is_timed = False

    def chance(self, event: Definition) -> float:
        for each in self.model.in_order(event, self.known.__contains__):
            _check_unit(each.element)
            self.known[each] = self.value(each.body(), each)
        chance = self.known[event]
        if not (chance == 0 or 1 / limits.MAGNITUDE <= chance <= 1):
            raise event.element.error(
                f"the probability of {quoted(event.name)} is {chance:g}. It must be 0, or from "
                f"{1 / limits.MAGNITUDE:g} to 1."
            )
        return abs(chance)

    def value(self, element: Element, owner: Definition) -> float:
        _check_unit(element)
        if element.tag in ("float", "int"):
            return Node(element.need("value"), element.place, "value").number()
        if element.tag in ("bool", "constant"):
            return float(Node(element.need("value"), element.place, "value").flag())
        if element.tag == "parameter":
            return self.known[self.model.resolve(element, owner.scope)]
        if element.tag in ("system-mission-time", "mission-time"):
            self.is_timed = True
            return self.mission_time
        if element.tag not in FUNCTIONS:
            raise element.error(f"<{element.tag}> is no number, in {quoted(owner.name)}. Give it a <float>.")
        least, most, function = FUNCTIONS[element.tag]
        if not least <= len(element.children) <= most:
            wanted = f"at least {least}" if most == ANY else " or ".join(map(str, sorted({least, most})))
            raise element.error(f"<{element.tag}> has {len(element.children)} arguments. Give it {wanted}.")
        if element.tag in DEVIATES:
            self.notes.append(reading(element.place, "a deviate counts as its mean, in {}.", quoted(owner.name)))
        arguments = [self.value(child, owner) for child in element.children]
        try:
            if not math.isfinite(value := function(*arguments)):
                raise OverflowError
        except (ArithmeticError, ValueError) as error:
            why = error if isinstance(error, ValueError) else "it divides by zero or overflows"
            raise element.error(f"<{element.tag}> has no value in {quoted(owner.name)}: {why}.") from None
        return value


def _check_unit(element: Element) -> None:
    """Tools differ on whether they convert a unit or only record it."""
    if (unit := element.attributes.get("unit", "hours").strip()) not in PLAIN_UNITS:
        raise element.error(f"rrap does not take the unit {quoted(unit)}. Give times in hours, and rates in hours-1.")
