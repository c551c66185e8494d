"""The paper's tables, recomputed: designs side by side, then the totals and the ranked criteria."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from rrap_cli.model.problem import RELIABILITY, TCO, Problem
from rrap_cli.output.document import Cell, Document, Footnotes, Table
from rrap_cli.output.views import cells, results
from rrap_cli.output.views.claim import VERDICTS, verdict_notes
from rrap_cli.output.views.findings import disagreement
from rrap_cli.output.views.results import Row
from rrap_cli.studies.audit import EVERY_ROW
from rrap_cli.studies.compare import Compared, Contender, ranks
from rrap_cli.studies.figures import MPI, slack_key
from rrap_cli.wording import amount_text, listed

NO_DESIGN = "No design was published, so this row follows from its printed reliability and slacks."


def comparison(studies: Sequence[Compared]) -> Document:
    sections = [table for study in studies for table in tables(study)]
    return Document("", sections, {"comparisons": [data(study) for study in studies]})


def tables(study: Compared) -> list[Table]:
    return [_designs(study), *([_totals(study), _criteria(study)] if study.problem.comparison.criteria else [])]


def data(study: Compared) -> dict[str, Any]:
    criteria = {
        name: ranks([_value(each, name) for each in study.contenders]) for name in study.problem.comparison.criteria
    }
    designs = [
        {
            "name": each.name,
            "source": each.published.source if each.published else "rrap",
            **(each.scored.to_dict() if each.scored else {RELIABILITY: _value(each, RELIABILITY)}),
            "verdict": each.assessment.verdict if each.assessment else None,
            MPI: _value(each, MPI),
            "reference_tco": _value(each, TCO),
            "criteria": {name: {"value": _value(each, name), "rank": rank[at]} for name, rank in criteria.items()},
        }
        for at, each in enumerate(study.contenders)
    ]
    return {
        "problem": study.problem.name,
        "reference": study.reference.case,
        "designs": designs,
        "findings": [finding.to_dict() for finding in study.findings],
        "notes": _mpi_notes(study),
    }


def source_of(problem: Problem, key: str) -> str:
    """The first source that prints a figure."""
    return next((name for entry in problem.published for name, printed in entry.printed.items() if key in printed), "")


def _title(study: Compared, source: str, subject: str = "") -> str:
    return cells.heading(study.problem) + (f", {subject}" if subject else "") + (f" ({source})" if source else "")


def _value(contender: Contender, key: str) -> float | None:
    return contender.figures[key].value if key in contender.figures else None


class _Marker:
    """Puts a footnote on each figure of some sources whose print disagrees."""

    def __init__(self, study: Compared, sources: Collection[str]) -> None:
        self.findings = [finding for finding in study.findings if finding.source in sources]
        self.footnotes = Footnotes()

    def __call__(self, contender: Contender, key: str, cell: Cell) -> Cell:
        name = contender.name if contender.published else None
        own = [each for each in self.findings if each.design == name and each.printed]
        causes = [each.cause for each in own if each.figure == key]
        notes = [disagreement([each for each in own if each.cause == cause]) for cause in causes]
        return replace(cell, mark=self.footnotes.mark(notes))


def _designs(study: Compared) -> Table:
    problem = study.problem
    shown = [each for each in study.contenders if each.scored or not problem.comparison.criteria]
    sources = {each.published.source for each in shown if each.published}
    everywhere = {finding.source for finding in study.findings}
    mark = _Marker(study, sources if problem.comparison.criteria else everywhere)

    def status(each: Contender) -> Cell:
        if each.assessment:
            verdict = VERDICTS[each.assessment.verdict].replace("within ", "")
            notes = [f"{each.name}. {note}" for note in verdict_notes(each.assessment)]
            return Cell(verdict, mark=mark.footnotes.mark(notes))
        return Cell(each.result.status) if each.result else Cell("no design", mark=mark.footnotes.mark([NO_DESIGN]))

    rows = results.design_rows(problem, [each.scored.design if each.scored else () for each in shown], compact=True)
    rows.append(["R_s", *(mark(each, RELIABILITY, _reliability(each)) for each in shown)])
    rows.append(["MPI (%)", *(mark(each, MPI, cells.fixed(_value(each, MPI))) for each in shown)])
    for name in problem.resources:
        rows.append([f"Slack of {name}", *(mark(each, slack_key(name), _slack(each, name)) for each in shown)])
    if not problem.comparison.criteria:
        rows.append(["TCO", *(mark(each, TCO, cells.amount(_value(each, TCO))) for each in shown)])
    rows.append(["Status", *map(status, shown)])
    notes = [*mark.footnotes.notes(), *_mpi_notes(study), *results.notes(study.results)]
    title = _title(study, min(sources) if len(sources) == 1 else "")
    return Table(title, ["Design", *(each.name for each in shown)], results.filled(rows), notes)


def _totals(study: Compared) -> Table:
    source = source_of(study.problem, TCO)
    mark, limited = _Marker(study, [source]), study.problem.case(study.reference.case).limits
    rows: list[Row] = [
        [
            each.name + " *" * (not each.scored),
            mark(each, TCO, cells.fixed(_value(each, TCO))),
            mark(each, RELIABILITY, _reliability(each)),
            *(mark(each, slack_key(name), _slack(each, name)) for name in limited),
        ]
        for each in _by_reliability(study)
    ]
    notes = [*_starred(study), *mark.footnotes.notes(), *_tco_note(study)]
    header = ["Design", "TCO", "R_s", *(f"Slack of {name}" for name in limited)]
    return Table(_title(study, source, "totals"), header, rows, notes)


def _criteria(study: Compared) -> Table:
    criteria, shown = study.problem.comparison.criteria, _by_reliability(study)
    source = source_of(study.problem, next(iter(criteria)))
    mark = _Marker(study, [source])
    rows: list[Row] = [[each.name + " *" * (not each.scored)] for each in shown]
    for name, divisor in criteria.items():
        values = [_value(each, name) for each in shown]
        for row, each, value, rank in zip(rows, shown, values, ranks(values)):
            cell = (
                _reliability(each) if divisor == RELIABILITY else Cell("" if value is None else f"{value:#.7g}", value)
            )
            row += [mark(each, name, cell), cells.count(rank)]
    meanings = [
        f"{name} is R_s" + f" / {by.replace(TCO, 'TCO')}" * (by != RELIABILITY) for name, by in criteria.items()
    ]
    notes = [f"{listed(meanings)}. Values that agree to seven digits share a rank.", *_starred(study)]
    notes += [
        *mark.footnotes.notes(),
        *(f"In print: {each.cause}" for each in mark.findings if each.design == EVERY_ROW),
    ]
    header = ["Design", *(label for name in criteria for label in (name, f"{name} rank"))]
    return Table(_title(study, source, "criteria"), header, rows, notes, together=2)


def _by_reliability(study: Compared) -> list[Contender]:
    return sorted(
        study.contenders, key=lambda each: float(f"{_value(each, 'unreliability') or 0:.6g}") if each.figures else 1
    )


def _reliability(contender: Contender) -> Cell:
    return cells.reliability(_value(contender, RELIABILITY), _value(contender, "unreliability"))


def _slack(contender: Contender, name: str) -> Cell:
    if contender.scored:
        return cells.slack(contender.scored.resources.get(name))
    return cells.amount(_value(contender, slack_key(name)))


def _starred(study: Compared) -> list[str]:
    return [f"* {NO_DESIGN}"] * any(not each.scored for each in study.contenders)


def _tco_note(study: Compared) -> list[str]:
    return [f"Every TCO here uses the parameters of the case {study.reference.case}."] * bool(study.reference.tco)


def _mpi_notes(study: Compared) -> list[str]:
    name = f"rrap {study.reference.case}"
    notes = [f"MPI is the share of a design's unreliability that {name} removes."] * bool(study.reference.design)
    for resource, used, limit in study.overspent():
        notes.append(
            f"The MPI is not like for like: {name} spends {amount_text(used, 2)} of {resource}, "
            f"where other designs were held to {limit:.12g}."
        )
    return notes + _tco_note(study) * (not study.problem.comparison.criteria)
