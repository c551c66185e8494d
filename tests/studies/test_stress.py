"""Whether the optimum holds when the figures are wrong."""

import csv
import io
import json
import math
import time
from statistics import NormalDist

import numpy as np
import pytest

from rrap_cli import InputError, evaluate, from_dict, load, solve, stress, with_figures
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.output.views.stress import sentences

HAZARD = -math.log(0.9)
PUMP = {"name": "pump", "reliability": 0.9, "cost": 10, "max_units": 6}
CHEAPEST = {"c": {"minimize": "cost", "target": 0.98}}
OWNED = {"c": {"minimize": "tco", "design_life": 1, "downtime_cost": 500}}


def plant(*subsystems, cases=CHEAPEST, **more):
    return from_dict({"subsystems": list(subsystems), "cases": cases, **more})


def holds(problem, case, design, figure, value):
    """By a separate solve of the problem as it is read with that figure."""
    edited = with_figures(problem, {".".join(filter(None, (figure.subsystem, figure.part, figure.field))): value})
    kept, best = evaluate(edited, case, design, r=[None] * len(design)), solve(edited, case, gap=1e-10)
    assert best.status in ("optimal", "infeasible")
    return kept.feasible and loss_of(edited.case(case), kept) <= loss_of(edited.case(case), best) * (1 + 2e-8)


def assert_ranges_agree(problem, case):
    found = stress(problem, case, draws=0, time_limit=None)
    assert found.complete
    assert any(figure.low or figure.high for figure in found.ranges)
    for figure in found.ranges:
        for end in {figure.low, figure.high} - {None}:
            step = math.copysign(1e-4 * (min(end, 1 - end) if end < 1 else end), 1 if end == figure.high else -1)
            if abs(end - figure.value) > abs(step):
                assert holds(problem, case, found.result.design, figure, end - step), figure
            assert not holds(problem, case, found.result.design, figure, end + step), figure
        for end, way in ((figure.low, -1), (figure.high, 1)):
            if end is None and figure.field in ("mtbf", "mttr", "failure_rate", "fit"):
                assert holds(problem, case, found.result.design, figure, figure.value * figure.error_factor**way)


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("pump-station", "cost"),
        ("coolant-loop", "reliability"),
        pytest.param("chiller-plant", "tco", marks=pytest.mark.slow),
    ],
)
def test_ranges_agree_with_separate_solves_just_inside_and_outside(name, case):
    assert_ranges_agree(load(name), case)


@pytest.mark.parametrize(
    "life",
    [
        {"unreliability": 0.1},
        {"fit": 12000, "mission_time": "1 y"},
        {"life": "weibull", "shape": 2, "scale": "3 y", "mission_time": "1 y"},
        {"life": "gamma", "shape": 2, "scale": "1 y", "mission_time": "1 y", "redundancy": "standby"},
        {"mtbf": 4000, "mission_time": 2000, "redundancy": ["active", "standby"], "switch": 0.8},
    ],
)
def test_a_range_is_in_the_files_own_field(life):
    assert_ranges_agree(plant({"name": "pump", "cost": 10, "max_units": 6, **life}, cases=OWNED), "c")


UPTIME = {"c": {"minimize": "tco", "measure": "availability", "design_life": "10 y", "downtime_cost": "900/y"}}


@pytest.mark.parametrize(
    ("fields", "more"),
    [
        ({"availability": 0.97, "max_units": 1}, {"structure": {"copies": "pump", "max": 4}}),
        ({"failure_rate": 3e-6, "mttr": 8, "test_cost": 1, "proof_test": ["6 mo", "1 y", "2 y"]}, {}),
        ({"pfd": 0.03}, {}),
        (
            {"availability": 0.95, "load": 4, "capacity": 2},
            {"load_curve": [{"load": 1, "time": 1}, {"load": 0.5, "time": 3}]},
        ),
        (
            {"mtbf": 900, "mttr": 20, "load": 5, "capacity": 3, "installed": 2, "redundancy": "standby", "start": 0.9},
            {},
        ),
        ({"mtbf": 900, "mttr": 20, "mission_time": 2000}, {"cases": {"c": CHEAPEST["c"] | {"repair": True}}}),
    ],
)
def test_ranges_of_copies_tests_loads_and_repaired_missions(fields, more):
    assert_ranges_agree(plant({"name": "pump", "cost": 10, "max_units": 4, **fields}, **{"cases": UPTIME} | more), "c")


