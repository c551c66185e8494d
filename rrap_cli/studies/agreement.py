"""Whether each case's proved optimum agrees with the best that was printed for it, and with a file's own designs."""

from dataclasses import dataclass, replace
from enum import StrEnum

from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Record, Result
from rrap_cli.model.problem import RELIABILITY, Case
from rrap_cli.studies.compare import Compared, Contender
from rrap_cli.studies.figures import Span, printed_objective, tolerance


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


def agreements(study: Compared, result: Result) -> list[Agreement]:
    """With the best of the entries that have printed figures, and with every other entry and rule."""
    case = study.problem.case(result.case)
    alone = Agreement(study.problem.name, case.name, result.status, result.objective, Verdict.UNPUBLISHED)
    found, has_printed = [], False
    for each in sorted(study.contenders, key=lambda each: _rank(study, case, each)):
        if not (entry := each.published) or entry.case != case.name or (entry.printed and has_printed):
            continue
        scored = Span.around(each.assessment.evaluation.objective) if each.assessment else None
        if figure := printed_objective(study.problem, entry) or scored:
            has_printed |= bool(entry.printed)
            claimed = bool(entry.source or entry.printed)
            verdict = Verdict.UNREACHABLE if _is_infeasible(each) and not claimed else _verdict(case, result, figure)
            found.append(replace(alone, verdict=verdict, design=entry.name, published=figure.value, claimed=claimed))
    for ruled in study.rules_in(case.name):
        if best := ruled.best:
            verdict = _verdict(case, result, Span.around(best.objective)) if best.feasible else Verdict.UNREACHABLE
            verdict = verdict if ruled.proved else Verdict.UNPROVED
            found.append(replace(alone, verdict=verdict, design=ruled.rule, published=best.objective))
    return found or [alone]


def _rank(study: Compared, case: Case, each: Contender) -> tuple[int, float]:
    """Designs are ranked as evaluated again, feasible ones first. Then come the entries that have only figures."""
    if not each.published or each.published.case != case.name:
        return 3, 0
    if each.assessment:
        return _is_infeasible(each), loss_of(case, each.assessment.evaluation)
    value = figure.value if (figure := printed_objective(study.problem, each.published)) else 0
    return 2, -value if case.objective == RELIABILITY else value


def _is_infeasible(each: Contender) -> bool:
    return each.assessment is not None and each.assessment.verdict == "infeasible"


def _verdict(case: Case, result: Result, published: Span) -> Verdict:
    if result.status == "infeasible":
        return Verdict.UNREACHABLE
    if result.status != "optimal" or result.objective is None:
        return Verdict.UNPROVED
    ours, maximised = result.objective, case.objective == RELIABILITY
    room = tolerance(case, ours)
    if published.low - room <= ours <= published.high + room:
        return Verdict.AGREES
    return Verdict.IMPROVED if (ours > published.value) == maximised else Verdict.UNREACHABLE
