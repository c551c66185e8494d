"""What a result takes for granted, in words. Only what bears on the problem and the case at hand is said."""

from collections.abc import Callable, Iterator

from rrap_cli.model.lives import Exponential, Gamma, time_text
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.problem import AVAILABILITY, TCO, Case, Problem
from rrap_cli.model.redundancy import Active
from rrap_cli.wording import listed


def assumptions(problem: Problem, case: Case) -> list[str]:
    over_time = _of_repair(problem) if case.measure == AVAILABILITY else _of_mission(problem)
    return [*_of_failures(problem), *over_time, *_of_spares(problem, case), *_of_costs(problem, case)]


def _where(problem: Problem, test: Callable[[Subsystem], object]) -> str:
    """The subsystems that pass the test, in words. Empty if none does."""
    names = [subsystem.name for subsystem in problem.subsystems if test(subsystem)]
    return "every subsystem" if len(names) == len(problem.subsystems) > 1 else listed(names)


def _parts(problem: Problem) -> list[Part]:
    return [part for subsystem in problem.subsystems for part in subsystem.parts]


def _of_failures(problem: Problem) -> Iterator[str]:
    if shared := _where(problem, lambda each: each.common_cause):
        yield f"In {shared}, a common cause takes a fixed share of each unit's hazard and fails all units at once."
        yield "Otherwise units fail independently. No cause is common to two subsystems, and no load shifts."
    else:
        yield "Units fail independently. There is no common cause, and no load shifts to the survivors."
    yield "A unit, a subsystem and the system each either work or have failed."
    if optional := _where(problem, lambda each: not each.min_units):
        yield f"A subsystem that is left out counts as failed and uses nothing. That is open to {optional}."


def _of_mission(problem: Problem) -> Iterator[str]:
    times = sorted({part.mission_time for part in _parts(problem) if part.mission_time})
    if len(times) > 1:
        span = f"from {time_text(times[0])} to {time_text(times[-1])}"
        yield f"Each unit must last its own mission_time, {span}, and nothing is repaired during it."
    else:
        length = f" of {time_text(times[0])}" if times else ""
        yield f"Every reliability refers to the same single mission{length}, and nothing is repaired during it."
    if steady := _where(problem, lambda each: any(isinstance(part.life, Exponential) for part in each.parts)):
        yield f"In {steady}, an MTBF or a failure rate is taken as constant: such units do not wear out."
    if ageing := _where(problem, lambda each: any(part.life and part.rate is None for part in each.parts)):
        yield f"In {ageing}, units with a stated life are new when the mission starts."


def _of_repair(problem: Problem) -> Iterator[str]:
    yield "Availability is the long-run share of time that the system is up."
    yield "Failure rates are constant, and repair times are exponential. A failure is noticed at once."
    yield "A repaired unit is as good as new. Units go on failing while the system is down."
    if limited := _where(problem, lambda each: each.crews):
        yield f"In {limited}, failed units wait for a free crew. No crew serves two subsystems."
    else:
        yield "The repair of every failed unit starts at once: there are always enough crews and spare parts."


def _of_spares(problem: Problem, case: Case) -> Iterator[str]:
    def waits(each: Subsystem) -> bool:
        return not isinstance(each.redundancy, Active)

    def exponential(each: Subsystem) -> bool:
        return waits(each) and not all(isinstance(part.life, Gamma) for part in each.parts)

    if cold := _where(problem, lambda each: waits(each) and not each.redundancy.dormancy):
        yield f"In {cold}, spares do not fail while they wait."
    if warm := _where(problem, lambda each: each.redundancy.dormancy):
        yield f"In {warm}, waiting spares fail at a fixed share of a running unit's rate."
    if case.measure != AVAILABILITY and (steady := _where(problem, exponential)):
        yield f"In {steady}, units have exponential lives once they run."
    if switched := _where(problem, lambda each: each.redundancy.switch < 1):
        yield f"In {switched}, the switch either works all mission or brings in no spare."
    if perfect := _where(problem, lambda each: waits(each) and each.redundancy.switch == 1):
        yield f"In {perfect}, switching to a spare is instant and never fails."


def _of_costs(problem: Problem, case: Case) -> Iterator[str]:
    if case.objective != TCO:
        return
    if case.discount_rate:
        yield (
            f"Costs after the purchase are spread evenly over {time_text(case.design_life)}, and discounted at "
            f"{100 * case.discount_rate:.12g}% a year. Prices do not rise, and nothing has a value at the end."
        )
    else:
        yield "Costs are not discounted."
    if any(part.running_cost for part in _parts(problem)):
        yield "Running costs are paid for every unit installed, whether it runs, waits or has failed."
    if case.measure != AVAILABILITY:
        yield "Downtime is charged as the unreliability times an outage that lasts the whole design life."
