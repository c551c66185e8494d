"""A problem file and a parts list for a fault tree."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from rrap_cli.files.marks import MARK
from rrap_cli.files.trees import Tree, read_tree
from rrap_cli.files.trees.gates import Group
from rrap_cli.output.formats.csv import as_text, for_excel
from rrap_cli.starters import MISSION_TIME, Starter, commented, scalar
from rrap_cli.wording import counted

MAX_UNITS = 3
SPARES = 5
"""What the assumed budget buys beyond the plant as built."""


def from_tree(
    path: Path, sources: Sequence[Path], top: str | None, mission_time: float | None, notes: list[str]
) -> Starter:
    starter = Starter(notes=notes)
    hours = mission_time or MISSION_TIME
    tree = read_tree(sources, top, hours, notes)
    parts, count = path.with_suffix(".csv"), len(tree.chances)
    starter.taken += [f"top event: {tree.top}", f"{counted(len(tree.groups), 'gate')} as groups"]
    starter.taken.append(f"{counted(count, 'basic event')} as subsystems, in {parts}. Fill in their prices.")
    if tree.common_causes:
        starter.taken.append(f"among them {counted(len(tree.common_causes), 'common cause')}, which no spare can help")
    budget = count - len(tree.common_causes) + SPARES
    lines = [
        commented(
            "", f"Written by `rrap init` from the fault tree in {', '.join(each.name for each in sources)}."
        ).strip(),
        "# A basic event is a subsystem, and a gate is a group that works while the gate's event has not happened.",
        "# So an OR gate is a series, and an AND gate is a parallel group. Check every line marked ASSUMED.",
    ]
    title, assumptions = tree.labels.get(tree.top, tree.top), list(tree.assumptions)
    if tree.is_timed:
        title += f", at {hours:,.12g} h"
        lines.append("# The probabilities hold for one mission time. `rrap init --mission-time` sets another.")
        (starter.taken if mission_time else starter.assumed).append(f"a mission of {hours:,.12g} h (--mission-time)")
        if not mission_time:
            assumptions.insert(0, f"the mission lasts {hours:,.12g} h.")
    lines += [commented("", f"{MARK} {text}").strip() for text in assumptions]
    lines += [
        "format: 1",
        f"title: {scalar(title)}",
        "",
        "# Fill in the column `cost`. Give max_units 1 to an event that has no spares, such as a human error.",
        f"subsystems: {scalar(parts.name)}",
        *(["ignore_columns: [label]"] if _has_labels(tree) else []),
        "defaults:",
        starter.assume("  cost: 1", "for each price that is not filled in"),
        starter.assume(f"  max_units: {MAX_UNITS}", "units in parallel that fail independently"),
        "",
        "resources:",
        starter.assume(f"  cost: {{limit: {budget}}}", f"the plant as built and {SPARES} spares, at 1 each"),
        "  units: {use: x}",
        "",
        "cases:",
        commented("  as-built:", "one unit of each: its unreliability is the top event's probability"),
        "    maximize: reliability",
        f"    limits: {{units: {count}}}",
        "    ignore_limits: [cost]",
        commented("  best:", "where spares do the most good"),
        "    maximize: reliability",
        "",
        f"structure: {{series: [{scalar(tree.top)}]}}",
        "groups:",
        *(
            commented(f"  {scalar(name)}: {_group(group)}", tree.labels.get(name, ""))
            for name, group in tree.groups.items()
        ),
    ]
    starter.files = {parts: _parts_list(tree), path: "\n".join(lines) + "\n"}
    return starter


def _group(group: Group) -> str:
    members = f"[{', '.join(map(scalar, group.members))}]"
    if group.needed == len(group.members):
        return f"{{series: {members}}}"
    return f"{{parallel: {members}}}" if group.needed == 1 else f"{{at_least: {group.needed}, of: {members}}}"


def _has_labels(tree: Tree) -> bool:
    return any(name in tree.labels for name in tree.chances)


def _parts_list(tree: Tree) -> str:
    rows = [["name", "unreliability", "cost", "max_units", "label"]]
    for name, chance in tree.chances.items():
        cost, max_units = ("0", "1") if name in tree.common_causes else ("", "")
        rows.append([name, repr(chance), cost, max_units, as_text(tree.labels.get(name, ""))])
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(row if _has_labels(tree) else row[:-1] for row in rows)
    return for_excel(stream.getvalue())
