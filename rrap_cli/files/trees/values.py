"""The probabilities of basic events and of their common causes."""

import math

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node
from rrap_cli.files.trees.elements import TRUTHS, Element
from rrap_cli.files.trees.model import Definition, Model
from rrap_cli.files.trees.operations import DEVIATES, OPERATIONS
from rrap_cli.files.trees.units import Figure, in_unit, pure, result_of
from rrap_cli.notes import reading


class Values:
    def __init__(self, model: Model, mission_time: float, notes: list[str]) -> None:
        self.model, self.mission_time, self.notes = model, mission_time, notes
        self.known: dict[Definition, Figure | InputError] = {}
        """A parameter's fault counts only once its value is needed, which a condition may spare it."""
        self.is_timed = False

    def chance(self, event: Definition) -> float:
        """For a member of a CCF group, that of failing on its own. For the group, that of its common cause."""
        group = self.model.causes.get(event, event)
        if group.kind != "CCF-group":
            return self._probability(event.element, event.body(), event, "probability")
        if (kind := group.element.need("model")) != "beta-factor":
            raise group.element.error(
                f"the CCF group {quoted(group.name)} has the model {quoted(kind)}, and rrap takes only beta-factor. "
                "Write each common cause as a basic event of its own."
            )
        total, beta = (
            self._probability(element, element.only("value"), group, element.tag)
            for element in map(group.element.one, ("distribution", "factor"))
        )
        return total * (beta if event is group else 1 - beta)

    def _probability(self, holder: Element, expression: Element, owner: Definition, what: str) -> float:
        for each in self.model.in_order(owner, self.known.__contains__):
            if each is not owner:
                try:
                    self.known[each] = self._stated(self._value(each.body(), each), each.element, each)
                except InputError as error:
                    self.known[each] = error
        chance = pure(self._stated(self._value(expression, owner), holder, owner), holder)
        if not (chance == 0 or 1 / limits.MAGNITUDE <= chance <= 1):
            raise holder.error(
                f"the {what} of {quoted(owner.name)} is {chance:g}. It must be 0, or from "
                f"{1 / limits.MAGNITUDE:g} to 1."
            )
        return abs(chance)

    def _stated(self, figure: Figure, element: Element, owner: Definition) -> Figure:
        stated = in_unit(figure, element)
        if stated.converted and not figure.converted:
            self.notes.append(
                reading(element.place, "years and FIT are converted to hours, in {}.", quoted(owner.name))
            )
        return stated

    def _value(self, element: Element, owner: Definition) -> Figure:
        if element.tag in ("float", "int"):
            figure = Figure(Node(element.need("value"), element.place, "value").number())
        elif element.tag in TRUTHS:
            figure = Figure(float(element.flag()))
        elif element.tag == "parameter":
            if isinstance(known := self.known[self.model.resolve(element, owner.scope)], InputError):
                raise known
            figure = known
        elif element.tag in ("system-mission-time", "mission-time"):
            self.is_timed = True
            figure = Figure(self.mission_time, 1)
        elif element.tag in ("ite", "switch"):
            figure = self._value(self._branch(element, owner), owner)
        else:
            figure = self._operation(element, owner)
        return self._stated(figure, element, owner)

    def _branch(self, element: Element, owner: Definition) -> Element:
        children = element.children
        cases = [children[:-1]] if element.tag == "ite" else [case.children for case in children[:-1]]
        if not children or children[-1].tag == "case" or any(len(case) != 2 for case in cases):
            wanted = "a condition and two values" if element.tag == "ite" else "<case> pairs and then one value"
            raise element.error(f"<{element.tag}> is incomplete, in {quoted(owner.name)}. Give it {wanted}.")
        return next((value for condition, value in cases if self._value(condition, owner).number), children[-1])

    def _operation(self, element: Element, owner: Definition) -> Figure:
        if element.tag == "exponential" and len(element.children) == 4:  # as the format's table of laws names it
            element.tag = "GLM"
        if not (operation := OPERATIONS.get(element.tag)):
            raise element.refusal(f"as a value, in {quoted(owner.name)}", "Give it a <float>.")
        if len(element.children) not in (counts := operation.counts):
            wanted = f"at least {counts[0]}" if isinstance(counts, range) else " or ".join(map(str, counts))
            raise element.error(f"<{element.tag}> has {len(element.children)} arguments. Give it {wanted}.")
        if element.tag in DEVIATES:
            self.notes.append(reading(element.place, "a deviate counts as its mean, in {}.", quoted(owner.name)))
        arguments = [self._value(child, owner) for child in element.children]
        try:
            if not math.isfinite(number := float(operation.value(*(each.number for each in arguments)))):
                raise OverflowError
        except (ArithmeticError, ValueError) as error:
            why = error if isinstance(error, ValueError) else "it divides by zero or overflows"
            raise element.error(f"<{element.tag}> has no value in {quoted(owner.name)}: {why}.") from None
        return result_of(element, arguments, number)
