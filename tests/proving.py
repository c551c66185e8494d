"""Run one method of proof with no help, so that no design from another method can hide a false bound."""

import math
from itertools import count

import generate
import numpy as np
import oracle
import plants
import pytest

from rrap_cli import from_dict
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.solvers.exact import solve_exactly
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.tuning import USUAL
from rrap_cli.solvers.outcome import Clock
from rrap_cli.solvers.solve import conclude

GAP, ROUNDING = 1e-8, 1e-10
ABOVE, BELOW = 1e-5, -1e-3
"""As shares of the optimum. From BELOW it need not be found, but the bound must still allow for it."""


def tuned(base=USUAL, **parts):
    """As in `tuned(merge={"pairs": 2})`."""
    old = {name: getattr(base, name) for name in parts}
    return base._replace(**{name: type(old[name])(**vars(old[name]) | values) for name, values in parts.items()})


def solve_tuned(problem, name, tuning, gap=1e-6):
    case = problem.case(name)
    return conclude(problem, case, "exact", solve_exactly(problem, case, gap, Clock(), tuning=tuning), gap)


def seeds(every, quick):
    """The first few in the quick run, and the others with the slow tests."""
    return [pytest.param(seed, marks=() if at < quick else pytest.mark.slow) for at, seed in enumerate(every)]


def kinds_by_seed(kinds, every):
    """(seed, kind), with one in so many in the quick run."""
    return [pytest.param(at, kind, marks=pytest.mark.slow if at % every else ()) for at, kind in enumerate(kinds)]


def priming(seed):
    return (None, ABOVE, BELOW)[seed % 3]


def check_result(data, problem, name, result, best):
    """A solve's result, against the oracle's score of its design and the best loss that brute force found."""
    if result.status == "infeasible":
        assert best == math.inf, name
        return
    assert result.status == "optimal", name
    loss, feasible, _, _ = oracle.score(data, data["cases"][name], *oracle.counts_of(data, result.design))
    assert feasible, name
    assert loss == pytest.approx(loss_of(problem.case(name), result), rel=1e-8, abs=0), name
    assert loss * (1 - result.gap) <= best * (1 + 1e-9), name


class Countdown(Clock):
    """Expires once it has been asked so many times, so that no test depends on the speed of the machine."""

    def __init__(self, checks):
        super().__init__()
        self.checks = checks

    @property
    def expired(self):
        self.checks -= 1
        return self.checks < 0


class Trial:
    """One case, with its true losses, best first. Where r is chosen they are sampled, and so a little too high."""

    def __init__(self, data, name, losses, size=1, tuning=USUAL):
        problem = from_dict(data)
        self.program = Program.of(Options(problem, problem.case(name), size), Clock(), tuning)
        self.values, self.size = [self._value(loss) for loss in losses[:size]], size

    def _value(self, loss):
        goal = self.program.goal
        if not goal.maximises_reliability:
            return loss
        return math.log(loss) if goal.logarithmic else -math.log1p(-loss)

    def margin(self, value, share=ROUNDING):
        return share * float(self.program.goal.scale(np.array(value)))

    def incumbents(self, primed=None):
        """A primed cutoff starts ABOVE or BELOW the optimum, so that every rule discards all that it dares."""
        incumbents = Incumbents(self.program, self.size, GAP)
        if primed and len(self.values) == self.size and self.margin(last := self.values[-1]):
            incumbents.last = last + self.margin(last, ABOVE)
            incumbents.cutoff = last + self.margin(last, primed)
        return incumbents

    def check_bound(self, incumbents):
        """Each of the true best designs is either matched in the ranking, or not under the bound."""
        found = sorted(incumbents.values.values()) + [math.inf] * self.size
        for ours, true in zip(found, self.values):
            assert min(ours - self.margin(true, GAP), incumbents.bound) <= true + self.margin(true)

    def check_proved(self, incumbents):
        self.check_bound(incumbents)
        assert incumbents.proved
        if not self.values or incumbents.cutoff > self.values[-1]:
            assert len(incumbents.values) == len(self.values)


def brute_force_trials(seed, kinds=generate.GIVEN, designs=1, tuning=USUAL, **keywords):
    """Some have a design, and some have a target. A problem that would leave a test nothing to check is drawn again."""
    for drawn in count(seed, 1000):
        data, trials = generate.problem(drawn, kinds, **{"size": (3, 6), "fillings": 60} | keywords), []
        for name, case in data["cases"].items():
            losses = sorted(oracle.best_losses(data, case, np.random.default_rng(seed), 60).values())
            if _has_stand_in(data, case, losses[:designs]):
                continue
            if len((trial := Trial(data, name, losses, designs, tuning)).program.root):
                trials.append(trial)
            else:
                assert not losses
        if any(trial.values for trial in trials) and any(trial.program.options.case.target for trial in trials):
            return trials


def _has_stand_in(data, case, losses):
    """For the hazard of what never works, in the oracle. Only a whole solve is right there, and no method alone."""
    if "maximize" in case:
        return any(loss >= 1 for loss in losses)
    optional = case.get("replacement") == "system" and any(each.get("min_units") == 0 for each in data["subsystems"])
    dead = any(part.get("reliability") == 0 for each in data["subsystems"] for part in each.get("parts", [each]))
    return bool(case.get("replacement_factor")) and (dead or optional)


def plant_trials(seed, tuning=USUAL, **keywords):
    data = plants.plant(seed, **keywords)
    for name, case in data["cases"].items():
        best = plants.least_loss(data, case)
        yield Trial(data, name, [best] if best < math.inf else [], tuning=tuning)
