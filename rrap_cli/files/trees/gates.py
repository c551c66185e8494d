"""Gates, which say when things fail, as groups, which say when they work. House events are worked in."""

from dataclasses import dataclass

from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.files.trees.elements import REFERENCES, TRUTHS, Element
from rrap_cli.files.trees.model import Definition, Model
from rrap_cli.notes import reading
from rrap_cli.wording import listed

GATES = ("and", "or", "atleast", "cardinality", "not", "nand", "nor", "xor", "iff", "imply")


@dataclass(frozen=True)
class Negated:
    """Another negation may undo it, and a house event may cut it off. One that reaches the top is refused."""

    by: Element
    name: str | None = None
    """None where it is mixed with events that are not negated."""


Outcome = str | bool | Negated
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


def groups_of(model: Model, top: Definition, notes: list[str]) -> tuple[dict[str, Group], dict[str, Definition]]:
    """Those that the top needs, from the top down, and the basic events and CCF groups that they name."""
    converter = _Converter(model, notes)
    for gate in model.in_order(top, converter.outcomes.__contains__):
        converter.outcomes[gate] = converter.formula(gate.body(), gate, gate.name)
    if isinstance(outcome := converter.outcomes[top], bool):
        raise top.element.error(
            f"the top event {quoted(top.name)} {'always' if outcome else 'never'} happens, whatever fails. Check the "
            "house events."
        )
    if isinstance(outcome, Negated):
        raise outcome.by.error(
            f"<{outcome.by.tag}> negates an event, so the tree is not coherent: a repair could cause the top event, "
            "and a spare could do harm. Negate only house events, or choose a lower gate with --top."
        )
    converter.groups.setdefault(top.name, Group(1, (outcome,)))
    needed, seen = [top.name], {top.name}
    for name in needed:
        fresh = [each for each in converter.groups[name].members if each in converter.groups and each not in seen]
        seen.update(fresh)
        needed += fresh
    groups = {name: converter.groups[name] for name in needed}
    named = [name for group in groups.values() for name in group.members if name not in groups]
    return groups, {name: converter.common.get(name) or model.events[name] for name in named}


class _Converter:
    def __init__(self, model: Model, notes: list[str]) -> None:
        self.model, self.notes = model, notes
        self.outcomes: dict[Definition, Outcome] = {}
        self.groups: dict[str, Group] = {}
        self.common: dict[str, Definition] = {}
        """The CCF groups, by the names of their shared events."""
        self.nested = 0

    def formula(self, element: Element, gate: Definition, name: str | None = None) -> Outcome:
        """Only a gate's outermost formula has a name of its own."""
        tag, where = element.tag, f"in the gate {quoted(gate.name)}"
        if tag in TRUTHS:
            return element.flag()
        if tag in REFERENCES:
            return self.event(self.model.resolve(element, gate.scope))
        if tag not in GATES:
            raise element.refusal(f"as a formula, {where}", "Give it events or gates.")
        inputs = [self.formula(child, gate) for child in element.children]
        if len(inputs) != (wanted := {"not": 1, "imply": 2}.get(tag, len(inputs) or 1)):
            raise element.error(f"<{tag}> has {len(inputs) or 'no'} inputs, {where}. Give it {wanted}.")
        if tag in ("not", "nor", "nand"):
            return _negated(self.at_least(len(inputs) if tag == "nand" else 1, inputs, gate), element)
        if tag in ("xor", "iff"):
            return _parity(element, inputs)
        if tag == "imply":
            inputs[0] = _negated(inputs[0], element)
        if tag not in ("atleast", "cardinality"):
            return self.at_least(len(inputs) if tag == "and" else 1, inputs, gate, name)
        events = [self.model.resolve(child, gate.scope) for child in element.children if child.tag in REFERENCES]
        if len(set(events)) < len(events):
            raise element.error(f"<{tag}> names an event twice, {where}. Name each once.")
        least = Node(element.need("min"), element.place, "min").count(0, len(inputs))
        if tag == "atleast":
            return self.at_least(least, inputs, gate, name)
        most = Node(element.need("max"), element.place, "max").count(least, len(inputs))
        not_too_many = _negated(self.at_least(most + 1, inputs, gate), element)
        return self.at_least(2, [self.at_least(least, inputs, gate), not_too_many], gate, name)

    def at_least(self, failures: int, inputs: list[Outcome], gate: Definition, name: str | None = None) -> Outcome:
        failures -= inputs.count(True)
        members = [each for each in inputs if isinstance(each, str)]
        negated = [each for each in inputs if isinstance(each, Negated)]
        if failures <= 0 or failures > len(members) + len(negated):
            return failures <= 0
        if negated:
            names: list[Outcome] = [each.name for each in negated if each.name]
            if members or len(names) < len(negated):
                return Negated(negated[0].by)
            return _negated(self.at_least(len(names) - failures + 1, names, gate), negated[0].by)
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

    def event(self, event: Definition) -> Outcome:
        if event.kind == "gate":
            return self.outcomes[event]
        if cause := self.model.causes.get(event):
            either, shared = f"{event.name} (any cause)", f"{cause.name} (common cause)"
            if clash := self.model.events.get(either) or self.model.events.get(shared):
                raise clash.element.error(f"rrap needs the name {quoted(clash.name)} for a CCF group. Rename it.")
            self.common[shared] = cause
            self.groups[either] = Group(2, (event.name, shared))
            return either
        if event.kind == "basic-event":
            return event.name
        if not event.element.children:
            sentence = "a house event with no value is false, as the format says: {}."
            self.notes.append(reading(event.place, sentence, quoted(event.name)))
            return False
        if (value := event.body()).tag not in TRUTHS:
            raise value.error(f'the house event {quoted(event.name)} needs <constant value="true"/> or "false".')
        return value.flag()


def _negated(outcome: Outcome, by: Element) -> Outcome:
    if isinstance(outcome, Negated):
        return outcome.name or outcome
    return not outcome if isinstance(outcome, bool) else Negated(by, outcome)


def _parity(element: Element, inputs: list[Outcome]) -> Outcome:
    """`xor` happens when an odd number of its inputs do, and `iff` when an even number do not."""
    uncertain = [each for each in inputs if not isinstance(each, bool)]
    if len(uncertain) > 1:
        return Negated(element)
    outcome = uncertain[0] if uncertain else element.tag == "iff"
    return _negated(outcome, element) if inputs.count(element.tag == "xor") % 2 else outcome
