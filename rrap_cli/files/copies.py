"""Read the copies of a group, and see that nothing else names their members."""

from collections.abc import Sequence

from rrap_cli import limits
from rrap_cli.errors import quoted
from rrap_cli.files.node import Node
from rrap_cli.model.copies import Copied, system_of
from rrap_cli.model.structure import AtLeast, Block, Copies, Groups, Structure, blocks_of, members

KEYS = ("copies", "min", "max", "required", "redundancy")


def read_copies(node: Node, block: Block) -> Copies:
    entries = node.mapping(KEYS)
    required = entries["required"].count(1, limits.COPIES) if "required" in entries else 1
    least = entries["min"].count(0, limits.COPIES) if "min" in entries else required
    if 0 < least < required:
        raise entries["min"].must_be(f"at least required, which is {required}", " Or write 0 to make it optional.")
    most = node.need("max", "3").count(max(least, required), limits.COPIES)
    standby = "redundancy" in entries and entries["redundancy"].choice(("active", "standby")) == "standby"
    return Copies(block, required, least, most, standby)


def copied_groups(
    structure: Structure, groups: Groups, written: list[tuple[Copies, Node]], names: Sequence[str]
) -> tuple[Copied, ...]:
    """Each after those within it. `written` has every place that asks for copies, and `names` are the subsystems'."""
    in_use = {id(each) for part in (structure, *groups.values()) for each in _copies_in(part)}
    written = [(copies, node) for copies, node in written if id(copies) in in_use]
    if len(written) > limits.COPIED_GROUPS:
        raise written[-1][1].error(f"{len(written):,} groups are copied, and the limit is {limits.COPIED_GROUPS}.")
    found = []
    for copies, node in written:
        name = copies.block if isinstance(copies.block, str) else names[copies.block]
        inside = _reached(copies.block, groups)
        if shared := [each for each in _reached(structure, groups, copies) & inside if isinstance(each, int)]:
            raise node.error(
                f"{quoted(names[min(shared)])} is in the copies of {quoted(name)}, and is also named outside them. "
                "Take what all copies share out of the group, or give the other one a name of its own."
            )
        with node.blamed():
            system = system_of(copies.block, groups)
        nested = any(other.block in inside and other is not copies for other, _ in written)
        if copies.standby and (nested or system.groups):
            raise node.error(
                f"rrap has no formula for standby copies of {quoted(name)}, which is not a series of single units. "
                "Remove `redundancy: standby`."
            )
        found.append((len(inside), Copied(name, copies, tuple(sorted(members(copies, groups))), system, node.place)))
    return tuple(group for _, group in sorted(found, key=lambda each: each[0]))


def _copies_in(structure: Structure) -> list[Copies]:
    if isinstance(structure, AtLeast):
        return [each for block in structure.blocks for each in _copies_in(block)]
    return [structure] if isinstance(structure, Copies) else []


def _reached(structure: Structure, groups: Groups, skipped: Copies | None = None) -> set[Block]:
    """The subsystems and groups that are named in it, other than through these very copies."""
    found: set[Block] = set()
    stack = [structure]
    while stack:
        if isinstance(part := stack.pop(), AtLeast):
            stack += part.blocks
        elif part is not skipped:
            fresh = set(blocks_of(part)) - found
            found |= fresh
            stack += [groups[name] for name in fresh if isinstance(name, str)]
    return found
