"""A value from a file together with its place, and the typed readings of it.

Scalars stay text until a field asks for a number, so `NO` and `1E10` remain names and `010` is ten.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from numbers import Number
from typing import Any, Self

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.model.problem import percent_hint

NUMBER = re.compile(r"([-+]?(?:[0-9]+(?:_[0-9]{3})*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?)\s*(%?)")
FLAGS = {"true": True, "yes": True, "on": True, "y": True, "1": True, "wahr": True, "vrai": True} | {
    "false": False, "no": False, "off": False, "n": False, "0": False, "falsch": False, "faux": False,
}  # fmt: skip


class Place(str):
    """A file and a spot in it, such as `line 3`, as a message names them."""

    file: str
    spot: str

    def __new__(cls, file: str, spot: str) -> Self:
        place = super().__new__(cls, f"{file}, {spot}")
        place.file, place.spot = file, spot
        return place

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.file, self.spot)


def within_file(place: str) -> str:
    """For a message that has named the file already."""
    return place.spot if isinstance(place, Place) else place


@dataclass(frozen=True)
class Node:
    value: "str | list[Node] | dict[str, Node] | None"
    place: str
    key: str = "the value"
    """The name under which it stands, for messages."""
    key_place: str = ""

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def key_error(self, message: str) -> InputError:
        return InputError(f"{self.key_place or self.place}: {message}")

    def must_be(self, rule: str, remedy: str = "") -> InputError:
        shown = {list: "a list", dict: "a mapping", type(None): "empty"}.get(type(self.value)) or quoted(self.value)
        return self.error(f"{self.key} must be {rule}, not {shown}.{remedy}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to errors that come without one."""
        try:
            yield
        except InputError as error:
            raise self.error(str(error)) from None

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            raise self.must_be("text")
        if re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", self.value):
            raise self.must_be("text without control characters")
        return self.value.strip()

    def choice(self, choices: Collection[str]) -> str:
        if (word := self.text().lower()) not in choices:
            raise self.error(unknown(self.key, self.text(), choices))
        return word

    def flag(self) -> bool:
        if not isinstance(self.value, str) or self.value.strip().lower() not in FLAGS:
            raise self.must_be("true or false")
        return FLAGS[self.value.strip().lower()]

    def digits(self) -> str:
        """The number as a decimal with the digits it was typed with, and any percent sign worked in."""
        text = self.value.strip().replace("\N{MINUS SIGN}", "-") if isinstance(self.value, str) else ""
        if len(text) > 400 or not (found := NUMBER.fullmatch(text)):
            comma = " Use a point for decimals, and nothing between thousands." if "," in text else ""
            raise self.must_be("a number", comma)
        if abs(float(found[1])) > limits.MAGNITUDE:
            raise self.must_be(f"at most {limits.MAGNITUDE:g} in size", " Use larger units.")
        return format(Decimal(found[1]).scaleb(-2), "f") if found[2] else found[1].replace("_", "")

    def number(self) -> float:
        return float(self.digits())

    def amount(self) -> float:
        if (value := self.number()) < 0:
            raise self.must_be("0 or more")
        return value

    def count(self, least: int, most: int) -> int:
        if not (least <= (value := self.number()) <= most and value.is_integer()):
            raise self.must_be(f"a whole number from {least} to {most:,}")
        return int(value)

    def probability(self, zero: bool = False, one: bool = True) -> float:
        value = self.number()
        if 0 < value < 1 / limits.MAGNITUDE:
            raise self.must_be(f"{'0, or ' if zero else ''}at least {1 / limits.MAGNITUDE:g}")
        if not (0 < value < 1 or (zero and value == 0) or (one and value == 1)):
            rule = f"{'0 or more' if zero else 'above 0'} and {'at most' if one else 'below'} 1"
            raise self.must_be(rule, "" if "%" in str(self.value) else percent_hint(value))
        return value

    def items(self, empty: bool = False) -> list["Node"]:
        if not isinstance(self.value, list):
            raise self.must_be("a list such as [a, b]")
        if not (self.value or empty):
            raise self.error(f"{self.key} is an empty list. Give it at least one entry.")
        return [Node(item.value, item.place, f"an entry of {self.key}") for item in self.value]

    def mapping(self, keys: Collection[str] | None = None) -> dict[str, "Node"]:
        """The entries. With `keys`, any other key is an error."""
        if not isinstance(self.value, dict):
            raise self.must_be("a mapping of `key: value` pairs", " Put a space after each colon.")
        for key, item in self.value.items():
            if keys is not None and key not in keys:
                raise item.key_error(unknown("key", key, keys))
        return self.value

    def need(self, key: str, example: str) -> "Node":
        if key not in self.mapping():
            raise self.key_error(f"{self.key} has no {key}. Add `{key}: {example}`.")
        return self.mapping()[key]


def from_python(data: object) -> Node:
    """Nodes for dictionaries, lists, text and numbers. A place is then a path such as problem['cases']."""
    count = 0

    def convert(value: object, place: str, key: str, depth: int) -> Node:
        nonlocal count
        count += 1
        if depth > limits.NESTING or count > limits.VALUES:
            size = f"nests over {limits.NESTING} deep or holds over {limits.VALUES:,} values"
            raise InputError(f"{place[:80]}: the problem {size}. Check that it does not contain itself.")
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, Mapping):
            entries = {str(k): convert(v, f"{place}[{k!r}]", str(k), depth + 1) for k, v in value.items()}
            if len(entries) < len(value):
                raise InputError(f"{place}: two keys are the same as text. Rename one.")
            return Node(entries, place, key)
        if isinstance(value, list | tuple):
            return Node([convert(v, f"{place}[{i}]", key, depth + 1) for i, v in enumerate(value)], place, key)
        if isinstance(value, str | Number) or hasattr(value, "__fspath__"):
            return Node(str(value), place, key)
        if value is not None:
            raise InputError(f"{place}: cannot use a {type(value).__name__}. Give text, a number, a list or a dict.")
        return Node(None, place, key)

    return convert(data, "problem", "the problem", 0)
