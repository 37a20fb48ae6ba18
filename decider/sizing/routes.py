"""Where a siphon can cross the dam, and how low it can take the pool from there."""

from dataclasses import dataclass

import numpy as np

from decider.hydraulics import Array, lift
from decider.rulebook import Rules
from decider.sizing.rows import Rows
from decider.sizing.sites import Sites

_SURVEY_TOLERANCE = 0.3  # m


def _equation(rules: Rules) -> tuple[float, float]:
    return rules.number("siphon.lift.at_sea_level"), rules.number("siphon.lift.loss_with_altitude")


def allowed_lift(sites: Sites, rules: Rules) -> Array:
    return lift.allowed_lift(sites.target + sites.datum, *_equation(rules))


def lowest_pool(sites: Sites, top: Array, rules: Rules) -> Array:
    return lift.lowest_pool(top, sites.datum, *_equation(rules))


def lowest_safe_notch(sites: Sites, rules: Rules) -> Array:
    """Any lower, and a notch becomes a breach in the next storm."""
    return np.fmax(
        sites.pool + rules.number("siphon.notch.above_pool"),
        sites.spillway + rules.number("siphon.notch.above_spillway"),
    )


@dataclass(frozen=True)
class Routes(Rows):
    """Ground levels at the crossing; infinite where a route is not allowed."""

    crest: Array
    spillway: Array
    notch: Array  # the deepest
    preferred: Array  # the first of those three that passes the lift, or infinite

    @property
    def lowest(self) -> Array:
        return np.minimum(self.crest, np.minimum(self.spillway, self.notch))


def routes_for(sites: Sites, rules: Rules) -> Routes:
    highest = sites.target + allowed_lift(sites, rules) + 1e-9
    closed = np.full(len(sites), np.inf)
    if profile := sites.shared.siphon.profile:
        top = np.full(len(sites), max(elevation for _, elevation in profile))
        return Routes(top, closed, closed, np.where(top <= highest, top, np.inf))
    in_spillway = sites.pipes_in_spillway & ~np.isnan(sites.spillway)
    spillway = np.where(in_spillway, sites.spillway, np.inf)
    deepest = np.maximum(sites.crest - sites.notch_depth, lowest_safe_notch(sites, rules))
    notch = np.where(deepest < sites.crest, deepest, np.inf)
    cut = np.maximum(notch, highest - rules.number("siphon.notch.spare_lift"))
    passes = [sites.crest <= highest, spillway <= highest, notch <= highest]
    preferred = np.select(passes, [sites.crest, spillway, cut], np.inf)
    return Routes(sites.crest, spillway, notch, preferred)


def route_names(sites: Sites, top: Array) -> Array:
    tolerance = _SURVEY_TOLERANCE if sites.shared.siphon.profile else 0
    in_spillway = sites.pipes_in_spillway & (np.abs(top - sites.spillway) <= 2 * tolerance)
    return np.select([top >= sites.crest - tolerance, in_spillway], ["crest", "spillway"], "notch")
