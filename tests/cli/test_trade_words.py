"""Loads, installed units, copies, safety loops and load curves, as an engineer reads them."""

import csv
import io
import json
import math
import re

import pytest

from rrap_cli import evaluate, from_dict
from rrap_cli.evaluation.ceiling import least_hazard
from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.importance import importances
from rrap_cli.evaluation.safety import sil_of
from rrap_cli.output.views import trade
from rrap_cli.output.views.diagram import block_diagram
from rrap_cli.wording import pfd_text

SIZES = {
    "subsystems": [
        {
            "name": "chiller",
            "load": 900,
            "mixing": True,
            "max_units": 8,
            "parts": [
                {"name": name, "capacity": size, "reliability": 0.9, "cost": cost}
                for name, size, cost in [("small", 300, 4), ("medium", 450, 5), ("large", 900, 16)]
            ],
        }
    ],
    "resources": {"cost": {"limit": 15}},
    "cases": {"best": {"maximize": "reliability"}},
}
UPGRADE = """\
subsystems:
  - name: pump
    max_units: 1
    parts:
      - {name: old, installed: 1, availability: 99%, cost: 0, running_cost: 500/y}
      - {name: new, availability: 99.9%, cost: 16768}
  - {name: valve, installed: 1, availability: 100%, cost: 70, max_units: 1}
resources: {cost: {}}
cases:
  own: {minimize: tco, measure: availability, design_life: 20 y, downtime_cost: 100/h, discount_rate: 10%}
  best: {maximize: availability}
"""
LOOP = """\
subsystems:
  - {name: sensor, pfd: 0.001, cost: 1, max_units: 1}
  - {name: valve, failure_rate: 0.02/y, proof_test: [3 mo, 10 y], cost: 5, test_cost: 1, required: 2, max_units: 3}
resources: {cost: {limit: 16}}
cases:
  best: {maximize: availability}
  sil3: {minimize: cost, measure: availability, target: SIL 3}
"""


def words(result):
    return " ".join(result.stdout.split())


def copied(r=(0.9, 0.8, 0.95), standby=False, **more):
    outer = {"copies": "region", "max": 2}
    inner = {"copies": "string", "required": 2, "max": 4} | ({"redundancy": "standby"} if standby else {})
    return {
        "groups": {"string": {"series": ["a"]}, "region": {"series": [inner, "b"]}},
        "structure": {"series": [outer, "c"]},
        "defaults": {"max_units": 1, "cost": 1, **more},
        "subsystems": [{"name": name, "reliability": each} for name, each in zip("abc", r)],
        "resources": {"cost": {"limit": 9}},
        "cases": {"best": {"maximize": "reliability"}},
    }


@pytest.mark.parametrize(
    ("units", "text"),
    [
        ({"medium": 2}, "2 medium, N"),
        ({"medium": 3}, "3 medium, N+1"),
        ({"medium": 4}, "4 medium, 2N"),
        ({"small": 5}, "5 small, N+2"),
        ({"large": 2}, "2 large, 2N (N+1)"),
        ({"small": 2}, "2 small, 67% of the load"),
        ({"small": 2, "large": 1}, "2 small + 1 large, N"),
        ({"small": 3, "large": 1}, "3 small + 1 large, N+1"),
        ({"small": 2, "medium": 2, "large": 1}, "2 small + 2 medium + 1 large, N+2"),
    ],
)
def test_the_spares_under_a_load(units, text):
    problem = from_dict(SIZES)
    assert trade.described(problem.subsystems[0], evaluate(problem, None, [units]).design[0]) == text


def test_a_load_is_answered_in_sizes(rrap, write):
    write("a.yaml", json.dumps(SIZES))
    assert "Buy 3 units, 1 of them spare, at a cost of 15. chiller: 3 medium, N+1." in words(rrap("solve a.yaml"))


def test_the_shopping_list(rrap, write):
    """The new pump saves 78.84 hours at 100, and 500: 8,384 a year, which is half its price."""
    write("a.yaml", UPGRADE)
    text = words(rrap("solve a.yaml --case own"))
    assert "Buy 1 unit, at a cost of 16,768: 1 x pump (new). Keep 1 unit: 1 x valve. Take out 1 unit: 1 x pump" in text
    years = -math.log(1 - 2 * math.log(1.1)) / math.log(1.1)
    assert f"saves 8,384 a year, and pays back in 2 years, or in {years:.1f} years if discounted." in text
    assert "At the prices of the case own, the change saves 8,384 a year" in words(rrap("solve a.yaml --case best"))
    rows = dict(csv.reader(io.StringIO(rrap("solve a.yaml --case own --format csv").stdout)))
    assert float(rows["Payback (years)"]) == pytest.approx(2)


def test_a_plant_that_cannot_run_yet_saves_nothing(rrap, write):
    write("a.yaml", UPGRADE.replace("valve, installed: 1", "valve"))
    text = words(rrap("solve a.yaml --case own"))
    assert "never works with its installed units alone" in text
    assert "pays back" not in text


