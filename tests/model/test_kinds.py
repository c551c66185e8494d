"""The chains and the proof tests, against simulations, closed forms and the simplified equations of IEC 61508-6."""

import math
import random
from fractions import Fraction

import pytest

from rrap_cli import InputError, evaluate, from_dict, solve
from rrap_cli.model.assumptions import assumptions
from rrap_cli.model.kinds import Filled, Kind, Regime

UPTIME, REPAIRED = {"maximize": "availability"}, {"maximize": "reliability", "repair": True}


def alone(subsystem, case):
    return from_dict(
        {
            "subsystems": [{"name": "s", **subsystem}],
            "resources": {"cost": {}},
            "cases": {"c": case},
            "defaults": {"cost": 1},
        }
    )


def down(subsystem, x, case=UPTIME):
    return evaluate(alone(subsystem, case), "c", [x]).down


PUMPS = {
    "load": 10,
    "mixing": True,
    "redundancy": "standby",
    "dormancy": 0.2,
    "crews": 1,
    "mission_time": 30,
    "parts": [
        {"name": "new", "capacity": 6, "mtbf": 40, "mttr": 6, "start": 0.9, "repair_cost": 3},
        {"name": "old", "capacity": 4, "mtbf": 25, "mttr": 9, "start": 0.7, "repair_cost": 5},
    ],
}
HELD = {"new": 2, "old": 3}


def history(rng, repaired):
    """Unit by unit: yields the length of each spell, whether the load is carried in it, and the cost that ends it."""
    units = [part for part in PUMPS["parts"] for _ in range(HELD[part["name"]])]
    failed, running = set(), set()

    def take_up_load(may_fail):
        carried = 0
        for at, unit in enumerate(units):
            if at in failed or carried >= PUMPS["load"]:
                running.discard(at)
            elif at in running or not may_fail or rng.random() < unit["start"]:
                running.add(at)
                carried += unit["capacity"]
            else:
                failed.add(at)
        return carried >= PUMPS["load"]

    up = take_up_load(False)
    while True:
        rates = [(at not in failed) * (1 if at in running else 0.2) / unit["mtbf"] for at, unit in enumerate(units)]
        if failed and repaired:
            rates[min(failed)] = 1 / units[min(failed)]["mttr"]
        (at,) = rng.choices(range(len(units)), rates)
        yield rng.expovariate(sum(rates)), up, units[at]["repair_cost"] * (at in failed)
        failed ^= {at}
        up = take_up_load(may_fail=at in failed)


def test_starts_and_shared_crews_agree_with_a_simulation_in_the_long_run():
    spells = [spell for spell, _ in zip(history(random.Random(1), True), range(60_000))]
    time = sum(length for length, _, _ in spells)
    case = {"minimize": "tco", "measure": "availability", "design_life": "1 h", "downtime_cost": "0/h"}
    scored = evaluate(alone(PUMPS, case), "c", [HELD])
    assert scored.down == pytest.approx(sum(length for length, up, _ in spells if not up) / time, rel=0.05)
    assert scored.tco.repair == pytest.approx(sum(cost for _, _, cost in spells) / time, rel=0.02)


@pytest.mark.parametrize("repair", [False, True])
def test_starts_agree_with_a_simulation_of_missions(repair):
    rng, losses, missions = random.Random(2), 0, 10_000
    for _ in range(missions):
        time = 0
        for length, up, _ in history(rng, repair):
            losses += not up
            if not up or (time := time + length) > PUMPS["mission_time"]:
                break
    expected = down(PUMPS, HELD, REPAIRED | {"repair": repair})
    assert losses / missions == pytest.approx(expected, abs=4 * math.sqrt(expected * (1 - expected) / missions))


def test_a_pair_that_is_repaired_on_a_mission_has_its_closed_form():
    rate, repair, time = 1e-3, 0.1, 5000
    root = math.sqrt((3 * rate + repair) ** 2 - 8 * rate**2)
    slow, fast = (-(3 * rate + repair) + root) / 2, (-(3 * rate + repair) - root) / 2
    lasts = (slow * math.exp(fast * time) - fast * math.exp(slow * time)) / (slow - fast)
    unit = {"failure_rate": rate, "mttr": 1 / repair, "mission_time": time}
    assert down(unit, 2, REPAIRED) == pytest.approx(1 - lasts, rel=1e-9)


