"""A row for each point of a sweep."""

from rrap_cli.evaluation.result import Allocation, Result
from rrap_cli.evaluation.safety import is_on_demand, sil_of
from rrap_cli.files.changes import MISSION_TIME
from rrap_cli.files.fields import MONEY, MONEY_RATE, RATE, SHARE, TIME
from rrap_cli.files.parameters import TARGET
from rrap_cli.model.lives import is_round_in_years, time_text
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, TCO
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Footnotes, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row, costs_of
from rrap_cli.studies.sweep import Sweep
from rrap_cli.wording import given_text, listed, significant

ABBREVIATIONS = {"procurement": "PC", "replacement": "RC", "repair": "RPC", "running": "OC", "downtime": "DTC"}


def sweep(study: Sweep) -> Document:
    problem, case, short = study.problem, study.case, cells.has_short_vector(study.problem)
    label = parameter_label(study)
    choices = [cells.other_choices(problem, result.design) for result in study.results]
    figures = _figures(study) | {heading: [each[heading] for each in choices] for heading in choices[0]}
    footnotes, rows, sheet = Footnotes(), [], []
    last: tuple[Allocation, ...] = ()
    any_change = False
    for at, (value, result) in enumerate(zip(study.values, study.results)):
        row: Row = [
            _setting(study, value),
            Cell(result.status, mark=footnotes.mark(_unproved(result))),
            *(column[at] for column in figures.values()),
        ]
        x, changed = cells.vector(result.design), cells.changes(last, result.design)
        if short:
            rows.append([*row, f"{x} *" if changed else x])
        else:
            rows.append([*row, changed or ("the same" if last and x else "")])
        sheet.append([*row, cells.figure(result.gap), x, "yes" if changed else "no", result.reason or ""])
        last = result.design or last
        any_change |= bool(changed)

    notes = [f"* {'The design' if choices[0] else 'x'} changes here."] if short and any_change else []
    notes += footnotes.notes()
    if costs := [part for part in figures if part in ABBREVIATIONS]:
        notes.append(f"{listed([ABBREVIATIONS[part] for part in costs])} are the {listed(costs)} costs.")
    notes += _scope(study)
    notes += dict.fromkeys(
        note for result in study.results for note in result.notes if note.kind in (Kind.INFERRED, Kind.READING)
    )
    intro = Text("", [f"{cells.question(case, problem)} Each row changes the {label}."])
    header = [cells.capital(label), "Status", *(ABBREVIATIONS.get(heading, heading) for heading in figures)]
    points = [{"value": value, **result.to_dict()} for value, result in zip(study.values, study.results)]
    data = {"problem": problem.name, "case": case.name, "parameter": study.parameter, "by_factor": study.by_factor}
    return Document(
        cells.heading(problem),
        [intro, Table("", [*header, "x" if short else "Change in x"], rows, notes)],
        {**data, "points": points},
        Table("", [*header[:2], *figures, "Gap", "x", "x changes", "Reason"], sheet),
    )


def parameter_label(study: Sweep) -> str:
    varied = study.varied
    name = f"limit on {varied.field}" if varied.is_limit else varied.field.replace("_", " ")
    name = name.upper() if varied.dimension and name in ("mtbf", "mttr", "fit", "pfd") else name
    if varied.subsystem:
        name += f" of {varied.subsystem}" + (f" ({varied.part})" if varied.part else "")
    elif varied.everywhere and varied.field in study.problem.resources:
        name += " of each unit"
    if study.by_factor:
        return f"factor on the {name}"
    if _is_time(study):
        return f"{name} (h)"
    hourly = varied.is_ownership and varied.field == "downtime_cost" and study.case.timed
    return f"{name} an hour" if hourly or varied.dimension in (RATE, MONEY_RATE) else name


def _is_time(study: Sweep) -> bool:
    varied = study.varied
    return varied.dimension is TIME or (varied.is_ownership and varied.field == "design_life" and study.case.timed)


def _setting(study: Sweep, value: float) -> Cell:
    if study.by_factor:
        return Cell(f"x{value:.4g}", value)
    if _is_time(study) and is_round_in_years(value):
        return Cell(f"{value:.8g} ({time_text(value)})", value)
    if study.varied.dimension in (MONEY, MONEY_RATE) or study.parameter in (COST, "downtime_cost"):
        return Cell(given_text(significant(value, 8)), value)
    return (
        cells.setting(value) if study.parameter == TARGET or study.varied.dimension is SHARE else cells.figure(value, 8)
    )


def _figures(study: Sweep) -> dict[str, list[Cell]]:
    """The columns between the status and the design, by their full headings."""
    case, results = study.case, study.results
    columns = {cells.capital(case.measure): list(map(cells.chance, results))}
    if is_on_demand(study.problem, case.measure):
        bands = [None if result.down is None else sil_of(result.down) for result in results]
        columns["PFDavg"] = [cells.pfd(result.down) for result in results]
        columns["SIL band"] = [Cell("none", 0) if band == 0 else cells.count(band) for band in bands]
    elif case.measure == AVAILABILITY:
        columns[cells.HOURS_DOWN] = list(map(cells.hours_down, results))
    if case.objective == RELIABILITY:
        for name in list(study.problem.resources)[:3]:
            uses = [result.resources[name].used if result.design else None for result in results]
            columns[f"Use of {name}"] = [cells.amount_of(name, use) for use in uses]
        return columns
    heading = cells.capital(cells.objective_name(case))
    if heading in columns:  # a resource that is named availability
        heading = f"Use of {case.objective}"
    columns[heading] = [cells.objective(case, result) for result in results]
    if case.objective == TCO:
        for part in costs_of(results):
            columns[part] = [cells.money(getattr(result.tco, part, None)) for result in results]
    return columns


def _scope(study: Sweep) -> list[str]:
    """Which subsystems a change of their field reaches, if not all."""
    if not study.unmoved or study.varied.subsystem:
        return []
    if study.varied.field == MISSION_TIME:
        return [f"The reliabilities given for {listed(study.unmoved)} stay as they are."]
    moved = [each.name for each in study.problem.subsystems if each.name not in study.unmoved]
    if study.varied.field == "common_cause" and not study.by_factor:
        return [f"The share is set where the file has a common cause: in {listed(moved)}."]
    return [f"The {study.varied.field} changes in {listed(moved)}, and not in {listed(study.unmoved)}."]


def _unproved(result: Result) -> list[str]:
    """Reasons that differ only in the point's own value share a footnote."""
    if result.reason:
        return [f"{cells.capital(result.reason.gist)}."]
    return [note for note in result.notes if note.kind is Kind.UNPROVED]
