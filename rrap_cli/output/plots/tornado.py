"""A bar for each figure, over the values at which the design stays optimal."""

import math

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from rrap_cli.model.problem import Problem
from rrap_cli.output.plots import short
from rrap_cli.output.plots.tradeoff import BLUE, INK, ORANGE, RED, nothing
from rrap_cli.output.views import cells
from rrap_cli.output.views.stress import name_of, value_text
from rrap_cli.studies.stress.findings import Stress

MOST_BARS = 25
TIMES, OVER = "\N{MULTIPLICATION SIGN}", "\N{DIVISION SIGN}"
BEYOND = {
    "beaten": (ORANGE, "Another design is better"),
    "target": (RED, "It misses the target"),
    "limit": (RED, "It breaks a limit"),
}


def draw(problem: Problem, found: Stress) -> Figure:
    """The figures that flip the decision soonest are at the top. Worse is always to the right."""
    ranges = found.ranges[:MOST_BARS]
    figure = Figure(figsize=(8.4, 1.9 + 0.32 * max(len(ranges), 2)))
    figure.suptitle(short(cells.heading(problem), 70), fontweight="bold")
    axes, total = figure.subplots(), len(found.ranges) + len(found.missing)
    some = f" ({len(ranges)} of {total:,} figures)" if len(ranges) < total else ""
    axes.set_title(short(f"Where the design stays optimal, case {found.case}") + some, fontsize=10)
    if not ranges:
        nothing(axes, "No range was found" if found.result.design else "No feasible design")
        return figure

    widest = max(each.error_factor for each in ranges)
    legend = {"The design stays optimal": (BLUE, 1.0)}
    for row, each in enumerate(ranges):
        for end, far in ((each.better, 1 / each.error_factor), (each.worse, each.error_factor)):
            reach = math.log(end.factor if end else far)
            axes.barh(row, reach, color=BLUE, height=0.66, hatch="" if each.proved else "//")
            if end:
                colour, label = BEYOND[end.cause]
                legend[label] = colour, 0.3
                axes.barh(row, math.log(far) - reach, left=reach, color=colour, alpha=0.3, height=0.66)
                text, side = f" {value_text(each, end.value)} ", "left" if far > 1 else "right"
                axes.text(reach, row, text, ha=side, va="center", fontsize=8, color=INK)
    labels = [f"{short(name_of(each), 30)}, {each.field} {value_text(each, each.value)}" for each in ranges]
    axes.set_yticks(
        range(len(ranges)), [label + " (not proved)" * (not each.proved) for label, each in zip(labels, ranges)]
    )
    axes.set_ylim(len(ranges) - 0.4, -0.6)
    ticks = _ticks(widest)
    places = [*(-math.log(tick) for tick in ticks), 0.0, *map(math.log, ticks)]
    axes.set_xticks(
        places, [*(f"{OVER}{tick:g}" for tick in ticks), "as given", *(f"{TIMES}{tick:g}" for tick in ticks)]
    )
    axes.set_xlim(-1.22 * math.log(widest), 1.22 * math.log(widest))
    axes.set_xlabel("Failure rate or repair time: better to the left, worse to the right")
    axes.axvline(0, color=INK, linewidth=1)
    axes.grid(False, axis="y")
    axes.tick_params(axis="y", length=0, labelsize=9)
    handles = [Patch(color=colour, alpha=alpha, linewidth=0, label=label) for label, (colour, alpha) in legend.items()]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), fontsize=9)
    return figure


def _ticks(widest: float) -> list[float]:
    """Round factors that keep clear of each other, and the widest."""
    ticks: list[float] = [widest]
    for factor in (100, 30, 10, 5, 3, 2, 1.5, 1.2, 1.1):
        if min(math.log(ticks[-1] / factor), math.log(factor)) > 0.25 * math.log(widest):
            ticks.append(factor)
    return ticks
