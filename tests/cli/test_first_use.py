"""What an engineer types on a first try: it is understood, remarked on, or refused with the remedy."""

import json
from pathlib import Path

import pytest

from rrap_cli import InputError, from_dict, load, solve

RATED = {"mtbf": 1000, "mttr": 100, "cost": 5}
TESTED = {"fit": 3000, "proof_test": "1 y", "cost": 5}
OLD = {"name": "old", "mtbf": 1000, "mttr": 100, "installed": 2}
NEW = {"name": "new", "mtbf": 9000, "mttr": 10, "cost": 5}
BY_PRICE = {"c": {"minimize": "price", "measure": "availability", "target": 0.9}}


def plant(*units, target=0.999, defaults=None, **more):
    return from_dict(
        {
            "defaults": {"max_units": 4} | (defaults or {}),
            "subsystems": [{"name": name, **unit} for name, unit in zip("ab", units)],
            "cases": {"c": {"minimize": "cost", "measure": "availability", "target": target}},
            **more,
        }
    )


@pytest.mark.parametrize("unit", [TESTED, {"pfd": 0.02, "cost": 5}])
def test_a_pfd_given_as_the_target_is_refused(unit):
    with pytest.raises(InputError, match=r"For a PFDavg of 0\.001, write 0\.999,"):
        plant(unit, target=1e-3)
    with pytest.raises(InputError, match=r"write 0\.99,"):
        solve(plant(unit), target=0.01)
    assert solve(plant(RATED, target=1e-3)).status == "optimal"


@pytest.mark.parametrize(
    ("build", "note"),
    [
        (lambda: plant(RATED, target="SIL 2"), "no proof_test for 'a'"),
        (lambda: plant(TESTED, RATED), "no proof_test for 'b'"),
        (lambda: plant(TESTED, {"pfd": 1e-4, "cost": 1}, target="SIL 2"), None),
        (lambda: plant(RATED), None),
        (lambda: plant({"parts": [OLD | {"cost": 3}, NEW]}), "mixing: true"),
        (lambda: plant({"parts": [OLD | {"cost": 0}, NEW], "mixing": True}), "bought for nothing"),
        (lambda: plant({"parts": [OLD | {"cost": 0, "at_most": 2}, NEW], "mixing": True}), None),
        (lambda: plant(RATED | {"installed": 2, "price": 5}, resources={"price": {}}, cases=BY_PRICE), "save nothing"),
    ],
)
def test_a_likely_mistake_draws_a_note(build, note):
    assert [note in each for each in build().notes] == [True] * bool(note)


def test_an_installed_part_without_a_price_is_kept_but_not_bought():
    problem = plant({"parts": [OLD, NEW], "mixing": True})
    result = solve(problem)
    assert (result.objective, result.design[0].bought) == (5, 1)
    assert "no units are bought" in problem.notes[0]
    assert solve(plant(OLD)).status == "infeasible"


def test_a_shared_load_passes_over_a_subsystem_without_a_capacity():
    problem = plant(RATED | {"capacity": 60}, RATED, defaults={"load": 100})
    assert [each.load for each in problem.subsystems] == [100, None]
    assert "load does not apply to 'b'" in problem.notes[0]


def test_a_vote_gives_the_number_required():
    assert plant(TESTED | {"required": "2oo3"}).subsystems == plant(TESTED | {"required": 2}).subsystems


@pytest.mark.parametrize(
    ("build", "remedy"),
    [
        (lambda: plant(RATED | {"redundancy": "N+1"}), "rrap chooses the spares"),
        (lambda: plant(TESTED | {"redundancy": "2oo3"}), "must work as required"),
        (lambda: plant(TESTED | {"vote": "2oo3"}), "Write it as required"),
        (lambda: plant(RATED | {"fail_to_start": "2%"}), "1 minus it"),
        (lambda: plant(RATED, defaults={"load": 100}), "Give the units a capacity"),
        (lambda: plant(RATED | {"repair": True}), "a key of a case"),
        (lambda: plant(RATED, RATED, structure={"copies": ["a", "b"], "max": 3}), "under groups"),
    ],
)
def test_a_word_of_the_trade_is_refused_with_the_remedy(build, remedy):
    with pytest.raises(InputError, match=remedy):
        build()


