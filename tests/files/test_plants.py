"""How loads, starts, installed units, copies, proof tests and load curves are read, refused and remarked on."""

import pytest

from rrap_cli import InputError, evaluate, from_dict, solve

RATED = {"mtbf": "1 y", "mttr": "8 h", "mission_time": "30 d"}
SIZED = RATED | {"load": 10, "capacity": 5}
TESTED = {"fit": 500, "proof_test": "1 y"}
CHOSEN = {"min_reliability": 0.5, "max_reliability": 0.9}
MISSION, UPTIME = {"maximize": "reliability"}, {"maximize": "availability"}
CURVE = [{"load": "100%", "time": 1}, {"load": "50%", "time": 3}]
COPIES = {"copies": "g", "max": 3}


def plant(*units, case=UPTIME, **more):
    subsystems = [{"name": name, **unit} for name, unit in zip("abcde", units)]
    data = {"defaults": {"cost": 1, "max_units": 3}, "subsystems": subsystems, "resources": {"cost": {}}}
    return from_dict(data | {"cases": {"c": case}} | more)


def copied(*units, copies=COPIES, gate="series", **more):
    return plant(*units, groups={"g": {gate: list("ab")}}, structure=more.pop("structure", copies), **more)


def two(*parts):
    return {"parts": [{"name": name, **part} for name, part in zip("pq", parts)]}


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: plant(RATED | {"load": 10}), "no capacity"),
        (lambda: plant(RATED | {"capacity": 10}), "nothing uses capacity"),
        (lambda: plant(SIZED | {"required": 2}), "takes the place of required"),
        (lambda: plant(RATED | {"load": "1 MW", "capacity": "250 kW"}), "different units"),
        (lambda: plant(RATED | {"load": "1 MW", "capacity": "250 mW"}), "different units"),
        (lambda: plant(RATED | {"load": 900, "capacity": "50%"}), "different units"),
        (lambda: plant(RATED | {"load": "2k", "capacity": 500}), "different units"),
        (lambda: plant(RATED | {"load": "1,000 kW", "capacity": 500}), "nothing between thousands"),
        (lambda: plant(SIZED | {"capacity": 0}), "above 0"),
        (lambda: plant(RATED | {"start": 0.9}), "nothing uses start"),
        (lambda: plant(CHOSEN | {"start": 0.9, "redundancy": "standby"}, case=MISSION), "start with a chosen"),
        (lambda: plant(RATED | {"start": 0.9, "redundancy": "mixed"}), "mixed` with start"),
        (lambda: plant(RATED | {"switch": 0.9, "redundancy": "standby"}), "write `start`"),
        (lambda: plant({"availability": 0.99, "redundancy": "standby"}), "spares with a stated availability"),
        (lambda: plant({"availability": 0.99}, case=MISSION), "says nothing of a mission"),
        (lambda: plant({"availability": 99.9}), "write 0.999"),
        (lambda: plant(RATED | {"availability": 0.99}), "both availability and mtbf"),
        (lambda: plant({"availability": 0.99, "crews": 1}), "nothing uses crews"),
        (lambda: plant({"mtbf": 100, "mission_time": 9}, case=MISSION | {"repair": True}), "no mttr"),
        (lambda: plant(CHOSEN, case=MISSION | {"repair": True}), "repair: true` with a chosen"),
        (lambda: plant(RATED, case=UPTIME | {"repair": False}), "repair must be true"),
        (lambda: plant(RATED | {"max_units": 600}, case=MISSION | {"repair": True}), "one Markov chain.*500"),
        (lambda: plant(CHOSEN | {"installed": 1}), "installed units with a chosen"),
        (lambda: plant(two(RATED, RATED) | {"installed": 1}), "Give installed to the part"),
        (lambda: plant(TESTED, case=MISSION), "proof_test on a mission"),
        (lambda: plant(TESTED | {"redundancy": "standby"}), "proof_test with standby"),
        (lambda: plant(TESTED | {"proof_test": "1,5 y"}), "point for decimals"),
        (lambda: plant(RATED | {"coverage": 0.6}), "nothing uses coverage"),
        (lambda: plant({"pfd": 0.01, "fit": 5}), "either pfd or fit"),
        (lambda: plant({"pfd": 0.01, "proof_test": "1 y"}), "nothing uses proof_test"),
        (lambda: plant(two({"pfd": 0.01}, {"reliability": 0.9})), "no pfd"),
        (lambda: plant(TESTED, {"pfd": 0.01}, structure="parallel"), "backs it up.*mixing"),
        (lambda: plant(TESTED, RATED, TESTED, structure={"at_least": 2, "of": list("abc")}), "backs it up"),
        (lambda: plant(TESTED, case=UPTIME | {"target": "SIL 5"}), "SIL 1 to SIL 4"),
        (lambda: copied(TESTED, RATED), "proof tests in spare copies"),
        (lambda: copied(RATED, RATED, structure={"parallel": [COPIES, "a"]}), "'a' is in the copies.*outside"),
        (lambda: copied(RATED, RATED, structure={"parallel": [COPIES, COPIES]}), "also named outside"),
        (lambda: copied(RATED, RATED, copies={"copies": "g"}), "has no max"),
        (lambda: copied(RATED, RATED, copies=COPIES | {"required": 4}), "max must be"),
        (lambda: copied(RATED, CHOSEN | {"max_units": 1}, case=MISSION), "chosen reliability in copies"),
        (lambda: copied(RATED, RATED | {"installed": 1}), "installed units in copies"),
        (lambda: copied(RATED, RATED, copies=COPIES | {"redundancy": "standby"}), "standby copies.*availability"),
        (lambda: copied(RATED, RATED, copies=COPIES | {"redundancy": "standby"}, case=MISSION), "max_units other"),
        (lambda: copied(RATED, RATED, copies=COPIES | {"redundancy": "standby"}, gate="parallel"), "not a series"),
        (lambda: plant(RATED, load_curve=CURVE), "no subsystem has a load"),
        (lambda: plant(SIZED, load_curve=[{"load": 80, "time": 1}]), "write 0.8"),
        (lambda: plant(SIZED, load_curve=[*CURVE, {"load": 1, "time": "2 d"}]), "all a unit, or none"),
        (lambda: plant(SIZED | {"redundancy": ["active", "standby"]}, load_curve=CURVE), "load_curve with active or"),
        (lambda: plant(SIZED, CHOSEN, load_curve=CURVE, case=MISSION), "load_curve with a chosen"),
        (lambda: plant(RATED, RATED, structure={"series": list("ab"), "two_way": True}), "two_way serves links"),
    ],
)
def test_what_has_no_formula_or_no_meaning_is_refused_by_name(build, message):
    with pytest.raises(InputError, match=f"^problem.*{message}"):
        solve(build())


