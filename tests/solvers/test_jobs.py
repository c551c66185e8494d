"""Loads, starts, installed units, copies, proof tests and load curves, against an oracle that tries every design."""

import json
import random

import jobs_generate
import jobs_oracle
import numpy as np
import pytest
from proving import seeds

from rrap_cli import evaluate, from_dict, solve
from rrap_cli.evaluation.evaluate import EndlessCost, judge, loss_of
from rrap_cli.files.saved import read_design
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.curves import CurveSearch
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.search.curves import multipliers
from rrap_cli.solvers.outcome import Clock


def close(value):
    return pytest.approx(value, rel=1e-7, abs=1e-12)


@pytest.mark.parametrize("feature", jobs_generate.FEATURES)
@pytest.mark.parametrize("seed", seeds(range(60), quick=6))
def test_the_proved_optimum_is_that_of_brute_force(feature, seed):
    data = jobs_generate.problem(seed, feature)
    problem, losses = from_dict(data), jobs_oracle.losses(data, data["cases"]["c"])
    if not losses and jobs_oracle.losses(data, data["cases"]["c"] | {"replacement_factor": 0}):
        with pytest.raises(EndlessCost):
            solve(problem)
        return
    result = solve(problem, gap=1e-9)
    assert result.status == ("optimal" if losses else "infeasible")
    if losses:
        assert loss_of(problem.case(), result) == close(losses[0])
        saved = json.loads(json.dumps(result.to_dict()))
        for design in (result.design, read_design(problem, saved["design"], saved.get("copies"))):
            scored = evaluate(problem, "c", design)
            assert scored.feasible and scored.objective == pytest.approx(result.objective, rel=1e-12)


@pytest.mark.parametrize("feature", jobs_generate.FEATURES)
@pytest.mark.parametrize("seed", seeds(range(40), quick=6))
def test_any_design_scores_as_the_oracle_says(feature, seed):
    data = jobs_generate.problem(seed, feature)
    case = data["cases"]["c"]
    case.pop("replacement_factor", None)  # a design drawn at random may never work
    problem = from_dict(data)
    for design, copies in random.Random(seed).sample(list(jobs_oracle.designs(data)), 8):
        x = [
            {part["name"]: count for part, count in zip(each["parts"], counts)} if "parts" in each else counts[0]
            for each, (counts, _, _) in zip(data["subsystems"], design)
        ]
        running = ["active" if active else "standby" for _, active, _ in design]
        intervals = [interval or None for _, _, interval in design]
        scored = evaluate(problem, "c", x, running=running, proof_test=intervals, copies=copies)
        loss, down, use = jobs_oracle.score(data, case, design, copies)
        assert (loss_of(problem.case(), scored), scored.down) == (close(loss), close(down))
        assert {name: each.used for name, each in scored.resources.items()} == close(use)


def absurd(seed):
    rng = np.random.default_rng(seed)
    return lambda stages, weights, limits: rng.choice([np.nan, np.inf, -3, 0, 1e-3, 1, 50, 1e200], (5, len(limits)))


@pytest.mark.parametrize("seed", seeds(range(80), quick=8))
def test_under_a_load_curve_no_pass_gives_a_false_bound(seed):
    """Short lists are thinned, so the bound then comes from the flattering pass. Any multipliers must do."""
    data = jobs_generate.problem(seed, "curve")
    problem, losses = from_dict(data), jobs_oracle.losses(data, data["cases"]["c"])
    best = losses[0] if losses else np.inf
    for advisor in (multipliers, absurd(seed)):
        search = CurveSearch(Options(problem, problem.case()), advisor, Clock())
        for width in (1, 2, 3, 5, 10_000):
            search.widen(width)
            assert search.bound <= best * (1 + 1e-7) + 1e-12 <= search.best * (1 + 1e-6) + 2e-12
        assert search.settled and search.bound == close(best)


@pytest.mark.parametrize("seed", seeds(range(30), quick=4))
def test_under_a_load_curve_the_next_best_designs_are_ranked(seed):
    data = jobs_generate.problem(seed, "curve")
    for subsystem in data["subsystems"]:  # a strategy is no other design, and too few units are no better than none
        subsystem["redundancy"] = np.atleast_1d(subsystem.get("redundancy", "active")).tolist()[-1]
    problem, losses = from_dict(data), jobs_oracle.losses(data, data["cases"]["c"])
    case = problem.case()
    ranked = solve_exactly(problem, case, 1e-9, Clock(), designs=4).designs
    assert [loss_of(case, judge(problem, case, design)) for design in ranked] == close(losses[:4])
