"""Open-PSA fault trees, through `rrap init`. Top events are checked against enumeration and closed forms."""

import itertools
import math
import os
import random

import pytest

A_OR_B = '<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>'
TIME = "<system-mission-time/>"


def number(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def event(name, value):
    return f'<define-basic-event name="{name}">{value}</define-basic-event>'


def model(*definitions):
    return '<opsa-mef>\n<define-fault-tree name="T">\n{}\n</define-fault-tree>\n</opsa-mef>'.format(
        "\n".join(definitions)
    )


EVENTS = event("a", number(0.1)) + event("b", number(0.2))
PLAIN = model(A_OR_B, EVENTS)


@pytest.fixture
def top_event(rrap, as_json, write):
    def chance(content, options=""):
        write("tree.xml", content)
        rrap(f"init plant.yaml --from tree.xml {options}")
        result = as_json("solve plant.yaml --case as-built")
        assert result["status"] == "optimal"
        return pytest.approx(result["unreliability"], rel=1e-9, abs=0)

    return chance


@pytest.mark.parametrize("seed", range(20))
def test_a_random_tree_against_enumeration(top_event, seed):
    rng = random.Random(seed)
    chances = {f"e{at}": rng.choice([rng.random(), 1e-7]) for at in range(7)}
    houses, gates = {"on": True, "off": False}, {}
    for at in range(6):
        inputs = rng.sample([*chances, *gates], 3) + rng.sample(list(houses), rng.randrange(2))
        gates[f"g{at}"] = rng.randint(1 + ("on" in inputs), len(inputs) - ("off" in inputs)), inputs
    xml = [event(name, number(chance)) for name, chance in chances.items()]
    for name, value in houses.items():
        xml.append(f'<define-house-event name="{name}"><constant value="{str(value).lower()}"/></define-house-event>')
    for name, (least, inputs) in gates.items():
        tag = {1: "or", len(inputs): "and"}.get(least, f'atleast min="{least}"')
        references = "".join(f'<event name="{each}"/>' for each in inputs)
        xml.append(f'<define-gate name="{name}"><{tag}>{references}</{tag.split()[0]}></define-gate>')
    rng.shuffle(xml)

    expected = 0.0
    for failures in itertools.product([False, True], repeat=len(chances)):
        state = dict(zip(chances, failures)) | houses
        for name, (least, inputs) in gates.items():
            state[name] = sum(state[each] for each in inputs) >= least
        expected += state["g5"] * math.prod(chance if state[name] else 1 - chance for name, chance in chances.items())
    assert top_event(model(*xml), "--top g5") == expected


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        ('<?xml version="1.0" encoding="UTF-16"?>' + PLAIN).encode("utf-16"),
        ('<?xml version="1.0" encoding="windows-1252"?>' + PLAIN.replace('"a"', '"Kühler"')).encode("cp1252"),
        '\n\n<?xml version="1.0"?>\n<!DOCTYPE opsa-mef>\n<!-- exported -->' + PLAIN.replace('"', "'"),
        PLAIN.replace("<opsa-mef>", '<opsa-mef xmlns="urn:example">').replace("0.1", " 1.0E-01 "),
        PLAIN.replace("<or>", '<label>No "flow": #1</label><attributes><attribute name="x"/></attributes><or>'),
        PLAIN.replace('"a"', '"Total"').replace('"b"', '"null"'),
        PLAIN.replace('"a"', '"B"'),
        PLAIN.replace('"a"', '"007"').replace('"b"', '"in"').replace('"top"', '"yes"'),
        PLAIN.replace('<basic-event name="b"/>', '<and><event name="b"/><or><event name="b"/></or></and>'),
        model(A_OR_B).replace("</opsa-mef>", f"<model-data>{EVENTS}</model-data></opsa-mef>"),
        model(
            '<define-gate name="top"><or><gate name="C.top"/><basic-event name="a"/></or></define-gate>',
            event("a", number(0.1)),
            '<define-component name="C" role="private"><define-gate name="top"><event name="a"/></define-gate>',
            event("a", number(0.2)) + "</define-component>",
        ),
    ],
    ids=range(12),
)
def test_one_tree_in_many_spellings(top_event, content):
    assert top_event(content) == 0.28


