"""Pure functions over arrays, in SI. Private to the package."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Values = Array | float
