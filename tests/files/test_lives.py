"""How lives, spares and repair are read, and what is refused."""

import math

import pytest
from samples import series

from rrap_cli import InputError, evaluate, from_dict, load, solve
from rrap_cli.model.assumptions import assumptions

RATED, REPAIRED = {"mtbf": 1000, "mission_time": 100}, {"mtbf": 1000, "mttr": 5}
WEIBULL = {"life": "weibull", "shape": 2, "scale": 500, "mission_time": 100}
GAMMA = WEIBULL | {"life": "gamma", "redundancy": "standby"}
MIXING = {"mixing": True, "parts": [{"name": "a"}, {"name": "b", "cost": 2}]}
CHOSEN = {"min_reliability": 0.5, "max_reliability": 0.9}
UPTIME = {"maximize": "availability"}
TCO = {"minimize": "tco", "design_life": "10 y", "downtime_cost": "5/h"}
BARE = {"minimize": "tco", "design_life": 10, "downtime_cost": 5}


@pytest.mark.parametrize(
    ("fields", "case", "words"),
    [
        ({"mtbf": 1000}, {}, "no mission_time"),
        (RATED | {"fit": 3}, {}, "both mtbf and fit"),
        (RATED | {"mtbf": "4 m"}, {}, "mtbf must be a time.*'4 m'"),
        (RATED | {"mtbf": "5%"}, {}, "must be a time"),
        (RATED | {"mtbf": "1,5 y"}, {}, "point for decimals"),
        (RATED | {"mtbf": 0}, {}, "above 0"),
        (RATED | {"mtbf": "-3 y"}, {}, "above 0, not '-3 y'"),
        (RATED | {"mtbf": "1e30 y"}, {}, "1e\\+30"),
        ({"failure_rate": "3 y", "mission_time": 1}, {}, "must be a rate"),
        ({"failure_rate": "3/0 h", "mission_time": 1}, {}, "must be a rate"),
        (RATED | {"shape": 2}, {}, "nothing uses shape"),
        ({"reliability": 0.9, "unreliability": 0.1}, {}, "either reliability or unreliability"),
        ({"reliability": 0.9, "mission_time": 5}, {}, "nothing uses mission_time"),
        (WEIBULL | {"mtbf": 5}, {}, "either life or mtbf"),
        (WEIBULL | {"life": "normal"}, {}, "weibull, gamma or lognormal"),
        (WEIBULL | {"shape": 0}, {}, "shape must be from"),
        (CHOSEN | {"mtbf": 5}, {}, "either mtbf or a range"),
        ({"mttf": 1000}, {}, "Write it as mtbf"),
        (RATED | {"repair_time": 4}, {}, "Write it as mttr"),
        (RATED | {"repair_rate": 4}, {}, "Give mttr"),
        ({"failure_probability": 0.1}, {}, "Write it as unreliability"),
        (RATED | {"Beta factor": 0.1}, {}, "Write it as common_cause"),
        (RATED | {"beta": 0.1}, {}, "written as common_cause"),
        (RATED | {"discount_rate": 0.1}, {}, "key of a case"),
        (RATED | {"redundancy": "warm standby"}, {}, "standby, with a dormancy"),
        (RATED | {"crews": "many"}, {}, "crews must be a number"),
        ({"mtbf": 1000}, {"maximize": "reliability", "mission_time": 5}, "under defaults"),
        (REPAIRED, {"minimize": "downtime"}, "Write `maximize: availability`"),
        ({"reliability": 0}, BARE | {"replacement_factor": 1}, "never works.*replacement"),
        ({"reliability": 0}, BARE | {"replacement_factor": 1, "replacement": "system"}, "never works.*replacement"),
        (RATED | {"cost": "N/A"}, {}, "must be a number or a price model.*Give the unit price"),
        (RATED | {"cost": "tilman"}, {}, "Did you mean 'tillman'"),
        (RATED | {"common_cause": 5}, {}, "0.05"),
        (RATED | {"dormancy": 0.1}, {}, "nothing uses dormancy"),
        (RATED | {"parts": [{"name": "a", "crews": 1}]}, {}, "field of a subsystem"),
        (WEIBULL | {"redundancy": "standby"}, {}, "no formula for standby spares with `life: weibull`"),
        (WEIBULL | {"life": "lognormal", "redundancy": ["active", "standby"]}, {}, "no formula.*lognormal"),
        (GAMMA | {"required": 2}, {}, "no formula.*gamma.*required"),
        (GAMMA | {"dormancy": 0.1}, {}, "no formula.*gamma.*dormancy"),
        (GAMMA | {"common_cause": 0.1}, {}, "no formula.*gamma.*common_cause"),
        (GAMMA | {"redundancy": "mixed"}, {}, "no formula.*gamma.*mixed"),
        (RATED | {"redundancy": "mixed", "dormancy": 0.1}, {}, "no formula for dormancy"),
        (RATED | {"redundancy": "mixed", "max_units": 101}, {}, "limit for `redundancy: mixed` is 100"),
        (RATED | {"redundancy": "mixed", "mtbf": 1}, {}, "needs at least"),
        (RATED | MIXING | {"common_cause": 0.1}, {}, "no formula for common_cause with mixing"),
        (RATED, UPTIME, "no mttr"),
        ({"reliability": 0.9, "mttr": 5}, UPTIME, "no mtbf, failure_rate or fit"),
        (WEIBULL | {"mttr": 5}, UPTIME, "no formula for availability with `life: weibull`"),
        (CHOSEN | {"mttr": 5}, UPTIME, "no formula for availability with a chosen reliability"),
        (REPAIRED | {"redundancy": "standby", "switch": 0.9}, UPTIME, "no formula for availability with `switch"),
        (REPAIRED, UPTIME | {"measure": "reliability"}, "measure must be availability"),
        (RATED, {"minimize": "unreliability"}, "Write `maximize: reliability`"),
        (REPAIRED, BARE | {"measure": "availability"}, "`10 y`"),
        (RATED, BARE | {"discount_rate": 0.05}, "`10 y`"),
        (RATED | {"running_cost": "3/y"}, BARE, "running_cost.*`10 y`"),
        (RATED, BARE | {"design_life": "10 y"}, "`5/h` or `5/y`"),
        (RATED, TCO | {"discount_rate": 7}, "0.07"),
        (RATED, {"maximize": "reliability", "discount_rate": 0.1}, "nothing uses discount_rate"),
        (REPAIRED, TCO | {"measure": "availability", "replacement_factor": 1}, "no formula for replacement_factor"),
    ],
)
def test_what_cannot_be_answered_is_refused_by_name(fields, case, words):
    with pytest.raises(InputError, match=rf"problem\['(subsystems|cases)'\].*{words}"):
        solve(from_dict(series(fields, **case)))


