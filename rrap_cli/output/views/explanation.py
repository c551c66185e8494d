"""The tables of `rrap solve --explain`."""

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case
from rrap_cli.output.document import Cell, Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.results import Row
from rrap_cli.studies.explain import Constraint, Explanation
from rrap_cli.studies.sweep import TARGET


def explanation(case: Case, result: Result, found: Explanation, suffix: str = "") -> list[Table]:
    name, loss = cells.capital(cells.objective_name(case)), cells.loss_name(case)
    relaxed: list[Row] = [
        [
            f"{limit.name} +{each.step:.0%}",
            cells.setting(each.value),
            Cell(
                (shown := cells.objective(case, each.result)).text + " ?" * (each.result.status != "optimal"),
                shown.value,
            ),
            cells.figure(100 * each.gain),
            cells.changes(result.design, each.result.design) if each.gain else "",
        ]
        for limit in found.limits
        for each in limit.relaxed
    ]
    notes = [_verdict(limit, result) for limit in found.limits] or ["This case has no limit and no target."]
    notes += [f"Each row is a new solve. The gain is the share of {loss} that is saved."] * bool(relaxed)
    notes += [f"A target is relaxed by allowing that much more un{case.measure}."] * bool(case.target)
    notes += ["? Not proved optimal."] * any(e.result.status != "optimal" for c in found.limits for e in c.relaxed)

    roles: list[Row] = [
        [
            role.name,
            cells.figure(role.unavailability if role.unreliability is None else role.unreliability, 4),
            cells.figure(role.importance, 4),
            cells.fixed(None if role.cost_share is None else 100 * role.cost_share, 1),
        ]
        for role in found.subsystems
    ]
    runners: list[Row] = [
        [
            cells.count(place),
            cells.objective(case, each.evaluation),
            cells.figure(100 * each.distance),
            cells.changes(result.design, each.evaluation.design),
        ]
        for place, each in enumerate(found.next_best, 2)
    ]
    ranking = [f"The distance is how much more {loss} a design has than the best."] * bool(runners)
    if not found.next_best_proved:
        ranking.append("The search did not finish, so better runners-up may exist.")
    elif not runners:
        ranking.append("No other choice of units and parts is feasible.")
    return [
        Table(
            f"What relaxing each limit buys{suffix}", ["Relaxed", "To", name, "Gain (%)", "Change in x"], relaxed, notes
        ),
        Table(
            f"What each subsystem does{suffix}",
            ["Subsystem", f"Un{case.measure}", "Birnbaum importance", "Share of cost (%)"],
            roles,
            [f"Birnbaum importance is the rise in system {case.measure} for each unit of rise in the subsystem's."],
        ),
        Table(f"Next best designs{suffix}", ["Rank", name, "Distance (%)", "Change in x"], runners, ranking),
    ]


def _verdict(limit: Constraint, result: Result) -> str:
    subject = "The target" if limit.name == TARGET else f"The limit on {limit.name}"
    if limit.binds is None:
        return f"{subject} may bind: that is not proved either way."
    if not limit.binds:
        return f"{subject} does not bind: relaxing it alone by {limit.relaxed[-1].step:.0%} buys nothing."
    if (use := result.resources.get(limit.name)) and cells.has_slack(use):
        return f"{subject} binds, though {cells.slack(use).text} is left: x moves in steps, and the next needs more."
    return f"{subject} binds."