@pytest.mark.parametrize(
    ("value", "options", "expected"),
    [
        (number(1e-20), "", 1e-20),
        (f"<exponential>{number(1e-5)}{TIME}</exponential>", "", 1 - math.exp(-0.0876)),
        (f'<exponential><parameter name="rate"/>{TIME}</exponential>', "--mission-time 2d", 1 - math.exp(-0.096)),
        (f"<exponential>{number(1e-3, 100)}</exponential>", "--mission-time 5", 1 - math.exp(-0.1)),
        (f"<uniform-deviate>{number(0.1, 0.4)}</uniform-deviate>", "", 0.25),
        (f"<normal-deviate>{number(0.1, 0.01)}</normal-deviate>", "", 0.1),
        (f"<lognormal-deviate>{number(0.01, 3, 0.95)}</lognormal-deviate>", "", 0.01),
        (f"<lognormal-deviate>{number(-5, 2)}</lognormal-deviate>", "", math.exp(-3)),
        (f"<gamma-deviate>{number(2, 0.01)}</gamma-deviate>", "", 0.02),
        (f"<beta-deviate>{number(1, 3)}</beta-deviate>", "", 0.25),
        (f'<mul><parameter name="rate"/><div>{number(10, 4)}</div></mul>', "", 0.005),
    ],
)
def test_the_probability_of_an_event(top_event, value, options, expected):
    rate = f'<define-parameter name="rate" unit="hours-1">{number(2e-3)}</define-parameter>'
    assert top_event(model(A_OR_B, event("a", value), event("b", number(0)), rate), options) == expected


def test_a_model_in_two_files(top_event, write):
    write("data.xml", f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>")
    assert top_event(model(A_OR_B), "--from data.xml") == 0.28


def test_a_long_chain_of_gates(top_event):
    chain = [f'<define-gate name="g{at}"><gate name="g{at + 1}"/></define-gate>' for at in range(3000)]
    assert top_event(model(*chain, A_OR_B.replace("top", "g3000"), EVENTS)) == 0.28


def test_prices_filled_in_steer_the_spares_and_leave_the_top_event(top_event, as_json, write, tmp_path):
    top_event(PLAIN)
    write("plant.csv", (tmp_path / "plant.csv").read_text().replace("b,0.2,", "b,0.2,6"))
    assert as_json("solve plant.yaml --case as-built")["unreliability"] == pytest.approx(0.28)
    assert [each["x"] for each in as_json("solve plant.yaml --case best --limit cost=9")["design"]] == [3, 1]


def test_what_was_assumed_reaches_the_result(top_event, as_json):
    rate = f"<normal-deviate>{number(1e-5, 1e-6)}</normal-deviate>"
    top_event(PLAIN.replace(number(0.1), f"<exponential>{rate}<system-mission-time/></exponential>"))
    of_tree, of_values = as_json("solve plant.yaml --case as-built")["notes"]
    assert "assumed that the mission lasts 8,760 h and a deviate counts as its mean, in 'a'." in of_tree
    assert "'cost: 1'" in of_values


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (PLAIN.replace("or>", "xor>"), "line 3: <xor> negates an event, so the tree is not coherent"),
        (PLAIN.replace('<basic-event name="b"/>', '<not><event name="b"/></not>'), "not coherent"),
        (PLAIN.replace("or>", "cardinality>"), "<cardinality>"),
        (PLAIN.replace(number(0.1), "<periodic-test/>"), "<periodic-test> (line 4)"),
        (model(A_OR_B, EVENTS, '<define-CCF-group name="c"/>'), "<define-CCF-group>"),
        (PLAIN.replace("0.1", "1.5"), "the probability of 'a' is 1.5"),
        (PLAIN.replace("0.1", "0,1"), "'0,1'"),
        (PLAIN.replace(number(0.1), ""), "'a' has no values"),
        (PLAIN.replace('name="a">', 'name="a" unit="years-1">'), "'years-1'"),
        (model(A_OR_B), "'a' is not defined"),
        (model(A_OR_B, EVENTS, EVENTS), "defined already"),
        (model(A_OR_B, EVENTS, A_OR_B.replace("top", "other")), "Choose one with --top"),
        (PLAIN.replace('<basic-event name="b"/>', '<gate name="top"/>'), "depends on itself"),
        (PLAIN.replace('<basic-event name="b"/>', '<constant value="true"/>'), "always happens"),
        ("<html/>", "not <opsa-mef>"),
    ],
    ids=lambda value: value[-25:],
)
def test_anything_else_is_refused_by_name(rrap, write, content, words):
    write("tree.xml", content)
    assert words in rrap("init plant.yaml --from tree.xml", 2).stderr
    assert os.listdir() == ["tree.xml"]
