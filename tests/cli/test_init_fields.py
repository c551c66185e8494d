"""`rrap init` on sheets of sizes, installed units, service levels, safety loops and lives that wear out."""

import math
from pathlib import Path

import pytest
import yaml

from rrap_cli import load

YEAR = 8760


@pytest.fixture
def init(rrap, write):
    def run(content, code=0, options=""):
        write("parts.csv", content)
        Path("plant.yaml").unlink(missing_ok=True)
        result = rrap(f"init plant.yaml --from parts.csv {options}", code)
        return result.stderr if code else load("plant.yaml")

    return run


def first(problem):
    return problem.subsystems[0].parts[0]


CHILLERS = "Equipment,Model,Capacity (kW),Load (kW),MTBF (h),MTTR (h),Price\n"
CHILLERS += 'chiller,small,250,"1,000",30000,48,90\n,large,600,,25000,72,170\npump,,,,50000,8,5\n'
UPGRADE = "Equipment,Option,Installed,MTBF (y),MTTR (d),Price\npump,old,2,1,5,700\npump,new,0,6,2,900\n"
SERVICES = "Service,Uptime SLA,Price\ngateway,99.95%,180\napp,99.9%,240\n"
LOOP = "Device,λDU (FIT),λDD (FIT),Proof test interval (months),Beta factor,MTTR (h),Test cost,Price\n"
LOOP += 'sensor,200,800,12,5%,8,40,900\nvalve,3000,0,"6, 12, 24",10%,24,300,4000\n'


@pytest.mark.parametrize(
    ("content", "cases"),
    [
        (CHILLERS, "reliability availability cost"),
        (UPGRADE, "reliability availability cost"),
        (SERVICES, "availability cost"),
        (LOOP, "availability cost"),
        ("Component,PFDavg,Cost\nswitch,0.02,8\nvalve,0.03,40\n", "availability cost"),
        ("Component,λDU (1/h),PFDavg,Cost\nswitch,1e-6,,8\nlogic,,1e-4,40\n", "availability cost"),
        ("name,MTBF (h),MTTR (h),Availability\nfan,9000,8,99.91%\ngrid,,,99.9%\n", "availability cost"),
        ("name,MTBF (h),Availability\nfan,9000,99.91%\n", "reliability availability cost"),
        (
            "name,MTBF (h),MTTR (h),redundancy,Start probability\ngen,9000,8,standby,98%\n",
            "reliability availability cost",
        ),
        ("name,MTTF (h),Weibull β,Weibull η (h),MTTR (h)\nseal,8900,2,10000,4\nfan,9e4,,,4\n", "reliability cost"),
    ],
)
def test_it_writes_the_cases_that_the_figures_allow_and_they_solve(init, as_json, content, cases):
    assert list(init(content).cases) == cases.split()
    assert {result["status"] for result in as_json("solve plant.yaml")["results"]} == {"optimal"}


def test_it_prints_the_first_rows_with_their_units(rrap, write):
    write("parts.csv", "name,MTBF (years),MTTR (days),Cost (EUR)\n" + "".join(f"p{at},5,0.5,1200\n" for at in range(7)))
    printed = rrap("init --from parts.csv").stdout
    assert "  p0: mtbf 43,800 h (5 y), mttr 12 h, cost 1,200 EUR\n" in printed
    assert "  p4: mtbf 43,800 h (5 y), mttr 12 h, cost 1,200 EUR\n  and 2 more, which makes 7 subsystems\n" in printed


def test_sizes_carry_the_load(init):
    chiller, pump = init(CHILLERS).subsystems
    assert (list(chiller.duty.required), chiller.load_unit, chiller.max_units, pump.load) == ([4, 2], "kW", 7, None)


@pytest.mark.parametrize(
    "content",
    [CHILLERS.replace("Load (kW)", "Load (MW)"), CHILLERS.replace(",600,", ",0.6 MW,")],
)
def test_a_capacity_and_a_load_in_different_units_are_refused(init, content):
    assert "different units" in init(content, 2)


@pytest.mark.parametrize(("above", "load"), [("", 250), ("Design load: 900 kW\n", 900), ("Load (kW),900\n\n", 900)])
def test_without_a_column_the_load_is_assumed(init, above, load):
    problem = init(above + "name,part,Capacity (kW),MTBF (h)\nchiller,a,600,9e4\nchiller,b,250,9e4\n")
    assert problem.subsystems[0].load == load
    assert f"load: {load} kW" in problem.notes[-1]


def test_a_service_is_priced_by_the_month(init):
    part = first(init(SERVICES.replace("Price", "Monthly cost ($)")))
    assert (part.unavailability, part.price.cost) == (0.0005, 180)


