"""What a reader of a result should know beside its figures."""

from rrap_cli.evaluation.ceiling import ceiling_note
from rrap_cli.evaluation.result import Allocation
from rrap_cli.model.problem import Case, Problem
from rrap_cli.notes import Kind, Note
from rrap_cli.wording import listed

INFERRED = "Inferred, not given by the source"


def notes_on(problem: Problem, case: Case, design: tuple[Allocation, ...]) -> tuple[Note, ...]:
    """`design` is empty if there is none."""
    from_files = (Note(text, Kind.READING) for text in problem.notes)
    on_design = (*bound_notes(problem, design), *_start_note(problem, design))
    return (*on_design, *ceiling_note(problem, case), *inferred_note(case), *from_files)


def bound_notes(problem: Problem, design: tuple[Allocation, ...]) -> tuple[Note, ...]:
    """The subsystems that sit on a bound of their own, where it left a choice."""
    held: dict[str, list[str]] = {
        "max_units": [],
        "at_most": [],
        "the most copies": [],
        "max_reliability": [],
        "min_reliability": [],
    }
    for subsystem, allocation in zip(problem.subsystems, design):
        if max(subsystem.min_units, min(subsystem.duty.required)) < allocation.x == subsystem.max_units:
            held["max_units"].append(subsystem.name)
        for part in subsystem.parts:
            if allocation.parts and part.installed < allocation.parts.get(part.name, 0) == part.at_most:
                held["at_most"].append(f"{subsystem.name} ({part.name})")
        for field in ("max_reliability", "min_reliability"):
            if subsystem.chosen and allocation.r == getattr(subsystem.parts[0], field):
                held[field].append(subsystem.name)
    for group in problem.copied if design else ():
        if (copies := design[group.head].copies) and group.copies.least < copies[group.name] == group.copies.most:
            held["the most copies"].append(group.name)
    return tuple(
        Note(f"At {field}: {listed(names)}. A wider bound may allow a better design.", Kind.AT_BOUND)
        for field, names in held.items()
        if names
    )


def _start_note(problem: Problem, design: tuple[Allocation, ...]) -> tuple[Note, ...]:
    """A generator that backs up the grid is the usual case. Under a load curve, units may wait at the lower steps."""
    names = [
        subsystem.name
        for subsystem, allocation in zip(problem.subsystems, design)
        if 0 < allocation.x == allocation.running
        and not (subsystem.load and problem.load_curve)
        and any(part.start < 1 and (not allocation.parts or part.name in allocation.parts) for part in subsystem.parts)
    ]
    text = (
        f"No unit waits in {listed(names)}, so `start` plays no part: the units that are needed count as running all "
        "the time. If they must start too, allow for that in their mtbf."
    )
    return (Note(text, Kind.NO_EFFECT),) if names else ()


def inferred_note(case: Case) -> tuple[Note, ...]:
    return (Note(f"{INFERRED}: {listed(inferred_values(case))}.", Kind.INFERRED),) if case.inferred else ()


def inferred_values(case: Case) -> list[str]:
    return [f"{key} {value:.12g}" if isinstance(value := getattr(case, key), float) else key for key in case.inferred]
