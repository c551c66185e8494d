"""Change a field in the subsystems as they were written, as somebody would who edited the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from rrap_cli.errors import quoted
from rrap_cli.files.assemble import Origin
from rrap_cli.files.fields import NUMBER, RATES, TABLE
from rrap_cli.files.node import Node
from rrap_cli.files.parameters import Parameter, Value, read_figure
from rrap_cli.files.proof_tests import split_intervals
from rrap_cli.files.rows import Context, Row
from rrap_cli.model.lives import FIT

Fields = dict[str, Node]
SYNONYMS = (RATES, ("reliability", "unreliability"), ("availability", "unavailability"))
"""Fields that state one figure in different ways. A change to one reaches a unit that is written with another."""
FAILURES = (*(name for names in SYNONYMS for name in names), "shape", "scale", "pfd")
"""A unit that has none of one of these states its failures in another way, which a new field would not replace."""
CONVERSIONS: dict[str, tuple[Callable[[Decimal], Decimal], Callable[[Decimal], Decimal]]] = {
    "mtbf": (lambda time: 1 / time, lambda rate: 1 / rate),
    "fit": (lambda fit: fit * Decimal(repr(FIT)), lambda rate: rate / Decimal(repr(FIT))),
    **dict.fromkeys(("reliability", "availability"), (lambda up: 1 - up, lambda down: 1 - down)),
}
"""To and from the synonym that is not listed."""


def rewritten(origin: Origin, parameter: Parameter, value: Value) -> Origin:
    edit = _Edit(origin, parameter, value)
    return edit.of_all() if parameter.subsystem is None else edit.of_one()


@dataclass(frozen=True)
class _Edit:
    origin: Origin
    parameter: Parameter
    value: Value

    @property
    def keys(self) -> tuple[str, ...]:
        """The field and its synonyms. One that a formula reads has none, and is no other's."""
        field, figures = self.parameter.field, self.origin.figures
        names = next((names for names in SYNONYMS if field in names and field not in figures), ())
        return (field, *(name for name in names if name != field and name not in figures))

    @property
    def defaults(self) -> Fields:
        return self.origin.defaults.mapping() if self.origin.defaults else {}

    def of_all(self) -> Origin:
        """Wherever the file gives the field. If it is nowhere, or is wanted everywhere, also under defaults."""
        field, rows = self.parameter.field, self.origin.rows.items()
        given = [node for fields in (self.defaults, *(row.mapping() for row in rows)) for node in self._given(fields)]
        sparing = field == "common_cause" and not self.parameter.everywhere and any(node.number() for node in given)
        if not given and (self.value.is_factor or field in FAILURES):
            raise self.parameter.error(f"no subsystem gives {field}. Change a field that the file has.")
        defaults = self._within(self.defaults, sparing)
        nowhere = not given or (field == "common_cause" and not sparing)
        if (nowhere or self.parameter.everywhere) and not (self.value.is_factor or field in FAILURES):
            defaults[field] = self._node(self.value.number, self.value.unit)
        changed = [replace(row, value=self._within(row.mapping(), sparing)) for row in rows]
        return replace(self.origin, rows=replace(self.origin.rows, value=changed), defaults=Node(defaults, self._place))

    def of_one(self) -> Origin:
        rows = [
            self._subsystem(row) if _name(row) == self.parameter.subsystem else row for row in self.origin.rows.items()
        ]
        return replace(self.origin, rows=replace(self.origin.rows, value=rows))

    def _subsystem(self, node: Node) -> Node:
        row = self._row(self.defaults, node)
        field, part = TABLE.get(self.parameter.field), self.parameter.part
        if "parts" not in row.merged or (field and not field.of_part):
            return self._own(row, self.defaults)
        listed = row.merged["parts"]
        parts = [
            self._own(self._row(row.merged, each), row.merged) if part in (None, _name(each)) else each
            for each in listed.items()
        ]
        return replace(node, value=row.own | {"parts": replace(listed, value=parts)})

    def _own(self, row: Row, inherited: Fields) -> Node:
        """The row with the changed field as its own, and with any other that it stood beside."""
        field, key = self.parameter.field, next((key for key in self.keys if key in row.merged), None)
        pinned = field == "reliability" and "max_reliability" in row.merged and not self.value.is_factor
        if key is None and (self.value.is_factor or field in FAILURES) and not pinned:
            stated = next((name for name in FAILURES if name in row.merged), None) if field in FAILURES else None
            remedy = (
                f"Change its {stated}."
                if stated
                else "Give it one in the file."
                if field in FAILURES
                else "Set a value."
            )
            raise self.parameter.error(f"{row.label} has no {field}. {remedy}")
        own = {name: node for name, node in row.own.items() if name not in self.keys}
        own[field] = self._changed(key, row.merged[key]) if key else self._node(self.value.number, self.value.unit)
        after = self._row(inherited, replace(row.node, value=own)).merged
        kept = {name: node for name, node in row.merged.items() if name not in after and name not in self.keys}
        return replace(row.node, value=(kept if key else {}) | own)

    def _given(self, fields: Fields) -> Iterator[Node]:
        yield from (fields[key] for key in self.keys if key in fields)
        for part in fields["parts"].items() if "parts" in fields else ():
            yield from self._given(part.mapping())

    def _within(self, fields: Fields, sparing: bool) -> Fields:
        """With `sparing`, a figure of 0 stays."""
        changed = dict(fields)
        for key in self.keys:
            if key in fields and not (sparing and fields[key].number() == 0):
                changed[self.parameter.field] = self._changed(key, changed.pop(key))
        if listed := fields.get("parts"):
            parts = [replace(part, value=self._within(part.mapping(), sparing)) for part in listed.items()]
            changed["parts"] = replace(listed, value=parts)
        return changed

    def _changed(self, key: str, node: Node) -> Node:
        """What a node that stands under `key` becomes, under the field's own name."""
        if not self.value.is_factor:
            return self._node(self.value.number, self.value.unit)
        if key == "proof_test":
            intervals = node.items() if isinstance(node.value, list) else split_intervals(node)
            if len(intervals) > 1 or isinstance(node.value, list):
                return Node([self._changed(key, item) for item in intervals], self._place, key)
        if str(node.value).strip()[:1].isalpha():
            raise self.parameter.error(
                f"a factor needs a number, but {key} is {quoted(node.value)} at {node.place}. "
                "Change a field of that price model."
            )
        given = read_figure(node, TABLE[key].dimension if key in TABLE else NUMBER)
        number = Decimal(repr(given.number))
        if key != (field := self.parameter.field):
            number = CONVERSIONS[key][0](number) if key in CONVERSIONS else number
            if field == "mtbf" and not number:
                raise self.parameter.error(f"{key} is 0 at {node.place}, which is no mtbf. Put the factor on {key}.")
            number = CONVERSIONS[field][1](number) if field in CONVERSIONS else number
        return self._node(float(number * Decimal(repr(self.value.number))), given.unit)

    def _node(self, number: float, unit: str) -> Node:
        return Node(f"{repr(number).removesuffix('.0')} {unit}".strip(), self._place, self.parameter.field)

    def _row(self, inherited: Fields, node: Node) -> Row:
        context = Context(self.origin.figures, self.origin.strict, self.origin.repaired, notes=[])
        return Row.over(inherited, node, quoted(_name(node)), context)

    @property
    def _place(self) -> str:
        return f"{self.parameter.option} {self.parameter.name}"


def _name(row: Node) -> str:
    return row.mapping()["name"].text()
