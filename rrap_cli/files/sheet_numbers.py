"""Numbers as spreadsheets write them: decimal commas, grouped thousands, currency and percent signs."""

import re
from dataclasses import replace

from rrap_cli.errors import quoted
from rrap_cli.files.node import Node

CURRENCY = re.compile(r"^[$€£¥₹]\s*|\s*[$€£¥₹]$")
SHAPE = re.compile(
    r"([-+\N{MINUS SIGN}]?)([0-9.,'\N{RIGHT SINGLE QUOTATION MARK}\s]*[0-9.,])((?:[eE][-+]?[0-9]+)?\s*%?)"
)


def plain_numbers(cells: list[tuple[dict[str, Node], str]], delimiter: str) -> None:
    """Rewrite each record[name] with a decimal point.

    Most numbers read only one way. One such as 1,234 follows the others in the file, and is refused if they do not say.
    """
    readings = [_readings(record[name].text()) for record, name in cells]
    marks = {mark for options in readings if len(options) == 1 for mark in options}
    if not marks and delimiter == ",":
        marks = {"."}
    for (record, name), options in zip(cells, readings):
        node = record[name]
        if len(set(options.values())) > 1:
            # Only a quoted cell can hold a comma in a comma-separated file, so there it needs evidence too.
            if len(marks) != 1 or ("," in node.text() and not any(len(other) == 1 for other in readings)):
                small, large = sorted(options.values(), key=len, reverse=True)
                raise node.error(
                    f"{name} {quoted(node.value)} is ambiguous: the mark may be a decimal mark ({small}) or separate "
                    f"thousands ({large}). Write {large}, or add a zero after the decimals."
                )
            options = {mark: options[mark] for mark in marks}
        if options:
            record[name] = replace(node, value=next(iter(options.values())))


def _readings(text: str) -> dict[str, str]:
    """The cell as a plain number under each decimal mark that fits it."""
    found = SHAPE.fullmatch(CURRENCY.sub("", text)) if len(text) < 100 else None
    if not found:
        return {}
    sign, body, suffix = found.groups()
    readings = {}
    for mark, other in (".,", ",."):
        whole, _, fraction = body.partition(mark)
        grouped = re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:[{other}'\u2019\s][0-9]{{3}})+", whole) and not suffix
        if (grouped or re.fullmatch("[0-9]*", whole)) and re.fullmatch("[0-9]*", fraction):
            readings[mark] = sign + re.sub("[^0-9]", "", whole) + ("." + fraction if fraction else "") + suffix
    return readings