def test_the_ends_of_a_target_in_closed_form():
    """Two pumps meet 0.98 down to r = 1 - sqrt(0.02), and one does from r = 0.98."""
    (pump,) = stress(plant(PUMP), factor=10, draws=0).ranges
    assert (pump.subsystem, pump.part, pump.field, pump.value) == ("pump", None, "reliability", 0.9)
    assert (pump.low, pump.high) == pytest.approx((1 - 0.02**0.5, 0.98), rel=1e-6)
    assert (pump.worse.cause, pump.better.cause, pump.better.changes[0].x) == ("target", "beaten", 1)
    assert stress(plant(PUMP), draws=0).ranges[0].high is None


def test_a_rival_that_is_better_only_part_of_the_way():
    """A third pump saves 75 q q (1 - q), which passes its price of 10 only while q is near two thirds."""
    cases = {"c": {"minimize": "tco", "design_life": 1, "downtime_cost": 75}}
    problem = plant(PUMP | {"reliability": 0.6, "min_units": 2, "max_units": 3}, cases=cases)
    found = stress(problem, factor=6, draws=0)
    crossing = min(root for root in np.roots([-75, 75, 0, -10]) if root > 0)
    assert found.result.design[0].x == 2
    assert found.ranges[0].low == pytest.approx(1 - crossing, rel=1e-5)


def test_a_formula_that_reads_the_figure_moves_with_it():
    pump = {"name": "pump", "mtbf": 9000, "mission_time": 1000, "max_units": 6}
    resources = {"visits": {"use": "x * 9000 / mtbf", "limit": 3.5}}
    (found,) = stress(plant(pump, cases={"c": {"maximize": "reliability"}}, resources=resources), draws=0).ranges
    assert (found.low, found.high) == pytest.approx((27000 / 3.5, 36000 / 3.5), rel=1e-5)
    assert found.worse.cause == "limit"


@pytest.mark.slow
def test_draws_follow_the_lognormal():
    found, sigma = stress(plant(PUMP), draws=400, time_limit=None), math.log(3) / 1.6449

    def share_met_by(x):
        return NormalDist(math.log(HAZARD), sigma).cdf(math.log(-math.log(1 - 0.02 ** (1 / x))))

    assert found.draws.count == 400
    assert found.draws.meets_target == pytest.approx(share_met_by(2), abs=0.06)
    assert found.draws.optimal == pytest.approx(share_met_by(2) - share_met_by(1), abs=0.06)
    assert share_met_by(2) < 0.9 < share_met_by(3)
    assert (found.robust.design[0].x, found.robust.objective, found.robust.mean_loss) == (3, 30, 30)
    assert found.robust.meets_target == pytest.approx(share_met_by(3), abs=0.04)
    assert "costs 10 more" in " ".join(sentences(plant(PUMP), plant(PUMP).case(), found))


def test_regret_and_the_robust_design_by_enumeration():
    found = stress(plant(PUMP | {"error_factor": 5}, cases=OWNED), draws=40, seed=7, time_limit=None)
    normal = np.array([np.random.default_rng([7, number]).standard_normal() for number in range(40)])
    q, x = 1 - np.exp(-HAZARD * 5 ** (normal / NormalDist().inv_cdf(0.95))), np.arange(1, 7)
    tco = 10 * x + 500 * q[:, None] ** x
    regret = tco[:, found.result.design[0].x - 1] / tco.min(axis=1) - 1
    assert found.draws.optimal == np.mean(regret == 0)
    assert [found.draws.regret_median, found.draws.regret_p90] == pytest.approx(np.quantile(regret, [0.5, 0.9]))
    assert found.robust.design[0].x == x[tco.mean(axis=0).argmin()]
    assert found.robust.mean_loss == pytest.approx(tco.mean(axis=0).min())


def test_only_figures_that_the_case_rests_on_and_that_are_in_doubt():
    cases = {"mission": {"maximize": "reliability"}, "uptime": {"maximize": "availability"}}
    units = [
        {"name": "both", "reliability": 0.9, "mtbf": 1000, "error_factor": 2},
        {"name": "sure", "reliability": 0.9, "mtbf": 1000, "error_factor": 1},
        {"name": "perfect", "reliability": 1, "failure_rate": 0},
    ]
    problem = plant(*units, cases=cases, defaults={"mttr": 5, "max_units": 2})

    def figures(case):
        return {(each.subsystem, each.field, each.error_factor) for each in stress(problem, case, draws=0).ranges}

    assert figures("mission") == {("both", "reliability", 2)}
    assert figures("uptime") == {("both", "mtbf", 2), ("both", "mttr", 2), ("perfect", "mttr", 3)}


