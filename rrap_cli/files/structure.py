"""Read the structure: nested groups, path sets or links."""

from rrap_cli.errors import quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.model.structure import IN, OUT, AtLeast, Links, Paths, Structure, members

FORMS = ("series", "parallel", "at_least", "paths", "links")


def read_structure(node: Node | None, names: list[str]) -> Structure:
    if node is None or str(node.value).lower() == "series":
        return AtLeast(len(names), tuple(range(len(names))))
    if str(node.value).lower() == "parallel":
        return AtLeast(1, tuple(range(len(names))))
    index = {name: at for at, name in enumerate(names)}
    if isinstance(node.value, str) and node.value not in index:
        raise node.must_be("series, parallel, or a mapping such as {parallel: [a, b]}")
    structure = _block(node, index)
    if missing := sorted(set(index.values()) - set(members(structure))):
        raise node.key_error(f"the structure leaves out {quoted(names[missing[0]])}. Add it, or remove the subsystem.")
    return structure


def _block(node: Node, index: dict[str, int]) -> Structure:
    if isinstance(node.value, list):
        raise node.must_be("a name or a group", " Write {series: [...]} or {parallel: [...]}.")
    if not isinstance(node.value, dict):
        return _subsystem(node, index)
    entries = node.mapping((*FORMS, "of"))
    forms = [form for form in FORMS if form in entries]
    if len(forms) != 1 or ("of" in entries) != (forms == ["at_least"]):
        found = ", ".join(entries) or "nothing"
        raise node.error(f"a group has one of series, parallel, paths, links, or at_least with of; this has {found}.")
    (form,) = forms
    if form == "paths":
        paths = entries[form].items()
        return Paths(tuple(tuple(_subsystem(item, index) for item in path.items()) for path in paths))
    if form == "links":
        return _links(entries[form], index)
    blocks = tuple(_block(item, index) for item in entries["of" if form == "at_least" else form].items())
    if form == "at_least":
        return AtLeast(entries[form].count(1, len(blocks)), blocks)
    return AtLeast(len(blocks) if form == "series" else 1, blocks)


def _subsystem(node: Node, index: dict[str, int]) -> int:
    if node.text() not in index:
        raise node.error(unknown("subsystem", node.text(), index))
    return index[node.text()]


def _links(node: Node, index: dict[str, int]) -> Links:
    if reserved := {"in", "out"} & set(index):
        raise node.error(f"links start at `in` and end at `out`, so rename the subsystem {min(reserved)!r}.")
    ends, pairs = {**index, "in": IN, "out": OUT}, []
    for link in node.items():
        if len(link.items()) != 2:
            raise link.error(f"a link joins two names, as in [in, pump]; this one has {len(link.items())}.")
        source, sink = (_subsystem(end, ends) for end in link.items())
        if sink == IN or source == OUT or (source, sink) == (IN, OUT):
            shown = ", ".join(end.text() for end in link.items())
            raise link.error(f"the link [{shown}] is not allowed. Links lead from in, through subsystems, to out.")
        pairs.append((source, sink))
    links = Links(tuple(pairs))
    on_route = set(links.reachable()) & set(links.reversed().reachable())
    for link, pair in zip(node.items(), pairs):
        for end, block in zip(link.items(), pair):
            if block >= 0 and block not in on_route:
                raise link.error(f"{quoted(end.text())} is on no route from in to out. Add the missing link.")
    return links
