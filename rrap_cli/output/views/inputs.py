"""The figures of a problem as rrap understood them, so that a reviewer can check them against their sources."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict

from rrap_cli.model.copies import Copied
from rrap_cli.model.lives import FIT, YEAR, Exponential, time_text
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.prices import Flat
from rrap_cli.model.problem import AVAILABILITY, Problem
from rrap_cli.output.document import Cell, Table, shown
from rrap_cli.output.views import cells, trade
from rrap_cli.wording import reliability_text, significant

Fields = Mapping[str, str | Cell]


def inputs(problem: Problem) -> list[Table]:
    parts = [_of_part(each, part) for each in problem.subsystems for part in each.parts]
    if all(case.measure == AVAILABILITY for case in problem.cases.values()):
        parts = [{**fields, "Mission": "", "Reliability": ""} for fields in parts]
    note = "Each figure is for one unit, after defaults and units were applied. A year is 8,760 hours."
    return [
        _table("The inputs: rates, repair times and prices", parts, [note]),
        _table("The inputs: what may be built", list(map(_of_subsystem, problem.subsystems))),
        *([_table("The inputs: copies", list(map(_of_copies, trade.copied(problem))))] if problem.copied else []),
    ]


def _table(title: str, records: Sequence[Fields], notes: Sequence[str] = ()) -> Table:
    """Without the columns that would be empty."""
    header = [name for name in records[0] if any(shown(record[name]) for record in records)]
    rows = [[record[name] for name in header] for record in records]
    return Table(title, header, rows, notes, keys=1 + ("Part" in header))


def _of_part(subsystem: Subsystem, part: Part) -> Fields:
    fields: dict[str, str | Cell] = {
        "Subsystem": subsystem.name,
        "Part": part.name,
        "MTBF (h)": _rounded(1 / part.rate if part.rate else None),
        "Failures a year": cells.figure(None if part.rate is None else part.rate * YEAR, 4),
        "FIT": _rounded(part.rate / FIT if part.rate and (part.rate_source == "fit" or subsystem.proof_test) else None),
        "Life": "" if isinstance(part.life, Exponential | None) else _model(part.life),
        "Mission": time_text(part.mission_time) if part.mission_time else "",
        "Reliability": _reliability(part),
        "Availability": "" if part.unavailability is None else _share(float(f"{1 - part.unavailability:.15g}"), -1),
        "PFDavg": cells.setting(part.pfd),
        "Coverage": _share(part.coverage),
        "Starts": _share(part.start, usual=1),
        "Error factor": cells.setting(part.error_factor),
        "MTTR (h)": _rounded(part.mttr),
        "Capacity": _carried(part.capacity, subsystem),
        "Installed": cells.count(part.installed or None),
        "At most": cells.count(part.at_most),
        "Price": cells.given(part.price.cost) if isinstance(part.price, Flat) else _model(part.price),
        "Cost of a repair": cells.given(part.repair_cost or None),
        "Cost of a test": cells.given(part.test_cost or None),
        "Running cost a year": cells.money(part.running_cost * YEAR or None),
    }
    return fields | {name + " " * (name in fields): cells.given(value, name) for name, value in part.figures.items()}


def _of_subsystem(subsystem: Subsystem) -> Fields:
    redundancy = subsystem.redundancy
    return {
        "Subsystem": subsystem.name,
        "Units": _between(subsystem.min_units, subsystem.max_units),
        "Needed": cells.count(None if subsystem.load else redundancy.required),
        "Load": _carried(subsystem.load, subsystem),
        "Proof test": ", ".join(map(trade.interval_text, subsystem.proof_test)),
        "Redundancy": str(redundancy),
        "Parts may mix": "yes" * subsystem.mixing,
        "Dormancy": _share(redundancy.dormancy),
        "Switch works": _share(redundancy.switch, usual=1),
        "Common cause": _share(subsystem.common_cause),
        "Crews": cells.count(subsystem.crews),
    }


def _of_copies(group: Copied) -> Fields:
    return {
        "Group": group.name,
        "Copies": _between(group.copies.least, group.copies.most),
        "Needed": cells.count(group.copies.required),
        "Redundancy": "standby" if group.copies.standby else "active",
    }


def _between(least: int, most: int | None) -> str:
    return f"{least} or more" if most is None else str(most) if least == most else f"{least} to {most}"


def _carried(amount: float | None, subsystem: Subsystem) -> Cell:
    return cells.EMPTY if amount is None else Cell(f"{amount:,.12g} {subsystem.load_unit}".rstrip(), amount)


def _reliability(part: Part) -> Cell:
    if part.chosen:
        return Cell(f"{part.min_reliability:.12g} to {part.max_reliability:.12g}")
    if part.lacks_mission or part.pfd is not None:
        return cells.EMPTY
    return cells.shorter(cells.setting(r := part.max_reliability), Cell(reliability_text(r), r))


def _model(model: object) -> str:
    """A life or a price with its parameters, as in `Weibull: shape 2, scale 9,000`."""
    parameters = asdict(model).items()  # type: ignore[call-overload]
    return f"{type(model).__name__}: " + ", ".join(f"{name} {_rounded(value).text}" for name, value in parameters)


def _rounded(value: float | None) -> Cell:
    return cells.EMPTY if value is None else Cell(f"{significant(value, max(6, len(f'{value:.0f}'))):,.12g}", value)


def _share(value: float, usual: float = 0) -> Cell:
    return cells.EMPTY if value == usual else Cell(f"{100 * value:.12g}%", value)
