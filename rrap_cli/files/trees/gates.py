"""Gates, which say when things fail, as groups, which say when they work. House events are worked in."""

from dataclasses import dataclass

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.files.trees.elements import GATES, REFERENCES, Element
from rrap_cli.files.trees.model import Definition, Model
from rrap_cli.notes import reading
from rrap_cli.wording import listed

Outcome = str | bool
"""The name of a group or a basic event, or else whether the event always happens."""


@dataclass(frozen=True)
class Group:
    needed: int
    """How many members must work."""
    members: tuple[str, ...]


def top_gate(model: Model, wanted: str | None) -> Definition:
    gates = {name: event for name, event in model.events.items() if event.kind == "gate"}
    if not gates:
        raise InputError(f"{model.files}: there is no <define-gate>. Give the file that holds the tree with --from.")
    if wanted is not None:
        if wanted not in gates:
            raise InputError("--top: " + unknown("gate", wanted, gates))
        return gates[wanted]
    used = {each for gate in gates.values() for each in model.uses(gate)}
    tops = [gate for gate in gates.values() if gate not in used]
    if len(tops) > 1:
        names = listed([quoted(gate.name) for gate in tops])
        raise tops[0].element.error(f"there are several top gates: {names}. Choose one with --top.")
    return tops[0] if tops else next(iter(gates.values()))  # where every gate is used, its loop is found later


def groups_of(model: Model, top: Definition, notes: list[str]) -> dict[str, Group]:
    """Those that the top needs, from the top down."""
    converter = _Converter(model, notes)
    for gate in model.in_order(top, converter.outcomes.__contains__):
        converter.outcomes[gate] = converter.formula(gate.body(), gate, gate.name)
    if isinstance(outcome := converter.outcomes[top], bool):
        raise top.element.error(
            f"the top event {quoted(top.name)} {'always' if outcome else 'never'} happens, whatever fails. Check the "
            "house events."
        )
    converter.groups.setdefault(top.name, Group(1, (outcome,)))
    needed, seen = [top.name], {top.name}
    for name in needed:
        fresh = [each for each in converter.groups[name].members if each in converter.groups and each not in seen]
        seen.update(fresh)
        needed += fresh
    return {name: converter.groups[name] for name in needed}


class _Converter:
    def __init__(self, model: Model, notes: list[str]) -> None:
        self.model, self.notes = model, notes
        self.outcomes: dict[Definition, Outcome] = {}
        self.groups: dict[str, Group] = {}
        self.nested = 0

    def formula(self, element: Element, gate: Definition, name: str | None = None) -> Outcome:
        """Only a gate's outermost formula has a name of its own."""
        if element.tag == "constant":
            return _flag(element)
        if element.tag in REFERENCES:
            return self.event(self.model.resolve(element, gate.scope))
        if element.tag not in GATES or not element.children:
            what = "is empty" if element.tag in GATES else "is no formula"
            raise element.error(f"<{element.tag}> {what}, in the gate {quoted(gate.name)}. Give it events or gates.")
        inputs = [self.formula(child, gate) for child in element.children]
        members = [each for each in inputs if isinstance(each, str)]
        failures = self.failures_needed(element, gate) - inputs.count(True)
        if failures <= 0 or failures > len(members):
            return failures <= 0
        needed = len(members) - failures + 1
        if needed in (1, len(members)):  # where all or any will do, a repeated member adds nothing
            members = list(dict.fromkeys(members))
            needed = min(needed, len(members))
        if len(members) == 1:
            return members[0]
        while name is None or (name != gate.name and name in self.model.events):
            self.nested += 1
            name = f"{gate.name} ({self.nested})"
        self.groups[name] = Group(needed, tuple(members))
        return name

    def failures_needed(self, element: Element, gate: Definition) -> int:
        if element.tag != "atleast":
            return len(element.children) if element.tag == "and" else 1
        events = [self.model.resolve(child, gate.scope) for child in element.children if child.tag in REFERENCES]
        if len(set(events)) < len(events):
            raise element.error(f"<atleast> names an event twice, in the gate {quoted(gate.name)}. Name each once.")
        return Node(element.need("min"), element.place, "min").count(0, len(element.children))

    def event(self, event: Definition) -> Outcome:
        if event.kind == "gate":
            return self.outcomes[event]
        if event.kind == "basic-event":
            return event.name
        if not event.element.children:
            sentence = "a house event with no value is false, as the format says: {}."
            self.notes.append(reading(event.place, sentence, quoted(event.name)))
            return False
        if (value := event.body()).tag not in ("constant", "bool"):
            raise value.error(f'the house event {quoted(event.name)} needs <constant value="true"/> or "false".')
        return _flag(value)


def _flag(element: Element) -> bool:
    return Node(element.need("value"), element.place, "value").flag()
