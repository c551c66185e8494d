"""A solver's parameters, as in `ga.py:solve[population=30,100]`."""

import math
import re
from itertools import product

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted

Value = int | float | bool | str | None
Parameters = dict[str, Value]

WORDS: dict[str, Value] = {"true": True, "false": False, "none": None}
BRACKETS = re.compile(r"(.*)\[([^\[\]]*)\]\s*", re.DOTALL)


def settings_in(text: str) -> tuple[str, list[Parameters]]:
    """The text before the brackets, and every combination of the values in them."""
    if not (found := BRACKETS.fullmatch(text)):
        return text, [{}]
    choices: dict[str, list[Value]] = {}
    name = ""
    for item in re.split("[,;]", found[2]):
        if "=" in item:
            name, _, item = (part.strip() for part in item.partition("="))
            if name in choices:
                raise InputError(f"the parameter {quoted(name)} is given twice in {quoted(text)}. Join its values.")
        if not name.isidentifier() or not item.strip() or "\n" in item:
            raise InputError(
                f"cannot read the parameters of {quoted(text)}. Write them as in [population=30,100,mutation=0.1]."
            )
        choices.setdefault(name, []).append(_value(item.strip()))
    if (size := math.prod(map(len, choices.values()))) > limits.POINTS:
        raise InputError(f"{quoted(text)} has {size:,} settings, and the limit is {limits.POINTS:,}. List fewer.")
    names = sorted(choices)  # so that a solver's name, and its seeds, do not depend on the order typed
    return found[1].strip(), [dict(zip(names, values)) for values in product(*map(choices.get, names))]  # type: ignore[arg-type]


def name_with(name: str, parameters: Parameters) -> str:
    listed = ",".join(f"{key}={value_text(value)}" for key, value in parameters.items())
    return f"{name}[{listed}]" if parameters else name


def value_text(value: Value) -> str:
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def _value(text: str) -> Value:
    if re.fullmatch(r"[-+]?[0-9]{1,30}", text):
        return int(text)
    try:
        number = float(text)
    except ValueError:
        return WORDS.get(text.lower(), text.strip("'\""))
    if not math.isfinite(number):
        raise InputError(f"a parameter cannot be {quoted(text)}, which the records cannot hold. Use a finite number.")
    return number
