"""Gather the records of one or more campaigns into contests, with the solvers and problems that are asked for."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rrap_cli.bench.budget import Budget, stopped_at
from rrap_cli.bench.records import key_of, read_records
from rrap_cli.bench.reference import caveat_of, with_references
from rrap_cli.bench.run import RunRecord
from rrap_cli.bench.sameness import difference, edition
from rrap_cli.bench.statistics import Contest, Entrant
from rrap_cli.errors import InputError, unknown
from rrap_cli.files.builtin import problem_groups
from rrap_cli.studies.cases import cases_named


def gather(paths: Sequence[Path]) -> list[RunRecord]:
    """A run that is in several files counts once. Campaigns with different seeds add to each other."""
    found: dict[tuple[object, ...], RunRecord] = {}
    editions: list[tuple[Path, RunRecord]] = []
    for path in dict.fromkeys(paths):
        records = list(read_records(path).values())
        own = {(run["solver"], edition(run)): run for run in records if run["status"] not in ("failed", "skipped")}
        _check_solvers(editions, path, list(own.values()))
        editions += [(path, run) for run in own.values()]
        for run in records:
            key = (*key_of(run), run["seed"], run["problem_hash"], run["budget"])
            if key not in found or _incomplete(run) < _incomplete(found[key]):
                found[key] = run
    return list(found.values())


def contests(
    records: Iterable[RunRecord],
    problems: Sequence[str] = (),
    solvers: Sequence[str] = (),
    case: str | None = None,
    typed: Sequence[str] = (),
    budget: Budget | None = None,
) -> list[Contest]:
    """In the order asked for, or else as `typed` for the campaign, or else by name: never as the runs finished."""
    runs = sorted(records, key=lambda run: (key_of(run), run["seed"]))
    problems = _chosen("problem", problems, [run["problem"] for run in runs])
    present = {run["solver"] for run in runs}
    solvers = _chosen("solver", solvers, [*(name for name in typed if name in present), *sorted(present)])
    cases: dict[str, dict[str, list[RunRecord]]] = {problem: {} for problem in problems}
    for run in runs:
        if run["problem"] in cases and run["solver"] in solvers:
            cases[run["problem"]].setdefault(run["case"], []).append(run)
    groups = [
        own[name] for own in cases.values() for name in (cases_named(own, [case]) if case else own) if name in own
    ]
    return [_contest(stopped_at(budget, group) if budget else group, solvers) for group in groups]


def _contest(runs: list[RunRecord], solvers: Sequence[str]) -> Contest:
    first = runs[0]
    if len({(run["problem_hash"], run["budget"]) for run in runs}) > 1:
        raise InputError(
            f"the runs of {first['problem']}, case {first['case']}, differ in problem or budget. "
            "Report each campaign alone, or if only the budgets differ, give the least as --evaluations."
        )
    runs = with_references(runs)
    optimum = max((run["optimum"] for run in runs), key=lambda each: (each["status"] == "optimal", "design" in each))
    entrants = [Entrant(solver, tuple(run for run in runs if run["solver"] == solver)) for solver in solvers]
    present = tuple(each for each in entrants if each.runs)
    return Contest(first["problem"], first["case"], first["aim"], optimum, present, first["measure"], caveat_of(runs))


def _chosen(kind: str, wanted: Sequence[str], present: list[str]) -> list[str]:
    """A name also stands for all the settings of a solver, or the problems of a group."""
    present, chosen = list(dict.fromkeys(present)), []
    for name in wanted:
        group = problem_groups().get(name, []) if kind == "problem" else []
        kin = [each for each in present if each in group or each.partition("[")[0] == name]
        if name not in present and not kin:
            raise InputError(f"--{kind}: " + unknown(kind, name, present))
        chosen += [name] if name in present else kin
    return list(dict.fromkeys(chosen or present))


def _incomplete(run: RunRecord) -> tuple[bool, bool]:
    return run["status"] == "failed", run["cut_short"]


def _check_solvers(earlier: Sequence[tuple[Path, RunRecord]], path: Path, runs: Sequence[RunRecord]) -> None:
    """Within one campaign, `rrap bench` has seen to this."""
    vouched = {old for run in (*runs, *(run for _, run in earlier)) for old in run["same_as"]}
    for other_path, other in earlier:
        for run in runs:
            if run["solver"] != other["solver"] or vouched & {edition(run), edition(other)}:
                continue
            if what := difference(other, run["solver_hash"], run["inputs"]):
                raise InputError(
                    f"{other_path} and {path} both hold runs of {run['solver']}, but {what} differs. Report them "
                    "apart, or run one again under a label of its own, as in --solver v2=file.py:solve."
                )
