"""What release 1.0.0 wrote still opens whole. The other files here are that release's: never write them anew."""

import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from samples import series

from rrap_cli import evaluate, from_dict, load
from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.files.saved import read_design
from rrap_cli.model.problem import Case

HERE = Path(__file__).parent
SOLVERS = "--solver exact --solver de --solver dual-annealing --solver search.py:solve"


@pytest.fixture(autouse=True)
def copies(tmp_path):
    shutil.copytree(HERE, tmp_path, dirs_exist_ok=True)


def lines(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def assert_holds(new, old):
    """Every released field is there with its value. New fields may stand beside them."""
    if isinstance(old, dict):
        for key in old:
            assert_holds(new[key], old[key])
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_holds(*pair)
    else:
        assert new == (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old)


def test_the_problem_gives_the_answers_in_its_baselines(rrap):
    assert "5 of 5 cases match" in rrap("check works.yaml --baselines baselines").stdout
    assert "As built" in rrap("compare works.yaml").stdout


def test_a_saved_result_scores_as_it_did(rrap):
    rrap("evaluate works.yaml --design result.json")
    saved, problem = json.loads(Path("result.json").read_text()), load("works.yaml")
    scored = evaluate(problem, "tco", read_design(problem, saved["design"])).to_dict()
    for key in ("objective", "reliability", "unreliability", "design", "tco"):
        assert_holds(scored[key], saved[key])


def test_the_campaign_reports_and_resumes(rrap, as_json):
    before = lines("campaign/runs.jsonl")
    assert sum(each["runs"] for each in as_json("report campaign")["summaries"]) == len(before) == 18
    line = f"bench works.yaml p3 --case reliability --case tco {SOLVERS} --runs 2 --evaluations 200 --out campaign"
    assert "32 runs (14 new)" in rrap(line).stdout
    assert lines("campaign/runs.jsonl")[:18] == before
    assert sum(each["runs"] for each in as_json("report campaign")["summaries"]) == 32


def test_a_recorded_run_replays(rrap):
    """So the seeds, and the vector that a plug-in sees, are those of the release."""
    rrap("bench works.yaml --solver search.py:solve --run 2 --evaluations 200 --out again")
    (new,), old = lines("again/runs.jsonl"), lines("campaign/runs.jsonl")[-1]
    for key in ("solver", "seed", "status", "objective", "design", "evaluations", "problem_hash", "solver_hash"):
        assert_holds(new[key], old[key])
    assert [step["evaluations"] for step in new["trace"]] == [step["evaluations"] for step in old["trace"]]


def test_released_problems_keep_their_hashes(rrap):
    for name, hashes in json.loads((HERE / "hashes.json").read_text()).items():
        problem = load(name)
        assert {case: fingerprint(problem, problem.case(case)) for case in hashes} == hashes, name


def test_a_later_field_changes_the_hash_only_where_it_is_used():
    @dataclass(frozen=True, repr=False)
    class Later(Case):
        humidity: float = 0.5

    Later.__name__ = "Case"
    problem = load("p3")
    case = problem.case("tco")
    later = Later(**vars(case))
    assert fingerprint(problem, later) == fingerprint(problem, case)
    assert fingerprint(problem, replace(later, humidity=0.6)) != fingerprint(problem, case)


def test_the_hash_covers_what_a_named_group_holds():
    def hashed(gate):
        units = series({"reliability": 0.9}, {"reliability": 0.8})
        problem = from_dict(units | {"groups": {"pair": {gate: ["s0", "s1"]}}, "structure": {"series": ["pair"]}})
        return fingerprint(problem, problem.case())

    assert hashed("series") != hashed("parallel")


PUMP = {"mtbf": 900, "mttr": 8, "mission_time": 100, "max_units": 3}
OWNED = {"minimize": "tco", "design_life": "5 y", "downtime_cost": "2/h", "discount_rate": 0.05}
WORN = {"life": "weibull", "shape": 2, "scale": 900, "mission_time": 100, "max_units": 3}


def test_the_hash_tells_every_kind_of_physics_apart():
    changes = [{}, {"mtbf": 901}, {"mttr": 9}, {"mission_time": 101}, {"min_units": 0}]
    changes += [{"repair_cost": 1}, {"running_cost": 1}, {"common_cause": 0.1}, {"common_cause": 0.2}]
    for kind in ("standby", "mixed", ["active", "standby"]):
        changes += [{"redundancy": kind} | more for more in ({}, {"switch": 0.9}, {"required": 2})]
    changes += [{"redundancy": kind, "dormancy": 0.1} for kind in ("standby", ["active", "standby"])]
    units = [PUMP | change for change in changes]
    units += [WORN | change for change in ({}, {"shape": 3}, {"scale": 901}, {"life": "gamma"}, {"life": "lognormal"})]
    units += [{"unreliability": q, "max_units": 3} for q in (1e-20, 2e-20)]
    cases = [{"discount_rate": 0.06}, {"design_life": "5 d"}, {"downtime_cost": "2/d"}, {"measure": "availability"}]
    cases = [OWNED | change for change in cases] + [{"maximize": "availability"}, {"maximize": "reliability"}]
    problems = [series(unit, **OWNED) for unit in units] + [series(PUMP, **case) for case in cases]
    problems += [series(PUMP | {"crews": crews}, maximize="availability") for crews in (1, 2)]
    hashes = [fingerprint(problem, problem.case()) for problem in map(from_dict, problems)]
    assert len(set(hashes)) == len(hashes)
