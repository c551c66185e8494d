"""What the runs on a case are set beside: the optimum, and the published designs."""

from typing import Any

from rrap_cli.bench.designs import PRINTED
from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.bench.run import GAP
from rrap_cli.errors import InputError
from rrap_cli.evaluation.evaluate import evaluate, loss_of
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.files.builtin import builtin_problems
from rrap_cli.files.load import load
from rrap_cli.files.saved import read_design
from rrap_cli.model.problem import RELIABILITY, Case, Problem
from rrap_cli.solvers.heuristic.encoding import Encoding
from rrap_cli.studies.claims import assess
from rrap_cli.studies.solving import Solver

NO_DESIGN: dict[str, Any] = {"objective": None, "loss": None, "down": None, "design": [], "resources": {}}


def reference_of(problem: Problem, case: Case, solver: Solver) -> dict[str, Any]:
    """A record's field `optimum`."""
    published = {"published": _published(problem, case), "caveat": problem.comparison.caveat}
    try:
        result = solver(problem, case)
    except InputError:  # too large for the exact solver, though not for a heuristic
        return {"status": "unknown", "bound": None} | NO_DESIGN | published
    return {"status": result.status, "bound": result.bound} | figures_of(case, result) | published


def with_references(runs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Release 1.0.0 recorded no slacks and no designs to compare with. For a built-in problem they can be added."""
    if all("design" in run["optimum"] for run in runs) or not (built_in := _built_in(runs[0])):
        return runs
    problem, case = built_in
    reference, completed = reference_of(problem, case, Solver(gap=GAP)), []
    for run in runs:
        if run["design"]:
            scored = evaluate(problem, case, read_design(problem, run["design"], run["copies"])).to_dict()
            run = run | {"design": scored["design"], "resources": scored["resources"]}
        completed.append(run | {"optimum": reference | run["optimum"]})
    return completed


def variables_in(runs: list[dict[str, Any]]) -> int | None:
    """Of the runs of one case. Releases up to 1.1.0 did not record it, and it is then known for a built-in problem."""
    if recorded := next((run["variables"] for run in runs if run["variables"]), None):
        return int(recorded)
    return len(Encoding(*built_in).names) if (built_in := _built_in(runs[0])) else None


def caveat_of(runs: list[dict[str, Any]]) -> str:
    """What the problem says of how far its figures can be trusted, found in the same way."""
    if recorded := [run["optimum"]["caveat"] for run in runs if "caveat" in run["optimum"]]:
        return str(recorded[0])
    return built_in[0].comparison.caveat if (built_in := _built_in(runs[0])) else ""


def _built_in(run: dict[str, Any]) -> tuple[Problem, Case] | None:
    if not (path := builtin_problems().get(run["problem"])):
        return None
    problem = load(path)
    case = problem.cases.get(run["case"])
    return (problem, case) if case and fingerprint(problem, case) == run["problem_hash"] else None


def figures_of(case: Case, scored: Result | Evaluation) -> dict[str, Any]:
    """`down` is the unreliability or the unavailability."""
    if not scored.design:
        return dict(NO_DESIGN)
    data = scored.to_dict()
    figures = {key: data[key] for key in ("objective", "design", "resources", "copies") if key in data}
    return figures | {"loss": loss_of(case, scored), "down": scored.down}


def _published(problem: Problem, case: Case) -> list[dict[str, Any]]:
    """Scored from the printed designs. Without a design, a printed reliability stands as it is."""
    found = []
    for entry in problem.published:
        if entry.case != case.name:
            continue
        if entry.claim:
            assessed = assess(problem, case, entry.claim)
            found.append({"name": entry.name, "verdict": assessed.verdict} | figures_of(case, assessed.evaluation))
        elif case.objective == RELIABILITY and (printed := entry.figures.get(RELIABILITY)):
            figures = {"objective": printed.value, "loss": 1 - printed.value, "down": 1 - printed.value}
            found.append({"name": entry.name, "verdict": PRINTED} | NO_DESIGN | figures)
    return found
