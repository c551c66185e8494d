"""A sheet often gives one life in several ways, side by side. Keep the one that counts."""

import math
import re

from rrap_cli.errors import quoted
from rrap_cli.files.fields import RATES
from rrap_cli.files.sheets.record import Record
from rrap_cli.files.sheets.request import DANGEROUS_RATES, GIVEN_LIFE, VENDOR_FIGURES
from rrap_cli.files.sheets.rows import ROUNDED
from rrap_cli.files.sheets.table import Table
from rrap_cli.notes import reading

FOR_AVAILABILITY = (*RATES, "mttr", "crews", "repair_cost")
OTHER_LIVES = ("unreliability", "pfd", "life", "shape", "scale")
MEANS = {
    "weibull": lambda shape: math.gamma(1 + 1 / shape),
    "gamma": lambda shape: shape,
    "lognormal": lambda shape: math.exp(shape**2 / 2),
}
"""The mean life, over the scale."""
USUAL_SHAPES = (0.01, 30)


def set_aside_unused(records: list[Record], table: Table, notes: list[str]) -> None:
    """Beside a reliability these cells have no use, so they may hold anything. Any other cell must have a value."""
    unused = OTHER_LIVES if table.request.repairs else (*OTHER_LIVES, *FOR_AVAILABILITY)
    for record in records:
        if any(name in record.nodes for name in GIVEN_LIFE):
            _drop(record, unused, "a reliability", table, notes)
        elif "unreliability" in record.nodes:
            _drop(record, ("pfd",), "a failure probability", table, notes)
        is_struck = record.is_struck(table)
        for name, node in record.nodes.items():
            cell = record.row.cells.get(table.columns[name].at)
            if cell and cell.fault:
                raise node.error(cell.fault)
            if cell and cell.struck and not is_struck:
                raise node.error(f"{name} {quoted(cell.text)} is struck out. Type the figure that holds, or clear it.")


def one_life_each(records: list[Record], table: Table, notes: list[str]) -> None:
    for record in records:
        _dangerous_rates(record, table, notes)
        _one_rate(record, table, notes)
        if "life" not in table.request.figures:
            _wear_out(record, table, notes)
        _vendor_figures(record, table, notes)
    is_idle = not table.request.repairs and "mttr" not in table.request.figures
    if is_idle and any("mttr" in record.nodes and record.rates for record in records):
        notes.append(
            f"{table.place}: no case uses {quoted(table.columns['mttr'].heading)}. If units are repaired during the "
            "mission, give the case `repair: true`. For the share of time up, give it `measure: availability`."
        )


def _drop(record: Record, names: tuple[str, ...], beside: str, table: Table, notes: list[str]) -> None:
    for name in names:
        if name not in table.request.figures and (node := record.nodes.pop(name, None)) and name in table.columns:
            sentence = f"beside {beside} nothing uses the column {{}}, so it is ignored."
            notes.append(reading(node.place, sentence, quoted(table.columns[name].heading)))


def _one_rate(record: Record, table: Table, notes: list[str]) -> None:
    """Where an MTBF and a failure rate agree, one was worked out from the other. Otherwise both stay, as an error."""
    rates = {name: rate for name, rate in record.rates.items() if name not in table.request.figures}
    if len(rates) > 1 and math.isclose(min(rates.values()), max(rates.values()), rel_tol=ROUNDED):
        first, *others = rates
        for name in others:
            sentence = f"{quoted(table.columns[first].heading)} is read, and agrees with {{}}."
            notes.append(reading(record.nodes.pop(name).place, sentence, quoted(table.columns[name].heading)))


def _dangerous_rates(record: Record, table: Table, notes: list[str]) -> None:
    """`failure_rate` is λD = λDU + λDD, and `coverage` is λDD / λD. Any two of the four give the others."""
    given = [name for name in DANGEROUS_RATES if name in record.nodes and not table.request.is_own(name)]
    if not given:
        return
    node = record.nodes[given[0]]
    total, hidden, found = (record.nodes.pop(name).amount() if name in given else None for name in DANGEROUS_RATES)
    stated = record.nodes.get("coverage") or (table.request.defaults.get("coverage") if len(given) == 1 else None)
    coverage = stated.probability(zero=True) if stated else None
    if total is None:
        if hidden is None or (found is None and coverage == 1):
            raise node.error("this rate alone does not give the dangerous one. Give both λDU and λDD.")
        total = hidden / (1 - (coverage or 0)) if found is None else hidden + found
    if len(given) > 1:
        detected = total - (hidden or 0) if found is None else found
        share = detected / total if total else 0
        adds_up = hidden is None or math.isclose(hidden + detected, total, rel_tol=ROUNDED)
        if not (adds_up and 0 <= share <= 1) or (coverage is not None and abs(coverage - share) > ROUNDED):
            raise node.error(
                "the rates of this row disagree: λD must be λDU + λDD, and the coverage λDD / λD. Correct or clear one."
            )
        record.put("coverage", share if hidden is None or not total else 1 - min(hidden / total, 1), node)
    _drop(record, RATES, "the dangerous rates", table, notes)
    record.put("failure_rate", total, node)


def _wear_out(record: Record, table: Table, notes: list[str]) -> None:
    """A shape outranks a mean life, which then gives the scale if nothing else does."""
    defaults = table.request.defaults
    node = record.nodes.get("life") or defaults.get("life")
    text = re.sub(r"[\s-]", "", str(node.value).lower()) if node else ""
    if re.match("exp|constant", text) and record.rates:
        record.nodes = {name: each for name, each in record.nodes.items() if name not in ("life", "shape", "scale")}
    if not (node and (found := re.fullmatch(rf"(?:2p)?({'|'.join(MEANS)})\(?(?:2p?)?\)?", text))):
        return
    if "life" in record.nodes:
        record.put("life", found[1], node)
    if not ((shape := record.number("shape")) and record.rates) or "shape" in table.request.figures:
        return
    if "scale" in record.nodes:
        _drop(record, RATES, "a shape and a scale", table, notes)
    elif "scale" not in defaults and len(record.rates) == 1 and USUAL_SHAPES[0] < shape < USUAL_SHAPES[1]:
        ((name, rate),) = record.rates.items()
        if name not in table.request.figures:
            record.put("scale", 1 / rate / MEANS[found[1]](shape), record.nodes.pop(name))


def _vendor_figures(record: Record, table: Table, notes: list[str]) -> None:
    """A stated availability or PFD was worked out from the rate and the times, where a row has those too."""
    request = table.request
    if not (given := [name for name in VENDOR_FIGURES if name in record.nodes and name not in request.figures]):
        return
    has = {*record.nodes, *request.defaults}
    if record.rates and "proof_test" in has:
        _drop(record, VENDOR_FIGURES, "a failure rate and a proof test", table, notes)
    elif "pfd" in given:
        others = (*RATES, "mttr", "proof_test", "coverage", "test_cost", "life", "shape", "scale")
        _drop(record, (*others, "availability", "unavailability"), "a PFD", table, notes)
    elif record.rates and "mttr" in has:
        _drop(record, VENDOR_FIGURES, "a failure rate and a repair time", table, notes)
    elif len(given) > 1 and math.isclose(sum(record.nodes[name].number() for name in given), 1, abs_tol=1e-6):
        _drop(record, ("availability",), "an unavailability", table, notes)
