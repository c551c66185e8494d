"""The command layer: the only one that prints. Each command is a module, imported when it is called."""

import errno
import gc
import io
import os
import sys
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any

import click

from rrap_cli.cli.repeats import refuse_repeats
from rrap_cli.errors import InputError, unknown
from rrap_cli.files.guard import guarding
from rrap_cli.version import __version__

COMMANDS = (
    *("solve", "compare", "evaluate", "audit", "sweep", "stress", "front", "report"),
    *("bench", "check", "init", "list"),
)
MODULES = {"list": "listing"}  # a module named list would hide the built-in here


class Refusal(click.ClickException):
    exit_code = 2


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None if ctx.resilient_parsing else ctx.fail(unknown("command", cmd_name, COMMANDS))
        command: click.Command = _imported(f"{__name__}.{MODULES.get(cmd_name, cmd_name)}").command
        if ctx.resilient_parsing:  # the shell is asking for completions
            import_module(f"{__name__}.completion").offer_names(command)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            refuse_repeats(command, rest)
        return name, command, rest

    def main(self, *args: Any, **options: Any) -> Any:
        gc.set_threshold(50_000)  # else a sixth of the time for a long parts list goes on looking for cycles
        try:
            return super().main(*args, **options)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            with suppress(OSError):
                Refusal(f"cannot write the output: {error.strerror}. Make room, or send it elsewhere.").show()
            _drop_unwritten_output()
            sys.exit(Refusal.exit_code)

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            with guarding():
                return super().invoke(ctx)
        except InputError as error:
            for note in getattr(error, "__notes__", ()):
                click.echo(f"Note: {note}", err=True)
            raise Refusal(str(error)) from None
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)


def _imported(name: str) -> ModuleType:
    """What is imported lives to the end. Searching it for garbage, now and at exit, is a tenth of a short command."""
    if name in sys.modules or not gc.isenabled():
        return import_module(name)
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()


def _drop_unwritten_output() -> None:
    """Python would try to write it again on its way out, fail, and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="rrap", message="%(prog)s %(version)s")
def main() -> None:
    """Reliability-redundancy allocation with proved optima.

    \b
    Examples:
      rrap compare all              the paper's tables, recomputed
      rrap solve p3 --case tco      one proved optimum
      rrap init plant.yaml          a file for a system of your own
    """
