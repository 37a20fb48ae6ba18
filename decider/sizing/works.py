"""What any system needs on the ground: stone, anchors, a road crossing, lights and a fence."""

from typing import NamedTuple

import numpy as np

from decider.calc.term import Term, given, greater, traced
from decider.hydraulics import Array, Values, ends
from decider.hydraulics.friction import pipe_area
from decider.rulebook import Rules
from decider.sizing import terms
from decider.sizing.logistics import Access
from decider.sizing.outlet import Apron
from decider.sizing.sites import Sites
from decider.units import GRAVITY


class Ramp(NamedTuple):
    """Gravel that carries a crest road over the lines, each in its own steel sleeve."""

    sleeve: Array  # diameter
    height: Array
    length: Array  # along the road
    volume: Array


class SiteWorks:
    """Weight, price and crew time, as functions of the number of lines."""

    def __init__(self, sites: Sites, access: Access, apron: Apron, rules: Rules) -> None:
        self.sites, self.access, self.apron, self.rules = sites, access, apron, rules
        self.has_road = bool(sites.shared.dam.crest_road)
        water = terms.unit_weight(sites)
        jet = given("V_j", apron.velocity, "velocity", "Velocity of the jet")
        self.thrust = traced(ends.jet_thrust, terms.flow(apron.flow), jet, water).named(
            "F_j", "force", "Thrust of the jet", reference="Thrust: derived from momentum"
        )
        self.slide = _slide(sites, apron.diameter, rules)
        self.outlet_anchors = _anchors(self.thrust, "n_o", "Anchors at the outlet", rules)
        self.crest_anchors = _anchors(self.slide, "n_c", "Anchors at the crest", rules)
        self.anchors = self.outlet_anchors.value + self.crest_anchors.value

    def ramp(self, lines: Values) -> Ramp:
        crossing = self.rules.works.crossing
        sleeve = self.apron.diameter + crossing.clearance
        height = sleeve + crossing.cover
        level, approach = lines * height, crossing.ramp_slope * height
        volume = (level + approach) * height * self.sites.crest_width
        return Ramp(sleeve=sleeve, height=height, length=level + 2 * approach, volume=volume)

    def weight(self, lines: Values) -> Array:
        """What must be hauled in."""
        works, safety = self.rules.works, self.rules.works.safety
        hauled = works.stone_density * self.access.hauls_stone
        weight = lines * (self.apron.volume * hauled + self.anchors * works.anchors.weight)
        if self.has_road:
            ramp = self.ramp(lines)
            sleeves = lines * ramp.sleeve * self.sites.crest_width * works.crossing.sleeve_weight
            weight = weight + sleeves + ramp.volume * hauled
        return weight + (safety.lights * safety.light_weight + safety.fence * safety.fence_weight)

    def price(self, lines: Values) -> Array:
        """Without freight, which follows from the weight."""
        works = self.rules.works
        stone = self.apron.volume * stone_price(self.access, self.rules)
        price = lines * (stone + self.anchors * works.anchors.price) + safety_price(self.rules)
        if self.has_road:
            ramp = self.ramp(lines)
            sleeves = lines * ramp.sleeve * self.sites.crest_width * works.crossing.sleeve_price
            price = price + sleeves + ramp.volume * works.crossing.gravel + works.crossing.signs
        return price

    @property
    def crew_time(self) -> float:
        """Stone is priced as placed, and is laid while the lines are."""
        return self.has_road * self.rules.works.crossing.time


def stone_price(access: Access, rules: Rules) -> Array:
    """For each m³, placed."""
    return rules.prices.riprap + access.stone


def safety_price(rules: Rules) -> float:
    safety = rules.works.safety
    return safety.lights * safety.light_price + safety.fence * safety.fence_price


def _slide(sites: Sites, diameter: Array, rules: Rules) -> Term:
    """The pull of a full line on the downstream face, less friction. On a wall it hangs."""
    anchors = rules.works.anchors
    weight = (
        given("r_w", anchors.line_weight, None, "Weight of a full line over that of its water")
        * terms.unit_weight(sites)
        * traced(pipe_area, terms.diameter(diameter))
    )
    fall = given("H_d", np.maximum(sites.crest - sites.outlet, 0), "head", "Crest above the outlet")
    friction = given("μ", anchors.friction, None, "Friction on the face")
    slope = given("z", sites.downstream_slope, None, "Downstream slope, horizontal to vertical")
    return (weight * fall * greater(1 - friction * slope, 0)).named(
        "F_s", "force", "Pull of the line down the face"
    )


def _anchors(force: Term, symbol: str, meaning: str, rules: Rules) -> Term:
    anchors = rules.works.anchors
    holds = given(
        "F_a", anchors.holds * GRAVITY, "force", "Pull on one anchor", rules=(anchors.holds.path,)
    )
    needed = given("SF", anchors.safety_factor, None, "Safety factor") * force / holds
    fewest = given("n_min", anchors.fewest, None, "Fewest anchors")
    return traced(np.ceil, greater(needed, fewest)).named(symbol, None, meaning)
