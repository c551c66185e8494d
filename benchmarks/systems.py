"""Generated systems of any size, and the cost and TCO cases that go with any system."""

import math
import random
from dataclasses import replace

from rrap_cli import Problem, Result, from_dict
from rrap_cli.model.prices import Tillman
from rrap_cli.model.problem import RELIABILITY, Case
from rrap_cli.model.redundancy import Active

DEFAULTS = {"cost": "tillman", "beta": 1.5, "mission_time": 1000, "min_reliability": 0.5, "max_reliability": 0.999999}
USES = {"volume": "v * x^2", "cost": "cost * (x + exp(x/4))", "weight": "w * x * exp(x/4)"}
P1 = [(2.33e-5, 1, 7), (1.45e-5, 2, 8), (0.541e-5, 3, 8), (8.05e-5, 4, 6), (1.95e-5, 2, 9)]


def system(name: str, figures: list, each: tuple[float, ...], most: int, structure: object = "series") -> Problem:
    """The paper's model. `each` is the volume, cost and weight allowed for each subsystem."""
    subsystems = [{"name": at, "alpha": alpha, "v": v, "w": w} for at, (alpha, v, w) in enumerate(figures)]
    resources = {key: {"use": use, "limit": limit * len(figures)} for (key, use), limit in zip(USES.items(), each)}
    cases = {"reliability": {"maximize": "reliability"}}
    data = {"name": name, "structure": structure, "defaults": DEFAULTS | {"max_units": most}}
    return from_dict(data | {"subsystems": subsystems, "resources": resources, "cases": cases})


def has_paper_model(problem: Problem) -> bool:
    """Active units with r chosen, under the paper's price and its three resources."""
    uses = {name: resource.use.text for name, resource in problem.resources.items()}
    return uses == USES and all(
        each.chosen
        and isinstance(each.parts[0].price, Tillman)
        and (each.redundancy, each.common_cause, each.min_units) == (Active(1), 0, 1)
        for each in problem.subsystems
    )


def drawn(size: int, seed: int) -> list:
    rng = random.Random(seed)
    return [(round(rng.uniform(0.3e-5, 4e-5), 7), rng.randint(1, 5), rng.randint(4, 10)) for _ in range(size)]


def series(size: int) -> Problem:
    return system(f"series {size}", drawn(size, size), (44, 40, 66), 10)


def repeated(times: int) -> Problem:
    """P1 several times over, so that many designs tie."""
    return system(f"p1 x {times}", P1 * times, (22, 35, 40), 10)


def groups(size: int, seed: int) -> Problem:
    """A series of lone subsystems and of small parallel, voting and bridge groups."""
    rng, blocks, start = random.Random(seed), [], 0
    while start < size:
        width, needed = rng.choice([(w, k) for w, k in [(1, 1), (2, 1), (3, 1), (3, 2), (5, 0)] if start + w <= size])
        members = list(range(start, start := start + width))
        bridge = [[members[at] for at in path] for path in [(0, 1), (2, 3), (0, 3, 4), (1, 2, 4)] if not needed]
        blocks.append({"at_least": needed, "of": members} if needed else {"paths": bridge})
    return system(f"groups {size}, seed {seed}", drawn(size, seed), (16, 25, 28), 5, {"series": blocks})


def grid(rows: int, columns: int) -> Problem:
    """A network in which each block also feeds its neighbours above and below."""
    links = [["in", row] for row in range(rows)] + [[(columns - 1) * rows + row, "out"] for row in range(rows)]
    for at in range(rows * columns):
        links += [[at, at + rows]] * (at + rows < rows * columns) + [[at, at + 1], [at + 1, at]] * ((at + 1) % rows > 0)
    return system(f"grid {rows} x {columns}", drawn(rows * columns, 1), (14, 25, 23), 5, {"links": links})


def other_cases(problem: Problem, case: Case, best: Result) -> dict[str, Case]:
    """From the most reliable design: least cost at its reliability, and TCO with a minimum near it.

    A problem without the resource `cost` gets the first of these only, for its first resource.
    """
    if not (best.down and best.up and case.enforced):
        return {}
    spent = "cost" if "cost" in case.enforced else next(iter(case.enforced))
    lifted = replace(case, ignore_limits=(*case.ignore_limits, spent))
    target = math.nextafter(1 - best.down * (1 + 1e-9), 0)
    cases = {"cost": replace(lifted, objective=spent, target=target)}
    if spent == "cost":
        downtime = 0.5 * case.limits[spent] / (best.down * best.up)
        cases["tco"] = tco = replace(lifted, objective="tco", design_life=1.0, downtime_cost=downtime)
    if spent == "cost" and case.measure == RELIABILITY:  # repaired units are not replaced
        cases["tco, subsystem"] = replace(tco, replacement_factor=1.5)
        cases["tco, system"] = replace(tco, replacement_factor=1.5, replacement="system")
    return cases


def agree(problem: Problem, best: Result, case: Case, cheapest: Result) -> bool:
    """The cheapest design at the best reliability spends no more than the best did, and with r chosen no less."""
    spent, chosen = best.resources[case.objective].used, all(each.chosen for each in problem.subsystems)
    return cheapest.objective is not None and spent * (1 - 1e-5) * chosen <= cheapest.objective <= spent * (1 + 2e-6)
