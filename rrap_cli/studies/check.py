"""The regression run: solve again, and compare with saved baselines."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import evaluate, loss_of
from rrap_cli.evaluation.result import Record, Result
from rrap_cli.files.saved import Saved, read_design
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, Case, Problem
from rrap_cli.studies.solving import Solver
from rrap_cli.wording import apart

GAP, TOLERANCE = 1e-8, 1e-7
"""Each case is proved to within GAP, so that two correct runs always agree within the relative TOLERANCE."""
KEPT = ("status", "objective", "reliability", "unreliability", "design", "copies", "resources", "tco")
KEPT_IF_REPAIRED = (*KEPT, "measure", "availability", "unavailability")


@dataclass(frozen=True)
class Checked(Record):
    problem: str
    case: str
    status: str | None
    objective: float | None
    moved: tuple[str, ...]
    tied: bool = False
    """The solver found another design, and the baseline's is as good."""


def check(problem: Problem, baseline: Saved | None, solver: Solver, tolerance: float) -> tuple[list[Checked], Saved]:
    """What moved, and the baseline brought up to date. Entries that still hold are kept to the last digit."""
    checked, updated = [], {}
    for name, case in problem.cases.items():
        result, saved = solver(problem, case), (baseline or {}).get(name)
        moved = tuple(_moved(problem, case, result, saved, tolerance)) if saved else ("there is no baseline",)
        if result.status not in ("optimal", "infeasible"):
            moved = (f"nothing is proved: the status is {result.status}",)
        kept = KEPT_IF_REPAIRED if case.measure == AVAILABILITY else KEPT
        fresh = {key: value for key, value in result.to_dict().items() if key in kept}
        updated[name] = fresh if moved or not saved else saved
        tied = not moved and _choices(updated[name]) != _choices(fresh)
        checked.append(Checked(problem.name, name, result.status, result.objective, moved, tied))
    gone = [name for name in baseline or {} if name not in problem.cases]
    return checked + [Checked(problem.name, name, None, None, ("the case is gone",)) for name in gone], updated


def _choices(entry: dict[str, Any]) -> list[object]:
    return [entry.get("copies"), *((each["x"], each.get("parts"), each.get("proof_test")) for each in entry["design"])]


def _moved(problem: Problem, case: Case, result: Result, saved: dict[str, Any], tolerance: float) -> Iterator[str]:
    """The optimum must be the same, and the saved design must score as it did. So either of two tied designs passes."""

    def compared(label: str, old: float | None, new: float | None) -> Iterator[str]:
        if old is None or new is None:
            yield from [f"{label} was {old}, is {new}".replace("None", "none")] * (old != new)
        elif not math.isclose(old, new, rel_tol=tolerance):
            yield f"{label} was {apart(old, new, 8)}, is {apart(new, old, 8)}"

    if result.status != saved["status"]:
        yield f"the status was {saved['status']}, is {result.status}"
    if not (result.design and saved["design"]):
        return
    if (was := saved.get("measure", RELIABILITY)) != case.measure:
        yield f"the measure was {was}, is {case.measure}"
        return
    down = f"un{case.measure}"
    measured, label = (down, down) if case.objective == RELIABILITY else ("objective", case.objective)
    optimum = list(compared(label, saved.get(measured), loss_of(case, result)))
    if case.objective == RELIABILITY and not optimum:  # near 0, only the measure itself has the digits
        optimum = list(compared(case.measure, saved["objective"], result.objective))
    if optimum:
        yield from optimum
        old, new = ([each["x"] for each in entry["design"]] for entry in (saved, result.to_dict()))
        if old != new and len(new) <= 20:
            yield f"x was {old}, is {new}"
        if (copies := saved.get("copies") or {}) != (result.copies or {}):
            yield f"the copies were {copies}, are {dict(result.copies or {})}"
    for name in dict.fromkeys([*saved["resources"], *result.resources]):
        if name not in saved["resources"] or name not in result.resources:
            yield f"the resource {name} is {'new' if name in result.resources else 'gone'}"
        else:
            yield from compared(f"the limit on {name}", saved["resources"][name]["limit"], result.resources[name].limit)
    if optimum:
        return
    try:
        again = evaluate(problem, case, read_design(problem, saved["design"], saved.get("copies")))
    except InputError as error:
        yield f"the baseline's design no longer fits: {error}"
        return
    yield from (f"the baseline's design is infeasible: {fault.message}" for fault in again.violations)
    yield from compared(f"the {measured} of the baseline's design", saved.get(measured), loss_of(case, again))
    if measured != down:
        yield from compared(f"its {down}", saved.get(down), again.down)
    for name in sorted(saved["resources"].keys() & again.resources.keys()):
        yield from compared(f"its use of {name}", saved["resources"][name]["used"], again.resources[name].used)
