"""How many evaluations a run gets, and what a finished run had found at an earlier budget."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rrap_cli.bench.reference import variables_in
from rrap_cli.bench.run import FIGURES, RunRecord
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.problem import RELIABILITY


@dataclass(frozen=True)
class Budget:
    count: int
    per_variable: bool = False

    @classmethod
    def read(cls, text: str) -> "Budget":
        found = re.fullmatch(r"\s*([0-9][0-9_]{0,17})\s*([*x]?\s*[dn])?\s*", text, re.IGNORECASE)
        if not found or not (count := int(found[1].replace("_", ""))):
            raise InputError(
                f"--evaluations: cannot read {quoted(text)}. Write a whole number from 1, such as 20000, "
                "or 1000D for so many for each variable."
            )
        return cls(count, bool(found[2]))

    def of(self, variables: int) -> int:
        return self.count * variables if self.per_variable else self.count


def stopped_at(budget: Budget, runs: Iterable[RunRecord]) -> list[RunRecord]:
    """The runs of one case. One that is there at several budgets counts once, at the least."""
    runs = sorted(runs, key=lambda run: run["budget"])
    case, variables = f"{runs[0]['problem']}, case {runs[0]['case']}", variables_in(runs) if budget.per_variable else 1
    if variables is None:
        raise InputError(f"--evaluations: the records of {case} lack its number of variables. Give a plain number.")
    if (evaluations := budget.of(variables)) > runs[0]["budget"]:
        raise InputError(
            f"--evaluations: the runs of {case} had a budget of {runs[0]['budget']}, so they cannot be judged at "
            f"{evaluations}. Ask for no more than that."
        )
    once = {(run["solver"], run["run"], run["seed"], run["problem_hash"]): run for run in reversed(runs)}
    return [_stopped(once[key], evaluations) for key in sorted(once)]


def _stopped(run: RunRecord, evaluations: int) -> RunRecord:
    """A trace holds neither the designs on the way nor the time at each evaluation, so those become unknown."""
    run = run | {"budget": evaluations, "whole_budget": run["budget"]}
    if run["evaluations"] <= evaluations or run["status"] == "failed":
        return run
    trace = [step for step in run["trace"] if step["evaluations"] <= evaluations]
    stopped = run | {"evaluations": evaluations, "seconds": None, "cut_short": False, "trace": trace}
    if trace == run["trace"]:
        return stopped
    stopped |= {**dict.fromkeys(("loss", *FIGURES)), "design": [], "copies": {}, "resources": {}}
    if not trace:
        return stopped | {"status": "unknown", "reason": "no feasible design was found"}
    loss = trace[-1]["loss"]
    if run["aim"] != RELIABILITY:
        return stopped | {"loss": loss, "objective": loss}
    return stopped | {"loss": loss, "objective": 1 - loss, run["measure"]: 1 - loss, f"un{run['measure']}": loss}
