"""The order of a diagram's variables. One order may take a thousand times the nodes of another, and none is best."""

from contextlib import suppress

from rrap_cli.model.diagram import Diagram
from rrap_cli.model.logic.build import WORKING_NODES, Function, TooLarge, build_diagram
from rrap_cli.model.logic.gates import Gates

AS_WRITTEN, SMALLEST_FIRST, LARGEST_FIRST = 0, 1, -1
ROOMS = (300_000, 3_000_000)
"""Every order gets a little room before any gets much, so that a bad one is given up early."""


def diagram_of(gates: Gates, number: int) -> tuple[list[int], Diagram]:
    """The subsystems that matter to a gate, in the order in which its diagram tests them, and that diagram."""
    for room in ROOMS:
        for by_size in (AS_WRITTEN, LARGEST_FIRST, SMALLEST_FIRST):
            with suppress(TooLarge):
                return _in_order(gates, number, by_size, min(room, WORKING_NODES))
    return _in_order(gates, number, AS_WRITTEN, WORKING_NODES)


def _in_order(gates: Gates, number: int, by_size: int, room: int) -> tuple[list[int], Diagram]:
    order = [each for each in gates.below(number, by_size=by_size) if each < gates.size]

    def define(variables: list[Function], never: Function, always: Function) -> Function:
        return gates.function(number, dict(zip(order, variables)), never, always)

    relevant, diagram = build_diagram(len(order), define, room)
    return [order[level] for level in relevant], diagram
