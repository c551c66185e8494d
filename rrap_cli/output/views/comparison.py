"""The paper's tables, recomputed: designs side by side, then the totals and the ranked criteria."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.problem import RELIABILITY, TCO, Problem
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Footnotes, Table
from rrap_cli.output.views import cells, results
from rrap_cli.output.views.printed import amount_in, has_print, label
from rrap_cli.output.views.results import Row
from rrap_cli.output.views.rules import rules_table
from rrap_cli.output.views.summary import summary
from rrap_cli.solvers.notes import INFERRED, inferred_values
from rrap_cli.studies.audit import Fault
from rrap_cli.studies.compare import Compared, Contender, ranks
from rrap_cli.studies.figures import MPI, slack_key, use_key
from rrap_cli.wording import amount_text, given_text, listed, significant

NO_DESIGN = "No design was published, so this row follows from its printed reliability and slacks."
ONLY_FIGURES = "No design was published, so the figures follow from those printed."


def comparison(studies: Sequence[Compared]) -> Document:
    sections = [table for study in studies for table in tables(study)]
    ending = summary(studies)
    return Document("", [*sections, *ending.sections], {"comparisons": list(map(data, studies)), **ending.data})


def tables(study: Compared) -> list[Table]:
    ranked = [_totals(study), _criteria(study)] if study.problem.comparison.criteria else []
    ruled = [rules_table(study.problem, each, study.rules_in(each.case)) for each in study.results if study.rules]
    return [_designs(study), *ranked, *ruled]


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
        "rules": [each.to_dict() for each in study.rules],
        "caveat": study.problem.comparison.caveat,
    }


def source_of(problem: Problem, key: str) -> str:
    """The first source that prints a figure."""
    return next((name for entry in problem.published for name, printed in entry.printed.items() if key in printed), "")


def _title(study: Compared, source: str, subject: str = "") -> str:
    return cells.heading(study.problem) + (f", {subject}" if subject else "") + (f" ({source})" if source else "")


def _symbol(study: Compared) -> str:
    """Every design is scored under the reference case."""
    return "R_s" if study.reference.measure == RELIABILITY else "A_s"


def _value(contender: Contender, key: str) -> float | None:
    return contender.figures[key].value if key in contender.figures else None


class _Marker:
    """Puts a footnote on each figure of some sources whose print disagrees. Those of one cause share a footnote."""

    def __init__(self, study: Compared, sources: Collection[str]) -> None:
        self.findings = [finding for finding in study.findings if finding.source in sources]
        self.footnotes = Footnotes()

    def __call__(self, contender: Contender, key: str, cell: Cell) -> Cell:
        name = contender.name if contender.published else None
        own = [each for each in self.findings if each.design == name and each.printed]
        letters = []
        for cause in dict.fromkeys(each.cause for each in own if each.figure == key):
            printed = ", ".join(f"{label(each.figure)} {each.printed}" for each in own if each.cause == cause)
            letters.append(self.footnotes.share(f"{cause} In print:".strip(), f"{name}, {printed}"))
        return replace(cell, mark=",".join(letters))

    def status(self, contender: Contender) -> Cell:
        if contender.result:
            return Cell(contender.result.status)
        if not (assessment := contender.assessment):
            if any(each.design == contender.name and each.kind is Fault.IMPOSSIBLE for each in self.findings):
                return Cell("impossible")
            return Cell("no design", mark=self.footnotes.mark([ONLY_FIGURES]))
        beyond = "Infeasible:" if assessment.places is None else "Infeasible by more than the rounding of r explains:"
        groups = {beyond: assessment.real, "The rounding of r can explain this:": assessment.explained}
        letters = [
            self.footnotes.share(sentence, f"{contender.name}, {listed(faults)}")
            for sentence, faults in groups.items()
            if faults
        ]
        return Cell(assessment.verdict, mark=",".join(letters))


def _designs(study: Compared) -> Table:
    problem = study.problem
    shown = [each for each in study.contenders if each.scored or not problem.comparison.criteria]
    sources = {each.published.source for each in shown if each.published}
    everywhere = {finding.source for finding in study.findings}
    mark = _Marker(study, sources if problem.comparison.criteria else everywhere)
    rows = results.design_rows(problem, [each.scored.design if each.scored else () for each in shown], compact=True)
    rows.append([_symbol(study), *(mark(each, RELIABILITY, _reliability(each)) for each in shown)])
    if is_on_demand(problem, study.reference.measure):
        downs = [_value(each, "unreliability") for each in shown]
        rows.append(["PFDavg", *(cells.EMPTY if down is None else cells.pfd(down) for down in downs)])
    rows.append(["MPI (%)", *(mark(each, MPI, cells.fixed(_value(each, MPI))) for each in shown)])
    for name in problem.resources:
        if _has_row_of_use(problem, name):
            key = use_key(name)
            rows.append([label(key), *(mark(each, key, amount_in(problem, name, _value(each, key))) for each in shown)])
        rows.append(
            [f"Slack of {name}", *(mark(each, slack_key(name), _slack(study.problem, each, name)) for each in shown)]
        )
    if not problem.comparison.criteria:
        rows.append(["TCO", *(mark(each, TCO, amount_in(problem, TCO, _value(each, TCO))) for each in shown)])
    rows.append(["Status", *map(mark.status, shown)])
    notes = [
        *mark.footnotes.notes(),
        *_mpi_notes(study),
        *results.notes(study.results, but=Kind.INFERRED),
        *_inferred(problem),
        *filter(None, [problem.comparison.caveat]),
    ]
    title = _title(study, min(sources) if len(sources) == 1 else "")
    return Table(title, ["Design", *(each.name for each in shown)], results.filled(rows), notes)


def _has_row_of_use(problem: Problem, resource: str) -> bool:
    """Otherwise its slack says as much."""
    is_minimised = any(case.objective == resource and resource not in case.limits for case in problem.cases.values())
    return is_minimised or bool(source_of(problem, use_key(resource)))


def _totals(study: Compared) -> Table:
    source = source_of(study.problem, TCO)
    mark, limited = _Marker(study, [source]), study.problem.case(study.reference.case).limits
    rows: list[Row] = [
        [
            _starred_name(each),
            mark(each, TCO, (cells.fixed if (_value(each, TCO) or 0) < 1000 else cells.amount)(_value(each, TCO))),
            mark(each, RELIABILITY, _reliability(each)),
            *(mark(each, slack_key(name), _slack(study.problem, each, name)) for name in limited),
        ]
        for each in _by_reliability(study)
    ]
    notes = [*_starred(study), *mark.footnotes.notes(), *_tco_note(study)]
    header = ["Design", "TCO", _symbol(study), *(f"Slack of {name}" for name in limited)]
    return Table(_title(study, source, "totals"), header, rows, notes)


def _criteria(study: Compared) -> Table:
    criteria, shown = study.problem.comparison.criteria, _by_reliability(study)
    source = source_of(study.problem, next(iter(criteria)))
    mark = _Marker(study, [source])
    rows: list[Row] = [[_starred_name(each)] for each in shown]
    for name, divisor in criteria.items():
        values = [_value(each, name) for each in shown]
        for row, each, value, rank in zip(rows, shown, values, ranks(values)):
            cell = (
                _reliability(each) if divisor == RELIABILITY else Cell("" if value is None else f"{value:#.7g}", value)
            )
            row += [mark(each, name, cell), cells.count(rank)]
    meanings = [
        f"{name} is {_symbol(study)}" + ("" if by == RELIABILITY else f" / {'TCO' if by == TCO else by}")
        for name, by in criteria.items()
    ]
    notes = [f"{listed(meanings)}. Values that agree to seven digits share a rank.", *_starred(study)]
    notes += [
        *mark.footnotes.notes(),
        *(f"In print: {each.cause}" for each in mark.findings if each.kind is Fault.SWAPPED_COLUMNS),
    ]
    header = ["Design", *(heading for name in criteria for heading in (name, f"{name} rank"))]
    return Table(_title(study, source, "criteria"), header, rows, notes, together=2)


def _by_reliability(study: Compared) -> list[Contender]:
    """Those that agree to the digits shown keep their order."""
    return sorted(
        study.contenders, key=lambda each: significant(_value(each, "unreliability") or 0, 6) if each.figures else 1
    )


def _reliability(contender: Contender) -> Cell:
    return cells.reliability(_value(contender, RELIABILITY), _value(contender, "unreliability"))


def _slack(problem: Problem, contender: Contender, name: str) -> Cell:
    if contender.scored:
        return cells.slack(contender.scored.resources.get(name), "" if has_print(problem) else name)
    return cells.amount(_value(contender, slack_key(name)))


def _starred_name(contender: Contender) -> str:
    return contender.name if contender.scored else f"{contender.name} *"


def _starred(study: Compared) -> list[str]:
    return [] if all(each.scored for each in study.contenders) else [f"* {NO_DESIGN}"]


def _inferred(problem: Problem) -> list[str]:
    """One note, in which each value stands once with the cases that use it."""
    users: dict[str, list[str]] = {}
    for case in problem.cases.values():
        for value in inferred_values(case):
            users.setdefault(value, []).append(case.name)
    shared: dict[str, list[str]] = {}
    for value, names in users.items():
        shared.setdefault(listed(names), []).append(value)
    clauses = [f"{listed(values)} in {names}" for names, values in shared.items()]
    return [f"{INFERRED}: {'; '.join(clauses)}."] if clauses else []


def _tco_note(study: Compared) -> list[str]:
    return [f"Every TCO here uses the parameters of the case {study.reference.case}."] if study.reference.tco else []


def _mpi_notes(study: Compared) -> list[str]:
    name, measure = f"rrap {study.reference.case}", study.reference.measure
    notes = [f"MPI is the share of a design's un{measure} that {name} removes."] if study.reference.design else []
    for resource, used, limit in study.overspent():
        notes.append(
            f"The MPI is not like for like: {name} spends {amount_text(used, 2)} of {resource}, "
            f"where other designs were held to {given_text(limit)}."
        )
    return notes if study.problem.comparison.criteria else notes + _tco_note(study)
