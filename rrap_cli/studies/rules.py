"""The usual rules for spares, each with its best sizes. N is the number of units of one part that must work."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from rrap_cli.evaluation.evaluate import evaluate, loss_of, relative_excess
from rrap_cli.evaluation.result import Evaluation, Record, Result
from rrap_cli.model.formula import Formula
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.parts import Subsystem
from rrap_cli.model.problem import RELIABILITY, Case, Problem, Resource
from rrap_cli.studies.solving import Solver

Rule = Callable[[int], int]
RULES: dict[str, Rule] = {"N": lambda n: n, "N+1": lambda n: n + 1, "2N": lambda n: 2 * n}
WANTED = "units by the rule"
"""A figure of each part, and a resource whose limit keeps every other count out. No formula can spell it."""
OFF_THE_RULE = Resource(WANTED, Formula("(x - units by the rule)^2", ("x", WANTED, ("-",), 2.0, ("^",))))


@dataclass(frozen=True)
class Ruled(Record):
    case: str
    rule: str
    best: Evaluation | None
    """If no design of the rule is feasible, the one that comes closest."""
    proved: bool
    excess: float | None
    """Of a feasible design's loss over the optimum's, as a share."""
    exceptions: tuple[str, ...]
    """The subsystems and copied groups whose bounds do not let them follow the rule."""


def by_rules(problem: Problem, optima: list[Result], solver: Solver) -> Iterator[Ruled]:
    held = {name: _held_to(problem, rule) for name, rule in RULES.items()}
    for optimum in optima:
        case = problem.case(optimum.case)
        for name, (restricted, exceptions) in held.items():
            for eased in _eased(case):
                limits = FrozenDict({**eased.limits, WANTED: 0.5})
                if (result := solver(restricted, replace(eased, limits=limits))).status != "infeasible":
                    break
            best = evaluate(problem, case, result.design) if result.design else None
            comparable = best and best.feasible and optimum.design
            excess = relative_excess(loss_of(case, best), loss_of(case, optimum)) if best and comparable else None
            yield Ruled(case.name, name, best, result.status in ("optimal", "infeasible"), excess, exceptions)


def _eased(case: Case) -> Iterator[Case]:
    """The case, then the nearest to its target within its limits, then the nearest to its first limit."""
    yield case
    if case.target is not None:
        yield replace(case.without_ownership(RELIABILITY), target=None)
    for resource in list(case.enforced)[:1]:
        yield replace(case.without_ownership(resource), target=None, limits=FrozenDict(), ignore_limits=())


def _held_to(problem: Problem, rule: Rule) -> tuple[Problem, tuple[str, ...]]:
    """The spares of a copied group are whole copies, so what is within one has none of its own."""
    subsystems, copied, exceptions, within = [], [], [], set[int]()
    for group in reversed(problem.copied):
        wanted = group.copies.required if group.head in within else rule(group.copies.required)
        count = min(max(wanted, group.copies.least), group.copies.most)
        copied.append(replace(group, copies=replace(group.copies, least=count, most=count)))
        exceptions += [] if count == wanted else [group.name]
        within.update(group.members)
    for index, subsystem in enumerate(problem.subsystems):
        counts, follows = _counts(subsystem, RULES["N"] if index in within else rule)
        parts = (
            replace(part, figures=FrozenDict({**part.figures, WANTED: x})) for part, x in zip(subsystem.parts, counts)
        )
        subsystems.append(replace(subsystem, parts=tuple(parts), mixing=False, max_units=max(*counts, 1)))
        exceptions += [] if follows else [subsystem.name]
    resources = FrozenDict({**problem.resources, WANTED: OFF_THE_RULE})
    held = replace(problem, subsystems=tuple(subsystems), copied=tuple(reversed(copied)), resources=resources)
    return held, tuple(exceptions)


def _counts(subsystem: Subsystem, rule: Rule) -> tuple[list[int], bool]:
    """For each part, with 0 for one that the bounds shut out. If they shut out all, the nearest counts stand in."""
    wanted, most = list(map(rule, subsystem.duty.required)), subsystem.max_units or subsystem.redundancy.most_units
    nearest = [
        min(max(x, subsystem.min_units), most, most if part.at_most is None else part.at_most)
        for x, part in zip(wanted, subsystem.parts)
    ]
    fitting = [x if x == near else 0 for x, near in zip(wanted, nearest)]
    return (fitting, True) if any(fitting) else (nearest, False)
