"""Write the results as CSV, a workbook, GeoJSON or a page. Users' text never becomes a formula."""

import json
import os
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import compress
from operator import not_
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from decider.display import Display
from decider.errors import InputError, Problem
from decider.files.formulas import without_formulas
from decider.files.text import printable
from decider.inventory import text_rows
from decider.inventory.columns import COLUMNS, Column, cells_of
from decider.inventory.dams import BLOCK_ROWS, Dams, blocks, count
from decider.inventory.text_rows import Part, constant
from decider.inventory.workers import in_order

Assumptions = Sequence[tuple[str, str]]
Writer = Callable[[Path, Dams, Assumptions, Display], None]
_Written = Callable[[list[str]], list[str]]

WORKBOOK_ROWS = 1_048_575  # Excel's limit, less the header
HEADING = {"bold": True, "font_color": "white", "bg_color": "#17466e", "valign": "top"}
_NEEDS_QUOTES = re.compile("^'|[\",;\n\r]")
_PLAIN = re.compile(r'\w[^",;\n\r]*')


def writer_for(path: Path) -> Writer:
    writers = {
        ".csv": _write_csv,
        ".xlsx": _write_workbook,
        ".geojson": _write_geojson,
        ".html": _write_page,
    }
    if writer := writers.get(path.suffix.lower()):
        return writer
    message = "the name of the results must end in .csv, .xlsx, .geojson or .html."
    raise InputError(Problem(message, file=printable(str(path))))


def _parts(column: Column, block: Dams, show: Display, written: _Written, blank: str) -> list[Part]:
    cells = cells_of(column, block, show)
    if column.decimals is None:
        return text_rows.texts(cells, written)
    return text_rows.numbers(cells, column.decimals[show.system == "si"], blank)


@lru_cache(BLOCK_ROWS)
def _csv_text(text: str) -> str:
    text = without_formulas(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _csv_texts(texts: list[str]) -> list[str]:
    """Nearly all names differ, and nearly all need no change."""
    for row in compress(range(len(texts)), map(not_, map(_PLAIN.fullmatch, texts))):
        texts[row] = _csv_text(texts[row])
    return texts


def _write_rows(file: BinaryIO, dams: Dams, parts_of: Callable[[Dams], list[Part]]) -> None:
    def rows(block: Dams) -> bytes:
        return text_rows.joined(parts_of(block), count(block))

    for piece in in_order(rows, list(blocks(dams))):
        file.write(piece)
        os.fsync(file.fileno())  # while the next is made, and not all at the end


def _write_csv(path: Path, dams: Dams, assumptions: Assumptions, show: Display) -> None:
    def parts_of(block: Dams) -> list[Part]:
        parts = []
        for column in COLUMNS:
            parts += _parts(column, block, show, _csv_texts, "")
            parts += constant("\r\n" if column is COLUMNS[-1] else ",")
        return parts

    header = ",".join(column.name(show) for column in COLUMNS) + "\r\n"
    with path.open("wb") as file:
        # Excel takes a CSV for UTF-8 only if it has a byte-order mark.
        file.write(header.encode("utf-8-sig"))
        _write_rows(file, dams, parts_of)


def _write_geojson(path: Path, dams: Dams, assumptions: Assumptions, show: Display) -> None:
    encode = json.JSONEncoder(ensure_ascii=False).encode
    notes = encode([{"topic": topic, "assumption": text} for topic, text in assumptions])

    def strings(texts: list[str]) -> list[str]:
        return [encode(text) if text else "null" for text in texts]

    def geometries(points: list[complex]) -> list[str]:
        point = '{{"type":"Point","coordinates":[{0.real:.6f},{0.imag:.6f}]}}'
        return [point.format(each) if each == each else "null" for each in points]

    def parts_of(block: Dams) -> list[Part]:
        follows = block["row"] != dams["row"][0]
        parts = text_rows.texts(follows, lambda commas: ["," * comma for comma in commas])
        parts += constant('\n{"type":"Feature","geometry":')
        parts += text_rows.texts(block["longitude"] + 1j * block["latitude"], geometries)
        for column in COLUMNS:
            opening = ',"properties":{' if column is COLUMNS[0] else ","
            parts += constant(f'{opening}"{column.name(show)}":')
            parts += _parts(column, block, show, strings, "null")
        return parts + constant("}}")

    with path.open("wb") as file:
        file.write(f'{{"type":"FeatureCollection","assumptions":{notes},"features":['.encode())
        _write_rows(file, dams, parts_of)
        file.write(b"\n]}\n")


def _write_page(path: Path, dams: Dams, assumptions: Assumptions, show: Display) -> None:
    from decider.inventory.page import write_page

    write_page(path, dams, assumptions, show)


def _write_workbook(path: Path, dams: Dams, assumptions: Assumptions, show: Display) -> None:
    with TemporaryDirectory(prefix="decider-") as scratch:
        book = workbook_for(path, dams, scratch)
        _results_sheet(book, dams, show)
        notes_sheet(book, "Assumptions", ("Topic", "Assumption"), assumptions)
        meanings = [(column.name(show), column.about) for column in COLUMNS]
        notes_sheet(book, "Columns", ("Column", "Meaning"), meanings)
        close(book)


def workbook_for(path: Path, dams: Dams, scratch: str) -> Any:
    from xlsxwriter import Workbook

    if count(dams) > WORKBOOK_ROWS:
        raise InputError(f"A workbook holds {WORKBOOK_ROWS:,} rows. Write CSV, or add a filter.")
    return Workbook(path, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})


def close(book: Any) -> None:
    from xlsxwriter.exceptions import FileCreateError

    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None  # the OSError, such as a full disk


def plain(text: str) -> str:
    """XlsxWriter copies text of the form <r>…</r> into the sheet as markup."""
    return f"{text} " if text.startswith("<r>") else text


def _results_sheet(book: Any, dams: Dams, show: Display) -> None:
    sheet = book.add_worksheet("Dams")
    for place, column in enumerate(COLUMNS):
        style = None
        if column.style and column.decimals:
            decimals = min(column.decimals[show.system == "si"], 3 if column.style == "flow" else 1)
            style = book.add_format({"num_format": "#,##0" + f".{'0' * decimals}" * bool(decimals)})
        sheet.set_column(place, place, max(column.width, len(column.name(show)) + 4), style)
    sheet.write_row(0, 0, [column.name(show) for column in COLUMNS], book.add_format(HEADING))
    sheet.freeze_panes(1, 3)
    sheet.autofilter(0, 0, count(dams), len(COLUMNS) - 1)
    row = 0
    for block in blocks(dams):
        for cells in zip(*(cells_of(c, block, show).tolist() for c in COLUMNS), strict=True):
            row += 1
            for place, cell in enumerate(cells):
                if type(cell) is str:
                    if cell:
                        sheet.write_string(row, place, plain(cell))
                elif cell == cell:
                    sheet.write_number(row, place, cell)


def notes_sheet(book: Any, title: str, header: tuple[str, str], rows: Assumptions) -> None:
    sheet = book.add_worksheet(title)
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, 30, wrapped)
    sheet.set_column(1, 1, 120, wrapped)
    sheet.write_row(0, 0, header, book.add_format(HEADING))
    for row, cells in enumerate(rows, 1):
        for place, text in enumerate(cells):
            sheet.write_string(row, place, plain(text))
