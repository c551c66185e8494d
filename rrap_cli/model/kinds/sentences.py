"""Assumptions that several kinds share. `{}` stands for the names of subsystems."""

from collections.abc import Iterator

from rrap_cli.model.lives import Exponential
from rrap_cli.model.parts import Subsystem

EXPONENTIAL_SPARES = "In {}, units have exponential lives once they run."


def of_lives(subsystem: Subsystem) -> Iterator[str]:
    if any(isinstance(part.life, Exponential) for part in subsystem.parts):
        yield "In {}, an MTBF or a failure rate is taken as constant: such units do not wear out."
    if any(part.life and part.rate is None for part in subsystem.parts):
        yield "In {}, units with a stated life are new when the mission starts."


def of_repair(subsystem: Subsystem) -> Iterator[str]:
    yield "In {}, failure rates are constant, and repair times are exponential. A failure is noticed at once."
    yield "A repaired unit is as good as new. Units go on failing while the system is down."
    if subsystem.crews:
        yield "In {}, failed units wait for a free crew. No crew serves two subsystems."
    else:
        yield "In {}, the repair of every failed unit starts at once: there are always enough crews and spare parts."


def of_spares(subsystem: Subsystem) -> Iterator[str]:
    redundancy = subsystem.redundancy
    if not redundancy.waits:
        return
    if redundancy.dormancy:
        yield "In {}, waiting spares fail at a fixed share of a running unit's rate."
    else:
        yield "In {}, spares do not fail while they wait."
    if redundancy.switch < 1:
        yield "In {}, the switch either works all mission or brings in no spare."
    if any(part.start < 1 for part in subsystem.parts):
        yield "In {}, a spare may fail to start each time it is called. It has then failed, and the next is called."
    elif redundancy.switch == 1:
        yield "In {}, switching to a spare is instant and never fails."
