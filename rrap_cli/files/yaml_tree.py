"""YAML to nodes. Only PyYAML's parser is used: its constructors, resolvers and shared loaders stay untouched."""

import re
import unicodedata
from typing import Any

import yaml

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node, Place, within_file

PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
PLAIN_TAGS = {None, "!", *(f"tag:yaml.org,2002:{tag}" for tag in ("str", "int", "float", "bool", "seq", "map"))}
NULLS = ("null", "Null", "NULL")
NAMING_KEYS = ("name", "case", "reference", "reference_design")
ODD = "\xa0\u2002-\u200b\u202f\u3000"
ODD_SPACE = re.compile(rf"^[ -]*+([{ODD}])|^[^#\n\"']*?\w:([{ODD}])", re.MULTILINE)
"""One that stands where YAML needs a plain space. Text that is pasted from a web page brings them."""


def refuse_odd_spaces(text: str, file: str) -> None:
    """For a file that has failed. Such a space makes a fault that shows elsewhere, and so it takes the blame."""
    if not text.isascii() and (found := ODD_SPACE.search(text)):
        line, space = text.count("\n", 0, found.start()) + 1, found[1] or found[2]
        raise InputError(
            f"{file}, line {line}: this line has a {unicodedata.name(space).lower()} (U+{ord(space):04X}), which YAML "
            "does not take for a space. Replace each with a plain space."
        )


def read_yaml(text: str, file: str) -> Node:
    try:
        return _Composer(text, file).document()
    except yaml.MarkedYAMLError as error:
        lines = text.split("\n")
        line = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
        opened = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        remedy = (
            "Check the indentation and brackets, and put quotes round text that holds : # [ ] { } or starts with %."
        )
        if "\t" in lines[line]:
            remedy = "Indent with spaces, not tabs."
        found = f"{error.problem}{opened}, in {quoted(lines[line].strip())}"
        raise InputError(f"{file}, line {line + 1}: this is not valid YAML: {found}. {remedy}") from None
    except yaml.YAMLError:
        odd = re.search("[\x80-\x84\x86-\x9f\ufffe\uffff]|$", text)
        line = text.count("\n", 0, odd.start() if odd else 0) + 1
        raise InputError(f"{file}, line {line}: YAML does not allow a character here. Retype the line.") from None


class _Composer:
    def __init__(self, text: str, file: str) -> None:
        self.events = yaml.parse(text, Loader=PARSER)
        self.file = file
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # the node, its values and its height
        self.place = Place(file, "line 1")
        self.values = 0
        self.deepest = 0

    def document(self) -> Node:
        roots = [self.node(next(self.events), 0) for event in self.events if isinstance(event, yaml.DocumentStartEvent)]
        roots = [root for root in roots if root.value is not None]
        if not roots:
            raise InputError(f"{self.file}, line 1: the file is empty. `rrap init` writes one to start from.")
        if len(roots) > 1:
            raise roots[1].error("a second YAML document starts here. Keep one problem in each file.")
        return Node(roots[0].value, roots[0].place, "the problem")

    def node(self, event: Any, depth: int) -> Node:
        if (spot := f"line {event.start_mark.line + 1}") != self.place.spot:
            self.place = Place(self.file, spot)
        place = self.place
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"{place}: *{event.anchor} refers to nothing. Define &{event.anchor} in full above it."
                )
            node, values, height = self.anchors[event.anchor]
            self.grow(place, values, depth + height)
            return node
        if event.tag not in PLAIN_TAGS:
            raise InputError(
                f"{place}: the tag {quoted(event.tag)} is not allowed. Remove it: problems are plain data."
            )
        values, deepest, self.deepest = self.values, self.deepest, depth
        self.grow(place, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            node = Node(None if event.value in ("", "~") and not event.style else event.value, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node(self.children(depth), place)
        else:
            node = Node(_mapping(self.pairs(depth)), place)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.values - values, self.deepest - depth)
        self.deepest = max(deepest, self.deepest)
        return node

    def children(self, depth: int) -> list[Node]:
        found = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            found.append(self.node(event, depth + 1))
        return found

    def pairs(self, depth: int) -> list[tuple[Node, Node]]:
        """A bare `null` is an empty value, as `~` is, except where a name stands."""
        found = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            key = self.node(event, depth + 1)
            value = self.node(event := next(self.events), depth + 1)
            if value.value in NULLS and not getattr(event, "style", None) and key.value not in NAMING_KEYS:
                value = Node(None, value.place)
            found.append((key, value))
        return found

    def grow(self, place: str, values: int, depth: int) -> None:
        self.values += values
        self.deepest = max(self.deepest, depth)
        if depth > limits.NESTING:
            raise InputError(f"{place}: the nesting is over the limit of {limits.NESTING} levels. Flatten it.")
        if self.values > limits.VALUES:
            raise InputError(
                f"{place}: with its aliases expanded, the file is over the limit of {limits.VALUES:,} values."
            )


def _mapping(pairs: list[tuple[Node, Node]]) -> dict[str, Node]:
    own: dict[str, Node] = {}
    for key, value in pairs:
        name = Node(key.value, key.place, "a key").text()
        if name in own:
            first = within_file(own[name].key_place)
            raise key.error(f"the key {quoted(name)} is repeated from {first}. Keep one of them.")
        if value.value is None and name[0].isdigit():
            raise key.error(f"{quoted(name)} has no value. If it ends a number, use a decimal point and no commas.")
        if value.value is None and ":" in name:
            raise key.error(f"{quoted(name)} has no value. Put a space after the colon.")
        own[name] = Node(value.value, value.place, name, key.place)
    if merge := own.pop("<<", None):
        for source in merge.items() if isinstance(merge.value, list) else [merge]:
            own |= {name: value for name, value in source.mapping().items() if name not in own}
    return own
