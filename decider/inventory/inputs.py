"""The rows of an inventory as the engine takes them."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from decider.decision.completion import POOL, TARGET, complete
from decider.decision.inputs import ROW_KEYS, SiteInputs
from decider.inventory.cases import as_strings, distinct
from decider.inventory.codes import UNKNOWN
from decider.inventory.dams import Dams, Given, count, given_column, where_given
from decider.inventory.estimates import estimate
from decider.inventory.fields import RECORDED_KEYS
from decider.inventory.judgment import assumed
from decider.inventory.structures import section_arrays
from decider.rulebook import Rules
from decider.site import KEYS
from decider.site.model import Origin, assemble

CARRIED_KEYS = ("dam.latitude", "dam.longitude", "dam.crest_length", "watershed.area")

_INFLOW = "reservoir.inflow"
_DESCRIBING = ("name", "units", "about.", "dam.datum", "situation.as_of")
_SHARED = (
    *(k for k in KEYS if k not in ROW_KEYS and not k.startswith(_DESCRIBING)),
    "about.estimated",
)
_OF_ONE_SITE = ("outlet_works.", "storm.")  # the engine works these out from a single row


def _shared(given: Given) -> tuple[tuple[str, Any], ...]:
    """What the engine takes once for all its rows."""
    alone = any(key.startswith(_OF_ONE_SITE) for key in given.values)
    keys = (*_SHARED, *ROW_KEYS) if alone else _SHARED
    return tuple((key, given.values[key]) for key in keys if key in given.values)


def alike(dams: Dams, rows: np.ndarray, most: int) -> list[np.ndarray]:
    """These rows in parts that can each go through the engine together."""
    numbers: dict[object, int] = defaultdict(lambda: len(numbers))
    group = where_given(dams, lambda given: numbers[_shared(given)], int)
    alone = where_given(dams, lambda given: any(k.startswith(_OF_ONE_SITE) for k in given.values))
    group = np.where(alone, -dams["row"], group)
    rows = rows[np.argsort(group[rows], kind="stable")]
    parts = np.split(rows, np.flatnonzero(np.diff(group[rows])) + 1)
    return [
        job for part in parts if len(part) for job in np.array_split(part, -(-len(part) // most))
    ]


def carried(dams: Dams, key: str) -> np.ndarray:
    """What the rows record for a site key, where a site file could hold it."""
    values = dams[RECORDED_KEYS[key]]
    fits = ((KEYS[key].minimum or 0) <= values) & (values <= (KEYS[key].maximum or np.inf))
    return np.where(fits, values, np.nan)


def given_arrays(dams: Dams, rules: Rules) -> dict[str, np.ndarray]:
    """What the rows state and record, and what the scenario assumes."""
    assumptions = assumed(rules)
    stated = {key for given in dams["given"][distinct(dams["given"])[0]] for key in given.values}

    def word(key: str, given: Given) -> str:
        return given.values.get(key) or ("" if given.is_site_file else assumptions.get(key, ""))

    arrays = {
        key: as_strings(where_given(dams, partial(word, key), object))
        if KEYS[key].kind == "choice"
        else given_column(dams, key)
        for key in ROW_KEYS
        if key in stated or key in assumptions
    }
    typical = section_arrays(dams, rules) | {"dam.type": as_strings(dams["material"])}
    typical |= {key: carried(dams, key) for key in CARRIED_KEYS}
    for key, array in typical.items():
        own = arrays.get(key, array)
        arrays[key] = np.where(own == "" if key == "dam.type" else np.isnan(own), array, own)
    hazard = as_strings(dams["hazard"])
    return arrays | {"about.hazard": np.where(hazard == UNKNOWN, "", hazard)}


@np.errstate(all="ignore")
def inputs_for(dams: Dams, rules: Rules, freeboard: np.ndarray | None = None) -> SiteInputs:
    """For rows that are `alike`, as they are or as if they gave this freeboard.

    The scenario's goal is that for typical values, and is held across the ranges. Left to follow
    the estimates, it would shrink for a wide, shallow pool and hide a hard case.
    """
    given = given_arrays(dams, rules) | ({} if freeboard is None else {"dam.freeboard": freeboard})
    shared = assemble(dict(_shared(dams["given"][0])), Origin())
    inputs = SiteInputs(count(dams), given, dict(estimate(dams, rules, freeboard)), shared)
    typical = complete(inputs, rules)
    values, from_table = typical.values, ~where_given(dams, lambda given: given.is_site_file)
    goal = {
        "goal.lower_by": (typical.goal_from_criterion[TARGET], values[POOL] - values[TARGET]),
        _INFLOW: (typical.goal_from_criterion[_INFLOW], values[_INFLOW]),
    }
    held = {
        key: np.where(rows & from_table, value, inputs.number(key))
        for key, (rows, value) in goal.items()
    }
    return replace(inputs, values=given | held)
