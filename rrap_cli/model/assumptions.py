"""What a result takes for granted, in words. Only what bears on the problem and the case at hand is said."""

from collections.abc import Callable, Iterator

from rrap_cli.errors import quoted
from rrap_cli.model.lives import time_text
from rrap_cli.model.parts import Part, Subsystem
from rrap_cli.model.problem import AVAILABILITY, TCO, Case, Problem
from rrap_cli.wording import listed


def assumptions(problem: Problem, case: Case) -> list[str]:
    sections = (_of_failures(problem), _of_time(problem, case), _of_kinds(problem, case), _of_costs(problem, case))
    return [sentence for section in sections for sentence in section]


def _named(problem: Problem, names: list[str]) -> str:
    return "every subsystem" if len(names) == len(problem.subsystems) > 1 else listed(names)


def _where(problem: Problem, test: Callable[[Subsystem], object]) -> str:
    """The subsystems that pass the test, in words. Empty if none does."""
    return _named(problem, [subsystem.name for subsystem in problem.subsystems if test(subsystem)])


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
    if loaded := _where(problem, lambda each: each.load):
        yield f"In {loaded}, the working units must carry the whole load. Carrying a part of it counts as failed."
    for group in problem.copied:
        spares = ", and spare copies wait cold, are switched in at once and count as not running" * group.copies.standby
        yield f"The copies of {quoted(group.name)} have one design and fail independently{spares}."


def _of_time(problem: Problem, case: Case) -> Iterator[str]:
    times = sorted({part.mission_time for part in _parts(problem) if part.mission_time})
    repair = "units are repaired during it" if case.repair else "nothing is repaired during it"
    if case.measure == AVAILABILITY and any(kind.is_averaged for kind in problem.parts.kinds):
        yield "PFDavg is the long-run share of time in which the loop would fail a demand. Demands are rare."
    elif case.measure == AVAILABILITY:
        yield "Availability is the long-run share of time that the system is up."
    elif len(times) > 1:
        span = f"from {time_text(times[0])} to {time_text(times[-1])}"
        yield f"Each unit must last its own mission_time, {span}, and {repair}."
    else:
        length = f" of {time_text(times[0])}" if times else ""
        yield f"Every reliability refers to the same single mission{length}, and {repair}."
    if case.repair:
        yield "A subsystem that goes down stays down."
    if problem.load_curve:
        steps = [f"{100 * step.share:.6g}% for {100 * step.weight:.4g}%" for step in problem.load_curve]
        yield f"The load is {listed(steps, 24)} of the time. Each step is worked out as if it lasted for ever."


def _of_kinds(problem: Problem, case: Case) -> Iterator[str]:
    names: dict[str, list[str]] = {}
    for kind in problem.parts_for(case).kinds:
        for sentence in kind.assumptions():
            names.setdefault(sentence, []).append(kind.subsystem.name)
    return (sentence.replace("{}", _named(problem, own)) for sentence, own in names.items())


def _of_costs(problem: Problem, case: Case) -> Iterator[str]:
    if any(part.installed for part in _parts(problem)):
        yield "Installed units are paid for, and use all else as new ones do. Taking one out costs and earns nothing."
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
    if case.repair and any(part.repair_cost for part in _parts(problem)):
        yield "Repairs during a mission are not priced: repair_cost counts only in cases of availability."
