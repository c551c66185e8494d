"""The one exception that means "the input is wrong", and helpers that word it."""

import re
from collections.abc import Iterable

NEGATION = re.compile(r"(?<![a-z])(?:un[ra_ -]|non|not[_ -])")
RIVALS = (("min", "max"), ("reliab", "availab", "probab", "maintainab", "feasib"), ("mtb", "mttr"), ("mttf", "mttr"))
"""Stems that differ in a few letters and wholly in meaning."""


class InputError(ValueError):
    """A fault in a file or an argument. The message says where it is and how to put it right."""


def quoted(value: object) -> str:
    """Show a user's value in a message, however long or odd it is."""
    text = str(value)
    return repr(text if len(text) <= 80 else text[:77] + "...")


def missing_extra(need: str, extra: str) -> str:
    """Double quotes, since cmd.exe knows no others."""
    return f'{need}. Install the extra `{extra}`: run `pip install ".[{extra}]"` in rrap\'s folder (rrap[{extra}]).'


def near_miss(name: str, choices: Iterable[str], closeness: float = 0.6) -> str | None:
    """The choice that `name` was probably meant to be. Never one that looks alike and means something else."""
    from difflib import get_close_matches

    typed = name.casefold()[:80]
    folded = {choice.casefold(): choice for choice in choices}
    matches = [
        match for match in get_close_matches(typed, folded, cutoff=closeness) if not _false_friends(typed, match)
    ]
    return folded[matches[0]] if matches else None


def _false_friends(typed: str, choice: str) -> bool:
    def stems(word: str, family: tuple[str, ...]) -> set[str]:
        return {stem for stem in family if stem in word}

    if bool(NEGATION.search(typed)) != bool(NEGATION.search(choice)):
        return True
    pairs = ((stems(typed, family), stems(choice, family)) for family in RIVALS)
    return any(ours and theirs and ours != theirs for ours, theirs in pairs)


def unknown(kind: str, name: str, choices: Iterable[str]) -> str:
    """Say that `name` is not one of `choices`, suggest the nearest and list them."""
    names = list(choices)
    if not names:
        return f"unknown {kind} {quoted(name)}. There are none to choose from."
    guess = near_miss(name, names)
    listed = ", ".join(names[:40]) + (f" and {len(names) - 40} more" if len(names) > 40 else "")
    return f"unknown {kind} {quoted(name)}. " + (f"Did you mean {guess!r}? " if guess else "") + f"Choices: {listed}."
