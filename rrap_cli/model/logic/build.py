"""Build the decision diagram of a monotone function: from its truth table if that is small, else with OxiDD."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError
from rrap_cli.model.diagram import FAILS, WORKS, Diagram
from rrap_cli.model.numeric import Ints

TABLE_VARIABLES = 16
"""Up to here a truth table takes microseconds, where importing and starting OxiDD takes a tenth of a second."""
WORKING_NODES = 3 * limits.DIAGRAM_NODES
"""Room for a diagram together with those of the gates that it is built from."""
CACHE_ENTRIES = 1 << 20

Function = Any
"""A Boolean function, with the operators & and |."""
Definition = Callable[[list[Function], Function, Function], Function]
"""Gives a function from its variables, the function that is never true and the one that always is."""


def build_diagram(
    size: int, define: Definition, room: int = WORKING_NODES, cache: int = CACHE_ENTRIES
) -> tuple[list[int], Diagram]:
    """The variables that matter, of `size` that are tested in order, and the diagram over those."""
    table = _from_truth_table(size, define) if size <= TABLE_VARIABLES else _from_oxidd(size, define, room, cache)
    variables, table[:, 0] = np.unique(table[:, 0], return_inverse=True)
    return variables.tolist(), Diagram(table)


class TooLarge(InputError):
    pass


def too_large() -> TooLarge:
    return TooLarge(
        f"the structure is too large: its decision diagram is over the limit of {limits.DIAGRAM_NODES:,} nodes. "
        "Write it as a series of smaller groups, or list blocks that belong together next to each other."
    )


def _from_truth_table(size: int, define: Definition) -> Ints:
    """A table is an integer with a bit for each state. The first variable works in the upper half of the bits."""
    variables: list[int] = []
    for done in range(size):
        half = 1 << done
        variables = [((1 << half) - 1) << half, *(table | table << half for table in variables)]
    nodes: dict[tuple[int, int], tuple[int, int, int]] = {}
    numbers: dict[tuple[int, int], int] = {(size, 0): FAILS, (size, 1): WORKS}

    def node(level: int, table: int) -> int:
        if (level, table) not in numbers:
            half = 1 << (size - level - 1)
            failed, working = node(level + 1, table & ((1 << half) - 1)), node(level + 1, table >> half)
            if failed == working:
                numbers[level, table] = failed
            else:
                numbers[level, table] = len(nodes) + 2
                nodes[level, table] = (level, failed, working)
        return numbers[level, table]

    node(0, define(variables, 0, (1 << (1 << size)) - 1))
    return in_layers(np.array(list(nodes.values())))


def _from_oxidd(size: int, define: Definition, room: int, cache: int) -> Ints:
    try:
        from oxidd.bdd import BDDManager
        from oxidd.util import DDMemoryError
    except (ImportError, OSError) as error:
        raise InputError(
            f"the structure has a network or shared blocks of over {TABLE_VARIABLES} subsystems, which needs the "
            f"library OxiDD, and that cannot be loaded: {error}. Run: pip install --force-reinstall oxidd"
        ) from None

    manager = BDDManager(room, min(room, cache), 1)
    manager.add_vars(size)
    try:
        root = define([manager.var(level) for level in range(size)], manager.false(), manager.true())
    except DDMemoryError:
        raise too_large() from None
    if root.node_count() > limits.DIAGRAM_NODES + 2:
        raise too_large()
    # Walking a million nodes from Python takes several times as long as passing them through a file.
    try:
        with tempfile.TemporaryDirectory() as folder:
            manager.export_dddmp(path := Path(folder) / "diagram", [root], ascii=True)
            return _read_dddmp(path.read_text())
    except OSError as error:
        raise InputError(f"cannot write a temporary file for the structure: {error}. Make room for it.") from None


def _read_dddmp(text: str) -> Ints:
    """The two terminals come first, then lines of: number, position among `.ids`, next if true, next if false."""
    head, body = text.removesuffix(".end\n").split(".nodes\n")
    variables = np.array(head.partition("\n.ids ")[2].partition("\n")[0].split(), int)
    first, _, rest = body.split("\n", 2)
    _, position, if_true, if_false = np.fromstring(rest, int, sep=" ").reshape(-1, 4).T
    number = np.arange(-1, len(position) + 2)
    number[1:3] = (FAILS, WORKS) if first.split()[1] == "F" else (WORKS, FAILS)
    return in_layers(np.column_stack([variables[position], number[if_false], number[if_true]]))


def in_layers(table: Ints) -> Ints:
    """Nodes in any order, put deepest first and numbered again."""
    order = np.argsort(-table[:, 0], kind="stable")
    number = np.arange(len(table) + 2)
    number[order + 2] = np.arange(len(table)) + 2
    return np.column_stack([table[order, 0], number[table[order, 1]], number[table[order, 2]]])
