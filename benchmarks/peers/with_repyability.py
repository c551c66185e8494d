"""RePyability's own allocation methods. It is given plain Python for the formulas, its fastest form."""

import math
from collections import Counter
from itertools import pairwise

from repyability import ComponentOption, NonRepairableRBD
from surpyval import FixedEventProbability

from benchmarks.peers import LOWEST_R, scored
from benchmarks.systems import USES
from benchmarks.timing import Answer
from rrap_cli import Problem
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.prices import Tillman
from rrap_cli.model.problem import Case
from rrap_cli.model.redundancy import Active

EDGES = {"p2": "s0 01 1t s2 s3 24 34 4t", "p3": "s0 s2 01 23 04 24 41 43 1t 3t"}
"""The block diagrams that are not a series, with subsystems by their index."""


def solve(problem: Problem, case: Case, time_limit: float) -> Answer:
    subsystems, uses = problem.subsystems, {name: each.use.text for name, each in problem.resources.items()}
    nodes = [str(at) for at in range(len(subsystems))]
    if (problem.system.groups and problem.name not in EDGES) or any(s.redundancy != Active(1) for s in subsystems):
        return Answer("not modelled")
    edges = [tuple(edge) for edge in EDGES.get(problem.name, "").split()] or list(pairwise(["s", *nodes, "t"]))
    diagram = NonRepairableRBD(edges, {node: FixedEventProbability.from_params(0.1) for node in nodes})
    settings = {
        "budget": case.enforced,
        "max_units": {n: s.max_units for n, s in zip(nodes, subsystems) if s.max_units},
    }
    try:
        if uses == USES and all(isinstance(each.parts[0].price, Tillman) for each in subsystems):
            bounds = {
                n: (max(s.parts[0].min_reliability, LOWEST_R), s.parts[0].max_reliability)
                for n, s in zip(nodes, subsystems)
            }
            best = diagram.allocate_reliability_redundancy(
                dict(zip(nodes, map(_use, subsystems))), bounds=bounds, **settings
            )
            x, r = [best.units[node] for node in nodes], [best.component_reliability[node] for node in nodes]
            # Its search in r is local, which its documentation says is global for a series.
            return scored(problem, case, "local in r" if problem.system.groups else "optimal", x, r)
        if all(text == f"{name} * x" for name, text in uses.items()) and all(each.catalogue for each in subsystems):
            catalogues = {node: _options(each, case) for node, each in zip(nodes, subsystems)}
            best = diagram.allocate_redundancy(catalogues, mixing=subsystems[0].mixing, **settings)
            return scored(problem, case, "optimal", [Counter(best.mix[node]) for node in nodes])
    except ValueError:
        return Answer("refused")
    return Answer("not modelled")


def _use(subsystem: Subsystem):
    price, v, w = subsystem.parts[0].price, subsystem.parts[0].figures["v"], subsystem.parts[0].figures["w"]

    def use(r: float, x: int) -> dict[str, float]:
        cost = price.alpha * (-price.mission_time / math.log(r)) ** price.beta
        return {"volume": v * x * x, "cost": cost * (x + math.exp(x / 4)), "weight": w * x * math.exp(x / 4)}

    return use


def _options(subsystem: Subsystem, case: Case) -> list[ComponentOption]:
    return [
        ComponentOption(
            name=part.name,
            reliability=part.max_reliability,
            cost={name: part.price.cost if name == "cost" else part.figures[name] for name in case.enforced},
        )
        for part in subsystem.parts
    ]
