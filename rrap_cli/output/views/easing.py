"""Which limits bind and what easing them buys, as sentences for the decision and as a table."""

import math
from collections.abc import Sequence

from rrap_cli.evaluation.result import Result
from rrap_cli.evaluation.safety import is_on_demand, sil_of
from rrap_cli.model.problem import COST, RELIABILITY, Case, Problem
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.studies.easing import TARGET, Constraint, Relaxed
from rrap_cli.wording import listed, money_text, percent_text, pfd_text, reliability_text, rounded_up, significant

SLIGHT = 0.01
"""A smaller gain is named only if there is no other."""


def binding(problem: Problem, case: Case, result: Result, limits: Sequence[Constraint]) -> list[str]:
    """A sentence for each limit that binds, and one for all the others."""
    sentences = [_binds(problem, case, result, limit) for limit in limits if limit.binds]
    loose: dict[float, list[Constraint]] = {}
    for limit in limits:
        if limit.binds is False:
            loose.setdefault(limit.relaxed[-1].step, []).append(limit)
    for step, alike in loose.items():
        if gain := alike[0].together:
            sentences.append(
                f"{_subject(alike)} bind only together: easing one alone buys nothing, and easing all by {step:.0%} "
                f"would {_verb(case)} {percent_text(gain)} of the {cells.loss_name(case, problem)}."
            )
            continue
        verb, which = ("does", "it alone") if len(alike) == 1 else ("do", "any one alone")
        sentences.append(f"{_subject(alike)} {verb} not bind: easing {which} by {step:.0%} buys nothing.")
    if unsure := [limit for limit in limits if limit.binds is None]:
        sentences.append(f"{_subject(unsure)} may bind: that is not proved either way.")
    return sentences


def easing_table(case: Case, result: Result, limits: Sequence[Constraint], title: str) -> Table:
    rows: list[Row] = [
        [
            f"{limit.name} +{each.step:,.0%}" if each.step < math.inf else f"{limit.name} lifted",
            cells.given(each.value, limit.name),
            Cell(
                (shown := cells.objective(case, each.result)).text + " ?" * (each.result.status != "optimal"),
                shown.value,
            ),
            cells.figure(100 * each.gain),
            cells.changes(result.design, each.result.design) if each.gain else "",
        ]
        for limit in limits
        for each in limit.relaxed
    ]
    notes = [] if limits else ["This case has no limit and no target."]
    notes += [f"Each row is a new solve. The gain is the share of {cells.loss_name(case)} that is saved."] * bool(rows)
    notes += [f"A target is relaxed by allowing that much more un{case.measure}."] * bool(case.target)
    notes += ["? Not proved optimal."] * any(e.result.status != "optimal" for c in limits for e in c.relaxed)
    name = cells.capital(cells.objective_name(case))
    return Table(title, ["Relaxed", "To", name, "Gain (%)", "Change in x"], rows, notes)


def _subject(limits: Sequence[Constraint]) -> str:
    names = [limit.name for limit in limits if limit.name != TARGET]
    subjects = [f"the {'limits' if len(names) > 1 else 'limit'} on {listed(names)}"] * bool(names)
    return cells.capital(listed(["the target"] * (len(names) < len(limits)) + subjects))


def _binds(problem: Problem, case: Case, result: Result, limit: Constraint) -> str:
    """The two largest steps that buy different gains."""
    use = result.resources.get(limit.name)
    left = ""
    if use and use.slack and cells.has_slack(use):
        slack = money_text(use.slack) if limit.name == COST else f"{significant(use.slack, 5):,.12g}"
        left = f", though {slack} is left"
    buying = [each for each in reversed(limit.relaxed) if each.gain]
    gains = {percent_text(each.gain): each for each in buying if each.gain >= SLIGHT or each is buying[0]}
    (gain, first), *further = reversed(list(gains.items())[:2])
    verb = _verb(case)
    offers = [f"{_price(problem, case, limit, first)} would {verb} {gain} of the {cells.loss_name(case, problem)}"]
    offers += [f"{_price(problem, case, limit, each)} would {verb} {gain}" for gain, each in further]
    return f"{_subject([limit])} binds{left}: {', and '.join(offers)}."


def _verb(case: Case) -> str:
    return "remove" if case.objective == RELIABILITY else "save"


def _price(problem: Problem, case: Case, limit: Constraint, relaxed: Relaxed) -> str:
    """What the better design needs, which may be less than the step allowed. It is rounded so as to be enough."""
    if limit.name == TARGET:
        down = min(rounded_up(relaxed.result.down or 0.0, 3), 1.0)
        if is_on_demand(problem, case.measure):
            level = sil_of(down)
            lost = f" ({f'SIL {level}' if level else 'no SIL'})" * (level < sil_of(1 - (case.target or 0)))
            return f"accepting a PFDavg of {pfd_text(down)}{lost}"
        return f"accepting {reliability_text(1 - down, down, 3, 3)}"
    more = relaxed.result.resources[limit.name].used - case.limits[limit.name]
    if more <= 0:  # the first solve was not the last word
        return "easing it"
    return f"{cells.given(rounded_up(more, 4), limit.name).text} more"
