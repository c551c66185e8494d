"""What release 1.1.0 wrote still opens whole. The files in 1.1.0 are that release's: never write them anew."""

import json
import shutil
from pathlib import Path

import pytest

from rrap_cli import load
from rrap_cli.bench.fingerprint import fingerprint

HERE = Path(__file__).parent / "1.1.0"


@pytest.fixture(autouse=True)
def copies(tmp_path):
    shutil.copytree(HERE, tmp_path, dirs_exist_ok=True)


def test_the_problems_give_the_answers_in_their_baselines(rrap):
    """Their columns and figures have names that later became fields."""
    assert "5 of 5 cases match" in rrap("check station.yaml figures.yaml --baselines baselines").stdout


def test_a_saved_result_scores_as_it_did(as_json):
    saved, scored = json.loads(Path("result.json").read_text()), as_json("evaluate station.yaml --design result.json")
    assert scored["design"] == [pytest.approx(each) for each in saved["design"]]
    assert (scored["objective"], scored["tco"]) == (pytest.approx(saved["objective"]), pytest.approx(saved["tco"]))


def test_the_campaign_resumes(rrap):
    before = Path("campaign/runs.jsonl").read_text()
    rest = "--solver exact --solver de --solver search.py:solve --evaluations 200 --out campaign"
    assert "(0 new)" in rrap(f"bench station.yaml --case uptime --case tco --runs 2 {rest}").stdout
    assert "(3 new)" in rrap(f"bench figures.yaml --case best --runs 3 {rest}").stdout
    assert Path("campaign/runs.jsonl").read_text().startswith(before)
    rrap("report campaign")


def test_built_in_problems_keep_their_hashes():
    for name, hashes in json.loads((HERE / "hashes.json").read_text()).items():
        problem = load(name)
        assert {case: fingerprint(problem, problem.case(case)) for case in hashes} == hashes, name
