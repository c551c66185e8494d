"""Read resources and cases."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.errors import quoted, unknown
from rrap_cli.files.hints import refuse_mistaken
from rrap_cli.files.node import Node
from rrap_cli.files.quantities import has_unit, hourly, hours
from rrap_cli.model.formula import Formula
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, TCO, TCO_PARAMETERS, Case, Resource

TCO_KEYS = (*TCO_PARAMETERS, "replacement", "discount_rate")
SIL = re.compile(r"SIL[ -]?(.*)", re.IGNORECASE)
MEASURES = (RELIABILITY, AVAILABILITY)
CASE_KEYS = ("maximize", "minimize", "measure", "repair", "target", "limits", "ignore_limits", *TCO_KEYS, "inferred")


def read_resources(node: Node | None, cases: Node) -> dict[str, Resource]:
    """A case that minimises cost or TCO implies the resource `cost`."""
    entries = dict(node.mapping()) if node and node.value is not None else {}
    if node and len(entries) > limits.RESOURCES:
        raise node.key_error(f"there are {len(entries)} resources, and the limit is {limits.RESOURCES}.")
    for case in cases.mapping().values():
        goal = case.mapping().get("minimize")
        if goal and goal.text().lower() in (COST, TCO) and goal.text() not in entries:
            entries.setdefault(COST, Node(None, goal.place))
    return {name: _resource(name, entry) for name, entry in entries.items()}


def _resource(name: str, node: Node) -> Resource:
    if name in (RELIABILITY, TCO, "target", *TCO_PARAMETERS):
        raise node.key_error(f"a resource cannot be named {name!r}. Choose another name.")
    if isinstance(node.value, str):
        raise node.must_be("a mapping", f" For a limit, write `{name}: {{limit: {node.value[:20]}}}`.")
    entries = {} if node.value is None else node.mapping(("use", "limit"))
    if "use" not in entries and (name == "x" or not name.isidentifier()):
        raise node.key_error(f"{quoted(name)} cannot be a field in a formula. Give it one, such as `use: w * x`.")
    use = entries.get("use") or Node(f"{name} * x", node.key_place or node.place)
    text = use.text()
    with use.blamed():
        formula = Formula.parse(text)
    return Resource(name, formula, entries["limit"].amount() if "limit" in entries else None, use.place)


def read_case(name: str, node: Node, resources: dict[str, Resource]) -> Case:
    refuse_mistaken(node, CASE_KEYS)
    entries = node.mapping(CASE_KEYS)
    if ("maximize" in entries) == ("minimize" in entries):
        raise node.key_error(
            f"the case {quoted(name)} needs one objective: `maximize: reliability`, or `minimize:` tco or a resource."
        )
    objective, measure = _objective(entries, resources)

    def resource(item: Node, text: str) -> str:
        if text not in resources:
            raise item.key_error(unknown("resource", text, resources))
        return text

    shown = {each.name: each.limit for each in resources.values() if each.limit is not None}
    if "limits" in entries:
        shown |= {resource(item, key): item.amount() for key, item in entries["limits"].mapping().items()}
    for key in TCO_KEYS:
        if key in entries and objective != TCO:
            raise entries[key].key_error(f"nothing uses {key} here. Remove it, or write `minimize: tco`.")
    case = Case(
        name,
        objective,
        target=read_target(entries["target"]) if "target" in entries else None,
        limits=FrozenDict(shown),
        ignore_limits=tuple(resource(item, item.text()) for item in _listed(entries.get("ignore_limits"))),
        inferred=tuple(item.choice(("target", *TCO_PARAMETERS)) for item in _listed(entries.get("inferred"))),
        measure=measure,
        repair=_repair(entries.get("repair"), measure),
    )
    return _with_ownership(case, node) if objective == TCO else case


def is_sil(target: Node) -> bool:
    return bool(SIL.fullmatch(str(target.value).strip()))


def read_target(node: Node) -> float:
    """A chance, or a safety integrity level, which is the most PFDavg that a loop in low demand may have."""
    if not (found := SIL.fullmatch(str(node.value).strip())):
        return node.probability(one=False)
    if found[1] not in ("1", "2", "3", "4"):
        raise node.must_be("from SIL 1 to SIL 4")
    return float("0." + "9" * int(found[1]))


def _repair(node: Node | None, measure: str) -> bool:
    if node and measure == AVAILABILITY and not node.flag():
        raise node.must_be("true in a case of availability", " Remove it, or measure reliability.")
    return bool(node and node.flag()) and measure == RELIABILITY


def _objective(entries: dict[str, Node], resources: dict[str, Resource]) -> tuple[str, str]:
    """With the measure."""
    measure = entries["measure"].choice(MEASURES) if "measure" in entries else None
    if "maximize" in entries:
        maximised = entries["maximize"].choice(MEASURES)
        if measure not in (None, maximised):
            raise entries["measure"].must_be(f"{maximised}, which the case maximises", " Remove it.")
        return RELIABILITY, maximised
    goal = entries["minimize"]
    if "target" in entries and is_sil(entries["target"]):
        measure = measure or AVAILABILITY
    if goal.text() in resources:
        return goal.text(), measure or RELIABILITY
    if (opposite := goal.text().lower().removeprefix("un").replace("downtime", AVAILABILITY)) in MEASURES:
        raise goal.must_be("tco or a resource", f" Write `maximize: {opposite}`.")
    return goal.choice([TCO, *resources]), measure or RELIABILITY


def _with_ownership(case: Case, node: Node) -> Case:
    entries = node.mapping()
    life, downtime = node.need("design_life", "10 y"), node.need("downtime_cost", "5000/h")
    factor = entries["replacement_factor"].amount() if "replacement_factor" in entries else 0.0
    if case.measure == AVAILABILITY and factor:
        raise entries["replacement_factor"].key_error(
            "rrap has no formula for replacement_factor with availability. Give the units a repair_cost instead."
        )
    timed = has_unit(life) or has_unit(downtime)
    design_life = hours(life, zero=True) if timed else life.amount()
    downtime_cost = hourly(downtime) if timed else downtime.amount()
    if case.measure == AVAILABILITY:
        need_units(node, "measures availability")
    elif "discount_rate" in entries:
        need_units(node, "has a discount_rate")
    elif timed:
        need_units(node, f"gives one to {'design_life' if has_unit(life) else 'downtime_cost'}")
    return replace(
        case,
        design_life=design_life,
        downtime_cost=downtime_cost,
        replacement_factor=factor,
        replacement=entries["replacement"].choice(("subsystem", "system")) if "replacement" in entries else "subsystem",
        discount_rate=read_discount_rate(entries["discount_rate"]) if "discount_rate" in entries else 0.0,
        timed=timed,
    )


def read_discount_rate(node: Node) -> float:
    """A share a year, which may say so."""
    if isinstance(node.value, str):
        node = replace(node, value=node.value.strip().removesuffix("/y"))
    return node.probability(zero=True, one=False)


def need_units(case: Node, reason: str) -> None:
    for key in ("design_life", "downtime_cost"):
        need_unit(replace(case.mapping()[key], key=key), reason)


def need_unit(node: Node, reason: str) -> None:
    """A bare design_life of 10 was most likely years, and would be read as hours. Zero needs no unit."""
    if not has_unit(node) and node.amount():
        bare = node.text()
        remedy = f"For years, write `{bare} y`." if node.key == "design_life" else f"Write `{bare}/h` or `{bare}/y`."
        raise node.error(f"{node.key} needs a unit, since the case {reason}. {remedy}")


def _listed(node: Node | None) -> list[Node]:
    if node is None or node.value is None:
        return []
    return [node] if isinstance(node.value, str) else node.items(empty=True)
