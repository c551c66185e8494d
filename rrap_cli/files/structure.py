"""Read the structure and its named groups: nested groups, path sets, links or copies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from rrap_cli.errors import quoted, unknown
from rrap_cli.files.copies import copied_groups, read_copies
from rrap_cli.files.mistakes import backward_link
from rrap_cli.files.node import Node
from rrap_cli.model.copies import Copied
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.structure import (
    IN,
    OUT,
    AtLeast,
    Block,
    Copies,
    Groups,
    Links,
    Paths,
    Structure,
    blocks_of,
    members,
    used_groups,
)
from rrap_cli.model.system import System
from rrap_cli.wording import listed

FORMS = ("series", "parallel", "at_least", "paths", "links", "copies")


def read_structure(
    node: Node | None, group_nodes: Node | None, names: list[str], notes: list[str]
) -> tuple[Structure, Groups, tuple[Copied, ...]]:
    """`names` are the subsystems'. Only the groups that the structure uses are kept."""
    index: dict[str, Block] = {name: at for at, name in enumerate(names)}
    written = group_nodes.mapping() if group_nodes and group_nodes.value is not None else {}
    for name, entry in written.items():
        if name in index:
            raise entry.key_error(f"{quoted(name)} names both a group and a subsystem. Rename one.")
    index |= {name: name for name in written}
    reader = _Reader(index, notes)
    groups = _in_order({name: reader.block(entry) for name, entry in written.items()}, written)

    word = "series" if node is None else str(node.value).lower()
    if node is None or (word in ("series", "parallel") and node.value not in list(written)):
        if group_nodes and written:
            raise group_nodes.key_error("the structure names no group. Add one such as `structure: {series: [...]}`.")
        return AtLeast(len(names) if word == "series" else 1, tuple(range(len(names)))), FrozenDict(), ()
    if isinstance(node.value, str) and node.value not in index:
        raise node.must_be("series, parallel, a group's name, or a mapping such as {parallel: [a, b]}")
    structure = reader.block(node)
    if missing := sorted(set(range(len(names))) - set(members(structure, groups))):
        raise node.key_error(f"the structure leaves out {quoted(names[missing[0]])}. Add it, or remove the subsystem.")

    groups = used_groups(structure, groups)
    if idle := [name for name in written if name not in groups]:
        notes.append(f"{written[idle[0]].place}: the structure does not use the group {listed([*map(quoted, idle)])}.")
    return structure, groups, copied_groups(structure, groups, reader.copies, names) if reader.copies else ()


def irrelevant(system: System, copied: Sequence[Copied], subsystems: Sequence[Subsystem]) -> list[str]:
    """A note on the subsystems whose state never matters, if there are any."""
    matters = set(system.members)
    for group in reversed(copied):
        if group.head in matters:
            matters = matters - {group.head} | set(group.system.members)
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


@dataclass(frozen=True)
class _Reader:
    index: dict[str, Block]
    notes: list[str]
    copies: list[tuple[Copies, Node]] = field(default_factory=list)
    """All that it has read."""

    def block(self, node: Node) -> Structure:
        if isinstance(node.value, list):
            raise node.must_be("a name or a group", " Write {series: [...]} or {parallel: [...]}.")
        if not isinstance(node.value, dict):
            return _named(node, self.index)
        if "copies" in node.value:
            if not isinstance(node.value["copies"].value, str):
                raise node.value["copies"].must_be("a name", " Name the piece under groups, and copy it by that name.")
            self.copies.append((read_copies(node, _named(node.value["copies"], self.index)), node))
            return self.copies[-1][0]
        entries = node.mapping((*FORMS, "of", "two_way"))
        forms = [form for form in FORMS if form in entries]
        if len(forms) != 1 or ("of" in entries) != (forms == ["at_least"]):
            found = ", ".join(entries) or "nothing"
            raise node.error(
                f"a group has one of series, parallel, paths, links, copies, or at_least with of; this has {found}."
            )
        (form,) = forms
        if form == "links":
            return self.links(entries[form], entries.get("two_way"))
        if "two_way" in entries:
            raise entries["two_way"].key_error(f"two_way serves links, and this group has {form}. Remove it.")
        if form == "paths":
            paths = entries[form].items()
            return Paths(tuple(tuple(_named(item, self.index) for item in path.items()) for path in paths))
        blocks = tuple(map(self.block, entries["of" if form == "at_least" else form].items()))
        if form == "at_least":
            return AtLeast(entries[form].count(1, len(blocks)), blocks)
        return AtLeast(len(blocks) if form == "series" else 1, blocks)

    def links(self, node: Node, two_way: Node | None) -> Links:
        links = _links(node, self.index, bool(two_way and two_way.flag()))
        if not two_way and (backward := backward_link(links)):
            link = node.items()[links.links.index(backward)]
            self.notes.append(
                f"{link.place}: links work one way, and the result would differ if [{_shown(link)}] also worked the "
                "other. If links work both ways, write `two_way: true` beside them, and otherwise `two_way: false`."
            )
        return links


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


def _links(node: Node, index: dict[str, Block], two_way: bool) -> Links:
    if reserved := {"in", "out"} & set(index):
        raise node.error(f"links start at `in` and end at `out`, so rename {min(reserved)!r}.")
    ends, pairs = {**index, "in": IN, "out": OUT}, []
    for link in node.items():
        if len(link.items()) != 2:
            raise link.error(f"a link joins two names, as in [in, pump]; this one has {len(link.items())}.")
        source, sink = (_named(end, ends) for end in link.items())
        if two_way and (sink == IN or source == OUT):
            source, sink = sink, source
        if sink == IN or source == OUT or (source, sink) == (IN, OUT):
            raise link.error(
                f"the link [{_shown(link)}] is not allowed. Links lead from in, through subsystems, to out."
            )
        pairs.append((source, sink))
    links = Links(tuple(pairs)).both_ways() if two_way else Links(tuple(pairs))
    on_route = set(links.reachable()) & set(links.reversed().reachable()) | {IN, OUT}
    for link in node.items():
        for end in link.items():
            if ends[end.text()] not in on_route:
                remedy = "Add the missing link." if two_way else "Add the missing link, or `two_way: true`."
                raise link.error(f"{quoted(end.text())} is on no route from in to out. {remedy}")
    return links


def _shown(link: Node) -> str:
    return ", ".join(end.text() for end in link.items())
