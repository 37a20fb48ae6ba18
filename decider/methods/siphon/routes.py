"""Where a siphon can cross the dam, and how low it can take the pool from there."""

import math

import numpy as np

from decider.calc.check import Check
from decider.calc.formatter import Formatter
from decider.calc.term import Term, given, greater, one, traced
from decider.hydraulics import Array, lift
from decider.records import record
from decider.rulebook import Rules
from decider.sizing import terms
from decider.sizing.layout import outfall
from decider.sizing.rows import Rows
from decider.sizing.sites import Sites
from decider.units import FOOT


def allowed_lift(sites: Sites, rules: Rules) -> Term:
    equation = rules.siphon.lift
    return traced(
        lift.allowed_lift,
        given("z_a", sites.target + sites.datum, "altitude", "Altitude of the target pool"),
        given("H_0", equation.at_sea_level, "head", "Lift allowed at sea level"),
        given("c", equation.loss_with_altitude, None, "Lift lost with altitude"),
    ).named("H_a", "head", "Lift allowed")


def lowest_pool(sites: Sites, top: Array, rules: Rules) -> Array:
    """The lowest target that passes the lift, and that an outlet of known level allows."""
    equation, site = rules.siphon.lift, sites.shared
    level = lift.lowest_pool(top, sites.datum, equation.at_sea_level, equation.loss_with_altitude)
    if site.outlet.elevation is not None or site.dam.height or site.siphon.profile:
        level = np.maximum(level, outfall(sites) + rules.siphon.least_head)
    if site.siphon.breaker_elevation is not None:
        level = np.maximum(level, site.siphon.breaker_elevation + rules.siphon.least_head)
    if sites.table:
        level = np.maximum(level, sites.floor + rules.siphon.inlet.least_cover)
    return level


def rounded_up(level: float, fmt: Formatter) -> float:
    """To the digit that is printed, so that a lower limit still holds when it is typed in."""
    step = 0.1 * FOOT if fmt.show.system == "us" else 0.01
    origin = fmt.crest or 0
    return origin + math.ceil((level - origin) / step - 1e-7) * step


def _crossing(top: Array) -> Term:
    return given("z_c", top, "elevation", "Ground where the line crosses the dam")


def lift_check(sites: Sites, top: Array, rules: Rules) -> Check:
    return Check(
        id="lift",
        title="Lift that a siphon can manage",
        demand=(_crossing(top) - terms.target(sites)).named("H_L", "head", "Lift at the target"),
        capacity=allowed_lift(sites, rules),
        relation=">=",
        unit="m",
        of_site=True,
        objection="The lift to the lowest pool is too great for a siphon.",
        remark=lambda fmt: (
            "Siphons work down to "
            f"{fmt(rounded_up(one(lowest_pool(sites, top, rules)), fmt), 'elevation')} by this "
            "route, given enough time, and no lower."
        ),
    )


def lowest_safe_notch(sites: Sites, rules: Rules) -> Term:
    """Any lower, and a notch becomes a breach in the next storm."""
    notch = rules.siphon.notch
    highest = np.maximum(sites.pool, sites.expected_high)
    level = given("z_h", highest, "elevation", "Highest forecast pool") + given(
        "h_p", notch.above_pool, "head", "Notch floor above the pool"
    )
    if not np.isnan(sites.spillway).all():
        spillway = np.where(np.isnan(sites.spillway), -np.inf, sites.spillway)
        above = given("h_s", notch.above_spillway, "head", "Notch floor above the spillway")
        level = greater(level, given("z_s", spillway, "elevation", "Spillway crest") + above)
    return level.named("z_n", "elevation", "Lowest safe notch floor")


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
    def lifts(top: Array) -> Array:
        return lift_check(sites, top, rules).passes

    closed, profile = np.full(len(sites), np.inf), sites.shared.siphon.profile
    if profile or not (sites.pipes_in_spillway.any() or sites.notch_depth.any()):
        top = np.full(len(sites), max(level for _, level in profile)) if profile else sites.crest
        return Routes(
            crest=top, spillway=closed, notch=closed, preferred=np.where(lifts(top), top, np.inf)
        )
    highest = sites.target + allowed_lift(sites, rules).value
    in_spillway = sites.pipes_in_spillway & ~np.isnan(sites.spillway)
    spillway = np.where(in_spillway, sites.spillway, np.inf)
    deepest = np.maximum(sites.crest - sites.notch_depth, lowest_safe_notch(sites, rules).value)
    notch = np.where(deepest < sites.crest - 1e-6, deepest, np.inf)
    cut = np.maximum(notch, highest - rules.siphon.notch.spare_lift)
    passes = list(lifts(np.array([sites.crest, spillway, notch])))
    preferred = np.select(passes, [sites.crest, spillway, cut], np.inf)
    return Routes(crest=sites.crest, spillway=spillway, notch=notch, preferred=preferred)


def route_names(sites: Sites, top: Array, rules: Rules) -> Array:
    if sites.shared.siphon.profile:
        on_crest = top >= sites.crest - rules.siphon.survey_tolerance
        in_spillway = sites.pipes_in_spillway & ~(
            top < sites.spillway - rules.siphon.survey_tolerance
        )
    else:
        on_crest, in_spillway = (
            top >= sites.crest,
            sites.pipes_in_spillway & (top == sites.spillway),
        )
    return np.select([on_crest, in_spillway], ["crest", "spillway"], "notch")


def route_checks(sites: Sites, top: Array, rules: Rules) -> list[Check]:
    """None where every row crosses the crest."""
    if (top >= sites.crest).all():
        return []
    route, crossing = route_names(sites, top, rules), _crossing(top)
    approval = "It requires the owner's permission and an engineer's approval."

    def about_notch(fmt: Formatter) -> str:
        if not one(notch.passes):
            return f"The line crosses too low: a notch at this level can breach the dam. {approval}"
        return (
            f"The line crosses {fmt(sites.crest - top, 'head')} below the crest, at "
            f"{fmt(top, 'elevation')}. Line the notch, and backfill it afterward. {approval}"
        )

    notch = Check(
        id="route",
        title="Route through a notch",
        demand=lowest_safe_notch(sites, rules),
        capacity=crossing,
        relation=">=",
        unit="m",
        applies=route == "notch",
        caution=True,
        note=about_notch,
        objection="It crosses the dam too low.",
    )
    spillway = Check(
        id="route",
        title="Route through the spillway",
        demand=crossing,
        capacity=crossing,
        relation=">=",
        unit="m",
        applies=route == "spillway",
        caution=True,
        note=f"Pipes in the spillway take some of its capacity. {approval}",
    )
    return [notch, spillway]
