"""Read loads and capacities, which may name a unit of the user's own, and the load curve."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.files.node import NUMBER, Node
from rrap_cli.files.quantities import has_unit, hours
from rrap_cli.files.rows import Row
from rrap_cli.model.problem import LoadStep, percent_hint

SIZE = re.compile(r"(?P<number>[-+0-9._]+(?:[eE][-+]?[0-9]+)?)\s*(?P<unit>%|[^\W\d_].{0,30})?")
SCALES = ("%", "k", "m", "M", "g")
"""Units that are only a factor, so that a figure without one cannot be taken to share it."""
HIGHEST_STEP = 100


def size_of(node: Node) -> tuple[float, str]:
    """The number, and its unit or an empty text."""
    if not (found := SIZE.fullmatch(node.text())) or not NUMBER.fullmatch(found["number"]):
        return node.number(), ""
    return replace(node, value=found["number"]).number(), found["unit"] or ""


def positive_size(node: Node) -> float:
    if not (size := size_of(node)[0]) >= 1 / limits.MAGNITUDE:
        raise node.must_be("above 0")
    return size


def load_of(row: Row, parts: list[Row]) -> Node | None:
    """A load that a formula reads is the user's own figure, unless the file shows that it is meant as a load too."""
    if row.get("load") and "load" not in row.own and not any("capacity" in part.merged for part in parts):
        row.unused("load", "To carry it, give the units a capacity.")
        return None
    if row.get("load") or row.context.curve or any(part.get("capacity") for part in parts):
        return row.merged.get("load")
    return None


def common_unit(load: Node, capacities: list[Node]) -> str:
    """Nothing is converted, since a ton or a horsepower has several sizes."""
    units = [(node, size_of(node)[1]) for node in (load, *capacities)]
    first, unit = next((each for each in units if each[1]), units[0])
    for node, other in units:
        if _folded(other) != _folded(unit) and (other or _folded(unit) in SCALES):
            raise node.error(
                f"{node.key} {quoted(node.value)} and {first.key} {quoted(first.value)} are in different units. "
                "Give a load and its capacities in one unit."
            )
    return unit


def _folded(unit: str) -> str:
    """kW and KW are one unit, but mW and MW are not."""
    unit = unit.replace(" ", "").replace("³", "3").replace("^", "")
    return unit[:1] + unit[1:].lower() if unit.startswith("M") else unit.lower()


def read_load_curve(node: Node) -> tuple[LoadStep, ...]:
    if len(steps := node.items()) > limits.LOAD_STEPS:
        raise node.error(f"load_curve has {len(steps):,} steps, and the limit is {limits.LOAD_STEPS}. Join some.")
    for step in steps:
        step.mapping(("load", "time"))
    nodes = [step.need("time", "1500 h") for step in steps]
    forms = ["%" if "%" in time.text() else has_unit(time) for time in nodes]
    for time, form in zip(nodes, forms):
        if form != forms[0]:
            raise time.must_be(f"written like the first step's {quoted(nodes[0].value)}", " Give all a unit, or none.")
    times = [time.probability() if forms[0] == "%" else hours(time) for time in nodes]
    return tuple(LoadStep(_share(step.need("load", "80%")), time / sum(times)) for step, time in zip(steps, times))


def _share(node: Node) -> float:
    share = node.number()
    if not 1 / limits.MAGNITUDE <= share <= (HIGHEST_STEP if "%" in node.text() else 1):
        remedy = percent_hint(share) if share else " Leave out a step with no load."
        raise node.must_be("a share of the full load above 0, such as 80%", remedy)
    return share