def test_a_chain_keeps_the_digits_of_a_tiny_chance():
    """With starts that never fail, mixed parts of one rate are plain cold spares: Poisson, and Erlang's loss."""
    parts = [{"name": name, "failure_rate": 1e-6, "mttr": 1} for name in "ab"]
    unit, held = {"parts": parts, "mixing": True, "redundancy": "standby", "mission_time": 1}, {"a": 9, "b": 11}
    poisson = sum(math.exp(-1e-6) * 1e-6**j / math.factorial(j) for j in range(20, 25))
    assert down(unit, held, {"maximize": "reliability"}) == pytest.approx(poisson, rel=1e-10, abs=0)
    terms = [1e-6**j / math.factorial(j) for j in range(21)]
    assert down(unit, held) == pytest.approx(terms[-1] / sum(terms), rel=1e-10, abs=0)


@pytest.mark.parametrize("kind", [{}, {"redundancy": "standby", "start": 0.5}])
@pytest.mark.parametrize("required", [2, 3])
def test_a_common_cause_strikes_units_that_are_all_required(required, kind):
    """It applies to more than one unit, whether or not any is a spare."""
    unit, odds, share = {"mtbf": 100, "mttr": 10, "required": required, "common_cause": 0.25}, 0.1, 0.25
    up = (1 + (1 - share) * odds) ** -required / (1 + share * odds)
    assert down(unit | kind, required) == pytest.approx(1 - up, rel=1e-12)


def simplified(required, x, rate, coverage, beta, interval, mttr):
    """IEC 61508-6, annex B, as recalled and not read, with one beta and one repair time for all failures."""
    hidden, found = rate * (1 - coverage), rate * coverage
    equivalent = [(1 - coverage) * (interval / (j + 2) + mttr) + coverage * mttr for j in range(x - required + 1)]
    if required == x:
        return x * rate * equivalent[0]
    ways = math.factorial(x) // math.factorial(required - 1)
    shared = beta * (found * mttr + hidden * (interval / 2 + mttr))
    return ways * math.prod((1 - beta) * rate * each for each in equivalent) + shared


@pytest.mark.parametrize("coverage", [0, 0.6, 0.9])
@pytest.mark.parametrize("beta", [0, 0.02, 0.1])
@pytest.mark.parametrize(("required", "x"), [(1, 1), (1, 2), (2, 2), (1, 3), (2, 3)])
def test_pfd_is_near_the_simplified_equations_where_failures_are_rare(required, x, beta, coverage):
    unit = {"failure_rate": 5e-7, "coverage": coverage, "common_cause": beta, "proof_test": 8760, "mttr": 8}
    expected = simplified(required, x, 5e-7, coverage, beta, 8760, 8)
    if required == x == 2:  # the standard lets a common cause count twice there
        expected *= 1 - beta / 2
    assert down(unit | {"required": required}, x) == pytest.approx(expected, rel=0.05, abs=0)


def test_pfd_agrees_with_a_simulation_of_demands():
    """Two of three, with a common cause. A demand comes at any time after a test."""
    rng, rate, beta, demands = random.Random(3), 0.4, 0.1, 60_000
    missed = 0
    for _ in range(demands):
        time = rng.random()
        working = sum(rng.expovariate((1 - beta) * rate) > time for _ in range(3))
        missed += working < 2 or rng.expovariate(beta * rate) < time
    expected = down({"failure_rate": rate, "common_cause": beta, "proof_test": "1 h", "required": 2}, 3)
    assert missed / demands == pytest.approx(expected, abs=4 * math.sqrt(expected / demands))


