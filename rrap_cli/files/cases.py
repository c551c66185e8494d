"""Read resources and cases."""

from rrap_cli import limits
from rrap_cli.errors import quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.model.formula import Formula
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import COST, RELIABILITY, TCO, TCO_PARAMETERS, Case, Resource

TCO_KEYS = (*TCO_PARAMETERS, "replacement")
CASE_KEYS = ("maximize", "minimize", "target", "limits", "ignore_limits", *TCO_KEYS, "inferred")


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
    entries = node.mapping(CASE_KEYS)
    if ("maximize" in entries) == ("minimize" in entries):
        raise node.key_error(
            f"the case {quoted(name)} needs one objective: `maximize: reliability`, or `minimize:` tco or a resource."
        )
    if "maximize" in entries:
        objective = entries["maximize"].choice([RELIABILITY])
    else:
        goal = entries["minimize"]
        objective = goal.text() if goal.text() in resources else goal.choice([TCO, *resources])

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
    life, downtime = (0.0, 0.0)
    if objective == TCO:
        life, downtime = node.need("design_life", "10").amount(), node.need("downtime_cost", "5000").amount()
    return Case(
        name,
        objective,
        target=entries["target"].probability(one=False) if "target" in entries else None,
        limits=FrozenDict(shown),
        ignore_limits=tuple(resource(item, item.text()) for item in _listed(entries.get("ignore_limits"))),
        design_life=life,
        downtime_cost=downtime,
        replacement_factor=entries["replacement_factor"].amount() if "replacement_factor" in entries else 0.0,
        replacement=entries["replacement"].choice(("subsystem", "system")) if "replacement" in entries else "subsystem",
        inferred=tuple(item.choice(("target", *TCO_PARAMETERS)) for item in _listed(entries.get("inferred"))),
    )


def _listed(node: Node | None) -> list[Node]:
    if node is None or node.value is None:
        return []
    return [node] if isinstance(node.value, str) else node.items(empty=True)
