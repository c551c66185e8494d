"""Read how a subsystem runs its units."""

import re
from dataclasses import replace

from rrap_cli import limits
from rrap_cli.files.fields import RULE, VOTE
from rrap_cli.files.node import Node
from rrap_cli.files.rows import Row
from rrap_cli.model.redundancy import Active, ActiveOrStandby, Mixed, Redundancy, Standby

KINDS = ("active", "standby", "mixed")
TEMPERATURES = {"cold": "standby", "warm": "standby, with a dormancy such as 0.1", "hot": "active"}
"""Other names for spares, and what to write instead."""


def read_redundancy(row: Row) -> Redundancy:
    required = _required(row)
    switch = row.merged["switch"].probability(zero=True) if "switch" in row.merged else 1.0
    kinds = _kinds(row.merged["redundancy"]) if "redundancy" in row.merged else {"active"}
    if kinds == {"active"}:
        for key, no_effect in (("switch", 1), ("dormancy", 0), ("start", 1)):
            if key in row.own and row.get(key) and str(row.own[key].value).strip() != str(no_effect):
                row.idle(row.own[key], "Add `redundancy: standby`, or remove it.")
        return Active(required)
    dormancy = node.probability(zero=True) if (node := row.get("dormancy")) else 0.0
    if "mixed" not in kinds:
        standby = Standby(switch, required, dormancy)
        return ActiveOrStandby(standby) if "active" in kinds else standby
    if dormancy and "dormancy" in row.own:
        raise row.own["dormancy"].error(
            f"for {row.label}, rrap has no formula for dormancy with `redundancy: mixed`, whose spares are cold. "
            "Remove dormancy, or write `redundancy: [active, standby]`."
        )
    if dormancy:
        row.note(row.merged["dormancy"], "dormancy does not apply to {}: under `redundancy: mixed`, spares are cold.")
    return Mixed(required, switch)


def _required(row: Row) -> int:
    if not (node := row.merged.get("required")):
        return 1
    if vote := VOTE.fullmatch(str(node.value).strip()):
        row.note(node, "rrap takes M from the vote MooN of {}, and chooses N. To fix N, give min_units and max_units.")
        node = replace(node, value=vote[1])
    return node.count(1, limits.UNITS)


def _kinds(node: Node) -> set[str]:
    """One, or a list. A sheet's cell holds a list as text, such as `active, standby`."""
    if isinstance(node.value, list):
        return {_kind(replace(item, key=node.key)) for item in node.items()}
    words = re.split(r"\s*[,;/|]\s*|\s+or\s+", node.text().strip("[] "), maxsplit=len(KINDS))
    return {_kind(replace(node, value=word)) for word in words}


def _kind(node: Node) -> str:
    if remedy := TEMPERATURES.get(re.split(r"[\s_-]", node.text().lower())[0]):
        raise node.must_be("active, standby or mixed", f" Write {remedy}.")
    if VOTE.fullmatch(node.text()) or RULE.fullmatch(node.text()):
        remedy = " rrap chooses the spares. Give the number that must work as required, or give a load."
        raise node.must_be("active, standby or mixed", remedy)
    return node.choice(KINDS)
