"""Find the elevation and storage columns of a table, and their units, from its headings."""

import re
from typing import NamedTuple

from decider.files.quantities import find_unit
from decider.files.text import quoted
from decider.units import Unit

ADVICE = "Head the columns like this: elevation (ft), storage (acre-ft)."

_NAMES = {
    "length": {"elevation", "elev", "el", "stage", "level", "wsel", "wse", "rl"},
    "volume": {"storage", "stor", "volume", "vol", "capacity", "cap", "contents", "content"},
}
_TOTAL = {"total", "cumulative", "cum", "gross", "accumulated"}
_PARTIAL = {"incremental", "increment", "inc", "incr", "delta", "change", "dead", "remaining"}
_KNOWN = _TOTAL.union(*_NAMES.values())
_FILLER = re.compile(
    r"water|surface|pool|reservoir|res|lake|stored|active|live|usable|in|of|above|mean|sea"
    r"|a?m?sl|n[ag]vd|ahd|aod",
    re.IGNORECASE,
)
_MULTIPLE = re.compile(r"(?:x ?|× ?|\b)(1,?000s?|thousands?|10\^3|millions?|10\^6)\b", re.I)


class Column(NamedTuple):
    position: int
    unit: Unit | None


def is_header(cells: list[str]) -> bool:
    levels, volumes = (set(_candidates(cells, kind)) for kind in _NAMES)
    return bool(levels and volumes) and len(levels | volumes) > 1


def find_columns(headings: list[str]) -> list[Column]:
    """Elevation, then storage. Raises ValueError rather than guess."""
    if not is_header(headings):
        raise ValueError(f"cannot tell which columns hold elevation and storage. {ADVICE}")
    return [_column(headings, kind) for kind in _NAMES]


def _column(headings: list[str], kind: str) -> Column:
    found = _candidates(headings, kind)
    for preferred in (_TOTAL, {"elevation", "elev"}):
        found = [i for i in found if _words(headings[i]) & preferred] or found
    units = [_unit(headings[i], kind) for i in found]
    # One quantity in two units may be read from either column.
    names = {frozenset(_words(headings[i]) - _words(_unit_text(headings[i]))) for i in found}
    if len(found) > 1 and (len(names) > 1 or None in units or len(set(units)) < len(found)):
        choices = " and ".join(quoted(headings[i]) for i in found[:4])
        raise ValueError(f"{choices} could each be the column that is meant. Keep one.")
    if units[0] is None and _unit_text(headings[found[0]]):
        raise ValueError(f"cannot tell the unit of {quoted(headings[found[0]])}. {ADVICE}")
    return Column(found[0], units[0])


def _candidates(headings: list[str], kind: str) -> list[int]:
    """Columns with the right name or, failing that, the right kind of unit."""
    words = {i: _words(heading) for i, heading in enumerate(headings)}
    usable = [i for i in words if not words[i] & _PARTIAL and not _unit(headings[i], "flow")]
    named = [i for i in usable if words[i] & _NAMES[kind]]
    return named or [i for i in usable if _unit(headings[i], kind) and "depth" not in words[i]]


def _unit(heading: str, kind: str) -> Unit | None:
    scale, heading = 1.0, heading.replace("_", " ")
    if multiple := _MULTIPLE.search(heading):
        scale = 1e6 if re.search("6|mill", multiple[1].lower()) else 1e3
        heading = heading.replace(multiple[0], " ", 1)
    spellings = [_unit_text(heading)]
    if not _words(heading) & _NAMES.get(kind, set()):  # perhaps another language
        spellings += re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading)
    unit = next(filter(None, (find_unit(spelling, kind) for spelling in spellings)), None)
    return unit and Unit(kind, unit.factor * scale)


def _unit_text(heading: str) -> str:
    """What is left of a heading without its name."""
    # A unit may be in the heading and again under it: m and m must not make mm.
    tokens = dict.fromkeys(token for token in _tokens(heading) if token.lower() not in _KNOWN)
    return " ".join(token for token in tokens if not _FILLER.fullmatch(token))


def _words(heading: str) -> set[str]:
    return {token.lower() for token in _tokens(heading)}


def _tokens(heading: str) -> list[str]:
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    heading = re.sub(r"(?i)(n[ag]vd)[ _-]*\d+", r"\1", heading)
    heading = re.sub(r"(?i)\bm[. ]?(a\.?s\.?l|aod|ahd)\b", "m", heading)
    return re.findall(r"[^\s_()\[\],.#:-]+", heading)
