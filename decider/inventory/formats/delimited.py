"""CSV and its relatives. A stray quotation mark spoils its own row and no other."""

import csv
import io
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import TextIO

from decider import limits
from decider.inventory.formats.table import (
    BANNER_ROWS,
    DoubtfulRow,
    HeaderScore,
    Row,
    Table,
    UnreadableError,
    banner_text,
    find_header,
    row_too_long,
)

_SEPARATORS = ",;\t|"
_LINES_IN_A_ROW = 100  # a quoted cell may hold line breaks
_PIECE = 1 << 16
_BATCH_LINES = 128
_BLANK = ' \t\n",;|\x1a\xa0\ufeff'


def read_delimited(file: TextIO, score: HeaderScore) -> Table:
    lines = chain.from_iterable(_pieces(file))
    start = list(islice(lines, BANNER_ROWS))
    if not start:
        raise UnreadableError("the file is empty.")
    # The header may begin on any line, with any separator, and may itself hold line breaks.
    readings = [(place, mark) for place in range(len(start)) for mark in _SEPARATORS]
    rows = [_first_row(start[place:], mark) for place, mark in readings]
    best = find_header([cells for cells, _ in rows], score)
    (place, separator), (header, taken) = readings[best], rows[best]
    below = start[place + taken :]
    widths = Counter(len(_lenient(line, separator)) for line in below)
    usual = max(widths, key=widths.__getitem__, default=0)
    body = chain.from_iterable(_batches(chain(below, lines), separator, len(header), usual))
    banner = banner_text([_lenient(line, separator) for line in start[:place]])
    return Table(
        header, body, decimal="." if separator == "," else None, remarks=banner, is_text=True
    )


def _pieces(file: TextIO) -> Iterator[list[str]]:
    """The lines that hold anything, many at a time."""
    while text := file.read(_PIECE):
        text += file.readline(limits.INVENTORY_ROW_CHARACTERS + 1)
        lines = text.splitlines(keepends=True)
        if len(lines) != text.count("\n") + (text[-1] != "\n"):
            lines = io.StringIO(text).readlines()  # slower, but it ends a line at nothing else
        if max(map(len, lines)) > limits.INVENTORY_ROW_CHARACTERS:
            raise row_too_long()
        yield [line for line in lines if line[0] not in _BLANK or line.lstrip(_BLANK)]


def _first_row(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The cells of the row that these lines begin with, and the number of lines it takes."""
    reader = csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return _lenient(lines[0], separator), 1


def _lenient(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line.rstrip("\n")], delimiter=separator, skipinitialspace=True))
    except csv.Error:  # an enormous cell
        return line.rstrip("\n").split(separator)


def _batches(
    lines: Iterator[str], separator: str, width: int, usual: int
) -> Iterator[Iterable[Row]]:
    """Nearly every batch is one row to a line, all as wide as the header."""
    reader = partial(csv.reader, delimiter=separator, strict=True, skipinitialspace=True)
    while batch := list(islice(lines, _BATCH_LINES)):
        rows: list[Row] = []
        with suppress(csv.Error):
            if '"' in batch[0]:
                rows = list(reader(batch))
            else:  # splitting takes half the time
                rows = [
                    next(reader([line])) if '"' in line else line.rstrip("\n").split(separator)
                    for line in batch
                ]
        is_plain = len(rows) == len(batch) and set(map(len, rows)) == {width}
        if is_plain and "\x1a" not in batch[-1]:
            yield rows
        else:
            yield _rows(deque(batch), lines, separator, width, usual)


def _rows(
    ahead: deque[str], lines: Iterator[str], separator: str, width: int, usual: int
) -> Iterator[Row]:
    """The rows of `ahead`, which gains the `lines` read to find a closing quotation mark."""

    def following() -> Iterable[str]:
        yield from list(islice(ahead, _LINES_IN_A_ROW))
        for line in islice(lines, max(_LINES_IN_A_ROW - len(ahead), 0)):
            ahead.append(line)
            yield line

    while ahead:
        line = ahead.popleft()
        if '"' not in line:
            cells = line.rstrip("\n\x1a").split(separator)
            yield cells if len(cells) == width else _fitted(cells, width, usual, line)
            continue
        reader = csv.reader(
            chain([line], following()), delimiter=separator, strict=True, skipinitialspace=True
        )
        try:
            cells = next(reader)
        except csv.Error:
            cells = []
        if len(cells) == width or (cells and reader.line_num == 1):
            for _ in range(reader.line_num - 1):
                ahead.popleft()
            yield cells if len(cells) == width else _fitted(cells, width, usual, line)
        else:
            yield _with_stray_quote(line, separator, width)


def _with_stray_quote(line: str, separator: str, width: int) -> Row:
    cells = _lenient(line, separator)
    if len(cells) == width and line.endswith("\n"):
        return cells
    reason = "a quotation mark in this row is not closed"
    return DoubtfulRow((cells + [""] * width)[:width], reason, unusable=True)


def _fitted(cells: list[str], width: int, usual: int, line: str) -> Row:
    """`usual` is the width of most rows: some programs end each with a separator."""
    counts = f"it has {len(cells)} cells and the header {width}"
    padded = (cells + [""] * width)[:width]
    if len(cells) > width:
        # Even empty extra cells may have been pushed out by a separator inside a name.
        is_habit = len(cells) == usual and not "".join(cells[width:]).strip()
        return padded if is_habit else DoubtfulRow(padded, counts, unusable=True)
    if not line.endswith("\n") and len(cells) < usual:
        return DoubtfulRow(padded, f"{counts}, so the file may be cut short", unusable=True)
    return DoubtfulRow(padded, counts, unusable=False)
