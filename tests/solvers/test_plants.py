"""Deep structures of 20 to 80 subsystems, against an independent dynamic programme."""

import generate
import numpy as np
import oracle
import plants
import pytest
from proving import seeds, solve_tuned, tuned

from rrap_cli import from_dict
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.solvers.exact.tuning import USUAL


def check_optima(data, tuning=USUAL):
    problem = from_dict(data)
    for name, case in data["cases"].items():
        result = solve_tuned(problem, name, tuning, gap=1e-9)
        assert result.status == "optimal", name
        assert loss_of(problem.case(name), result) == pytest.approx(plants.least_loss(data, case), rel=1e-8, abs=0)


@pytest.mark.parametrize("seed", seeds(range(4), quick=1))
def test_the_dynamic_programme_itself_agrees_with_brute_force(seed):
    data = plants.plant(seed, size=(4, 5), limits=1 + seed % 2)
    for each in data["subsystems"]:
        each["max_units"] = 2
    for case in data["cases"].values():
        best = min(oracle.best_losses(data, case, np.random.default_rng(0)).values(), default=np.inf)
        assert plants.least_loss(data, case) == pytest.approx(best, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", seeds(range(15), quick=3))
def test_one_limit(seed):
    check_optima(plants.plant(seed))


@pytest.mark.parametrize("seed", seeds(range(100, 110), quick=2))
def test_two_limits(seed):
    check_optima(plants.plant(seed, limits=2))


@pytest.mark.parametrize("seed", seeds(range(200, 206), quick=1))
def test_groups_in_series(seed):
    check_optima(plants.plant(seed, size=(12, 30), limits=2, shape=generate.series_of_groups))


def two_trains(rng, names):
    return {"parallel": [{"series": names[::2]}, {"series": names[1::2]}]}


@pytest.mark.parametrize("seed", seeds(range(300, 304), quick=1))
def test_the_fronts_take_over_from_the_weighted_trains(seed):
    tuning = tuned(fronts={"boxes": (100, 200, 1_000, 10_000, 1_000_000)}, weighted={"most_width": 1})
    check_optima(plants.plant(seed, size=(26, 40), limits=2, shape=two_trains), tuning)
