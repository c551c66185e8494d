"""Fault trees in the Open-PSA Model Exchange Format, as groups of subsystems. docs/fault-trees.md states the rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.files.trees.gates import Group, groups_of, top_gate
from rrap_cli.files.trees.model import Model
from rrap_cli.files.trees.values import Values
from rrap_cli.notes import reading, sentences


@dataclass(frozen=True)
class Tree:
    top: str
    groups: dict[str, Group]
    """Each works while its gate's event has not happened. The top's comes first."""
    chances: dict[str, float]
    """Of the basic events that the groups name."""
    common_causes: frozenset[str]
    """Those of the basic events that stand for a CCF group."""
    labels: dict[str, str]
    is_timed: bool
    """Whether any chance depends on the mission time."""
    assumptions: tuple[str, ...]
    """The notes on which the chances or the groups rest."""


def read_tree(paths: Sequence[Path], top: str | None, mission_time: float, notes: list[str]) -> Tree:
    remarks: list[str] = []
    model = Model(paths, remarks)
    gate = top_gate(model, top)
    groups, events = groups_of(model, gate, notes)
    if len(events) > limits.SUBSYSTEMS:
        raise InputError(
            f"{gate.place}: the tree has {len(events):,} basic events, and the limit is {limits.SUBSYSTEMS:,}. "
            "Choose a lower gate with --top."
        )
    values = Values(model, mission_time, notes)
    chances = {name: values.chance(event) for name, event in events.items()}
    assumptions = tuple(sentences(notes))
    notes += remarks
    for name, event in model.events.items():
        if event.kind == "basic-event" and name not in events:
            notes.append(
                reading(
                    event.place, "the top event does not depend on {}, which the parts list leaves out.", repr(name)
                )
            )
    labels = {name: event.label for name, event in (model.events | events).items() if event.label}
    common = frozenset(name for name, event in events.items() if event.kind == "CCF-group")
    return Tree(gate.name, groups, chances, common, labels, values.is_timed, assumptions)