def notes(problem):
    return " ".join(problem.notes)


def test_tested_subsystems_in_series_may_have_a_backup_that_is_not_tested():
    assert (
        solve(plant(TESTED, TESTED, RATED, structure={"parallel": [{"series": list("ab")}, "c"]})).status == "optimal"
    )


def test_a_sil_is_a_target_of_availability():
    case = plant(TESTED, case={"minimize": "cost", "target": "SIL 3"}).case()
    assert (case.measure, case.target) == ("availability", 0.999)


def test_one_unit_is_spelt_in_any_case_and_a_bare_figure_shares_it():
    parts = two({"capacity": "300 KW"}, {"capacity": 450})
    assert plant(RATED | parts | {"load": "900kW"}).subsystems[0].duty.required == (3, 2)


def test_a_field_that_a_formula_reads_stays_a_figure_unless_the_file_needs_both():
    own = plant(
        SIZED | {"installed": 2, "running": 7},
        resources={"cost": {}, "w": {"use": "load + capacity + installed + running"}},
    )
    scored = evaluate(own, "c", [1])
    assert scored.up > 0.99 and [each.used for each in scored.resources.values()] == [1, 24]
    assert "a formula reads load" in notes(own)
    both = plant(SIZED | {"redundancy": "standby"}, resources={"w": {"use": "capacity * running + required"}})
    assert (evaluate(both, "c", [1]).up, evaluate(both, "c", [3]).resources["w"].used) == (0, 12)


