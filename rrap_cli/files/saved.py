"""Results that rrap wrote earlier: baselines, and the JSON of a solve."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from rrap_cli.errors import InputError, quoted
from rrap_cli.evaluation.result import Allocation
from rrap_cli.files.text import read_text, write_atomically
from rrap_cli.model.frozen import FrozenDict
from rrap_cli.model.problem import Problem
from rrap_cli.version import FORMAT

Saved = dict[str, dict[str, Any]]
"""A problem's baseline: the figures of each case."""

FIGURE = (int, float, type(None))
DESIGN = [{"name": str, "x": int, "r": FIGURE}]
BASELINE = {"status": str, "objective": FIGURE, "unreliability": FIGURE, "design": DESIGN, "resources": dict}


def read_json(text: str, file: str, first_line: int = 1) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        line, fault = first_line + getattr(error, "lineno", 1) - 1, getattr(error, "msg", "it cannot be read")
        raise InputError(f"{file}, line {line}: this is not valid JSON ({fault}). Restore it, or remove it.") from None
    if (version := data.get("format") if isinstance(data, dict) else None) != FORMAT:
        remedy = "A later format needs a later rrap." if version else "Check that rrap wrote it."
        raise InputError(f"{file}, line {first_line}: format must be {FORMAT}, not {quoted(version)}. {remedy}")
    return dict(data)


def expect(value: Any, shape: Any, place: str, name: str = "the entry") -> None:
    """`shape` is a type, a dict of the shapes of required keys, or a list with the shape of every item."""
    kind = type(shape) if isinstance(shape, dict | list) else shape
    if not isinstance(value, kind) or (isinstance(value, int | float) and not abs(value) < 1e308):
        raise InputError(
            f"{place}: {name} cannot be {quoted(json.dumps(value))}. Restore what rrap wrote, or remove it."
        )
    if isinstance(shape, dict):
        for key, inner in shape.items():
            if key not in value:
                raise InputError(f"{place}: {name} has no {key}. Restore what rrap wrote, or remove it.")
            expect(value[key], inner, place, key)
    elif isinstance(shape, list):
        for item in value:
            expect(item, shape[0], place, f"an entry of {name}")


def read_design(problem: Problem, entries: list[dict[str, Any]], copies: object = None) -> list[Allocation]:
    """In the problem's order. A given reliability, strategy or interval is the problem's own, whatever was saved."""
    if not (by_name := {entry["name"]: entry for entry in entries}):
        raise InputError("that solve found none.")
    if odd := sorted(by_name.keys() ^ {subsystem.name for subsystem in problem.subsystems}):
        raise InputError(f"the subsystem {quoted(odd[0])} is not in both the design and {problem.name}.")
    design = []
    for subsystem in problem.subsystems:
        entry = by_name[subsystem.name]
        parts = FrozenDict(entry["parts"]) if isinstance(entry.get("parts"), dict) else None
        r = entry["r"] if subsystem.chosen else None
        running = entry.get("running") if subsystem.redundancy.has_choice else None
        interval = entry.get("proof_test") if len(subsystem.proof_test) > 1 else None
        within = FrozenDict(copies) if isinstance(copies, dict) and copies else None
        design.append(Allocation(subsystem.name, entry["x"], r, parts, running, proof_test=interval, copies=within))
    return design


def read_result(path: Path, case: str | None = None) -> dict[str, Any]:
    """What `rrap solve --format json` wrote. `case` picks one result out of several."""
    data = read_json(read_text(path, []), str(path))
    if "results" in data:
        expect(data, {"results": [{"case": str}]}, str(path), "the result")
        by_case = {each["case"]: each for each in data["results"]}
        if len(by_case) != 1 and case not in by_case:
            raise InputError(f"{path} holds the cases {list(by_case)}. Pick one with --case.")
        data = by_case[case] if case in by_case else data["results"][0]
    expect(data, {"case": str, "design": DESIGN}, str(path), "the result")
    return data


def baseline_path(folder: Path, problem: Problem) -> Path:
    """Named after the problem, in a way that keeps it inside the folder."""
    name = "".join(letter if letter.isalnum() else quote(letter, safe=" ") for letter in problem.name)
    return folder / f"{name.encode()[:200].decode(errors='ignore')}.json"


def read_baseline(path: Path) -> Saved | None:
    if not path.exists():
        return None
    data = read_json(read_text(path, [], size=100_000_000), str(path))
    expect(data, {"cases": dict}, str(path), "the baseline")
    for name, entry in data["cases"].items():
        expect(entry, BASELINE, place := f"{path}, case {quoted(name)}")
        expect(entry.get("unavailability"), FIGURE, place, "unavailability")
        expect(list(entry["resources"].values()), [{"used": FIGURE, "limit": FIGURE}], place, "resources")
    return dict(data["cases"])


def write_baseline(path: Path, problem: Problem, cases: Saved) -> None:
    """With a line for each figure of each case, so that a diff shows what moved."""
    blocks = [
        f"  {json.dumps(name)}: {{\n"
        + ",\n".join(f"   {json.dumps(k)}: {json.dumps(v)}" for k, v in entry.items())
        + "\n  }"
        for name, entry in cases.items()
    ]
    head = f'{{\n "format": {FORMAT},\n "problem": {json.dumps(problem.name)},\n "cases": {{\n'
    write_atomically(path, head + ",\n".join(blocks) + "\n }\n}\n")
