"""The built-in groups of problems."""

from dataclasses import replace

import pytest
from samples import SMALL

from benchmarks.plants import plants
from rrap_cli import from_dict, load, solve
from rrap_cli.files.builtin import problem_groups
from rrap_cli.model.redundancy import Standby

STANDBY = {"p1": 0.969579269833, "p2": 0.999988276116, "p3": 0.999975377426}


@pytest.mark.parametrize(("name", "optimum"), STANDBY.items())
def test_standby_is_the_papers_problem_with_cold_spares(name, optimum):
    paper, standby = load(name), load(f"{name}-standby")
    assert standby.subsystems == tuple(replace(each, redundancy=Standby(0.99)) for each in paper.subsystems)
    assert (standby.structure, standby.resources, standby.case()) == (paper.structure, paper.resources, paper.case())
    result = solve(standby, gap=1e-9)
    assert (result.status, result.reliability) == ("optimal", pytest.approx(optimum, abs=1e-12))


def test_the_plants_are_those_that_their_seeds_give():
    assert list(map(from_dict, plants())) == list(map(load, problem_groups()["plants"]))


@pytest.mark.slow
@pytest.mark.parametrize("name", problem_groups()["plants"])
def test_de_finds_a_design_of_each_plant_and_falls_well_short(name):
    optimum, found = solve(name), solve(name, solver="de")
    assert (optimum.status, found.status) == ("optimal", "feasible")
    assert found.down > 1.5 * optimum.down


@pytest.mark.slow
def test_groups_are_listed_and_stand_for_their_problems(rrap, as_json, records):
    members = [f"{name}-standby" for name in STANDBY]
    groups = as_json("list")["groups"]
    assert (groups["all"], groups["standby"]) == (["p1", "p2", "p3", "p4"], members)
    assert "is a group of problems" in rrap("solve standby", 2).stderr
    for new in (3, 0):  # the second time, a folder has the group's name
        assert f"3 runs ({new} new)" in rrap("bench standby --solver de --runs 1 --evaluations 50 --out standby").stdout
    assert [run["problem"] for run in records("standby")] == members
    assert len(as_json("report standby --problem standby")["summaries"]) == 3
    assert "3 of 3 cases match" in rrap("check standby").stdout


def test_a_users_own_problems_come_before_a_group(rrap, write, records):
    write("plants/small.yaml", SMALL)
    write("standby", SMALL.replace("name: small", "name: other"))
    rrap("bench plants standby --solver exact --runs 1 --out out")
    assert [run["problem"] for run in records("out")] == ["other", "small"]
