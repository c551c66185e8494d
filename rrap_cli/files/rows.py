"""A subsystem or a part as it is written, and how its own fields stand over those that it inherits."""

from collections.abc import Collection
from dataclasses import dataclass

from rrap_cli.errors import quoted
from rrap_cli.files.fields import RANGE, RATES, YIELDING
from rrap_cli.files.node import Node
from rrap_cli.notes import reading

STATED = ("availability", "unavailability")


@dataclass(frozen=True)
class Context:
    """What the rest of the file means for its subsystems."""

    figures: dict[str, Node]
    """Each name that formulas read, with the formula's node."""
    strict: bool
    """Whether an idle field is an error, as in YAML, or gets a note, as in a sheet."""
    repaired: bool
    """Whether a case may measure availability, or repair during a mission."""
    notes: list[str]
    curve: bool = False
    """Whether there is a load curve."""

    def is_figure(self, key: str) -> bool:
        return key in YIELDING and key in self.figures


@dataclass(frozen=True)
class Row:
    """A subsystem or a part. `merged` holds its own fields over the inherited ones."""

    node: Node
    label: str
    own: dict[str, Node]
    merged: dict[str, Node]
    context: Context

    @classmethod
    def over(cls, inherited: dict[str, Node], node: Node, label: str, context: Context) -> "Row":
        own = node.mapping()
        displaced = _displaced([key for key in own if not context.is_figure(key)])
        kept = {key: value for key, value in inherited.items() if key not in displaced or context.is_figure(key)}
        return cls(node, label, own, kept | own, context)

    def get(self, key: str) -> Node | None:
        """The field, if it has rrap's meaning."""
        return None if self.context.is_figure(key) else self.merged.get(key)

    def need(self, key: str, purpose: str) -> Node:
        if key not in self.merged:
            raise self.node.error(f"{self.label} has no {key}, {purpose}. Add it here or under defaults.")
        return self.merged[key]

    def idle(self, node: Node, remedy: str) -> None:
        value = "" if node.value is None else f" {quoted(node.value)}"
        message, notes = f"nothing uses {node.key}{value} here", self.context.notes
        if self.context.strict:
            raise node.key_error(f"{message}. {remedy}")
        notes.append(
            reading(node.place, f"nothing uses the {node.key} of {{}}, so it is ignored. {remedy}", self.label)
        )

    def unused(self, key: str, reason: str) -> None:
        """For a field that does not apply here. If it is inherited, it may serve others."""
        if key in self.own and self.get(key):
            self.idle(self.own[key], reason)
        elif node := self.get(key):
            self.note(node, f"{key} does not apply to {{}}. {reason}")

    def note(self, node: Node, sentence: str) -> None:
        """`sentence` has `{}` for the row's name."""
        self.context.notes.append(reading(node.place, sentence, self.label))


def _displaced(own: Collection[str]) -> set[str]:
    """An own way to state a life displaces inherited ones. A long-run figure stays beside a reliability."""
    displaced = set()
    if any(key in own for key in ("reliability", "unreliability", *RANGE, *RATES, "life", "pfd")):
        displaced |= {"reliability", "unreliability", "life", "pfd", "parts"}
    if any(key in own for key in (*RATES, *STATED, "life", "pfd")):
        # min_reliability is also a parameter of a price model
        displaced |= {*RATES, *STATED, "max_reliability", "pfd", "parts"}
    if "load" in own or "required" in own:
        displaced |= {"load", "required"}
    return displaced
