"""Designs that are given on the command line."""

import csv
import re
from pathlib import Path

from rrap_cli.errors import InputError, quoted
from rrap_cli.files.node import Node, from_python
from rrap_cli.files.published import read_claim
from rrap_cli.files.saved import read_design, read_result
from rrap_cli.model.problem import Problem
from rrap_cli.model.published import Claim


def typed_claim(
    problem: Problem,
    x: str,
    r: str | None,
    running: str | None = None,
    proof_test: str | None = None,
    copies: str | None = None,
) -> Claim:
    def listed(text: str | None, option: str) -> Node | None:
        return None if text is None else Node([Node(each, option) for each in _items(text)], option, option)

    units = Node([_units(item) for item in _items(x)], "the design", "--x")
    # The space in `1 y` does not end an entry.
    intervals = listed(proof_test and re.sub(r"(?<=[0-9.])\s+(?=[A-Za-z])", "", proof_test), "--proof-test")
    counts = None if copies is None else _copies(problem, copies)
    return read_claim(problem, units, listed(r, "--r"), listed(running, "--running"), intervals, counts)


def saved_claim(problem: Problem, path: Path, case: str | None = None) -> Claim:
    data = read_result(path, case)
    try:
        design = read_design(problem, data["design"])
        x = from_python([each.parts or each.x for each in design])
        r, running, intervals = (
            from_python([getattr(each, name) for each in design]) for name in ("r", "running", "proof_test")
        )
        return read_claim(problem, x, r, running, intervals, from_python(data.get("copies") or {}))
    except InputError as error:
        raise InputError(f"{path} holds no design for {problem.name}: {error}") from None


def _copies(problem: Problem, text: str) -> Node:
    """GROUP:N for each, or a bare number where only one group is copied."""
    names = [group.name for group in problem.copied]
    if not names:
        raise InputError(f"--copies: {problem.name} has no copied group. Leave it out.")
    counts: dict[str, Node] = {}
    for item in _items(text.replace("=", ":") if ":" not in text else text):
        name, _, count = (part.strip() for part in item.rpartition(":"))
        name = name or (names[0] if len(names) == 1 else "")
        if not name or name in counts:
            form = ",".join(f"{each}:2" for each in names[:3])
            raise InputError(f"--copies: cannot read {quoted(text)}. Name each group once, as in {form}.")
        counts[name] = Node(count, "--copies", f"the copies of {quoted(name)}")
    return Node(counts, "--copies")


def _items(text: str) -> list[str]:
    """Separated by commas, or else by spaces, and perhaps in brackets as papers print them."""
    text = " ".join(text.split())
    text = text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
    return (
        [item.strip() for item in next(csv.reader([text], skipinitialspace=True))]
        if {",", ":"} & set(text)
        else text.split()
    )


def _units(item: str) -> Node:
    if ":" not in item:
        return Node(item, "--x")
    pairs = re.findall(r"\s*(.+?)\s*:\s*([^:+]*?)\s*(?:\+|$)", item)
    if len(dict(pairs)) < max(len(pairs), 1):
        raise InputError(f"--x: cannot read {quoted(item)}. Name each part once, as in basic:2+sealed:1.")
    return Node({part: Node(count, "--x", f"the count of {quoted(part)}") for part, count in pairs}, "--x")
