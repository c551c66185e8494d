"""One parts list, kept in many ways. Each reads as the clean sheet does, or says what is in doubt."""

import math
import re
import unicodedata
from itertools import permutations

import pytest

from rrap_cli import InputError, load

PROBLEM = "subsystems: parts.csv\nresources: {cost: {limit: 9000}}\ncases: {best: {maximize: reliability}}\n"
HEADER = "name,reliability,cost\n"
ROWS = "blower,0.9,200\ndrive,0.95,1450\n"
CLEAN = {"blower": [(0.9, 200)], "drive": [(0.95, 1450)]}
PARTS = "name,part,reliability,cost\n"
CATALOGUE = {"blower": [(0.9, 200), (0.97, 320)], "drive": [(0.95, 1450)]}
DRIVE = "drive,,0.95,1450\n"
MISSION = "defaults: {mission_time: 1000}\n"


@pytest.fixture
def read(write):
    def sheet(content, more=""):
        write("parts.csv", content)
        return load(write("plant.yaml", PROBLEM + more))

    return sheet


def figures(problem):
    return {
        each.name: [(round(part.max_reliability, 12), part.price.cost) for part in each.parts]
        for each in problem.subsystems
    }


@pytest.mark.parametrize(
    "content",
    [
        "Equipment,Reliability (%),Unit Cost\nblower,90,200\ndrive,95,1450\n",
        "Component,Reliability %,Price [EUR]\nblower,90%,200\ndrive,95,1450\n",
        "Subsystem,Failure Probability,Cost (USD)\nblower,0.1,200\ndrive,5e-2,1450\n",
        "Name,Probability of failure [%],Cost per unit ($)\nblower,10,200\ndrive,5,1450\n",
        "name,unreliability,cost_usd\nblower,1 x 10^-1,200\ndrive,5\u00d710⁻²,1450\n",
        'Name*,"Reliability\n(at 1 year)","Unit price,\nEUR"\n' + ROWS,
        "name,R(t),Cost (€/unit)\n" + ROWS,
        "name,Un-reliability,cost\nblower,0.1,200\ndrive,0.05,1450\n",
        "name,1 - R,cost\nblower,0.1,200\ndrive,0.05,1450\n",
        HEADER + "blower,\uff19\uff10\uff05,200\ndrive,\uff10\uff0e\uff19\uff15,1450\n",
        "Part,Reliability,Cost each\n" + ROWS,
        "Item,% Reliability,$ Cost\nblower,90,200\ndrive,95,1450\n",
        "name,Mission reliability,Price ex VAT\n" + ROWS,
        "name,Unreliability (ppm),List price\nblower,100000,200\ndrive,50000,1450\n",
        "name,PoF (x 10^-3),Cost/ea\nblower,100,200\ndrive,50,1450\n",
        HEADER + 'blower,90%,$200\ndrive,95%,"$1,450"\n',
        "Bezeichnung;Zuverlässigkeit;Preis (€)\nblower;0,9;200,-\ndrive;0,95;1.450,00\n",
        HEADER + ",%,USD\nblower,90,200\ndrive,95,1450\n",
        HEADER + "Units,[-],[€]\n" + ROWS,
        HEADER + 'blower,0.9,USD 200\ndrive,0.95,"$1,450.00"\n',
        "name;reliability;cost\nblower;0,9;200 CHF\ndrive;0,95;CHF 1'450\n",
        "name;reliability;cost\nblower;90 %;200 zł\ndrive;95\u00a0%;1\u202f450 zł\n",
        "name,reliability,cost,required,max_units\nblower,0.9,200,n/a,\u2014\ndrive,0.95,1450,NA,--\n",
        "| name | reliability | cost |\n|---|---|---|\n| blower | 0.9 | 200 |\n| drive | 0.95 | 1450 |\n",
        "Project:,Kiln 2\nName,J. Doe\n\nEquipment,Reliability,Price\n" + ROWS,
        HEADER + "blower,0.9,200\n" + HEADER + "drive,0.95,1450\n",
    ],
)
def test_headings_and_cells_that_need_no_note(read, content):
    problem = read(content)
    assert (figures(problem), problem.notes) == (CLEAN, ())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEADER + ROWS + "Total,0.855,1650\n", "total: 'Total'"),
        (HEADER + ROWS + "GRAND TOTAL (excl. VAT):,,9999\n", "total"),
        (HEADER + ROWS + "Summe,,1650\n", "total"),
        (HEADER + ROWS + "System,0.855,1650\n", "total: 'System'"),
        (HEADER + ROWS + "Total kiln line,0.86,1650\n", "total"),
        (HEADER + ROWS + ",,1650\n", "^[^.]*.csv, line 4: skipped as a total: line 4.$"),
        (HEADER + ROWS + "Mean,0.925,825\nMin,0.9,200\nMax,0.95,1450\n", "total: 'Mean', 'Min' and 'Max'"),
        (HEADER + ROWS + "Shipping,,50\nVAT 20%,,330\nBudget,,9000\n", "total: 'Shipping', 'VAT 20%' and 'Budget'"),
        (HEADER + ROWS + "Prepared by JD,,12/03/2026\n", "footnote"),
        (HEADER + 'blower,90%,200\ndrive,95%,"1,450"\n', "separating thousands"),
        ("Tag,Equipment,Model,Reliability,Cost\nblower,Fan,X1,0.9,200\ndrive,Fan,X2,0.95,1450\n", "'Equipment' and"),
        (HEADER + ROWS + ",Total,1650\n", "total"),
        (HEADER + "Total,0.855,1650\n" + ROWS, "total"),
        (HEADER + "Air,,\nblower,0.9,200\nAir total,0.9,200\nPower\ndrive,0.95,1450\nSub-total,,1450\n", "'Air total'"),
        (HEADER + ROWS + "\n* list prices, without tax\n", "footnote"),
        (HEADER + ROWS + "Prices exclude tax, delivery and fitting.\n", "footnote"),
        (HEADER + ROWS + "Prices exclude tax, delivery, fitting, and spares.\n", "footnote"),
        (HEADER + ROWS + "Checked by:,JD\nDate:,2026-01-05\n", "footnote"),
        (HEADER + ROWS + "Notes,,\n1) from the vendor,,\n", "footnote"),
        (
            "Item,Description,Reliability,Price\n1,Air side,,\n1.1,blower,0.9,200\n1.2,drive,0.95,1450\nTotal,,,7\n",
            "Item",
        ),
        ("name,reliability,Total cost,Unit cost\nblower,0.9,400,200\ndrive,0.95,1450,1450\n", "'Total cost'"),
        ("name,reliability,Cost (total),Price\nblower,0.9,400,200\ndrive,0.95,1450,1450\n", r"Cost \(total\)"),
        ("name,reliability,cost,Price\nblower,0.9,200,1\ndrive,0.95,1450,2\n", "'Price'"),
        ("name,reliability,cost,MTBF (cycles),life\nblower,0.9,200,?,5 y\ndrive,0.95,1450,3,long\n", "beside a rel"),
        ("name,reliability,cost,Qty\nblower,0.9,200,2\ndrive,0.95,1450,1\n", "required: 'Qty'"),
        ("name,reliability,cost,requried\nblower,0.9,200,2\ndrive,0.95,1450,\n", "required: 'requried'"),
        ("name,reliability,cost,Max qty\nblower,0.9,200,2\ndrive,0.95,1450,\n", "max_units: 'Max qty'"),
        ("name,,reliability,cost\nblower,2,0.9,200\ndrive,,0.95,1450\n", "no heading.*column B"),
        (HEADER + "blower,0.9,$200\ndrive,0.95,1450 €\n", r"currencies \$ and EUR"),
        ("name,reliability,Cost (USD)\nblower,0.9,200\ndrive,0.95,£1450\n", "currencies GBP and USD"),
        ("name,reliability,cost,Currency\nblower,0.9,200,EUR\ndrive,0.95,1450,SEK\n", "currencies EUR and SEK"),
        ("name,reliability,Cost (k$)\n" + ROWS, "not scaled"),
    ],
)
def test_what_is_left_out_or_in_doubt_is_noted(read, content, words):
    problem = read(content)
    assert figures(problem) == CLEAN
    assert re.search(words, " ".join(problem.notes))


