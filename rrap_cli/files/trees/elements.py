"""The elements of an Open-PSA file, with everything that rrap does not take refused by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted
from rrap_cli.files import safe_xml
from rrap_cli.files.text import read_bytes
from rrap_cli.wording import listed

CONTAINERS = ("define-fault-tree", "define-component", "model-data")
DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter")
REFERENCES = ("event", "gate", "basic-event", "house-event")
GATES = ("and", "or", "atleast")
NEGATIONS = ("not", "xor", "nand", "nor", "iff", "imply")
LEAVES = ("float", "int", "bool", "constant", "parameter", "system-mission-time", "mission-time")
OPERATIONS = ("exponential", "neg", "add", "sub", "mul", "div")
DEVIATES = ("uniform-deviate", "normal-deviate", "lognormal-deviate", "gamma-deviate", "beta-deviate")
TAKEN = {"opsa-mef", *CONTAINERS, *DEFINITIONS, *REFERENCES, *GATES, *LEAVES, *OPERATIONS, *DEVIATES}
REMEDIES = {
    "define-CCF-group": "Write each common cause as a basic event of its own.",
    "include": "Give each file with its own --from.",
    **dict.fromkeys(("periodic-test", "GLM", "Weibull", "histogram"), "Give such an event its probability as <float>."),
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
        if not (value := self.attributes.get(name, "").strip()):
            raise self.error(f'<{self.tag}> has no {name}. Add {name}="...".')
        return value

    def walk(self) -> Iterator["Element"]:
        stack = [self]
        while stack:
            yield (element := stack.pop())
            stack += reversed(element.children)


def read_elements(path: Path) -> Element:
    builder = _Builder(str(path))
    # The declaration must come first. The blank lines before it go after it, which keeps the line numbers.
    data = re.sub(rb"\A(\s+)(<\?xml[^>]*>)", rb"\2\1", read_bytes(path))
    safe_xml.scan(data, str(path), builder.start, builder.end, builder.text)
    root = builder.open[0].children[0]
    if root.tag != "opsa-mef":
        raise root.error(f"the file starts with {quoted(root.tag)}, not <opsa-mef>. Export the tree as Open-PSA XML.")
    _refuse_others(root)
    return root


class _Builder:
    """Labels go to their element, and attributes, which only annotate, are dropped."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.open = [Element("", {}, file, 0)]
        self.count = 0

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        element = Element(tag, attributes, self.file, line)
        self.count += 1
        if self.count > limits.VALUES:
            raise element.error(f"the file is over the limit of {limits.VALUES:,} values. Split the model.")
        if tag not in ("label", "attributes") or len(self.open) == 1:
            self.open[-1].children.append(element)
        self.open.append(element)

    def end(self) -> None:
        if (element := self.open.pop()).tag == "label":
            self.open[-1].label = " ".join("".join(filter(_is_shown, element.label)).split())

    def text(self, text: str) -> None:
        element = self.open[-1]
        if element.tag == "label":
            element.label = (element.label + text).lstrip()[:300]
        elif text.strip() and element.tag in TAKEN:
            raise element.error(
                f'the text {quoted(text.strip())} has no meaning here. A number is <float value="..."/>.'
            )


def _is_shown(letter: str) -> bool:
    return letter.isprintable() or letter.isspace()


def _refuse_others(root: Element) -> None:
    others: dict[str, Element] = {}
    stack = [root]
    while stack:
        if (element := stack.pop()).tag in TAKEN:
            stack += reversed(element.children)
        else:
            others.setdefault(element.tag, element)
    if negation := next((element for tag, element in others.items() if tag in NEGATIONS), None):
        raise negation.error(
            f"<{negation.tag}> negates an event, so the tree is not coherent: a repair could cause the top event, and "
            "a spare could do harm. rrap takes only and, or and atleast gates."
        )
    if others:
        first = next(iter(others.values()))
        names = listed([f"<{tag[:40]}> (line {element.line})" for tag, element in others.items()])
        remedies = dict.fromkeys(REMEDIES.get(tag, "Remove it, or write it with what rrap takes.") for tag in others)
        raise first.error(f"rrap does not take {names}. {' '.join(remedies)}")
