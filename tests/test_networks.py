"""The converter for the published networks, on a made-up instance."""

import pytest
from click.testing import CliRunner

from benchmarks.networks import main
from rrap_cli import evaluate, load

ROWS = ["2\t5\t2", "30\t40", *["0.9\t0.6"] * 5, *(f"{at}\t1.5" for at in range(1, 6)), *["2\t7"] * 5]


@pytest.fixture
def convert(tmp_path):
    def run(text):
        (folder := tmp_path / "data" / "H_2_4_Gamma_0_1.0").mkdir(parents=True)
        (folder / "rrap_ns5_nh2_m2_seed1.txt").write_text(text)
        return CliRunner().invoke(main, [str(tmp_path), str(tmp_path / "out")])

    return run


def test_an_instance_serves_each_structure_of_its_size(convert, tmp_path):
    assert "Wrote 2 problems" in convert("\t\r\n\n".join(ROWS)).output
    bridge = evaluate(load(tmp_path / "out" / "s1_ns5_nh2_m2_seed1.yaml"), "reliability", [{"a": 1, "b": 1}] * 5)
    r = 1 - 0.1 * 0.4
    assert bridge.reliability == pytest.approx(2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5)
    assert [(use.used, use.limit) for use in bridge.resources.values()] == [(22.5, 30), (45, 40)]


@pytest.mark.parametrize("text", ["", "\n".join(ROWS[:-1]), "<html>"], ids=range(3))
def test_a_damaged_instance_is_named(convert, tmp_path, text):
    run = convert(text)
    assert (run.exit_code, "seed1.txt" in run.output, (tmp_path / "out").exists()) == (2, True, False)
