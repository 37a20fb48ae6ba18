"""What kind of structure each row is, and what it is made of, by the rules."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from decider.inventory.cases import by_case, distinct
from decider.inventory.codes import LIST_MARK
from decider.inventory.dams import Dams, Flag, add_flag, count, filled, given_column, where_given
from decider.inventory.estimates import rounded
from decider.inventory.judgment import DESCRIBED, SECTION_KEYS, holds
from decider.rulebook import Rules
from decider.site import KEYS

ORDINARY = "dam"
_FEWEST_PEERS = 20
_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) != "\n")
_AS_SPACES = bytes.maketrans(_PUNCTUATION, b" " * len(_PUNCTUATION))
_ASCII = bytes(range(128))
_SPACE = ord(" ")


class Facts(Mapping[str, np.ndarray]):
    """The facts of `judgment.DESCRIBED`, each worked out when a rule first asks for it."""

    def __init__(self, dams: Dams, rules: Rules) -> None:
        self._dams, self._rules = dams, rules
        self._found: dict[str, np.ndarray] = {}
        self._lists: dict[str, tuple[list[list[str]], np.ndarray]] = {}

    def holds(self, path: str) -> np.ndarray:
        """Where the `when` of the rule at `path` is true. `named` is about that rule's `names`."""
        self._found["named"] = self._named(self._rules.get(f"{path}.names") or [])
        return holds(self._rules, f"{path}.when", self, count(self._dams))

    def __iter__(self) -> Iterator[str]:
        return iter(DESCRIBED)

    def __len__(self) -> int:
        return len(DESCRIBED)

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in DESCRIBED:
            raise KeyError(name)
        if name in self._dams:
            return self._dams[name]
        if name == "doubted_share":  # grows with each doubt
            recorded = ~np.isnan(self._dams["recorded_drainage_area"])
            return self._share_in_state(np.isnan(self._dams["drainage_area"]), recorded)
        if name not in self._found:
            self._found[name] = self._derived(name)
        return self._found[name]

    def _derived(self, name: str) -> np.ndarray:
        prefix, _, word = name.partition("_")
        if prefix in ("is", "for"):
            return self._listed("dam_type" if prefix == "is" else "purpose", lambda w: word in w)
        if name == "purposes":
            return self._listed("purpose", lambda words: len(set(words) - {"", "other"}))
        if name == "pool_given":
            levels = ("dam.freeboard", "reservoir.pool_elevation")
            return ~np.isnan(np.fmax(*(given_column(self._dams, key) for key in levels)))
        if name == "wall":
            return (self._dams["material"] == "concrete") | (self._dams["material"] == "masonry")
        if name == "zero_share":
            return self._zero_share()
        return np.zeros(count(self._dams), bool)  # `named`, outside a rule with names

    def _listed(self, field: str, read: Callable[[list[str]], Any]) -> np.ndarray:
        if field not in self._lists:
            rows, places = distinct(texts := self._dams[field])
            self._lists[field] = [text.split(LIST_MARK) for text in texts[rows]], places
        lists, places = self._lists[field]
        return np.array([read(words) for words in lists], float)[places]

    def _zero_share(self) -> np.ndarray:
        """Of the state's dams that are meant to hold a pool, the share with no normal storage."""
        may_be_dry = {"", "flood_control", "debris_control", "grade_stabilization", "tailings"}
        return self._share_in_state(
            self._dams["dry"], self._listed("purpose", may_be_dry.isdisjoint)
        )

    def _share_in_state(self, holds: np.ndarray, among: np.ndarray) -> np.ndarray:
        """Each state fills in the NID in its own way. Zero where it has too few dams to tell."""
        state = self._states
        peers, holding = np.bincount(state, among), np.bincount(state, among * holds)
        return np.where(peers < _FEWEST_PEERS, 0, holding / np.maximum(peers, 1))[state]

    @cached_property
    def _states(self) -> np.ndarray:
        numbers: dict[str, int] = {}
        states = self._dams["state"]
        return by_case(lambda state: numbers.setdefault(state, len(numbers)), states, dtype=int)

    def _named(self, phrases: list[str]) -> np.ndarray:
        found = np.zeros(count(self._dams), bool)
        starts = []
        for phrase in filter(None, (spaced(str(phrase)).strip() for phrase in phrases)):
            text = self._names[0]
            # A pattern that begins with a space, as every word does, is slow to find.
            ends_word = re.finditer(re.escape(f"{phrase} ".encode()), text)
            starts += [match.start() for match in ends_word if text[match.start() - 1] == _SPACE]
        if starts:
            found[np.searchsorted(self._names[1], starts)] = True
        return found

    @cached_property
    def _names(self) -> tuple[bytes, np.ndarray]:
        """All names as one text, which is far quicker to search, and where each ends in it."""
        text = _spaced(" " + " \n ".join(self._dams["name"].tolist()) + " \n")
        return text, np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))


