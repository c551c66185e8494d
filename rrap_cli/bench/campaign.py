"""Which runs a campaign has, and which of them are still to do."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from rrap_cli.bench.fingerprint import fingerprint
from rrap_cli.bench.run import GAP, Key, Run, RunRecord
from rrap_cli.bench.workers import run_here
from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.evaluate import loss_of
from rrap_cli.model.units import room_for_units
from rrap_cli.solvers.heuristic.plugins import Plugin, find_plugin
from rrap_cli.solvers.solve import EXACT
from rrap_cli.studies.solving import Solver

FRESH = "Choose another --out, or put it back as it was."


def find_solvers(texts: Sequence[str]) -> list[Plugin | None]:
    """None stands for the exact solver."""
    found: dict[str, Plugin | None] = {}
    for text in texts:
        plugin = None if text == EXACT else find_plugin(text)
        name = plugin.name if plugin else EXACT
        if found.setdefault(name, plugin) != plugin or (plugin and name == EXACT):
            raise InputError(f"the solver name {quoted(name)} is taken. Give it another, as in NAME=file.py:solve.")
    return list(found.values())


def check_loading(runs: Sequence[Run]) -> None:
    """A mistyped solver is a fault in the command, and not a failure to be recorded in each run."""
    plugins = {run.plugin.name: run for run in runs if run.plugin and not run.plugin.module.startswith("rrap_cli.")}
    for record in list(run_here(list(plugins.values()), 1, "probe")):
        if record["status"] == "missing":
            raise InputError(f"cannot load the solver {record['solver']}: {record['reason']}")


def still_to_do(runs: Sequence[Run], records: Mapping[Key, RunRecord], path: Path, retry: bool) -> list[Run]:
    """Refuses runs that would not be comparable with those recorded. A mended solver's failed runs are done again."""
    firsts = {run.key[:2]: run for run in runs}
    hashes = {pair: fingerprint(run.problem, run.case) for pair, run in firsts.items()}
    digests = {run.key[2]: run.plugin.digest for run in runs if run.plugin and run.number == runs[0].number}
    done = set()
    for key, record in records.items():
        if hashes.get(key[:2], record["problem_hash"]) != record["problem_hash"]:
            raise InputError(f"{path} holds runs of {key[0]}, case {key[1]}, and that problem has changed. {FRESH}")
        if record["budget"] != runs[0].budget:
            raise InputError(f"{path} holds runs with another budget, --evaluations {record['budget']}. {FRESH}")
        if record["campaign_seed"] != runs[0].campaign_seed:
            raise InputError(f"{path} holds runs with another --seed, {record['campaign_seed']}. {FRESH}")
        changed = digests.get(key[2], record["solver_hash"]) != record["solver_hash"]
        if changed and record["status"] not in ("failed", "skipped"):
            raise InputError(
                f"{path} holds runs of {key[2]}, and its code has changed. Choose another --out, or give the new "
                "version a name of its own, as in --solver v2=file.py:solve."
            )
        if not changed and not (retry and record["status"] == "failed"):
            done.add(key)
    return [run for run in runs if run.key not in done]


def with_optima(runs: Sequence[Run], records: Mapping[Key, RunRecord], solver: Solver) -> list[Run]:
    """Each case is solved once, and its optimum goes into every record, so that a report needs nothing else."""
    optima = {key[:2]: record["optimum"] for key, record in records.items()}
    solver = replace(solver, gap=GAP)
    for run in runs:
        if run.key[:2] not in optima:
            optima[run.key[:2]] = _optimum(run, solver)
        if solver.interrupted:
            raise KeyboardInterrupt
    return [replace(run, optimum=optima[run.key[:2]]) for run in runs]


def _optimum(run: Run, solver: Solver) -> RunRecord:
    room_for_units(run.problem, run.case)  # a fault here stops every solver
    try:
        result = solver(run.problem, run.case)
    except InputError:  # too large for the exact solver, though not for a heuristic
        return {"status": "unknown", "objective": None, "loss": None, "bound": None}
    loss = loss_of(run.case, result) if result.design else None
    return {"status": result.status, "objective": result.objective, "loss": loss, "bound": result.bound}