def test_a_column_can_be_left_out(rrap, write):
    write("parts.csv", UPGRADE)
    assert "Did you mean 'Installed'" in rrap("init --from parts.csv --ignore-column Instaled", 2).stderr
    rrap("init --from parts.csv --ignore-column installed")
    problem = load("system.yaml")
    assert (first(problem).installed, "Installed" in " ".join(problem.notes)) == (0, False)


def test_a_count_of_required_units_leaves_no_load_to_assume(init):
    (fan,) = init("name,MTBF (h),Capacity (kW),required\nfan,9000,40,2\n").subsystems
    assert (fan.load, fan.redundancy.required) == (None, 2)


def test_alpha_and_beta_may_price_a_reliability(init):
    problem = init("name,reliability,cost,alpha,beta\nfan,0.9,tillman,2e-5,1.5\n")
    assert (first(problem).price.alpha, first(problem).price.beta) == (2e-5, 1.5)


def test_new_units_may_join_the_installed_ones(init):
    (pump,) = init(UPGRADE).subsystems
    assert ([part.installed for part in pump.parts], pump.mixing) == ([2, 0], True)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Installed", "2019"),
        ("Installed", "12/03/2021"),
        ("Availability", "in stock"),
        ("SLA", "4 h"),
        ("Start", "3"),
        ("Load (kW)", "40"),
        ("Rating", "IP65"),
        ("Rating", "4"),
        ("ETA", "12"),
        ("Coverage", "80%"),
        ("Proof test coverage", "90%"),
    ],
)
def test_a_heading_that_means_something_else_is_left(init, heading, cell):
    init(f"name,MTBF (h),{heading}\nfan,9000,{cell}\n")
    assert list(yaml.safe_load(Path("plant.yaml").read_text())["columns"]) == ["name", "mtbf"]


@pytest.mark.parametrize(
    ("headings", "cells", "rate", "coverage"),
    [
        ("λDU (FIT)", "200", 200, 0),
        ("Lambda DU (1/h),Lambda DD (1/h)", "2e-7,8e-7", 1000, 0.8),
        ("λ_DU [FIT],DC", "200,80%", 1000, 0.8),
        ("λD (FIT),Diagnostic coverage (%)", "1000,80", 1000, 0.8),
        ("λD (FIT),λDU (FIT)", "1000,200", 1000, 0.8),
        ("Dangerous failure rate (FIT),λDD (FIT)", "1000,800", 1000, 0.8),
        ("λSD (FIT),λSU (FIT),λDD (FIT),λDU (FIT),SFF,DC", "50,450,800,200,87%,80%", 1000, 0.8),
        ("Failure rate (FIT),Dangerous undetected (FIT)", "5000,200", 200, 0),
        ("Failure rate (DU) [FIT]", "200", 200, 0),
        ("MTBF (h),Coverage", "1e6,0.8", 1000, 0.8),
    ],
)
def test_dangerous_rates(init, headings, cells, rate, coverage):
    problem = init(f"Tag,{headings},Test interval (y)\nPT-1,{cells},2\n")
    assert (first(problem).rate * 1e9, first(problem).coverage) == pytest.approx((rate, coverage))
    assert problem.subsystems[0].proof_test == (2 * YEAR,)


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("λDD (FIT)", "800", "both λDU and λDD"),
        ("λDU (FIT),λDD (FIT),DC", "200,800,60%", "disagree"),
        ("λD (FIT),λDU (FIT)", "100,200", "disagree"),
        ("λDU", "200", "(FIT)"),
        ("Failure rate", "300", "(FIT)"),
        ("λDU (FIT),Proof test interval", "200,12", "12 hours is unlikely"),
        ("MTTF (h),Distribution,mu,sigma", "9000,lognormal,9,0.5", "exp(mu)"),
        ("Weibull beta,Weibull eta (h),Weibull location (h)", "2,9000,500", "no location"),
        ("MTTF (h),weibull_b,weibull_a", "8862,2,10000", "Name the Weibull shape"),
        ("MTTF (h),Cost", "8862,9\nPrices per 100 pieces", "may not be one unit's price"),
    ],
)
def test_figures_in_doubt_are_refused(init, headings, cells, words):
    assert words in init(f"Tag,{headings}\nPT-1,{cells}\n", 2)


@pytest.mark.parametrize(
    ("figures", "heading", "telling", "neutral"),
    [
        ({"Beta": "2", "Eta (h)": "9000"}, "Gamma (h)", "500", "0"),
        ({"Beta": "2", "Eta (h)": "9000"}, "Location (h)", "500", "0.0"),
        ({"MTBF (h)": "9000"}, "Duty cycle", "25%", "100%"),
        ({"MTBF (h)": "9000"}, "Operating hours per year", "2000", "8760"),
        ({"FIT": "90"}, "Environment factor", "4", "1"),
        ({"FIT": "90"}, "πQ", "0.7", "1.0"),
        ({"FIT": "90", "MTTR (h)": "4"}, "Logistic delay (h)", "72", "-"),
        ({"FIT": "90", "MTTR (h)": "4"}, "MDT (h)", "72", ""),
    ],
)
def test_a_column_that_would_change_a_figure_must_be_ignored_by_name(init, figures, heading, telling, neutral):
    start = f"Tag,{','.join(figures)},{heading}\nPT-1,{','.join(figures.values())},"
    assert f"add --ignore-column {heading!r}" in init(start + telling, 2)
    assert init(start + telling, 0, f"--ignore-column '{heading}'").subsystems == init(start + neutral).subsystems


