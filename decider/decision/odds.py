"""The chance that each site's likely answer is right, over the ranges of what is estimated.

A fact is as likely to lie below its typical value as above, evenly on each side, and apart from
the others. Inflow and facts with no estimate are spread evenly by ratio.
"""

from dataclasses import replace

import numpy as np

from decider.decision import reach
from decider.decision.completion import Completed, complete
from decider.decision.engine import chunks
from decider.decision.guesses import RANGES
from decider.decision.inputs import SiteInputs
from decider.hydraulics import Array
from decider.methods.phases import design_phases
from decider.methods.registry import METHODS, PHASED
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.rows import Rows, blocks
from decider.sizing.sites import Sites

ESTIMATED = {
    "freeboard": "dam.freeboard",
    "altitude": "dam.altitude",
    "height": "dam.height",
    "area": "reservoir.surface_area",
    "storage": "reservoir.storage",
}
_FACTS = (*ESTIMATED, "inflow")
_HARDER = np.array([1, 1, -1, 1, 1, 1.0])
# A lattice: each fact takes every one of these even steps once, in an order of its own.
_POINTS, _STRIDES = 47, (1, 11, 18, 13, 21, 7, 5, 15, 9, 19, 3, 17)
_INSIDE = 0.01  # m: keeps a trial at a limit on the right side of it
_NEAR = 1.15  # times the largest system's flow: a need that siphons and then pumps might yet meet
_HIGH_LIFT = 15.0  # m: above this, even a small flow may be beyond pumps


def lattice(facts: int) -> Array:
    """Positions from −1 to 1, shaped (facts, points)."""
    steps = (
        np.outer(np.resize(_STRIDES, facts), np.arange(_POINTS)) + 10 * np.arange(facts)[:, None]
    )
    return (steps % _POINTS + 0.5) / _POINTS * 2 - 1


def sampled(inputs: SiteInputs, likely: Array, positions: dict[str, Array], rules: Rules) -> Array:
    """The share of these points at which the whole engine bears the answer out."""
    points = len(next(iter(positions.values())))
    rows, point = np.divmod(np.arange(inputs.rows * points), points)
    right = np.zeros(len(rows), bool)
    for chunk in chunks(len(rows), complete(inputs.take(rows[:1]), rules).sites):
        at = {fact: position[point[chunk]] for fact, position in positions.items()}
        probes = inputs.take(rows[chunk])
        ranges = dict(probes.ranges)
        for fact, key in ESTIMATED.items():
            if key in ranges:
                value = _between(np.array(ranges[key]), at[fact])
                ranges[key] = value, value, value
        sites = complete(replace(probes, ranges=ranges), rules, at).sites
        right[chunk] = _is_right(sites, likely[rows[chunk]], rules)
    return right.reshape(-1, points).mean(axis=1)


def sampled_on_lattice(inputs: SiteInputs, likely: Array, rules: Rules) -> Array:
    facts = list(dict.fromkeys([*_FACTS, *rules.rows(RANGES)]))
    return sampled(inputs, likely, dict(zip(facts, lattice(len(facts)), strict=True)), rules)


def _is_right(sites: Sites, likely: Array, rules: Rules) -> Array:
    """The likely method works or, for `none`, nothing does."""
    works = np.zeros(len(sites), bool)
    for name in (*METHODS, PHASED):
        if (rows := np.flatnonzero((likely == name) | ((likely == "none") & ~works))).size:
            design = design_phases if name == PHASED else METHODS[name].design
            works[rows] = design(sites.take(rows), rules).works
    return works != (likely == "none")


def _between(ends: Array, position: Array) -> Array:
    low, typical, high = ends
    return typical + np.abs(position) * (np.where(position < 0, low, high) - typical)


