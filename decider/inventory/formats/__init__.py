"""Open an inventory in any format, telling which by its content and not by its name."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from decider import limits
from decider.errors import InputError, OutputError, Problem
from decider.files.text import printable, quoted
from decider.inventory.formats.delimited import read_delimited
from decider.inventory.formats.geopackage import open_geopackage
from decider.inventory.formats.records import read_records
from decider.inventory.formats.table import (
    HeaderScore,
    Table,
    UnreadableError,
    check_bytes,
    check_rows,
)
from decider.inventory.formats.text import TextFile
from decider.inventory.formats.workbook import check_workbook, read_workbook

_GZIP, _ZIP, _XLS, _SQLITE = b"\x1f\x8b", b"PK", b"\xd0\xcf\x11\xe0", b"SQLite format 3"
_ENDINGS = {".csv", ".tsv", ".txt", ".xlsx", ".xls", ".json", ".geojson", ".jsonl", ".gpkg", ".gz"}
_LAYERS_OF_PACKING = 2
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError)


@contextmanager
def open_table(path: Path, score: HeaderScore, encoding: str | None = None) -> Iterator[Table]:
    """The table in a file. Any fault of the whole file, now or while reading, is an InputError."""
    name = printable(str(path))
    try:
        with ExitStack() as stack:
            notes: list[str] = []
            table = _read(_unpacked(path, stack, notes), name, score, encoding, stack)
            table.notes += notes
            yield table
    except UnreadableError as error:
        message = str(error)
    except _DAMAGE:
        message = "the compressed file is damaged or cut short. Download it again."
    except FileNotFoundError:
        message = "there is no such file."
    except OutputError:
        raise
    except OSError as error:
        message = f"{error.strerror or error}."
    else:
        return
    raise InputError(Problem(message, file=name))


def _start(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise UnreadableError("this is not an ordinary file. Save the inventory to a file first.")
    check_bytes(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(16)


def _read(
    path: Path, name: str, score: HeaderScore, encoding: str | None, stack: ExitStack
) -> Table:
    start = _start(path)
    if start.startswith(_SQLITE):
        return stack.enter_context(open_geopackage(path, score))
    if start.startswith((_ZIP + b"\3\4", _XLS)):
        return read_workbook(path, score)
    text = TextFile(path, name, encoding)
    with text.open() as file:
        opening = "".join(file.read(4096).split())
    if opening.startswith("<"):
        raise UnreadableError(
            "this is a web page or XML, not an inventory. The download may have failed."
        )
    if opening.startswith(("{", "[{", "[]", "[[", "[null")):
        table = read_records(text)
    else:
        check_rows(text.count_lines() - 1)
        table = read_delimited(stack.enter_context(text.open()), score)
    table.notes += text.notes
    return table


def _unpacked(path: Path, stack: ExitStack, notes: list[str]) -> Path:
    """The file itself, or a temporary copy of what it holds."""
    for _ in range(_LAYERS_OF_PACKING + 1):
        start = _start(path)
        if start.startswith(_GZIP):
            with gzip.open(path) as packed:
                path = _copy(packed, path.stat().st_size, stack)
        elif start.startswith((_ZIP + b"\3\4", _ZIP + b"\5\6")):
            try:
                with zipfile.ZipFile(path) as archive:
                    if "xl/workbook.xml" in archive.namelist():
                        check_workbook(archive)
                        return path
                    with archive.open(_member(archive, notes)) as member:
                        path = _copy(member, path.stat().st_size, stack)
            except RuntimeError:
                raise UnreadableError(
                    "this archive has a password or an unusual compression. Unpack it first."
                ) from None
        else:
            return path
    raise UnreadableError("this is an archive within archives. Unpack it first.")


def _member(archive: zipfile.ZipFile, notes: list[str]) -> zipfile.ZipInfo:
    tables = [
        member
        for member in archive.infolist()
        if PurePosixPath(member.filename).suffix.lower() in _ENDINGS
        and not PurePosixPath(member.filename).name.startswith(".")
    ]
    if not tables:
        raise UnreadableError(
            "this holds no CSV, xlsx, JSON or GeoPackage file. "
            "Export a shapefile or another kind of spreadsheet to one of those."
        )
    # A .txt beside other tables is a read-me.
    chosen = max(tables, key=lambda m: (not m.filename.lower().endswith(".txt"), m.file_size))
    check_bytes(chosen.file_size)
    if len(tables) > 1:
        notes.append(
            f"Of {len(tables)} files in the archive, only {quoted(chosen.filename)} was read."
        )
    return chosen


def _copy(packed: IO[bytes] | gzip.GzipFile, packed_bytes: int, stack: ExitStack) -> Path:
    path = Path(stack.enter_context(TemporaryDirectory(prefix="decider-"))) / "inventory"
    with path.open("wb", buffering=0) as file:
        while piece := packed.read(1 << 20):
            size = file.tell() + len(piece)
            check_bytes(size)
            if size > max(limits.INVENTORY_BYTES / 10, limits.INVENTORY_EXPANSION * packed_bytes):
                raise UnreadableError(
                    f"this unpacks to more than the limit of {limits.INVENTORY_EXPANSION} times "
                    "its size, which no inventory does."
                )
            try:
                if file.write(piece) < len(piece):
                    raise OSError(None, "the disk is full")
            except OSError as error:
                message = f"The inventory cannot be unpacked in {path.parent.parent}"
                raise OutputError(f"{message}: {error.strerror}.") from error
    return path