def test_a_room_is_no_weibull_location(init):
    assert init("Tag,Beta,Eta (h),Location\nPT-1,2,9000,101\n").subsystems


def test_a_loop_aims_at_a_level_and_chooses_among_listed_intervals(init):
    problem = init(LOOP)
    assert (problem.subsystems[1].proof_test, problem.subsystems[1].common_cause) == ((4380, 8760, 17520), 0.1)
    assert "target: SIL 3" in Path("plant.yaml").read_text()


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("MTTF (h),Weibull shape,Weibull scale (h)", "17725,2,20000"),
        ("MTTF (h),Beta,Eta (h)", "17725,2,20000"),
        ("MTTF (h),Alpha (h),Beta", "17725,20000,2"),
        ("MTTF (h),Shape (β),Characteristic life (h)", "17725,2,20000"),
        ("MTTF (h),Distribution,Shape,Scale (h)", "17725,Weibull (2P),2,20000"),
        ("MTTF (h),Weibull β", f"{10000 * math.sqrt(math.pi)},2"),
    ],
)
def test_a_weibull_life_outranks_its_mean(init, headings, cells):
    problem = init(f"name,{headings}\nseal,{cells}\n")
    assert first(problem).max_reliability == pytest.approx(math.exp(-((YEAR / 20000) ** 2)))


def test_an_exponential_life_needs_no_shape(init):
    problem = init("name,MTTF (y),Distribution,Shape\nfan,4,Exponential,1\nseal,4,Weibull,1\n")
    assert [each.parts[0].max_reliability for each in problem.subsystems] == pytest.approx([math.exp(-0.25)] * 2)


OLDER = "subsystems: parts.csv\ndefaults: {mission_time: 1 y}\ncases: {a: {maximize: reliability}}\n"


def test_an_older_file_gains_no_column(write):
    write("parts.csv", "name,MTBF (y),Capacity,Load,Installed,Beta factor,Weibull β\nfan,4,1,2,1,5%,2\n")
    problem = load(write("plant.yaml", OLDER))
    (fan,) = problem.subsystems
    assert (fan.load, fan.common_cause, first(problem).installed) == (None, 0, 0)
    assert first(problem).max_reliability == pytest.approx(math.exp(-0.25))
    hints = " ".join(problem.notes)
    assert [f"{{{name}: " in hints for name in ("capacity", "installed", "common_cause", "shape")] == [True] * 4


@pytest.mark.parametrize("heading", ["PFD", "PFDavg", "PFD avg (x 10^-2)"])
def test_a_pfd_is_an_average_unless_the_file_names_it_otherwise(write, heading):
    write("parts.csv", f"name,{heading}\nvalve,{2 if '10' in heading else 0.02}\n")
    assert first(load(write("plant.yaml", OLDER))).pfd == 0.02
    problem = load(write("plant.yaml", OLDER + f"columns: {{unreliability: '{heading}'}}\n"))
    assert (first(problem).pfd, first(problem).max_reliability) == (None, 0.98)
    assert "name it as pfd" in problem.notes[0]


@pytest.mark.parametrize(("heading", "is_noted"), [("MTBF (h)", False), ("MTBF", True)])
def test_a_unit_in_the_heading_counts_as_given(write, heading, is_noted):
    write("parts.csv", f"name,{heading}\nfan,200\n")
    assert ("without a unit" in " ".join(load(write("plant.yaml", OLDER)).notes)) == is_noted


def test_a_repair_time_that_no_case_uses_is_noted(write):
    write("parts.csv", "name,MTBF (y),MTTR (h)\nfan,4,8\n")
    assert "`repair: true`" in load(write("plant.yaml", OLDER)).notes[0]
    assert load(write("plant.yaml", OLDER.replace("reliability", "reliability, repair: true"))).notes == ()


def test_too_many_subsystems_are_refused_before_their_figures_are_read(init, monkeypatch):
    monkeypatch.setattr("rrap_cli.limits.SUBSYSTEMS", 3)
    rows = "name,FIT,Mass\na,1,1\nb,1,1\nSystem,2,2\nc,1,1\n"
    assert "line 6: this row passes the limit of 3 subsystems" in init(rows + "d,many,1\n", 2)
    assert len(init(rows).subsystems) == 3