@pytest.mark.parametrize(
    "content",
    [
        PARTS + "blower,plain,0.9,200\n,ball,0.97,320\n" + DRIVE,
        PARTS + 'blower,plain,0.9,200\n"""",ball,0.97,320\ndrive,-,0.95,1450\n',
        PARTS + "blower,,,\n,plain,0.9,200\n,ball,0.97,320\n" + DRIVE,
        PARTS + "blower,plain,0.9,200\n" + DRIVE + "BLOWER\u00a0,ball,0.97,320\n",
        PARTS + "blower,plain,0.9,200\n,ball,0.97,320\n" + DRIVE + ",Total,,1970\n",
        "Equipment,Model,Reliability,Price\nblower,plain,0.9,200\nblower,ball,0.97,320\n" + DRIVE,
    ],
)
def test_catalogues(read, content):
    assert figures(read(content)) == CATALOGUE


def test_the_structure_decides_what_a_name_is(read):
    rows = PARTS + f"{unicodedata.normalize('NFD', 'GEBLÄSE')},x,0.9,1\nTotal,,0.9,1\nA,x,0.9,1\na,y,0.9,1\n"
    problem = read(rows, "structure: {series: [Gebläse, Total, A, a]}\n")
    assert (list(figures(problem)), problem.notes) == (["Gebläse", "Total", "A", "a"], ())


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Total pressure probe,0.99,30", "may be a total"),
        ("Target,0.99,30", "may be a total"),
        ("MAX 232,0.99,3", "^$"),
        ("Kiln,0.855,1650", "may be a total"),
        ("Blower,0.97,320", "separate subsystems: 'blower' beside 'Blower'"),
        ("relay,0.99,1.200 €", r"'1.200 €' \(1.2\)"),
        ("relay,0.99,2.500", "decimal mark"),
        ("Sump pump,0.99,1650", "^$"),
        ("Cooling system,0.99,1650", "^$"),
        ("Source selector,0.99,0.125", "^$"),
    ],
)
def test_a_row_that_may_be_a_part_stays(read, row, words):
    problem = read(HEADER + ROWS + row)
    assert len(problem.subsystems) == 3
    assert re.search(words, " ".join(problem.notes))


