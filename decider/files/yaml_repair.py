"""Undo what editors and word processors do to YAML's punctuation, leaving prose as it is.

Every repair keeps the line numbers.
"""

import re

_SPACES = "\xa0\u2002\u2003\u2007\u2009\u202f\u3000"
_TO_SPACE = str.maketrans({**dict.fromkeys(_SPACES, " "), "\u200b": None, "\ufeff": None})
# These are left uncompiled: a clean file needs none of them, and start-up time counts.
_BLANK = f"[ \t{_SPACES}]"
_INDENT = f"[ \t{_SPACES}\u200b\ufeff]*"
_BULLET = f"[-–—•](?:{_BLANK}+|$)"
_KEY = rf"([\w.{_SPACES} -]{{1,80}}|[\"“‘'][\w. -]{{1,80}}[\"”’']):(?:{_BLANK}+|$)"
_CURLY = rf"(?:[“„]([^“”„]*)[”“]|‘([^‘]*?)’){_BLANK}*( #.*)?"
_COMMENT = f"(?<![{_SPACES}])[{_SPACES}]++#(?={_BLANK})"
_FENCE = r"(?s)(\s*+)```\w*+(.*)\n```\s*"
_JSON_COMMENT = r"(?m)^[ \t]*+//.*"
_IN_BRACKETS = (
    r"""("(?:[^"\\]|\\.)*+"?|'[^']*+')"""  # straight quotes, which are kept
    rf"|(?<=[\[{{,:])({_BLANK}*+)(?:[“„]([^“”„]*+)[”“]|‘([^‘’]*+)’)"
    rf"|(?<=[\[{{,:])[{_SPACES}]"
)
_TIGHT_COLON = r"(?m)^([ \t]*+[A-Za-z_][\w.]{0,80}:)(?=[^\s/\\])"
_SURROGATES = r"(?i)\\\\|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})"


def is_needed(text: str) -> bool:
    return any(character in text for character in f"{_SPACES}\u200b\ufeff–—•“„‘")


def repair(text: str, tab_width: int) -> str:
    """Mend indentation, list dashes, the space after a key, and quotes around a whole value."""
    in_json = text.lstrip().startswith("{")
    lines = []
    prose_parent: int | None = None  # the indentation of the key whose prose is being read
    prose_margin: int | None = None
    for line in text.split("\n"):
        rest = line[_end(_INDENT, line) :]
        margin = line[: len(line) - len(rest)].translate(_TO_SPACE).expandtabs(tab_width)
        if prose_parent is not None and (not rest or len(margin) > prose_parent):
            if rest and prose_margin is None:
                prose_margin = len(margin)
            intact = prose_margin is not None and line.startswith(" " * prose_margin)
            lines.append(line if intact and rest else margin + rest)
            continue
        if in_json:
            lines.append(margin + _in_brackets("," + rest)[1:])
            continue
        if bullet := _end(_BULLET, rest):
            gap = rest[1:bullet].translate(_TO_SPACE)
            margin, rest = f"{margin}-{gap}".expandtabs(tab_width), rest[bullet:]
        parent = len(margin)
        if key := re.match(_KEY, rest):
            margin, rest = f"{margin}{_value(key[1].translate(_TO_SPACE))}: ", rest[key.end() :]
        elif bullet:
            parent = margin.index("-")
        begins_prose = (key or bullet) and rest[:1] not in "[{&#"
        prose_parent, prose_margin = parent if begins_prose else None, None
        lines.append(margin + (_value(rest) if key or bullet or rest[:1] in "[{" else rest))
    return "\n".join(lines)


def space_after_colons(text: str) -> str:
    """`width:14` becomes `width: 14`."""
    return re.sub(_TIGHT_COLON, r"\1 ", text)


def without_fence(text: str) -> str:
    """Text copied from a chat or a README keeps its code fence."""
    fenced = "```" in text and re.fullmatch(_FENCE, text)
    return fenced[1] + fenced[2] if fenced else text


def json_as_yaml(text: str) -> str:
    """YAML has no // comments, and does not accept a rare character escaped as two halves."""

    def join(match: re.Match[str]) -> str:
        return bytes.fromhex(match[1] + match[2]).decode("utf-16-be") if match[1] else match[0]

    return re.sub(_SURROGATES, join, re.sub(_JSON_COMMENT, "", text))


def _end(pattern: str, text: str) -> int:
    match = re.match(pattern, text)
    return match.end() if match else 0


def _value(text: str) -> str:
    text = re.sub(_COMMENT, " #", text)
    if text.startswith(("[", "{")):
        return _in_brackets(text.rstrip(_SPACES))
    if curly := re.fullmatch(_CURLY, text):
        return _straight(curly[1] or curly[2] or "") + (curly[3] or "")
    return text.rstrip(_SPACES)


def _in_brackets(text: str) -> str:
    def mend(match: re.Match[str]) -> str:
        if match[2] is not None:
            return " " + _straight(match[3] or match[4] or "")
        return match[1] or " "

    return re.sub(_IN_BRACKETS, mend, text)


def _straight(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
