import json
import math
import re

import pytest
from made_up import run
from scipy import stats

from rrap_cli.bench.significance import critical_difference, holm, levels


def test_the_summary_by_hand(report):
    (summary,) = report(a=[0.2, 0.1, 0.3, None])["summaries"]
    expected = {"best": 0.9, "median": 0.8, "mean": 0.8, "worst": 0.7, "std": 0.1, "feasible": 3, "runs": 4}
    expected |= {"reached": 0.25, "best_gap": 0, "median_gap": 1, "mpi": 0, "evaluations_to_target": 20}
    assert {key: summary[key] for key in expected} == pytest.approx(expected)


def test_identical_results_and_last_bits_tie(report):
    found = report(("p", "q"), a=[0.2] * 30, b=[0.2] * 30, c=[math.nextafter(0.2, 1)] * 30)
    assert {(pair["verdict"], pair["p_holm"]) for pair in found["pairwise"]} == {("tie", 1)}
    assert found["friedman"]["verdict"] == "tie"
    assert found["summaries"][0]["std"] == 0


@pytest.mark.slow
def test_real_differences_follow_scipy(report, rrap, tmp_path):
    a, b = [0.2 + n / 100 for n in range(12)], [0.265 + n / 100 for n in range(12)]
    found = report(("p", "q", "r", "s"), a=a, b=b, c=[None] * 12)
    assert [pair["better"] for pair in found["pairwise"][:3]] == ["a", "a", "b"]
    assert found["pairwise"][0]["p"] == pytest.approx(stats.mannwhitneyu(a, b, method="exact").pvalue)
    assert found["friedman"]["ranks"] == {"a": 1, "b": 2, "c": 3}
    assert found["friedman"]["p"] == pytest.approx(6.0**-3)  # three more problems agree with the first
    for form in ("table", "csv", "markdown", "latex"):
        assert "a is better" in rrap(f"report out --format {form}").stdout
    rrap("report out --plot out.png")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_every_figure_of_the_summary(report):
    """No two of the mean, the median, the best and the worst agree here."""
    own = [
        run("a", 1, 0.1, evaluations=30, seconds=1.0),
        run("a", 2, 0.1 * (1 + 9e-7), evaluations=40, seconds=2.0),
        run("a", 9, 0.1, evaluations=100, seconds=9.0),
        run("a", 4, 0.2, evaluations=90, seconds=3.0),
        run("a", 5, 0.4, evaluations=95, seconds=4.0, cut_short=True, time_limit=4),
        run("a", 6, 0.9, evaluations=99, seconds=50.0),
        run("a", 7, None, evaluations=1, seconds=0.0, status="failed", cut_short=True),
        run("a", 8, None, evaluations=0, seconds=0.0, status="skipped"),
    ]
    first, second = report(own, b=[0.125, 0.5])["summaries"]
    expected = {"optimum": 0.9, "runs": 8, "feasible": 6, "failed": 1, "skipped": 1, "cut_short": 1}
    expected |= {"best": 0.9, "median": 0.85, "mean": 0.7, "worst": 0.1, "std": 0.1**0.5, "reached": 3 / 7}
    expected |= {"median_gap": 0.5, "evaluations": 92.5, "seconds": 3.5, "evaluations_to_target": 20}
    assert {key: first[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    expected = {"mpi": 20, "best_gap": 0.25, "reached": 0, "std": 0.375 / 2**0.5, "seconds_to_target": None}
    assert {key: second[key] for key in expected} == pytest.approx(expected)


def test_without_a_proof_gaps_are_to_the_best_known(report):
    for known, gap in ((0.15, 1 / 3), (0.3, 0), (None, 0)):
        optimum = {"status": "feasible", "objective": known and 1 - known, "loss": known}
        (summary,) = report([run("a", 1, 0.2, optimum=optimum, aim="cost")])["summaries"]
        assert (summary["best"], summary["best_gap"]) == (0.2, pytest.approx(gap))
        assert [summary[key] for key in ("optimum", "reached", "mpi", "evaluations_to_target", "std")] == [None] * 5


def test_a_run_within_the_gap_of_the_proof_does_not_move_the_optimum(report):
    assert report(a=[0.1 * (1 - 1e-10)], b=[0.2])["summaries"][1]["best_gap"] == 1


def test_without_any_design_there_are_no_targets(report):
    unknown = {"status": "unknown", "objective": None, "loss": None}
    assert report([run("a", 1, None, optimum=unknown)])["targets"] == []


@pytest.mark.parametrize(("a", "b"), [([0.2, 0.3], [0.3, 0.2]), ([0.2] * 2, [0.2] * 3)])
def test_the_same_results_tie_in_any_order_or_number(report, a, b):
    (pair,) = report(a=a, b=b)["pairwise"]
    assert [pair[key] for key in ("verdict", "p", "a12", "caveat")] == ["tie", 1, 0.5, None]


def test_a_loss_of_zero_leads_by_most_and_one_tied_case_is_no_tie(report):
    losses = {"p": (0.0, 0.2), "q": (0.9, 0.2), "r": (0.2, 0.2)}
    runs = [run(s, 1, 0.2, p) | {"loss": loss} for p in losses for s, loss in zip("ab", losses[p])]
    (duel,) = report(runs)["versus"]
    assert (duel["r_plus"], duel["r_minus"], duel["verdict"]) == (2, 1, "no significant difference")


def test_friedman_at_the_level_itself_is_not_significant(report):
    """The second problem has 5 x 4 orders, of which one agrees with the first."""
    ranking = report(("p", "q"), a=[0.2], b=[0.3], c=[0.4], d=[0.4], e=[0.4])["friedman"]
    assert (ranking["p"], ranking["verdict"]) == (1 / 20, "no significant difference")


def test_a_verdict_rests_on_holms_p_and_not_the_raw_one(report):
    found = report(a=[0.2, 0.21, 0.22, 0.23], b=[0.3, 0.31, 0.32, 0.33], c=[0.4, 0.41, 0.42, 0.43])
    for pair in found["pairwise"]:
        assert (pair["p"], pair["p_holm"]) == pytest.approx((2 / 70, 6 / 70))
        assert (pair["better"], pair["verdict"]) == (None, "no significant difference")


@pytest.mark.parametrize("sizes", [(3, 3), (4, 4), (4, 4, 4), (5, 5, 5, 5), (1, 19), (1, 20), (2, 2, 12)])
def test_the_report_says_when_there_are_too_few_runs_to_find_a_difference(report, rrap, sizes):
    pairs = report(**{name: [loss] * size for name, loss, size in zip("abcd", (0.2, 0.3, 0.4, 0.5), sizes)})["pairwise"]
    assert ("so few runs" in rrap("report out").stdout) == all(pair["better"] is None for pair in pairs)


@pytest.mark.parametrize(("cases", "rivals", "fewest"), [(5, 1, 6), (6, 1, 6), (6, 2, 7), (7, 3, 7), (7, 4, 8)])
def test_the_report_says_when_there_are_too_few_cases_to_find_a_difference(report, rrap, cases, rivals, fewest):
    duels = report(tuple("pqrstuv"[:cases]), a=[0.2], **{name: [0.3] for name in "bcde"[:rivals]})["versus"]
    assert {duel["better"] for duel in duels} == {None if cases < fewest else "a"}
    assert re.findall(r"fewer than (\d+) cases", rrap("report out").stdout) == ([str(fewest)] if cases < fewest else [])


def test_the_second_solver_can_win(report):
    (pair,) = report(a=[0.3, 0.31, 0.32, 0.33, 0.34], b=[0.2, 0.21, 0.22, 0.23, 0.3])["pairwise"]
    assert (pair["better"], pair["verdict"], pair["a12"]) == ("b", "b is better", pytest.approx(0.5 / 25))


def test_ranks_are_by_the_median_and_not_the_mean(report):
    found = report(("p", "q"), a=[0.11, 0.12, 0.9], b=[0.2, 0.2, 0.2], c=[0.1, 0.3, 0.3])
    assert found["friedman"]["ranks"] == {"a": 1, "b": 2, "c": 3}
    assert [(duel["r_plus"], duel["r_minus"]) for duel in found["versus"]] == [(3, 0), (3, 0)]
    found = report(("p", "q"), a=[0.11, 0.12, 0.9], b=[0.2, 0.2, 0.2], flags="--focus b")
    assert [(duel["r_plus"], duel["r_minus"]) for duel in found["versus"]] == [(0, 3)]


def test_ties_do_not_chain(report):
    assert levels([1, 1.06, 1.12, 1.18, 1.24, 0, 0, math.inf, math.inf], 0.1) == [1, 1, 2, 2, 3, 0, 0, 4, 4]
    assert levels([1, 1.5], 0.5) == [0, 0]
    ladder = [0.2 * (1 + 9e-7 * n) for n in range(20)]
    assert report(a=ladder[:10], b=ladder[10:])["pairwise"][0]["better"] == "a"


def test_friedman_on_three_problems_is_exact(report):
    """The chi-square approximation gives 0.0498."""
    ranking = report(("p", "q", "r"), a=[0.1], b=[0.1], c=[0.2])["friedman"]
    assert (ranking["statistic"], ranking["p"]) == pytest.approx((6, 1 / 9))
    assert (ranking["verdict"], ranking["ranks"]) == ("no significant difference", {"a": 1.5, "b": 1.5, "c": 3})
    ranking = report(("p", "q", "r"), a=[0.1], b=[0.15], c=[0.2])["friedman"]
    assert (ranking["verdict"], ranking["problems"]) == ("the solvers differ", 3)
    assert ranking["critical_difference"] == pytest.approx(2.343 * (2 / 3) ** 0.5, abs=1e-3)


def test_the_critical_difference_follows_demsar():
    """Demšar (2006) has q = 2.569 for four methods, and so 1.25 on 14 problems."""
    assert critical_difference(4, 14) == pytest.approx(2.569 * (20 / 84) ** 0.5, abs=1e-3)


def test_one_solver_against_the_others(report, rrap):
    def sample(solver, problem, loss):
        return [run(solver, n, loss * (1 + n / 1e4), problem) for n in range(1, 7)]

    # Ratios rank the problems in this order, and differences would not.
    losses = [(0.8, 0.88), (0.6, 0.5), (0.3, 0.39), (0.5, 0.7), (0.2, 0.3), (0.11, 0.2), (0.4, 0.4)]
    runs = [r for at, (b, a) in enumerate(losses) for r in sample("a", f"p{at}", a) + sample("b", f"p{at}", b)]
    (duel,) = report(runs, flags="--focus b")["versus"]
    assert [duel[key] for key in ("solver", "wins", "draws", "losses", "r_plus", "r_minus")] == ["b", 5, 1, 1, 19, 2]
    assert (duel["p"], duel["better"]) == (pytest.approx(6 / 64), None)
    lines = [line.split() for line in rrap("report out --focus b").stdout.splitlines()]
    for line in ("p0, case c + 1.00", "p1, case c - 0.00", "p6, case c = 0.50", "Total +/=/- 5/1/1"):
        assert line.split() in lines


def test_signed_rank_verdicts_follow_holm_and_go_either_way(report):
    six, seven = (tuple("pqrstuv"[:n]) for n in (6, 7))
    assert [duel["better"] for duel in report(six, a=[0.2], b=[None])["versus"]] == ["a"]
    assert [duel["better"] for duel in report(six, a=[0.2], b=[0.3], c=[0.15])["versus"]] == [None, None]
    found = report(seven, a=[0.2], b=[0.3], c=[0.15], d=[0.2 * (1 + 1e-7)])["versus"]
    assert [duel["verdict"] for duel in found] == ["a is better", "c is better", "tie"]
    assert found[0]["p_holm"] == pytest.approx(3 * 2 / 128)


def test_a_verdict_that_rests_on_failed_runs_says_so(report):
    failed = [run("b", n, None, p, status="failed", reason="oops") for n in range(1, 6) for p in "pq"]
    found = report([*failed, run("a", 6, 0.2, cut_short=True)], ("p", "q"), a=[0.2] * 5)
    first, second = (pair["verdict"] for pair in found["pairwise"])
    assert first == "a is better, but 5 runs of b failed and 1 run of a met the time limit"
    assert second == "a is better, but 5 runs of b failed"
    assert "10 runs of b failed" in found["friedman"]["verdict"]
    assert "10 runs of b failed" in found["versus"][0]["verdict"]


def test_tests_across_cases_leave_out_what_a_solver_skipped(report):
    skipped = [run(solver, 1, None, p, status="skipped") for solver, p in ("ar", "dp", "dq", "dr")]
    others = [run("b", 1, 0.5, "r"), run("c", 1, 0.1, "r")]
    found = report(skipped + others, ("p", "q"), a=[0.2], b=[0.3], c=[0.4])
    assert (found["friedman"]["problems"], found["friedman"]["ranks"]) == (2, {"a": 1, "b": 2, "c": 3})
    assert [(duel["other"], duel["draws"]) for duel in found["versus"]] == [("b", 2), ("c", 2)]
    assert report(("p", "q"), a=[0.2], b=[0.3])["friedman"]["p"] is None


def test_the_expected_running_time_by_hand(report):
    found = report([run("a", 5, None, status="skipped", evaluations=0)], a=[0.1, 0.105, 0.2, None])["targets"]
    assert [(each["gap"], each["share"], each["ert"], each["evaluations"]) for each in found[:3]] == [
        (1, 0.75, (10 + 20 + 30 + 100) / 3, [10, 20, 30]),
        (0.1, 0.5, (10 + 20 + 200) / 2, [10, 20]),
        (0.01, 0.25, 10 + 300, [10]),
    ]
    assert report(a=[0.5])["targets"][0]["ert"] is None


def test_a_damaged_record_is_named_by_its_line(rrap, write):
    write("out/runs.jsonl", json.dumps(run("a", 1, 0.2)) + "\n{oops\n" + json.dumps(run("a", 2, 0.2)) + "\n")
    assert "runs.jsonl, line 2" in rrap("report out", 2).stderr
