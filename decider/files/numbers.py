"""Numbers as people write them. One that can be read two ways is refused."""

import math
import re
from collections.abc import Iterable
from typing import Literal

from decider import limits
from decider.files.text import keyboard, quoted

DecimalMark = Literal[".", ","]

_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9][0-9]{0,2}(?P<separator>[,. _'])[0-9]{3}(?:(?P=separator)[0-9]{3})*)"
    r"(?:(?!(?P=separator))(?P<mark>[.,])(?P<decimals>[0-9]*))?"
)
_TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_FRACTION = re.compile(r"([+-]?)(?:([0-9]+)[ -])?([0-9]{1,2})/(2|3|4|8|16|32|64)")


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """Read `4212.5`, `4,212.5`, `4 212,5`, `1e3` or `1 1/2`, or raise ValueError.

    `decimal` is the writer's decimal mark, if known. It settles only `1,500` and `1.500`.
    """
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise ValueError(f"{quoted(text)} is too long to be a number.")
    value = _value(keyboard(text), decimal)
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is too large.")
    return value + 0.0  # no negative zero


def _value(text: str, decimal: DecimalMark | None) -> float:
    if two_ways := _TWO_WAYS.fullmatch(text):
        mark = two_ways[1]
        if mark == "," and decimal is None:
            raise ambiguous(text)
        return float(text.replace(mark, "." if mark == (decimal or ".") else ""))
    if _PLAIN.fullmatch(text):
        return float(text)
    if _COMMA.fullmatch(text):
        if decimal == "." and re.search(r"[1-9][0-9]*,[0-9]{3,}$", text):
            raise ambiguous(text)
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        whole = grouped["whole"].replace(grouped["separator"], "")
        return float(f"{whole}.{grouped['decimals'] or 0}")
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[3]) < int(fraction[4]):
        size = int(fraction[2] or 0) + int(fraction[3]) / int(fraction[4])
        return -size if fraction[1] == "-" else size
    raise ValueError(f"{quoted(text)} is not a number.")


def ambiguous(text: str) -> ValueError:
    """The error for a number whose one separator may mark thousands or decimals."""
    whole, rest = re.split("[.,]", text)
    decimal = f"{whole}.{rest.rstrip('0')}".rstrip(".")
    if _TWO_WAYS.fullmatch(decimal) and "." in text:
        decimal += "0"
    return ValueError(
        f"{quoted(text)} can be read two ways. "
        f"Write {whole}{rest} or {decimal}, whichever is meant."
    )


def reads_two_ways(text: str) -> bool:
    return bool(_TWO_WAYS.fullmatch(text))


def decimal_marks(cells: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that these numbers show beyond doubt."""
    marks: set[DecimalMark] = set()
    for cell in cells:
        text = keyboard(cell[: limits.QUANTITY_CHARACTERS])
        if _TWO_WAYS.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            if grouped["mark"] == "," or grouped["separator"] == ".":
                marks.add(",")
            elif grouped["mark"] == "." or grouped["separator"] == ",":
                marks.add(".")
        elif _COMMA.fullmatch(text):
            marks.add(",")
        elif "." in text and _PLAIN.fullmatch(text):
            marks.add(".")
    return marks
