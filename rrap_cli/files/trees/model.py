"""The definitions of a model, and what a name refers to from inside a fault tree or a component."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rrap_cli.errors import InputError, near_miss, quoted
from rrap_cli.files.trees.elements import CONTAINERS, DEFINITIONS, LEAVES, REFERENCES, Element, read_elements
from rrap_cli.wording import listed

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
        if len(children := self.element.children) != 1:
            what, example = ("formula", "<or>") if self.kind == "gate" else ("value", '<float value="0.01"/>')
            raise self.element.error(
                f"{quoted(self.name)} has {len(children) or 'no'} {what}s. Give it one, such as {example}."
            )
        return children[0]


class Model:
    """Events and parameters have separate names."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.files = listed([str(path) for path in paths])
        self.events: dict[str, Definition] = {}
        self.parameters: dict[str, Definition] = {}
        self._by_path: dict[tuple[bool, str], list[Definition]] = {}
        for path in paths:
            self._define(read_elements(path), "", "public")

    def _define(self, container: Element, scope: str, inherited_role: str) -> None:
        for element in container.children:
            if element.tag not in (*CONTAINERS, *DEFINITIONS):
                raise element.error(f"<{element.tag}> cannot stand in <{container.tag}>. Move it into a definition.")
            if element.tag == "model-data":
                self._define(element, scope, inherited_role)
                continue
            name, role = element.need("name"), element.attributes.get("role", inherited_role).strip()
            path = f"{scope}.{name}" if scope else name
            if not NAME.fullmatch(name) or len(path) > LONGEST_PATH:
                raise element.error(f"cannot use the name {quoted(name)}. Keep it short, and start it with a letter.")
            if role not in ("public", "private"):
                raise element.error(f"the role {quoted(role)} is unknown. Write public or private.")
            if element.tag in CONTAINERS:
                self._define(element, path, role)
                continue
            found = Definition(name if role == "public" else path, element.tag.removeprefix("define-"), scope, element)
            table = self.parameters if found.kind == "parameter" else self.events
            if (first := table.setdefault(found.name, found)) is not found:
                raise element.error(f"{quoted(found.name)} is defined already, at {first.place}. Rename one.")
            self._by_path.setdefault((found.kind == "parameter", path), []).append(found)
            for inner in element.walk():
                if inner.tag in (*LEAVES, *REFERENCES) and inner.children:
                    raise inner.error(f"<{inner.tag}> cannot hold <{inner.children[0].tag}>. Close it first, with />.")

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


def _loop(start: Definition, path: list[Definition]) -> InputError:
    others = [quoted(each.name) for each in path[path.index(start) + 1 :]]
    through = f", through {listed(others)}" if others else ""
    return start.element.error(f"the {start.kind} {quoted(start.name)} depends on itself{through}. Break the loop.")
