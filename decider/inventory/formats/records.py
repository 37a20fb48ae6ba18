"""JSON records, GeoJSON and JSON Lines, read one record at a time.

The nation as GeoJSON takes over a gigabyte if it is loaded whole.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from decider import limits
from decider.files.text import quoted
from decider.inventory.formats.table import (
    DoubtfulRow,
    Row,
    Table,
    UnreadableError,
    check_columns,
    check_rows,
    row_too_long,
)
from decider.inventory.formats.text import TextFile

# Headers for a feature's point. The layouts prefer a table's own latitude and longitude.
POINT = ("geometry longitude", "geometry latitude")

_LISTS = {"features", "dams", "data", "records", "results", "items", "rows", "value"}
_SPACE = re.compile(r"[\s,]*")
_FIRST_OF_MANY = re.compile(r"\{.*\}\s*\n\s*\{")
_DECODER = json.JSONDecoder(parse_int=str, strict=False)  # long IDs keep every digit


def read_records(text: TextFile) -> Table:
    # A record may leave out its empty fields, so only a first pass can give the header.
    keys: dict[str, Any] = {}
    notes: list[str] = []
    for count, record in enumerate(_records(text, notes), 1):
        keys |= record or {}
        check_columns(len(keys))
        check_rows(count)
    header = list(keys)

    def rows() -> Iterator[Row]:
        for record in _records(text, []):
            if record is None:
                yield DoubtfulRow([""] * len(header), "this is not a record", unusable=True)
            else:
                yield list(map(record.get, header))

    return Table(header, rows(), notes=notes)


def _records(text: TextFile, notes: list[str]) -> Iterator[dict[str, Any] | None]:
    with text.open() as file:
        for item in _items(_Stream(file), notes):
            yield _flat(item) if isinstance(item, dict) else None


def _items(stream: "_Stream", notes: list[str]) -> Iterator[Any]:
    if stream.peek() == "[":
        yield from stream.items()
    elif _FIRST_OF_MANY.match(stream.text, stream.place):
        while stream.peek():
            yield stream.value()
    else:
        others = {}
        found = False
        for key in stream.names():
            if not found and key.lower() in _LISTS and stream.peek() == "[":
                found = True
                yield from stream.items()
            else:
                others[key] = stream.value()
                check_columns(len(others))
        if others.get("exceededTransferLimit") is True:
            notes.append("The server cut this download short: some dams are missing from it.")
        if not found:
            lists = [v for v in others.values() if isinstance(v, list) and v and type(v[0]) is dict]
            yield from max(lists, key=len, default=[others])
    if stream.peek():
        raise stream.error("more text follows the end")


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """A feature's properties with its point, or a record with `dam: {height}` as `dam.height`."""
    geometry = record.get("geometry")
    fields = record.get("properties") or record.get("attributes")
    if isinstance(fields, dict):
        record = fields
    if dict in map(type, record.values()):
        groups = {key: value for key, value in record.items() if isinstance(value, dict)}
        record = {key: value for key, value in record.items() if key not in groups}
        for group in groups.keys() - {"geometry"}:
            record |= {f"{group}.{key}": value for key, value in groups[group].items()}
    if isinstance(geometry, dict):
        point = geometry.get("coordinates", [geometry.get("x"), geometry.get("y")])
        if isinstance(point, list) and len(point) == 1:  # a MultiPoint of one
            point = point[0]
        if isinstance(point, list) and len(point) >= 2 and not isinstance(point[0], list):
            record |= zip(POINT, point, strict=False)
    return record


class _Stream:
    """A window on the text that always holds a whole record, if that is within the limit."""

    def __init__(self, file: TextIO) -> None:
        self._file = file
        self._line = 1
        self.text = ""
        self.place = 0

    def peek(self) -> str:
        """The next character that is not a space or a comma, or nothing at the end."""
        while True:
            if len(self.text) - self.place <= limits.INVENTORY_ROW_CHARACTERS and (
                more := self._file.read(2 * limits.INVENTORY_ROW_CHARACTERS)
            ):
                self._line += self.text.count("\n", 0, self.place)
                self.text, self.place = self.text[self.place :] + more, 0
            space = _SPACE.match(self.text, self.place)
            if not space or space.end() == self.place:
                return self.text[self.place : self.place + 1]
            self.place = space.end()

    def value(self) -> Any:
        self.peek()
        try:
            value, self.place = _DECODER.raw_decode(self.text, self.place)
        except json.JSONDecodeError as error:
            runs_on = "Unterminated" in error.msg or len(self.text) - error.pos < 10
            if runs_on and self._file.read(1):
                raise row_too_long() from None
            self.place = error.pos
            raise self.error("it is cut short" if runs_on else error.msg.lower()) from None
        except RecursionError:
            raise self.error("it is nested too deeply") from None
        return value

    def items(self) -> Iterator[Any]:
        self.place += 1
        while self.peek() != "]":
            yield self.value()
        self.place += 1

    def names(self) -> Iterator[str]:
        """The caller reads each key's value before asking for the next key."""
        self.place += 1
        while self.peek() != "}":
            key = self.value()
            if not isinstance(key, str) or self.peek() != ":":
                raise self.error(f"a colon should follow {quoted(key)}")
            self.place += 1
            yield key
        self.place += 1

    def error(self, cause: str) -> UnreadableError:
        line = self._line + self.text.count("\n", 0, self.place)
        return UnreadableError(f"line {line}: this is not valid JSON: {cause}.")
