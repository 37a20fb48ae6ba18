"""The `decider` command. Each subcommand is a module here, loaded only when it is run."""

import atexit
import gc
import importlib
import io
import os
import sys

import click

from decider.errors import InputError
from decider.version import __version__

_COMMANDS = (
    "report",
    "assess",
    "triage",
    "serve",
    "batch",
    "chart",
    "export",
    "init",
    "schema",
    "rules",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return importlib.import_module(f"decider.cli.{cmd_name}").command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(str(error), err=True)
            ctx.exit(2)
        except BrokenPipeError:
            raise  # click exits quietly
        except OSError as error:
            click.echo(str(error), err=True)
            ctx.exit(1)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="decider")
def program() -> None:
    """Choose and size pumps or siphons to lower a reservoir.

    \b
    Example:
      decider init site.yaml
      decider report site.yaml -o plan.pdf
    """


def main() -> None:
    # Nothing here multiplies matrices, and starting the BLAS threads slows every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage: collecting it, then and at exit, only costs time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    program(prog_name="decider")
