"""Which method runs when. They share the incumbents, and take turns by the work that each has done.

A unit of work is about what one piece costs in one round. No clock sets the turns, so a solve is repeatable.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rrap_cli.solvers.exact.proof.goal import RISK, Goal
from rrap_cli.solvers.exact.proof.incumbents import Incumbents
from rrap_cli.solvers.exact.proof.whole import WholeSearch
from rrap_cli.solvers.exact.search.branching import Advisor
from rrap_cli.solvers.exact.search.designs import DesignFinder
from rrap_cli.solvers.exact.search.ladder import Ladder
from rrap_cli.solvers.exact.search.local import LocalSearch
from rrap_cli.solvers.exact.search.start import first_hints
from rrap_cli.solvers.outcome import Clock

SMALL_GROUP = 12
"""Where no group is larger, the branch and bound is nearly always the quickest, so it has a head start."""
HEAD_START, HEAD_START_PER_PIECE = 350_000, 60
"""In work: a little over what the literature's problems take."""
LADDER_SHARE, BRANCHING_SHARE, LOCAL_SHARE = 4.0, 1.0, 1.0
"""Of the work. Where groups are small, the branch and bound and the ladder trade shares."""
STALE_SHARE = 0.1
"""The least that the local search's share falls to, as its work since the last better design grows."""
PATIENCE = 5_000_000
"""The work without a better design that halves that share."""

Method = Iterator[int]
"""Does a little more on each call, and says how much work that was."""


def search(incumbents: Incumbents, clock: Clock) -> Method:
    """Runs until the incumbents are proved, or no bound can be made tighter. It may raise OutOfTime."""
    program = incumbents.program
    hints, design = first_hints(program)
    finder = DesignFinder(incumbents, hints.multipliers[0])
    incumbents.improve = finder
    incumbents.offer(program, program.root.hinted(hints), design)
    whole = WholeSearch(program, hints, incumbents, Advisor, clock)
    rounds = whole.rounds()
    small = all(len(group.members) <= SMALL_GROUP for group in program.risk.system.groups)
    head_start = HEAD_START + HEAD_START_PER_PIECE * len(program.root.piece) if small else 0
    while head_start > 0 and (work := next(rounds, None)):
        head_start -= work
        yield work
    if not whole.queue or incumbents.proved:
        return

    local, ladder = _slowing(LocalSearch(finder, clock).run(), incumbents), Ladder(finder, clock)
    yield next(local)
    ladder_share, branching_share = (BRANCHING_SHARE, LADDER_SHARE) if small else (LADDER_SHARE, BRANCHING_SHARE)
    shares = {ladder.run(): ladder_share, rounds: branching_share, local: LOCAL_SHARE}
    if not incumbents.values and not program.goal.maximises_reliability:
        shares = {_reach_target(incumbents, clock): LADDER_SHARE, **shares}
    done = dict.fromkeys(shares, 0.0)
    while whole.queue and not incumbents.proved:
        method = min(done, key=done.__getitem__)
        if (work := next(method, None)) is None:
            del done[method]
            continue
        if method is rounds and ladder.search and not small:  # the quotient's search does the same job better
            work *= 10
        done[method] += work / shares[method]
        yield work


def _slowing(method: Method, incumbents: Incumbents) -> Method:
    """Its work counts for more, and so its turns come less often, the longer the incumbents stay as they are."""
    best, stale = incumbents.best, 0
    for work in method:
        best, stale = incumbents.best, stale + work if incumbents.best == best else 0
        yield int(work * min(1 + stale / PATIENCE, 1 / STALE_SHARE))


def _reach_target(incumbents: Incumbents, clock: Clock) -> Method:
    """Maximise the reliability until a design meets the target, which gives the incumbents their first."""
    goal = incumbents.program.goal
    weights = 1.0 * (np.arange(len(goal.weights)) == RISK)
    program = replace(incumbents.program, goal=Goal(weights, goal.limits, goal.logarithmic))
    reliable = Incumbents(program, 1, incumbents.gap)
    for work in search(reliable, clock):
        if reliable.values:
            incumbents.adopt(reliable)
        if incumbents.values:
            return
        yield work
    incumbents.adopt(reliable)
