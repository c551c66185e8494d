"""The Pareto front as a staircase: the least that each level of reliability costs."""

from matplotlib.figure import Figure

from rrap_cli.output.plots import short
from rrap_cli.output.plots.axes import log_labels, plain_labels, reliability_axis, target_label
from rrap_cli.output.plots.tradeoff import BLUE, GREY, mark, nothing
from rrap_cli.output.views import cells
from rrap_cli.studies.front import Front
from rrap_cli.wording import money_text

MOST_DOTS = 150
"""More would merge into a thick line."""
WIDE = 50
"""The ratio of the dearest point to the cheapest from which the scale is logarithmic."""


def title(front: Front) -> str:
    resolution = f", at a resolution of {100 * front.resolution:g}%" if front.resolution else ""
    return short(f"Pareto front, case {front.case.name}") + resolution


def draw(front: Front) -> Figure:
    figure = Figure(figsize=(7.6, 4.6))
    figure.suptitle(short(cells.heading(front.problem), 70), fontweight="bold")
    axes, results = figure.subplots(), [point.result for point in front.points]
    axes.set_title(title(front), fontsize=10)
    if not results:
        nothing(axes)
        return figure

    place = reliability_axis(axes, [each.down or 0.0 for each in results], front.problem, front.case)
    x, y = [place(each.down or 0.0) for each in results], [each.resources[front.resource].used for each in results]
    # Any level above one point's takes the next point's outlay.
    dot = "." if len(results) <= MOST_DOTS else ""
    axes.plot(x, y, marker=dot, drawstyle="steps-pre", color=BLUE, label=f"Least {short(front.resource, 30)}")
    axes.set_ylabel(short(cells.capital(front.resource), 45))
    if 0 < WIDE * y[0] < y[-1]:
        axes.set_yscale("log")
        log_labels(axes.yaxis)
    else:
        plain_labels(axes.yaxis)

    if (best := front.least_tco) and best.objective is not None:
        name = "Least TCO" if best.status == "optimal" else "Least TCO found"
        spot = place(best.down or 0.0), best.resources[front.resource].used
        mark(axes, [spot], "*", f"{name}: {money_text(best.objective)}")
    if front.case.target and x[0] <= (target := place(1 - front.case.target)) <= x[-1]:
        axes.axvline(target, color=GREY, linestyle="--", linewidth=1, label=target_label(front.problem, front.case))
    if front.unproved_up_to is not None:
        mark(axes, [(x[0], y[0])], "x", "Not proved below here" if results[0].status == "optimal" else "Not proved")
    axes.legend(loc="lower right", fontsize=9, frameon=True)
    return figure
