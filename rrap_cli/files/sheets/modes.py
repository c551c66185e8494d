"""A row for each way in which one part can fail, as in an FMEA. Such rows are no alternatives: their rates add."""

import math
import re

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.fields import RATES
from rrap_cli.files.quantities import hours
from rrap_cli.files.sheets.grid import folded
from rrap_cli.files.sheets.headings import MODE_HEADING, bare
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.rows import ROUNDED
from rrap_cli.files.sheets.rules import Rules

SHARE_HEADING = re.compile(
    r".*\b(ratio|share|fraction|distribution|apportionment|percent(age)?)\b.*|alpha|\u03b1|fmd|.*%"
)
WHOLE_PART = re.compile(r"|(sub ?)?total|sum|(all|any)( failure)?( modes?)?")
ADDED = (*RATES, "reliability", "unreliability")
AVERAGED = ("mttr", "repair_cost", "coverage")
"""Over the failures, so each mode counts by its rate."""


def with_modes_joined(records: list[Record], rules: Rules) -> list[Record]:
    table = rules.table
    modes = [at for at, cell in table.header.cells.items() if MODE_HEADING.fullmatch(bare(cell.text))]
    if "part" in table.columns and table.columns["part"].at in modes:
        rules.notes.append(
            f"{table.place}: the failure modes are read as parts to choose from, as `columns` says. If they are not, "
            "remove `part` there, and add `rows: {failure_modes: add}`."
        )
    modes = [at for at in modes if at not in table.used]
    if not (modes or "failure_modes" in table.request.rows):
        return records
    groups = _groups(records, modes)
    several = [group for group in groups if len(group) > 1]
    firsts = [group[0] for group in several]
    if firsts and not table.request.is_new and "failure_modes" not in table.request.rows:
        raise InputError(
            f"{several[0][1].place}: {quoted(firsts[0].label)} has a row for each failure mode. Add "
            "`rows: {failure_modes: add}` to add up their rates, or `once` if each row repeats the whole part's."
        )
    groups = [_without_total(group, modes) for group in groups]
    proposal = _proposal([group for group in groups if len(group) > 1], rules)
    doubt = (
        "each failure mode of a part has the same figure, which may be the mode's or the whole part's. Add "
        "--rows failure_modes=add to add them up, or --rows failure_modes=once to count it once."
    )
    rule = rules.rule("failure_modes", firsts, proposal, doubt)
    return records if rule == "read" else [_joined(group, rule == "add", rules) for group in groups]


def _without_total(group: list[Record], modes: list[int]) -> list[Record]:
    """The part may have a row of its own, which names no mode. The others take from it what they lack."""

    def is_whole(record: Record) -> bool:
        text = " ".join(bare(record.row.cells[at].text) for at in modes if at in record.row.cells)
        return bool(modes and WHOLE_PART.fullmatch(text))

    wholes, others = [record for record in group if is_whole(record)], [each for each in group if not is_whole(each)]
    if len(wholes) != 1 or not others:
        return group
    if not any(record.hazard for record in others):
        return wholes
    hazard = wholes[0].hazard
    if hazard and not math.isclose(hazard, sum(record.hazard or 0 for record in others), rel_tol=ROUNDED):
        raise InputError(
            f"{wholes[0].place}: the failure modes of {quoted(group[0].label)} do not add up to this row. Correct or "
            "remove it, or name its mode."
        )
    others[0].nodes = {name: node for name, node in wholes[0].nodes.items() if name not in ADDED} | others[0].nodes
    return others


def _groups(records: list[Record], modes: list[int]) -> list[list[Record]]:
    """A blank name continues the part above."""
    groups: dict[tuple[str, str], list[Record]] = {}
    name = part = ""
    for record in records:
        if "name" not in record.nodes and not any(at in record.row.cells for at in modes) and modes:  # perhaps a sum
            groups["", str(record.row.number)] = [record]
            continue
        part = folded(record.text("part")) or ("" if "name" in record.nodes else part)
        name = folded(record.text("name")) or name
        groups.setdefault((name, part), []).append(record)
    return list(groups.values())


def _proposal(groups: list[list[Record]], rules: Rules) -> str | None:
    """Rates that differ are the modes' own. One that stays the same while the modes' shares differ is the part's."""
    rated = [[record for record in group if record.hazard and not _is_copied(record, rules)] for group in groups]
    if any(len({record.hazard for record in group}) > 1 for group in rated):
        return "add"
    if all(len(group) < 2 for group in rated):
        return "once"
    for at, cell in rules.table.header.cells.items():
        if at not in rules.table.used and SHARE_HEADING.fullmatch(folded(cell.text)):
            shares = [{record.row.cells[at].text for record in group if at in record.row.cells} for group in groups]
            if any(len(each) > 1 for each in shares):
                return "once"
    return None


def _is_copied(record: Record, rules: Rules) -> bool:
    """Its life is a merged cell of the row above."""
    cells = [record.row.cells.get(column.at) for name, column in rules.table.columns.items() if name in ADDED]
    return any(cell and cell.copied for cell in cells)


def _joined(group: list[Record], adds: bool, rules: Rules) -> Record:
    first = group[0]
    rated = [record for record in group if not _is_copied(record, rules)] if adds and len(group) > 1 else []
    joined = Record(first.row, first.place, {}, first.section)
    for name in dict.fromkeys(name for record in group for name in record.nodes):
        nodes = [record.nodes[name] for record in group if name in record.nodes]
        if name in ADDED and rated:
            joined.put(name, _added(name, rated), nodes[0])
        elif name in ("name", "part") or len({folded(node.text()) for node in nodes}) == 1:
            if rated and name in rules.table.request.lives:
                raise nodes[0].error(f"the {name} of failure modes cannot be added up. Give each a failure rate.")
            joined.nodes[name] = nodes[0]
        elif name in AVERAGED and len(rated) == len(nodes) and all(record.hazard for record in rated):
            weights = [record.hazard or 0 for record in rated]
            mean = sum(weight * node.amount() for weight, node in zip(weights, nodes)) / sum(weights)
            joined.put(name, mean, nodes[0])
        else:
            other = next(node for node in nodes if folded(node.text()) != folded(nodes[0].text()))
            raise other.must_be(f"the same for every failure mode of {quoted(first.label)}, {nodes[0].value}")
    return joined


def _added(name: str, records: list[Record]) -> float:
    for record in records:
        if name not in record.nodes:
            raise InputError(f"{record.place}: this failure mode has no {name}, as the others have. Give it one.")
    nodes = [record.nodes[name] for record in records]
    if name == "reliability":
        return math.prod(node.probability(zero=True) for node in nodes)
    if name == "unreliability":
        return -math.expm1(sum(math.log1p(-node.probability(zero=True, one=False)) for node in nodes))
    return 1 / sum(1 / hours(node) for node in nodes) if name == "mtbf" else sum(node.amount() for node in nodes)
