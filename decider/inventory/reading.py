"""Read a table or a folder of site files. Nothing is estimated here, and no row is dropped."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import chain, islice
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np

from decider.errors import InputError, Problem
from decider.files.numbers import DecimalMark
from decider.files.text import printable, quoted
from decider.inventory import cells
from decider.inventory.column_map import ColumnMap, unit_kind
from decider.inventory.dams import (
    BLOCK_ROWS,
    CAUTION_FLAG,
    Dams,
    Flag,
    Given,
    Inventory,
    filled,
    join,
)
from decider.inventory.fields import DESCRIPTIVE_KEYS, FIELDS, UNKNOWN, read_code
from decider.inventory.formats import open_table
from decider.inventory.formats.table import DoubtfulRow, Row, UnreadableError
from decider.inventory.layout import Layout, find_layout, header_score, with_system, with_units_row
from decider.site import KEYS, Draft, Site, parse_site, read_site, with_settings
from decider.units import System

SITE_FILE_ENDINGS = (".yaml", ".yml", ".json")


@dataclass(frozen=True)
class ReadOptions:
    settings: dict[str, str] = field(default_factory=dict)  # site keys for every row, as typed
    units: System | None = None
    column_map: ColumnMap | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None


def read_inventory(path: Path, options: ReadOptions) -> Inventory:
    sites = _Sites(options)
    inventory = _read_folder(path, sites) if path.is_dir() else _read_table(path, options, sites)
    inventory.dams["row"] = np.arange(1, len(inventory.dams["flags"]) + 1)
    inventory.files += sites.files
    for key in sites.settings.values.keys() & DESCRIPTIVE_KEYS.keys():
        inventory.dams[DESCRIPTIVE_KEYS[key]].fill(sites.settings.values[key])
    return inventory


def _empty(length: int) -> Dams:
    blanks = {"text": "", "code": UNKNOWN}
    dams = {
        name: filled(length, blanks[known.kind])
        if known.kind in blanks
        else np.full(length, np.nan)
        for name, known in FIELDS.items()
    }
    return dams | {"flags": filled(length, ()), "usable": np.ones(length, bool)}


class _Sites:
    """Reads the site keys of rows and files by the site reader, under the user's settings."""

    def __init__(self, options: ReadOptions) -> None:
        self.files: set[Path] = set()
        units = options.units or "us"
        # Bare numbers in a flag are in the flag's units, whatever those of a row's own file.
        flags = with_settings({"units": units}, options.settings)
        self._flag_units = flags.entries["units"]
        self._settings = options.settings
        self.settings = Given(self._values(parse_site(flags, allow_files=True)))

    def read(self, source: Any) -> tuple[dict[str, Any], tuple[Flag, ...]]:
        """The values and cautions of a site, or InputError."""
        base = read_site(source)
        draft = with_settings(base, self._settings)
        entries = {
            key: entry if base.entries.get(key) is entry else entry._replace(units=self._flag_units)
            for key, entry in draft.entries.items()
        }
        site = parse_site(
            Draft(entries, draft.problems, draft.document, draft.file),
            allow_files=isinstance(source, Path),
        )
        return self._values(site), tuple(
            Flag(CAUTION_FLAG, message) for _, message in site.cautions
        )

    def _values(self, site: Site) -> dict[str, Any]:
        self.files.update(site.input_files)
        values = {key: site.get(key) for key in KEYS if key != "units"}
        return {key: value for key, value in values.items() if value is not None}


def _read_folder(folder: Path, sites: _Sites) -> Inventory:
    paths = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in SITE_FILE_ENDINGS and not path.name.startswith(".")
    )
    if not paths:
        message = "this folder holds no site files (.yaml or .json)."
        raise InputError(Problem(message, file=printable(str(folder))))
    dams = _empty(len(paths)) | {"given": filled(len(paths), sites.settings)}
    for row, path in enumerate(paths):
        dams["id"][row] = dams["name"][row] = cells.as_text(path.stem)
        try:
            values, dams["flags"][row] = sites.read(path)
        except InputError as error:
            dams["flags"][row], dams["usable"][row] = _faults(error), False
            continue
        dams["given"][row] = Given(values, is_site_file=True)
        for key in values.keys() & DESCRIPTIVE_KEYS.keys():
            dams[DESCRIPTIVE_KEYS[key]][row] = cells.as_text(values[key])
    return Inventory(
        dams, printable(folder.resolve().name), "a folder of site files", paths, is_folder=True
    )


def _faults(error: InputError) -> tuple[Flag, ...]:
    return tuple(Flag("not a valid site", str(p._replace(file=None))) for p in error.problems)


def _read_table(path: Path, options: ReadOptions, sites: _Sites) -> Inventory:
    score = partial(header_score, column_map=options.column_map)
    with open_table(path, score, options.encoding) as table:
        layout = find_layout(table.header, options.column_map, options.units, sites.settings.values)
        first = list(islice(table.rows, 1))
        if first and (with_units := with_units_row(layout, first[0])):
            layout, first = with_units, []
        layout = with_system(layout, is_mapped=options.column_map is not None)
        reader = _BlockReader(layout, sites, options.decimal, table.decimal)
        rows = chain(first, table.rows)
        parts = list(iter(lambda: reader.read(islice(rows, BLOCK_ROWS)), None))
        if not parts:
            raise UnreadableError("there is a header, but no dam below it.")
    description = "in the NID's layout" if layout.is_nid else "a table of dams"
    notes = table.notes + layout.notes
    return Inventory(join(parts), printable(path.name), description, [path], notes)


