"""Everything about one problem, for a design review."""

from dataclasses import dataclass, replace
from itertools import chain

from rrap_cli.evaluation.result import Costs, Result
from rrap_cli.model.assumptions import assumptions
from rrap_cli.model.lives import time_text
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem
from rrap_cli.output import plots
from rrap_cli.output.document import Cell, Document, Picture, Section, Table, Text
from rrap_cli.output.views import cells, comparison, results, stress
from rrap_cli.output.views.decision import by_spares, is_large
from rrap_cli.output.views.diagram import block_diagram
from rrap_cli.output.views.easing import binding, easing_table
from rrap_cli.output.views.inputs import inputs
from rrap_cli.output.views.solution import decided
from rrap_cli.studies.compare import Compared
from rrap_cli.studies.curve import Curve
from rrap_cli.studies.easing import Constraint
from rrap_cli.studies.stress.findings import Stress
from rrap_cli.studies.sweep import Sweep
from rrap_cli.wording import listed

OPTIMAL = (
    "Optimal means that a bound proves that no design is better by more than the gap shown, for the figures given."
)


@dataclass(frozen=True)
class Reviewed:
    """The studies behind a page. All but `compared` are of the one `case`."""

    compared: Compared
    case: Case
    limits: tuple[Constraint, ...] = ()
    stressed: Stress | None = None
    tradeoff: Sweep | Curve | None = None


def review(studies: Reviewed, page: bool) -> Document:
    """The decision first, then what it rests on, and the proof last. The CSV keeps its own order."""
    study, case, limits = studies.compared, studies.case, studies.limits
    problem, cases = study.problem, list(study.problem.cases.values())
    result = next(result for result in study.results if result.case == case.name)
    source = [Text("", [f"Source: {problem.source}."])] if problem.source else []
    figures = results.side_by_side(problem, cases, study.results, designs=False, brief=True)
    designs = replace(results.designs_table(problem, study.results), title="The designs")
    published = comparison.tables(study) if problem.published else []
    assumed = Text("Assumptions", [*_assumed(problem), *_model(problem), *(_terms(problem, each) for each in cases)])
    easing = [easing_table(case, result, limits, "What easing each limit buys")] * any(each.binds for each in limits)
    units = f", with the units of case {case.name}" if result.design else ""
    drawn = result.design if case.measure == RELIABILITY else [replace(each, r=None) for each in result.design]
    given = inputs(problem)
    sections: list[Section] = [
        *source,
        Text("The decision", [cells.question(case, problem)]),
        *decided(problem, case, result, binding(problem, case, result, limits)),
        block_diagram(problem, drawn, f"Block diagram{units}"),
        *easing,
        *_stress(problem, case, studies.stressed, page),
        *_tradeoff(problem, result, studies.tradeoff),
        replace(figures, title="The cases side by side" if len(cases) > 1 else "The figures"),
        *_split([each for each in study.results if each is not result]),
        *_other_designs(study, case, designs),
        *given,
        assumed,
        Table("The proof", figures.header, results.proof_rows(cases, study.results), [OPTIMAL]),
        *(replace(each, title="Other designs") if each.title == cells.heading(problem) else each for each in published),
    ]
    data = results.data_of(problem, study.results) | {"comparison": comparison.data(study)}
    data["limits"] = [limit.to_dict() for limit in limits]
    in_full = replace(
        results.side_by_side(problem, cases, study.results, designs=False), title="The cases side by side"
    )
    as_released: list[Section] = [*source, in_full, *_split_by_case(study), designs, *published, assumed]
    return Document(cells.heading(problem), sections, data, csv_sections=[*as_released, *easing, *given])


def _other_designs(study: Compared, shown: Case, side_by_side: Table) -> list[Section]:
    others = [result for result in study.results if result.design and result.case != shown.name]
    if not is_large(study.problem):
        return [side_by_side] if others else []
    return [Text(f"The design for case {each.case}", by_spares(study.problem, each.design)) for each in others]


def _split(others: list[Result]) -> list[Table]:
    """The decision has given its own."""
    if not (owned := {result.case: result.tco for result in others if result.tco}):
        return []
    rows: list[results.Row] = []
    for label, part in results.cost_labels(others).items():
        pairs = ((cells.money(getattr(tco, part)), _share(getattr(tco, part), tco)) for tco in owned.values())
        rows.append([label, *chain.from_iterable(pairs)])
    header = ["Case", *(heading for name in owned for heading in (name, "Share (%)"))]
    return [Table("The TCO split of the other cases", header, rows, together=2)]


def _share(amount: float, tco: Costs) -> Cell:
    return cells.fixed(100 * amount / tco.total if tco.total else None, 1)


def _split_by_case(study: Compared) -> list[Table]:
    """For the CSV."""
    rows: list[results.Row] = []
    parts = results.costs_of(study.results)
    for result in study.results:
        if tco := result.tco:
            amounts = [getattr(tco, part) for part in parts]
            shares = [_share(amount, tco) for amount in amounts]
            rows.append([result.case, cells.money(tco.total), *map(cells.money, amounts), *shares])
    names = list(map(cells.capital, parts))
    return [Table("The TCO split", ["Case", "TCO", *names, *(f"{name} (%)" for name in names)], rows)] if rows else []


def _stress(problem: Problem, case: Case, found: Stress | None, page: bool) -> list[Section]:
    if found is None:
        return []
    said = Text("", stress.sentences(problem, case, found), lead=True)
    drawn = []
    if page and found.ranges and plots.available():
        from rrap_cli.output.plots.tornado import draw

        drawn = [plots.picture("How far each figure may move", lambda: draw(problem, found), [])]
    return [Text("If the figures are wrong", []), said, *drawn, *stress.tables(problem, case, found)]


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


def _terms(problem: Problem, case: Case) -> str:
    if case.objective != TCO:
        return cells.question(case, problem)
    life = time_text(case.design_life) if case.timed else f"{case.design_life:.12g}"
    terms = [
        f"Design life {life}",
        f"downtime cost {cells.money(case.downtime_cost).text}" + (" an hour" if case.timed else ""),
    ]
    if case.measure == RELIABILITY:
        terms.append(f"replacement factor {case.replacement_factor:.12g} on {case.replacement} failures")
    return f"{cells.question(case, problem)} {listed(terms)}."
