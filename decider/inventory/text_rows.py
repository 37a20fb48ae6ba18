"""Turn columns into the rows of a text file, without making a string for each cell.

Each part of a cell is looked up in a small table of bytes. The parts are laid side by side at fixed
widths, and the zero bytes that pad them are then dropped.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from decider.inventory.cases import distinct

_ROWS = 1024  # laid out at a time, so that they stay in the processor's cache
_MOST_DIGITS = 15  # that a float holds exactly

# Groups of three digits: plain, then without the zeros that would lead or trail, then nothing.
_GROUPS = [f"{number:03}" for number in range(1000)]
_SHORT, _NOTHING = 1000, 2000
_WHOLE = np.array([*_GROUPS, *map(str, range(1000)), ""], "S4")
_LATER_DECIMALS = np.array([*_GROUPS, *(group.rstrip("0") for group in _GROUPS)], "S4")
_FIRST_DECIMALS = np.array([b"." + each if each else b"" for each in _LATER_DECIMALS.tolist()])


class Part(NamedTuple):
    table: np.ndarray
    places: np.ndarray | None = None  # each row's in the table; None where all have the first


def constant(text: str) -> list[Part]:
    return [Part(np.array([text.encode()]))] if text else []


def texts(cells: np.ndarray, written: Callable[[list[Any]], Sequence[str]]) -> list[Part]:
    """`written` gives the text for each of the distinct cells."""
    rows, places = distinct(cells)
    table = np.array(list(map(str.encode, written(cells[rows].tolist()))))
    return [Part(table, places if len(rows) > 1 else None)]


def numbers(values: np.ndarray, decimals: int, blank: str) -> list[Part]:
    """Without trailing zeros. They are already rounded, and NaN is a blank."""
    absent = np.isnan(values)
    if absent.all():
        return constant(blank)
    sizes = np.fmax(np.abs(values), 0)
    if sizes.max() >= 10.0 ** (_MOST_DIGITS - decimals):
        return texts(values, lambda some: [f"{x:.15g}" if x == x else blank for x in some])
    digits = np.rint(sizes * 10**decimals).astype(np.int64)
    whole = digits // 10**decimals
    parts = _whole_parts(whole, absent) + _decimal_parts(digits - whole * 10**decimals, decimals)
    marks = ((blank, absent), ("-", values < 0))
    return [
        Part(np.array([b"", mark.encode()]), rows.view(np.uint8))
        for mark, rows in marks
        if mark and rows.any()
    ] + parts


def _whole_parts(left: np.ndarray, unwritten: np.ndarray) -> list[Part]:
    parts: list[Part] = []
    while not unwritten.all():
        higher = left // 1000
        leads = higher == 0
        places = left - 1000 * higher + _SHORT * leads + (_NOTHING - _SHORT) * unwritten
        parts.insert(0, Part(_WHOLE, places.astype(np.int16)))
        left, unwritten = higher, leads
    return parts


def _decimal_parts(left: np.ndarray, decimals: int) -> list[Part]:
    parts: list[Part] = []
    left = left * 10 ** (-decimals % 3)
    for power in reversed(range(0, decimals, 3)):
        group = left // 10**power
        left = left - group * 10**power
        table = _LATER_DECIMALS if parts else _FIRST_DECIMALS
        parts.append(Part(table, (group + _SHORT * (left == 0)).astype(np.int16)))
    return parts


def joined(parts: list[Part], rows: int) -> bytes:
    laid = np.zeros(min(rows, _ROWS), [("", part.table.dtype) for part in parts])
    fields = [(laid[name], part) for name, part in zip(laid.dtype.names or (), parts, strict=True)]
    for field, part in fields:
        field[:] = part.table[0]
    pieces = []
    for start in range(0, rows, _ROWS):
        length = min(_ROWS, rows - start)
        for field, (table, places) in fields:
            if places is not None:
                field[:length] = table.take(places[start : start + length])
        padded = laid[:length].view(np.uint8)
        pieces.append(padded[padded != 0].data)
    return b"".join(pieces)
