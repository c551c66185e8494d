"""SCIP, on the strongest formulation that we found for it.

Each way to fill a subsystem is a binary, after rrap's own removal of dominated ones, so every limit is linear in x.
A chosen r enters as t = ln(1 - r), copied for each x, so that ln q = x t is linear too, and each copy gets
perspective cuts. What is left is nonlinear in one variable at a time, apart from the decision diagram of a group.
A series of given parts is a plain MILP.
"""

import math

import numpy as np
from pyscipopt import Model, exp, log, quicksum

from benchmarks.peers import GAP, LOWEST_R, Answer, scored
from rrap_cli import Problem
from rrap_cli.model.prices import Tillman
from rrap_cli.model.problem import Case
from rrap_cli.model.redundancy import Active
from rrap_cli.solvers.exact.proof.options import Options

SCALE = 1e4
"""Keeps small probabilities clear of SCIP's absolute tolerances."""
IF_CONVEX = {
    "constraints/nonlinear/assumeconvex": True,
    "nlp/disable": True,
    "numerics/feastol": 1e-7,
    "propagating/obbt/freq": -1,
}
TANGENTS = 16
LARGEST_GROUP = 12
"""PySCIPOpt multiplies a group's polynomial out, and each further member can double its terms."""
CONVEX_BETA = 0.4
"""The price is convex in t while (beta + 1) (1 - r) > -ln r, which this ensures from LOWEST_R up."""


def solve(problem: Problem, case: Case, time_limit: float) -> Answer:
    subsystems, system = problem.subsystems, problem.system
    if any(s.chosen and not (s.redundancy == Active(1) and isinstance(s.parts[0].price, Tillman)) for s in subsystems):
        return Answer("not modelled")
    if any(len(group.members) > LARGEST_GROUP for group in system.groups):
        return Answer("not modelled")
    options, model = Options(problem, case), Model()
    model.hideOutput()
    model.setParams({"limits/time": time_limit, "limits/gap": GAP})
    # In a series every constraint is convex, which SCIP cannot see for itself.
    convex = not system.groups and all(each.parts[0].price.beta >= CONVEX_BETA for each in subsystems if each.chosen)
    model.setParams(IF_CONVEX if convex else {})
    picks = [model.addVar(vtype="B") for _ in options.x]
    totals = [quicksum(amount * pick for amount, pick in zip(row, picks)) for row in options.fixed]
    fails, hazards, chosen = [], [], {}
    for index, subsystem in enumerate(subsystems):
        own = np.flatnonzero(options.owner == index).tolist()
        model.addCons(quicksum(picks[at] for at in own) == 1)
        if subsystem.chosen:
            mine = {at: picks[at] for at in own}
            chosen[index], log_q, hazard, prices = _chosen(model, subsystem.parts[0], case, options, mine)
            totals = [
                total + quicksum(row[at] * prices[at] for at in own) for total, row in zip(totals, options.per_price)
            ]
            fails.append(exp(log_q))
            hazards.append(hazard)
            if index in system.lone:
                model.addCons(SCALE * hazard >= -SCALE * log(1 - exp(log_q)))
        else:
            fails.append(quicksum(math.exp(options.states[0, at]) * picks[at] for at in own))
            hazards.append(quicksum(-options.states[1, at] * picks[at] for at in own))
    for total, limit in zip(totals, case.enforced.values()):
        model.addCons(total <= limit)
    alone = len(system.groups) == 1 and not system.lone
    risks = [hazards[index] for index in system.lone]
    risks += [q if alone else -log(1 - q) for q in (_unreliability(model, group, fails) for group in system.groups)]
    model.setObjective(quicksum(_above(model, SCALE * risk) for risk in risks))
    model.optimize()
    if not model.getNSols():
        return Answer("no design")
    x, r = [], []
    for index, subsystem in enumerate(subsystems):
        counts = options.counts[index][
            np.argmax([model.getVal(picks[at]) for at in np.flatnonzero(options.owner == index)])
        ]
        x.append({part.name: int(count) for part, count in zip(subsystem.parts, counts)})
        r.append(-math.expm1(model.getVal(chosen[index])) if subsystem.chosen else None)
    if model.getStatus() not in ("optimal", "gaplimit"):
        return scored(problem, case, "feasible", x, r)  # its objective may still lie above its design's
    risk = model.getObjVal() / SCALE
    return scored(problem, case, "optimal", x, r, claimed=risk if alone else -math.expm1(-risk))


def _chosen(model, part, case, options, picks):
    """t, ln q, the hazard -ln(1 - q) and each option's share of the price."""
    price, rows = part.price, list(zip(options.per_price, case.enforced.values()))
    factor, high = price.alpha * price.mission_time**price.beta, math.log1p(-max(part.min_reliability, LOWEST_R))
    copies, prices, hazards, lows = {}, {}, {}, []
    for at, pick in picks.items():
        x, dearest = int(options.x[at]), min((limit / row[at] for row, limit in rows if row[at]), default=1e9)
        affordable = -math.expm1(-((factor / dearest) ** (1 / price.beta)))
        lows.append(low := math.log(max(affordable, 1 - part.max_reliability)))
        copies[at], prices[at], hazards[at] = (
            model.addVar(lb=min(low, 0), ub=0),
            model.addVar(ub=dearest),
            model.addVar(),
        )
        model.addConss([copies[at] >= low * pick, copies[at] <= high * pick, prices[at] <= dearest * pick])
        for t in np.linspace(min(low, high), high, TANGENTS).tolist() if price.beta >= CONVEX_BETA else ():
            y, q, step = -math.log1p(-math.exp(t)), math.exp(x * t), copies[at] - t * pick
            cost = factor * y**-price.beta
            model.addCons(prices[at] >= cost * pick - cost * price.beta / y / math.expm1(-t) * step)
            model.addCons(hazards[at] >= SCALE * (-math.log1p(-q) * pick + x * q / (1 - q) * step))
    t = model.addVar(lb=min(*lows, high), ub=high)
    log_q = model.addVar(lb=min(options.x[at] * min(low, high) for at, low in zip(picks, lows)), ub=high)
    model.addConss([t == quicksum(copies.values()), log_q == quicksum(int(options.x[at]) * copies[at] for at in picks)])
    model.addCons(quicksum(prices.values()) >= factor * (-log(1 - exp(t))) ** -price.beta)
    return t, log_q, quicksum(hazards.values()) / SCALE, prices


def _unreliability(model, group, fails):
    q = [model.addVar(ub=1) for _ in group.members]
    for variable, index in zip(q, group.members):
        model.addCons(SCALE * variable == SCALE * fails[index])
    below = [1.0, 0.0]
    for member, failed, working in group.diagram.nodes:
        below.append(q[member] * below[failed] + (1 - q[member]) * below[working])
    return below[-1]


def _above(model, expression):
    variable = model.addVar()
    model.addCons(variable >= expression)
    return variable