@pytest.mark.parametrize("rise", [1e-9, 0.3, 7, 4000])
@pytest.mark.parametrize("x", [1, 2, 5, 12])
def test_the_mean_over_an_interval_is_exact(x, rise):
    if rise < 1e-6:
        exact = rise**x / (x + 1) * (1 - rise * x * (x + 1) / (2 * x + 4))
    else:  # the integral of (1 - u)^x / u, from exp(-rise) to 1
        failed = Fraction(-math.expm1(-rise))
        tail = (
            sum(failed**j / j for j in range(x + 1, 200))
            if rise < 1
            else rise - sum(failed**j / j for j in range(1, x + 1))
        )
        exact = float(tail) / rise
    assert down({"failure_rate": rise, "proof_test": "1 h"}, x) == pytest.approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("pfd", [0, 1e-12, 0.02, 0.6, 0.999, 1])
@pytest.mark.parametrize("measure", ["reliability", "availability"])
def test_one_unit_has_its_stated_pfd_and_two_have_more_than_its_square(pfd, measure):
    case = {"maximize": measure}
    assert down({"pfd": pfd}, 1, case) == pytest.approx(pfd, rel=1e-6 if pfd == 1 else 1e-11, abs=0)
    assert pfd**2 * (1 - 1e-6) <= down({"pfd": pfd}, 2, case) <= pfd**2 * 4 / 3 * (1 + 1e-12)


def test_copies_are_the_same_as_the_group_written_out():
    def unit(name, copy=""):
        return {"name": name + copy, "reliability": {"a": 0.9, "b": 0.8, "c": 0.95}[name], "cost": ord(name) - 95}

    def bridge(copy=""):
        return {"paths": [["a" + copy, "b" + copy], ["b" + copy, "c" + copy], ["a" + copy, "c" + copy]]}

    common = {"resources": {"cost": {}}, "cases": {"c": {"maximize": "reliability"}}}
    copied = {"groups": {"g": bridge()}, "structure": {"copies": "g", "required": 2, "max": 3}}
    written = {"structure": {"at_least": 2, "of": [bridge(copy) for copy in "123"]}}
    short = evaluate(from_dict(common | copied | {"subsystems": [*map(unit, "abc")]}), "c", [1, 2, 3], copies={"g": 3})
    units = [unit(name, copy) for copy in "123" for name in "abc"]
    full = evaluate(from_dict(common | written | {"subsystems": units}), "c", [1, 2, 3] * 3)
    assert (short.down, short.resources) == (pytest.approx(full.down, rel=1e-12), full.resources)


def test_with_one_size_a_load_is_a_number_required_also_where_r_is_chosen():
    unit = {
        "cost": "tillman",
        "alpha": 1,
        "beta": 1,
        "mission_time": 1,
        "min_reliability": 0.5,
        "max_reliability": 0.999,
    }
    case = {"maximize": "reliability", "limits": {"cost": 60}}
    loaded, voted = (
        solve(alone(unit | more | {"max_units": 6}, case)) for more in ({"load": 0.9, "capacity": 0.3}, {"required": 3})
    )
    assert (loaded.status, loaded.design[0].required) == ("optimal", 3)
    assert loaded.unreliability == pytest.approx(voted.unreliability, rel=1e-5)


def test_a_kind_that_offers_nothing_is_refused_and_claims_nothing():
    subsystem = alone({"reliability": 0.9}, {"maximize": "reliability"}).subsystems[0]
    kind = Kind(subsystem, Regime.MISSION)
    for question in (lambda: kind.law(0), lambda: kind.log_states(Filled.of([[1]]))):
        with pytest.raises(InputError, match="no formula"):
            question()
    assert (kind.has_laws, kind.factors(), kind.shared_hazard(subsystem.parts[0])) == (False, None, 0)


def test_each_kind_states_its_own_assumptions():
    def said(subsystem):
        problem = alone(subsystem, UPTIME)
        return " ".join(assumptions(problem, problem.case()))

    tested = said({"fit": 100, "proof_test": "1 y"})
    assert "hidden" in tested and "noticed at once" not in tested
    assert "fail to start" in said(PUMPS) and "never fails" not in said(PUMPS)
    assert "stated availability" in said({"availability": 0.99}) and "repair" not in said({"availability": 0.99})