@record
class Spread(Rows):
    """Plain sites in closed form, which is what lets a nation be sampled.

    Methods take positions shaped (facts, points), and give (points, rows).
    """

    sites: Sites
    ends: Array  # (facts, low typical high, rows); all three alike for a fact that is known
    spare_lift: Array
    spare_head: Array
    lift_loss: float  # with altitude
    shape_exponent: float
    deepest_share: float

    @classmethod
    def of(cls, inputs: SiteInputs, typical: Completed, rules: Rules) -> "Spread":
        sites, values, inflow = typical.sites, typical.values, typical.estimate
        middles = (
            *(sites.crest - sites.pool, sites.altitude, sites.crest - sites.outlet),
            *(values[ESTIMATED["area"]], values[ESTIMATED["storage"]], sites.inflow),
        )
        spans = [*map(inputs.ranges.get, ESTIMATED.values()), (inflow.low, 0, inflow.high)]
        ends = np.empty((len(_FACTS), 3, len(sites)))
        for place, (fact, middle, span) in enumerate(zip(_FACTS, middles, spans, strict=True)):
            ends[place] = middle
            if span:
                guessed = typical.was_guessed(fact)
                ends[place, 0] = np.where(guessed, np.fmin(span[0], middle), middle)
                ends[place, 2] = np.where(guessed, np.fmax(span[2], middle), middle)
        return cls(
            sites,
            ends,
            *reach.spare_levels(sites, rules),
            rules.siphon.lift.loss_with_altitude,
            rules.typical.shape_exponent,
            rules.drawdown.deepest_share,
        )

    def change(self, fact: str, positions: Array) -> Array:
        low, typical, high = self.ends[place := _FACTS.index(fact)]
        position = positions[place, :, np.newaxis]
        return np.minimum(position, 0) * (typical - low) + np.maximum(position, 0) * (
            high - typical
        )

    def value(self, fact: str, positions: Array) -> Array:
        return self.ends[_FACTS.index(fact), 1] + self.change(fact, positions)

    def spare(self, positions: Array) -> Array:
        """The freeboard that siphons have in hand. Below zero, they do not flow."""
        lift = self.spare_lift - self.lift_loss * self.change("altitude", positions)
        head = self.spare_head + self.change("height", positions)
        return np.minimum(lift, head) - self.change("freeboard", positions)

    def inflow(self, positions: Array) -> Array:
        low, typical, high = np.maximum(self.ends[-1], 1e-9)
        position = positions[-1, :, np.newaxis]
        return typical * (np.where(position < 0, low, high) / typical) ** np.abs(position)

    def need(self, positions: Array) -> Array:
        """The mean release that meets the goal, from the shape that `complete` would give."""
        area, storage = self.value("area", positions), self.value("storage", positions)
        drop = self.sites.drop
        depth = np.maximum(self.shape_exponent * storage / area, drop / self.deepest_share)
        exponent = np.maximum(depth * area / storage, 1)
        volume = area * depth / exponent * (1 - (1 - drop / depth) ** exponent)
        volume = np.where(np.isnan(storage), area * drop, volume)
        return volume / self.sites.within + self.inflow(positions)


def is_spread(inputs: SiteInputs, typical: Completed) -> Array:
    """Where `Spread` describes the site."""
    others = [fact for fact in typical.guessed if fact not in _FACTS]
    levels = np.fmax(inputs.number("goal.target_elevation"), inputs.number("outlet.elevation"))
    follows_crest = np.isnan(levels) | ~typical.was_guessed("freeboard")
    known = ~typical.was_guessed(*others) if others else True
    return reach.is_plain(typical.sites) & ~typical.unestimated & follows_crest & known


_EXTREMES = np.array([_HARDER, -_HARDER]).T


def extremes(spread: Spread) -> tuple[Array, Array]:
    """The spare freeboard and the needed flow, each with every fact hardest and then easiest."""
    return spread.spare(_EXTREMES), spread.need(_EXTREMES)


def is_easy_to_pump(spread: Spread, rules: Rules) -> Array:
    surely = reach.flow_limits("pump", spread.sites.shared, rules)[0]
    lift = spread.ends[0, 2] + spread.sites.drop
    return (spread.need(_EXTREMES)[0] <= surely) & (lift <= _HIGH_LIFT)


def is_out_of_reach(spread: Spread, rules: Rules) -> Array:
    """Where no system comes near the goal, even with every fact at its easiest."""
    need, beyond = spread.need(_EXTREMES)[1], np.ones(len(spread.sites), bool)
    in_hand = np.minimum(spread.spare_lift, spread.spare_head)
    for method in METHODS:
        rows = np.flatnonzero(need <= reach.flow_limits(method, spread.sites.shared, rules)[1])
        if not len(rows):
            continue
        extra = spread.change("freeboard", _EXTREMES)[1]
        if method == "siphon":
            extra = in_hand - spread.spare(_EXTREMES)[1]
        easiest = reach.with_more_freeboard(spread.sites, extra).take(rows)
        beyond[rows] &= need[rows] > _NEAR * reach.greatest_flow(method, easiest, rules)[0]
    return beyond


