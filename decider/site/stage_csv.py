"""Read a stage-storage table as surveyors and spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from decider import limits
from decider.errors import InputError, Problem
from decider.files.numbers import ambiguous, decimal_marks, reads_two_ways
from decider.files.quantities import find_unit, parse_quantity, split_quantity
from decider.files.text import keyboard, quoted
from decider.site.keys import KEYS, Key
from decider.site.tables import Row, check_length, row_name
from decider.site.values import NeedsUnitsError, parse_measure
from decider.units import UNITS, System, Unit

KEY = "reservoir.stage_storage"

_NAMES = {
    "length": {"elevation", "elev", "el", "stage", "level", "wsel", "wse", "rl"},
    "volume": {"storage", "stor", "volume", "vol", "capacity", "cap", "contents", "content"},
}
_TOTAL = {"total", "cumulative", "cum", "gross", "accumulated"}
_PARTIAL = {"incremental", "increment", "inc", "incr", "delta", "change", "dead", "remaining"}
_FILLER = re.compile(
    r"water|surface|pool|reservoir|res|lake|stored|active|live|usable|in|of|above|mean|sea"
    r"|a?m?sl|n[ag]vd\d*|ahd|aod"
)
_MULTIPLE = re.compile(r"(?:x ?)?\b(1,?000s?|thousands?|10\^3|millions?|10\^6)\b", re.IGNORECASE)
_HEADER_HELP = "Head the columns like this: elevation (ft), storage (acre-ft)."


class _Line(NamedTuple):
    number: int
    cells: list[str]


class _Column(NamedTuple):
    position: int
    unit: Unit | None


def csv_rows(text: str, name: str, system: System | None) -> list[Row]:
    place = Problem("", KEY, name)
    try:
        return _rows(text, place, system)
    except (InputError, NeedsUnitsError):
        raise
    except (ValueError, csv.Error) as error:
        raise InputError(place._replace(message=str(error))) from None


def _rows(text: str, place: Problem, system: System | None) -> list[Row]:
    delimiter = _delimiter(text)
    lines = list(islice(_lines(text, delimiter), limits.TABLE_ROWS + 200))
    start = next((i for i, line in enumerate(lines) if _is_data(line.cells)), None)
    if start is None:
        raise ValueError(f"there are no rows of numbers. {_HEADER_HELP}")
    columns, width, start = _layout(lines, start, place)
    body = lines[start:]
    check_length(KEY, len(body))
    while not any(_is_number(cell) for cell in _pick(body[-1], columns)) and len(body) > 1:
        body.pop()  # notes under the table
    typed = [split_quantity(cell) for line in body for cell in _pick(line, columns)]
    marks = decimal_marks(parts[0] for parts in typed if parts)
    rows, problems = [], []
    for count, line in enumerate(body, 1):
        here, cells = place._replace(line=line.number), _pick(line, columns)
        try:
            if any(map(_is_number, line.cells[width:])):
                raise ValueError(
                    "the row has more values than the table has columns. If commas split its "
                    "numbers, leave them out."
                )
            if not any(cells):
                continue
            x, y = (
                _number(key, cell, column.unit, system, marks, delimiter)
                for key, cell, column in zip(KEYS[KEY].columns, cells, columns, strict=True)
            )
            rows.append(Row(x, y, row_name(count, cells), here))
        except NeedsUnitsError:
            raise
        except ValueError as error:
            problems.append(here._replace(message=str(error)))
    if problems:
        raise InputError(problems[: limits.LISTED_PROBLEMS])
    return rows


def _delimiter(text: str) -> str:
    """The first separator that makes rows of numbers. Commas may be inside numbers, so go late."""
    sample = text[:20_000]
    scores = {
        delimiter: sum(_is_data(line.cells) for line in islice(_lines(sample, delimiter), 100))
        for delimiter in "\t;|, "
    }
    return next(mark for mark, score in scores.items() if 2 * score >= max(scores.values()))


def _lines(text: str, delimiter: str) -> Iterator[_Line]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    for cells in reader:
        if any(cell.strip() for cell in cells):
            cells = [keyboard(cell[:200]) for cell in cells[:100]]
            if not (cells[0].startswith("#") and _is_data(cells[1:])):
                yield _Line(reader.line_num, cells)


def _is_number(cell: str) -> bool:
    parts = split_quantity(cell)
    return parts is not None and (not parts[1] or find_unit(parts[1]) is not None)


def _is_data(cells: list[str]) -> bool:
    numbers = [cell for cell in cells if _is_number(cell) and not _MULTIPLE.match(cell + "x")]
    return len(numbers) >= 2


def _pick(line: _Line, columns: list[_Column]) -> list[str]:
    return [line.cells[c.position] if c.position < len(line.cells) else "" for c in columns]


def _layout(lines: list[_Line], start: int, place: Problem) -> tuple[list[_Column], int, int]:
    """The two columns, the number of columns, and the index of the first row."""
    for top in reversed(range(max(start - 10, 0), start)):
        heads, first = lines[top].cells, top + 1
        if not all(_candidates(heads, kind) for kind in _NAMES) or sum(map(bool, heads)) < 2:
            continue
        if top and _are_units(heads) and sum(map(bool, lines[top - 1].cells)) > 1:
            heads = _joined(lines[top - 1].cells, heads)
        elif first < start and not any(map(_is_number, lines[first].cells)):
            heads, first = _joined(heads, lines[first].cells), first + 1
        try:
            return [_column(heads, kind) for kind in _NAMES], len(heads), first
        except ValueError as error:
            raise InputError(place._replace(message=str(error), line=lines[top].number)) from None
    filled = [position for position, cell in enumerate(lines[start].cells) if cell]
    above = lines[start - 1] if start else _Line(0, [])
    if len(filled) != 2 or sum(map(bool, above.cells)) > 1:
        message = f"cannot tell which columns hold elevation and storage. {_HEADER_HELP}"
        raise InputError(place._replace(message=message, line=above.number or lines[0].number))
    return [_Column(position, None) for position in filled], filled[-1] + 1, start


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    width = max(len(upper), len(lower))
    upper, lower = ([*cells, *[""] * width][:width] for cells in (upper, lower))
    return [f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)]


def _are_units(cells: list[str]) -> bool:
    return not any(_words(cell) & names for cell in cells for names in _NAMES.values())


def _tokens(head: str) -> list[str]:
    head = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", head)
    head = re.sub(r"(n[ag]vd)[ _-]*\d+", r"\1", head, flags=re.IGNORECASE)
    return re.findall(r"[^\s_()\[\],.#:-]+", head)


def _words(head: str) -> set[str]:
    return {token.lower() for token in _tokens(head)}


def _unit_text(head: str) -> str:
    """What is left of a heading without its name."""
    known = _TOTAL.union(*_NAMES.values())
    tokens = _tokens(head)
    return " ".join(
        token
        for token in tokens
        if token.lower() not in known and not _FILLER.fullmatch(token.lower())
    )


def _unit(head: str, kind: str) -> Unit | None:
    scale = 1.0
    if multiple := _MULTIPLE.search(head.replace("_", " ")):
        scale = 1e6 if re.search("6|mill", multiple[1].lower()) else 1e3
        head = head[: multiple.start()] + head[multiple.end() :]
    bracketed = (
        re.findall(r"[(\[]([^()\[\]]*)[)\]]", head) if not _words(head) & _NAMES[kind] else []
    )
    for spelling in (_unit_text(head), *bracketed):
        if unit := find_unit(spelling, kind):
            return Unit(kind, unit.factor * scale)
    return None


def _candidates(heads: list[str], kind: str) -> list[int]:
    usable = [i for i, head in enumerate(heads) if not _words(head) & _PARTIAL]
    named = [i for i in usable if _words(heads[i]) & _NAMES[kind]]
    named = [i for i in named if not _unit(heads[i], "flow")]  # an outlet's capacity
    return named or [i for i in usable if _unit(heads[i], kind) and "depth" not in heads[i].lower()]


def _column(heads: list[str], kind: str) -> _Column:
    found = _candidates(heads, kind)
    for preferred in (_TOTAL, {"elevation", "elev"}):
        found = [i for i in found if _words(heads[i]) & preferred] or found
    units = [_unit(heads[i], kind) for i in found]
    if not found:
        raise ValueError(f"cannot tell which columns hold elevation and storage. {_HEADER_HELP}")
    # One quantity in two units may be read from either column.
    names = {frozenset(_words(heads[i]) - _words(_unit_text(heads[i]))) for i in found}
    if len(found) > 1 and (len(names) > 1 or None in units or len(set(units)) < len(found)):
        choices = " and ".join(quoted(heads[i]) for i in found[:4])
        raise ValueError(f"{choices} could each be the column that is meant. Keep one.")
    if units[0] is None and _unit_text(heads[found[0]]):
        raise ValueError(f"cannot tell the unit of {quoted(heads[found[0]])}. {_HEADER_HELP}")
    return _Column(found[0], units[0])


def _number(
    key: Key, cell: str, unit: Unit | None, system: System | None, marks: set[str], delimiter: str
) -> float:
    if not cell:
        raise ValueError(f"the {key.label.lower()} is blank. Fill it in or delete the row.")
    number, spelling = split_quantity(cell) or (cell, "?")
    is_us = unit == UNITS[key.us or ""] if unit else system == "us"
    unsure = len(marks) > 1 or (not marks and not is_us and ("," in number or delimiter == ";"))
    if unsure and reads_two_ways(number):
        raise ambiguous(number)
    decimal = "," if marks == {","} else "."
    if unit and not spelling:
        cell = f"{parse_quantity(cell, 'm', 'length', decimal=decimal) * unit.factor!r} {key.si}"
        decimal = "."
    return parse_measure(key, cell, system, decimal)
