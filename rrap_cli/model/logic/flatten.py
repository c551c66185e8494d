"""From a tree of modules to one diagram for each group."""

import numpy as np

from rrap_cli import limits
from rrap_cli.model.diagram import FAILS, SINGLE
from rrap_cli.model.logic.build import TABLE_VARIABLES, Function, build_diagram, too_large
from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.model.system import Group, Module, ModuleTree, System


def flatten(tree: ModuleTree) -> System:
    flat = {index: Group((index,), SINGLE) for index in range(tree.size)}
    for number, module in enumerate(tree.modules[:-1], tree.size):
        inner = [flat.pop(block) for block in module.blocks]
        if _nodes(module, [len(each.diagram) for each in inner]) > limits.DIAGRAM_NODES:
            raise too_large()
        members = tuple(index for each in inner for index in each.members)
        flat[number] = Group(members, module.diagram.expanded(each.diagram for each in inner))
    factors = sorted((flat[block] for block in tree.modules[-1].blocks), key=lambda group: min(group.members))
    lone = tuple(group.members[0] for group in factors if len(group.members) == 1)
    return System(lone, tuple(by_importance(group) for group in factors if len(group.members) > 1), tree)


def _nodes(module: Module, inner: list[int]) -> int:
    """How many nodes a module's diagram has once each block is replaced by a diagram of so many."""
    if module.count:
        count, size = module.count, len(inner)
        return sum(nodes * (min(count, size - at) - max(1, count - at) + 1) for at, nodes in enumerate(inner))
    return sum(len(failed) * inner[member] for member, _, failed, _ in module.diagram.layers)


def by_importance(group: Group, fails: float | Floats = 0.1) -> Group:
    """A small group tests first the members that matter most when they fail so often. That tightens the bound."""
    if (size := len(group.members)) > TABLE_VARIABLES:
        return group
    q = (fails * (1 - np.eye(size))).T  # each member in turn is perfect
    failure = group.diagram.chance(FAILS, q, 1 - q)
    order = np.argsort(np.round(failure / (failure.max() + TINY), 12), kind="stable").tolist()

    def define(variables: list[Function], never: Function, always: Function) -> Function:
        member_works = dict(zip(order, variables))
        works = [never, always]
        for member, failed, working in group.diagram.nodes:
            works.append(works[failed] | (member_works[member] & works[working]))
        return works[-1]

    return Group(tuple(group.members[member] for member in order), build_diagram(size, define)[1])