def spaced(text: str) -> str:
    """In lower case, with one space wherever there was punctuation."""
    return _spaced(text).decode()


def _spaced(text: str) -> bytes:
    # A nation's names are megabytes, which only bytes translate quickly.
    data = text.lower().replace("&", " and ").encode(errors="replace").translate(_AS_SPACES)
    for character in set(data.translate(None, _ASCII).decode()):
        if unicodedata.category(character)[0] not in "LMN":
            data = data.replace(character.encode(), b" ")
    codes = np.frombuffer(data, np.uint8)
    kept = codes != _SPACE
    kept[1:] |= kept[:-1].copy()
    kept[:1] = True
    return codes[kept].tobytes()


def classify(dams: Dams, rules: Rules, facts: Facts) -> None:
    """Adds `great`, `structure`, `ordinary` and `may_be_dry`, and sets aside what is no dam."""
    from_table = ~where_given(dams, lambda given: given.is_site_file)
    dams["great"] = facts.holds("inventory.great_dam")
    dams["structure"] = filled(count(dams), ORDINARY)
    waiting = from_table.copy()
    for name, path in rules.rows("inventory.structures").items():
        rows = waiting & facts.holds(path)
        waiting &= ~rows
        add_flag(dams, rows, Flag(rules.text(f"{path}.say"), rules.get(f"{path}.advice") or ""))
        if not (rules.get(f"{path}.assess") and rules.flag(f"{path}.assess")):
            dams["structure"][rows] = name
            dams["usable"] &= ~rows
    dams["ordinary"] = dams["structure"] == ORDINARY
    dams["may_be_dry"] = from_table & dams["ordinary"] & facts.holds("inventory.may_be_dry")
    add_flag(dams, dams["may_be_dry"] & ~dams["dry"], Flag(rules.text("inventory.may_be_dry.say")))


def choose_sections(dams: Dams, rules: Rules, facts: Facts) -> None:
    """Adds `section`, the name of a rule, and `material`, a value of `dam.type`. Or else ""."""
    dams["section"], dams["material"] = filled(count(dams), ""), filled(count(dams), "")
    waiting = ~where_given(dams, lambda given: given.is_site_file)
    for name, path in rules.rows("inventory.sections").items():
        rows = waiting & facts.holds(path)
        waiting &= ~rows
        dams["section"][rows] = name
        dams["material"][rows] = rules.choice(f"{path}.type", KEYS["dam.type"].choices)


def section_arrays(dams: Dams, rules: Rules) -> dict[str, np.ndarray]:
    """By site key, the crest width and slopes that go with each dam's type, or else NaN."""
    height = np.where(np.isnan(dams["height"]), given_column(dams, "dam.height"), dams["height"])
    arrays = {key: np.full(count(dams), np.nan) for key in SECTION_KEYS}
    for name, path in rules.rows("inventory.sections").items():
        for key, array in arrays.items():
            if rules.get(rule := f"{path}.{key.removeprefix('dam.')}"):
                value = rules.expression(rule, {"height": height})
                value = rounded(np.asarray(value, float), key, 3) if KEYS[key].style else value
                value = np.clip(value, KEYS[key].minimum, KEYS[key].maximum)
                np.copyto(array, value, where=dams["section"] == name)
    return arrays
