"""Published designs, evaluated again, beside each case solved now."""

from dataclasses import dataclass, replace
from functools import cache, partial

from rrap_cli.evaluation.designs import design_of
from rrap_cli.evaluation.result import Evaluation, Result
from rrap_cli.model.problem import Problem
from rrap_cli.model.published import Published
from rrap_cli.studies.audit import Finding, audit
from rrap_cli.studies.claims import Assessment, assess
from rrap_cli.studies.figures import Figures, of_claim, of_design, of_print, with_mpi
from rrap_cli.studies.rules import Ruled, by_rules
from rrap_cli.studies.solving import Solver
from rrap_cli.wording import significant


@dataclass(frozen=True)
class Contender:
    """One of our results, or a published entry. One without a design has only what follows from its print."""

    name: str
    figures: Figures
    result: Result | None = None
    published: Published | None = None
    assessment: Assessment | None = None

    @property
    def scored(self) -> Result | Evaluation | None:
        return self.assessment.evaluation if self.assessment else self.result


@dataclass(frozen=True)
class Compared:
    problem: Problem
    contenders: tuple[Contender, ...]
    reference: Result
    """The design whose improvement over the others is the MPI."""
    findings: tuple[Finding, ...]
    rules: tuple[Ruled, ...] = ()

    @property
    def results(self) -> list[Result]:
        return [contender.result for contender in self.contenders if contender.result]

    def rules_in(self, case: str) -> list[Ruled]:
        return [each for each in self.rules if each.case == case]

    def overspent(self) -> list[tuple[str, float, float]]:
        """Each resource of which the reference uses more than another design was allowed: its use, and that limit."""
        cases = {entry.case for entry in self.problem.published} | {result.case for result in self.results}
        found = []
        for name, use in self.reference.resources.items():
            limits = [limit for case in cases if (limit := self.problem.case(case).enforced.get(name)) is not None]
            if limits and use.used > min(limits) * (1 + 1e-6):
                found.append((name, use.used, min(limits)))
        return found


def compare(problem: Problem, solver: Solver, with_rules: bool = False) -> Compared:
    contenders = [_published(problem, entry) for entry in problem.published]
    solved = cache(partial(solver, problem))
    ours = {name: _ours(problem, solved(case)) for name, case in problem.cases.items()}
    reference = ours[problem.comparison.reference]
    assert reference.result is not None
    contenders = [
        each if each is reference else replace(each, figures=with_mpi(each.figures, reference.figures))
        for each in (*contenders, *ours.values())
    ]
    study = Compared(problem, tuple(contenders), reference.result, tuple(audit(problem, solved)))
    return replace(study, rules=tuple(by_rules(problem, study.results, solver))) if with_rules else study


def ranks(values: list[float | None], digits: int = 7) -> list[int | None]:
    """From 1 for the highest. Values that agree to the digits shown share a rank, and no rank is skipped."""
    rounded = [None if value is None else significant(value, digits) for value in values]
    order = {value: rank for rank, value in enumerate(sorted({v for v in rounded if v is not None}, reverse=True), 1)}
    return [None if value is None else order[value] for value in rounded]


def _published(problem: Problem, entry: Published) -> Contender:
    if not entry.claim:
        return Contender(entry.name, of_print(problem, entry), published=entry)
    assessment = assess(problem, problem.case(entry.case), entry.claim)
    return Contender(entry.name, of_claim(problem, entry.claim), published=entry, assessment=assessment)


def _ours(problem: Problem, result: Result) -> Contender:
    figures = of_design(problem, design_of(problem, result.design)) if result.design else {}
    return Contender(f"rrap {result.case}", figures, result=result)
