"""Runs the method for load curves: ever longer lists, and multipliers for its bound."""

from contextlib import suppress

import numpy as np

from rrap_cli.model.numeric import TINY, Floats
from rrap_cli.solvers.exact.proof.curves import CurveSearch
from rrap_cli.solvers.exact.proof.options import Options
from rrap_cli.solvers.outcome import Clock, Outcome, OutOfTime, Progress

WIDTHS = (16, 64, 512, 4096, 32_768, 262_144)
"""The longest list in each pass."""
SPANS, TRIALS = (24.0, 4.0, 1.0, 0.3, 0.1, 0.1, 0.03), 13
"""Each round tries so many multipliers on one limit, within so many powers of e of the last."""
SCALES = (0, 1 / 8, 1 / 3, 0.7, 1, 1.4, 3, 8, 64)
"""Of the best multipliers. A partial design that has spent much or little is bounded better by another."""


def solve_curve(
    options: Options, gap: float, clock: Clock, progress: Progress | None, widths: tuple[int, ...] = WIDTHS
) -> Outcome:
    search = CurveSearch(options, multipliers, clock)
    with suppress(OutOfTime):
        for width in widths:
            search.widen(max(width, options.designs_wanted))
            if progress:
                progress(search.best, search.bound)
            scale = min(search.best, 1 - search.best) if search.maximised else search.best
            if search.settled or (
                options.designs_wanted == 1 and search.best - search.bound < gap * scale / 2 < np.inf
            ):
                break
    return search.outcome()


def multipliers(stages: list[Floats], weights: Floats, limits: Floats) -> Floats:
    """Raise the bound one multiplier at a time, and all of them together."""
    totals, starts = np.concatenate(stages), np.cumsum([0, *map(len, stages[:-1])])
    limited = np.isfinite(limits) & (limits > 0)
    room = np.where(limited, limits, 0.0)
    typical = max(float(np.maximum.reduceat(totals @ weights, starts).sum()), TINY)
    best = np.where(limited, 1e-2 * min(typical, 1e100) / np.maximum(room, 1e-100), 0.0)
    for span in SPANS:
        for direction in (limited, *np.diag(limited)[limited]):
            trials = best * np.exp(np.linspace(-span, span, TRIALS)[:, None] * direction)
            bounds = np.minimum.reduceat(totals @ (weights + trials).T, starts).sum(axis=0) - trials @ room
            best = trials[bounds.argmax()]
    return np.array(SCALES)[:, None] * best
