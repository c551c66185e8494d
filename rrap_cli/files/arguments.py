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


def typed_claim(problem: Problem, x: str, r: str | None, running: str | None = None) -> Claim:
    def listed(text: str | None, option: str) -> Node | None:
        return None if text is None else Node([Node(each, option) for each in _items(text)], option, option)

    units = Node([_units(item) for item in _items(x)], "the design", "--x")
    return read_claim(problem, units, listed(r, "--r"), listed(running, "--running"))


def saved_claim(problem: Problem, path: Path, case: str | None = None) -> tuple[Claim, str]:
    """With the case that it was solved for."""
    data = read_result(path, case)
    try:
        design = read_design(problem, data["design"])
        x, r = from_python([each.parts or each.x for each in design]), from_python([each.r for each in design])
        return read_claim(problem, x, r, from_python([each.running for each in design])), data["case"]
    except InputError as error:
        raise InputError(f"{path} holds no design for {problem.name}: {error}") from None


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
