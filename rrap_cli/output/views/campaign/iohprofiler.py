"""A campaign's traces in the format that IOHanalyzer and iohinspector read. The value minimised is the gap."""

import hashlib
import json
import math
from collections.abc import Iterator, Sequence

from rrap_cli.bench.reference import variables_in
from rrap_cli.bench.run import RunRecord
from rrap_cli.bench.statistics import Contest
from rrap_cli.bench.targets import counts_evaluations

IDS = 2**16 - 1
"""iohinspector holds a function's id in 16 bits."""
Steps = list[tuple[int, float]]


def function_id(problem: str, case: str, problem_hash: str) -> int:
    """From the case alone, so that it is the same in every export."""
    return 1 + int.from_bytes(hashlib.sha256(json.dumps([problem, case, problem_hash]).encode()).digest()[:8]) % IDS


def function_ids(contests: Sequence[Contest]) -> list[int]:
    """If two would share an id, the later one takes the next that is free."""
    ids: dict[int, None] = {}
    for contest in contests:
        number = _own_id(contest)
        while number in ids and len(ids) < IDS:
            number = 1 + number % IDS
        ids[number] = None
    return list(ids)


def caveats(contests: Sequence[Contest]) -> Iterator[str]:
    for contest, number in zip(contests, function_ids(contests)):
        if number != _own_id(contest):
            yield f"{contest.name} has the function_id {number} in this export only, since another case has its own."
        if variables_in(contest.runs) is None and any(map(counts_evaluations, contest.entrants)):
            yield (
                f"the records of {contest.name} lack its number of variables, so the dimension in its traces is the "
                "number of subsystems. One more run of `rrap bench` adds it."
            )


def trace_files(contest: Contest, number: int, name: str, folders: dict[str, str]) -> Iterator[tuple[str, str]]:
    """An index and the traces, in each solver's folder."""
    size = variables_in(contest.runs) or max(len(run["design"]) for run in contest.runs)
    worst = no_design(contest)
    for entrant in filter(counts_evaluations, contest.entrants) if size else ():
        path = f"data_f{number}_{name}/IOHprofiler_f{number}_DIM{size}.dat"
        steps = [_steps(contest, run, worst) for run in entrant.entered if run["evaluations"]]
        lines = [line for own in steps for line in ("evaluations raw_y", *(f"{at} {gap!r}" for at, gap in own))]
        index = {
            "version": "0.3.5",
            "suite": "rrap",
            "function_id": number,
            "function_name": name,
            "maximization": False,
            "algorithm": {"name": entrant.solver, "info": ""},
            "attributes": ["evaluations", "raw_y"],
            "scenarios": [{"dimension": size, "path": path, "runs": list(map(_outcome, steps))}],
        }
        yield f"{folders[entrant.solver]}/{path}", "\n".join(lines) + "\n"
        yield f"{folders[entrant.solver]}/IOHprofiler_f{number}_{name}.json", json.dumps(index, indent=1) + "\n"


def no_design(contest: Contest) -> float:
    """The value before a run's first feasible design: the least power of ten, from 10, above every gap in the traces.

    The readers need a value at the first evaluation. They drop a run that has none, which would flatter its solver.
    """
    gaps = [contest.gap(run["trace"][0]["loss"]) for run in contest.runs if run["trace"]]
    return 10.0 ** (1 + math.floor(math.log10(max([1.0, *(gap for gap in gaps if gap < 1e300)]))))


def _own_id(contest: Contest) -> int:
    return function_id(contest.problem, contest.case, contest.runs[0]["problem_hash"])


def _steps(contest: Contest, run: RunRecord, worst: float) -> Steps:
    """From the first evaluation to the last."""
    gaps = {1: worst} | {step["evaluations"]: min(contest.gap(step["loss"]), worst) for step in run["trace"]}
    gaps.setdefault(run["evaluations"], min(gaps.values()))
    return list(gaps.items())


def _outcome(steps: Steps) -> dict[str, object]:
    at, gap = min(steps, key=lambda step: step[1])
    return {"instance": 1, "evals": steps[-1][0], "best": {"evals": at, "y": gap, "x": []}}