def test_a_dead_branch_that_costs_nothing_needs_no_replacing():
    data = series({"reliability": 0, "cost": 0, "max_units": 1}, {"reliability": 0.5}, **BARE, replacement_factor=1)
    found = evaluate(from_dict(data | {"structure": "parallel"}), None, [1, 1])
    assert found.tco.replacement == pytest.approx(math.log(2))


def test_crews_bear_on_a_mix_only_under_repair():
    data = series(RATED | REPAIRED | {"parts": MIXING["parts"], "crews": 1})
    data["cases"]["uptime"] = UPTIME
    assert evaluate(from_dict(data), "only", [{"a": 1, "b": 1}]).unreliability == pytest.approx(math.expm1(-0.1) ** 2)
    with pytest.raises(InputError, match="fewer crews"):
        evaluate(from_dict(data), "uptime", [{"a": 1, "b": 1}])


def test_a_life_in_years_without_its_unit_is_noted():
    assert "without a unit is in hours" in from_dict(series({"mtbf": 5, "mission_time": "1 y"})).notes[0]


def test_a_case_without_a_formula_does_not_block_the_others():
    data = series(RATED | REPAIRED | {"redundancy": "standby", "switch": 0.9})
    data["cases"]["uptime"] = UPTIME
    assert solve(from_dict(data), "only").status == "optimal"


