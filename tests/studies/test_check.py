import json

import pytest
from samples import SMALL

from rrap_cli.files.builtin import CONFIGS


@pytest.fixture
def baseline(rrap, write, tmp_path):
    write("mine/small.yaml", SMALL)
    rrap("check mine --update")
    return tmp_path / "results" / "small.json"


def test_the_shipped_baselines_hold(as_json):
    assert as_json("check all starter")["passed"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0.9,", "0.91,", "unreliability was"),
        ("limit: 12", "limit: 12.5", "the limit on cost was 12, is 12.5"),
        ("limit: 12", "limit: 1", "the status was optimal, is infeasible"),
        ("best:", "other:", "the case is gone"),
        ("pump", "motor", "no longer fits"),
    ],
)
def test_a_changed_config_fails(rrap, as_json, write, baseline, old, new, words):
    write("mine/small.yaml", SMALL.replace(old, new))
    assert words in json.dumps(as_json("check mine", 1))
    rrap("check mine --update")
    rrap("check mine")


def test_a_missing_baseline_fails(rrap, baseline):
    baseline.unlink()
    assert "no baseline" in rrap("check mine", 1).stdout


def test_update_changes_nothing_when_nothing_moved(rrap, baseline):
    before = baseline.read_bytes()
    rrap("check mine --update")
    assert baseline.read_bytes() == before
    baseline.unlink()
    rrap("check mine --update")
    assert baseline.read_bytes() == before


def test_a_tied_optimum_passes(rrap, as_json, write, tmp_path):
    rrap("check p4 --baselines own --update")
    saved = json.loads((tmp_path / "own" / "p4.json").read_text())
    tied = as_json(
        "evaluate p4 --x 5,5,4,6 --r "
        + ",".join(str(saved["cases"]["reliability"]["design"][at]["r"]) for at in (0, 3, 2, 1))
    )
    saved["cases"]["reliability"] |= {key: tied[key] for key in ("design", "resources")}
    write("own/p4.json", json.dumps(saved))
    assert "1 with a tied design" in rrap("check p4 --baselines own").stdout
    write("p4.yaml", (CONFIGS / "p4.yaml").read_text().replace("w: 7", "w: 7.01"))
    assert "its use of weight" in rrap("check p4.yaml --baselines own", 1).stdout


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 1, "cases": {"best": {"status": 3}}}', '{"format": 2}'])
def test_a_damaged_baseline_is_named(rrap, baseline, text):
    baseline.write_text(text)
    assert "small.json" in rrap("check mine", 2).stderr