def test_where_r_is_chosen_it_is_the_units_that_stay():
    tuned = {"name": "valve", "cost": "tillman", "alpha": 1e-4, "beta": 1.5, "mission_time": 1000, "max_units": 1}
    problem = plant(PUMP, tuned | {"min_reliability": 0.5, "max_reliability": 0.9999}, cases=OWNED)
    found = stress(problem, draws=3, gap=1e-6, time_limit=None)
    (pump,) = found.ranges
    units = [solve(with_figures(problem, {"pump.reliability": pump.low + step})).design[0].x for step in (1e-3, -1e-3)]
    assert units == [found.result.design[0].x, found.result.design[0].x + 1]


def test_the_same_seed_gives_the_same_answer_for_any_jobs():
    problem = plant(PUMP, PUMP | {"name": "fan", "reliability": 0.8}, cases=OWNED)
    one, two, other = (stress(problem, draws=12, time_limit=None, **each) for each in ({}, {"jobs": 2}, {"seed": 2}))
    assert one == two
    assert one.draws.mean_loss != other.draws.mean_loss


def test_at_the_time_limit_the_figures_that_weigh_most_are_there(monkeypatch):
    """On a clock that only finished steps move."""
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    units = [PUMP | {"name": f"r{r}", "reliability": r, "max_units": 2} for r in (0.999, 0.99, 0.8, 0.9)]
    problem = plant(*units, cases=OWNED)
    found = stress(problem, time_limit=4000, progress=lambda done, total: now.__setitem__(0, 1000.0 * done))
    assert (found.draws.count, found.draws.asked, found.complete) == (2, 200, False)
    assert {each.subsystem for each in found.ranges} == {"r0.8", "r0.9"}
    assert [each.subsystem for each in found.missing] == ["r0.99", "r0.999"]
    assert "198 of the 200 draws and the ranges of 2 of the 4" in sentences(problem, problem.case(), found)[-1]


def test_ctrl_c_keeps_the_draws_so_far():
    def interrupt(done, total):
        if done == 5:
            raise KeyboardInterrupt

    found = stress(plant(PUMP), progress=interrupt)
    assert (found.interrupted, found.draws.count, len(found.missing)) == (True, 5, 1)
    with pytest.raises(KeyboardInterrupt):
        stress(plant(PUMP), progress=interrupt, catch_interrupt=False)


@pytest.mark.parametrize(
    ("problem", "arguments", "words"),
    [
        ("p1", {}, "chooses every reliability"),
        ("starter", {"factor": 1}, "Raise the factor"),
        ("starter", {"factor": math.nan}, "the factor must be"),
        ("starter", {"draws": 2.5}, "draws must be"),
        ("starter", {"seed": -1}, "the seed must be"),
        ("starter", {"jobs": 0}, "jobs must be"),
    ],
)
def test_what_is_refused(problem, arguments, words):
    with pytest.raises(InputError, match=words):
        stress(problem, **arguments)


def test_the_command(rrap, as_json, write, tmp_path):
    write("a.yaml", json.dumps({"subsystems": [PUMP | {"name": "=<b>_$"}], "cases": CHEAPEST}))
    command = "stress a.yaml --draws 10 --jobs 1"
    data = as_json(command)
    assert data["result"]["design"] == as_json("solve a.yaml --case c")["design"]
    assert (data["draws"]["count"], data["ranges"][0]["high"], data["complete"]) == (10, None, True)
    (row,) = csv.DictReader(io.StringIO(rrap(f"{command} --format csv").stdout))
    assert (row["Subsystem"], float(row["Low"]), row["High"]) == ("'=<b>_$", data["ranges"][0]["low"], "")
    for form in ("table", "markdown", "latex", "html"):
        text = " ".join(rrap(f"{command} --format {form}").stdout.split())
        assert "below 0.859" in text
        assert form == "table" or "<b>_$" not in text
    assert as_json(f"{command} --limit cost=5", 1)["ranges"] == []
    pytest.importorskip("matplotlib")
    rrap(f"{command} --plot a.svg")
    assert "It misses the target" in (tmp_path / "a.svg").read_text()
