"""The errors that a user is meant to see."""

from collections.abc import Iterable
from typing import NamedTuple


class Problem(NamedTuple):
    """One fault in the input, and where it is."""

    message: str
    key: str | None = None
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        return ": ".join(filter(None, [place, self.key, self.message]))


class InputError(ValueError):
    """Input that cannot be used. The message has a line for every fault found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class OutputError(OSError):
    """The answer is known but could not be written as asked."""