@pytest.fixture
def init(rrap, write):
    def run(content):
        write("parts.csv", content)
        rrap("init plant.yaml --from parts.csv")
        return load("plant.yaml")

    return run


def test_init_takes_the_votes_of_a_loop(init):
    loop = init("Device,Lambda DU (1/h),T1 (years),Voting,Price\nPT,4.8e-7,1,2oo3,1500\nXV,3e-6,1,1oo2,7000\n")
    assert [each.redundancy.required for each in loop.subsystems] == [2, 1]


def test_init_leaves_an_architecture_that_is_no_vote(init):
    servers = init("Name,MTBF (h),Architecture,Price\nweb,50000,64,1500\n")
    assert servers.subsystems[0].redundancy.required == 1


def test_init_sizes_a_station_for_the_flow_above_its_table(init):
    station = init(
        "Required flow: 400 m3/h,,,,,,\nItem,Option,Flow (m3/h),Installed,MTBF (y),MTTR (d),Price\n"
        "Pump,New,400,0,5,1,45000\nPump,Old,200,3,0.7,5,\nPanel,,,1,10,0.5,9000\n"
    )
    pump, panel = station.subsystems
    assert (pump.load, panel.load) == (400, None)
    assert [(part.capacity, part.at_most) for part in pump.parts] == [(400, None), (200, 3)]


def test_the_json_of_an_explanation_has_the_shares_of_pfd_and_the_payback(rrap):
    loop = json.loads(rrap("solve trip-loop --case sil3 --explain --format json").stdout)["explanation"]
    own = [each["unavailability"] for each in loop["subsystems"]]
    assert [each["pfd_share"] for each in loop["subsystems"]] == pytest.approx([each / sum(own) for each in own])
    assert "saved_a_year" not in loop
    station = json.loads(rrap("solve pump-upgrade --case tco --explain --format json").stdout)
    found = station["explanation"]
    assert found["saved_a_year"] * found["payback_years"] == pytest.approx(station["tco"]["procurement"])


@pytest.mark.parametrize("command", ["front trip-loop", "sweep trip-loop --case sil3 --vary target=0.99,0.999"])
def test_the_plots_of_a_loop_are_over_pfd(rrap, command):
    rrap(f"{command} --plot loop.svg")
    drawn = Path("loop.svg").read_text(encoding="utf-8")
    assert "PFDavg" in drawn
    assert "availability" not in drawn


def test_a_title_gives_the_unit_of_dangerous_rates(init):
    loop = init("Failure rates in FIT,,,\nDevice,λDD,λDU,Cost\nPT,300,100,1500\n")
    part = loop.subsystems[0].parts[0]
    assert (part.rate, part.coverage) == pytest.approx((4e-7, 0.75))


def test_a_small_figure_in_the_next_column_is_no_unit(init):
    assert init("Element,PFD,PFH,Cost\nPT,1e-3,1e-7,1500\n").subsystems[0].parts[0].pfd == 1e-3


def test_init_takes_a_load_by_its_kind_and_leaves_todays_spares(init):
    hall = init("IT load: 900 kW,,,,\nEquipment,Capacity (kW),MTBF (h),MTTR (h),Redundancy\nUPS,500,90000,8,N+1\n")
    assert hall.subsystems[0].load == 900


def test_init_aims_at_what_can_be_bought(init):
    hall = init(
        "Load: 1200 kW,,,,,,,\nEquipment,Model,Capacity (kW),Existing,Uptime SLA,MTBF (h),MTTR (h),Price\n"
        "Grid,,,1,99.95%,,,\nChiller,Old,400,3,,12000,72,\n,New,600,0,,30000,24,120000\n"
    )
    assert solve(hall, "cost").status == "optimal"


@pytest.mark.parametrize(("target", "units", "is_noted"), [(0.9, 1, True), (0.99, 2, False)])
def test_a_start_that_no_unit_waits_for_is_noted(target, units, is_noted):
    result = solve(plant(RATED | {"redundancy": "standby", "start": 0.98}, target=target))
    assert (result.design[0].x, any("`start` plays no part" in note for note in result.notes)) == (units, is_noted)


def test_a_result_without_a_design_cannot_be_evaluated(rrap):
    rrap("solve pump-station --case reliability --limit cost=1 --output none.json", 1)
    assert "that solve found none" in rrap("evaluate pump-station --design none.json", 2).stderr
