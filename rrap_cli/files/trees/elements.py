"""The elements of an Open-PSA file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files import safe_xml
from rrap_cli.files.node import Node
from rrap_cli.files.text import read_bytes
from rrap_cli.files.trees.galileo import refuse_galileo

ROOTS = ("opsa-mef", "open-psa")
TRUTHS = ("constant", "bool", "true", "false")
REFERENCES = ("event", "gate", "basic-event", "house-event")
ANNOTATIONS = ("label", "attributes")
REMEDIES = {
    "include": "Give each file with its own --from.",
    "histogram": "Give its mean as a <float>.",
    "periodic-test": "Its value at one instant says little of its average, and averages do not multiply. State the "
    "loop in a problem file, with proof_test, or give the event's probability as a <float>.",
}


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    label: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {message}")

    def need(self, name: str) -> str:
        if not (value := self.attributes.get(name)):
            raise self.error(f'<{self.tag}> has no {name}. Add {name}="...".')
        return value

    def refusal(self, where: str, remedy: str) -> InputError:
        return self.error(f"rrap does not take <{self.tag[:40]}> {where}. {REMEDIES.get(self.tag, remedy)}")

    def flag(self) -> bool:
        if self.tag in ("true", "false"):
            return self.tag == "true"
        return Node(self.need("value"), self.place, "value").flag()

    def only(self, what: str) -> "Element":
        """Its one child, which is a `formula` or a `value`."""
        if len(self.children) != 1:
            name = quoted(self.attributes["name"]) if "name" in self.attributes else f"<{self.tag}>"
            example = "<or>" if what == "formula" else '<float value="0.01"/>'
            raise self.error(f"{name} has {len(self.children) or 'no'} {what}s. Give it one, such as {example}.")
        return self.children[0]

    def one(self, tag: str) -> "Element":
        """The one element of that tag inside it."""
        if len(found := [each for each in self.walk() if each.tag == tag]) != 1:
            raise self.error(f"<{self.tag}> has {len(found) or 'no'} <{tag}>. Give it one.")
        return found[0]

    def walk(self) -> Iterator["Element"]:
        stack = [self]
        while stack:
            yield (element := stack.pop())
            stack += reversed(element.children)


def read_elements(path: Path) -> Element:
    refuse_galileo(path)
    builder = _Builder(str(path))
    # The declaration must come first. The blank lines before it go after it, which keeps the line numbers.
    data = re.sub(rb"\A(\s+)(<\?xml[^>]*>)", rb"\2\1", read_bytes(path))
    safe_xml.scan(data, str(path), builder.start, builder.end, builder.text)
    return builder.open[0].children[0]


class _Builder:
    """Labels go to their element, and attributes, which only annotate, are dropped."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.open = [Element("", {}, file, 0)]
        self.count = 0

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        element = Element(tag, {name: value.strip() for name, value in attributes.items()}, self.file, line)
        self.count += 1
        if self.count > limits.VALUES:
            raise element.error(f"the file is over the limit of {limits.VALUES:,} values. Split the model.")
        if len(self.open) == 1 and tag not in ROOTS:
            raise element.error(f"the file starts with {quoted(tag)}, not <opsa-mef>. Export the tree as Open-PSA XML.")
        if tag not in ANNOTATIONS:
            self.open[-1].children.append(element)
        self.open.append(element)

    def end(self) -> None:
        if (element := self.open.pop()).tag == "label":
            self.open[-1].label = " ".join("".join(filter(_is_shown, element.label)).split())

    def text(self, text: str) -> None:
        element = self.open[-1]
        if element.tag == "label":
            element.label = (element.label + text).lstrip()[:300]
        elif text.strip() and not any(each.tag in ANNOTATIONS for each in self.open):
            raise element.error(
                f"the text {quoted(text.strip())} has no meaning in <{element.tag[:40]}>. A number is "
                '<float value="..."/>, and a remark is a <label>.'
            )


def _is_shown(letter: str) -> bool:
    return letter.isprintable() or letter.isspace()
