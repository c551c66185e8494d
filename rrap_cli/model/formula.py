"""Resource formulas: plain arithmetic, parsed here and never executed as Python."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from rrap_cli import limits
from rrap_cli.errors import InputError, quoted, unknown
from rrap_cli.model.numeric import Floats

FUNCTIONS: dict[str, Callable[..., Any]] = {"exp": np.exp, "log": np.log, "sqrt": np.sqrt}
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    **FUNCTIONS,
}
TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\w+|\*\*|\S")

COST = "cost"
"""The resource that installed units do not use, and in a formula the unit price."""
RUNNING = "running"
"""In a formula, the number of units that start out running, unless the file has a figure of that name."""

Step = float | str | tuple[str]
"""One step of a formula in postfix order: a number, a name, or an operator in a tuple."""


@dataclass(frozen=True)
class Formula:
    text: str
    steps: tuple[Step, ...]

    @classmethod
    def parse(cls, text: str) -> "Formula":
        if len(text) > limits.FORMULA_CHARACTERS:
            raise InputError(f"the formula {quoted(text)} is over {limits.FORMULA_CHARACTERS} characters. Shorten it.")
        return cls(text, _Parser(text).parse())

    @property
    def names(self) -> frozenset[str]:
        return frozenset(step for step in self.steps if isinstance(step, str))

    def __call__(self, values: Mapping[str, Floats]) -> Floats:
        """The formula's value. Where it is undefined the result is NaN or infinite, without a warning."""
        return self._run(values.__getitem__, float, lambda operator, *operands: OPERATORS[operator](*operands))

    def affine(self, name: str, values: Mapping[str, Floats]) -> tuple[Floats, Floats]:
        """(a, b) such that the formula is a + b * name. It must be linear in `name`."""
        return self._run(lambda n: (0.0, 1.0) if n == name else (values[n], 0.0), lambda number: (number, 0.0), _affine)

    def is_linear_in(self, name: str) -> bool:
        return bool(self._run(lambda n: int(n == name), lambda _: 0, _degree) <= 1)

    def _run(self, lookup: Callable[[str], Any], number: Callable[[float], Any], apply: Callable[..., Any]) -> Any:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, tuple):
                    arity = 1 if step[0] in FUNCTIONS else 2
                    stack[-arity:] = [apply(step[0], *stack[-arity:])]
                else:
                    stack.append(lookup(step) if isinstance(step, str) else number(step))
        return stack[0]


@dataclass(frozen=True)
class Resource:
    name: str
    use: Formula
    limit: float | None = None
    place: str = field(default="", compare=False, repr=False)


def _degree(operator: str, *degrees: int) -> int:
    """The degree of a result, where anything that is not a polynomial counts as 2."""
    if operator in ("+", "-"):
        return max(degrees)
    if operator == "*" or (operator == "/" and not degrees[1]):
        return sum(degrees)
    return 2 if any(degrees) else 0


def _affine(operator: str, *operands: tuple[Any, Any]) -> tuple[Any, Any]:
    (a, b), (c, d) = operands[0], operands[-1]
    apply = OPERATORS[operator]
    if operator in ("+", "-"):
        return apply(a, c), apply(b, d)
    if operator == "*":
        return a * c, (a * d if np.any(d) else 0.0) + (b * c if np.any(b) else 0.0)
    if operator == "/":
        return apply(a, c), apply(b, c) if np.any(b) else 0.0
    return apply(*(constant for constant, _ in operands)), 0.0


class _Parser:
    """Recursive descent. Powers bind tightest and to the right, so -x^2 is -(x^2)."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = ["", *("^" if token == "**" else token for token in reversed(TOKEN.findall(text)))]
        self.steps: list[Step] = []

    def parse(self) -> tuple[Step, ...]:
        self.sum(0)
        self.expect("")
        return tuple(self.steps)

    def sum(self, depth: int) -> None:
        self.chain(("+", "-"), lambda: self.chain(("*", "/"), lambda: self.signed(depth)))

    def chain(self, operators: tuple[str, ...], operand: Callable[[], None]) -> None:
        operand()
        while self.tokens[-1] in operators:
            operator = self.tokens.pop()
            operand()
            self.steps.append((operator,))

    def signed(self, depth: int) -> None:
        if depth > limits.FORMULA_DEPTH:
            raise self.error(f"it nests more than {limits.FORMULA_DEPTH} deep. Simplify it.")
        if self.tokens[-1] in ("+", "-"):
            self.steps.append(0.0)
        else:
            self.atom(depth)
            if self.tokens[-1] != "^":
                return
        operator = self.tokens.pop()
        self.signed(depth + 1)
        self.steps.append((operator,))

    def atom(self, depth: int) -> None:
        token = self.tokens.pop()
        if token == "(":
            self.sum(depth + 1)
            self.expect(")")
        elif token.isidentifier() and self.tokens[-1] == "(":
            if token not in FUNCTIONS:
                raise self.error(unknown("function", token, FUNCTIONS))
            self.atom(depth + 1)
            self.steps.append((token,))
        elif token.isidentifier():
            self.steps.append(token)
        elif re.match(r"\.?[0-9]", token):
            if float(token) > limits.MAGNITUDE:
                raise self.error(f"{token} is above {limits.MAGNITUDE:g}. Use larger units.")
            self.steps.append(float(token))
        else:
            raise self.unexpected(token)

    def expect(self, wanted: str) -> None:
        if (token := self.tokens.pop()) != wanted:
            raise self.unexpected(token)

    def unexpected(self, token: str) -> InputError:
        found = f"{quoted(token)} does not belong here" if token else "it ends too early"
        return self.error(f"{found}. Use numbers, x, field names, + - * / ^, brackets, exp, log and sqrt.")

    def error(self, message: str) -> InputError:
        return InputError(f"cannot read the formula {quoted(self.text)}: {message}")
