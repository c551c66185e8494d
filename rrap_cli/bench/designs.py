"""Each solver's best design, beside the published designs and the optimum."""

from dataclasses import dataclass, replace
from typing import Any

from rrap_cli.bench.statistics import Contest
from rrap_cli.evaluation.evaluate import mpi
from rrap_cli.model.problem import RELIABILITY

PUBLISHED, SOLVER, OPTIMUM = "published", "solver", "optimum"
PRINTED = "printed"


@dataclass(frozen=True)
class BestDesign:
    """`down` is its unreliability or unavailability. A solver has an `mpi` over each other design, by name."""

    problem: str
    case: str
    name: str
    kind: str
    objective: float
    loss: float
    down: float | None
    design: list[dict[str, Any]]
    resources: dict[str, dict[str, Any]]
    verdict: str
    """Of a published design: `feasible`, `rounding` or `infeasible`, or `printed` where there is only its figure."""
    mpi: dict[str, float | None]
    copies: dict[str, int]


def best_designs(contest: Contest) -> list[BestDesign]:
    def entry(name: str, kind: str, scored: dict[str, Any]) -> BestDesign:
        figures = (scored["objective"], scored["loss"], scored.get("down"))
        details = (scored.get("design", []), scored.get("resources", {}), scored.get("verdict", "feasible"))
        return BestDesign(contest.problem, contest.case, name, kind, *figures, *details, {}, scored.get("copies", {}))

    found = [entry(each["name"], PUBLISHED, each) for each in contest.optimum.get("published", [])]
    for entrant in contest.entrants:
        if feasible := [run for run in entrant.runs if run["loss"] is not None]:
            best = min(feasible, key=lambda run: run["loss"])
            found.append(entry(entrant.solver, SOLVER, best | {"down": best[f"un{contest.measure}"]}))
    if contest.proved:
        found.append(entry("Optimum", OPTIMUM, contest.optimum))
    if contest.aim != RELIABILITY:
        return found
    return [
        replace(own, mpi={other.name: mpi(own.loss, other.loss) for other in found if other is not own})
        if own.kind == SOLVER
        else own
        for own in found
    ]
