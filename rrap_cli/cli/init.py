import os
from pathlib import Path

import click

from rrap_cli.cli import options
from rrap_cli.cli.console import shell_word
from rrap_cli.errors import InputError
from rrap_cli.files.builtin import STARTER
from rrap_cli.files.text import write_atomically


@click.command("init")
@click.argument("path", type=options.FILE, default="system.yaml")
def command(path: Path) -> None:
    """Write a commented problem file to start from.

    It solves as it stands. PATH is system.yaml by default, and is never overwritten.

    \b
    Examples:
      rrap init
      rrap init plant.yaml
    """
    path = path if path.suffix else Path(f"{path}.yaml")
    if os.path.lexists(path):
        raise InputError(
            f"{path} exists already, and is left as it is. Choose another name, as in `rrap init new.yaml`."
        )
    write_atomically(path, STARTER.read_bytes(), overwrite=False)
    click.echo(f"Wrote {path}. Edit it, then run: rrap solve {shell_word(path)}")
