"""The order of a diagram's variables. One order may take a thousand times the nodes of another, and none is best."""

from contextlib import suppress

from rrap_cli.model.diagram import Diagram
from rrap_cli.model.logic.build import WORKING_NODES, Function, TooLarge, build_diagram
from rrap_cli.model.logic.gates import Gates
from rrap_cli.model.logic.sifting import sifted

AS_WRITTEN, SMALLEST_FIRST, LARGEST_FIRST = 0, 1, -1
ROOMS = (300_000, 3_000_000)
"""Every order gets a little room before any gets much, so that a bad one is given up early."""


def diagram_of(gates: Gates, number: int, held: dict[int, bool]) -> tuple[list[int], Diagram]:
    """The subsystems that matter to a gate, in the order in which its diagram tests them, and that diagram.

    `held` says of some subsystems whether they always work, or never.
    """
    for room in ROOMS:
        for by_size in (AS_WRITTEN, LARGEST_FIRST, SMALLEST_FIRST):
            with suppress(TooLarge):
                return _in_order(gates, number, held, by_size, min(room, WORKING_NODES))
    return _in_order(gates, number, held, AS_WRITTEN, WORKING_NODES)


def _in_order(gates: Gates, number: int, held: dict[int, bool], by_size: int, room: int) -> tuple[list[int], Diagram]:
    order = [each for each in gates.below(number, by_size=by_size) if each < gates.size and each not in held]

    def define(variables: list[Function], never: Function, always: Function) -> Function:
        constants = {each: always if works else never for each, works in held.items()}
        return gates.function(number, dict(zip(order, variables)) | constants, never, always)

    relevant, diagram = build_diagram(len(order), define, room)
    members, diagram = sifted(diagram)
    return [order[relevant[member]] for member in members], diagram
