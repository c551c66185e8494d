"""Which runs a campaign has, and which of them are still to do."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from rrap_cli import limits
from rrap_cli.bench.budget import Budget
from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.bench.reference import reference_of
from rrap_cli.bench.run import GAP, Key, Run, RunRecord
from rrap_cli.bench.sameness import SolverState
from rrap_cli.bench.workers import run_here
from rrap_cli.errors import InputError, quoted
from rrap_cli.model.problem import Case, Problem
from rrap_cli.solvers.heuristic.encoding import Encoding
from rrap_cli.solvers.heuristic.plugins import Plugin, find_plugins, find_programs
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.solving import Solver

FRESH = "Choose another --out, or put it back as it was."


def find_solvers(texts: Sequence[str], programs: Sequence[str] = ()) -> list[Plugin | None]:
    """None stands for the exact solver."""
    plugins: list[Plugin | None] = []
    for text in texts:
        plugins += [None] if text == EXACT else find_plugins(text)
    plugins += [plugin for text in programs for plugin in find_programs(text)]
    found: dict[str, Plugin | None] = {}
    for plugin in plugins:
        name = plugin.name if plugin else EXACT
        if found.setdefault(name, plugin) != plugin or (plugin and name == EXACT):
            raise InputError(f"the solver name {quoted(name)} is taken. Give it another, as in NAME=file.py:solve.")
    return list(found.values())


def planned(
    cases: Sequence[tuple[Problem, Case]],
    plugins: Sequence[Plugin | None],
    numbers: Sequence[int],
    seed: int,
    budget: Budget,
    time_limit: float,
) -> list[Run]:
    """Every first run, then every second, so that a campaign that is cut short is still balanced."""
    if (size := len(cases) * len(plugins) * len(numbers)) > limits.RUNS:
        raise InputError(f"this campaign has {size:,} runs, and the limit is {limits.RUNS:,}. Split it.")
    sizes = [len(Encoding(*pair).names) for pair in cases]  # a fault here stops every solver
    return [
        Run(*pair, plugin, number, seed, budget.of(variables), time_limit, variables=variables)
        for number in numbers
        for pair, variables in zip(cases, sizes)
        for plugin in plugins
    ]


def load_solvers(runs: Sequence[Run]) -> dict[str, SolverState]:
    """A mistyped solver is a fault in the command, and not a failure to be recorded in each run."""
    firsts = {run.plugin.name: run for run in runs if run.plugin}
    states = {name: SolverState(name, run.plugin.digest) for name, run in firsts.items() if run.plugin}
    doubtful = [run for run in firsts.values() if run.plugin and (run.plugin.parameters or not run.plugin.is_built_in)]
    for record in list(run_here(doubtful, 1, "probe")):
        if record["status"] == "missing":
            raise InputError(f"cannot load the solver {record['solver']}: {record['reason']}")
        states[record["solver"]].inputs.update(record["inputs"])
    return states


def still_to_do(
    runs: Sequence[Run],
    budget: Budget,
    records: Mapping[Key, RunRecord],
    states: Mapping[str, SolverState],
    path: Path,
    retry: bool,
) -> list[Run]:
    """Refuses runs that would not be comparable with those recorded. A mended solver's failed runs are done again."""
    firsts = {run.key[:2]: run for run in runs}
    hashes = {pair: fingerprint(run.problem, run.case) for pair, run in firsts.items()}
    for name, state in states.items():
        state.recall([record for key, record in records.items() if key[2] == name])
    done = set()
    for key, record in records.items():
        if hashes.get(key[:2], record["problem_hash"]) != record["problem_hash"]:
            raise InputError(f"{path} holds runs of {key[0]}, case {key[1]}, and that problem has changed. {FRESH}")
        variables = firsts[key[:2]].variables if key[:2] in firsts else record["variables"]
        if record["budget"] != budget.of(variables or 1):
            raise InputError(f"{path} holds runs with another budget, --evaluations {record['budget']}. {FRESH}")
        if record["campaign_seed"] != runs[0].campaign_seed:
            raise InputError(f"{path} holds runs with another --seed, {record['campaign_seed']}. {FRESH}")
        changed = key[2] in states and states[key[2]].change_since(record)
        if changed and record["status"] not in ("failed", "skipped"):
            states[key[2]].admit(record, path)
            changed = False
        if not changed and not (retry and (record["status"] == "failed" or record["cut_short"])):
            done.add(key)
    same_as = {name: tuple(sorted(state.same_as)) for name, state in states.items()}
    return [replace(run, same_as=same_as.get(run.key[2], ())) for run in runs if run.key not in done]


def with_optima(runs: Sequence[Run], records: Mapping[Key, RunRecord], solver: Solver) -> list[Run]:
    """Each case is solved once, and its optimum goes into every record, so that a report needs nothing else."""
    optima = {key[:2]: record["optimum"] for key, record in records.items() if "design" in record["optimum"]}
    solver = replace(solver, gap=GAP)
    for run in runs:
        if run.key[:2] not in optima:
            optima[run.key[:2]] = reference_of(run.problem, run.case, solver)
        if solver.interrupted:
            raise KeyboardInterrupt
    return [replace(run, optimum=optima[run.key[:2]]) for run in runs]
