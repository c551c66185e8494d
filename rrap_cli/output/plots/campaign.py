"""For each problem and case of a campaign: how the gap falls with evaluations, and where the runs end."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rrap_cli.bench.statistics import Contest, Entrant
from rrap_cli.output.plots import short
from rrap_cli.output.plots.axes import log_labels


def draw(contests: Sequence[Contest], tolerance: float) -> Figure:
    figure = Figure(figsize=(11.5, 3.7 * len(contests)))
    solvers = list(dict.fromkeys(entrant.solver for contest in contests for entrant in contest.entrants))
    colours, floor = {solver: f"C{at % 10}" for at, solver in enumerate(solvers)}, max(tolerance, 1e-12)
    for contest, (left, right) in zip(contests, figure.subplots(len(contests), 2, squeeze=False, width_ratios=(3, 2))):
        name = short(f"{contest.problem}, {contest.case}", 40)
        left.set(title=f"{name}: median and quartiles", xlabel="Evaluations", xscale="log", yscale="log")
        left.set_ylabel(f"Gap to the {'optimum' if contest.proved else 'best known'} (floor {floor:g})")
        right.set(title="Final gap of each feasible run", xscale="log")
        lines = [_convergence(left, contest, each, colours[each.solver], floor) for each in contest.entrants]
        if labelled := [(line, short(each.solver, 30)) for line, each in zip(lines, contest.entrants) if line]:
            left.legend(*zip(*labelled), fontsize=9)
        _distribution(right, contest, colours, floor)
        for axis in (left.xaxis, left.yaxis, right.xaxis):
            log_labels(axis)
    return figure


def _convergence(axes: Axes, contest: Contest, entrant: Entrant, colour: str, floor: float) -> object:
    """The curve starts once half of the runs have a feasible design."""
    if not (most := max(run["evaluations"] for run in entrant.runs)) or contest.best_loss is None:
        return None
    grid, curves = np.unique(np.geomspace(1, most, 200).round()), []
    for run in entrant.runs:
        gaps = np.array([math.inf, *(max(contest.gap(step["loss"]), floor) for step in run["trace"])])
        curves.append(gaps[np.searchsorted([step["evaluations"] for step in run["trace"]], grid, side="right")])
    quartiles = np.quantile(curves, [0.25, 0.5, 0.75], axis=0, method="lower")
    low, middle, high = np.where(np.isfinite(quartiles), quartiles, np.nan)
    if np.isnan(middle).all():
        return None
    axes.fill_between(grid, low, high, color=colour, alpha=0.18, linewidth=0, step="post")
    return axes.step(grid, middle, where="post", color=colour)[0]


def _distribution(axes: Axes, contest: Contest, colours: dict[str, str], floor: float) -> None:
    for row, entrant in enumerate(contest.entrants):
        gaps = [max(gap, floor) for loss in entrant.losses if (gap := contest.gap(loss)) < math.inf]
        if gaps:
            axes.plot(
                gaps,
                row + np.linspace(-0.22, 0.22, len(gaps) + 2)[1:-1],
                "o",
                color=colours[entrant.solver],
                alpha=0.55,
                markersize=4,
            )
            axes.plot([np.median(gaps)] * 2, [row - 0.32, row + 0.32], color="#1d2733")
    axes.set_yticks(range(len(contest.entrants)), [short(each.solver, 22) for each in contest.entrants])
    axes.set(ylim=(len(contest.entrants) - 0.5, -0.5), xlabel="Gap; the bar is the median")
    axes.set_xlim(floor / 2, max(axes.get_xlim()[1], 20 * floor))
