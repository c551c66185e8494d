"""The tables of `rrap solve --explain`."""

from dataclasses import replace

from rrap_cli.evaluation.result import Result
from rrap_cli.model.problem import Case, Problem
from rrap_cli.output.document import Table
from rrap_cli.output.views import cells
from rrap_cli.output.views.easing import binding, easing_table
from rrap_cli.output.views.results import Row
from rrap_cli.studies.explain import Explanation


def explanation(problem: Problem, case: Case, result: Result, found: Explanation, suffix: str = "") -> list[Table]:
    name, loss = cells.capital(cells.objective_name(case)), cells.loss_name(case, problem)
    relaxing = easing_table(case, result, found.limits, f"What relaxing each limit buys{suffix}")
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
        replace(relaxing, notes=[*binding(problem, case, result, found.limits), *relaxing.notes]),
        Table(
            f"What each subsystem does{suffix}",
            ["Subsystem", f"Un{case.measure}", "Birnbaum importance", "Share of cost (%)"],
            roles,
            [
                f"Birnbaum importance is the rise in system {case.measure} for each unit of rise in the subsystem's.",
                *["A copied subsystem's chance is that of one copy, and rises in all at once."] * bool(problem.copied),
                *["Both are means over the load curve."] * bool(problem.load_curve),
            ],
        ),
        Table(f"Next best designs{suffix}", ["Rank", name, "Distance (%)", "Change in x"], runners, ranking),
    ]
