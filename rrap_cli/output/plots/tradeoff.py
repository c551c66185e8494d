"""Cost against reliability: the frontier, and the costs of ownership with their sum."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Result
from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.files.parameters import TARGET
from rrap_cli.model.problem import RELIABILITY, TCO, Problem
from rrap_cli.output.plots import short
from rrap_cli.output.plots.axes import log_labels, plain_labels, reliability_axis, target_label
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import costs_of
from rrap_cli.output.views.sweep import parameter_label
from rrap_cli.solvers.notes import inferred_note
from rrap_cli.studies.curve import Curve
from rrap_cli.studies.sweep import Sweep
from rrap_cli.wording import money_text, pfd_text, reliability_text

BLUE, ORANGE, GREEN, PURPLE, GREY, INK = "#2f6db0", "#d9791f", "#2e8b57", "#7d5ba6", "#8793a0", "#1d2733"
RED = "#c0392b"
COSTS = {
    "procurement": BLUE,
    "replacement": GREEN,
    "repair": GREEN,
    "running": PURPLE,
    "downtime": ORANGE,
    "total": INK,
}


def draw(problem: Problem, panels: Sequence[Curve | Sweep], decided: Result | None = None) -> Figure:
    """A plot of cost against reliability marks the design that was `decided` on."""
    figure = Figure(figsize=(7.6 if len(panels) == 1 else 12.5, 4.6))
    figure.suptitle(short(cells.heading(problem), 70), fontweight="bold")
    for axes, panel in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels):
        if isinstance(panel, Curve):
            _ownership(axes, problem, panel, decided)
        else:
            _sweep(axes, panel, decided)
    for note in inferred_note(panels[0].case):
        figure.supxlabel(note, fontsize=7.5, color="#566373")
    return figure


def _ownership(axes: Axes, problem: Problem, curve: Curve, decided: Result | None) -> None:
    axes.set_title(short(f"Costs of ownership, case {curve.case.name}"), fontsize=10)
    if not curve.minimum:
        return nothing(axes)
    best, points = curve.minimum.scored, [point.scored for point in curve.points]
    place = reliability_axis(axes, [each.down for each in points], problem, curve.case)
    x = [place(each.down) for each in points]
    for part in (*costs_of(points), "total"):
        y = [getattr(each.tco, part) for each in points]
        label = "TCO, their sum" if part == "total" else cells.capital(part)
        axes.plot(x, y, ".-", color=COSTS[part], linewidth=2.2 if part == "total" else 1.4, label=label)
    mark(axes, [(at, p.scored.objective) for at, p in zip(x, curve.points) if not p.proved], "x", "Not proved")
    name = "Minimum" if curve.minimum.proved else "Least found"
    below_target = best.up < (curve.case.target or 0)
    is_loop = is_on_demand(problem, curve.case.measure)
    if below_target:
        name += " short of the target" if is_loop else " below the target"
    where = pfd_text(best.down) if is_loop else reliability_text(best.up, best.down, 4, 5)
    mark(
        axes,
        [(place(best.down), best.objective)],
        "*",
        f"{name}: {money_text(best.objective)} at {where}",
    )
    if below_target and decided and decided.down is not None and decided.objective is not None:
        label = f"The decision: {money_text(decided.objective)}"
        mark(axes, [(place(decided.down), decided.objective)], "o", label)
    if curve.case.target and min(x) <= (target := place(1 - curve.case.target)) <= max(x):
        axes.axvline(target, ymax=0.8, color=GREY, linestyle="--", linewidth=1, label=target_label(problem, curve.case))
    axes.set_ylabel("Cost")
    plain_labels(axes.yaxis)
    axes.set_ylim(-0.02 * axes.get_ylim()[1], axes.get_ylim()[1] * 1.2)
    axes.legend(loc="upper center", ncols=2, fontsize=9)


def _sweep(axes: Axes, study: Sweep, decided: Result | None) -> None:
    case, parameter = study.case, study.parameter
    pairs = [
        (value, result)
        for value, result in sorted(zip(study.values, study.results), key=lambda pair: pair[0])
        if result.design
    ]
    missing = len(study.results) - len(pairs)
    axes.set_title(
        short(f"Case {case.name}") + f"; {missing} of {len(study.results)} points have no design" * bool(missing),
        fontsize=10,
    )
    if not pairs:
        return nothing(axes)
    results = [result for _, result in pairs]
    if study.varied.is_limit if case.objective == RELIABILITY else parameter == TARGET:
        spent = parameter if case.objective == RELIABILITY else case.objective
        place = reliability_axis(axes, [result.down or 0.0 for result in results], study.problem, case)
        x, y = [place(each.down or 0.0) for each in results], [each.resources[spent].used for each in results]
        axes.set_ylabel(short(cells.capital(spent), 45))
        axes.plot(x, y, ".-", color=BLUE, label="Best design at each point")
        plain_labels(axes.yaxis)
        if decided and decided.down is not None:
            mark(axes, [(place(decided.down), decided.resources[spent].used)], "*", "The decision")
    else:
        loss = cells.loss_name(case, study.problem)
        x, y = [value for value, _ in pairs], [loss_of(case, result) for result in results]
        axes.set_xlabel(short(cells.capital(parameter_label(study))))
        axes.set_ylabel("Cost" if case.objective == TCO else short(cells.capital(loss), 45))
        for part in costs_of(results) if case.objective == TCO else ():
            amounts = [getattr(each.tco, part) for each in results]
            axes.plot(x, amounts, ".-", color=COSTS[part], label=cells.capital(part))
        axes.plot(x, y, ".-", color=INK, linewidth=2.2, label=short(f"Least {loss}", 30))
        if case.objective != RELIABILITY:
            plain_labels(axes.yaxis)
        if 0 < (8 if study.by_factor else 30) * x[0] < x[-1]:
            axes.set_xscale("log")
            log_labels(axes.xaxis)
    changed = [at for at in range(1, len(x)) if cells.changes(results[at - 1].design, results[at].design)]
    mark(axes, [(x[at], y[at]) for at in changed], "D", "x changes")
    mark(axes, [(a, b) for a, b, result in zip(x, y, results) if result.status != "optimal"], "x", "Not proved")
    axes.legend(fontsize=9)


def mark(axes: Axes, points: list[tuple[float, float]], marker: str, label: str) -> None:
    if points:
        size, colour = {"*": (14, RED), "o": (8, RED), "D": (5, ORANGE), "x": (9, RED)}[marker]
        axes.plot(*zip(*points), marker, color=colour, markersize=size, label=label)


def nothing(axes: Axes, why: str = "No feasible design") -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, why, ha="center", transform=axes.transAxes)