def test_a_name_alone_is_a_subsystem_where_the_defaults_suffice(read):
    problem = read(HEADER + ROWS + "relay,,\n* net prices\n", "defaults: {reliability: 0.99, cost: 3}\n")
    assert figures(problem) == CLEAN | {"relay": [(0.99, 3)]}
    assert "every figure from defaults: 'relay'" in problem.notes[0]


@pytest.mark.parametrize(("key", "value"), [("max_units", 2), ("redundancy", "standby")])
def test_a_subsystem_field_on_a_later_row_is_noted(read, key, value):
    (note,) = read(f"name,part,reliability,cost,{key}\nfan,a,0.9,1,\nfan,b,0.95,2,{value}\n").notes
    assert f"line 3: {key} stands only on a later row of 'fan'" in note


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("MTBF", "43800"),
        ("MTBF [h]", "43 800"),
        ("mtbf_hours", "43800 h"),
        ("MTTF (years)", "5"),
        ("MTBF in days", "1825"),
        ("MTBF / kh", "43.8"),
        ("MTBF (x1000 hrs)", "43.8"),
        ("MTBF (million hours)", "0.0438"),
        ("MTBF (10³ h)", "43.8"),
        ("MTBF (h)", "60 months"),
        ("Mean Time Between Failures (MTBF) [yr]", "5"),
        ("Failure rate (1/y)", "0.2"),
        ("Failure rate per year", "20%"),
        ("Failure Rate (%/yr)", "20"),
        ("Failures per million hours", "22.831050228310502"),
        ("Failure rate λ (10⁻⁶ h⁻¹)", "22.831050228310502"),
        ("λ [E-6/h]", "22.831050228310502"),
        ("Failure rate (per 1,000,000 hours)", "22.831050228310502"),
        ("Failure rate (f/10^6 hr)", "22.831050228310502"),
        ("Annual failure rate", "0.2"),
        ("AFR (%)", "20"),
        ("MTBF\tUnit", "1825\tdays"),
        ("Failure rate\tRate units", "0.2\tper year"),
        ("FPMH", "22.831050228310502"),
        ("Failure rate (FIT)", "22831.050228310502"),
        ("FIT", "22831.050228310502"),
        ("failure_rate", "0.2/y"),
        ("failure rate", "22831.050228310502 FIT"),
    ],
)
def test_a_life_of_five_years(read, heading, cell):
    problem = read(f"name\t{heading}\tcost\nfan\t{cell}\t1\n", MISSION)
    assert problem.subsystems[0].parts[0].max_reliability == pytest.approx(math.exp(-1000 / 43800), rel=1e-12)
    assert problem.notes == ()


def test_one_life_given_twice(read):
    rows = "name,MTBF (h),Failure rate (FPMH),cost\nfan,30000,%s,1\n"
    assert "agrees with" in read(rows % 33.3, MISSION).notes[0]
    with pytest.raises(InputError, match="both mtbf and failure_rate"):
        read(rows % 3.33, MISSION)


