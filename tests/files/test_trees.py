"""Open-PSA fault trees, through `rrap init`. Top events are checked against enumeration and closed forms."""

import itertools
import math
import os
import random

import pytest

from rrap_cli.errors import InputError
from rrap_cli.files.trees import read_tree

A_OR_B = '<define-gate name="top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>'
TIME = "<system-mission-time/>"


def number(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def event(name, value):
    return f'<define-basic-event name="{name}">{value}</define-basic-event>'


def op(tag, *arguments):
    return f"<{tag}>{''.join(each if isinstance(each, str) else number(each) for each in arguments)}</{tag}>"


def ccf(members, total=0.1, beta=0.2):
    named = op("members", *(f'<basic-event name="{name}"/>' for name in members))
    body = named + op("distribution", total) + op("factor", beta)
    return f'<define-CCF-group name="C" model="beta-factor">{body}</define-CCF-group>'


def model(*definitions):
    return '<opsa-mef>\n<define-fault-tree name="T">\n{}\n</define-fault-tree>\n</opsa-mef>'.format(
        "\n".join(definitions)
    )


EVENTS = event("a", number(0.1)) + event("b", number(0.2))
PLAIN = model(A_OR_B, EVENTS)
FIGURES = {"rate": (2e-3, "hours-1"), "yearly": (0.5, "years-1"), "fits": (200, "fit"), "life": (4, "years")}
FIGURES |= {"half": (0.5, "float"), "broken": (op("div", 1, 0), "float")}
PARAMETERS = [
    f'<define-parameter name="{name}" unit="{unit}">{op("add", value)}</define-parameter>'
    for name, (value, unit) in FIGURES.items()
]
RATE, YEARLY, FITS, LIFE, HALF, BROKEN = (f'<parameter name="{name}"/>' for name in FIGURES)


@pytest.fixture
def top_event(rrap, as_json, write):
    def chance(content, options=""):
        write("tree.xml", content)
        rrap(f"init plant.yaml --from tree.xml {options}")
        result = as_json("solve plant.yaml --case as-built")
        assert result["status"] == "optimal"
        return pytest.approx(result["unreliability"], rel=1e-9, abs=0)

    return chance


@pytest.mark.parametrize("seed", range(8))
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
        PLAIN.replace("opsa-mef", "open-psa").replace("<or>", "<or><false/>"),
        PLAIN.replace('"a"', '"007"').replace('"b"', '"in"').replace('"top"', '"yes"'),
        PLAIN.replace('<basic-event name="b"/>', '<and><event name="b"/><or><event name="b"/></or></and>'),
        PLAIN.replace('<basic-event name="b"/>', '<event name=" b " type=" basic-event "/>'),
        PLAIN.replace("<or>", "<nand><not>")
        .replace("/><basic", "/></not><not><basic")
        .replace("</or>", "</not></nand>"),
        model(A_OR_B, EVENTS, event("idle", "<periodic-test/>"), ccf("yz").replace("beta-factor", "MGL")),
        PLAIN.replace("</opsa-mef>", '<define-initiating-event name="i"/><define-event-tree name="e"/></opsa-mef>'),
        model(A_OR_B).replace("</opsa-mef>", f"<model-data>{EVENTS}</model-data></opsa-mef>"),
        model(
            '<define-gate name="top"><or><gate name="C.top"/><basic-event name="a"/></or></define-gate>',
            event("a", number(0.1)),
            '<define-component name="C" role="private"><define-gate name="top"><event name="a"/></define-gate>',
            event("a", number(0.2)) + "</define-component>",
        ),
    ],
    ids=range(17),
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
        (op("sub", 1, op("exp", op("mul", op("neg", RATE), TIME))), "--mission-time 50", 1 - math.exp(-0.1)),
        (op("div", op("mean", op("sqrt", 16), op("pow", 2, 3)), op("log10", 1e12)), "", 0.5),
        (op("div", op("mod", op("ceil", 6.5), op("floor", 4.5)), op("abs", -10)), "", 0.3),
        (op("min", op("sin", op("div", "<pi/>", 6)), op("max", 0.1, op("log", 3))), "", 0.5),
        (op("ite", op("and", op("lt", 1, 2), op("not", op("df", 3, 3))), 0.3, BROKEN), "", 0.3),
        (op("switch", op("case", op("gt", TIME, 9000), 0.1), op("case", op("geq", 2, 2), 0.2), 0.3), "", 0.2),
        (op("switch", op("case", '<bool value="false"/>', 0.1), 0.3), "", 0.3),
        (op("GLM", 0, 2e-4, 0.05, TIME), "", 2e-4 / 0.0502),
        (op("GLM", 0.1, RATE, 0, 100), "", 1 - 0.9 * math.exp(-0.2)),
        (op("exponential", 0.5, 1, 3, 0.5), "", 0.25 + 0.25 * math.exp(-2)),
        (op("GLM", 0.1, 0, 0, TIME), "", 0.1),
        (op("Weibull", 16_000, 2, 760, TIME), "", 1 - math.exp(-0.25)),
        (op("add", 0.5, op("Weibull", 10, 2.5, 9000, TIME)), "", 0.5),
        (op("exponential", YEARLY, TIME), "", 1 - math.exp(-0.5)),
        (op("exponential", YEARLY, '<system-mission-time unit="years"/>'), "--mission-time 2y", 1 - math.exp(-1)),
        (op("exponential", op("mul", HALF, YEARLY), LIFE), "", 1 - math.exp(-1)),
        (op("exponential", op("div", 1, LIFE), TIME), "", 1 - math.exp(-0.25)),
        (op("exponential", op("lognormal-deviate", FITS, 3, 0.95), 1e6), "", 1 - math.exp(-0.2)),
        (op("sub", 1, op("exp", op("neg", op("mul", YEARLY, TIME)))), "", 1 - math.exp(-0.5)),
        (op("Weibull", LIFE, 2, 0, TIME), "", 1 - math.exp(-1 / 16)),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_probability_of_an_event(top_event, value, options, expected):
    assert top_event(model(A_OR_B, event("a", value), event("b", number(0)), *PARAMETERS), options) == expected


