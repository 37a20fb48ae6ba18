"""The rules in force: a tree of text, read by dotted path."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from decider.errors import InputError, Problem
from decider.files.text import keyword, quoted, suggest
from decider.files.yaml_tree import Document
from decider.rulebook.expression import Expression, compile_expression
from decider.rulebook.quantity import Quantity, read_quantity

_Built = TypeVar("_Built")
NOTES = ("source", "about")  # may stand beside any value or row


@dataclass(frozen=True, eq=False)
class Rules:
    """The built-in rules with any pack and overlays applied. Make one with `load_rules`."""

    data: dict[str, Any] = field(repr=False)
    documents: tuple[Document, ...] = field(repr=False)  # later ones win
    overlays: tuple[str, ...] = ()
    files: tuple[Path, ...] = ()  # the user's own
    _built: dict[object, Any] = field(default_factory=dict, repr=False)

    @cached_property
    def digest(self) -> str:
        """Changes with any rule, but not with comments, layout or file names."""
        return hashlib.sha256(json.dumps(self.data).encode()).hexdigest()[:16]

    def built(self, build: Callable[["Rules"], _Built]) -> _Built:
        """`build(self)`, worked out once."""
        if build not in self._built:
            self._built[build] = build(self)
        return self._built[build]

    def problem(self, path: str, message: str) -> Problem:
        """A fault, placed in the last file that sets this path or the nearest thing above it."""
        parts = tuple(int(part) if part.isdecimal() else part for part in path.split("."))
        for length in range(len(parts), 0, -1):
            for document in reversed(self.documents):
                if line := document.lines.get(parts[:length]):
                    return Problem(message, path, document.name, line)
        return Problem(message, path)

    def get(self, path: str) -> Any:
        node: Any = self.data
        for part in path.split("."):
            if isinstance(node, list) and part.isdecimal() and int(part) < len(node):
                node = node[int(part)]
            else:
                node = node.get(part) if isinstance(node, dict) else None
        return node

    def section(self, path: str) -> Any:
        if (node := self.get(path)) is None:
            raise InputError(self.problem(path, "this key is needed."))
        return node

    def rows(self, path: str) -> dict[str, str]:
        """Each row of a table, by name, with its path."""
        return {name: f"{path}.{name}" for name in self.section(path) if name not in NOTES}

    def value(self, path: str) -> Any:
        node = self.section(path)
        return self.section(f"{path}.value") if isinstance(node, dict) else node

    def text(self, path: str) -> str:
        if not isinstance(text := self.value(path), str):
            raise InputError(self.problem(path, f"found {quoted(text)}, but one value is needed."))
        return text

    def choice(self, path: str, choices: Any) -> str:
        if (word := keyword(self.text(path))) not in choices:
            message = f"{quoted(word)} is not one of {', '.join(choices)}.{suggest(word, choices)}"
            raise InputError(self.problem(path, message))
        return word

    def flag(self, path: str) -> bool:
        return self.choice(path, ("true", "false", "yes", "no")) in ("true", "yes")

    def quantity(self, path: str, text: object = None) -> Quantity:
        try:
            return read_quantity(self.text(path) if text is None else str(text))
        except InputError:
            raise
        except ValueError as error:
            raise InputError(self.problem(path, str(error))) from None

    def number(self, path: str) -> float:
        """In SI. A numpy float, so that dividing by an edited zero cannot raise."""
        if path not in self._built:
            self._built[path] = np.float64(self.quantity(path).value)
        return self._built[path]

    def numbers(self, path: str) -> NDArray[Any]:
        """A list in SI; a list of pairs comes back as its two columns."""
        if path not in self._built:
            cells = np.array(self.value(path), dtype=object)
            values = np.reshape([self.quantity(path, c).value for c in cells.flat], cells.shape)
            if cells.ndim not in (1, 2) or not cells.size:
                raise InputError(self.problem(path, "a list is needed."))
            if cells.ndim == 2 and (cells.shape[1] != 2 or (np.diff(values[:, 0]) <= 0).any()):
                raise InputError(self.problem(path, "write pairs whose first values rise."))
            self._built[path] = values.T
        return self._built[path]

    def source(self, path: str) -> str:
        """The source given at this path or at the nearest thing above it."""
        while path and not (source := self.get(f"{path}.source")):
            path = path.rpartition(".")[0]
        return str(source) if path else ""

    def compiled(self, path: str) -> Expression:
        text = self.text(path)
        try:
            return compile_expression(text)
        except ValueError as error:
            raise InputError(self.problem(path, str(error))) from None

    def expression(self, path: str, facts: Mapping[str, Any]) -> Any:
        """Evaluate the condition or formula at `path`. A dotted name in it is one of the rules."""

        def lookup(name: str) -> Any:
            if name in facts:
                return facts[name]
            if "." in name and self.get(name) is not None:
                return self.number(name)
            raise InputError(self.problem(path, f"{name} is not a fact.{suggest(name, facts)}"))

        try:
            return self.compiled(path).evaluate(lookup)
        except TypeError:
            raise InputError(self.problem(path, "words and numbers are mixed.")) from None
