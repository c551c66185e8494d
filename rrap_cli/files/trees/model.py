"""The definitions of a model, and what a name refers to from inside a fault tree or a component."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rrap_cli.errors import InputError, near_miss, quoted
from rrap_cli.files.trees.elements import REFERENCES, TRUTHS, Element, read_elements
from rrap_cli.notes import reading
from rrap_cli.wording import listed

CONTAINERS = ("define-fault-tree", "define-component", "model-data")
DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter", "define-CCF-group")
LEAVES = ("float", "int", "parameter", "system-mission-time", "mission-time", *TRUTHS)
BESIDE_TREES = re.compile(r"define-(event-tree|rule|extern-(library|function)|(initiating-event|consequence)(-group)?)")
"""What cannot change the probability of a gate."""
NAME = re.compile(r"\w[^\x00-\x1f\x7f-\x9f\u2028\u2029]{0,199}")
LONGEST_PATH = 400
MOST_NEAR_MISSES = 2_000


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    """A private one has its path before it, as in `Plant.pumps.motor`."""
    kind: str
    scope: str
    """The path of the container that holds it."""
    element: Element

    @property
    def place(self) -> str:
        return self.element.place

    @property
    def label(self) -> str:
        return self.element.label

    def body(self) -> Element:
        """Its formula or expression."""
        return self.element.only("formula" if self.kind == "gate" else "value")


class Model:
    """Events, parameters and CCF groups have separate names."""

    def __init__(self, paths: Sequence[Path], notes: list[str]) -> None:
        self.files, self.notes = listed([str(path) for path in paths]), notes
        self.events: dict[str, Definition] = {}
        self.parameters: dict[str, Definition] = {}
        self.causes: dict[Definition, Definition] = {}
        """The CCF group of each basic event that is in one."""
        self._ccf_groups: dict[str, Definition] = {}
        self._by_path: dict[tuple[bool, str], list[Definition]] = {}
        self._members: list[tuple[Element, Definition, str]] = []
        self._given = {os.path.realpath(path) for path in paths}
        for path in paths:
            self._read(read_elements(path), "", "public")
        for member, group, role in self._members:
            self._join(member, group, role)

    def _read(self, container: Element, scope: str, inherited_role: str) -> None:
        for element in container.children:
            if element.tag == "include" and not scope and _included(element) in self._given:
                continue
            if BESIDE_TREES.fullmatch(element.tag):
                self.notes.append(reading(element.place, "rrap reads fault trees, and skips {}.", f"<{element.tag}>"))
            elif element.tag not in (*CONTAINERS, *DEFINITIONS):
                raise element.refusal(f"in <{container.tag}>", "Remove it, or move it into a definition.")
            elif element.tag == "model-data":
                self._read(element, scope, inherited_role)
            elif (role := element.attributes.get("role", inherited_role)) not in ("public", "private"):
                raise element.error(f"the role {quoted(role)} is unknown. Write public or private.")
            elif element.tag in CONTAINERS:
                self._read(element, _path(element, scope), role)
            elif (found := self._define(element, scope, role)).kind == "CCF-group":
                self._members += [(member, found, role) for member in element.one("members").children]

    def _define(self, element: Element, scope: str, role: str) -> Definition:
        found = Definition(_name(element, scope, role), element.tag.removeprefix("define-"), scope, element)
        table = {"parameter": self.parameters, "CCF-group": self._ccf_groups}.get(found.kind, self.events)
        if (first := table.setdefault(found.name, found)) is not found:
            raise element.error(f"{quoted(found.name)} is defined already, at {first.place}. Rename one.")
        if found.kind != "CCF-group":
            self._by_path.setdefault((found.kind == "parameter", _path(element, scope)), []).append(found)
        for inner in element.walk():
            if inner.tag in (*LEAVES, *REFERENCES) and inner.children:
                raise inner.error(f"<{inner.tag}> cannot hold <{inner.children[0].tag}>. Close it first, with />.")
        return found

    def _join(self, member: Element, group: Definition, role: str) -> None:
        """A CCF group defines its members. One may have a definition too, without a value."""
        if member.tag != "basic-event":
            raise member.refusal("as a member of a CCF group", "Write <basic-event>.")
        event = self.events.get(_name(member, group.scope, role)) or self._define(member, group.scope, role)
        if event.kind != "basic-event" or event.element.children or event in self.causes:
            raise member.error(
                f"{quoted(event.name)} gets its probability from the CCF group {quoted(group.name)}, but is defined at "
                f"{self.causes.get(event, event).place} too. Keep one."
            )
        self.causes[event] = group

    def resolve(self, reference: Element, scope: str) -> Definition:
        """A name in the same container comes first, then a public name or a full path."""
        name, is_parameter = reference.need("name"), reference.tag == "parameter"
        kind = reference.attributes.get("type", "event") if reference.tag == "event" else reference.tag
        table = self.parameters if is_parameter else self.events
        candidates = [
            *self._by_path.get((is_parameter, f"{scope}.{name}"), ()),
            *([table[name]] if name in table else ()),
            *self._by_path.get((is_parameter, name), ()),
        ]
        if found := next((each for each in candidates if kind in ("event", each.kind)), None):
            return found
        if candidates:
            actual = candidates[0].kind
            raise reference.error(f"{quoted(name)} is defined as a {actual}, not a {kind[:20]}. Write <{actual}>.")
        guess = near_miss(name, list(table)[:MOST_NEAR_MISSES], closeness=0.8)
        raise reference.error(
            f"the {kind[:20]} {quoted(name)} is not defined. "
            + (f"Did you mean {guess!r}? " if guess else "")
            + "Define it, or add the file that does with another --from."
        )

    def uses(self, definition: Definition) -> Iterator[Definition]:
        for element in definition.element.walk():
            if element.tag in (*REFERENCES, "parameter"):
                yield self.resolve(element, definition.scope)

    def in_order(self, first: Definition, is_done: Callable[[Definition], bool]) -> Iterator[Definition]:
        """`first` and the gates and parameters below it, each after those it uses. A chain may be very long."""
        path = {first: self.uses(first)}
        while path:
            last = next(reversed(path))
            waiting = (each for each in path[last] if each.kind in ("gate", "parameter") and not is_done(each))
            if (following := next(waiting, None)) is None:
                path.popitem()
                yield last
            elif following in path:
                raise _loop(following, list(path))
            else:
                path[following] = self.uses(following)


def _included(element: Element) -> str:
    name = element.attributes.get("file") or element.attributes.get("href", "")
    return os.path.realpath(os.path.join(os.path.dirname(element.file), name)) if name else ""


def _path(element: Element, scope: str) -> str:
    name = element.need("name")
    path = f"{scope}.{name}" if scope else name
    if not NAME.fullmatch(name) or len(path) > LONGEST_PATH:
        raise element.error(f"cannot use the name {quoted(name)}. Keep it short, and start it with a letter.")
    return path


def _name(element: Element, scope: str, role: str) -> str:
    return _path(element, "" if role == "public" else scope)


def _loop(start: Definition, path: list[Definition]) -> InputError:
    others = [quoted(each.name) for each in path[path.index(start) + 1 :]]
    through = f", through {listed(others)}" if others else ""
    return start.element.error(f"the {start.kind} {quoted(start.name)} depends on itself{through}. Break the loop.")
