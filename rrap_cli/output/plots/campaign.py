"""A campaign's plots. Solvers differ in line and marker as well as colour, so each plot can be printed in grey."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rrap_cli.bench.results import CaseResults, Results
from rrap_cli.bench.significance import Ranking
from rrap_cli.bench.targets import Reach, counts_evaluations, gaps_over_time
from rrap_cli.output.formats.layout import wrapped
from rrap_cli.output.plots import short
from rrap_cli.output.plots.axes import log_labels

INK = "#1d2733"
LINES = ("-", "--", "-.", ":")
MARKERS = "os^DvPX*<>h"
COLUMN = (5.2, 3.6)
"""Inches of a single plot, which stays legible when scaled to a journal's column."""

Drawing = Callable[[], Figure]


def draw(results: Results) -> Figure:
    """For each case: how the gap falls with evaluations, and where the runs end."""
    figure = Figure(figsize=(11.5, 3.7 * len(results.cases)))
    rows = figure.subplots(len(results.cases), 2, squeeze=False, width_ratios=(3, 2))
    for case, (left, right) in zip(results.cases, rows):
        convergence(left, results, case)
        final_gaps(right, results, case)
    return figure


def page_figures(results: Results) -> dict[str, Drawing]:
    figures: dict[str, Drawing] = {"Convergence and final gaps": partial(draw, results)}
    if any(case.reaches for case in results.cases):
        figures["Targets reached"] = partial(_alone, ecdf, results, results.cases, size=(8, 4))
    if results.ranking:
        figures["Critical difference"] = partial(critical_difference, results.ranking)
    return figures


def single_figures(results: Results) -> dict[tuple[str, ...], Drawing]:
    """Under the words that name each one's file."""
    figures: dict[tuple[str, ...], Drawing] = {}
    for case in results.cases:
        key = (case.contest.problem, case.contest.case)
        figures["gaps", *key] = partial(_alone, final_gaps, results, case)
        if case.reaches:
            figures["convergence", *key] = partial(_alone, convergence, results, case)
            figures["ecdf", *key] = partial(_alone, ecdf, results, [case])
    if sum(bool(case.reaches) for case in results.cases) > 1:
        figures["ecdf",] = partial(_alone, ecdf, results, results.cases)
    if results.ranking:
        figures["critical-difference",] = partial(critical_difference, results.ranking)
    return figures


def convergence(axes: Axes, results: Results, case: CaseResults) -> None:
    """Over the feasible runs, as in the table, so each curve ends at the table's median gap."""
    contest, floor = case.contest, _floor(results)
    axes.set(title=f"{_name(case)}: median and quartiles", xlabel="Evaluations", xscale="log", yscale="log")
    axes.set_ylabel(f"Gap to the {'optimum' if contest.proved else 'best known'} (floor {floor:g})")
    entrants, legend = list(filter(counts_evaluations, contest.entrants)), {}
    grid = _grid(max((run["evaluations"] for each in entrants for run in each.runs), default=1))
    for entrant in entrants:
        if not len(gaps := gaps_over_time(contest, entrant, grid)):
            continue
        style = _style(results, entrant.solver)
        low, high = np.quantile(gaps, 0.25, axis=0, method="lower"), np.quantile(gaps, 0.75, axis=0, method="higher")
        low, middle, high = (_drawable(curve, floor) for curve in (low, np.median(gaps, axis=0), high))
        axes.fill_between(grid, low, high, color=style["color"], alpha=0.14, linewidth=0, step="post")
        share = f" ({len(gaps)} of {len(entrant.entered)} runs)" if len(gaps) < len(entrant.entered) else ""
        legend[axes.step(grid, middle, where="post", **style)[0]] = _label(entrant.solver, 40) + share
    if legend:
        axes.legend(legend.keys(), legend.values(), fontsize=9, handlelength=3.5)
    else:
        _say(axes, "No run that counts evaluations\nfound a feasible design.")
    log_labels(axes.xaxis)
    log_labels(axes.yaxis)


def final_gaps(axes: Axes, results: Results, case: CaseResults) -> None:
    contest, floor = case.contest, _floor(results)
    axes.set(title=f"{_name(case)}: feasible runs", xscale="log")
    for row, (entrant, summary) in enumerate(zip(contest.entrants, case.summaries)):
        if gaps := [max(gap, floor) for loss in entrant.losses if (gap := contest.gap(loss)) < math.inf]:
            heights = row + np.linspace(-0.22, 0.22, len(gaps) + 2)[1:-1]
            axes.plot(gaps, heights, "o", color=_style(results, entrant.solver)["color"], alpha=0.55, markersize=4)
            axes.plot([max(summary.median_gap or 0, floor)] * 2, [row - 0.32, row + 0.32], color=INK)
    axes.set_yticks(range(len(contest.entrants)), [_label(each.solver, 20) for each in contest.entrants])
    axes.set(ylim=(len(contest.entrants) - 0.5, -0.5), xlabel="Final gap; the bar is the median")
    low, high = axes.get_xlim()
    axes.set_xlim(max(low / 2, floor / 2), max(2 * high, 20 * floor))
    log_labels(axes.xaxis, most=5)