def test_a_budget_binds_though_doubling_it_buys_nothing(rrap, write):
    write("a.yaml", UPGRADE)
    text = words(rrap("solve a.yaml --case best --limit cost=768"))
    assert "Buy nothing." in text
    assert "binds, though 768 is left: 16,000 more would remove 90% of the unavailability." in text


def test_a_safety_loop(rrap, write):
    """By the simplified equation, 2oo3 has a PFDavg of (0.02 / 4)^2 = 2.5e-5."""
    write("a.yaml", LOOP)
    text = words(rrap("solve a.yaml --case best"))
    assert "least PFDavg" in text
    assert "valve: 2oo3, tested every 3 mo." in text
    assert "PFDavg is 1.02e-3, a risk reduction factor of 975: in the SIL 2 band." in text
    assert "valve 3 2oo3 3 mo 2.48e-5 2.4" in text
    assert "architectural constraints, systematic capability, imperfect tests and spurious trips" in text
    assert "Hours down" not in text
    text = words(rrap("solve a.yaml --case sil3", 1))
    assert "for SIL 3" in text
    assert "the least PFDavg that these limits allow is 1.02e-3 and the target is 1e-3" in text


@pytest.mark.parametrize(
    ("pfd", "level", "text"),
    [(0.2, 0, "0.2"), (1e-2, 2, "1e-2"), (1.0003e-2, 1, "1.0003e-2"), (9.996e-4, 3, "9.996e-4"), (3e-7, 4, "3e-7")],
)
def test_a_pfd_is_never_rounded_into_another_band(pfd, level, text):
    assert (sil_of(pfd), pfd_text(pfd)) == (level, text)


def test_copies_are_counted(rrap, write):
    write("a.yaml", json.dumps(copied()))
    said = "Buy 9 units, 5 of them spare, at a cost of 9. Build 2 regions and 3 strings (2 needed) in each region."
    assert said in words(rrap("solve a.yaml"))
    page = rrap("report a.yaml --format html").stdout
    assert re.findall(r'class="group copies pile"><small[^>]*>([^<]*)', page) == ["2 regions", "3 strings (2 needed)"]


@pytest.mark.parametrize("standby", [False, True])
def test_the_importance_within_copies_is_the_slope_of_the_reliability(standby):
    def reliability(r):
        return evaluate(from_dict(copied(r, standby)), None, [1, 1, 1], copies=counts).reliability

    counts, given = {"string": 3, "region": 2}, (0.9, 0.8, 0.95)
    problem = from_dict(copied(given, standby))
    ends = [[[r + step * (i == at) for i, r in enumerate(given)] for step in (1e-6, -1e-6)] for at in range(3)]
    found = importances(problem, problem.case(), design_of(problem, [1, 1, 1], copies=counts))
    assert list(found) == pytest.approx([(reliability(up) - reliability(down)) / 2e-6 for up, down in ends], rel=1e-6)


def test_the_ceiling_counts_the_most_copies():
    problem = from_dict(copied(common_cause=0.1, max_units=2))
    a, b, c = (r**0.1 for r in (0.9, 0.8, 0.95))
    region = b * (1 - (1 - a) ** 4 - 4 * a * (1 - a) ** 3)
    assert math.exp(-least_hazard(problem, problem.case())) == pytest.approx(c * (1 - (1 - region) ** 2), rel=1e-12)


def test_a_two_way_link_is_drawn_once():
    links = [["in", "a"], ["in", "b"], ["a", "b"], ["b", "c"], ["c", "out"]]
    problem = from_dict(copied() | {"groups": {}, "structure": {"links": links, "two_way": True}})
    drawn = block_diagram(problem, (), "").html
    assert (drawn.count("marker-end"), drawn.count("marker-start")) == (5, 2)


def test_a_load_curve_shows_each_step(rrap, write):
    """Two of three work with 0.972, and one of three with 0.999."""
    write("a.yaml", json.dumps(SIZES | {"load_curve": [{"load": "100%", "time": 1}, {"load": "50%", "time": 3}]}))
    assert "100% 25.0 0.9720000 0.028 90.3 50% 75.0 0.999" in words(rrap("solve a.yaml"))
    assert "At 100% load 0.9720000" in words(rrap("evaluate a.yaml --x medium:3"))


def test_a_long_shopping_list_is_a_table(rrap, write):
    subsystems = [{"name": f"s{at}", "installed": at % 3, "cost": 1, "reliability": 0.9} for at in range(20)]
    write("a.yaml", json.dumps(SIZES | {"subsystems": subsystems, "defaults": {"max_units": 1}}))
    table = "| s17 |  | 1 | 1 |\n| s18 | 1 |  |  |\n| s19 |  | 1 |  |"
    assert table in rrap("solve a.yaml --format markdown").stdout


def test_limits_may_bind_only_together(rrap, write):
    """A second unit takes the unreliability from 0.1 to 0.01."""
    unit = {"name": "a", "reliability": 0.9, "cost": 1, "mass": 1, "max_units": 2}
    write(
        "a.yaml", json.dumps(SIZES | {"subsystems": [unit], "resources": {"cost": {"limit": 1}, "mass": {"limit": 1}}})
    )
    assert "only together: easing one alone buys nothing, and easing all by 100% would remove 90%" in words(
        rrap("solve a.yaml")
    )
