"""The Jinja environment for every printed document."""

import base64
import re
from functools import cache
from os import PathLike
from pathlib import Path, PurePath
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape
from pydantic import BaseModel

from decider import resources
from decider.errors import InputError, Problem
from decider.files.text import printable


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Paths, models and arrays have methods that read or write files."""
        is_data = isinstance(obj, PurePath | BaseModel) or hasattr(type(obj), "tofile")
        return not (is_data and callable(value)) and super().is_safe_attribute(obj, attr, value)


def environment(templates: str | PathLike[str] | None = None) -> ImmutableSandboxedEnvironment:
    """A file in `templates` takes the place of the built-in one of the same name.

    Filters: `css_string` quotes text for a style sheet; `data_url(media_type)` embeds a file;
    `powers` raises what follows a ^.
    """
    if templates is None:
        return _built_in()
    if not Path(templates).is_dir():
        message = "there is no such folder of templates."
        raise InputError(Problem(message, file=printable(str(templates))))
    return _over(Path(templates), resources.TEMPLATES)


@cache
def _built_in() -> ImmutableSandboxedEnvironment:
    return _over(resources.TEMPLATES)


def _over(*folders: Path) -> ImmutableSandboxedEnvironment:
    jinja = _Sandbox(
        loader=FileSystemLoader(folders, encoding="utf-8-sig"),
        autoescape=True,
        undefined=StrictUndefined,
    )
    jinja.filters.update(css_string=css_string, data_url=data_url, powers=powers)
    return jinja


def css_string(text: str) -> Markup:
    letters = (c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in " ".join(text.split()))
    return Markup(f'"{"".join(letters)}"')


def powers(text: str) -> Markup:
    exponent = r"\^(?:\(([^()]*)\)|(−?(?:[\d.]*\d|[a-z]\b)))"
    return Markup(
        re.sub(exponent, lambda found: f"<sup>{found[1] or found[2]}</sup>", escape(text))
    )


def data_url(content: str | bytes, media_type: str) -> str:
    data = content.encode() if isinstance(content, str) else content
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"
