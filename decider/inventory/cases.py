"""An inventory's rows fall into few distinct cases, so each case is worked out once."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


def distinct(*columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A row of each case, and every row's place among those.

    Objects are told apart by identity, which is several times as quick as by value. So two cases
    may be equal, but two rows of one case never differ.
    """
    places, cases = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        own, count = _numbered(column)
        if cases * count > 1 << 62:
            places, cases = _numbered(places)
        places, cases = places * count + own, cases * count
    if len(columns) > 1:
        places, cases = _numbered(places)
    rows = np.zeros(cases, int)
    rows[places] = np.arange(len(places))
    return rows, places


def by_case(function: Callable[..., Any], *columns: np.ndarray, dtype: Any = object) -> np.ndarray:
    """`function` of each row's cells."""
    rows, places = distinct(*columns)
    results = map(function, *(column[rows].tolist() for column in columns))
    return np.fromiter(results, dtype, len(rows))[places]


def as_strings(words: np.ndarray) -> np.ndarray:
    """A column of objects in numpy's own text type, which the rules and the engine compare."""
    rows, places = distinct(words)
    return words[rows].astype(str)[places]


class Words(NamedTuple):
    """A column of few distinct words, which is small to keep and quick to send."""

    words: np.ndarray  # of objects
    places: np.ndarray

    @classmethod
    def of(cls, column: np.ndarray) -> "Words":
        if column.dtype == object:
            rows, places = distinct(column)
            return cls(column[rows], places.astype(np.int32))
        words, left, places = [], np.arange(len(column)), np.zeros(len(column), np.int32)
        while left.size:
            words.append(str(column[0]))
            other = np.flatnonzero(column != column[0])
            left, column = left[other], column[other]
            places[left] = len(words)
        return cls(np.array(words, object), places)

    def column(self) -> np.ndarray:
        return self.words.take(self.places)


def _numbered(column: np.ndarray) -> tuple[np.ndarray, int]:
    if column.dtype in (object, float):  # by their addresses or bits, so that NaN equals itself
        column = np.frombuffer(column.tobytes(), f"i{column.itemsize}")
    if (column == column[:1]).all():
        return np.zeros(len(column), np.int64), min(len(column), 1)
    if column.dtype == bool:
        return column.astype(np.int64), 2
    values, places = np.unique(column, return_inverse=True)
    return places, len(values)
