"""--set and --vary change any figure, as an edit of the file would."""

import csv

import pytest

from rrap_cli import InputError, load, solve, with_figures

PLANT = """\
defaults: {mttr: 1 d, max_units: 3, weight: 2}
subsystems:
  - name: pump
    cost: 40
    common_cause: 0.02
    parts:
      - {name: basic, mtbf: 4000}
      - {name: no. 2, failure_rate: 1/y, mttr: 30, cost: 55}
  - {name: fan.a, fit: 50000, cost: 10, crews: 1}
resources: {cost: {limit: 150}, weight: {limit: 10}}
cases:
  uptime: {maximize: availability}
  owned: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 3/h}
"""
LAYERED = """\
defaults: {max_units: 2, cost: 1, parts: [{name: a, reliability: 0.9}, {name: b, unreliability: 0.2}]}
subsystems: [{name: one}, {name: two}, {name: three, reliability: 0.7}]
cases: {best: {maximize: reliability}}
"""


@pytest.fixture(autouse=True)
def plant(write):
    return write("plant.yaml", PLANT)


def figures(result):
    return [
        pytest.approx(result["objective"], rel=1e-12),
        [(each["x"], each.get("parts")) for each in result["design"]],
    ]


@pytest.mark.parametrize(
    ("setting", "edits"),
    [
        ("mttr=2d", {"1 d": "48", "mttr: 30": "mttr: 48"}),
        ("mttr=x2", {"1 d": "48", "mttr: 30": "mttr: 60"}),
        ("mtbf=0.5x", {"4000": "2000", "1/y": "2/y", "50000": "100000"}),
        ("failure_rate=*2", {"4000": "2000", "1/y": "2/y", "50000": "100000"}),
        ("fan.a.mtbf=1 y", {"fit: 50000": "mtbf: 8760"}),
        ("fan.a.mttr=x3", {"crews: 1": "crews: 1, mttr: 72"}),
        ("pump.mttr=x3", {"4000": "4000, mttr: 72", "mttr: 30": "mttr: 90"}),
        ("pump.no. 2.cost=20", {"55": "20"}),
        ("pump.basic.cost=x0.25", {"4000": "4000, cost: 10"}),
        ("pump.max_units=1", {"cost: 40": "cost: 40\n    max_units: 1"}),
        ("all.cost=x2", {"cost: 40": "cost: 80", "55": "110", "cost: 10": "cost: 20"}),
        ("*.weight=4", {"weight: 2": "weight: 4"}),
        ("cost=x0.5", {"150": "75"}),
        ("common_cause=10%", {"0.02": "0.1"}),
        ("all.common_cause=10%", {"0.02": "0.1", "crews: 1": "crews: 1, common_cause: 0.1"}),
        ("repair_cost=7", {"weight: 2": "weight: 2, repair_cost: 7"}),
        ("downtime_cost=x10", {"3/h": "30/h"}),
        ("target=0.99985", {"3/h": "3/h, target: 0.99985"}),
    ],
)
def test_a_setting_is_an_edit_of_the_file(as_json, write, setting, edits):
    text = PLANT
    for old, new in edits.items():
        text = text.replace(old, new)
    write("edited.yaml", text)
    edited = as_json("solve edited.yaml --case owned")
    changed = as_json(f"solve plant.yaml --case owned --set '{setting}'")
    assert figures(changed) == figures(edited)
    assert f"Changed from the file: {setting}." in changed["notes"]
    assert figures(as_json(f"sweep plant.yaml --case owned --vary '{setting}'")["points"][0]) == figures(edited)


def test_a_catalogue_under_defaults_changes_for_one_subsystem_alone(write):
    problem = with_figures(load(write("a.yaml", LAYERED)), {"one.unreliability": "x0.5", "three.reliability": 0.6})
    reliabilities = [[part.max_reliability for part in each.parts] for each in problem.subsystems]
    assert reliabilities == [[0.95, 0.9], [0.9, 0.8], [0.6]]


def test_a_sheet_and_a_price_model_change_too():
    station = with_figures(load("pump-station"), {"pumps.sealed.area": 1, "grid.reliability": "99%"})
    assert (station.subsystems[1].parts[1].figures["area"], station.subsystems[2].parts[0].max_reliability) == (1, 0.99)
    dearer = with_figures(load("p1"), {"alpha": "x2", "cost": "x2"})
    assert solve(dearer).objective == pytest.approx(solve("p1").objective, rel=1e-6)
    with pytest.raises(InputError, match="must map names"):
        with_figures(station, {"mtbf": None})


def test_a_part_of_the_tco_changes_the_cases_that_have_one(as_json):
    plain, changed = (as_json(f"solve plant.yaml {more}")["results"] for more in ("--case all", "--set design_life=1y"))
    assert plain[0]["objective"] == changed[0]["objective"]
    assert plain[1]["objective"] > changed[1]["objective"]


def test_evaluate_judges_a_saved_design_under_other_figures(rrap, as_json):
    rrap("solve plant.yaml --case uptime -o best.json")
    assert "over the limit" in rrap("evaluate plant.yaml --design best.json --set all.cost=x9", 1).stdout


