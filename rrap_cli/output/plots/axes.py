"""Scales whose labels are plain text."""

import math
from collections.abc import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from rrap_cli.evaluation.safety import is_on_demand
from rrap_cli.model.problem import Case, Problem
from rrap_cli.wording import pfd_text, reliability_text

Place = Callable[[float], float]


def reliability_axis(axes: Axes, unreliabilities: Sequence[float], problem: Problem, case: Case) -> Place:
    """Returns where an unreliability goes. A wide range gets a scale of nines, and so does one too close to 1."""
    positive = [value for value in unreliabilities if value > 0] or [1e-3]
    low, high = min(positive), max(positive)
    label, is_loop = f"System {case.measure}", is_on_demand(problem, case.measure)
    if high < 15 * low and low > 1e-7 and not is_loop:
        axes.set_xlabel(label)
        axes.xaxis.set_major_locator(MaxNLocator(5 if low < 1e-3 else 9, steps=[1, 2, 5]))
        return lambda unreliability: 1 - unreliability
    decades = range(math.floor(math.log10(low)) - 1, 1)
    steps: Sequence[int] = (1, 2, 5) if high < 150 * low else (1,)
    steps = range(1, 10) if is_loop and high < 4 * low else steps
    ticks = [step * 10.0**power for power in decades for step in steps if low / 1.3 <= step * 10.0**power <= high * 1.3]
    ticks = [tick for tick in ticks[:: 1 + len(ticks) // 8] if tick < 1] or [low]
    labels = [reliability_text(1 - tick, tick, 1, 1) if tick > 5e-8 else f"1 - {tick:.0e}" for tick in ticks]
    axes.set_xticks([-math.log10(tick) for tick in ticks], map(pfd_text, ticks) if is_loop else labels)
    axes.set_xlabel("PFDavg (logarithmic scale)" if is_loop else f"{label} (scale of nines)")
    return lambda unreliability: -math.log10(unreliability or low / 10)


def target_label(problem: Problem, case: Case) -> str:
    is_loop = is_on_demand(problem, case.measure)
    return f"Target {pfd_text(1 - (case.target or 0)) if is_loop else case.target}"


def plain_labels(axis: Axis) -> None:
    """Millions in full, since a factor above the axis is easily missed."""
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))


def log_labels(axis: Axis, most: int = 7) -> None:
    """For a logarithmic axis, whose own labels would be set as mathematics."""
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,), numticks=most))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())
