"""Keep the dams of some states, counties, hazard classes, IDs or rows."""

import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from decider.errors import InputError, Problem
from decider.files.text import quoted, suggest
from decider.inventory.cells import convert
from decider.inventory.dams import Dams, count
from decider.inventory.fields import CODES, read_code
from decider.inventory.layout import squash
from decider.inventory.states import STATE_CODES

_HINTS = 5000  # more would make the refusal slow


def _state(text: str) -> str:
    name = " ".join(text.casefold().split())
    return STATE_CODES.get(name, name)


def _county(text: str) -> str:
    return squash(re.sub(r"\s(county|parish|borough)$", "", text.strip(), flags=re.IGNORECASE))


def _hazard(text: str) -> str:
    return read_code("hazard", text.strip()) or text.strip().lower()


_PLAIN_FORMS: dict[str, Callable[[str], str]] = {
    "state": _state,
    "county": _county,
    "hazard": _hazard,
    "id": lambda text: text.strip().casefold(),
    "row": lambda text: str(text).strip(),
}


def selected(dams: Dams, filters: Mapping[str, Sequence[str]]) -> np.ndarray:
    """Rows that match any value of every filter. A value that looks mistyped is refused."""
    keep = np.ones(count(dams), bool)
    for name, typed in filters.items():
        plain = _PLAIN_FORMS[name]
        wanted = [value for text in typed for value in text.split(",") if value.strip()]
        present = CODES.get(name) or sorted(set(map(str, dams[name].tolist())) - {""})
        known = set(map(plain, present))
        if absent := next((value for value in wanted if plain(value) not in known), None):
            hint = suggest(absent, present[:_HINTS]) if present else f" No column gives the {name}."
            raise InputError(Problem(f"no dam has the {name} {quoted(absent)}.{hint}", f"--{name}"))
        if wanted:
            forms = set(map(plain, wanted))
            keep &= convert(dams[name].tolist(), lambda t, p=plain, f=forms: p(t) in f, bool)  # type: ignore[misc]
    if not keep.any():
        raise InputError("No dam in the inventory passes the filters.")
    return keep
