"""Single solves, each in a fresh process, and the same under another installed release where one is named."""

import json
import math
import os
import statistics
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.plants import Data
from benchmarks.sections import Settings
from benchmarks.timing import command_process
from rrap_cli import from_dict, load
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views.cells import EMPTY, figure

HERE = Path(__file__).parent
GRACE = 30.0
"""Seconds past the time limit after which a process is ended."""
SAME = 3e-6
"""Two losses that are each proved to the default gap differ by less."""
COMMANDS = ("solve p3 --case tco", "compare all", "front plant-100")


@dataclass(frozen=True)
class Trial:
    """`source` is a built-in name, a path, or what a problem file would hold."""

    name: str
    source: str | Data
    case: str


@dataclass(frozen=True)
class Solved:
    status: str
    loss: float | None = None
    gap: float | None = None
    seconds: float | None = None


def trials_of(sources: Iterable[str | Data], most_cases: int | None = None) -> Iterator[Trial]:
    for source in sources:
        problem = load(source) if isinstance(source, str) else from_dict(source)
        for case in list(problem.cases)[:most_cases]:
            yield Trial(f"{problem.name}, {case}", source, case)


def table(title: str, trials: Iterable[Trial], settings: Settings) -> Table:
    """The two releases take turns, so a busy machine costs both alike."""
    rows, ratios, faults = [], [], []
    for trial in trials:
        ours = solved(trial, None, settings)
        rows.append([trial.name, figure(ours.loss, 9), _time(ours)])
        if settings.beside:
            theirs = solved(trial, settings.beside, settings)
            ratio = ours.seconds / theirs.seconds if ours.status == theirs.status == "optimal" else None
            rows[-1] += [_time(theirs), figure(ratio, 2)]
            ratios += [ratio] if ratio else []
            faults += [f"{trial.name}: the two releases contradict each other."] * contradict(ours, theirs)
    header = ["Problem", "Least loss", "CPU seconds"]
    if settings.beside:
        header += [release_name(settings.beside), "Ratio"]
    if ratios:
        mean, most = statistics.geometric_mean(ratios), max(ratios)
        faults.append(
            f"Where both prove the optimum, the ratio is {mean:.2f} as a geometric mean, and {most:.2f} at most."
        )
    return Table(title, header, rows, faults)


def commands(settings: Settings) -> Table:
    """Whole processes, by the clock on the wall."""
    rows = []
    for command in COMMANDS:
        pythons = [*_python(None), "-m"], [*_python(settings.beside), "-m"]
        rounds = [
            [command_process([*each, "rrap_cli", *command.split()]) for each in pythons]
            for _ in range(settings.repeats)
        ]
        medians = [statistics.median(run[1] for run in own) if own[0][0] else None for own in zip(*rounds)]
        ratio = medians[0] / medians[1] if all(medians) else None
        rows.append(
            [f"rrap {command}", *(figure(each) if each else Cell("failed") for each in medians), figure(ratio, 2)]
        )
    return Table("Whole processes", ["Command", "Seconds", release_name(settings.beside), "Ratio"], rows)


def solved(trial: Trial, python: Path | None, settings: Settings) -> Solved:
    question = {
        "source": trial.source,
        "case": trial.case,
        "time_limit": settings.race_limit,
        "repeats": settings.repeats,
    }
    try:
        done = subprocess.run(
            [*_python(python), str(HERE / "one_trial.py")],
            input=json.dumps(question),
            capture_output=True,
            text=True,
            timeout=settings.race_limit + GRACE,
            env=os.environ | {"PYTHONPATH": str(HERE.parent)},
        )
    except subprocess.TimeoutExpired:
        return Solved("overran its limit")
    return Solved("crashed") if done.returncode else Solved(**json.loads(done.stdout))


def contradict(a: Solved, b: Solved) -> bool:
    """Whether one has a design that the other has proved impossible."""

    def beats(found: Solved, proof: Solved) -> bool:
        least = {"optimal": (proof.loss or 0) * (1 - SAME), "infeasible": math.inf}.get(proof.status, 0)
        return found.loss is not None and found.loss < least

    return beats(a, b) or beats(b, a)


def release_name(python: Path | None) -> str:
    return subprocess.check_output([*_python(python), "-m", "rrap_cli", "--version"], text=True).strip()


def python_of(path: Path) -> Path:
    """Of an environment, from its folder, its `rrap` or its Python. No link is followed, which would leave it."""
    folder = path / "bin" if path.is_dir() else path.parent
    return (path if path.name.startswith("python") and path.is_file() else folder / "python").absolute()


def _python(other: Path | None) -> Sequence[str]:
    """Another release is isolated, so that it cannot import this checkout."""
    return [str(other), "-I"] if other else [sys.executable]


def _time(found: Solved) -> Cell:
    if found.seconds is None:
        return Cell(found.status)
    if found.status in ("optimal", "infeasible"):
        return figure(found.seconds, 2)
    gap = EMPTY if found.gap is None else figure(found.gap, 2)
    return Cell(f"{found.seconds:.2g}, " + (f"gap {gap.text}" if gap.text else "no design"), found.seconds)
