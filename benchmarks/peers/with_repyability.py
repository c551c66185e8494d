"""RePyability's own allocation methods. It is given plain Python for the formulas, its fastest form."""

import math
from collections import Counter
from collections.abc import Sequence

from repyability import ComponentOption, NonRepairableRBD, PerfectReliability, RepairableRBD
from surpyval import Exponential, FixedEventProbability

from benchmarks.peers import LOWEST_R, Answer, scored
from benchmarks.peers.block_diagram import BlockDiagram, NotModelled
from benchmarks.systems import has_paper_model
from benchmarks.timing import alarm
from rrap_cli import Problem
from rrap_cli.model.lives import YEAR
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.problem import AVAILABILITY, COST, RELIABILITY, TCO, Case
from rrap_cli.model.redundancy import Active, Standby


def solve(problem: Problem, case: Case, time_limit: float, method: str = "exact") -> Answer:
    if any(s.redundancy != Active(1) or s.crews or s.common_cause or s.min_units != 1 for s in problem.subsystems):
        return Answer("not modelled")
    if any(each.chosen for each in problem.subsystems):
        allocate = _with_r_chosen
    elif case.objective == TCO or (case.objective == COST and _suits_least_tco(problem, case)):
        allocate = _least_tco
    else:
        allocate = _with_given_parts
    try:
        with alarm(time_limit):
            found = allocate(problem, case, method)
    except NotModelled:
        return Answer("not modelled")
    except TimeoutError:
        return Answer("out of time")
    except ValueError as error:
        if "bound the search" not in str(error):  # any other complaint is a fault of this adapter
            raise
        return Answer("refused")
    return scored(problem, case, *found)


def unavailability(problem: Problem, x: Sequence[int]) -> float:
    """Of a design, from RePyability's Markov chains. Each subsystem is a diagram of its own, with its own crews."""
    subsystems = {at: _repaired_subsystem(each, units) for at, (each, units) in enumerate(zip(problem.subsystems, x))}
    return _diagram(RepairableRBD, problem, subsystems).mean_unavailability()


def front_of(problem: Problem, case: Case, resources: Sequence[str]) -> list[tuple[float, ...]]:
    """The uses and the reliability of each point."""
    diagram, offers, terms = _given_parts(problem, case, set(resources))
    return [
        (*map(each.resources.get, resources), each.reliability) for each in diagram.redundancy_front(offers, **terms)
    ]


def _with_r_chosen(problem: Problem, case: Case, method: str) -> tuple:
    if method != "exact" or case.objective != RELIABILITY or not has_paper_model(problem):
        raise NotModelled
    parts = dict(enumerate(each.parts[0] for each in problem.subsystems))
    diagram = _diagram(NonRepairableRBD, problem, {at: FixedEventProbability.from_params(0.1) for at in parts})
    best = diagram.allocate_reliability_redundancy(
        {at: _use(part) for at, part in parts.items()},
        bounds={at: (max(part.min_reliability, LOWEST_R), part.max_reliability) for at, part in parts.items()},
        budget=case.enforced,
        max_units=_most_units(problem),
    )
    # Its search in r is local, which its documentation says is global for a series.
    status = "feasible" if problem.system.groups else "optimal"
    return status, _in_order(best.units), _in_order(best.component_reliability), 1 - best.reliability


def _with_given_parts(problem: Problem, case: Case, method: str) -> tuple:
    maximised = case.objective == RELIABILITY
    diagram, offers, terms = _given_parts(problem, case, {*case.enforced, case.objective} - {RELIABILITY})
    aim = {} if maximised else {"target": case.target, "minimise": case.objective}
    best = diagram.allocate_redundancy(offers, method=method, **terms, **aim)
    x = [Counter(best.mix[at]) if each.catalogue else best.units[at] for at, each in enumerate(problem.subsystems)]
    return _status(method), x, None, 1 - best.reliability if maximised else best.cost


