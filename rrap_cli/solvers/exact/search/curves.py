"""The method for load curves: ever longer lists, and multipliers for its bound."""

from functools import partial

import numpy as np

from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.solvers.exact.search.method import Method, Steps, Task
from rrap_cli.solvers.exact.tuning import USUAL

SPANS = (24.0, 4.0, 1.0, 0.3, 0.1, 0.1, 0.03)
"""Each round tries multipliers within so many powers of e of the last."""
SCALES = (0, 1 / 8, 1 / 3, 0.7, 1, 1.4, 3, 8, 64)
"""Of the best multipliers. A partial design that has spent much or little is bounded better by another."""


class LoadCurves(Method):
    """No other method knows of a subsystem with several states. This one works on the options, with no program."""

    alone = True

    @staticmethod
    def applies(task: Task) -> bool:
        return len(task.options.step_weights) > 1

    def __init__(self, task: Task) -> None:
        from rrap_cli.solvers.exact.proof.curves import CurveSearch

        super().__init__(task)
        advisor = partial(multipliers, count=task.tuning.curve.trials)
        task.standing = self.search = CurveSearch(task.options, advisor, task.clock, task.gap)

    def run(self) -> Steps:
        for width in self.task.tuning.curve.widths:
            self.search.widen(max(width, self.task.options.designs_wanted))
            yield width


def multipliers(stages: list[Floats], weights: Floats, limits: Floats, count: int = USUAL.curve.trials) -> Floats:
    """Raise the bound one multiplier at a time, and all of them together."""
    totals, starts = np.concatenate(stages), np.cumsum([0, *map(len, stages[:-1])])
    limited = np.isfinite(limits) & (limits > 0)
    room = np.where(limited, limits, 0.0)
    typical = max(float(np.maximum.reduceat(totals @ weights, starts).sum()), TINY)
    best = np.where(limited, 1e-2 * min(typical, 1e100) / np.maximum(room, 1e-100), 0.0)
    for span in SPANS:
        for direction in (limited, *np.diag(limited)[limited]):
            trials = best * np.exp(np.linspace(-span, span, count)[:, None] * direction)
            bounds = np.minimum.reduceat(totals @ (weights + trials).T, starts).sum(axis=0) - trials @ room
            best = trials[bounds.argmax()]
    return np.array(SCALES)[:, None] * best
