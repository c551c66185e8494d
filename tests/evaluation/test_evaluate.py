import math
import random

import generate
import numpy as np
import oracle
import pytest
from samples import series

from rrap_cli import InputError, evaluate, from_dict, load
from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.importance import birnbaum
from rrap_cli.evaluation.measure import measure


def random_design(data, seed):
    rng = random.Random(seed)
    counts = [rng.choice(oracle.fillings(each)) for each in data["subsystems"]]
    chosen = {name: float(r[0]) for name, r in oracle.sample_r(data, np.random.default_rng(seed), 1).items()}
    x = [
        {part["name"]: n for part, n in zip(each["parts"], filling)} if "parts" in each else filling[0]
        for each, filling in zip(data["subsystems"], counts)
    ]
    return counts, chosen, x, [chosen.get(each["name"]) for each in data["subsystems"]]


@pytest.mark.parametrize("seed", range(60))
def test_every_figure_agrees_with_listing_all_states(seed):
    data = generate.problem(seed, size=(1, 7), fillings=10**9)
    problem, (counts, chosen, x, r) = from_dict(data), random_design(data, seed)
    for name, case in data["cases"].items():
        loss, feasible, fails, use = oracle.score(data, case, counts, chosen)
        found = evaluate(problem, name, x, r)
        assert found.unreliability == pytest.approx(fails, rel=1e-8, abs=0)
        assert {key: each.used for key, each in found.resources.items()} == pytest.approx(use, rel=1e-9)
        assert found.objective == pytest.approx(1 - loss if "maximize" in case else loss, rel=1e-8)
        assert found.feasible == feasible


@pytest.mark.parametrize("seed", range(30))
def test_importances_agree_with_finite_differences(seed):
    data = generate.problem(seed, size=(2, 7), fillings=10**9)
    problem, (_, _, x, r) = from_dict(data), random_design(data, seed)
    measures = measure(problem, problem.case(), design_of(problem, x, r))
    log_q, log_p = measures.log_q[:, 0], measures.log_p[:, 0]
    states = {each.name: (math.exp(q), math.exp(p)) for each, q, p in zip(problem.subsystems, log_q, log_p)}
    for (name, (q, p)), importance in zip(states.items(), birnbaum(problem.system, log_q, log_p)):
        up, down = (oracle.system_chances(data["structure"], states | {name: (q - h, p + h)})[1] for h in (1e-4, -1e-4))
        assert importance == pytest.approx((up - down) / 2e-4, abs=1e-10)


def test_an_unreliability_of_1e_20_keeps_its_digits():
    found = evaluate(from_dict(series({"reliability": 0.99999})), None, [4])
    assert found.unreliability == pytest.approx(1e-20, rel=1e-12, abs=0)


def test_standby_follows_its_closed_form():
    found = evaluate(from_dict(series({"reliability": 0.8, "redundancy": "standby", "switch": 0.9})), None, [3])
    y = -math.log(0.8)
    assert found.reliability == pytest.approx(0.8 * (1 + 0.9 * (y + y * y / 2)), rel=1e-14)


def test_a_limit_that_is_met_exactly_is_feasible():
    problem = from_dict(series({"reliability": 0.9, "cost": 0.1}, limit=0.3))
    assert evaluate(problem, None, [3]).feasible
    assert [fault.rule for fault in evaluate(problem, None, [4]).violations] == ["limit"]


@pytest.mark.parametrize(
    ("x", "r", "words"),
    [
        ([3, 2], None, "5 subsystems"),
        ([3] * 5, None, "needs a number r"),
        ([3] * 5, [80] * 5, "0.8"),
        ([2.5] * 5, [0.8] * 5, "whole"),
    ],
)
def test_a_malformed_design_is_refused(x, r, words):
    with pytest.raises(InputError, match=words):
        evaluate(load("p1"), None, x, r)


@pytest.mark.parametrize(
    "arguments",
    [
        ("p1", None, [1] * 5),
        (None, 3, [1] * 5, [0.8] * 5),
        (None, ["tco"], [1] * 5, [0.8] * 5),
        *((None, None, x, [0.8] * 5) for x in (None, 3, "11111", {1, 2, 3, 4, 5}, [None] * 5, [[1]] * 5, np.array(3))),
        *((None, None, [x] * 5, [0.8] * 5) for x in ("2", math.nan, 10**400, {3: 1}, {"": "a"})),
        *((None, None, [1] * 5, r) for r in (0.8, "0.8", ["0.8"] * 5, [math.nan] * 5, [10**400] * 5, [[0.8]] * 5)),
        *((None, None, [2] * 5, [0.8] * 5, running) for running in (1, [1] * 5, ["standby"] * 5, [[2]] * 5, [2])),
    ],
    ids=lambda arguments: "",
)
def test_any_bad_argument_raises_an_input_error(arguments):
    with pytest.raises(InputError):
        evaluate(arguments[0] or load("p1"), *arguments[1:])
