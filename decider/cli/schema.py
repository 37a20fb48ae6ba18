"""`decider schema`: the JSON Schema of a site file."""

from pathlib import Path

import click

from decider.cli.options import PATH


@click.command("schema")
@click.option("-o", "--output", type=PATH, help="Write to this file. The default is to print.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(output: Path | None, force: bool) -> None:
    """Print the JSON Schema of a site file, for an editor to complete and check one.

    \b
    Example:
      decider schema -o site.schema.json
    """
    import json

    from decider.files.output import write_whole
    from decider.site.schema import site_schema

    text = json.dumps(site_schema(), indent=2) + "\n"
    if output is None:
        click.echo(text, nl=False)
    else:
        write_whole(output, text.encode(), overwrite=force)
