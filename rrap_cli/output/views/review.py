"""Everything about one problem, for a design review."""

from dataclasses import replace

from rrap_cli.model.problem import TCO, Case, Problem
from rrap_cli.output import plots
from rrap_cli.output.document import Document, Section, Table, Text
from rrap_cli.output.views import cells, comparison, results
from rrap_cli.output.views.diagram import block_diagram
from rrap_cli.studies.compare import Compared
from rrap_cli.studies.curve import Curve
from rrap_cli.studies.sweep import Sweep

ASSUMPTIONS = [
    "Units fail independently of each other. There are no common causes.",
    "Reliability is for one mission, with no repair during it. Each unit either works or has failed.",
    "Spares are active unless marked standby. Those are cold, with exponential lives.",
    "Optimal means that a bound proves that no design is better by more than the gap shown, for the figures given.",
]


def review(study: Compared, case: Case, tradeoff: Sweep | Curve | None) -> Document:
    """The diagram shows the design for `case`."""
    problem, cases = study.problem, list(study.problem.cases.values())
    design = next(result.design for result in study.results if result.case == case.name)
    table = results.side_by_side(problem, cases, study.results, designs=False)
    units = results.design_rows(problem, [result.design for result in study.results])
    sections: list[Section] = [
        Text("", [f"Source: {problem.source}."] * bool(problem.source)),
        replace(table, title="The cases side by side"),
        *_split(study),
        *_tradeoff(problem, tradeoff),
        block_diagram(problem, design, "Block diagram" + f", with the units of case {case.name}" * bool(design)),
        Table("The designs", table.header, results.filled(units)),
        *(comparison.tables(study) if problem.published else []),
        Text("Assumptions", [*ASSUMPTIONS, *_model(problem), *map(_terms, cases)]),
    ]
    data = results.data_of(problem, study.results) | {"comparison": comparison.data(study)}
    return Document(cells.heading(problem), sections, data)


def _split(study: Compared) -> list[Table]:
    rows: list[results.Row] = []
    for result in study.results:
        if tco := result.tco:
            parts = [getattr(tco, part) for part in results.COSTS]
            shares = [cells.fixed(100 * part / tco.total if tco.total else None, 1) for part in parts]
            rows.append([result.case, cells.amount(tco.total), *map(cells.amount, parts), *shares])
    names = [cells.capital(part) for part in results.COSTS]
    return [Table("The TCO split", ["Case", "TCO", *names, *(f"{name} (%)" for name in names)], rows)] * bool(rows)


def _tradeoff(problem: Problem, found: Sweep | Curve | None) -> list[Section]:
    if found is None:
        return [] if plots.available() else [Text("The trade-off", [plots.MISSING])]
    from rrap_cli.output.plots.tradeoff import draw

    notes = ["Each point is a solve of its own."]
    notes += ["The minimum is the least TCO without the case's target."] * bool(
        isinstance(found, Curve) and found.case.target
    )
    return [plots.picture("The trade-off", lambda: draw(problem, [found]), notes)]


def _model(problem: Problem) -> list[str]:
    return [f"A subsystem's use of {name} is {each.use.text}." for name, each in problem.resources.items()]


def _terms(case: Case) -> str:
    text = cells.question(case)
    if case.objective == TCO:
        text += (
            f" Design life {case.design_life:g}, downtime cost {case.downtime_cost:g}, and replacement factor "
            f"{case.replacement_factor:g} on {case.replacement} failures."
        )
    return text