def ecdf(axes: Axes, results: Results, cases: Sequence[CaseResults]) -> None:
    """The share of pairs of a run and a gap that are reached. Each case weighs the same."""
    own: dict[str, list[Reach]] = {solver: [] for solver in results.solvers}
    for reach in (reach for case in cases for reach in case.reaches):
        own[reach.solver].append(reach)
    grid = _grid(max(run["budget"] for case in cases for each in case.contest.entrants for run in each.runs))
    legend = {}
    for solver, reaches in own.items():
        if reaches:
            shares = [np.searchsorted(each.evaluations, grid, side="right") / each.runs for each in reaches]
            (line,) = axes.step(grid, np.mean(shares, axis=0), where="post", **_style(results, solver))
            entered = len(reaches) // len(results.gaps)
            legend[line] = _label(solver, 40) + (f" ({entered} of {len(cases)} cases)" if entered < len(cases) else "")
    where = _name(cases[0]) if len(cases) == 1 else f"{len(cases)} cases"
    gaps = results.gaps
    which = f"{len(gaps)} gaps, {gaps[0]:g} to {gaps[-1]:g}" if len(gaps) > 1 else f"gap {gaps[0]:g}"
    axes.set(title=f"{where}: {which}", xscale="log", ylim=(-0.02, 1.02))
    axes.set(xlabel="Evaluations", ylabel="Share of runs and gaps reached")
    axes.legend(legend.keys(), legend.values(), fontsize=9, handlelength=3.5, loc="upper left")
    log_labels(axes.xaxis)


def critical_difference(ranking: Ranking) -> Figure:
    """Demšar's diagram: a bar joins solvers whose mean ranks do not differ significantly."""
    solvers = sorted(ranking.ranks, key=ranking.ranks.__getitem__)
    ranks, count = [ranking.ranks[solver] for solver in solvers], len(solvers)
    bars, half = cliques(ranks, ranking.critical_difference), (count + 1) // 2
    first_label = 0.5 * len(bars) + 1
    labels = [_label(f"{solver} ({rank:.2f})", 28) for solver, rank in zip(solvers, ranks)]
    lines = [line for label in labels for line in label.splitlines()]
    row_height = 0.12 + 0.18 * max(label.count("\n") + 1 for label in labels)
    figure = Figure(figsize=(3.5 + 0.17 * max(map(len, lines)), 1.1 + row_height * (first_label + half)))
    axes = figure.subplots()
    for row, (first, last) in enumerate(bars):
        axes.plot([ranks[first] - 0.03, ranks[last] + 0.03], [0.5 * row + 0.5] * 2, color=INK, lw=4, clip_on=False)
    for at, (label, rank) in enumerate(zip(labels, ranks)):
        left = at < half
        depth, edge = first_label + (at if left else count - 1 - at), 0.9 if left else count + 0.1
        axes.plot([rank, rank, edge], [0, depth, depth], color=INK, linewidth=0.8, clip_on=False)
        place: dict[str, Any] = {
            "xytext": (-4 if left else 4, 0),
            "textcoords": "offset points",
            "annotation_clip": False,
        }
        axes.annotate(label, (edge, depth), ha="right" if left else "left", va="center", **place)
    axes.set(
        xlim=(1, count), ylim=(first_label + half - 0.5, 0), xticks=range(1, count + 1, 1 + count // 16), yticks=[]
    )
    axes.set_title(f"Mean rank on {ranking.problems} cases; critical difference {ranking.critical_difference:.2f}")
    axes.xaxis.tick_top()
    axes.grid(False)
    axes.spines[:].set_visible(False)
    axes.spines["top"].set_visible(True)
    return figure


def cliques(ranks: Sequence[float], difference: float) -> list[tuple[int, int]]:
    """The first and last of each longest stretch of sorted ranks that lie within the difference."""
    found: list[tuple[int, int]] = []
    for first, rank in enumerate(ranks):
        last = max(at for at, other in enumerate(ranks) if other - rank < difference)
        if last > first and (not found or last > found[-1][1]):
            found.append((first, last))
    return found


def _alone(plot: Callable[..., None], *arguments: object, size: tuple[float, float] = COLUMN) -> Figure:
    figure = Figure(figsize=size)
    plot(figure.subplots(), *arguments)
    return figure


def _style(results: Results, solver: str) -> dict[str, Any]:
    at = results.solvers.index(solver)
    marks = {"marker": MARKERS[at % len(MARKERS)], "markevery": (5 * at % 20, 20), "markersize": 5, "fillstyle": "none"}
    return {"color": f"C{at % 10}", "linestyle": LINES[at % len(LINES)]} | marks


def _grid(most: int) -> Any:
    return np.unique(np.geomspace(1, most, 200).round())


def _drawable(gaps: Any, floor: float) -> Any:
    return np.where(np.isfinite(gaps), np.maximum(gaps, floor), np.nan)


def _floor(results: Results) -> float:
    return max(results.tolerance, 1e-12)


def _label(solver: str, width: int) -> str:
    """Wrapped rather than cut, since settings of one solver differ only at the end."""
    return "\n".join(wrapped(short(solver, 120), width))


def _name(case: CaseResults) -> str:
    return short(f"{case.contest.problem}, {case.contest.case}", 36)


def _say(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes)
