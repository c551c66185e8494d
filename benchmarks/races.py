"""rrap beside its peers: each solver in fresh processes, one after another, on the same case."""

import statistics
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from benchmarks import peers
from benchmarks.peers import RRAP
from benchmarks.sections import Settings
from benchmarks.timing import isolated
from rrap_cli import Problem
from rrap_cli.model.problem import Case
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views.cells import EMPTY, figure

PATIENCE, PATIENCE_IN_ALL = 1.0, 3.0
"""Seconds after which a solver gets no further solve in a process, and no further process."""
GRACE = 15.0
"""Seconds past the time limit after which a solver's process is ended."""
SAME = 1e-4
"""Losses this near are one optimum. A peer that passes a limit by its tolerance gains several times that share."""
NO_ANSWER = "no answer"


@dataclass(frozen=True)
class Entry:
    """`first` is the seconds of the first solve in a process, and `repeated` those of a later one."""

    status: str
    loss: float | None = None
    first: float | None = None
    repeated: float | None = None

    @property
    def proved(self) -> bool:
        return self.status == "optimal"


@dataclass(frozen=True)
class Race:
    name: str
    entries: dict[str, Entry]

    @property
    def best(self) -> float | None:
        """rrap's loss if it is proved, and else the least that any solver found."""
        losses = [entry.loss for entry in self.entries.values() if entry.loss is not None]
        return self.entries[RRAP].loss if self.entries[RRAP].proved else min(losses, default=None)


def race(name: str, problem: Problem, case: Case, solvers: Sequence[str], settings: Settings, processes: int) -> Race:
    """A process has one first solve, so the median of those takes several `processes`."""
    return Race(name, {solver: _enter(solver, problem, case, settings, processes) for solver in (RRAP, *solvers)})


def times(title: str, best: str, races: Sequence[Race]) -> Table:
    """`best` heads the column of optima."""
    rows = [
        [each.name, figure(each.best, 9), *(_time(entry, each.best) for entry in each.entries.values())]
        for each in races
    ]
    found = [fault for each in races for fault in faults(each)]
    verdict = "Every design is within its limits, and no proof is contradicted by another solver's design."
    return Table(title, ["Problem", best, *races[0].entries], rows, found or [verdict])


def ratios(races: Sequence[Race], headline: Sequence[str] = ()) -> Table:
    """Against the fastest peer that proves its answer. The races named in `headline` also get geometric means."""
    rows = []
    for each in races:
        ours, rivals = each.entries[RRAP], _provers(each)
        fastest = min(rivals, key=lambda name: rivals[name].repeated, default="none")
        cells = map(_rounded, _ratios(ours, rivals) or (None, None))
        rows.append([each.name, _rounded(ours.first), _rounded(ours.repeated), fastest, *cells])
    header = ["Problem", "rrap, first", "rrap, repeated", "Fastest peer", "Ratio, first", "Ratio, repeated"]
    chosen = [each for each in races if each.name in headline]
    return Table("Against the fastest peer", header, rows, list(_means(chosen)) if chosen else [])


def faults(race: Race) -> Iterator[str]:
    for name, entry in race.entries.items():
        if entry.status in (peers.MISJUDGED, peers.BROKEN, NO_ANSWER):
            yield f"{race.name}: {name} {'gave ' if entry.status == NO_ANSWER else ''}{entry.status}."
        for other, rival in race.entries.items():
            if rival.loss is None:
                continue
            beaten = entry.proved and rival.loss < entry.loss * (1 - SAME) - peers.LAST_DIGITS * (name != RRAP)
            if beaten or entry.status == "infeasible":
                yield f"{race.name}: {other} found {rival.loss:.9g}, which contradicts the proof by {name}."


def _enter(solver: str, problem: Problem, case: Case, settings: Settings, processes: int) -> Entry:
    """Medians over processes. A solve too long to be repeated stands for both times."""
    arguments = (solver, problem, case, settings.race_limit, 1 + settings.repeats, PATIENCE)
    firsts, later, started = [], [], time.perf_counter()
    while not firsts or (len(firsts) < processes and time.perf_counter() - started < PATIENCE_IN_ALL):
        found, _ = isolated(peers.run, *arguments, seconds=PATIENCE + settings.race_limit + GRACE)
        if found is None:
            return Entry(NO_ANSWER)
        answer, seconds = found
        if answer.loss is None:
            return Entry(answer.status)
        firsts.append(seconds[0])
        later += seconds[1:]
    return Entry(answer.status, answer.loss, statistics.median(firsts), statistics.median(later or firsts))


def _time(entry: Entry, best: float | None) -> Cell:
    if entry.loss is None:
        return Cell(entry.status)
    text = _rounded(entry.repeated).text + ("" if entry.proved else " *")
    if best and (excess := entry.loss / best - 1) > SAME:
        text += f" (+{_rounded(100 * excess).text}%)"
    return Cell(text, entry.repeated)


def _provers(race: Race) -> dict[str, Entry]:
    return {name: entry for name, entry in race.entries.items() if name != RRAP and entry.proved}


def _ratios(ours: Entry, rivals: dict[str, Entry]) -> tuple[float, float] | None:
    if not (ours.proved and rivals):
        return None
    first = min(entry.first for entry in rivals.values())
    return first / ours.first, min(entry.repeated for entry in rivals.values()) / ours.repeated


def _means(races: Sequence[Race]) -> Iterator[str]:
    """RePyability also gets a mean of its own, for which its optima count even where it has no proof."""
    names = ", ".join(each.name for each in races)
    rivals = {"the fastest peer on each": list(map(_provers, races)), peers.EXACT: list(map(_repyability, races))}
    for rival, fields in rivals.items():
        pairs = [_ratios(each.entries[RRAP], field) for each, field in zip(races, fields)]
        if all(pairs):
            first, repeated = (_rounded(statistics.geometric_mean(column)).text for column in zip(*pairs))
            yield (
                f"On {names}, rrap is {first} times as fast as {rival} in a first solve, "
                f"and {repeated} times in a repeated one, as geometric means."
            )


def _repyability(race: Race) -> dict[str, Entry]:
    entry = race.entries[peers.EXACT]
    return {peers.EXACT: entry} if entry.loss is not None and entry.loss <= race.best * (1 + SAME) else {}


def _rounded(value: float | None) -> Cell:
    """Two digits, without an exponent."""
    return EMPTY if value is None else Cell(f"{float(f'{value:.2g}'):,.10g}", value)