@pytest.mark.parametrize("row", ["name,Failure rate,cost\nfan,20,1", "name,MTBF,cost\nfan,5,1"])
def test_an_unlikely_life_without_a_unit_is_noted(read, row):
    assert "no unit is given" in read(row, MISSION).notes[0]


def test_columns_maps_any_heading(read):
    rows = "Thing,Lasts (vendor),Outlay [EUR],Duty,cost,Vendor\nfan,5,200,2,1,Acme\n"
    columns = "columns: {name: thing, mtbf: {heading: Lasts, unit: y}, cost: Outlay, required: Duty}\n"
    problem = read(rows, MISSION + columns + "ignore_columns: [Vendor, cost]\n")
    assert figures(problem) == {"fan": [(round(math.exp(-1000 / 43800), 12), 200)]}
    assert (problem.subsystems[0].redundancy.required, problem.notes) == (2, ())


@pytest.mark.parametrize(("heading", "cell"), [("% failing", 10), ("Lost (ppm)", 100000), ("Q (90% confidence)", 0.1)])
def test_a_mapped_probability_keeps_its_unit(read, heading, cell):
    problem = read(f"name,{heading},cost\nfan,{cell},1\n", f"columns: {{unreliability: '{heading}'}}\n")
    assert figures(problem) == {"fan": [(0.9, 1)]}


@pytest.mark.parametrize(
    ("heading", "cells", "hint"),
    [
        ("No.", "12", None),
        ("No.", "22", "required"),
        ("Units", ["ea", "set"], None),
        ("Vendor", "AB", None),
        ("Vendor reliability", "11", "reliability"),
        ("Failure %", "11", "unreliability"),
    ],
)
def test_a_hint_fits_what_the_column_holds(read, heading, cells, hint):
    rows = f"name,cost,{heading}\nfan,1,{cells[0]}\npump,1,{cells[1]}\n"
    (note,) = read(rows, "defaults: {reliability: 0.9}\n").notes
    assert re.findall(r"columns: \{(\w+)", note) == ([hint] if hint else [])


def test_a_synonym_does_not_fix_a_reliability_that_is_to_be_chosen(read):
    problem = read("name,R,cost\nfan,0.8,1\n", "defaults: {min_reliability: 0.5, max_reliability: 0.99}\n")
    assert problem.subsystems[0].chosen


def test_a_part_may_be_called_average(read):
    problem = read(PARTS + "blower,Average,0.9,200\n,Premium,0.97,320\n" + DRIVE)
    assert figures(problem) == CATALOGUE
    assert "may be a summary" in problem.notes[0]


def test_a_figure_keeps_to_one_unit(write):
    problem = write("plant.yaml", PROBLEM.replace("cost: {", "weight: {"))
    write("parts.csv", "name,reliability,Mass (kg)\nfan,0.9,12 kg\npump,0.9,7\n")
    assert [each.parts[0].figures["weight"] for each in load(problem).subsystems] == [12, 7]
    for rows in ("Mass (kg)\nfan,0.9,12\npump,0.9,700 g", "weight\nfan,0.9,12 kg\npump,0.9,7 lb"):
        write("parts.csv", "name,reliability," + rows)
        with pytest.raises(InputError, match=r"line 3: weight must be in kg"):
            load(problem)


