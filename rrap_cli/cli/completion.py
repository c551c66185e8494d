"""What the shell offers for a problem or a case. Parameters get it by their name, so commands need not ask for it."""

import os
from collections.abc import Callable
from pathlib import Path

import click
from click.shell_completion import CompletionItem

from rrap_cli.errors import InputError
from rrap_cli.files.builtin import GROUPS, as_builtin, builtin_problems, group_named
from rrap_cli.files.text import read_text
from rrap_cli.files.yaml_tree import read_yaml

PROBLEM_PARAMETERS = ("problem_name", "names", "subject")
CASE_PARAMETERS = ("case_name", "case_names")


def offer_names(command: click.Command) -> None:
    for parameter in command.params:
        if parameter.name in PROBLEM_PARAMETERS:
            parameter.type = _Offered(_problems)
        elif parameter.name in CASE_PARAMETERS:
            parameter.type = _Offered(_cases)


class _Offered(click.types.StringParamType):
    def __init__(self, offer: Callable[[click.Context, click.Parameter, str], list[CompletionItem]]) -> None:
        self.offer = offer

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        return self.offer(ctx, param, incomplete)


def _problems(_: click.Context, parameter: click.Parameter, typed: str) -> list[CompletionItem]:
    """Built-in names and the problem files here. Where none fits, the shell completes a path."""
    names = [*builtin_problems(), *sorted(name for name in os.listdir() if name.lower().endswith((".yaml", ".yml")))]
    if parameter.nargs != 1:
        names += GROUPS
    return [CompletionItem(name) for name in names if name.startswith(typed)] or [CompletionItem(typed, type="file")]


def _cases(context: click.Context, _: click.Parameter, typed: str) -> list[CompletionItem]:
    named: list[str] = list(context.args)  # click leaves the arguments here while an option lacks its value
    for key in PROBLEM_PARAMETERS:
        value = context.params.get(key) or ()
        named += [value] if isinstance(value, str) else value
    named += [member for name in named for member in group_named(name)]
    cases = dict.fromkeys(case for name in named for case in _case_names(name))
    return [CompletionItem(case) for case in cases if case.startswith(typed)]


def _case_names(problem: str) -> list[str]:
    """From the YAML alone, since to load a large problem takes seconds."""
    path = Path(os.path.expanduser(problem))
    if not os.path.isfile(path):
        path = builtin_problems().get(as_builtin(problem), path)
    try:
        return list(read_yaml(read_text(path, []), problem).need("cases", "").mapping())
    except InputError:
        return []
