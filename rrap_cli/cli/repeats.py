"""Click keeps only the last value of an option that is given twice. Every command refuses that instead."""

from collections import Counter

import click


def refuse_repeats(command: click.Command, arguments: list[str]) -> None:
    """Click's own parser reads the arguments, so `-o a --output=b` is a repeat and a value like `--case` is none."""
    context = click.Context(command, resilient_parsing=True)  # any other fault is left for the real parse
    _, _, given = command.make_parser(context).parse_args(list(arguments))
    for option, times in Counter(given).items():
        if times > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag or option.count):
            name = max(option.opts, key=len)
            raise click.UsageError(f"{name} is given {times} times, and `rrap {command.name}` takes one. Keep one.")
