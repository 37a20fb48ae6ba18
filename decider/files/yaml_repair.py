"""Undo what editors and word processors do to YAML's punctuation, leaving prose as it is.

Every repair keeps the line numbers.
"""

import re

_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_TO_SPACE = str.maketrans({**dict.fromkeys(_SPACES, " "), "\u200b": None, "\ufeff": None})
_BLANK = f"[ \t{_SPACES}]"
_INDENT = re.compile(f"[ \t{_SPACES}\u200b\ufeff]*")
_BULLET = re.compile(f"[-–—•](?:{_BLANK}+|$)")
_KEY = re.compile(rf"([\w.{_SPACES} -]{{1,80}}|[\"“‘'][\w. -]{{1,80}}[\"”’']):(?:{_BLANK}+|$)")
_CURLY = re.compile(rf"(?:[“„]([^“”„]*)[”“]|‘([^‘]*?)’){_BLANK}*( #.*)?")
_BLOCK = re.compile(r"[|>][+0-9-]{0,2}(?:\s+#.*)?\s*")
_IN_BRACKETS = re.compile(
    rf"""("(?:[^"\\]|\\.)*+"|'[^']*+')|(?<=[\[{{,:])({_BLANK}*+)(?:[“„]([^“”„]*+)[”“]|‘([^‘’]*+)’)"""
    rf"|(?<=[\[{{,:])[{_SPACES}]"
)
_TIGHT_COLON = re.compile(r"^([ \t]*[A-Za-z_][\w.]{0,80}:)(?=[^\s/\\])", re.MULTILINE)
_SURROGATES = re.compile(r"\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.IGNORECASE)


def is_needed(text: str) -> bool:
    return any(character in text for character in f"{_SPACES}\u200b\ufeff–—•“„‘")


def repair(text: str, tab_width: int) -> str:
    """Mend indentation, list dashes, the space after a key, and quotes around a whole value."""
    in_json = text.lstrip().startswith("{")
    lines = []
    block_parent: int | None = None  # the indentation of the key whose prose is being read
    block_margin: int | None = None
    for line in text.split("\n"):
        rest = line[_end(_INDENT, line) :]
        margin = line[: len(line) - len(rest)].translate(_TO_SPACE).expandtabs(tab_width)
        if block_parent is not None and (not rest or len(margin) > block_parent):
            if rest and block_margin is None:
                block_margin = len(margin)
            intact = block_margin is not None and line.startswith(" " * block_margin)
            lines.append(line if intact and rest else margin + rest)
            continue
        if in_json:
            lines.append(margin + _in_brackets("," + rest)[1:])
            continue
        if bullet := _end(_BULLET, rest):
            gap = rest[1:bullet].translate(_TO_SPACE)
            margin, rest = f"{margin}-{gap}".expandtabs(tab_width), rest[bullet:]
        parent = len(margin)
        if key := _KEY.match(rest):
            margin, rest = f"{margin}{_value(key[1].translate(_TO_SPACE))}: ", rest[key.end() :]
        elif bullet:
            parent = margin.index("-")
        block_parent, block_margin = parent if _BLOCK.fullmatch(rest) else None, None
        lines.append(margin + (_value(rest) if key or bullet or rest[:1] in "[{" else rest))
    return "\n".join(lines)


def space_after_colons(text: str) -> str:
    """`width:14` becomes `width: 14`."""
    return _TIGHT_COLON.sub(r"\1 ", text)


def join_surrogates(text: str) -> str:
    """JSON escapes a rare character as two halves, which YAML does not accept."""

    def join(match: re.Match[str]) -> str:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be") if match[1] else match[0]

    return _SURROGATES.sub(join, text)


def _end(pattern: re.Pattern[str], text: str) -> int:
    match = pattern.match(text)
    return match.end() if match else 0


def _value(text: str) -> str:
    if text.startswith(("[", "{")):
        return _in_brackets(text.rstrip(_SPACES))
    if curly := _CURLY.fullmatch(text):
        return _straight(curly[1] or curly[2] or "") + (curly[3] or "")
    return text.rstrip(_SPACES)


def _in_brackets(text: str) -> str:
    def mend(match: re.Match[str]) -> str:
        if match[2] is not None:
            return " " + _straight(match[3] or match[4] or "")
        return match[1] or " "

    return _IN_BRACKETS.sub(mend, text)


def _straight(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