def test_a_repair_time_that_no_case_uses_is_noted():
    assert "`repair: true`" in notes(plant(RATED, case=MISSION))
    for problem in (
        plant(RATED),
        plant(RATED, case=MISSION | {"repair": True}),
        plant(RATED | {"max_units": 1}, case=MISSION),
    ):
        assert not problem.notes


def test_power_for_spares_that_wait_is_noted():
    unit, limited = RATED | {"power": 5, "mass": 1}, {"mass": {"limit": 9}, "power": {"limit": 9}}
    assert "`use: power * running`" in notes(plant(unit | {"redundancy": "standby"}, resources=limited))
    limited_running = limited | {"power": {"use": "power * running", "limit": 9}}
    assert not plant(unit, resources=limited).notes
    assert not plant(unit | {"redundancy": "standby"}, resources=limited_running).notes


def test_links_are_noted_only_if_two_way_would_change_the_result():
    def network(links, **more):
        structure = {"links": [link.split() for link in links.split(", ")]} | more
        return plant(*[{"reliability": 0.9}] * 5, case=MISSION, structure=structure)

    bridge = "in a, in b, a c, b d, c out, d out, a e, e d, b e, c e"
    assert "two_way" in notes(network(bridge))
    assert not network(bridge, two_way=False).notes
    assert not network("in a, a b, b c, c out, in d, d e, e out").notes
    textbook = 2 * 0.9**2 + 2 * 0.9**3 - 5 * 0.9**4 + 2 * 0.9**5
    assert evaluate(network(bridge.replace("c out", "out c"), two_way=True), "c", [1] * 5).up == pytest.approx(textbook)


@pytest.mark.parametrize(("life", "noted"), [({"mtbf": 5}, True), ({"mtbf": "5 d"}, False), ({"fit": 1e8}, False)])
def test_hours_are_suspected_only_where_no_unit_was_given(life, noted):
    assert ("almost never lasts" in notes(plant(life | {"mission_time": "1 y"}, case=MISSION))) == noted


def test_a_design_must_state_its_copies_and_intervals_and_is_held_to_their_bounds():
    strings, loop = copied(RATED, RATED | {"at_most": 2}), plant(TESTED | {"proof_test": "1 y, 2 y"})
    for problem, x, message in ((strings, [1, 1], "number of copies of 'g'"), (loop, [1], "1 y or 2 y")):
        with pytest.raises(InputError, match=message):
            evaluate(problem, "c", x)
    broken = (
        evaluate(strings, "c", [1, 3], copies={"g": 4}).violations
        + evaluate(loop, "c", [1], proof_test=[100]).violations
    )
    assert [each.name for each in broken] == ["g", "b", "a"]


def test_the_json_has_the_new_fields_only_where_they_apply():
    plain = solve(plant(RATED)).to_dict()
    assert not {"copies", "steps"} & set(plain) and set(plain["design"][0]) == {"name", "x", "r", "running"}
    full = solve(
        copied(SIZED, RATED, TESTED | {"installed": 1}, structure={"series": [COPIES, "c"]}, load_curve=CURVE)
    ).to_dict()
    assert full["copies"] == {"g": 3}
    assert [(each.get("required"), each["bought"], each.get("proof_test")) for each in full["design"]] == [
        (2, 3, None),
        (None, 3, None),
        (1, 2, 8760),
    ]
    assert sum(step["share"] * step["down"] for step in full["steps"]) == pytest.approx(full["unavailability"])
