"""`decider serve`: the web page."""

from pathlib import Path

import click

from decider.cli.options import rule_options

_OPEN_TO_NETWORK = """\
WARNING: this is open to the network. Anyone who can reach this computer can use
it and keep it busy. There is no password and no encryption, so others on the
network may read or alter what is typed and answered. Use only a network that
you trust, such as your own phone's hotspot, and never the internet.
On the phone, put this computer's address on that network in place of localhost."""


@click.command("serve")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    help="The address to listen on. 0.0.0.0 opens the page to everyone on your network, "
    "with no password and no encryption.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free port.",
)
@rule_options
def command(host: str, port: int, overlays: tuple[Path, ...], pack: str | None) -> None:
    """Serve a web page that gives the same answers. It needs no internet.

    \b
    Example:
      decider serve --port 8000
    """
    from decider.rulebook import load_rules
    from decider.web.app import create_app
    from decider.web.server import address, is_loopback, listen

    server = listen(create_app(load_rules(overlays, pack), host), host, port)
    click.echo(f"Open {address(server)} in a browser. Ctrl-C stops the server.")
    if not is_loopback(host):
        click.echo(_OPEN_TO_NETWORK, err=True)
    server.run()