@pytest.mark.parametrize(
    ("content", "more", "words"),
    [
        ("name,MTBF (cycles),cost\nfan,9000,1\n", "", "line 1: 'cycles' is an unknown unit of time"),
        ("name,MTBF,cost\n,km,USD\nfan,9000,1\n", "", "line 2: 'km' is an unknown unit of time"),
        ("name,MTBF,cost\nfan,9 m,1\n", "", "line 2: 'm' is an unknown unit"),
        ("name,MTBF (h),cost\n,years,USD\nfan,9,1\n", "", "line 2: .*'years' is not the unit"),
        ("name,Failure rate (10^6/h),cost\nfan,9,1\n", "", "unknown unit"),
        ("name,Failure rate (per 106 h),cost\nfan,9,1\n", "", "unknown unit"),
        ("name,Reliability (%),cost\nfan,0.9,1\n", "", "line 2: .*0.9% or 90%"),
        (HEADER + "fan,90,1\n", "", "For 90%, write"),
        (HEADER + "fan,0.9,N/A\n", "", "line 2: 'fan' has no cost"),
        (HEADER + "fan,0.9,1.2k\n", "", "line 2: cost must be"),
        (HEADER + "fan,0.9,$950 $800\n", "", "line 2: cost must be"),
        (HEADER + "fan,0.9,100-200\n", "", "line 2: cost must be"),
        (HEADER + "fan,>0.9,1\n", "", "line 2: reliability must be"),
        (HEADER + ROWS + "valve,TBD,TBD\n", "", "line 4: reliability must be"),
        (HEADER + ROWS + "valve,-,-\n", "", "line 4: 'valve' has no reliability"),
        (HEADER + ROWS + "valve 2,,30\n", "", "line 4: 'valve 2' has no reliability"),
        (HEADER + ROWS + "* valve,TBD,30\n", "", "line 4: reliability must be"),
        (HEADER + ROWS + ",0.99,30\n", "", "line 4: this row has no name"),
        (HEADER + ",TBD,30\n" + ROWS, "", "line 2: this row has no name"),
        (PARTS + DRIVE + ",ball,0.97,320\n", "", "line 3: this row has no name"),
        ("Subsystem,Part No,Reliability,Cost\nfan,1a,0.9,1\nfan,2b,0.9,1\n", "", "repeated"),
        ("name,reliability,Cost (USD),Cost (EUR)\nfan,0.9,1,2\n", "", "has no cost"),
        (HEADER + ROWS, "columns: {cost: Prize}\n", "line 5: .*unknown heading 'Prize'"),
        (HEADER + ROWS, "columns: {price: cost}\n", "unknown key 'price'"),
        (HEADER + ROWS, "sheet: Parts\n", "not a workbook"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(read, content, more, words):
    with pytest.raises(InputError, match=words):
        read(content, MISSION + more)


def test_many_notes_of_a_kind_become_one(read):
    rows = "".join(f"Area {at},,\nfan {at},0.9,{at}.500 €\nSubtotal,,1\n" for at in range(1, 40))
    assert len(read(HEADER + rows).notes) == 3


@pytest.mark.parametrize(
    "heading",
    [
        "Non-reliability",
        "Unit un-reliability",
        "Min unreliability",
        "Failure probability (per hour)",
        "Cost (USD/yr)",
        "Cost (per 100)",
    ],
)
def test_no_hint_leads_to_a_misreading(read, heading):
    (note,) = read(f"name,{heading}\nfan,0.1\n", "defaults: {reliability: 0.9, cost: 1}\n").notes
    assert re.findall(r"it means (\w+)", note) in ([], ["unreliability"] if "reliability" in heading else [])


@pytest.mark.parametrize(
    ("content", "names", "words"),
    [
        (PARTS + "pump,a,0.9,1\npump*,b,0.95,2\n", ["pump", "pump*"], "'pump' beside 'pump*'"),
        (PARTS + "pump,a,0.9,1\nN/A,b,0.95,2\npump,Total,,3\n", ["pump"], "total: 'pump Total'"),
        (HEADER + ROWS + "fan,0.9,50\nUkupno,0.9,1700\n", [*CLEAN, "fan", "Ukupno"], "may be a total: 'Ukupno'"),
        ("name,Reliability (5 y),cost\n" + ROWS, list(CLEAN), "not scaled to mission_time"),
    ],
)
def test_a_doubtful_reading_is_named(read, content, names, words):
    problem = read(content, MISSION)
    assert list(figures(problem)) == names
    assert [words in note for note in problem.notes] == [True]


def test_a_source_is_no_subsystem_even_where_the_defaults_suffice(read):
    problem = read(HEADER + ROWS + "Source: vendor quotes,,\n", "defaults: {reliability: 0.9, cost: 1}\n")
    assert figures(problem) == CLEAN


WAYS = {"MTBF (h)": 40000, "MTBF (kh)": 40, "FIT": 25000, "Failure rate (1/h)": 25e-6, "Failure rate (FPMH)": 25}


@pytest.mark.parametrize(("one", "other"), [pair for pair in permutations(WAYS, 2) if pair[0][:4] != pair[1][:4]])
@pytest.mark.parametrize("factor", [1, 1.005, 1.02, 1e-3, 1e3])
def test_any_two_ways_to_give_a_rate_must_agree(read, one, other, factor):
    content = f"name,{one},{other},cost\nfan,{WAYS[one]},{WAYS[other] * factor:.6e},1\n"
    if 1 <= factor < 1.01:
        assert read(content, MISSION).subsystems[0].parts[0].rate == pytest.approx(25e-6, rel=0.006)
    else:
        with pytest.raises(InputError, match="has both"):
            read(content, MISSION)
