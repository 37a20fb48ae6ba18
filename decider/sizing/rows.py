"""Records whose arrays have a row per site on their last axis."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from decider.hydraulics import Array

_BLOCK_CELLS = 400_000


def blocks(rows: int, cells: int) -> list[slice]:
    """Large enough to hide numpy's overhead, and no larger, for rows of this many cells."""
    count = max(-(-rows * cells // _BLOCK_CELLS), 1)
    return [slice(rows * each // count, rows * (each + 1) // count) for each in range(count)]


class Rows:
    """A base for dataclasses. Fields that are not arrays are shared by all rows."""

    __dataclass_fields__: dict[str, Any]

    def take(self, rows: Array | slice) -> Self:
        """The rows at these indices. A slice copies nothing."""
        taken = object.__new__(type(self))
        old, new = vars(self), vars(taken)
        for name in self.__dataclass_fields__:
            value = old[name]
            if type(value) is np.ndarray:
                value = value[..., rows] if isinstance(rows, slice) else value.take(rows, -1)
            elif isinstance(value, Rows):
                value = value.take(rows)
            new[name] = value
        return taken

    def followed_by(self, other: Self) -> Self:
        """These rows and then those of `other`, which shares the same things."""
        joined = self.take(slice(None))
        for name in self.__dataclass_fields__:
            if type(value := getattr(self, name)) is np.ndarray:
                setattr(joined, name, np.concatenate([value, getattr(other, name)], axis=-1))
        return joined

    def put(self, rows: Array, other: Self) -> None:
        """Overwrite these rows with those of `other`."""
        for name in self.__dataclass_fields__:
            getattr(self, name)[..., rows] = getattr(other, name)

    @classmethod
    def stack(cls, records: Sequence[dict[str, Any]]) -> Self:
        """One row for each record."""
        names = cls.__dataclass_fields__
        return cls(**{name: np.array([each[name] for each in records]).T for name in names})