@pytest.mark.parametrize(
    ("default", "own", "r"),
    [
        ({"reliability": 0.5}, {"mtbf": 1000}, math.exp(-0.1)),
        ({"mtbf": 1000}, {"reliability": 0.5}, 0.5),
        ({"mtbf": 1000}, {"unreliability": 0.25}, 0.75),
        ({"mtbf": 1000}, {"fit": 2e6}, math.exp(-0.2)),
        ({"mtbf": 1000}, {"life": "weibull", "shape": 2, "scale": 500}, math.exp(-0.04)),
        ({"life": "weibull", "shape": 2, "scale": 500}, {"scale": 200}, math.exp(-0.25)),
        ({"life": "weibull", "shape": 2, "scale": 500}, {"mtbf": 1000}, math.exp(-0.1)),
        ({"mtbf": 1000}, {"mission_time": "2 d"}, math.exp(-0.048)),
        ({"mtbf": 1000}, CHOSEN, 0.9),
        (CHOSEN, {"mtbf": 1000}, math.exp(-0.1)),
    ],
)
def test_an_own_field_outranks_the_defaults(default, own, r):
    result = solve(from_dict(series(own, limit=1) | {"defaults": {"mission_time": 100, **default}}))
    assert result.reliability == pytest.approx(r, rel=1e-12)


def test_beside_a_reliability_a_rate_serves_availability_only():
    data = series({"reliability": 0.5, "mtbf": 90, "mttr": 10}, limit=1)
    data["cases"]["uptime"] = UPTIME
    assert [solve(from_dict(data), case).objective for case in data["cases"]] == pytest.approx([0.5, 0.9])


NEW = "unreliability mtbf failure_rate fit life shape scale mttr crews repair_cost running_cost dormancy common_cause"


@pytest.mark.parametrize("name", NEW.split())
@pytest.mark.parametrize("value", [0.5, 40])
def test_a_field_that_a_formula_reads_stays_a_figure(name, value):
    def answer(field):
        data = series({field: value, "redundancy": "standby"}, {field: value, "reliability": 0.7}, **BARE)
        data["defaults"] = {"reliability": 0.8}
        data["resources"]["other"] = {"use": f"{field} * x", "limit": 5 * value}
        return solve(from_dict(data))

    assert answer(name) == answer("mine")


def test_a_sheet_keeps_its_answer_beside_columns_that_no_case_needs(write):
    write("parts.csv", "name,reliability,cost,MTBF,MTTR\npump,0.9,2,20000,4\n")
    path = write("a.yaml", "subsystems: parts.csv\nresources: {cost: {limit: 4}}\ncases: {a: {maximize: reliability}}")
    result = solve(load(path))
    assert result.reliability == pytest.approx(0.99)
    assert any("mtbf" in note.lower() for note in result.notes)


def test_a_design_is_scored_without_cases_or_max_units(write, as_json):
    write("a.yaml", "subsystems: [{name: fan, mtbf: 900, mttr: 100}]")
    found = as_json("evaluate a.yaml --x 2")
    assert (found["unavailability"], found["optimum"]) == (pytest.approx(0.01), None)
    assert evaluate(from_dict({"subsystems": [{"name": "a", "reliability": 0.9}]}), None, [2]).reliability == 0.99


@pytest.mark.parametrize(
    ("fields", "case", "said", "unsaid"),
    [
        (RATED, {}, ["no common cause", "mission of 100 h", "do not wear out"], ["spare", "discount", "crew"]),
        (RATED | {"common_cause": 0.1}, {}, ["a common cause takes"], ["no common cause"]),
        (RATED | {"redundancy": "standby", "dormancy": 0.2}, {}, ["waiting spares fail"], ["do not fail while"]),
        (REPAIRED | {"crews": 1}, UPTIME, ["long-run", "free crew"], ["nothing is repaired"]),
        (RATED, TCO | {"discount_rate": 0.07}, ["7% a year"], ["not discounted"]),
        (RATED, TCO, ["not discounted"], ["Running costs"]),
    ],
)
def test_the_assumptions_are_those_of_the_problem(fields, case, said, unsaid):
    problem = from_dict(series(fields, **case))
    text = " ".join(assumptions(problem, problem.case()))
    assert [words for words in said if words not in text] == [words for words in unsaid if words in text] == []
