"""No command drops the earlier value of an option."""

import click
import pytest

from rrap_cli.cli import COMMANDS, main


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_that_takes_one_value_refuses_two(rrap, name):
    command = main.get_command(click.Context(main), name)
    for option in command.params:
        if isinstance(option, click.Option) and not (option.multiple or option.is_flag):
            assert "is given 2 times" in rrap(f"{name} p1 {option.opts[0]} 1 {option.opts[-1]} 2", 2).stderr


def test_spellings_of_one_option_are_one_option(rrap, tmp_path):
    assert "--output is given 2 times" in rrap("solve starter -o a.txt --output=b.txt", 2).stderr
    assert not list(tmp_path.glob("?.txt"))


def test_flags_and_repeatable_options_may_be_repeated(rrap):
    rrap("solve p1 --case reliability --limit cost=170 --limit weight=190 --help --help")
    assert "given" not in rrap("solve starter --case --case", 2).stderr