def chance(spread: Spread, likely: Array, rules: Rules) -> Array:
    """For `siphon`, `pump` and `none`."""
    works = np.zeros((len(likely), _POINTS), bool)
    for method in METHODS:
        if (rows := np.flatnonzero((likely == method) | (likely == "none"))).size:
            works[rows] |= _works(method, spread.take(rows), rules).T
    share = works.mean(axis=1)
    return np.where(likely == "none", 1 - share, share)


def _works(method: str, spread: Spread, rules: Rules) -> Array:
    """At each point of the lattice. The engine is asked only where capacity is in doubt."""
    points, sites = lattice(len(_FACTS)), spread.sites
    spare, need = extremes(spread)
    surely, never = reach.flow_limits(method, sites.shared, rules)
    if method == "siphon":
        works, doubt = np.tile(spare[0] >= 0, (_POINTS, 1)), (need[0] > surely) & (spare[1] > 0)
        rows = np.flatnonzero((spare[0] < 0) & (spare[1] >= 0))
        for block in blocks(len(rows), 8 * _POINTS):
            works[:, rows[block]] = spread.take(rows[block]).spare(points) >= 0
    else:
        works = np.tile(METHODS[method].crossings(sites, rules)[0] < np.inf, (_POINTS, 1))
        doubt = ~is_easy_to_pump(spread, rules)
    works[:, need[1] > never] = False
    if (rows := np.flatnonzero(doubt & (need[1] <= never))).size:
        works[:, rows] &= _has_capacity(method, spread.take(rows), points, rules)
    return works


def _has_capacity(method: str, spread: Spread, points: Array, rules: Rules) -> Array:
    """The largest system is worked out at three freeboards, and read between them."""
    low, typical, high = spread.ends[0]
    extra = spread.change("freeboard", points)
    if method == "siphon":
        # Whatever uses up a siphon's spare lift or head acts as more freeboard does.
        in_hand = np.minimum(spread.spare_lift, spread.spare_head)
        extra = in_hand - spread.spare(points)
        high = typical + np.minimum(extra.max(axis=0), in_hand - _INSIDE)
    least, most = np.minimum(low, high) - typical, high - typical
    shares = np.array([1, 0.5, 0])

    def flows(share: Array | float, rows: Array) -> Array:
        extra = least[rows] + share * (most - least)[rows]
        moved = reach.with_more_freeboard(spread.sites.take(rows), extra)
        return reach.greatest_flow(method, moved, rules)

    need, inflow = spread.need(points), spread.inflow(points)
    known = np.repeat(flows(1, np.arange(len(low)))[np.newaxis], len(shares), axis=0)
    enough = (need <= known[0, 0]) & (inflow < known[0, 1])
    if (rows := np.flatnonzero(~enough.all(axis=0))).size:
        others = flows(shares[1:].repeat(len(rows)), np.tile(rows, len(shares) - 1))
        known[1:, :, rows] = others.reshape(2, -1, len(rows)).swapaxes(0, 1)
    share = np.clip((extra - least) / np.maximum(most - least, 1e-9), 0, 1)
    weights = np.maximum(1 - 2 * np.abs(share - shares[:, None, None]), 0)
    mean, at_target = np.sqrt(np.einsum("spr,sfr->fpr", weights, known**2))
    return (need <= mean) & (inflow < at_target)


def weightiest(spread: Spread, for_levels: Array) -> Array:
    """The fact whose range does most to the siphons' levels, or else to the flow that is needed."""
    alone = np.hstack([np.eye(len(_FACTS)), -np.eye(len(_FACTS))])
    effects = np.where(for_levels, spread.spare(alone), spread.need(alone))
    # A fact that acts only with another still counts for more than one that is known.
    varies = spread.ends[:, 2] > spread.ends[:, 0]
    swings = np.abs(effects[: len(_FACTS)] - effects[len(_FACTS) :]) + 1e-9 * varies
    return np.array(_FACTS)[swings.argmax(axis=0)]
