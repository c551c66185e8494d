"""A claimed design, its verdict, and its distance from the optimum."""

from rrap_cli.evaluation.evaluate import loss_of, mpi, relative_excess
from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.document import Cell, Document, Table, Text
from rrap_cli.output.views import cells, results
from rrap_cli.studies.claims import Assessment

VERDICTS = {"feasible": "feasible", "rounding": "within rounding", "infeasible": "infeasible"}


def claim(problem: Problem, case: Case, assessment: Assessment, optimum: Result) -> Document:
    scored = assessment.evaluation
    gap = relative_excess(loss_of(case, scored), loss_of(case, optimum)) if optimum.design else None
    rows: list[results.Row] = [
        ["Status", Cell(VERDICTS[assessment.verdict]), Cell(optimum.status)],
        *results.design_rows(problem, [scored.design, optimum.design]),
        *results.system_rows([scored, optimum]),
    ]
    for name in problem.resources:
        uses = [each.resources.get(name) for each in (scored, optimum)]
        rows.append([f"Use of {name}", *(cells.amount(use.used if use else None) for use in uses)])
        rows.append([f"Slack of {name}", *map(cells.slack, uses)])
    rows += [*results.cost_rows([scored, optimum]), ["Gap to rrap's", cells.figure(gap), cells.EMPTY]]
    notes = [*verdict_notes(assessment), *_distance(case, assessment, optimum, gap), *results.notes([optimum])]
    table = Table("", ["Design", "Claimed", "rrap"], results.filled(rows), notes)
    data = scored.to_dict() | {
        "verdict": assessment.verdict,
        "real_violations": assessment.real,
        "explained_by_rounding": assessment.explained,
        "gap": gap,
        "mpi": None if optimum.down is None else mpi(optimum.down, scored.down),
        "optimum": optimum.to_dict(),
    }
    return Document(cells.heading(problem), [Text("", [cells.question(case)]), table], data, table)


def verdict_notes(assessment: Assessment) -> list[str]:
    rounding = f"Rounding r to {assessment.places} place{'s' * (assessment.places != 1)}"
    notes = []
    if assessment.real:
        unexplained = f" {rounding} cannot explain this." * (assessment.places is not None)
        notes.append(f"Infeasible: {'; '.join(assessment.real)}.{unexplained}")
    if assessment.explained:
        notes.append(f"As typed, {'; '.join(assessment.explained)}. {rounding} can explain this.")
    return notes


def _distance(case: Case, assessment: Assessment, optimum: Result, gap: float | None) -> list[str]:
    if gap is None:
        return []
    loss, best = cells.loss_name(case), "the proved optimum" if optimum.status == "optimal" else "the best design found"
    feasible = assessment.verdict == "feasible"
    if feasible and abs(gap) <= max(optimum.gap or 0.0, 1e-12) and optimum.status == "optimal":
        return [f"The design is feasible, and matches {best}."]
    if gap < 0 and not feasible:
        return [f"Its {loss} is {-100 * gap:.3g}% below that of {best}, but only because it breaks a rule."]
    side = f"{100 * abs(gap):.3g}% {'above' if gap >= 0 else 'below'}"
    return [f"{'The design is feasible. ' * feasible}Its {loss} is {side} that of {best}."]
