"""The hash that tells whether recorded runs are of the same problem.

It is taken of a text that this module writes itself, so that the model's classes are free to grow. The fields of
release 1.0.0 are always written, as that release wrote them. Any other field is written only where it differs from
its default. So a problem keeps its hash for as long as it uses nothing new, and gets another as soon as it does.
"""

import hashlib
from dataclasses import MISSING, Field, fields, is_dataclass
from typing import Any

from rrap_cli.model.problem import Case, Problem

RELEASED_FIELDS = {
    "Subsystem": "name parts redundancy mixing min_units max_units",
    "Part": "name min_reliability max_reliability price figures",
    "Flat": "cost",
    "Tillman": "alpha beta mission_time",
    "Mettas": "base_cost feasibility min_reliability limit_reliability",
    "Active": "required",
    "Standby": "switch",
    "AtLeast": "count blocks",
    "Paths": "paths",
    "Links": "links",
    "Case": "name objective target limits ignore_limits design_life downtime_cost replacement_factor replacement",
}


def fingerprint(problem: Problem, case: Case) -> str:
    """Of all that decides a run's outcome. Titles, comments, published designs and other cases are left out."""
    uses = {name: resource.use.steps for name, resource in problem.resources.items()}
    facts: tuple[object, ...] = (problem.subsystems, problem.structure, uses, case)
    if problem.groups:
        facts += (dict(sorted(problem.groups.items())),)
    if problem.load_curve:
        facts += (problem.load_curve,)
    return hashlib.sha256(_text(facts).encode()).hexdigest()[:16]


def _text(value: Any) -> str:
    if is_dataclass(value):
        written = ", ".join(f"{name}={_text(getattr(value, name))}" for name in _written_fields(value))
        return f"{type(value).__name__}({written})"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_text(key)}: {_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, tuple):
        return "(" + ", ".join(map(_text, value)) + (",)" if len(value) == 1 else ")")
    if isinstance(value, float):
        return str(float(value))
    if isinstance(value, str):
        return str.__repr__(value)  # the literal, as the language defines it
    if value is None or isinstance(value, int):
        return str(value)
    raise TypeError(f"the problem's hash has no text for a {type(value).__name__}")


def _written_fields(record: Any) -> list[str]:
    released = RELEASED_FIELDS.get(type(record).__name__, "").split()
    added = [
        field.name
        for field in fields(record)
        if field.compare and field.name not in released and getattr(record, field.name) != _default(field)
    ]
    return released + sorted(added)


def _default(field: "Field[Any]") -> object:
    return field.default if field.default_factory is MISSING else field.default_factory()
