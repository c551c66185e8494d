"""Where printed figures disagree with recomputed ones, and the likely cause. Nothing here knows any one paper.

Reliability, slacks and MPI are recomputed from the printed design. TCO and the criteria are recomputed from the row's
printed reliability and slacks, so that one misprint is not reported again in every figure that rests on it. A
printed objective that passes all this is set against the proved bound of its case.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations, product

import numpy as np

from rrap_cli.evaluation.measure import measure
from rrap_cli.evaluation.result import Record, Result
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import RELIABILITY, TCO, Case, Problem
from rrap_cli.model.published import Claim, Figure, Published, sources_of
from rrap_cli.studies.claims import assess, design_in
from rrap_cli.studies.figures import (
    MPI,
    Figures,
    Span,
    objective_key,
    of_claim,
    of_print,
    printed_objective,
    slack_key,
    tolerance,
    with_mpi,
)

FEASIBILITY, EVERY_ROW = "feasibility", "every row"
MOST_SEARCHED = 8
"""Subsystems in a design whose neighbours are searched for the one that was meant."""
CLOSEST = 3
"""The neighbours, nearest in their slacks, whose figures are all recomputed."""


class Fault(StrEnum):
    """The kind of a finding."""

    SWAPPED_COLUMNS = "swapped columns"
    SWAPPED_ROWS = "swapped rows"
    OTHER_DESIGN = "other design"
    """The figures belong to a design close to the printed one."""
    COPIED = "copied"
    ROUNDED = "rounded"
    """An MPI taken from reliabilities that were already rounded."""
    UNEXPLAINED = "unexplained"
    INFEASIBLE = "infeasible"
    """Not a misprint: the design breaks a rule of its case."""
    IMPOSSIBLE = "impossible"
    """No design within the rules of its case reaches the figure."""


@dataclass(frozen=True)
class Finding(Record):
    problem: str
    source: str
    design: str
    figure: str
    printed: str | None
    recomputed: float | None
    cause: str
    kind: Fault


def audit(problem: Problem, solved: Callable[[Case], Result]) -> list[Finding]:
    """`solved` may be asked for one case many times."""
    rows = {entry.name: _Row(problem, entry) for entry in problem.published}
    if reference := rows.get(problem.comparison.reference_design or ""):
        for row in rows.values():
            row.designed = with_mpi(row.designed, reference.designed)
            row.implied = with_mpi(row.implied, reference.implied)
    findings = []
    for source, a, b in list(_swapped_columns(problem, list(rows.values()))):
        cause = f"The headings are swapped: {a} holds the values of {b}, and {b} those of {a}."
        findings.append(
            Finding(problem.name, source, EVERY_ROW, f"{a} and {b}", None, None, cause, Fault.SWAPPED_COLUMNS)
        )
        for row in rows.values():
            if a in (printed := row.printed.get(source, {})) and b in printed:
                printed[a], printed[b] = printed[b], printed[a]
    for row in rows.values():
        found = list(row.findings(list(rows.values())))
        if not (row.entry.claim and any(each.figure != MPI for each in found)):  # else its fault is known
            found += _impossible(problem, row.entry, solved)
        findings += found
    order = sources_of(problem.published)
    return sorted(findings, key=lambda finding: order.index(finding.source))


def _impossible(problem: Problem, entry: Published, solved: Callable[[Case], Result]) -> Iterator[Finding]:
    for source, printed in entry.printed.items():
        case, alone = problem.case(entry.case), replace(entry, printed=FrozenDict({source: printed}))
        claimed, key, rules = printed_objective(problem, alone), objective_key(case), f"the case {case.name}"
        if entry.claim and case.measure != problem.case(problem.comparison.reference).measure:
            continue  # a design's figures are those under the reference case
        if case.objective != RELIABILITY and RELIABILITY in printed and not entry.claim:
            if (case.target or 0) < (reached := Span.printed(printed[RELIABILITY]).low) < 1:
                case = replace(case, target=reached)
                rules += f", with the printed {case.measure},"
            if not claimed:
                key = RELIABILITY
        if not (claimed or key in printed):
            continue
        result, text = solved(case), printed[key].text if key in printed else f"{claimed.value if claimed else 0:.10g}"
        if result.status == "infeasible":
            cause = f"Impossible: {rules} has no feasible design."
            yield Finding(problem.name, source, entry.name, key, text, None, cause, Fault.IMPOSSIBLE)
        elif claimed and (bound := result.bound) is not None:
            beyond = claimed.low - bound if case.objective == RELIABILITY else bound - claimed.high
            if beyond > tolerance(case, bound):
                cause = f"Impossible: it is proved that no design of {rules} does better than the recomputed figure."
                yield Finding(problem.name, source, entry.name, key, text, bound, cause, Fault.IMPOSSIBLE)


class _Row:
    def __init__(self, problem: Problem, entry: Published) -> None:
        self.problem, self.entry = problem, entry
        self.printed = {source: dict(figures) for source, figures in entry.printed.items()}
        self.designed: Figures = of_claim(problem, entry.claim) if entry.claim else {}
        self.implied = of_print(problem, entry)
        self.derived = {TCO, *problem.comparison.criteria}
        self.slacks = set(map(slack_key, problem.resources))
        # Slacks are against the limits of the design's own case.
        if entry.claim and problem.case(entry.case).limits != problem.case(problem.comparison.reference).limits:
            own = replace(problem, comparison=replace(problem.comparison, reference=entry.case))
            self.designed |= {key: span for key, span in of_claim(own, entry.claim).items() if key in self.slacks}

    def expected(self, key: str) -> Span | None:
        return (self.implied.get(key) if key in self.derived else None) or self.designed.get(key)

    def fits(self, key: str, figure: Figure | None) -> bool:
        return bool(figure and (span := self.expected(key)) and span.allows(figure))

    def findings(self, rows: list["_Row"]) -> Iterator[Finding]:
        problem, entry = self.problem, self.entry
        wrong = [
            (source, key, figure, span)
            for source, figures in self.printed.items()
            for key, figure in figures.items()
            if (span := self.expected(key)) and not span.allows(figure)
        ]
        meant = self._meant(rows) if any(key not in {MPI, *self.derived} for _, key, _, _ in wrong) else ""
        for source, key, figure, span in wrong:
            cause, kind = self._cause(rows, source, key, meant)
            yield Finding(problem.name, source, entry.name, key, figure.text, span.value, cause, kind)
        if entry.claim and (real := assess(problem, problem.case(entry.case), entry.claim).real):
            inferred = " The target is inferred." if "target" in problem.case(entry.case).inferred else ""
            cause = f"Infeasible: {'; '.join(real)}.{inferred}"
            yield Finding(problem.name, entry.source, entry.name, FEASIBILITY, None, None, cause, Fault.INFEASIBLE)

    def _cause(self, rows: list["_Row"], source: str, key: str, meant: str) -> tuple[str, Fault]:
        if key in self.derived:
            swapped = self._swapped_row(rows, source, key)
            return swapped, Fault.SWAPPED_ROWS if swapped else Fault.UNEXPLAINED
        if meant:
            return meant, Fault.OTHER_DESIGN
        if (
            key == MPI
            and MPI in self.implied
            and Span.around(self.implied[MPI].value).allows(self.printed[source][key])
        ):
            return "It follows from the reliabilities as rounded for print.", Fault.ROUNDED
        copied = self._copied(rows, source, key)
        return copied, Fault.COPIED if copied else Fault.UNEXPLAINED

    def _swapped_row(self, rows: list["_Row"], source: str, key: str) -> str:
        for other in rows:
            theirs = other.printed.get(source, {}).get(key)
            if not other.fits(key, theirs) and self.fits(key, theirs) and other.fits(key, self.printed[source][key]):
                return f"Swapped with the row {other.entry.name}."
        return ""

    def _copied(self, rows: list["_Row"], source: str, key: str) -> str:
        """A figure with several digits that is right for another design."""
        figure = self.printed[source][key]
        if key in self.slacks and figure.value:
            for other in rows:
                if other.entry.claim and other.fits(key, figure):
                    return f"It is the figure of {other.entry.name}."
        return ""

    def _meant(self, rows: list["_Row"]) -> str:
        """A small change to the printed design after which its reliability and slacks all agree with the print."""
        if not (claim := self.entry.claim) or len(claim.x) > MOST_SEARCHED:
            return ""
        printed = {key: figure for key, figure in self.entry.figures.items() if key not in {MPI, *self.derived}}

        def agrees(changed: Claim) -> bool:
            figures = of_claim(self.problem, changed)
            return all(figures[key].allows(figure) for key, figure in printed.items() if key in figures)

        for x in self._nearby_x(claim, printed):
            if agrees(replace(claim, x=x)):
                return f"x = ({','.join(map(str, x))}) gives the printed figures."
        for other in (row.entry for row in rows if row.entry.claim and row.entry.claim.x == claim.x):
            differing = [(at, r) for at, r in enumerate(other.claim.r if other.claim else ()) if r != claim.r[at]]
            if len(differing) == 1 and other.claim and agrees(other.claim):
                ((at, r),) = differing
                name = self.problem.subsystems[at].name
                return f"r {name} = {r.text if r else ''}, as in {other.name}, gives the printed figures."
        return ""

    def _nearby_x(self, claim: Claim, printed: dict[str, Figure]) -> list[tuple[int, ...]]:
        """Those within one unit everywhere, whose slacks come closest to the print."""
        problem, case = self.problem, self.problem.case(self.entry.case)
        if any(subsystem.catalogue for subsystem in problem.subsystems):
            return []
        design = design_in(problem, claim)
        counts = np.array(list(product(*(range(max(x - 1, 1), x + 2) for x in design.counts.tolist())))).T
        with np.errstate(all="ignore"):
            use = measure(problem, case, replace(design.take([0] * counts.shape[1]), counts=counts)).use
        misses = [
            np.abs(limit - use[name] - printed[slack_key(name)].value)
            for name, limit in case.limits.items()
            if slack_key(name) in printed
        ]
        order = np.argsort(sum(misses, np.zeros(counts.shape[1])), kind="stable")[:CLOSEST]
        return [tuple(counts[:, at].tolist()) for at in order if np.isfinite([each[at] for each in use.values()]).all()]


def _swapped_columns(problem: Problem, rows: list[_Row]) -> Iterator[tuple[str, str, str]]:
    """Two criteria of one source, each of which fits the other's definition in most rows."""
    for source in dict.fromkeys(source for row in rows for source in row.printed):
        listed = [(row, row.printed[source]) for row in rows if source in row.printed]
        for a, b in combinations(problem.comparison.criteria, 2):
            crossed = [
                row.fits(a, its.get(b)) and row.fits(b, its.get(a)) and not row.fits(a, its[a]) for row, its in listed
            ]
            if sum(crossed) > len(listed) / 2:
                yield source, a, b
