"""Open a file too large to decode in one piece."""

import codecs
from functools import partial
from pathlib import Path
from typing import TextIO

from decider.files.text import decode, evident_encoding

_PIECE = 1 << 20


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("windows-1252", "replace"), error.end


# Inventories are merged from many offices, so one file may hold both encodings.
codecs.register_error("decider-windows-1252", _as_windows_1252)


class TextFile:
    """Decodes by the rules of `files.text.decode`, and can be read more than once."""

    def __init__(self, path: Path, name: str, encoding: str | None) -> None:
        with path.open("rb") as file:
            start = file.read(4096)
        self.path = path
        self._encoding = encoding or evident_encoding(start)
        # Refuses pictures, PDFs and unknown encodings. Four bytes cannot split a wide character.
        # A database may leave a zero byte in a name, but a binary file is full of them.
        sample = start.replace(b"\0", b" ") if start.count(0) < len(start) / 300 else start
        decode(sample if self._encoding is None else b" " * 4, name, self._encoding)
        self.notes = []
        if self._encoding is None and not self._is_utf8():
            self.notes.append(
                "Text that is not UTF-8 was read as Windows-1252. "
                "If names look wrong, give --encoding."
            )

    def open(self) -> TextIO:
        if self._encoding is None:
            return self.path.open(encoding="utf-8", errors="decider-windows-1252")
        marked = codecs.lookup(self._encoding).name == "utf-8"
        return self.path.open(encoding="utf-8-sig" if marked else self._encoding, errors="replace")

    def count_lines(self) -> int:
        with self.open() as file:
            return sum(piece.count("\n") for piece in iter(partial(file.read, _PIECE), ""))

    def _is_utf8(self) -> bool:
        decoder = codecs.getincrementaldecoder("utf-8")()
        with self.path.open("rb") as file:
            try:
                while piece := file.read(_PIECE):
                    decoder.decode(piece)
            except UnicodeDecodeError:
                return False
        return True
