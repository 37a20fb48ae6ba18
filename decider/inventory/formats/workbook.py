"""An Excel workbook: the sheet that is most like an inventory."""

import re
import zipfile
from itertools import islice
from pathlib import Path

from decider import limits
from decider.files.text import quoted
from decider.inventory.formats.table import (
    BANNER_ROWS,
    HeaderScore,
    Table,
    UnreadableError,
    check_bytes,
    find_header,
)

# A cell that holds something: one with only a format closes its own tag.
_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)([0-9]+)["'](?![^<>]*/>)""")
_PIECE = 1 << 22


def check_workbook(archive: zipfile.ZipFile) -> None:
    """Refuse a sheet that would exhaust memory: one stray far cell makes the whole grid real."""
    check_bytes(sum(member.file_size for member in archive.infolist()))
    for member in archive.infolist():
        if "worksheets/" not in member.filename:
            continue
        rows = columns = 0
        with archive.open(member) as sheet:
            piece = b""
            while more := sheet.read(_PIECE):
                piece = piece[-200:] + more
                if cells := _CELL.findall(piece):
                    letters, numbers = map(set, zip(*cells, strict=True))
                    rows = max(rows, *(int(number[:12]) for number in numbers))
                    columns = max(columns, *map(_column_number, letters))
                if rows * columns > limits.WORKBOOK_CELLS:
                    raise UnreadableError(
                        f"a sheet spans more than the limit of {limits.WORKBOOK_CELLS:,} cells. "
                        "Delete any stray cells far from the table, or save it as CSV."
                    )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[:-9:-1]))


def read_workbook(path: Path, score: HeaderScore) -> Table:
    from python_calamine import CalamineError, CalamineWorkbook

    best: tuple[int, str, Table] | None = None
    try:
        with path.open("rb") as file:  # by content, since the name may have any ending
            workbook = CalamineWorkbook.from_filelike(file)
        for name in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(name)
            if not sheet.height:
                continue
            place = find_header(list(islice(sheet.iter_rows(), BANNER_ROWS)), score)
            rows = islice(sheet.iter_rows(), place, None)
            header = [str(cell) for cell in next(rows)]
            if best is None or score(header) > best[0]:
                filled = (row for row in rows if any(str(cell).strip() for cell in row))
                best = score(header), name, Table(header, filled)
    except CalamineError as error:
        raise UnreadableError(
            f"this cannot be read as a workbook ({quoted(error)}). Save it as xlsx or CSV, "
            "without a password."
        ) from None
    if best is None:
        raise UnreadableError("the workbook is empty.")
    _, name, table = best
    if len(workbook.sheet_names) > 1:
        table.notes.append(f"Only the sheet {quoted(name)} was read.")
    return table
