"""The built-in problems of the literature, and claims that no design can meet."""

import pytest

from rrap_cli import load
from rrap_cli.files.builtin import CONFIGS, builtin_problems, problem_groups
from rrap_cli.studies.cases import cases_named

PAIR = """
subsystems: [{name: a, reliability: 0.9, cost: 2, mass: 1}]
defaults: {max_units: 5}
resources: {cost: {}, mass: {}}
cases:
  best: {maximize: reliability, limits: {cost: 4}}
  cheap: {minimize: cost, target: 0.98}
  light: {minimize: mass, target: 0.98}
  none: {minimize: cost, target: 0.9999999}
"""
"""Two units give 0.99, and three 0.999."""


def test_every_shipped_file_is_built_in():
    assert set(builtin_problems().values()) == set(CONFIGS.rglob("*.yaml"))


def test_figures_that_were_not_read_say_so_everywhere(rrap, as_json):
    listed = {each["name"]: each["caveat"] for each in as_json("list")["problems"]}
    assert all(listed[name] for name in problem_groups()["literature"])
    assert "are recalled" in " ".join(rrap("list").stdout.split())
    for command in ("compare luus15", "compare luus15 --summary", "compare luus15 --as-printed", "audit luus15"):
        for form in ("table", "csv", "latex", "json"):
            assert "are recalled" in " ".join(rrap(f"{command} --format {form}").output.split()), (command, form)


def test_all_is_every_case_unless_one_has_that_name():
    assert len(cases_named(load("fyffe").cases, ["w170", "all"])) == 33
    assert cases_named(["some", "all"], ["all"]) == ["all"]


@pytest.mark.parametrize(
    ("case", "printed", "verdict", "bound"),
    [
        ("best", "reliability: 0.99", "agrees", None),
        ("best", "reliability: 0.95", "improved", None),
        ("best", "reliability: 0.995", "unreachable", 0.99),
        ("cheap", "cost: 4", "agrees", None),
        ("cheap", "cost: 6", "improved", None),
        ("cheap", "cost: 3", "unreachable", 4),
        ("cheap", "cost: 4, reliability: 0.999", "agrees", 6),
        ("light", "mass: 1.5", "unreachable", 2),
    ],
)
def test_a_claim_is_set_against_the_proved_bound(rrap, as_json, write, case, printed, verdict, bound):
    write("a.yaml", f"{PAIR}published: [{{name: X, case: {case}, printed: {{T: {{{printed}}}}}}}]")
    findings = [(each["kind"], each["recomputed"]) for each in as_json("audit a.yaml")["findings"]]
    assert findings == ([("impossible", pytest.approx(bound))] if bound else [])
    assert [each["verdict"] for each in as_json("compare a.yaml")["summary"] if each["case"] == case] == [verdict]
    text = rrap("compare a.yaml").stdout
    assert ("No misprint" in text, "1 impossible claim" in text) == (not bound, bool(bound))


def test_a_claim_for_a_case_without_designs_is_impossible(rrap, write):
    write("a.yaml", PAIR + "published: [{name: X, case: none, printed: {T: {cost: 10}}}]")
    assert "the case none has no feasible design" in rrap("audit a.yaml").stdout


def test_a_printed_use_is_recomputed_from_its_design(as_json, write):
    write("a.yaml", PAIR + "published: [{name: X, x: [2], printed: {T: {cost: 4, mass: 3}}}]")
    assert [(each["figure"], each["recomputed"]) for each in as_json("audit a.yaml")["findings"]] == [("mass use", 2)]


def test_an_audit_says_when_it_could_not_prove(rrap):
    assert "an impossible claim may have passed" in " ".join(rrap("audit p3 --time-limit 1e-9").stdout.split())
