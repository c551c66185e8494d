"""The results section of a benchmark campaign."""

from rrap_cli.bench.results import Results
from rrap_cli.output import plots
from rrap_cli.output.document import Document, Section, Text
from rrap_cli.output.views.campaign import designs, summary, verdicts


def campaign(results: Results, pictures: bool = False) -> Document:
    sections = list(named_sections(results).values())
    if pictures and plots.available():
        from rrap_cli.output.plots.campaign import page_figures

        sections += [plots.picture(title, draw, []) for title, draw in page_figures(results).items()]
    elif pictures:
        sections.append(Text("Convergence and final gaps", [plots.MISSING]))
    return Document("Benchmark results", sections, results.to_dict())


def named_sections(results: Results) -> dict[tuple[str, ...], Section]:
    """In their order, each under the words that name its file. One that cannot be computed is a Text that says why."""
    cases = {(case.contest.problem, case.contest.case): case for case in results.cases}
    sections: dict[tuple[str, ...], Section] = {}
    sections |= {("summary", *key): summary.summary_table(case, results.tolerance) for key, case in cases.items()}
    sections["definitions",] = summary.definitions(results)
    for key, case in cases.items():
        sections["designs", *key] = designs.design_table(case, results.tolerance)
        if printed := designs.printed_table(case):
            sections["published", *key] = printed
    sections |= {("targets", *key): summary.target_table(case) for key, case in cases.items()}
    if len(results.solvers) < 2:
        sections["tests",] = Text("Tests", ["There are no tests or ranks, since they need two solvers."])
        return sections
    sections |= {("pairs", *key): verdicts.pair_table(case) for key, case in cases.items()}
    sections["tests",] = verdicts.methods(results)
    sections["versus",] = verdicts.versus_table(results)
    sections["signed-rank",] = verdicts.signed_rank_table(results)
    sections["ranks",] = verdicts.rank_table(results)
    return sections
