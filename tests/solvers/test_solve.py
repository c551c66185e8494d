import dataclasses
import signal

import pytest
from proving import seeds
from samples import series

import rrap_cli
from benchmarks import systems
from rrap_cli import InputError, evaluate, from_dict, load, solve

PAPER = {"reliability": "R based", "cost": "C based", "tco": "TCO based"}


@pytest.mark.parametrize("name", ["p1", "p2", "p3", "p4"])
@pytest.mark.parametrize("case", PAPER)
def test_the_papers_designs_are_proved_optimal(name, case):
    problem = load(name)
    printed = next(entry.claim for entry in problem.published if entry.name == PAPER[case])
    result = solve(dataclasses.replace(problem, published=()), case, gap=1e-9)
    assert result.status == "optimal"
    assert result.gap <= 1e-9
    assert tuple(each.x for each in result.design) == printed.x
    assert [each.r for each in result.design] == pytest.approx([r.value for r in printed.r], abs=1e-4)
    assert all(use.used <= use.limit for use in result.resources.values() if use.enforced)


def test_r_is_polished_to_the_printed_digits_at_any_gap():
    design = solve(load("p1"), "tco", gap=1e-3).design
    assert [round(each.r, 7) for each in design] == [0.8270626, 0.9063120, 0.9291183, 0.7732283, 0.8336877]


def test_the_pharmaceutical_plant_beats_its_published_reliability():
    assert solve(load("pharmaceutical")).reliability > 0.956021


@pytest.mark.parametrize("limit", seeds([159, 175, 191], quick=1))
def test_fyffe_agrees_with_dynamic_programming(limit):
    problem, best = load("fyffe"), {(0, 0): 1.0}
    for subsystem in problem.subsystems:
        following = {}
        for (cost, weight), value in best.items():
            for part in subsystem.parts:
                for x in range(1, 5):
                    key = (cost + x * part.price.cost, weight + x * part.figures["weight"])
                    if key[0] <= 130 and key[1] <= limit:
                        following[key] = max(following.get(key, 0), value * (1 - (1 - part.max_reliability) ** x))
        best = following
    assert solve(problem, f"w{limit}").reliability == pytest.approx(max(best.values()), rel=1e-12)


@pytest.mark.parametrize(
    "make",
    [
        lambda: load("p3"),
        lambda: load("series20"),
        pytest.param(lambda: load("fyffe-mixing"), marks=pytest.mark.slow),
        pytest.param(lambda: systems.series(50), marks=pytest.mark.slow),
        lambda: systems.repeated(8),
        pytest.param(lambda: systems.groups(15, 1), marks=pytest.mark.slow),
        pytest.param(lambda: systems.grid(2, 3), marks=pytest.mark.slow),
    ],
)
def test_cost_and_tco_agree_with_the_reliability_case(make):
    problem = make()
    best = solve(problem)
    cases = systems.other_cases(problem, problem.case(), best)
    results = {kind: solve(problem, case) for kind, case in cases.items()}
    assert systems.agree(problem, best, cases["cost"], results["cost"])
    for kind, case in cases.items():
        assert results[kind].status == "optimal"
        assert all(
            results[kind].bound <= evaluate(problem, case, each.design).objective for each in (best, results[kind])
        )


def test_the_same_input_gives_the_same_frozen_answer():
    result = solve(load("p2"), "tco-replacement")
    assert result == solve(load("p2"), "tco-replacement")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.status = "feasible"


@pytest.mark.parametrize("rounds", [1, 3, 6])
def test_ctrl_c_returns_the_best_design_with_an_honest_gap(rounds):
    problem, seen = systems.grid(3, 3), []

    def progress(best, bound):
        seen.append(bound)
        if len(seen) == rounds:
            signal.raise_signal(signal.SIGINT)

    result, optimum = solve(problem, progress=progress), solve(problem)
    assert (result.status, result.interrupted) == ("feasible", True)
    assert result.reliability <= optimum.bound
    assert optimum.reliability <= result.bound
    assert max(seen) <= optimum.unreliability
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_at_the_time_limit_nothing_is_called_optimal():
    result = solve(systems.series(50), time_limit=1e-9)
    assert result.status == "feasible"
    assert result.gap > 1e-6
    assert "time limit" in result.notes[0]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (series({"reliability": 0.9, "cost": 5}, limit=4), "the cheapest design costs 5 and the limit is 4"),
        (series({"reliability": 0.9}, limit=2, minimize="cost", target=0.995), "the most these limits allow is 0.99"),
    ],
)
def test_an_infeasible_case_says_why(data, reason):
    result = solve(from_dict(data))
    assert (result.status, result.design, result.objective) == ("infeasible", (), None)
    assert reason in result.reason


def test_a_design_on_a_bound_says_so():
    assert "At max_units: s0" in solve(from_dict(series({"reliability": 0.9, "max_units": 2}))).notes[0]
    assert "At max_reliability" in solve(load("p4"), "reliability", limits={"cost": 1e12}).notes[0]


@pytest.mark.parametrize(
    "settings", [{"gap": -1}, {"time_limit": 0}, {"target": 1}, {"limits": {"mass": 1}}, {"case": "x"}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(InputError):
        solve(load("p1"), **settings)


def test_the_public_names():
    promised = "Evaluation InputError Problem Result Task Unsupported __version__ evaluate from_dict load solve"
    assert set(promised.split()) <= set(rrap_cli.__all__) <= set(dir(rrap_cli))
