"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def rule_options(command: _Command) -> _Command:
    """Add `overlays` and `pack`, the arguments of `load_rules`."""
    overlays = click.option(
        "--rules",
        "overlays",
        type=PATH,
        multiple=True,
        help="A YAML file or folder that overlays the built-in rules. May be repeated.",
    )
    pack = click.option(
        "--pack",
        metavar="NAME",
        help="Drawdown criteria: oregon, utah, pennsylvania, usace or uk.",
    )
    return overlays(pack(command))