def cold_copies(members, case, **copies):
    structure = {"copies": "g", "redundancy": "standby", **copies}
    subsystems = [{"name": f"s{at}", "reliability": 0.9, "max_units": 1} | each for at, each in enumerate(members)]
    groups = {"g": {"series": [each["name"] for each in subsystems]}}
    whole = {"subsystems": subsystems, "groups": groups, "structure": structure}
    return from_dict(whole | {"resources": {"cost": {}}, "cases": {"c": case}})


@pytest.mark.parametrize("member, x", [({"load": 1, "capacity": 0.5}, 1), ({"min_units": 0}, 0)])
def test_no_number_of_cold_copies_makes_up_for_a_copy_that_never_works(member, x):
    problem = cold_copies([member | {"cost": 1}], {"maximize": "reliability"}, max=100)
    assert evaluate(problem, "c", [x], copies={"g": 100}).up == 0


def test_cold_copies_that_never_work_are_not_replaced_at_a_finite_cost():
    case = {"minimize": "tco", "design_life": 1, "downtime_cost": 1, "replacement_factor": 1, "replacement": "system"}
    result = solve(cold_copies([{"min_units": 0, "cost": 1e6}, {"cost": 1}], case, min=10, max=10))
    assert (result.status, [each.x for each in result.design]) == ("optimal", [1, 1])


def test_a_perfect_unit_that_is_a_spare_only_at_a_low_load_is_solved():
    pump = {"name": "s", "failure_rate": 0, "mttr": 5, "mission_time": 9, "repair_cost": 1, "cost": 2}
    case = {"minimize": "tco", "repair": True, "design_life": "1 h", "downtime_cost": "10/h"}
    data = {
        "subsystems": [pump | {"load": 2, "capacity": 1, "max_units": 2}],
        "load_curve": [{"load": "100%", "time": 1}, {"load": "50%", "time": 1}],
    }
    result = solve(from_dict(data | {"resources": {"cost": {}}, "cases": {"c": case}}))
    assert (result.status, result.objective) == ("optimal", 4)


@pytest.mark.parametrize(
    "fields, reason",
    [
        ({"at_most": 0}, "at_most allows 's' no unit"),
        ({"at_most": 1, "min_units": 2}, "at_most allows 's' 1 of the 2 units that it must have"),
        (
            {"at_most": 1, "required": 3, "mixing": True, "parts": [{"name": "a"}, {"name": "b"}]},
            "at_most allows 's' 2 of the 3 units that it must have",
        ),
    ],
)
@pytest.mark.parametrize("limits", [{}, {"limits": {"cost": 100}}])
def test_no_limit_is_blamed_for_what_at_most_forbids(fields, reason, limits):
    result = solve(alone({"reliability": 0.9, "max_units": 4} | fields, {"maximize": "reliability"} | limits))
    assert (result.status, str(result.reason)) == ("infeasible", reason)


@pytest.mark.parametrize(
    "field, needs", [("capacity", "load"), ("coverage", "proof_test"), ("test_cost", "proof_test")]
)
@pytest.mark.parametrize("place", ["no catalogue", "above a catalogue", "in a part"])
def test_a_field_whose_companion_is_forgotten_is_refused_wherever_it_stands(field, needs, place):
    given = {
        "no catalogue": {field: 0.5},
        "above a catalogue": {field: 0.5, "parts": [{"name": "a"}, {"name": "b"}]},
        "in a part": {"parts": [{"name": "a"}, {"name": "b", field: 0.5}]},
    }[place]
    with pytest.raises(InputError, match=f"nothing uses {field} .* {needs}"):
        alone({"mtbf": 1000, "mttr": 5, "max_units": 2} | given, UPTIME)


@pytest.mark.parametrize("replacement", ["subsystem", "system"])
def test_a_perfect_unit_that_is_paid_for_costs_nothing_to_own(replacement):
    case = {"minimize": "tco", "design_life": 1, "downtime_cost": 1, "replacement_factor": 1}
    result = solve(alone({"reliability": 1, "installed": 1, "max_units": 2}, case | {"replacement": replacement}))
    assert (result.status, result.objective) == ("optimal", 0)
