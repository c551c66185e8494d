"""How far one figure can move before the design stops being optimal.

A figure moves along `reach`, from 0 as given to 1 at its error factor. Scoring finds where a known rival first
crosses the design. A solve just short of there either proves the design optimal, or gives a rival that crosses sooner.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np

from rrap_cli.evaluation.evaluate import relative_excess
from rrap_cli.evaluation.result import Result
from rrap_cli.model.numeric import Floats
from rrap_cli.model.problem import Problem
from rrap_cli.solvers.outcome import OutOfTime
from rrap_cli.studies.stress.figures import Figure, scaled
from rrap_cli.studies.stress.findings import Cause, End, Range
from rrap_cli.studies.stress.trial import Trial, choice, is_proved, same_units, time_left

STRIDE, STEPS = 2.0, 4
"""A rival may be better only part of the way. So each such factor has a solve, and so many steps of scoring."""
PRECISION, TUNED_PRECISION = 1e-6, 1e-3
"""Of an end, relative to the figure: by scoring, and where r is chosen."""


def by_importance(trial: Trial, deadline: float) -> list[Figure]:
    """By the loss, or failing that the risk, of the decided design when each figure is at its worst.

    Parts that it does not use come last. If time is short, the subsystems that fail most are the ones to be scored.
    """
    batch, first, swings = trial.batch([]), trial.problem.parts.first, {}
    log_q = trial.score(trial.problem, batch).log_q[:, 0]
    used = {figure: bool(batch.counts[first[figure.subsystem] + figure.part, 0]) for figure in trial.figures}
    figures = sorted(trial.figures, key=lambda figure: (not used[figure], -log_q[figure.subsystem]))
    with suppress(OutOfTime):
        for figure in filter(used.__getitem__, figures):
            time_left(deadline)
            scores = trial.score(scaled(trial.problem, [figure], [figure.error_factor]), batch)
            swings[figure] = float(scores.loss[0]), float(scores.hazard[0])
    return [*sorted(swings, key=swings.__getitem__, reverse=True), *figures[len(swings) :]]


def range_of(trial: Trial, figure: Figure, rivals: Sequence[Result], deadline: float) -> tuple[Range, list[Result]]:
    """With the designs that take over at its ends, which are likely to do so for other figures too."""
    ways = [_Way(trial, figure, far, list(rivals), deadline) for far in (1 / figure.error_factor, figure.error_factor)]
    better, worse = (way.end() for way in ways)
    rises = figure.value_at(trial.problem, figure.error_factor) > figure.value_at(
        trial.problem, 1 / figure.error_factor
    )
    low, high = (end.value if end else None for end in ((better, worse) if rises else (worse, better)))
    value, proved = figure.value_at(trial.problem, 1.0), all(way.proved for way in ways)
    found = Range(*figure.names(trial.problem), value, low, high, figure.error_factor, proved, better, worse)
    return found, [way.successor for way in ways if way.successor]


def narrowed(threat: Callable[[float], float], inside: float, outside: float, width: float) -> tuple[float, float]:
    """Closes in on where a threat rises above 0: by secants, and by halving after one that gains little."""
    (a, at_a), (b, at_b), halve = (inside, threat(inside)), (outside, threat(outside)), False
    while outside - inside > width:
        guess = b - at_b * (b - a) / (at_b - at_a) if math.isfinite(at_b - at_a) and at_a != at_b else math.nan
        if halve or not inside <= guess <= outside:
            guess = (inside + outside) / 2
        guess = min(max(guess, inside + width / 2), outside - width / 2)
        a, at_a, b, at_b = b, at_b, guess, threat(guess)
        inside, outside = (inside, guess) if at_b > 0 else (guess, outside)
        halve = not halve and abs(at_b) > abs(at_a) / 2
    return inside, outside


@dataclass
class _Way:
    """One figure on its way to `far` times the given one."""

    trial: Trial
    figure: Figure
    far: float
    rivals: list[Result]
    deadline: float
    proved: bool = True
    successor: Result | None = None
    solved: dict[float, Result | None] = field(default_factory=dict)

    def end(self) -> End | None:
        self._solve(1.0)
        crossing = self._by_solving() if self.trial.retuned else self._by_scoring()
        if crossing is None:
            return None
        inside, outside = crossing
        factor, (cause, self.successor) = self.far**inside, self._cause(outside)
        after, copies = (self.successor.design, self.successor.copies or None) if self.successor else ((), None)
        changes = tuple(new for old, new in zip(self.trial.decided.design, after) if choice(old) != choice(new))
        return End(self.figure.value_at(self.trial.problem, factor), factor, cause, changes, copies, self._regret())

    def _by_scoring(self) -> tuple[float, float] | None:
        """The reaches just inside and just outside the end."""
        found = self._crossing(1.0)
        while True:
            inside = found[0] if found else 1.0
            due = (reach for reach in (*self._marks(1), inside) if 0 < reach <= inside and reach not in self.solved)
            if (reach := next(due, None)) is None:
                return found
            self._solve(reach)
            if self._scorer()(reach).max() > 0:
                found = self._crossing(reach)

    def _crossing(self, farthest: float) -> tuple[float, float] | None:
        """The first with a known rival, or with the target or a limit."""
        threats = self._scorer()
        steps = pairwise([0.0, *(reach for reach in self._marks(STEPS) if reach < farthest), farthest])
        if (step := next((step for step in steps if threats(step[1]).max() > 0), None)) is None:
            return None
        real = threats(step[1]) > 0
        return narrowed(lambda reach: float(threats(reach)[real].max()), *step, PRECISION / self._length)

    def _by_solving(self) -> tuple[float, float] | None:
        """Where r is chosen, a design has no score until a solve has tuned it."""

        def threat(reach: float) -> float:
            return (
                -1.0 if (result := self._solve(reach)) is None or same_units(result, self.trial.decided) else math.inf
            )

        for inside, outside in pairwise([0.0, *self._marks(1)]):
            if threat(outside) > 0:
                return narrowed(threat, inside, outside, TUNED_PRECISION / self._length)
        return None

    @property
    def _length(self) -> float:
        return abs(math.log(self.far))

    def _marks(self, in_a_stride: int) -> list[float]:
        count = in_a_stride * math.ceil(self._length / math.log(STRIDE))
        return [step / count for step in range(1, count + 1)]

    def _scorer(self) -> Callable[[float], Floats]:
        """The threats to the design, with the rivals that are known now."""
        trial, batch = self.trial, self.trial.batch(self.rivals)
        return cache(lambda reach: trial.threats(trial.score(self._at(reach), batch)))

    def _solve(self, reach: float) -> Result | None:
        if not reach:
            return self.trial.decided
        if reach in self.solved:
            return self.solved[reach]
        result = self.solved[reach] = self.trial.solve(self._at(reach), self.deadline)
        self.proved &= is_proved(result)
        if result and result.design:
            self.rivals.append(result)
        return result

    def _cause(self, outside: float) -> tuple[Cause, Result | None]:
        """With the best design beyond the end, where this one is beaten."""
        trial = self.trial
        if trial.retuned:
            found = self._solve(outside)
            return ("beaten", found) if found and found.design else ("target", None)
        scores = trial.score(self._at(outside), trial.batch(self.rivals))
        if not scores.within_limits[0]:
            return "target" if scores.hazard[0] > trial.case.max_hazard else "limit", None
        return "beaten", self.rivals[int(np.where(scores.within_limits, scores.loss, np.inf)[1:].argmin())]

    def _regret(self) -> float | None:
        scores = self.trial.score(self._at(1.0), self.trial.batch(self.rivals))
        if not scores.within_limits[0]:
            return None
        regret = relative_excess(float(scores.loss[0]), float(scores.loss[scores.within_limits].min()))
        return regret if regret < math.inf else None

    def _at(self, reach: float) -> Problem:
        time_left(self.deadline)
        return scaled(self.trial.problem, [self.figure], [self.far**reach])
