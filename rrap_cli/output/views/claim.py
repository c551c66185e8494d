"""A claimed design, its verdict, and its distance from the optimum."""

from rrap_cli.evaluation.ceiling import ceiling_note
from rrap_cli.evaluation.evaluate import loss_of, mpi, relative_excess
from rrap_cli.evaluation.result import Result
from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.document import Cell, Document, Table, Text
from rrap_cli.output.views import cells, results
from rrap_cli.output.views.decision import BAND_LEAVES_OUT
from rrap_cli.studies.claims import Assessment
from rrap_cli.wording import listed

VERDICTS = {"feasible": "feasible", "rounding": "within rounding", "infeasible": "infeasible"}


def claim(problem: Problem, case: Case, assessment: Assessment, optimum: Result | None) -> Document:
    """`optimum` is None where the units are not bounded tightly enough to find one."""
    scored = assessment.evaluation
    columns: list[results.Scored] = [scored, optimum] if optimum else [scored]
    rows: list[results.Row] = [
        *results.design_rows(problem, [each.design for each in columns]),
        *results.system_rows(columns, problem),
        *results.step_rows(columns),
        *results.share_rows(problem, [case] * len(columns), columns),
    ]
    for name in problem.resources:
        rows.append(results.use_row(name, columns))
        rows.append([f"Slack of {name}", *(cells.slack(each.resources.get(name), name) for each in columns)])
    rows += [*results.cost_rows(columns), *results.saving_rows(problem, [case] * len(columns), columns)]
    status: results.Row = ["Status", Cell(VERDICTS[assessment.verdict])]
    notes, header, gap = verdict_notes(assessment), ["Design", "Claimed"], None
    if assessment.unstated:
        notes.append(f"No strategy is stated for {listed(assessment.unstated)}, so the best is taken. See --running.")
    if optimum:
        gap = relative_excess(loss_of(case, scored), loss_of(case, optimum)) if optimum.design else None
        header.append("rrap")
        status.append(Cell(optimum.status))
        rows.append(["Gap to rrap's", cells.figure(gap), cells.EMPTY])
        notes += [*_distance(problem, case, assessment, optimum, gap), *results.notes([optimum])]
    else:
        notes += ["There is no optimum to compare with. For one, bound the units by max_units or a tighter limit."]
        notes += ceiling_note(problem, case)
    notes += [BAND_LEAVES_OUT] * is_on_demand(problem, case.measure)
    table = Table("", header, results.filled([status, *rows]), notes)
    data = scored.to_dict() | {
        "verdict": assessment.verdict,
        "real_violations": assessment.real,
        "explained_by_rounding": assessment.explained,
        "gap": gap,
        "mpi": mpi(optimum.down, scored.down) if optimum and optimum.down is not None else None,
        "optimum": optimum.to_dict() if optimum else None,
    }
    return Document(cells.heading(problem), [Text("", [cells.question(case, problem)]), table], data, table)


def verdict_notes(assessment: Assessment) -> list[str]:
    rounding = f"Rounding r to {assessment.places} place{'s' * (assessment.places != 1)}"
    notes = []
    if assessment.real:
        unexplained = f" {rounding} cannot explain this." * (assessment.places is not None)
        notes.append(f"Infeasible: {'; '.join(assessment.real)}.{unexplained}")
    if assessment.explained:
        notes.append(f"As typed, {'; '.join(assessment.explained)}. {rounding} can explain this.")
    return notes


def _distance(problem: Problem, case: Case, assessment: Assessment, optimum: Result, gap: float | None) -> list[str]:
    if gap is None:
        return []
    loss, best = (
        cells.loss_name(case, problem),
        "the proved optimum" if optimum.status == "optimal" else "the best design found",
    )
    feasible = assessment.verdict == "feasible"
    if feasible and abs(gap) <= max(optimum.gap or 0.0, 1e-12) and optimum.status == "optimal":
        return [f"The design is feasible, and matches {best}."]
    if gap < 0 and not feasible:
        return [f"Its {loss} is {-100 * gap:.3g}% below that of {best}, but only because it breaks a rule."]
    side = f"{100 * abs(gap):.3g}% {'above' if gap >= 0 else 'below'}"
    return [f"{'The design is feasible. ' * feasible}Its {loss} is {side} that of {best}."]
