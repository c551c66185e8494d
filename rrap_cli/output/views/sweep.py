"""A row for each point of a sweep."""

from rrap_cli.evaluation.result import Allocation, Result
from rrap_cli.model.lives import is_round_in_years, time_text
from rrap_cli.model.problem import AVAILABILITY, RELIABILITY, TCO
from rrap_cli.notes import Kind
from rrap_cli.output.document import Cell, Document, Footnotes, Table, Text
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row, costs_of
from rrap_cli.studies.sweep import COMMON_CAUSE, MISSION_TIME, TARGET, Sweep, exposed, follows_mission
from rrap_cli.wording import listed

ABBREVIATIONS = {"procurement": "PC", "replacement": "RC", "repair": "RPC", "running": "OC", "downtime": "DTC"}


def sweep(study: Sweep) -> Document:
    problem, case, short = study.problem, study.case, cells.has_short_vector(study.problem)
    label = parameter_label(study)
    figures = _figures(study)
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

    notes = ["* x changes here."] if short and any_change else []
    notes += footnotes.notes()
    if costs := [part for part in figures if part in ABBREVIATIONS]:
        notes.append(f"{listed([ABBREVIATIONS[part] for part in costs])} are the {listed(costs)} costs.")
    notes += _scope(study)
    notes += dict.fromkeys(
        note for result in study.results for note in result.notes if note.kind in (Kind.INFERRED, Kind.READING)
    )
    intro = Text("", [f"{cells.question(case)} Each row changes the {label}."])
    header = [cells.capital(label), "Status", *(ABBREVIATIONS.get(heading, heading) for heading in figures)]
    points = [{"value": value, **result.to_dict()} for value, result in zip(study.values, study.results)]
    return Document(
        cells.heading(problem),
        [intro, Table("", [*header, "x" if short else "Change in x"], rows, notes)],
        {"problem": problem.name, "case": case.name, "parameter": study.parameter, "points": points},
        Table("", [*header[:2], *figures, "Gap", "x", "x changes", "Reason"], sheet),
    )


def parameter_label(study: Sweep) -> str:
    if study.parameter in study.problem.resources:
        return f"limit on {study.parameter}"
    name = study.parameter.replace("_", " ")
    if _is_time(study):
        return f"{name} (h)"
    return f"{name} an hour" if study.parameter == "downtime_cost" and study.case.timed else name


def _is_time(study: Sweep) -> bool:
    timed = study.parameter == MISSION_TIME or (study.parameter == "design_life" and study.case.timed)
    return timed and study.parameter not in study.problem.resources


def _setting(study: Sweep, value: float) -> Cell:
    if _is_time(study) and is_round_in_years(value):
        return Cell(f"{value:.8g} ({time_text(value)})", value)
    return cells.setting(value) if study.parameter == TARGET else cells.figure(value, 8)


def _figures(study: Sweep) -> dict[str, list[Cell]]:
    """The columns between the status and the design, by their full headings."""
    case, results = study.case, study.results
    columns = {cells.capital(case.measure): list(map(cells.chance, results))}
    if case.measure == AVAILABILITY:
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
    subsystems = study.problem.subsystems
    if study.parameter in study.problem.resources:
        return []
    if study.parameter == COMMON_CAUSE and not all(varies := exposed(study.problem)):
        names = [each.name for each, shared in zip(subsystems, varies) if shared]
        return [f"The share is set where the file has a common cause: in {listed(names)}."]
    if study.parameter == MISSION_TIME and (
        names := [each.name for each in subsystems if not all(map(follows_mission, each.parts))]
    ):
        return [f"The reliabilities given for {listed(names)} stay as they are."]
    return []


def _unproved(result: Result) -> list[str]:
    """Reasons that differ only in the point's own value share a footnote."""
    if result.reason:
        return [f"{cells.capital(result.reason.gist)}."]
    return [note for note in result.notes if note.kind is Kind.UNPROVED]