def test_negations_are_taken_rightly_or_refused(tmp_path):
    """Random formulas of every connective, against their truth tables."""
    rng, taken = random.Random(1), 0
    houses = (
        '<define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="off"/>'
    )
    meanings = {
        "and": all,
        "or": any,
        "not": lambda values: not values[0],
        "nand": lambda values: not all(values),
        "nor": lambda values: not any(values),
        "xor": lambda values: sum(values) % 2 == 1,
        "iff": lambda values: values[0] == values[1],
        "imply": lambda values: not values[0] or values[1],
        'atleast min="2"': lambda values: sum(values) >= 2,
        'cardinality min="1" max="2"': lambda values: 1 <= sum(values) <= 2,
    }

    def formula(depth):
        if not depth:
            name = rng.choice(["a", "b", "c", "on", "off"])
            return f'<event name="{name}"/>', lambda state: state[name]
        tag = rng.choice(list(meanings))
        inputs = [formula(rng.randrange(depth)) for _ in range({"not": 1, "iff": 2, "imply": 2}.get(tag, 3))]
        xml = f"<{tag}>{''.join(text for text, _ in inputs)}</{tag.split()[0]}>"
        return xml, lambda state: meanings[tag]([happens(state) for _, happens in inputs])

    def works(tree, name, state):
        if name not in tree.groups:
            return not state[name]
        return sum(works(tree, each, state) for each in tree.groups[name].members) >= tree.groups[name].needed

    for _ in range(600):
        xml, happens = formula(3)
        gate = f'<define-gate name="top">{xml}</define-gate>'
        (path := tmp_path / "tree.xml").write_text(model(gate, houses, EVENTS, event("c", number(0.3))))
        try:
            tree = read_tree([path], None, 1.0, [])
        except InputError:
            continue
        taken += 1
        for failures in itertools.product([False, True], repeat=3):
            state = dict(zip("abc", failures), on=True, off=False)
            assert works(tree, "top", state) != happens(state), xml
    assert taken > 50


def test_a_common_cause_is_a_shared_event_that_spares_cannot_help(top_event, as_json):
    both = A_OR_B.replace("or>", "and>")
    assert top_event(model(both, ccf("ab"), event("a", "<label>Pump</label>"))) == 1 - 0.98 * (1 - 0.08**2)
    best = as_json("solve plant.yaml --case best")
    assert {each["name"]: each["x"] for each in best["design"]} == {"a": 3, "b": 3, "C (common cause)": 1}
    assert best["unreliability"] == pytest.approx(1 - 0.98 * (1 - 0.08**6), rel=1e-12)


def test_a_model_in_two_files(top_event, write):
    write("data.xml", f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>")
    assert top_event(model(A_OR_B), "--from data.xml") == 0.28


def test_an_included_file_must_be_given(top_event, rrap, write):
    write("data.xml", f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>")
    write("tree.xml", tree := model(A_OR_B).replace("<opsa-mef>", '<opsa-mef><include file="./data.xml"/>'))
    assert "its own --from" in rrap("init plant.yaml --from tree.xml", 2).stderr
    assert top_event(tree, "--from data.xml") == 0.28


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
        (PLAIN.replace("or>", "priority-and>"), "<priority-and>"),
        (PLAIN.replace(number(0.1), "<periodic-test/>"), "line 4: rrap does not take <periodic-test>"),
        (PLAIN.replace(number(0.1), op("log", 0)), "<log> has no value in 'a'"),
        (PLAIN.replace(number(0.1), op("pow", -1, 0.5)), "<pow> has no value in 'a'"),
        (PLAIN.replace(number(0.1), op("Weibull", 1, 2, 3)), "Give it 4"),
        (PLAIN.replace(number(0.1), op("switch", op("case", 1, 0.5))), "<switch> is incomplete"),
        (model(A_OR_B, EVENTS, '<define-CCF-group name="c"/>'), "<define-CCF-group> has no <members>"),
        (model(A_OR_B, ccf("ab").replace("beta-factor", "MGL")), "'MGL', and rrap takes only beta-factor"),
        (model(A_OR_B, ccf("ab", beta=10)), "the factor of 'C' is 10"),
        (model(A_OR_B, EVENTS, ccf("ab")), "'a' gets its probability from the CCF group 'C'"),
        (model(A_OR_B, ccf("ab"), ccf("ac").replace('"C"', '"D"')), "Keep one"),
        (model(A_OR_B, EVENTS, '<define-substitution name="s"/>'), "<define-substitution>"),
        *(
            (model(A_OR_B, event("a", value), event("b", number(0)), *PARAMETERS), "not clear whether to convert")
            for value in (
                YEARLY,
                op("exponential", YEARLY, 1),
                op("exponential", op("div", YEARLY, 8760), TIME),
                op("exponential", op("mul", FITS, 1e-9), TIME),
                op("exponential", 0.1, '<system-mission-time unit="years"/>'),
                op("exponential", '<parameter name="rate" unit="years-1"/>', TIME),
                op("exp", op("neg", YEARLY)),
            )
        ),
        ('// pumps\ntoplevel "T";\n"T" or "a" "b";', "Galileo"),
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