class _BlockReader:
    def __init__(
        self, layout: Layout, sites: _Sites, decimal: DecimalMark | None, usual: DecimalMark | None
    ) -> None:
        self._layout = layout
        self._sites = sites
        self._decimal, self._usual_decimal = decimal, usual
        self._site_keys = [target for target in layout.columns if target not in FIELDS]
        self._read_site = lru_cache(maxsize=BLOCK_ROWS)(self._site)

    def read(self, rows: Iterator[Row]) -> Dams | None:
        # The extra 0 keeps itemgetter from returning a lone cell.
        pick = itemgetter(*(column.place for column in self._layout.columns.values()), 0)
        picked, doubtful = [], {}
        for place, row in enumerate(rows):
            picked.append(pick(row))
            if type(row) is DoubtfulRow:
                doubtful[place] = row.reason, row.unusable
        if not picked:
            return None
        columns = map(self._translated, self._layout.columns, zip(*picked, strict=True))
        raw = dict(zip(self._layout.columns, columns, strict=False))
        self._decimal = self._decimal or cells.find_decimal_mark(
            (raw[t] for t in raw if unit_kind(t) or t in ("latitude", "longitude")),
            (raw[t] for t in raw.keys() & {"latitude", "longitude"}),
        )
        decimal = self._decimal or self._usual_decimal
        dams = _empty(len(picked)) | {"given": filled(len(picked), self._sites.settings)}
        for name in FIELDS:
            if name in raw:
                self._read_field(dams, name, raw[name], decimal)
        if self._site_keys:
            self._read_sites(dams, raw, decimal)
        _set_aside(dams, doubtful)
        return dams

    def _translated(self, target: str, column: Sequence[Any]) -> Sequence[Any]:
        column = cells.hashable(column)
        if values := self._layout.columns[target].values:
            return [values.get(cells.as_text(cell).casefold(), cell) for cell in column]
        return column

    def _read_field(
        self, dams: Dams, name: str, column: Sequence[Any], decimal: DecimalMark | None
    ) -> None:
        known = FIELDS[name]
        blank: str | float
        if known.kind == "text":
            dams[name] = cells.convert(column, cells.as_text if name == "name" else cells.as_word)
            return
        if known.kind == "code":
            dams[name] = cells.convert(column, partial(_code, name))
            unread, kind, blank = dams[name] == "", f"{known.label} code is in no list", UNKNOWN
        else:
            if known.key:
                unit = self._layout.columns[name].unit or known.key.unit(self._layout.system)
                dams[name] = cells.read_measures(column, unit or "", known.kind, decimal)
            else:
                dams[name] = cells.read_degrees(column, decimal)
            unread, kind, blank = np.isinf(dams[name]), f"unreadable {known.label}", np.nan
        flag_for: Callable[[Any], Flag] = lru_cache(lambda c: Flag(kind, quoted(cells.as_text(c))))
        for row in np.flatnonzero(unread).tolist():
            dams["flags"][row] += (flag_for(column[row]),)
        dams[name][unread] = blank

    def _read_sites(
        self, dams: Dams, raw: dict[str, Sequence[Any]], decimal: DecimalMark | None
    ) -> None:
        typed = [cells.convert(raw[k], partial(self._typed, k, decimal)) for k in self._site_keys]
        for row, values in enumerate(zip(*typed, strict=True)):
            given, flags = self._read_site(values)
            dams["flags"][row] += flags
            if given:
                dams["given"][row] = given
            else:
                dams["usable"][row] = False

    def _typed(self, key: str, decimal: DecimalMark | None, cell: Any) -> str | None:
        """The cell as a site file would hold it."""
        if KEYS[key].kind in ("table", "text") and isinstance(cell, str):
            return cell if cells.as_word(cell) else None
        text = cells.as_word(cell)
        if text and (KEYS[key].style or KEYS[key].kind == "slope"):
            try:
                number = cells.read_number(cell, decimal)
            except ValueError:
                return text
            return f"{number:.15g} {self._layout.columns[key].unit or ''}".strip()
        return text or None

    def _site(self, typed: tuple[str | None, ...]) -> tuple[Given | None, tuple[Flag, ...]]:
        stated = {key: text for key, text in zip(self._site_keys, typed, strict=True) if text}
        try:
            values, cautions = self._sites.read({"units": self._layout.system} | stated)
        except InputError as error:
            return None, _faults(error)
        return Given(values), cautions


def _set_aside(dams: Dams, doubtful: dict[int, tuple[str, bool]]) -> None:
    """Flag the rows that do not fit the header, and forget those whose cells have slipped."""
    slipped = []
    for place, (reason, unusable) in doubtful.items():
        flag, others = Flag("row does not fit the header", reason), dams["flags"][place]
        if unusable or any(other.kind.startswith("unreadable") for other in others):
            slipped.append(place)
            others = ()
        dams["flags"][place] = (flag, *others)
    dams["usable"][slipped] = False
    for name, blank in _empty(1).items():
        if name in FIELDS.keys() - {"id", "name"}:
            dams[name][slipped] = blank


def _code(name: str, cell: Any) -> str:
    """The code's meaning, or nothing if it is in no list."""
    text = cells.as_word(cell)
    return (read_code(name, text) or "") if text else UNKNOWN
