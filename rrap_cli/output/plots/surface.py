"""The Pareto front of several resources, seen from above: a dot for each point, coloured by its reliability."""

from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from rrap_cli.output.plots import short
from rrap_cli.output.plots.axes import log_labels, plain_labels, reliability_axis
from rrap_cli.output.plots.staircase import WIDE, title
from rrap_cli.output.plots.tradeoff import mark
from rrap_cli.output.views import cells
from rrap_cli.studies.front import Front
from rrap_cli.wording import money_text

MOST_SHAPES = 2_000
"""More dots than this go into a PDF or an SVG as one image."""


def draw(front: Front) -> Figure:
    """A panel for each further resource against the first."""
    first, *others = front.resources
    results = sorted((point.result for point in front.points), key=lambda each: -(each.down or 0.0))
    downs = [each.down or 0.0 for each in results]
    figure = Figure(figsize=(2.6 + 5 * len(others), 6))
    figure.suptitle(short(cells.heading(front.problem), 70), fontweight="bold")
    grid = figure.add_gridspec(2, len(others), height_ratios=[22, 1])
    scale = figure.add_subplot(grid[1, :])
    place = reliability_axis(scale, downs, front.problem, front.case)
    levels = [place(down) for down in downs]
    ticks, labels, name = scale.get_xticks(), [each.get_text() for each in scale.get_xticklabels()], scale.get_xlabel()
    size = min(40, max(4, 40_000 / len(results)))

    for column, other in enumerate(others):
        axes = figure.add_subplot(grid[0, column])
        x, y = ([each.resources[axis].used for each in results] for axis in (first, other))
        dots = axes.scatter(x, y, size, levels, norm=Normalize(), linewidths=0, rasterized=len(x) > MOST_SHAPES)
        for axis, set_scale, resource, uses in (
            (axes.xaxis, axes.set_xscale, first, x),
            (axes.yaxis, axes.set_yscale, other, y),
        ):
            axis.set_label_text(short(cells.capital(resource), 45))
            if 0 < WIDE * min(uses) < max(uses):
                set_scale("log")
                log_labels(axis)
            else:
                plain_labels(axis)
        if (best := front.least_tco) and best.objective is not None:
            label = f"Least TCO{'' if best.status == 'optimal' else ' found'}: {money_text(best.objective)}"
            mark(axes, [(best.resources[first].used, best.resources[other].used)], "*", label)
            axes.legend(loc="best" if len(x) < MOST_SHAPES else "upper left", fontsize=9, frameon=True)
        if not column:
            axes.set_title(title(front) + ("" if front.unproved_up_to is None else ", not whole"), fontsize=10)

    bar = figure.colorbar(dots, cax=scale, orientation="horizontal", label=name)
    if "scale" in name:  # the bar has reset the labels of its axis
        within = [at for at, tick in enumerate(ticks) if min(levels) <= tick <= max(levels)]
        bar.set_ticks([ticks[at] for at in within], labels=[labels[at] for at in within])
    return figure
