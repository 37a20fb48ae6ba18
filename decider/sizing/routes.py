"""Where a siphon can cross the dam, and how low it can take the pool from there."""

import numpy as np

from decider.hydraulics import Array, lift
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.rows import ROUNDING, Rows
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


@record
class Routes(Rows):
    """Ground levels at the crossing; infinite where a route is not allowed."""

    crest: Array
    spillway: Array
    notch: Array  # the deepest
    preferred: Array  # the first of those three that passes the lift, or infinite

    @property
    def to_check(self) -> Array:
        """The preferred route, or the crest where none passes."""
        return np.where(self.preferred < np.inf, self.preferred, self.crest)

    @property
    def lowest(self) -> Array:
        return np.minimum(self.crest, np.minimum(self.spillway, self.notch))


def routes_for(sites: Sites, rules: Rules) -> Routes:
    highest = sites.target + allowed_lift(sites, rules) * ROUNDING
    closed = np.full(len(sites), np.inf)
    if profile := sites.shared.siphon.profile:
        top = np.full(len(sites), max(elevation for _, elevation in profile))
        return Routes(top, closed, closed, np.where(top <= highest, top, np.inf))
    in_spillway = sites.pipes_in_spillway & ~np.isnan(sites.spillway)
    spillway = np.where(in_spillway, sites.spillway, np.inf)
    deepest = np.maximum(sites.crest - sites.notch_depth, lowest_safe_notch(sites, rules))
    notch = np.where(deepest < sites.crest - 1e-6, deepest, np.inf)
    cut = np.maximum(notch, highest - rules.number("siphon.notch.spare_lift"))
    passes = [sites.crest <= highest, spillway <= highest, notch <= highest]
    preferred = np.select(passes, [sites.crest, spillway, cut], np.inf)
    return Routes(sites.crest, spillway, notch, preferred)


def route_names(sites: Sites, top: Array) -> Array:
    if sites.shared.siphon.profile:
        on_crest = top >= sites.crest - _SURVEY_TOLERANCE
        in_spillway = sites.pipes_in_spillway & ~(top < sites.spillway - _SURVEY_TOLERANCE)
    else:
        on_crest, in_spillway = (
            top >= sites.crest,
            sites.pipes_in_spillway & (top == sites.spillway),
        )
    return np.select([on_crest, in_spillway], ["crest", "spillway"], "notch")


def is_safe(sites: Sites, top: Array, rules: Rules) -> Array:
    """False where a surveyed line cuts through the dam lower than a notch may."""
    return (route_names(sites, top) != "notch") | (top >= lowest_safe_notch(sites, rules) - 1e-3)
