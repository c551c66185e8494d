"""`solve` as a program calls it."""

import math
import signal

import pytest
from samples import SMALL, series

from rrap_cli import InputError, from_dict, load, solve


def test_a_name_a_path_and_a_problem_give_one_answer(tmp_path):
    (path := tmp_path / "small.yaml").write_text(SMALL)
    assert solve(path) == solve(str(path)) == solve(load(path), time_limit=None)
    assert solve("p1") == solve(load("p1"))


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"problem": {"subsystems": []}}, "from_dict"),
        ({"problem": None}, "not a problem"),
        ({"case": ["tco"]}, "case"),
        ({"limits": 175}, "limits"),
        ({"limits": {"cost": "175"}}, "limits"),
        ({"limits": {"cost": math.nan}}, "limit on cost"),
        ({"target": "0.9"}, "target"),
        ({"gap": None}, "gap"),
        ({"time_limit": "5"}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"solver": None}, "solver"),
        ({"solver": "de", "seed": None}, "seed"),
        ({"solver": "de", "evaluations": 2.5}, "evaluations"),
        ({"progress": True}, "progress"),
    ],
)
def test_a_bad_argument_is_named(arguments, named):
    with pytest.raises(InputError, match=named):
        solve(**{"problem": "p1", **arguments})


def press_ctrl_c(loss, bound):
    signal.raise_signal(signal.SIGINT)


def test_ctrl_c_ends_a_solve_or_its_caller():
    assert solve("p3", progress=press_ctrl_c).interrupted
    with pytest.raises(KeyboardInterrupt):
        solve("p3", progress=press_ctrl_c, catch_interrupt=False)


@pytest.mark.parametrize("r", [0.05, 1e-3, 1e-8])
@pytest.mark.parametrize("vote", [2, 3])
def test_the_gap_of_a_very_unreliable_system_is_relative_to_its_reliability(r, vote):
    costs = (1, 2, 3)
    data = series(*({"reliability": r, "required": 4, "max_units": 10, "cost": cost} for cost in costs), limit=33)
    data["structure"] = {"at_least": vote, "of": ["s0", "s1", "s2"]}

    def works(x):
        return sum(math.comb(x, k) * r**k * (1 - r) ** (x - k) for k in range(4, x + 1))

    def system(a, b, c):
        return a * b * c if vote == 3 else a * b + a * c + b * c - 2 * a * b * c

    counts = range(4, 11)
    fitting = [(a, b, c) for a in counts for b in counts for c in counts if a + 2 * b + 3 * c <= 33]
    best = max(system(*map(works, design)) for design in fitting)
    result = solve(from_dict(data))
    assert result.status == "optimal"
    assert result.reliability == pytest.approx(best, rel=1e-9, abs=0)
    assert best <= result.bound * (1 + 1e-9) <= best * (1 + 2e-6)
