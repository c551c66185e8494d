"""Whether each case's proved optimum agrees with the best that was printed for it, and with a file's own designs."""

from dataclasses import dataclass, replace
from enum import StrEnum

from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.evaluation.result import Evaluation, Record, Result
from rrap_cli.model.problem import RELIABILITY, Case
from rrap_cli.studies.compare import Compared, Contender
from rrap_cli.studies.figures import TOLERANCE, Span, printed_objective, tolerance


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
    down: float | None = None
    """The unreliability or unavailability, where `published` is that of a design evaluated now."""


def agreements(study: Compared, result: Result) -> list[Agreement]:
    """With the best of the entries that have printed figures, and with every other entry and rule."""
    case = study.problem.case(result.case)
    alone = Agreement(study.problem.name, case.name, result.status, result.objective, Verdict.UNPUBLISHED)
    found, has_printed = [], False
    for each in sorted(study.contenders, key=lambda each: _rank(study, case, each)):
        if not (entry := each.published) or entry.case != case.name or (entry.printed and has_printed):
            continue
        has_printed |= bool(entry.printed)
        named = replace(alone, design=entry.name, claimed=bool(entry.source or entry.printed))
        if figure := printed_objective(study.problem, entry):
            found.append(replace(named, verdict=_verdict(case, result, figure), published=figure.value))
        elif each.assessment:
            found.append(_of_design(named, case, result, each.assessment.evaluation, _is_infeasible(each)))
    for ruled in study.rules_in(case.name):
        if ruled.best:
            row = _of_design(replace(alone, design=ruled.rule), case, result, ruled.best, not ruled.best.feasible)
            found.append(row if ruled.proved else replace(row, verdict=Verdict.UNPROVED))
    return found or [alone]


def _of_design(found: Agreement, case: Case, result: Result, scored: Evaluation, is_infeasible: bool) -> Agreement:
    """Close to 1, only the chances of failing have the digits to tell two designs apart."""
    verdict = _verdict(case, result, Span.around(scored.objective))
    if is_infeasible and not found.claimed:
        verdict = Verdict.UNREACHABLE
    elif verdict == Verdict.AGREES and loss_of(case, scored) > loss_of(case, result) * (1 + TOLERANCE):
        verdict = Verdict.IMPROVED
    return replace(found, verdict=verdict, published=scored.objective, down=scored.down)


def _rank(study: Compared, case: Case, each: Contender) -> tuple[int, float]:
    """Designs are ranked as evaluated again, feasible ones first. Then come the entries that have only figures."""
    if not each.published or each.published.case != case.name:
        return 3, 0
    if each.assessment:
        return _is_infeasible(each), loss_of(case, each.assessment.evaluation)
    if not (figure := printed_objective(study.problem, each.published)):
        return 3, 0
    return 2, -figure.value if case.objective == RELIABILITY else figure.value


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
