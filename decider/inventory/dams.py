"""An inventory in memory: an array for each column, and a row for each dam."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from decider.inventory.cases import by_case
from decider.inventory.codes import UNKNOWN
from decider.inventory.fields import FIELDS

Dams = dict[str, np.ndarray]
"""Besides the fields: `row`, `flags` (a tuple of Flag), `usable`, and `given` (a Given)."""

BLOCK_ROWS = 8192
CAUTION_FLAG = "odd value"  # the site reader's cautions


class Flag(NamedTuple):
    """Something wrong or doubtful in a row. Flags are counted by `kind`."""

    kind: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.kind}: {self.detail}" if self.detail else self.kind


@dataclass(frozen=True, eq=False)
class Given:
    """Site keys that a row states outright, in SI. Rows that state the same share one."""

    values: dict[str, Any]
    is_site_file: bool = False


@dataclass
class Inventory:
    dams: Dams
    name: str
    description: str
    files: list[Path]
    notes: list[str] = field(default_factory=list)
    is_folder: bool = False


def count(dams: Dams) -> int:
    return len(dams["row"])


def take(dams: Dams, rows: slice | np.ndarray) -> Dams:
    return {name: column[rows] for name, column in dams.items()}


def blocks(dams: Dams) -> Iterator[Dams]:
    for start in range(0, count(dams), BLOCK_ROWS):
        yield take(dams, slice(start, start + BLOCK_ROWS))


def join(parts: list[Dams]) -> Dams:
    """Empties `parts` as it goes, so that no column is held twice for long."""
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}


def filled(length: int, value: object) -> np.ndarray:
    """An array that holds one object many times."""
    column = np.empty(length, object)
    column.fill(value)
    return column


def empty(length: int, fields: Iterable[str] = FIELDS) -> Dams:
    """Rows of which nothing is known."""
    blanks = {"text": "", "list": "", "code": UNKNOWN}
    dams = {
        name: filled(length, blanks[kind])
        if (kind := FIELDS[name].kind) in blanks
        else np.full(length, np.nan)
        for name in fields
    }
    return dams | {"flags": filled(length, ()), "usable": np.ones(length, bool)}


def add_flag(dams: Dams, rows: np.ndarray, flag: Flag) -> None:
    dams["flags"][rows] = by_case(lambda flags: (*flags, flag), dams["flags"][rows])


def where_given(dams: Dams, read: Callable[[Given], Any], dtype: Any = bool) -> np.ndarray:
    """`read` of what each row states, worked out once for rows that state the same."""
    return by_case(read, dams["given"], dtype=dtype)


def given_column(dams: Dams, key: str) -> np.ndarray:
    """A site key that holds a number, with NaN where a row does not state it."""
    return where_given(dams, lambda given: given.values.get(key, np.nan), float)
