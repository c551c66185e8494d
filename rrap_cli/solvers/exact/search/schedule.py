"""Which method runs when. They share the incumbents, and take turns by the work that each has done.

A unit of work is about what one piece costs in one round. No clock sets the turns, so a solve is repeatable.
"""

from collections.abc import Iterator

from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.program import Program
from rrap_cli.solvers.exact.proof.reach import MostReliable
from rrap_cli.solvers.exact.proof.whole import WholeSearch, is_long_series
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.grouping import SMALL_GROUP, with_groups_listed
from rrap_cli.solvers.exact.search.ladder import Ladder
from rrap_cli.solvers.exact.search.local import LocalSearch
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

HEAD_START, HEAD_START_PER_PIECE = 350_000, 60
"""Of the branch and bound, where all groups are small: a little over the work that the literature's problems take."""
LONG_HEAD_START = 6
"""So many head starts more where the ladder is slow."""
MINOR = 8
"""A method that seldom decides the kind of problem at hand gets so many times less work than one that does."""
PATIENCE, STALEST = 100, 10
"""The local search's share halves after so many changes without a better design, and falls at most so many times."""

Method = Iterator[int]
"""Does a little more on each call, and says how much work that was."""


def search(incumbents: Incumbents, clock: Clock) -> Method:
    """Runs until the incumbents are proved, or no bound can be made tighter. It may raise OutOfTime."""
    program = incumbents.program
    hints, design = first_hints(program)
    incumbents.improve = finder = DesignFinder(incumbents, hints.multipliers[0])
    incumbents.offer(program, program.root.hinted(hints), design)
    if smaller := with_groups_listed(program, incumbents.size, clock):
        program, (hints, _) = smaller, first_hints(smaller)
    whole = WholeSearch(program, hints, incumbents, Advisor, clock)
    for work in _methods(whole, finder, clock):
        yield work
        if not whole.queue or incumbents.proved:
            return


def _methods(whole: WholeSearch, finder: DesignFinder, clock: Clock) -> Method:
    program, incumbents = whole.program, whole.incumbents
    rounds, local = whole.rounds(), _local_search(finder, clock)
    small = all(len(group.members) <= SMALL_GROUP for group in program.risk.system.groups)
    head_start = HEAD_START + HEAD_START_PER_PIECE * len(program.root.piece)
    if small:
        yield from _for_a_while(rounds, head_start)
    # Where r is chosen and groups are small, polishing beats the greedy rule and merges beat the ladder.
    smooth = small and program.pieces.continuous
    if not (smooth and incumbents.values):
        yield next(local)
    if incumbents.case.target and not incumbents.values:
        yield from _reach_target(incumbents, clock)
        if program.pieces.continuous and incumbents.values:
            finder.polish_best()
    if _branching_comes_first(program, small):
        yield from _for_a_while(rounds, LONG_HEAD_START * head_start)

    ladder = Ladder(finder, clock)
    climb = iter(()) if smooth else ladder.run()
    done = {climb: 0, rounds: 0, local: 0}
    while True:
        method = min(done, key=done.__getitem__)
        if (work := next(method, None)) is None:
            del done[method]
            continue
        branching_leads = small or climb not in done
        minor = {climb: False, rounds: not branching_leads, local: ladder.joinable}[method]
        done[method] += MINOR * work if minor else work
        yield work


def _branching_comes_first(program: Program, small: bool) -> bool:
    """The ladder is slow where r is chosen, and under several limits. But merges of large groups are slower still."""
    several_limits = len(program.goal.limits) > 2
    if is_long_series(program):
        return small and (program.pieces.continuous or several_limits)
    return program.pieces.continuous


def _for_a_while(method: Method, allowed: int) -> Method:
    while allowed > 0 and (work := next(method, None)):
        allowed -= work
        yield work


def _local_search(finder: DesignFinder, clock: Clock) -> Method:
    """Its work counts for more, and so its turns come less often, the longer the incumbents stay as they are."""
    incumbents = finder.incumbents
    best, stale = incumbents.best, 0
    local = LocalSearch(finder, clock)
    finder.mend = local.mend
    for work in local.run():
        best, stale = incumbents.best, stale + 1 if incumbents.best == best else 0
        yield int(work * min(1 + stale / PATIENCE, STALEST))


def _reach_target(incumbents: Incumbents, clock: Clock) -> Method:
    """Maximise the reliability until a design meets the target, which gives the incumbents their first."""
    reliable = MostReliable(incumbents)
    for work in search(reliable, clock):
        reliable.report()
        if incumbents.values or incumbents.proved:
            return
        yield work
    reliable.report()
