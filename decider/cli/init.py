"""`decider init`: a commented site file to start from."""

from pathlib import Path

import click

from decider.cli.options import PATH
from decider.units import System


@click.command("init")
@click.argument("file", type=PATH, default="site.yaml")
@click.option(
    "--units",
    type=click.Choice(["us", "si"], case_sensitive=False),
    default="us",
    show_default=True,
    help="The units of the example.",
)
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def command(file: Path, units: System, force: bool) -> None:
    """Write a commented site file to fill in.

    FILE is site.yaml unless you name another; - prints it. It runs as it is.

    \b
    Example:
      decider init my-dam.yaml --units si
    """
    from decider.files.output import write_whole
    from decider.files.text import printable
    from decider.site.template import site_template

    text = site_template(units)
    if str(file) == "-":
        click.echo(text, nl=False)
        return
    write_whole(file, text.encode(), overwrite=force)
    click.echo(f"Wrote {printable(str(file))}. Put in your dam's figures, then run decider report.")
