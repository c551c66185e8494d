"""Split a structure into its independent modules, at every depth.

Gates whose inputs share no subsystem are modules as they stand. Where inputs do share, the gate gets a decision
diagram, and its modules are found in that.
"""

from functools import reduce
from operator import or_

from rrap_cli.model.logic.build import TABLE_VARIABLES
from rrap_cli.model.logic.flatten import flatten
from rrap_cli.model.logic.gates import Gate, Gates
from rrap_cli.model.logic.hidden import modules_of
from rrap_cli.model.logic.ordering import diagram_of
from rrap_cli.model.structure import Groups, Structure, members
from rrap_cli.model.system import Module, ModuleTree, System


def decompose(structure: Structure, groups: Groups) -> System:
    gates = Gates(1 + max(members(structure, groups)), groups)
    waiting = [gates.read(structure)]
    splits: dict[int, Gate | None] = {}
    for number in waiting:
        if number in gates.gates:
            splits[number] = split = _split(gates, number)
            waiting += split.inputs if split else ()

    modules: list[Module] = []
    block_of = {index: index for index in range(gates.size)}
    for number, split in reversed(splits.items()):
        if split and len(split.inputs) == 1:
            block_of[number] = block_of[split.inputs[0]]
        elif split:
            modules.append(Module(tuple(block_of[each] for each in split.inputs), split.count))
            block_of[number] = gates.size + len(modules) - 1
        else:
            block_of[number] = _add_hidden(gates, number, modules)
    return flatten(tidied(ModuleTree(gates.size, (*modules, Module((block_of[waiting[0]],), 1)))))


def _split(gates: Gates, number: int) -> Gate | None:
    """The same gate over inputs that share no subsystem, or None if it has no such form."""
    gate = gates.gates[number]
    if gate.links:
        return None
    if not (gate.is_series or gate.is_parallel):
        shared = sum(gates.support[each].bit_count() for each in gate.inputs) > gates.support[number].bit_count()
        return None if shared else gate

    def joined(inputs: list[int]) -> Gate:
        return Gate(tuple(inputs), len(inputs) if gate.is_series else 1)

    inputs = _merged_inputs(gates, number)
    clusters = _clusters([gates.support[each] for each in inputs])
    if len(clusters) == 1 and len(inputs) > 1:
        return None
    return joined([gates.add(joined([inputs[at] for at in cluster])) for cluster in clusters])


def _merged_inputs(gates: Gates, number: int) -> list[int]:
    """Of a series or a parallel gate, with each input of the same kind replaced by its own."""

    def same_kind(other: Gate) -> bool:
        return other.is_series if gates.gates[number].is_series else other.is_parallel

    return [each for each in gates.below(number, same_kind) if each < gates.size or not same_kind(gates.gates[each])]


def _siblings(gates: Gates, root: int) -> list[Gate]:
    """Sets of subsystems that are inputs of the same gates, all in series or all in parallel. Each set is a module."""
    parents: dict[int, list[int]] = {root: []}
    waiting = [root]
    for number in waiting:
        gate = gates.gates[number]
        for each in _merged_inputs(gates, number) if gate.is_series or gate.is_parallel else gate.inputs:
            if each not in parents and each in gates.gates:
                waiting.append(each)
            parents.setdefault(each, []).append(number)
    alike: dict[tuple[int, ...], list[int]] = {}
    for each in sorted(parents.keys() - gates.gates.keys()):
        alike.setdefault(tuple(parents[each]), []).append(each)
    found = []
    for above, inputs in alike.items():
        if len(inputs) > 1 and all(gates.gates[number].is_series for number in above):
            found.append(Gate(tuple(inputs), len(inputs)))
        elif len(inputs) > 1 and all(gates.gates[number].is_parallel for number in above):
            found.append(Gate(tuple(inputs), 1))
    return found


def _clusters(supports: list[int]) -> list[list[int]]:
    """The positions of supports that overlap, directly or through others."""
    clusters: dict[int, list[int]] = {}  # by their joint support
    seen = 0
    for at, support in enumerate(supports):
        touched = [joint for joint in clusters if joint & support] if support & seen else []
        positions = [position for joint in touched for position in clusters.pop(joint)]
        clusters[reduce(or_, touched, support)] = [*positions, at]
        seen |= support
    return sorted(map(sorted, clusters.values()))


def _add_hidden(gates: Gates, number: int, modules: list[Module]) -> int:
    """Add the modules that a gate's diagram shows, and return the block that stands for the gate.

    The first of some siblings stands for them all in a large diagram, which is then several times smaller.
    """
    siblings = _siblings(gates, number) if gates.support[number].bit_count() > TABLE_VARIABLES else []
    held = {each: gate.is_series for gate in siblings for each in gate.inputs[1:]}
    blocks, diagram = diagram_of(gates, number, held)
    for gate in siblings:
        if gate.inputs[0] in blocks:
            modules.append(Module(gate.inputs, gate.count))
            blocks[blocks.index(gate.inputs[0])] = gates.size + len(modules) - 1
    for module in modules_of(diagram).modules if len(blocks) > 1 else ():
        modules.append(Module(tuple(blocks[each] for each in module.blocks), module.count, module.network))
        blocks.append(gates.size + len(modules) - 1)
    return blocks[-1]


def tidied(tree: ModuleTree) -> ModuleTree:
    """With a series in a series, or a parallel module in another, made one module. The last stays a series."""
    blocks_of: dict[int, list[int]] = {}
    for number, module in enumerate(tree.modules, tree.size):
        blocks_of[number] = []
        for block in module.blocks:
            inner = tree.module(block) if block >= tree.size else None
            alike = inner and (inner.is_series if module.is_series else module.is_parallel and inner.is_parallel)
            blocks_of[number] += blocks_of.pop(block) if alike else [block]

    renumbered = {index: index for index in range(tree.size)}
    modules: list[Module] = []
    for number, blocks in blocks_of.items():
        module = tree.module(number)
        count = len(blocks) if module.is_series else module.count
        modules.append(Module(tuple(renumbered[block] for block in blocks), count, module.network))
        renumbered[number] = tree.size + len(modules) - 1
    return ModuleTree(tree.size, tuple(modules))
