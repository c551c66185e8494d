"""A weak baseline flatters whatever is set against it."""

import pytest
from proving import seeds

from rrap_cli import InputError, solve


@pytest.mark.parametrize("seed", seeds(range(1, 11), quick=1))
def test_de_pbest_finds_a_feasible_mix_at_half_the_default_budget(seed):
    assert solve("fyffe-mixing", solver="de-pbest", evaluations=10_000, seed=seed).status == "feasible"


def test_de_pbest_comes_close_to_the_optimum_of_a_small_problem():
    assert solve("p1", solver="de-pbest").down < 1.05 * solve("p1").down


def test_a_population_that_cannot_work_is_refused():
    with pytest.raises(InputError, match="population must be"):
        solve("p1", solver="de-pbest[population=1]")