def _given_parts(problem: Problem, case: Case, names: set[str]) -> tuple:
    """Units that have a crew each are independent, so their availabilities serve as reliabilities."""
    subsystems = problem.subsystems
    _check_linear(problem, names)
    if len({each.mixing for each in subsystems if each.catalogue}) > 1:
        raise NotModelled

    def fails(part: Part) -> float:
        return 1 / (1 + 1 / (part.rate * part.mttr)) if case.measure == AVAILABILITY else 1 - part.max_reliability

    def use(part: Part) -> dict[str, float]:
        return {name: part.price.cost if name == "cost" else part.figures[name] for name in sorted(names)}

    def offer(subsystem: Subsystem) -> dict[str, float] | list[ComponentOption]:
        if not subsystem.catalogue:
            return use(subsystem.parts[0])
        return [ComponentOption(part.name, 1 - fails(part), cost=use(part)) for part in subsystem.parts]

    units = {at: FixedEventProbability.from_params(fails(each.parts[0])) for at, each in enumerate(subsystems)}
    terms = {
        "budget": case.enforced or None,
        "max_units": _most_units(problem),
        "mixing": any(each.mixing for each in subsystems),
    }
    return _diagram(NonRepairableRBD, problem, units), dict(enumerate(map(offer, subsystems))), terms


def _least_tco(problem: Problem, case: Case, method: str) -> tuple:
    """It has no running cost, so the present worth of that is added to the price.

    The least cost is the TCO of no time at all. It finds that sooner in this form than from given parts.
    """
    if not _suits_least_tco(problem, case):
        raise NotModelled
    _check_linear(problem, {"cost"})
    decay, life = math.log1p(case.discount_rate) / YEAR, case.design_life if case.objective == TCO else 0.0
    hours = -math.expm1(-decay * life) / decay if decay else life
    units = {
        at: _unit(part.rate, part.mttr)
        | {"acquisition_cost": part.price.cost + hours * part.running_cost, "repair_cost": part.repair_cost}
        for at, (part,) in enumerate(each.parts for each in problem.subsystems)
    }
    best = _diagram(RepairableRBD, problem, units, downtime_cost_rate=case.downtime_cost).allocate_redundancy(
        life, min_availability=case.target, max_units=_most_units(problem), method=method, discount_rate=decay
    )
    return _status(method), _in_order(best.units), None, best.total_cost


def _suits_least_tco(problem: Problem, case: Case) -> bool:
    return case.measure == AVAILABILITY and not case.enforced and not any(each.catalogue for each in problem.subsystems)


def _repaired_subsystem(subsystem: Subsystem, x: int) -> RepairableRBD:
    """A common cause is one more unit, in series with the rest, that has a crew of its own."""
    (part,), redundancy = subsystem.parts, subsystem.redundancy
    share = subsystem.common_cause if x > 1 else 0.0
    unit, needed = _unit((1 - share) * part.rate, part.mttr), redundancy.required
    if isinstance(redundancy, Standby) and x > needed:
        spares = {"units": x, "k": needed, "dormancy_factor": redundancy.dormancy}
        units, needed = {0: unit | {"standby": spares}}, 1
    else:
        units = dict.fromkeys(range(x), unit)
    edges = [edge for at in units for edge in (("in", at), (at, "out"))]
    alone = RepairableRBD(edges, units, k={"out": needed}, repair_crews=subsystem.crews)
    if not share:
        return alone
    in_series = [("in", "units"), ("units", "cause"), ("cause", "out")]
    return RepairableRBD(in_series, {"units": alone, "cause": _unit(share * part.rate, part.mttr)})


def _diagram(kind: type, problem: Problem, nodes: dict, **settings: float):
    drawn = BlockDiagram(problem)
    return kind(drawn.edges, nodes | dict.fromkeys(drawn.junctions, PerfectReliability), drawn.junctions, **settings)


def _unit(rate: float, mttr: float) -> dict:
    return {"reliability": Exponential.from_params([rate]), "repairability": Exponential.from_params([1 / mttr])}


def _use(part: Part):
    price, v, w = part.price, part.figures["v"], part.figures["w"]

    def use(r: float, x: int) -> dict[str, float]:
        cost = price.alpha * (-price.mission_time / math.log(r)) ** price.beta
        return {"volume": v * x * x, "cost": cost * (x + math.exp(x / 4)), "weight": w * x * math.exp(x / 4)}

    return use


def _check_linear(problem: Problem, resources: set[str]) -> None:
    if any(problem.resources[name].use.text != f"{name} * x" for name in resources):
        raise NotModelled


def _most_units(problem: Problem) -> dict[int, int]:
    return {at: each.max_units for at, each in enumerate(problem.subsystems) if each.max_units}


def _in_order(by_node: dict) -> list:
    return [by_node[at] for at in range(len(by_node))]


def _status(method: str) -> str:
    return "optimal" if method == "exact" else "feasible"
