"""What `task.evaluate` costs on P3, beside the function that a researcher would write for it.

Run it with `python -m benchmarks.scoring`.
"""

import math
import statistics
import time
from collections.abc import Callable, Sequence

import numpy as np

from rrap_cli import Task, load
from rrap_cli.output.document import Document, Table
from rrap_cli.output.formats import render
from rrap_cli.output.views.cells import fixed

ALPHA = [2.330e-5, 1.450e-5, 0.541e-5, 8.050e-5, 1.950e-5]
V, W = [1, 2, 3, 4, 2], [7, 8, 8, 6, 9]
ALPHAS, VS, WS = np.array([ALPHA, V, W])
BATCH, DESIGNS, ROUNDS = 50, 1_000, 41


def in_python(design: np.ndarray) -> tuple[float, list[float]]:
    values = design.tolist()
    volume = cost = weight = 0.0
    works = []
    for x, r, alpha, v, w in zip(map(round, values[:5]), values[5:], ALPHA, V, W):
        links = math.exp(x / 4)
        works.append(1 - (1 - r) ** x)
        volume += v * x * x
        cost += alpha * (-1000 / math.log(r)) ** 1.5 * (x + links)
        weight += w * x * links
    return 1 - bridge(*works), [volume / 110 - 1, cost / 175 - 1, weight / 200 - 1]


def in_numpy(designs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    x, r = np.rint(designs[:, :5]), designs[:, 5:]
    links = np.exp(x / 4)
    volume = (VS * x * x).sum(axis=1)
    cost = (ALPHAS * (-1000 / np.log(r)) ** 1.5 * (x + links)).sum(axis=1)
    weight = (WS * x * links).sum(axis=1)
    return 1 - bridge(*(1 - (1 - r) ** x).T), np.column_stack([volume / 110 - 1, cost / 175 - 1, weight / 200 - 1])


def bridge(a, b, c, d, e):
    """Factored on the middle subsystem."""
    return e * (a + c - a * c) * (b + d - b * d) + (1 - e) * (a * b + c * d - a * b * c * d)


def beside_handwritten() -> Table:
    """The two take turns, and the ratio is the median of the rounds', so a busy moment costs both alike."""
    problem = load("p3")
    task = Task(problem, problem.case("reliability"), 10**12)
    designs = np.random.default_rng(1).uniform(task.lower, task.upper, (DESIGNS, len(task.lower)))
    trials = [
        ("One design", "Python", in_python, list(designs)),
        (f"A batch of {BATCH}", "NumPy", in_numpy, 5 * np.split(designs, DESIGNS // BATCH)),
    ]
    rows = []
    for name, language, by_hand, calls in trials:
        for call in calls:
            for ours, theirs in zip(task.evaluate(call), by_hand(call)):
                np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-11)
        rounds = [(_microseconds(task.evaluate, calls), _microseconds(by_hand, calls)) for _ in range(ROUNDS)]
        times = [fixed(statistics.median(column), 1) for column in zip(*rounds)]
        rows.append([name, language, *times, fixed(statistics.median(ours / theirs for ours, theirs in rounds))])
    return Table("Scoring P3 for a plug-in", ["Call", "By hand in", "rrap (µs)", "By hand (µs)", "Ratio"], rows)


def _microseconds(function: Callable[[np.ndarray], object], calls: Sequence[np.ndarray]) -> float:
    started = time.perf_counter()
    for call in calls:
        function(call)
    return 1e6 * (time.perf_counter() - started) / len(calls)


if __name__ == "__main__":
    print(render(Document("", [beside_handwritten()]), "table"), end="")
