"""The figures that papers print about a design, each with the span that rounding leaves open."""

from dataclasses import dataclass, replace

from rrap_cli.evaluation.evaluate import judge, mpi
from rrap_cli.evaluation.measure import Design
from rrap_cli.model.problem import COST, RELIABILITY, TCO, Case, Problem
from rrap_cli.model.published import Claim, Figure, Published
from rrap_cli.studies.claims import design_in, extremes

MPI = "mpi"
TOLERANCE = 1e-4
"""Relative. A source's own search stops short of the optimum, or oversteps a limit, in about the fifth digit."""


@dataclass(frozen=True)
class Span:
    value: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, *others: float) -> "Span":
        return cls(float(value), float(min((value, *others))), float(max((value, *others))))

    @classmethod
    def printed(cls, figure: Figure) -> "Span":
        """What may have been printed so. Tables pad with zeros, and cut digits off as often as they round."""
        padded = "." in figure.text and "e" not in figure.text.lower() and figure.value and figure.places > 2
        places = Figure(figure.text.rstrip("0")).places if padded else figure.places
        step = 10.0 ** -max(places, min(figure.places, 2))
        outwards = step if figure.places else step / 2
        return cls.around(
            figure.value,
            figure.value - (outwards if figure.value <= 0 else step / 2),
            figure.value + (outwards if figure.value >= 0 else step / 2),
        )

    def allows(self, figure: Figure) -> bool:
        other, rounding = Span.printed(figure), 1e-12 * abs(self.value)
        return other.low <= self.high + rounding and self.low - rounding <= other.high


Figures = dict[str, Span]
"""By the names under `printed`, with `unreliability` besides."""


def slack_key(resource: str) -> str:
    return f"{resource} slack"


def use_key(resource: str) -> str:
    return f"{resource} use"


def of_design(problem: Problem, design: Design, claim: Claim | None = None) -> Figures:
    """Under the comparison's reference case. With a claim, the spans cover the rounding of its r."""
    case = problem.case(problem.comparison.reference)
    scored, ends = judge(problem, case, design), extremes(problem, case, claim) if claim else None
    figures = {
        RELIABILITY: Span.around(scored.up, *(1 - ends.unreliability if ends else ())),
        "unreliability": Span.around(scored.down, *(ends.unreliability if ends else ())),
    }
    for name, use in scored.resources.items():
        figures[use_key(name)] = used = Span.around(use.used, *(ends.use[name] if ends else ()))
        if use.limit is not None and use.slack is not None:
            figures[slack_key(name)] = Span.around(use.slack, use.limit - used.low, use.limit - used.high)
    if scored.tco:
        parts = ends.tco if ends and ends.tco else ()
        figures[TCO] = Span.around(scored.objective, *([sum(map(pick, parts)) for pick in (min, max)] if parts else ()))
    return _with_criteria(problem, figures)


def of_claim(problem: Problem, claim: Claim) -> Figures:
    return of_design(problem, design_in(problem, claim), claim)


def of_print(problem: Problem, entry: Published) -> Figures:
    """What follows from the printed reliability, uses and slacks alone."""
    case, printed = problem.case(problem.comparison.reference), entry.figures
    figures: Figures = {}
    if RELIABILITY in printed:
        figures[RELIABILITY] = works = Span.printed(printed[RELIABILITY])
        figures["unreliability"] = Span.around(1 - works.value, 1 - works.low, 1 - works.high)
    for name, limit in case.limits.items():
        if slack_key(name) in printed:
            figures[slack_key(name)] = slack = Span.printed(printed[slack_key(name)])
            figures[use_key(name)] = Span.around(limit - slack.value, limit - slack.low, limit - slack.high)
    for name in problem.resources:
        if use_key(name) in printed:
            figures[use_key(name)] = Span.printed(printed[use_key(name)])
    spent, fails = figures.get(use_key(COST)), figures.get("unreliability")
    upkeep = any(p.running_cost or p.repair_cost or p.test_cost for each in problem.subsystems for p in each.parts)
    if case.objective == TCO and not (case.replacement_factor or upkeep) and spent and fails:
        downtime = case.downtime_weight
        figures[TCO] = Span(
            spent.value + downtime * fails.value, spent.low + downtime * fails.low, spent.high + downtime * fails.high
        )
    return _with_criteria(problem, figures)


def objective_key(case: Case) -> str:
    return case.objective if case.objective in (RELIABILITY, TCO) else use_key(case.objective)


def printed_objective(problem: Problem, entry: Published) -> Span | None:
    """That of the entry's case, as printed, or else as it follows from the other printed figures."""
    case = problem.case(entry.case)
    if TCO in entry.figures and case.objective == TCO and case.name == problem.comparison.reference:
        return Span.printed(entry.figures[TCO])
    under_case = replace(problem, comparison=replace(problem.comparison, reference=case.name))
    return of_print(under_case, entry).get(objective_key(case))


def tolerance(case: Case, objective: float) -> float:
    """How far a published figure may be from an optimum, and still agree with it."""
    return TOLERANCE * (min(objective, 1 - objective) if case.objective == RELIABILITY else objective)


def with_mpi(figures: Figures, reference: Figures) -> Figures:
    """Add the reference design's improvement over this one."""
    ours, other = reference.get("unreliability"), figures.get("unreliability")
    if not (ours and other) or (value := mpi(ours.value, other.value)) is None:
        return figures
    ends = [mpi(ours.high, max(other.low, 0)), mpi(ours.low, other.high)]
    return figures | {MPI: Span.around(value, *(end for end in ends if end is not None))}


def _with_criteria(problem: Problem, figures: Figures) -> Figures:
    if not (works := figures.get(RELIABILITY)):
        return figures
    for name, divisor in problem.comparison.criteria.items():
        by = figures.get(TCO if divisor == TCO else use_key(divisor))
        if divisor == RELIABILITY:
            figures[name] = works
        elif by and by.low > 0:
            figures[name] = Span(works.value / by.value, works.low / by.high, works.high / by.low)
    return figures
