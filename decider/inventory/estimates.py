"""Low, typical and high values of the facts that an inventory lacks."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from decider.inventory.dams import Dams, count, given_column, where_given
from decider.inventory.judgment import ENDS, ESTIMATED_FROM, ESTIMATES, holds
from decider.rulebook import Rules
from decider.site import KEYS
from decider.units import from_si, to_si

_AREA, _STORAGE = "reservoir.surface_area", "reservoir.storage"
_DIGITS = 4  # so that an exported site file is fit to read


class Range(NamedTuple):
    low: np.ndarray
    typical: np.ndarray
    high: np.ndarray


def estimate(dams: Dams, rules: Rules, freeboard: np.ndarray | None = None) -> dict[str, Range]:
    """By site key. NaN where the row gives the fact itself, or nothing to estimate it from.

    With `freeboard`, the estimates are those that the rows would get if they gave it.
    """
    facts = {name: dams[name] for name in ESTIMATED_FROM}
    stated = _stated(dams) | ({} if freeboard is None else {"dam.freeboard": freeboard})
    ranges = {}
    for name, key in ESTIMATES.items():
        ends = _by_cases(rules, name, facts, count(dams))
        ends = np.clip(rounded(ends, key, _DIGITS), KEYS[key].minimum, KEYS[key].maximum)
        ends[:, ~np.isnan(stated[key])] = np.nan
        ranges[key] = Range(np.fmin(ends[0], ends[1]), ends[1], np.fmax(ends[1], ends[2]))
        facts[name] = np.where(np.isnan(stated[key]), ends[1], stated[key])
        if name == "dam_height":
            is_main = ~dams["saddle"] | np.isnan(facts["main_height"])
            facts["main_height"] = np.where(is_main, facts[name], facts["main_height"])
    # A site file gets the answer that `decider assess` gives it.
    skipped = dict.fromkeys(ranges, where_given(dams, lambda given: given.is_site_file))
    has_table = where_given(dams, lambda given: "reservoir.stage_storage" in given.values)
    skipped[_AREA] = skipped[_AREA] | has_table
    # A stated area is a size in itself, which an estimated storage might contradict.
    skipped[_STORAGE] = skipped[_AREA] | ~np.isnan(stated[_AREA])
    return {key: Range(*np.where(skipped[key], np.nan, ranges[key])) for key in ranges}


def rounded(values: np.ndarray, key: str, digits: int) -> np.ndarray:
    """To significant digits of the key's US unit, which is the NID's."""
    unit = KEYS[key].us or ""
    values = from_si(values, unit)
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.maximum(abs(values), 1e-9))))
    return to_si(np.round(values * scale) / scale, unit)


def _by_cases(rules: Rules, name: str, facts: Mapping[str, np.ndarray], length: int) -> np.ndarray:
    found = np.full((len(ENDS), length), np.nan)
    for path in rules.rows(f"inventory.estimates.{name}").values():
        ends = np.array(
            [np.broadcast_to(rules.expression(f"{path}.{e}", facts), length) for e in ENDS]
        )
        applies = np.isfinite(ends[1])
        if rules.get(f"{path}.when"):
            applies &= holds(rules, f"{path}.when", facts, length)
        np.copyto(found, ends, where=applies)
    return found


def _stated(dams: Dams) -> dict[str, np.ndarray]:
    """Each estimated key as the row gives it, outright or by its elevations."""
    stated = {key: given_column(dams, key) for key in ESTIMATES.values()}
    crest, pool, outlet = (
        given_column(dams, key)
        for key in ("dam.crest_elevation", "reservoir.pool_elevation", "outlet.elevation")
    )
    implied = {"dam.freeboard": crest - pool, "dam.height": crest - outlet}
    for key, value in implied.items():
        stated[key] = np.where(np.isnan(stated[key]), value, stated[key])
    return stated
