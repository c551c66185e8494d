"""Before any proof, the design is as good as the greedy rule's."""

import numpy as np
import plants
import pytest
from proving import seeds

from rrap_cli import evaluate, from_dict
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.local import LocalSearch
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock


def plain_plant(seed):
    data = plants.plant(seed, size=(20, 30))
    for each in data["subsystems"]:
        if parts := each.pop("parts", None):
            each |= {**parts[0], "name": each["name"]}
    data["resources"]["cost"]["limit"] = sum(each["cost"] for each in data["subsystems"]) + 25
    return data


def greedy_unreliability(data):
    """Add the unit with the best gain for its price, until none fits."""
    problem, x = from_dict(data), np.ones(len(data["subsystems"]), int)
    while True:
        now, merits = evaluate(problem, "reliability", x.tolist()).unreliability, {}
        for at in np.flatnonzero(x < 3):
            more = evaluate(problem, "reliability", (x + (np.arange(len(x)) == at)).tolist())
            if more.feasible:
                merits[at] = (now - more.unreliability) / data["subsystems"][at]["cost"]
        if not merits:
            return now
        x[max(merits, key=merits.get)] += 1


def first_design(data, case):
    problem = from_dict(data)
    incumbents = Incumbents(Program.of(Options(problem, problem.case(case)), Clock()), 1, 1e-6)
    next(LocalSearch(DesignFinder(incumbents, first_hints(incumbents.program)[0]), Clock()).run())
    return evaluate(problem, case, incumbents.ranked()[0].counts.tolist())


@pytest.mark.parametrize("seed", seeds(range(5), quick=2))
def test_the_first_design_is_as_good_as_the_greedy_rules(seed):
    data = plain_plant(seed)
    greedy = greedy_unreliability(data)
    assert first_design(data, "reliability").unreliability <= greedy * (1 + 1e-9)
    data["cases"]["cost"] = {"minimize": "cost", "target": 1 - greedy, "ignore_limits": ["cost"]}
    assert first_design(data, "cost").feasible
