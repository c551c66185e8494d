"""Read the structure and its named groups: nested groups, path sets or links."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from rrap_cli.errors import quoted, unknown
from rrap_cli.files.node import Node
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.structure import IN, OUT, AtLeast, Block, Groups, Links, Paths, Structure, blocks_of, members
from rrap_cli.model.system import System
from rrap_cli.wording import listed

FORMS = ("series", "parallel", "at_least", "paths", "links")


def read_structure(
    node: Node | None, group_nodes: Node | None, names: list[str], notes: list[str]
) -> tuple[Structure, Groups]:
    """`names` are the subsystems'. Only the groups that the structure uses are kept."""
    index: dict[str, Block] = {name: at for at, name in enumerate(names)}
    written = group_nodes.mapping() if group_nodes and group_nodes.value is not None else {}
    for name, entry in written.items():
        if name in index:
            raise entry.key_error(f"{quoted(name)} names both a group and a subsystem. Rename one.")
    index |= {name: name for name in written}
    groups = _in_order({name: _block(entry, index) for name, entry in written.items()}, written)

    word = "series" if node is None else str(node.value).lower()
    if node is None or (word in ("series", "parallel") and node.value not in list(written)):
        if group_nodes and written:
            raise group_nodes.key_error("the structure names no group. Add one such as `structure: {series: [...]}`.")
        return AtLeast(len(names) if word == "series" else 1, tuple(range(len(names)))), FrozenDict()
    if isinstance(node.value, str) and node.value not in index:
        raise node.must_be("series, parallel, a group's name, or a mapping such as {parallel: [a, b]}")
    structure = _block(node, index)
    if missing := sorted(set(range(len(names))) - set(members(structure, groups))):
        raise node.key_error(f"the structure leaves out {quoted(names[missing[0]])}. Add it, or remove the subsystem.")

    used = set(blocks_of(structure))
    for name in reversed(groups):
        if name in used:
            used.update(blocks_of(groups[name]))
    if idle := [name for name in written if name not in used]:
        notes.append(f"{written[idle[0]].place}: the structure does not use the group {listed([*map(quoted, idle)])}.")
    return structure, FrozenDict({name: group for name, group in groups.items() if name in used})


def irrelevant(system: System, subsystems: Sequence[Subsystem]) -> list[str]:
    """A note on the subsystems whose state never matters, if there are any."""
    matters = set(system.members)
    if not (idle := [subsystem for index, subsystem in enumerate(subsystems) if index not in matters]):
        return []
    names = listed([quoted(subsystem.name) for subsystem in idle])
    return [f"{idle[0].place}: the structure makes {names} irrelevant to the system's reliability."]


def _in_order(groups: dict[str, Structure], nodes: dict[str, Node]) -> Groups:
    uses = {name: [block for block in blocks_of(group) if isinstance(block, str)] for name, group in groups.items()}
    try:
        return FrozenDict({name: groups[name] for name in TopologicalSorter(uses).static_order()})
    except CycleError as error:
        name, *others = error.args[1][:0:-1]
        through = f", through {listed([*map(quoted, others)])}" if others else ""
        raise nodes[name].key_error(
            f"the group {quoted(name)} contains itself{through}. Remove it from there."
        ) from None


def _block(node: Node, index: dict[str, Block]) -> Structure:
    if isinstance(node.value, list):
        raise node.must_be("a name or a group", " Write {series: [...]} or {parallel: [...]}.")
    if not isinstance(node.value, dict):
        return _named(node, index)
    entries = node.mapping((*FORMS, "of"))
    forms = [form for form in FORMS if form in entries]
    if len(forms) != 1 or ("of" in entries) != (forms == ["at_least"]):
        found = ", ".join(entries) or "nothing"
        raise node.error(f"a group has one of series, parallel, paths, links, or at_least with of; this has {found}.")
    (form,) = forms
    if form == "paths":
        paths = entries[form].items()
        return Paths(tuple(tuple(_named(item, index) for item in path.items()) for path in paths))
    if form == "links":
        return _links(entries[form], index)
    blocks = tuple(_block(item, index) for item in entries["of" if form == "at_least" else form].items())
    if form == "at_least":
        return AtLeast(entries[form].count(1, len(blocks)), blocks)
    return AtLeast(len(blocks) if form == "series" else 1, blocks)


def _named(node: Node, index: dict[str, Block]) -> Block:
    if node.text() not in index:
        raise node.error(
            unknown(
                "subsystem or group" if any(isinstance(each, str) for each in index.values()) else "subsystem",
                node.text(),
                index,
            )
        )
    return index[node.text()]


def _links(node: Node, index: dict[str, Block]) -> Links:
    if reserved := {"in", "out"} & set(index):
        raise node.error(f"links start at `in` and end at `out`, so rename {min(reserved)!r}.")
    ends, pairs = {**index, "in": IN, "out": OUT}, []
    for link in node.items():
        if len(link.items()) != 2:
            raise link.error(f"a link joins two names, as in [in, pump]; this one has {len(link.items())}.")
        source, sink = (_named(end, ends) for end in link.items())
        if sink == IN or source == OUT or (source, sink) == (IN, OUT):
            shown = ", ".join(end.text() for end in link.items())
            raise link.error(f"the link [{shown}] is not allowed. Links lead from in, through subsystems, to out.")
        pairs.append((source, sink))
    links = Links(tuple(pairs))
    on_route = set(links.reachable()) & set(links.reversed().reachable())
    for link, pair in zip(node.items(), pairs):
        for end, block in zip(link.items(), pair):
            if block not in (IN, OUT) and block not in on_route:
                raise link.error(f"{quoted(end.text())} is on no route from in to out. Add the missing link.")
    return links
