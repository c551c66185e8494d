"""Whether each case's proved optimum agrees with the best that was published for it."""

from dataclasses import dataclass, replace
from enum import StrEnum

from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Record, Result
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem
from rrap_cli.model.published import Figure, Published
from rrap_cli.studies.compare import Compared
from rrap_cli.studies.figures import Span, of_print

TOLERANCE = 1e-4
"""Relative. A source's own search stops short of the optimum, or oversteps a limit, in about the fifth digit."""


class Verdict(StrEnum):
    AGREES = "agrees"
    IMPROVED = "improved"
    """The optimum is better than the published figure."""
    UNREACHABLE = "unreachable"
    """The published figure is better than any design within the case's rules."""
    UNPROVED = "unproved"
    UNPUBLISHED = "unpublished"


@dataclass(frozen=True)
class Agreement(Record):
    problem: str
    case: str
    status: str
    objective: float | None
    verdict: Verdict
    design: str | None = None
    """The name of the published entry."""
    published: float | None = None
    claimed: bool = False
    """Whether a source stands behind the entry. A design as built claims no optimum."""


def agreement(study: Compared, result: Result) -> Agreement:
    case = study.problem.case(result.case)
    found = Agreement(study.problem.name, case.name, result.status, result.objective, Verdict.UNPUBLISHED)
    if not (best := _best_published(study, case)):
        return found
    name, figure = best
    claimed = any(entry.source or entry.printed for entry in study.problem.published if entry.name == name)
    return replace(found, verdict=_verdict(case, result, figure), design=name, published=figure.value, claimed=claimed)


def _best_published(study: Compared, case: Case) -> tuple[str, Span] | None:
    """Designs are ranked as evaluated again, feasible ones first. Then come the entries that have only figures."""
    ranked: list[tuple[tuple[int, float], str, Span]] = []
    for each in study.contenders:
        if not each.published or each.published.case != case.name:
            continue
        figure = _printed_objective(study.problem, case, each.published)
        if each.assessment:
            scored, infeasible = each.assessment.evaluation, each.assessment.verdict == "infeasible"
            ranked.append(
                ((int(infeasible), loss_of(case, scored)), each.name, figure or Span.around(scored.objective))
            )
        elif figure:
            ranked.append(((2, -figure.value if case.objective == RELIABILITY else figure.value), each.name, figure))
    return min(ranked, key=lambda entry: entry[0])[1:] if ranked else None


def _printed_objective(problem: Problem, case: Case, entry: Published) -> Span | None:
    """As printed, or else as it follows from the printed reliability and slacks."""
    printed: Figure | None = entry.figures.get(TCO)
    if printed and case.objective == TCO and case.name == problem.comparison.reference:
        return Span.printed(printed)
    under_case = replace(problem, comparison=replace(problem.comparison, reference=case.name))
    key = case.objective if case.objective in (RELIABILITY, TCO) else f"{case.objective} use"
    return of_print(under_case, entry).get(key)


def _verdict(case: Case, result: Result, published: Span) -> Verdict:
    if result.status == "infeasible":
        return Verdict.UNREACHABLE
    if result.status != "optimal" or result.objective is None:
        return Verdict.UNPROVED
    ours, maximised = result.objective, case.objective == RELIABILITY
    room = TOLERANCE * (min(ours, loss_of(case, result)) if maximised else ours)
    if published.low - room <= ours <= published.high + room:
        return Verdict.AGREES
    return Verdict.IMPROVED if (ours > published.value) == maximised else Verdict.UNREACHABLE
