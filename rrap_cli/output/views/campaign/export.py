"""A campaign as files for a paper and for other tools, by their paths in the folder."""

import re
from collections.abc import Iterator, Sequence
from itertools import count

from rrap_cli.bench.results import Results
from rrap_cli.bench.run import RunRecord
from rrap_cli.bench.statistics import Contest
from rrap_cli.output import plots
from rrap_cli.output.document import Cell, Document, Table
from rrap_cli.output.formats import latex, render
from rrap_cli.output.views.campaign import named_sections
from rrap_cli.output.views.campaign.iohprofiler import function_ids, trace_files

COLUMNS = (
    *("problem", "case", "solver", "run", "seed", "status", "cut_short", "objective", "loss", "gap"),
    *("evaluations", "seconds", "budget", "time_limit", "reason"),
)


class _Names:
    """File names that LaTeX and every file system take, and that differ even where case is ignored."""

    def __init__(self) -> None:
        self.taken: set[str] = set()

    def __call__(self, *words: str) -> str:
        plain = "-".join(re.sub("[^a-z0-9]+", "-", word.lower()).strip("-")[:60] for word in words).strip("-") or "x"
        name = next(name for n in count(1) if (name := plain if n == 1 else f"{plain}-{n}") not in self.taken)
        self.taken.add(name)
        return name


def exported(results: Results, picture_ending: str | None) -> Iterator[tuple[str, str | bytes]]:
    contests = [case.contest for case in results.cases]
    yield "runs.csv", render(Document("", [], sheet=_run_table(contests)), "csv")
    yield from _iohprofiler_files(contests, results.solvers)
    names = _Names()
    for words, section in named_sections(results).items():
        if isinstance(section, Table):
            yield f"tables/{names(*words)}.tex", latex.fragment(section)
    if picture_ending:
        from rrap_cli.output.plots.campaign import single_figures

        names = _Names()
        for words, draw in single_figures(results).items():
            yield f"plots/{names(*words)}{picture_ending}", plots.save(draw, picture_ending)


def _run_table(contests: Sequence[Contest]) -> Table:
    def cell(value: object) -> str | Cell:
        if isinstance(value, bool) or value is None:
            return "" if value is None else str(value).lower()
        return Cell("", value) if isinstance(value, int | float) else str(value)

    rows = []
    for contest in contests:
        for run in contest.runs:
            fields = run | {"gap": None if run["loss"] is None else contest.gap(run["loss"])}
            rows.append([*(cell(fields[name]) for name in COLUMNS), *_vectors(run)])
    return Table("", [*COLUMNS, "x", "r", "proof_test", "copies"], rows)


def _vectors(run: RunRecord) -> list[str]:
    """Separated by blanks, which no spreadsheet takes for a number."""
    design = run["design"]
    vectors = (
        [entry["x"] for entry in design],
        ["nan" if entry["r"] is None else entry["r"] for entry in design],
        [entry["proof_test"] for entry in design if entry.get("proof_test")],
        run["copies"].values(),
    )
    return [" ".join(map(str, each)) for each in vectors]


def _iohprofiler_files(contests: Sequence[Contest], solvers: Sequence[str]) -> Iterator[tuple[str, str]]:
    folder_names, case_names = _Names(), _Names()
    folders = {solver: f"iohanalyzer/{folder_names(solver)}" for solver in solvers}
    for number, contest in zip(function_ids(contests), contests):
        yield from trace_files(contest, number, case_names(contest.problem, contest.case), folders)