def test_a_sweep_by_factors(rrap, as_json):
    data = as_json("sweep plant.yaml --vary mttr=x0.25:x4:3:log --set cost=50")
    assert (data["by_factor"], [point["value"] for point in data["points"]]) == (True, [0.25, 1, 4])
    assert data["points"][1]["objective"] == as_json("solve plant.yaml --case uptime --limit cost=50")["objective"]
    assert "changes in fan.a, and not in pump" in rrap("sweep plant.yaml --vary crews=1,2").stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solve plant.yaml --set mttr", "NAME=VALUE"),
        ("solve plant.yaml --set mttr=1 --set mttr=2", "given twice"),
        ("solve plant.yaml --set cost=1 --limit cost=2", "also given by --limit"),
        ("solve plant.yaml --set pmp.mttr=1", "Did you mean 'pump'"),
        ("solve plant.yaml --set basic.mttr=1", "write 'pump.basic.mttr'"),
        ("solve plant.yaml --set pump.basik.mttr=1", "Did you mean 'basic'"),
        ("solve plant.yaml --set pump.mtfb=1", "Did you mean 'mtbf'"),
        ("solve plant.yaml --set pump.basic.crews=1", "field of a subsystem"),
        ("solve plant.yaml --set redundancy=standby", "not a number"),
        ("solve plant.yaml --set mttr=0", "--set mttr: mttr must be above 0"),
        ("solve plant.yaml --set pump.switch=0.9", "nothing uses switch"),
        ("solve plant.yaml --set pump.crews=x2", "has no crews"),
        ("solve plant.yaml --set target=x2", "no target to multiply"),
        ("solve plant.yaml --set reliability=0.9", "no subsystem gives reliability"),
        ("solve pump-station --set grid.mtbf=100", "Change its reliability"),
        ("solve pump-station --set running_cost=1/y", "needs units"),
        ("solve p1 --set all.cost=x2", "price model"),
        ("sweep plant.yaml --vary mttr=x1,5", "mixes factors and values"),
        ("sweep plant.yaml --vary max_units=1:2:3", "whole number"),
        ("sweep plant.yaml --vary switch=0.5,1", "no effect"),
    ],
)
def test_a_setting_without_a_meaning_is_refused(rrap, arguments, words):
    assert words in " ".join(rrap(arguments, 2).output.split())


LOOP = """\
groups: {string: {series: [cpu]}}
structure: {series: [{copies: string, max: 3}, valve, pump]}
defaults: {max_units: 3}
subsystems:
  - {name: cpu, availability: 99%, cost: 5, max_units: 1}
  - {name: valve, failure_rate: 3e-6, cost: 9, test_cost: 1, proof_test: [6 mo, 2 y]}
  - {name: pump, load: 60 kW, capacity: 40 kW, unavailability: 0.01, cost: 4}
cases: {owned: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 900/y}}
"""


@pytest.mark.parametrize(
    ("setting", "old", "new"),
    [
        ("load=x0.5", "60 kW", "30 kW"),
        ("pump.capacity=70 kW", "40 kW", "70 kW"),
        ("proof_test=x2", "6 mo, 2 y", "1 y, 4 y"),
        ("valve.proof_test=3 y", "[6 mo, 2 y]", "3 y"),
        ("cpu.unavailability=x5", "99%", "95%"),
        ("pump.installed=2", "cost: 4", "cost: 4, installed: 2"),
        ("target=SIL 3", "900/y", "900/y, target: 0.999"),
    ],
)
def test_loads_tests_and_stated_figures_change_too(as_json, write, setting, old, new):
    write("loop.yaml", LOOP)
    write("edited.yaml", LOOP.replace(old, new))
    edited = as_json("solve edited.yaml --case owned")
    assert figures(as_json(f"solve loop.yaml --case owned --set '{setting}'")) == figures(edited)
    assert figures(as_json(f"sweep loop.yaml --vary '{setting}'")["points"][0]) == figures(edited)


def test_a_factor_reaches_intervals_that_are_listed_as_text(write):
    problem = load(write("loop.yaml", LOOP.replace("[6 mo, 2 y]", "'6 mo; 2 y'")))
    assert with_figures(problem, {"proof_test": "x2"}).subsystems[1].proof_test == (8760, 35040)


def test_a_sweep_states_the_whole_design(rrap, write):
    write("loop.yaml", LOOP)
    rows = list(csv.DictReader(rrap("sweep loop.yaml --vary proof_test=1y,3y --format csv").stdout.splitlines()))
    assert [(row["Proof test, valve"], row["Copies of string"]) for row in rows] == [("8760.0", "2"), ("26280.0", "2")]
    assert float(rows[0]["PFDavg"]) == pytest.approx(1 - float(rows[0]["Availability"]))


def test_the_reader_speaks_of_a_setting(rrap, write):
    write("loop.yaml", LOOP)
    assert "different units" in rrap("solve loop.yaml --set 'load=1 MW'", 2).stderr
    assert "has no unit, and so is in hours" in " ".join(rrap("solve loop.yaml --set proof_test=2").stdout.split())


def test_evaluate_takes_copies_and_intervals(rrap, as_json, write):
    write("loop.yaml", LOOP)
    rrap("solve loop.yaml -o best.json")
    best = as_json("solve loop.yaml --case owned")
    x, hours = ",".join(str(each["x"]) for each in best["design"]), best["design"][1]["proof_test"]
    for design in ("--design best.json", f"--x {x} --proof-test '{hours} h' --copies {best['copies']['string']}"):
        assert as_json(f"evaluate loop.yaml {design}")["objective"] == best["objective"]
    other = as_json(f"evaluate loop.yaml --x {x} --proof-test 6mo --copies string:1")
    assert (other["copies"], other["design"][1]["proof_test"]) == ({"string": 1}, 4380)
    assert "number of copies" in rrap(f"evaluate loop.yaml --x {x} --proof-test 1y", 2).stderr
    assert "Did you mean 'string'" in rrap(f"evaluate loop.yaml --x {x} --proof-test 1y --copies strng:2", 2).stderr
