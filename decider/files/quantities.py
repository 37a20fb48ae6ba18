"""A number with a unit, as people type it: `4,212' 6"`, `110 AF`, `1,5 m`."""

import math
import re

from decider import limits
from decider.files.numbers import DecimalMark, parse_number
from decider.files.spellings import find_unit
from decider.files.text import keyboard, quoted
from decider.units import FOOT, INCH, UNITS, System, Unit

__all__ = ["find_unit", "parse_quantity", "split_quantity"]

_NUMBER = r"[.,]?[0-9](?:[0-9.,_/]|[ -](?=[0-9])|'(?=[0-9]{3})|[eE][+-]?(?=[0-9]))*"
_QUANTITY = re.compile(rf"([+-]?{_NUMBER}) ?(.*)")
_SECOND_PART = re.compile(rf"([a-zA-Z.]+|')[ ,-]*(?:and )?({_NUMBER}) ?([a-zA-Z.]+|\"|'')?")
# Nobody who writes these units writes decimal commas.
_US_UNIT = re.compile(r"ft|feet|foot|^['\"]|^in|^ac|^af|cfs|gal|gpm|psi|lb|yd|usd|\$", re.I)


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and whatever follows it, or None if the text does not begin with a number."""
    text = keyboard(text)
    match = _QUANTITY.fullmatch(f"{text[1:].strip()} $" if text.startswith("$") else text)
    return (match[1], match[2]) if match else None


def parse_quantity(
    text: str,
    default_unit: str | None,
    kind: str,
    system: System | None = None,
    decimal: DecimalMark | None = None,
) -> float:
    """The value in SI, or a ValueError that says what would do.

    A bare number is in `default_unit`. `kind` is a kind of the unit table, such as `length`.
    In US units 1,500 is thousands; elsewhere it is refused unless the `decimal` mark is known.
    """
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise ValueError(f"{quoted(text)} is too long to be {_a(kind)}.")
    parts = split_quantity(text)
    if parts is None:
        raise ValueError(f"found {quoted(text)}, but a number is needed. {_advice(kind)}")
    number, spelling = parts
    in_us_units = system == "us" or (system is None and _US_UNIT.search(spelling))
    decimal = decimal or ("." if in_us_units else None)
    value = parse_number(number, decimal)
    if not (spelling or default_unit):
        raise ValueError(f"{quoted(text)} has no unit. {_advice(kind)}")
    if unit := find_unit(spelling or default_unit or "", kind):
        value = (value + unit.offset) * unit.factor
    elif (total := _two_parts(abs(value), spelling, kind, decimal)) is not None:
        value = -total if number.startswith("-") else total
    elif other := find_unit(spelling):
        raise ValueError(
            f"found {quoted(text)}, but {spelling} is {_a(other.kind)} and {_a(kind)} is needed. "
            + _advice(kind)
        )
    else:
        raise ValueError(
            f"found {quoted(text)}, but {quoted(spelling)} is not a known unit. {_advice(kind)}"
        )
    if not math.isfinite(value):
        raise ValueError(f"{quoted(text)} is too large.")
    return value


def _two_parts(first: float, rest: str, kind: str, decimal: DecimalMark | None) -> float | None:
    """Feet and inches, or days and hours."""
    match = _SECOND_PART.fullmatch(rest)
    if not match or kind not in ("length", "time") or not first.is_integer():
        return None
    large = find_unit(match[1], kind)
    inches = Unit("length", INCH) if large and large.factor == FOOT else None
    small = find_unit(match[3], kind) if match[3] else inches
    if (
        not (large and small)
        or small.factor >= large.factor
        or (kind == "length" and small != inches)
    ):
        return None
    fraction = parse_number(match[2], decimal) / round(large.factor / small.factor, 9)
    if fraction >= 1:
        raise ValueError(f"{quoted(match[2])} is too many to follow {match[1]}. Use one unit.")
    return (first + fraction) * large.factor


def _a(kind: str) -> str:
    name = {"money": "sum of money", "ratio": "percentage", "mass": "weight"}.get(kind, kind)
    return f"an {name}" if name[0] in "aeiou" else f"a {name}"


def _advice(kind: str) -> str:
    symbols = ", ".join(symbol for symbol, unit in UNITS.items() if unit.kind == kind)
    return f"Units of {kind}: {symbols}."
