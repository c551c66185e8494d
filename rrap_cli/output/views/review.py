"""Everything about one problem, for a design review."""

from dataclasses import replace

from rrap_cli.evaluation.result import Result
from rrap_cli.model.assumptions import assumptions
from rrap_cli.model.lives import time_text
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem
from rrap_cli.output import plots
from rrap_cli.output.document import Document, Picture, Section, Table, Text
from rrap_cli.output.views import cells, comparison, results
from rrap_cli.output.views.decision import by_spares, is_large
from rrap_cli.output.views.diagram import block_diagram
from rrap_cli.output.views.solution import decided
from rrap_cli.studies.compare import Compared
from rrap_cli.studies.curve import Curve
from rrap_cli.studies.sweep import Sweep
from rrap_cli.wording import listed

OPTIMAL = (
    "Optimal means that a bound proves that no design is better by more than the gap shown, for the figures given."
)


def review(study: Compared, case: Case, tradeoff: Sweep | Curve | None) -> Document:
    """It opens with the decision for `case`, whose design the diagram shows. The CSV keeps its own order."""
    problem, cases = study.problem, list(study.problem.cases.values())
    result = next(result for result in study.results if result.case == case.name)
    source = [Text("", [f"Source: {problem.source}."])] if problem.source else []
    figures = results.side_by_side(problem, cases, study.results, designs=False)
    tables = [replace(figures, title="The cases side by side"), *_split(study)]
    designs = replace(results.designs_table(problem, study.results), title="The designs")
    published = comparison.tables(study) if problem.published else []
    assumed = Text("Assumptions", [*_assumed(problem), OPTIMAL, *_model(problem), *map(_terms, cases)])
    units = f", with the units of case {case.name}" if result.design else ""
    drawn = result.design if case.measure == RELIABILITY else [replace(each, r=None) for each in result.design]
    sections: list[Section] = [
        *source,
        Text("The decision", [cells.question(case)]),
        *decided(problem, case, result),
        block_diagram(problem, drawn, f"Block diagram{units}"),
        *_tradeoff(problem, result, tradeoff),
        *(tables if len(cases) > 1 else [replace(figures, title="The figures"), *tables[1:]]),
        *_other_designs(study, case, designs),
        *(replace(each, title="Other designs") if each.title == cells.heading(problem) else each for each in published),
        assumed,
    ]
    data = results.data_of(problem, study.results) | {"comparison": comparison.data(study)}
    as_released: list[Section] = [*source, *tables, designs, *published, assumed]
    return Document(cells.heading(problem), sections, data, csv_sections=as_released)


def _other_designs(study: Compared, shown: Case, side_by_side: Table) -> list[Section]:
    others = [result for result in study.results if result.design and result.case != shown.name]
    if not is_large(study.problem):
        return [side_by_side] if others else []
    return [Text(f"The design for case {each.case}", by_spares(study.problem, each.design)) for each in others]


def _split(study: Compared) -> list[Table]:
    rows: list[results.Row] = []
    parts = results.costs_of(study.results)
    for result in study.results:
        if tco := result.tco:
            amounts = [getattr(tco, part) for part in parts]
            shares = [cells.fixed(100 * amount / tco.total if tco.total else None, 1) for amount in amounts]
            rows.append([result.case, cells.money(tco.total), *map(cells.money, amounts), *shares])
    names = list(map(cells.capital, parts))
    return [Table("The TCO split", ["Case", "TCO", *names, *(f"{name} (%)" for name in names)], rows)] if rows else []


def _tradeoff(problem: Problem, result: Result, found: Sweep | Curve | None) -> list[Section]:
    if found is None:
        if not plots.available():
            return [Text("The trade-off", [plots.MISSING])]
        unproved = Picture("The trade-off", "", ["Not drawn, since the case itself is unproved. --plot draws it."])
        return [] if result.status in ("optimal", "infeasible") else [unproved]
    from rrap_cli.output.plots.tradeoff import draw

    notes = ["Each point is a solve of its own."]
    if isinstance(found, Curve) and found.case.target:
        notes.append("The minimum is the least TCO without the case's target.")
    return [plots.picture("The trade-off", lambda: draw(problem, [found], result), notes)]


def _model(problem: Problem) -> list[str]:
    return [f"A subsystem's use of {name} is {each.use.text}." for name, each in problem.resources.items()]


def _assumed(problem: Problem) -> list[str]:
    """Each sentence once. Those that hold for some cases only stand together, behind the names of those cases."""
    users: dict[str, list[str]] = {}
    for case in problem.cases.values():
        for sentence in assumptions(problem, case):
            users.setdefault(sentence, []).append(case.name)
    special: dict[str, list[str]] = {}
    for sentence, names in users.items():
        if len(names) < len(problem.cases):
            special.setdefault(f"{'Cases' if len(names) > 1 else 'Case'} {listed(names)}.", []).append(sentence)
    general = [sentence for sentence, names in users.items() if len(names) == len(problem.cases)]
    return [*general, *(" ".join([cases, *sentences]) for cases, sentences in special.items())]


def _terms(case: Case) -> str:
    if case.objective != TCO:
        return cells.question(case)
    life = time_text(case.design_life) if case.timed else f"{case.design_life:.12g}"
    terms = [f"Design life {life}", f"downtime cost {case.downtime_cost:.12g}" + (" an hour" if case.timed else "")]
    if case.measure == RELIABILITY:
        terms.append(f"replacement factor {case.replacement_factor:.12g} on {case.replacement} failures")
    return f"{cells.question(case)} {listed(terms)}."
