"""A row for each point of a sweep."""

from rrap_cli.evaluation.result import Allocation, Result
from rrap_cli.model.problem import RELIABILITY, TCO
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Footnotes, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import COSTS, Row
from rrap_cli.studies.sweep import TARGET, Sweep

ABBREVIATIONS = dict(zip(("PC", "RC", "DTC"), COSTS))


def sweep(study: Sweep) -> Document:
    problem, case = study.problem, study.case
    label = f"Limit on {study.parameter}" if study.parameter in problem.resources else study.parameter.replace("_", " ")
    short = len(problem.subsystems) <= 8 and not any(each.catalogue for each in problem.subsystems)
    spent = list(problem.resources)[:3] if case.objective == RELIABILITY else []
    header = [cells.capital(label), "Status", "Reliability", *(f"Use of {name}" for name in spent)]
    header += [cells.capital(cells.objective_name(case))] * (case.objective != RELIABILITY)
    header += list(ABBREVIATIONS) * (case.objective == TCO)

    footnotes, rows, sheet = Footnotes(), [], []
    last: tuple[Allocation, ...] = ()
    for value, result in zip(study.values, study.results):
        row: Row = [
            cells.setting(value) if study.parameter == TARGET else cells.figure(value, 8),
            Cell(result.status, mark=footnotes.mark(_unproved(result))),
            cells.reliability(result.reliability, result.unreliability),
            *(cells.amount(result.resources[name].used if result.design else None) for name in spent),
            *[cells.amount(result.objective)] * (case.objective != RELIABILITY),
            *[cells.amount(getattr(result.tco, part, None)) for part in COSTS] * (case.objective == TCO),
        ]
        x, changed = cells.vector(result.design), cells.changes(last, result.design)
        rows.append(
            [*row, x + " *" * bool(changed)] if short else [*row, changed or ("the same" if last and x else "")]
        )
        sheet.append([*row, cells.figure(result.gap), x, "yes" if changed else "no", result.reason or ""])
        last = result.design or last

    notes = ["* x changes here."] * (short and any(str(row[-1]).endswith("*") for row in rows)) + footnotes.notes()
    notes += ["PC, RC and DTC are the procurement, replacement and downtime costs."] * (case.objective == TCO)
    notes += dict.fromkeys(
        note for result in study.results for note in result.notes if note.kind in (Kind.INFERRED, Kind.READING)
    )
    intro = Text("", [f"{cells.question(case)} Each row changes the {label.replace('Limit', 'limit')}."])
    points = [{"value": value, **result.to_dict()} for value, result in zip(study.values, study.results)]
    return Document(
        cells.heading(problem),
        [intro, Table("", [*header, "x" if short else "Change in x"], rows, notes)],
        {"problem": problem.name, "case": case.name, "parameter": study.parameter, "points": points},
        Table("", [*(ABBREVIATIONS.get(each, each) for each in header), "Gap", "x", "x changes", "Reason"], sheet),
    )


def _unproved(result: Result) -> list[str]:
    """Reasons that differ only in the point's own value share a footnote."""
    if result.reason:
        return [f"{cells.capital(result.reason.gist)}."]
    return [note for note in result.notes if note.kind is Kind.UNPROVED]
