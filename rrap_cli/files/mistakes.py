"""Notes on what is valid, but is likely a mistake that changes the answer."""

import math
import re
from collections.abc import Iterator

from rrap_cli.errors import quoted
from rrap_cli.model.formula import RUNNING
from rrap_cli.model.kinds import Regime
from rrap_cli.model.prices import Flat
from rrap_cli.model.problem import COST, Problem
from rrap_cli.model.structure import IN, OUT, Block, Links
from rrap_cli.notes import reading
from rrap_cli.wording import listed

DRAWN_WHILE_RUNNING = re.compile(
    r"power|energy|fuel|watt|heat|consum|(?<![a-z])(kw|kwh|kva|amps?|current|draw)(?![a-z])"
)
LINKS_TRIED = 300
"""Bounds the time that the search for a route against the links takes."""


def likely_mistakes(problem: Problem, asks_for_sil: bool) -> Iterator[str]:
    yield from _unused_repair(problem)
    yield from _upgrades(problem)
    if asks_for_sil or any(each.proof_test for each in problem.subsystems):
        yield from _untested(problem)
    yield from _spares_that_draw(problem)
    for each in problem.subsystems:
        if each.load and each.max_units and each.max_units < min(each.duty.required):
            sentence = "the max_units of {} cannot carry the full load. Check that load and capacity are in one unit."
            yield reading(each.place, sentence, quoted(each.name))


def _untested(problem: Problem) -> Iterator[str]:
    sentence = "there is no proof_test for {}, so every failure counts as found at once. If some stay hidden, give one."
    for each in problem.subsystems:
        if not each.proof_test and any(part.mttr for part in each.parts):
            yield reading(each.place, sentence, quoted(each.name))


def _upgrades(problem: Problem) -> Iterator[str]:
    for each in problem.subsystems:
        old = [part for part in each.parts if 0 < part.installed < (each.max_units or math.inf)]
        if old and len(each.parts) > 1 and not (each.mixing or each.common_cause):
            sentence = "no other part can join the installed units of {}. To allow that, write `mixing: true`."
            yield reading(each.place, sentence, quoted(each.name))
        if COST in problem.resources and any(part.price == Flat(0.0) and part.at_most is None for part in old):
            sentence = "more of the installed units of {} can be bought for nothing. Give their price, or at_most."
            yield reading(each.place, sentence, quoted(each.name))
        if COST not in problem.resources and any(part.installed for part in each.parts):
            sentence = "the installed units of {} save nothing, since only a resource named cost leaves them out."
            yield reading(each.place, sentence, quoted(each.name))


def _unused_repair(problem: Problem) -> Iterator[str]:
    if any(case.regime is not Regime.MISSION for case in problem.cases.values()):
        return
    sentence = (
        "no case uses the mttr of {}, since nothing is repaired during a mission. If units are, give the case "
        "`repair: true`. For the share of time up, give it `measure: availability`."
    )
    for each in problem.subsystems:
        if each.may_hold_spares and any(part.mttr and "mttr" not in part.figures for part in each.parts):
            yield reading(each.place, sentence, quoted(each.name))


def _spares_that_draw(problem: Problem) -> Iterator[str]:
    waiting = [each.name for each in problem.subsystems if each.redundancy.waits and each.may_hold_spares]
    waiting += [group.name for group in problem.copied if group.copies.standby]
    counted = {name for case in problem.cases.values() for name in (*case.enforced, case.objective)}
    for name, resource in problem.resources.items() if waiting else ():
        names = resource.use.names
        if name in counted and RUNNING not in names and DRAWN_WHILE_RUNNING.search(" ".join([name, *names]).lower()):
            example = re.sub(r"\bx\b", RUNNING, resource.use.text)
            yield (
                f"{resource.place}: {name} is charged for the spares that wait in {listed([*map(quoted, waiting)])}. "
                f"If only running units use it, write `use: {example}`."
            )


def backward_link(links: Links) -> tuple[Block, Block] | None:
    """A link whose use in the other direction would let some set of working blocks join in to out, if one is found."""
    written, onward, either = set(links.links), links.successors(), links.both_ways().successors()
    one_way = [(a, b) for a, b in links.links if a != IN and b != OUT and (b, a) not in written]
    for source, sink in one_way[:LINKS_TRIED]:
        # The route must not touch a block that would give it a short cut past the link.
        feeding = {block for block, following in onward.items() if source in following and block != sink}
        before = [] if IN in feeding else _route(either, IN, sink, {source, *feeding})
        short_cuts = {each for block in before for each in onward.get(block, ())} - {source}
        after = before and _route(either, source, OUT, {*before, *short_cuts})
        if after and not _route(onward, IN, OUT, onward.keys() - {*before, *after}):
            return source, sink
    return None


def _route(following: dict[Block, list[Block]], start: Block, end: Block, avoided: set[Block]) -> list[Block]:
    """The blocks on a shortest route, or none."""
    previous, queue = {start: start}, [start]
    for block in queue:
        fresh = [each for each in following.get(block, ()) if each not in previous and each not in avoided]
        previous |= dict.fromkeys(fresh, block)
        queue += fresh
    route = [end] if end in previous else []
    while route and route[-1] != start:
        route.append(previous[route[-1]])
    return route
