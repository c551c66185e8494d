"""Problem files that `rrap init --from` writes for a parts list or a fault tree."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from rrap_cli.files.marks import MARK
from rrap_cli.model.lives import YEAR

MISSION_TIME = YEAR
COMMENT_COLUMN = 34


@dataclass
class Starter:
    """The files to write, and what to tell the user about them."""

    files: dict[Path, str] = field(default_factory=dict)
    taken: list[str] = field(default_factory=list)
    understood: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def assume(self, line: str, why: str) -> str:
        """A line of YAML, marked as an assumption."""
        self.assumed.append(f"{line.strip()} ({why})")
        return commented(line, f"{MARK} {why}")


def commented(line: str, comment: str) -> str:
    shown = " ".join("".join(letter if letter.isprintable() else " " for letter in comment).split())
    return f"{line:<{COMMENT_COLUMN}}  # {shown}" if shown else line


def scalar(text: str) -> str:
    """As YAML that reads back as this text, also inside brackets."""
    if re.fullmatch(r"\w(?:[\w./() -]*[\w)])?", text) and text.lower() != "null":
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else f"\\U{ord(letter):08x}" for letter in quoted)
