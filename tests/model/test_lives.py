"""Lives and spares, against Markov chains solved as matrices, numerical integration and exact arithmetic."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import oracle
import pytest
from samples import series
from scipy import integrate, linalg, stats

from rrap_cli import evaluate, from_dict, solve


def scored(fields, x, running=None):
    return evaluate(from_dict(series(fields, limit=1e9)), None, [x], running=[running])


def close(value, rel=1e-11):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.mark.parametrize(
    "life",
    [
        {"mtbf": 50000},
        {"mtbf": "50000 hours"},
        {"mtbf": "3000000min"},
        {"failure_rate": 2e-5},
        {"failure_rate": "0.1752/y"},
        {"failure_rate": "0.00048 per day"},
        {"failure_rate": "20 per million hours"},
        {"failure_rate": "20/1e6 h"},
        {"fit": 20000},
        {"life": "Weibull", "shape": 1, "scale": 50000},
        {"life": "gamma", "shape": 1, "scale": 50000},
        {"unreliability": -math.expm1(-0.1752)},
    ],
)
def test_each_way_to_state_one_life(life):
    problem = from_dict(series(life) | {"defaults": {"mission_time": "1 y"}})
    assert evaluate(problem, None, [1]).reliability == close(math.exp(-0.1752))


@pytest.mark.parametrize(
    ("life", "law"), [("weibull", stats.weibull_min), ("gamma", stats.gamma), ("lognormal", stats.lognorm)]
)
@pytest.mark.parametrize("shape", [0.4, 2.3])
@pytest.mark.parametrize("time", [1, 900, 4000])
def test_shaped_lives_are_those_of_scipy(life, law, shape, time):
    found = scored({"life": life, "shape": shape, "scale": 1000, "mission_time": time}, 1)
    assert found.unreliability == close(law.cdf(time, shape, scale=1000))
    assert found.reliability == close(law.sf(time, shape, scale=1000))


@pytest.mark.parametrize("life", [{"unreliability": 1e-20}, {"fit": 1e-8, "mission_time": 0.001}])
def test_a_tiny_chance_keeps_its_digits(life):
    assert scored(life, 3).unreliability == close(1e-60)


def by_matrix(rates, y):
    chances = linalg.expm(oracle.generator(rates) * y)[0]
    return chances[-1], chances[:-1].sum()


def by_long_arithmetic(rates, y):
    """The power series of exp(Q y), with digits enough to outlast its cancellation."""
    with localcontext() as context:
        context.prec = 250 + int(max(rates) * y)
        rates, y = [Decimal(rate) for rate in rates], Decimal(y)
        term = total = [Decimal(1)] + [Decimal(0)] * len(rates)
        for power in range(1, 150 + 6 * int(max(rates) * y)):
            flows = [chance * rate for chance, rate in zip(term, rates)]
            term = [(gained - lost) * y / power for gained, lost in zip([0, *flows], [*flows, 0])]
            total = [a + b for a, b in zip(total, term)]
        return float(total[-1]), float(sum(total[:-1]))


STRATEGIES = [(1, 1, 4, 0), (3, 3, 6, 0), (1, 1, 5, 0.2), (2, 2, 7, 1), (2, 2, 4, 1e-3), (1, 3, 5, 0), (2, 4, 9, 0)]


def with_spares(required, start, dormancy, y):
    fields = {"failure_rate": y, "mission_time": 1, "required": required}
    return fields | ({"redundancy": "mixed"} if start > required else {"redundancy": "standby", "dormancy": dormancy})


@pytest.mark.parametrize(("required", "start", "x", "dormancy"), STRATEGIES)
@pytest.mark.parametrize("y", [0.3, 2.5])
def test_spares_and_their_switch_follow_the_markov_chain(required, start, x, dormancy, y):
    spares = by_matrix(oracle.stage_rates(required, start, x - start, dormancy), y)[1]
    alone = stats.binom.sf(required - 1, start, math.exp(-y))
    found = scored(with_spares(required, start, dormancy, y) | {"switch": 0.9}, x, start)
    assert found.reliability == close(0.9 * spares + 0.1 * alone, 1e-10)
    assert found.design[0].running == start


@pytest.mark.parametrize(
    ("required", "start", "x", "dormancy"), [*STRATEGIES, (2, 2, 4, 1e-12), (1, 1, 40, 0.9), (1, 12, 30, 0)]
)
@pytest.mark.parametrize("y", [1e-7, 0.01, 1, 4, 20])
def test_spares_keep_their_digits_at_both_ends(required, start, x, dormancy, y):
    fails, works = by_long_arithmetic(oracle.stage_rates(required, start, x - start, dormancy), y)
    found = scored(with_spares(required, start, dormancy, y), x, start)
    assert (found.unreliability, found.reliability) == (close(fails), close(works))


def test_gamma_spares_by_numerical_integration():
    life = stats.gamma(1.7, scale=400)
    second, _ = integrate.quad(lambda t: life.pdf(t) * life.sf(500 - t), 0, 500, epsabs=1e-13)
    fields = {"life": "gamma", "shape": 1.7, "scale": 400, "mission_time": 500, "redundancy": "standby", "switch": 0.95}
    assert scored(fields, 2).reliability == close(life.sf(500) + 0.95 * second, 1e-9)


def test_the_mixed_strategy_by_numerical_integration():
    """The later of two running units fails at t, and the one spare lasts from then."""
    rescued, _ = integrate.quad(lambda t: 2 * (1 - math.exp(-t)) * math.exp(-t) * math.exp(t - 0.8), 0, 0.8)
    found = scored(with_spares(1, 2, 0, 0.8) | {"switch": 0.9}, 3, 2)
    assert found.reliability == close(1 - (1 - math.exp(-0.8)) ** 2 + 0.9 * rescued)


@pytest.mark.parametrize(("switch", "r", "running"), [(1, 0.7, 1), (0.5, 0.9, 4), (0.95, 0.7, 3), (0.97, 0.5, 2)])
def test_rrap_takes_the_strategy_that_fails_least(switch, r, running):
    fields = {"reliability": r, "redundancy": "mixed", "switch": switch}
    fails = [oracle.strategy_chances(fields, [r] * 4, start)[0] for start in range(1, 5)]
    found = scored(fields, 4)
    assert found.design[0].running == 1 + np.argmin(fails) == running
    assert found.unreliability == close(min(fails))


def test_a_common_cause_is_a_shock_in_the_markov_chain():
    rates = 0.9 * np.array(oracle.stage_rates(2, 2, 2, 0.3))
    chain = oracle.generator(rates)
    chain[:-1, :-1] -= 0.1 * np.eye(len(rates))
    found = scored(with_spares(2, 2, 0.3, 0.4) | {"common_cause": 0.1}, 4)
    assert found.reliability == close(linalg.expm(chain * 0.4)[0, :-1].sum())


def test_a_tiny_common_cause_keeps_its_digits():
    found = scored({"unreliability": 1e-12, "common_cause": 1e-9}, 2)
    assert found.unreliability == close(float(Fraction(1, 10**21) + Fraction(1, 10**24)), 1e-9)


def test_the_ceiling_is_stated_and_holds_as_printed():
    catalogue = {"parts": [{"name": "a", "reliability": 0.9}, {"name": "b", "reliability": 0.98}], "common_cause": 0.1}
    data = series(catalogue, {"reliability": 0.95, "common_cause": 0.1}, {"reliability": 0.9}, limit=1e3)
    result = solve(from_dict(data | {"defaults": {"max_units": 30}}))
    assert result.reliability == close((0.98 * 0.95) ** 0.1)
    assert 0.992875 < result.reliability < 0.992876
    assert any("no design passes 0.992876" in note for note in result.notes)


def test_there_is_no_ceiling_where_another_branch_has_no_common_cause():
    data = series({"reliability": 0.9, "common_cause": 0.1}, {"reliability": 0.8}) | {
        "structure": {"parallel": ["s0", "s1"]}
    }
    assert not any("shared" in note for note in solve(from_dict(data)).notes)


@pytest.mark.parametrize("redundancy", ["active", "standby", "mixed"])
def test_a_block_that_is_left_out_has_failed_and_uses_nothing(redundancy):
    data = series({"reliability": 0.9, "min_units": 0, "required": 2, "redundancy": redundancy}, limit=2.5)
    data["resources"]["cost"]["use"] = "cost * x + 1"
    result = solve(from_dict(data))
    assert (result.status, result.reliability, result.design[0].x) == ("optimal", 0, 0)
    assert result.resources["cost"].used == 0
