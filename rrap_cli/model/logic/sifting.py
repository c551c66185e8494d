"""Shrink a large diagram by Rudell's sifting: move each variable through the order, and leave it where it does best.

An industrial fault tree may lose nine nodes in ten, or more. The result is checked against the diagram's polynomial.
"""

from typing import Any

import numpy as np

from rrap_cli.model.diagram import Diagram
from rrap_cli.model.logic.build import TABLE_VARIABLES, Function, build_diagram
from rrap_cli.model.logic.fingerprints import random_points, values

FEWEST_NODES, MOST_NODES = 10_000, 500_000
"""Passes over a smaller diagram are quick anyway. A larger one takes too long to sift."""
ROOM, CACHE_ENTRIES = 30, 1_024
"""It has room to grow so many times on the way. Every move clears the cache, so that must be small."""
SWEEPS = ((4, 1.05), (3, 1.1), (2, 1.2), (1, 1.2))
"""For each: the levels that a variable moves at a time, and how far the diagram may grow before it turns back."""
WORTHWHILE, TRIAL = 0.9, 20
"""A sweep must leave at most this share of the nodes for another to follow. So must the first so many variables."""
MOST_WORK, MOVE_IN_NODES = 200_000_000, 2_000
"""Moves times nodes, which is a few seconds, and what a move costs however few they are."""
CHECKS = 6


def sifted(diagram: Diagram) -> tuple[list[int], Diagram]:
    """The members in a new order, and the diagram that tests them in that order."""
    size = diagram.size
    order = list(range(size))
    if size <= TABLE_VARIABLES or not FEWEST_NODES <= len(diagram) <= MOST_NODES:
        return order, diagram

    def define(variables: list[Function], never: Function, always: Function) -> Function:
        works = [never, always]
        for member, failed, working in diagram.table.tolist():
            works.append(variables[member].ite(works[working], works[failed]))
        del works[:-1]
        widest_first = np.argsort(-np.bincount(diagram.table[:, 0]), kind="stable").tolist()
        _Sifter(always.manager, order).run(widest_first)
        return works[0]

    smaller, points = (
        build_diagram(size, define, ROOM * len(diagram), CACHE_ENTRIES)[1],
        random_points(size, CHECKS, seed=0),
    )
    if (values(smaller, points[order])[-1] == values(diagram, points)[-1]).all():
        return order, smaller
    return list(range(size)), diagram


class _Sifter:
    """It keeps `order` as the manager's."""

    def __init__(self, manager: Any, order: list[int]) -> None:
        manager.gc()
        self.manager, self.order, self.work = manager, order, 0
        self.nodes: int = manager.num_inner_nodes()

    def run(self, variables: list[int]) -> None:
        first = self.nodes
        for step, growth in SWEEPS:
            before = self.nodes
            for done, variable in enumerate(variables):
                if self.work > MOST_WORK or (done == TRIAL and self.nodes > WORTHWHILE * first):
                    return
                self._sift(variable, step, growth)
            if self.nodes > WORTHWHILE * before:
                return

    def _sift(self, variable: int, step: int, growth: float) -> None:
        start = self.order.index(variable)
        fewest, best = self.nodes, start
        for levels in (range(start + step, len(self.order), step), range(start - step, -1, -step)):
            for level in levels:
                self._move(variable, level)
                if self.nodes < fewest:
                    fewest, best = self.nodes, level
                if self.nodes > growth * fewest:
                    break
        self._move(variable, best)

    def _move(self, variable: int, level: int) -> None:
        self.order.remove(variable)
        self.order.insert(level, variable)
        self.manager.set_var_order(self.order)
        self.nodes = self.manager.num_inner_nodes()
        self.work += MOVE_IN_NODES + self.nodes
