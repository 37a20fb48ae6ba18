"""Pure functions over arrays, in SI. Private to the package."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float


def running_total(array: Array) -> Array:
    """Along the first axis. On a few long rows this is several times quicker than `np.cumsum`."""
    if len(array) > array[0].size:
        return array.cumsum(axis=0)
    total = array.copy()
    for index in range(1, len(total)):
        total[index] += total[index - 1]
    return total
