"""`rrap init --from` a parts list. tests/files/test_trees.py has the fault trees."""

import math
import os
from pathlib import Path

import pytest
from workbooks import Sheet, xlsx

from rrap_cli import load

PARTS = "Equipment,MTBF [years],Unit Price (EUR),Qty,Mass (kg),Vendor\nfan,5,200,2,3,Acme\npump,10,900,1,40,Bolt\n"


def test_it_says_what_it_took_and_marks_what_it_assumed(rrap, write):
    write("data/parts.csv", PARTS)
    printed = rrap("init plans/plant.yaml --from data/parts.csv").stdout
    assert "mtbf: column B, 'MTBF [years]', in years" in printed
    assert "ignored: 'Vendor'" in printed
    lines = Path("plans/plant.yaml").read_text().splitlines()
    marked = [line.split(":")[0].strip() for line in lines if "# ASSUMED" in line]
    assert marked == ["structure", "mission_time", "max_units", "cost", "target"]
    problem = load("plans/plant.yaml")
    assert problem.subsystems[0].parts[0].max_reliability == pytest.approx(math.exp(-1 / 5))
    assert ["Qty" in note for note in problem.notes] == [True, False]


@pytest.mark.parametrize("form", ["table", "json", "markdown", "latex", "html"])
@pytest.mark.parametrize("command", ["solve", "report", "front", "evaluate --x 2,1", "sweep --case cost"])
def test_what_was_assumed_travels_with_every_result(rrap, write, command, form):
    write("parts.csv", PARTS)
    rrap("init plant.yaml --from parts.csv")
    rrap(f"{command} plant.yaml --format {form} --output out")
    assert "still marked ASSUMED" in " ".join(Path("out").read_text().split())


def test_a_mark_is_noted_as_the_line_now_stands_until_it_is_deleted(rrap, write):
    write("parts.csv", "name,reliability,cost\nfan,0.9,1\n")
    rrap("init plant.yaml --from parts.csv")
    text = Path("plant.yaml").read_text().replace("max_units: 4", "max_units: 7")
    (note,) = load(write("plant.yaml", text.replace("    target", "#   target"))).notes
    assert "'structure: series', 'max_units: 7' and 'cost: {limit: 2}'." in note
    assert load(write("plant.yaml", text.replace("ASSUMED:", ""))).notes == ()


@pytest.mark.parametrize(
    "content",
    [
        PARTS,
        "name,reliability\nfan,0.9\n",
        "name,reliability,cost\nfan,1,0\n",
        "name,reliability,cost\nfan,0.9,N/A\npump,0.99,4\nTotal,,4\n",
        "name,unreliability,cost\nfan,1e-20,0.001\n",
        "name,reliability,cost,required,max_units\nfan,0.5,1,6,\npump,0.9,2,1,1\n",
        "Equipment,Model,Reliability,Price\nfan,a,0.9,5\n,b,0.99,2\npump,-,0.8,1\n",
        "name,MTBF (h),MTTR (h),cost\nfan,9000,8,1\npump,20000,24,3\n",
        "name,MTBF (h),MTTR (h),cost\nfan,9000,8,1\npump,20000,,3\n",
        "name,MTBF,Unit,cost\nfan,9,years,1\n",
        "name,MTBF (h),redundancy,switch,cost\nfan,9000,standby,0.99,1\n",
        "name,reliability,MTBF (h),cost\nfan,0.9,,1\npump,,9000,1\n",
        'name,reliability,cost,"a: {b} #c",null,Weight\n泵,0.9,1,x,y,heavy\n',
    ],
)
def test_the_file_solves_as_it_stands(rrap, as_json, write, content):
    write("my parts.csv", content)
    rrap("init plant.yaml --from 'my parts.csv'")
    assert {result["status"] for result in as_json("solve plant.yaml")["results"]} == {"optimal"}


def test_options_choose_the_sheet_the_columns_and_the_mission(rrap, write):
    rows = [["Thing", "Lasts [d]", "Qty"], ["fan", 100, 2]]
    write("parts.xlsx", xlsx(Sheet("Old", [rows[0], ["pump", 1, 1]]), Sheet("New", rows)))
    columns = "--column name=Thing --column mtbf=Lasts --column required=Qty"
    assert "--sheet" in rrap(f"init --from parts.xlsx {columns}", 2).stderr
    rrap(f"init --from parts.xlsx {columns} --sheet New --mission-time 10d")
    (fan,) = load("system.yaml").subsystems
    assert (fan.redundancy.required, fan.parts[0].max_reliability) == (2, pytest.approx(math.exp(-0.1)))


def test_a_failure_names_the_cause_and_writes_nothing(rrap, write):
    write("parts.csv", "name,Lasts,cost\nfan,9000,1\n")
    message = rrap("init --from parts.csv", 2).stderr
    assert "'Lasts'" in message
    assert "--column" in message
    assert os.listdir() == ["parts.csv"]


@pytest.mark.parametrize("name", ["plant.yaml", "plant.csv"])
def test_no_file_is_overwritten(rrap, write, name):
    gate = '<define-gate name="top"><event name="a"/></define-gate>'
    event = '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'
    write("tree.xml", f"<opsa-mef>{gate}{event}</opsa-mef>")
    path = write(name, "mine")
    assert f"{name} exists already" in rrap("init plant.yaml --from tree.xml", 2).stderr
    assert (path.read_text(), sorted(os.listdir())) == ("mine", [name, "tree.xml"])
