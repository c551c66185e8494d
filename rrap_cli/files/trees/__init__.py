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
    labels: dict[str, str]
    is_timed: bool
    """Whether any chance depends on the mission time."""
    assumptions: tuple[str, ...]
    """The notes on which the chances or the groups rest."""


def read_tree(paths: Sequence[Path], top: str | None, mission_time: float, notes: list[str]) -> Tree:
    model = Model(paths)
    gate = top_gate(model, top)
    groups = groups_of(model, gate, notes)
    events = dict.fromkeys(name for group in groups.values() for name in group.members if name not in groups)
    if len(events) > limits.SUBSYSTEMS:
        raise InputError(
            f"{gate.place}: the tree has {len(events):,} basic events, and the limit is {limits.SUBSYSTEMS:,}. "
            "Choose a lower gate with --top."
        )
    values = Values(model, mission_time, notes)
    chances = {name: values.chance(model.events[name]) for name in events}
    assumptions = tuple(sentences(notes))
    for name, event in model.events.items():
        if event.kind == "basic-event" and name not in events:
            notes.append(
                reading(
                    event.place, "the top event does not depend on {}, which the parts list leaves out.", repr(name)
                )
            )
    labels = {name: event.label for name, event in model.events.items() if event.label}
    return Tree(gate.name, groups, chances, labels, values.is_timed, assumptions)
