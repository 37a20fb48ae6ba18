"""Numbers in rules, whose units may be compound, as `2.6 USD/lb`."""

import re
from functools import lru_cache
from typing import NamedTuple

from decider import limits
from decider.files.numbers import parse_number
from decider.files.quantities import find_unit, parse_quantity, split_quantity
from decider.files.text import quoted
from decider.units import UNITS

Dimension = tuple[int, ...]  # powers of length, mass, time, money and temperature

PLAIN: Dimension = (0, 0, 0, 0, 0)
DIMENSIONS: dict[str, Dimension] = {
    "ratio": PLAIN,
    "length": (1, 0, 0, 0, 0),
    "area": (2, 0, 0, 0, 0),
    "volume": (3, 0, 0, 0, 0),
    "flow": (3, 0, -1, 0, 0),
    "time": (0, 0, 1, 0, 0),
    "speed": (1, 0, -1, 0, 0),
    "pressure": (-1, 1, -2, 0, 0),
    "mass": (0, 1, 0, 0, 0),
    "power": (2, 1, -3, 0, 0),
    "money": (0, 0, 0, 1, 0),
    "temperature": (0, 0, 0, 0, 1),
}
_TIDY = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,9})?) (\S+)")


class Quantity(NamedTuple):
    value: float
    dimension: Dimension


def combine(left: Dimension, right: Dimension, power: int) -> Dimension:
    return tuple(a + power * b for a, b in zip(left, right, strict=True))


def describe(dimension: Dimension) -> str:
    if dimension == PLAIN:
        return "a plain number"
    kind = next((kind for kind, other in DIMENSIONS.items() if other == dimension), None)
    return f"a value of {kind}" if kind else "a value in compound units"


@lru_cache(maxsize=2048)
def read_quantity(text: str) -> Quantity:
    """The SI value and its dimension, or a ValueError."""
    # The built-in rules hold hundreds of these, and every command reads them at start.
    if (tidy := _TIDY.fullmatch(text)) and (unit := UNITS.get(tidy[2])):
        return Quantity((float(tidy[1]) + unit.offset) * unit.factor, DIMENSIONS[unit.kind])
    parts = split_quantity(text) if len(text) <= limits.QUANTITY_CHARACTERS else None
    if parts is None:
        raise ValueError(f"found {quoted(text)}, but a number is needed.")
    number, spelling = parts
    if not spelling:
        return Quantity(parse_number(number), PLAIN)
    if unit := UNITS.get(spelling) or find_unit(spelling):
        return Quantity(parse_quantity(text, None, unit.kind), DIMENSIONS[unit.kind])
    value, dimension = parse_number(number, "." if "USD" in spelling else None), PLAIN
    for operator, symbol in re.findall(r"([*/])([^*/]*)", f"*{spelling}"):
        unit = UNITS.get(symbol) or find_unit(symbol.strip())
        if unit is None or unit.kind == "temperature":
            raise ValueError(f"found {quoted(text)}, but {quoted(symbol)} is not a known unit.")
        power = 1 if operator == "*" else -1
        value *= unit.factor**power
        dimension = combine(dimension, DIMENSIONS[unit.kind], power)
    return Quantity(value, dimension)


def as_quantity(value: object) -> Quantity | None:
    try:
        return read_quantity(value) if isinstance(value, str) else None
    except ValueError:
        return None
