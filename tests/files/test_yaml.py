import random

import pytest
import yaml
from samples import SMALL

from rrap_cli import InputError, from_dict, limits, load, solve
from rrap_cli.files.builtin import CONFIGS


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.9,", "90%,"),
        ("0.9,", "9e-1,"),
        ("0.9,", "'.9',"),
        ("limit: 12", "limit: 012"),
        ("limit: 12", "limit: 1.2E1"),
        ("defaults: {max_units: 3}", "defaults: {<<: [{max_units: 3}, {max_units: 9}]}"),
        ("cost: {limit: 12}", "cost: {limit: 12, use: cost * x}"),
        ("\n", "\r\n"),
        ("format: 1", "---\nformat: 1  # é"),
    ],
)
def test_spellings_mean_the_same(write, old, new):
    assert load(write("a.yaml", SMALL.replace(old, new))) == load(write("b.yaml", SMALL))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(write, encoding):
    problem = load(write("a.yaml", SMALL.replace("pump", "Kühler").encode(encoding)))
    assert problem.subsystems[0].name == "Kühler"


@pytest.mark.parametrize("name", ["NO", "1E10", "010", "true", "1.50", "2026-01-01", "null"])
def test_names_stay_as_typed(write, name):
    assert solve(load(write("a.yaml", SMALL.replace("pump", name)))).design[0].name == name


def test_shared_loaders_are_untouched(write):
    load(write("a.yaml", SMALL))
    assert yaml.safe_load("[1e-5, 010, NO]") == ["1e-5", 8, False]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("reliability: 0.9", "reliability: 99.9", 5, ["99.9", "0.999"]),
        ("reliability: 0.9", "relability: 0.9", 5, ["relability", "Did you mean 'reliability'"]),
        ("cost: 2", "cost: 2, cost: 4", 5, ["cost", "repeated"]),
        ("cost: 2", "cost: 2, colour: 4", 5, ["colour"]),
        ("cost: 3", "cost: -3", 6, ["-3", "0 or more"]),
        ("cost: 3", "cost: 3,5", 6, ["decimal point"]),
        ("cost: 3", "cost: .nan", 6, [".nan", "a number"]),
        ("cost: 3", "cost: 1e99", 6, ["1e99", "1e+30"]),
        ("cost: 3", "cost: 3, required: 4", 6, ["required 4", "max_units"]),
        ("valve", "pump", 6, ["pump", "repeated"]),
        ("limit: 12", "limit: 12, use: __import__('os')", 8, ["formula"]),
        ("limit: 12", "limit: 12, use: cost * (x", 8, ["formula"]),
        ("limit: 12", "limit: !!python/name:os.system x", 8, ["tag"]),
        ("  best", "\tbest", 10, ["spaces"]),
        ("name: small", "structure: {series: [pump, valv]}", 2, ["valv", "Did you mean 'valve'"]),
        ("name: small", "structure: {series: [pump]}", 2, ["leaves out 'valve'"]),
        ("format: 1", "format: 2", 1, ["later"]),
        ("maximize: reliability", "minimize: tco", 10, ["design_life"]),
    ],
)
def test_errors_name_the_file_the_line_the_value_and_the_remedy(write, old, new, line, words):
    with pytest.raises(InputError) as caught:
        solve(load(write("plant.yaml", SMALL.replace(old, new))))
    for word in [f"plant.yaml, line {line}:", *words]:
        assert word in str(caught.value)


def test_unbounded_units_ask_for_max_units(write):
    text = SMALL.replace("defaults: {max_units: 3}\n", "").replace("{limit: 12}", "{}")
    with pytest.raises(InputError, match="max_units"):
        solve(load(write("a.yaml", text)))


PARTS = ", ".join(f"{{name: p{at}, reliability: 0.{50 + at}, cost: 0.0{11 + at}}}" for at in range(30))
ALIASES = "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SMALL + "#" * limits.FILE_BYTES, "bytes"),
        (SMALL + "title: " + "[" * 5000 + "]" * 5000, "nesting"),
        ("a0: &a0 [1]\n" + ALIASES, "aliases"),
        (SMALL.replace("limit: 12", "use: " + "x+" * 600 + "x"), "characters"),
        (SMALL.replace("limit: 12", "use: " + "(" * 60 + "x" + ")" * 60), "formula"),
        (SMALL.replace("limit: 12", "use: 9^9^9^x"), "1e\\+30"),
        (
            SMALL.replace("reliability: 0.9, cost: 2", f"mixing: true, required: 2, max_units: 30, parts: [{PARTS}]"),
            "options",
        ),
    ],
    ids=["size", "nesting", "aliases", "formula size", "formula depth", "magnitude", "options"],
)
def test_input_past_a_limit_is_refused(write, text, words):
    with pytest.raises(InputError, match=words):
        solve(load(write("a.yaml", text)))


@pytest.mark.slow
def test_a_diagram_past_the_limit_is_refused():
    rng, names = random.Random(1), [f"s{at}" for at in range(80)]
    data = yaml.safe_load(SMALL) | {
        "structure": {"paths": [rng.sample(names, 6) for _ in range(400)]},
        "subsystems": [{"name": name, "reliability": 0.9, "cost": 1} for name in names],
    }
    with pytest.raises(InputError, match="diagram"):
        from_dict(data)


@pytest.mark.parametrize(
    "sample",
    [
        "examples/starter.yaml",
        *(pytest.param(name, marks=pytest.mark.slow) for name in ("examples/data-link.yaml", "p2.yaml")),
    ],
)
def test_malformed_files_give_only_clear_errors(write, sample):
    rng, refused = random.Random(sample), 0
    words = "\n".join(line for line in (CONFIGS / sample).read_text().splitlines() if line[:1] != "#").split(" ")
    junk = [
        "",
        "[",
        "}",
        ":",
        "-1",
        "0",
        "1e400",
        "~",
        "*a",
        "&a",
        "[]",
        "{}",
        "x",
        "\n",
        "'",
        "%",
        "[[1]],",
        "0,",
        "{a: b},",
    ]
    for _ in range(120):
        changed = list(words)
        changed[rng.choice([at for at, word in enumerate(words) if word])] = rng.choice(junk + words[:30])
        try:
            solve(load(write("bad.yaml", " ".join(changed))), time_limit=0.02)
        except InputError as error:
            assert "bad.yaml, line " in str(error)
            refused += 1
    assert refused > 40


def test_a_dict_gives_the_same_problem_as_a_file(write):
    assert from_dict(yaml.safe_load(SMALL)) == load(write("a.yaml", SMALL))
    with pytest.raises(InputError, match=r"problem\['subsystems'\]\[0\]\['reliability'\]"):
        from_dict(yaml.safe_load(SMALL.replace("0.9", "9")))
