"""A GeoPackage: an SQLite database with a table for each layer."""

import sqlite3
import struct
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from decider import limits
from decider.files.text import quoted
from decider.inventory.formats.records import POINT
from decider.inventory.formats.table import HeaderScore, Row, Table, UnreadableError, check_rows

_ENVELOPE_BYTES = {0: 0, 1: 32, 2: 48, 3: 48, 4: 64}


@contextmanager
def open_geopackage(path: Path, score: HeaderScore) -> Iterator[Table]:
    address = f"{path.resolve().as_uri()}?immutable=1"
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            database.text_factory = lambda data: data.decode(errors="replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.INVENTORY_ROW_CHARACTERS)
            yield _best_layer(database, score)
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise UnreadableError(f"this GeoPackage cannot be read: {quoted(error)}.") from None


def _best_layer(database: sqlite3.Connection, score: HeaderScore) -> Table:
    # Views are left out, because a view can run without end.
    names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")
    layers = {
        name: database.execute("SELECT name, type FROM pragma_table_info(?)", [name]).fetchall()
        for (name,) in names.fetchall()
        if not name.startswith(("gpkg_", "rtree_", "sqlite_"))
    }
    if not layers:
        raise UnreadableError("this GeoPackage has no layers.")
    scores = {name: score([column for column, _ in layers[name]]) for name in layers}
    layer = max(scores, key=scores.__getitem__)
    header = [column for column, _ in layers[layer]]
    kinds = [kind.upper() for _, kind in layers[layer]]
    shape = next((i for i, kind in enumerate(kinds) if kind in ("POINT", "GEOMETRY")), None)
    check_rows(database.execute(f"SELECT count(*) FROM {_name(layer)}").fetchone()[0])
    rows: Iterator[Row] = database.execute(
        f"SELECT {', '.join(map(_name, header))} FROM {_name(layer)}"
    )
    notes = [f"Only the layer {quoted(layer)} was read."] if len(layers) > 1 else []
    if shape is None:
        return Table(header, rows, notes=notes)
    return Table([*header, *POINT], ((*row, *_point(row[shape])) for row in rows), notes=notes)


def _name(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _point(blob: object) -> tuple[float | None, float | None]:
    """The x and y of a point, stored as a header, an envelope, then well-known binary."""
    if isinstance(blob, bytes) and blob.startswith(b"GP") and len(blob) > 8:
        start = 8 + _ENVELOPE_BYTES.get(blob[3] >> 1 & 7, 0)
        if len(blob) >= start + 21:
            kind, x, y = struct.unpack_from("<Idd" if blob[start] else ">Idd", blob, start + 1)
            if kind % 1000 == 1:
                return x, y
    return None, None
