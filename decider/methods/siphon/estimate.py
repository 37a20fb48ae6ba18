"""A close, cheap estimate of every candidate's rank at every site.

A design's rank is never less than its estimate, so the search can use the estimate as its bound.
Whether a candidate is possible at all is judged generously, so that none that works is missed.
"""

import numpy as np

from decider.hydraulics import Array
from decider.methods.siphon import air, fittings, strength
from decider.methods.siphon.bare import Bare, working_vacuum
from decider.methods.siphon.guards import may_add_breaker
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.cost import least_running
from decider.sizing.duty import Duty
from decider.sizing.logistics import isolated_interval, monitoring_rate
from decider.sizing.rows import Rows
from decider.sizing.works import stone_price

_SUNKEN_LOSS = 0.08  # velocity heads in the pipe below the lowest pool, were it vertical
_MOST_SUNKEN_LOSS = 0.3
_GENEROUS = 1.15  # no line carries this much more than its estimate
_TYPICAL_EXCESS = 1.06  # of the lines needed, as `need` is a least flow and a guard takes a little
_SINGLE = np.float32  # ample for an estimate, and twice as quick


@record
class PipeTerms(Rows):
    """By catalog row. Prices are for one line, but for `once`."""

    flow_factor: Array  # flow over the root of the velocity head
    friction: Array  # velocity heads for each meter
    clearing: Array  # √(g D⁵)
    held: Array  # Pa from outside, for a short time
    may_break: Array
    price: Array  # for each meter, without joints
    joint: Array
    stock_length: Array
    mass: Array
    heaviest: Array
    kit_price: Array
    kit_weight: Array
    stone: Array  # m³, for a typical jet
    bend: Array
    radius: Array  # the least to which it bends; infinite for rigid pipe
    straight: Array  # needed at the priming tee, unless the bend there has this gentler radius
    tee_radius: Array
    breaker: Array
    once: Array
    preference: Array
    single: Array


@record
class SiteTerms(Rows):
    """Heads are at the duty's critical level."""

    need: Array
    level: Array
    lift: Array
    tailwater: Array
    upper: Array  # the top of the pipe, or the pool if that is higher
    highest_breaker: Array  # where the wall may be saved by one; otherwise minus infinity
    has_breaker: Array
    load: Array  # the vacuum with the inlet blocked
    soil: Array
    per_pascal: Array
    site_limit: Array
    crest_k: Array
    crest_distance: Array
    end_k: Array
    end_distance: Array
    at_target: Array  # the share of a line's flow that is left at the lowest pool
    last_release: Array  # the most that is wanted there
    clears: Array  # the root of the discharge number that clears air
    length: Array
    bends: Array
    largest_radius: Array  # for which every reach has room
    crest_turns: Array
    crest_length: Array
    longest: Array
    heaviest: Array
    freight: Array  # for each kg
    stone: Array  # for each m³, with any freight
    call_out: Array
    monitoring: Array


def check_interval(duty: Duty, rules: Rules) -> Array:
    return isolated_interval(rules.siphon.check_interval, duty.sites, duty.access, rules)


def visit_rate(duty: Duty, rules: Rules) -> Array:
    """USD for each second of running."""
    return monitoring_rate(check_interval(duty, rules), duty.sites, duty.access, rules)


def pipe_terms(**values: Array) -> PipeTerms:
    return PipeTerms(**{name: np.asarray(value, _SINGLE) for name, value in values.items()})


def site_terms(duty: Duty, bare: Bare, rules: Rules) -> SiteTerms:
    sites, access, path, drawdown = duty.sites, duty.access, bare.path, duty.drawdown
    plan, level, upper = sites.shared.siphon, duty.critical_level, np.maximum(duty.top, sites.pool)
    limit = working_vacuum(strength.site_vacuum_limit(sites, rules).value, rules)
    soil, rate = strength.soil_load(sites, rules), drawdown.rate_limit(sites.time_allowed)
    sunken = np.minimum(_SUNKEN_LOSS / np.maximum(path.sines[0], 0.01), _MOST_SUNKEN_LOSS)
    # Flow goes as the root of the head at whichever of the crest and the outlet holds it back.
    lowest_grade = np.maximum(path.top - limit, path.tailwater)
    heads = np.maximum(np.array([sites.target, level]) - lowest_grade, 1e-6)
    wanted = np.minimum(rate * drawdown.areas[-1] + sites.inflow, sites.max_discharge)
    wanted = np.maximum(wanted - drawdown.existing[-1], sites.held_flow)
    may_break = may_add_breaker(sites.shared, rules) and not plan.wall
    freight, rock = access.price / access.load, rules.works.stone_density * access.hauls_stone
    # A fixed length, a crest wall or an outlet leg can each make a line a little quicker.
    slack = 2 if plan.length or plan.crest_wall or plan.outlet_size else 1
    (turns, crest), reaches = fittings.bend_reaches(path), path.lengths
    values = {
        "need": duty.critical_need / slack,
        "level": level - path.top,  # levels are from the top, for single precision's sake
        "lift": path.top - level,
        "tailwater": path.tailwater - path.top,
        "upper": upper - path.top,
        "highest_breaker": sites.target - rules.siphon.least_head - path.top
        if may_break
        else -np.inf,
        "has_breaker": ~np.isnan(bare.breaker),
        "load": strength.blocked_vacuum(sites, upper, path.tailwater).value * (1 - 1e-5),
        "soil": soil.value if soil else 0,
        "per_pascal": 1 / sites.unit_weight,
        "site_limit": limit,
        "crest_k": bare.crest_k + sunken,
        "crest_distance": bare.crest_distance,
        "end_k": bare.end_k + sunken,
        "end_distance": path.distance[-1],
        "at_target": np.sqrt(heads[0] / heads[1]),
        "last_release": np.where(wanted > 0, np.minimum(wanted, 1e6), 1e6),
        "clears": np.sqrt(air.clearing_number(path, rules).value),
        "length": path.length,
        "bends": fittings.stock_bends(path, rules),
        "largest_radius": (reaches / np.maximum(turns, 1e-9)).min(axis=0),
        "crest_turns": turns[crest],
        "crest_length": reaches[crest],
        "longest": access.length,
        "heaviest": access.piece * (1 + 1e-5),
        "freight": freight,
        "stone": stone_price(access, rules) + rock * freight,
        "call_out": access.freight(1),
        "monitoring": visit_rate(duty, rules)
        * least_running(sites, drawdown.rate_limit(sites.within))[0],
    }
    table = np.empty((len(values), len(sites)), _SINGLE)
    for row, value in zip(table, values.values(), strict=True):
        row[:] = value
    return SiteTerms(**dict(zip(values, table, strict=True)))


class Estimate:
    """`pipe` may add an axis. `creep` is the share of its strength that each keeps."""

    def __init__(
        self, pipe: PipeTerms, site: SiteTerms, creep: Array, joints: float, most: int, rules: Rules
    ) -> None:
        self.pipe, self.site, self.rules = pipe, site, rules
        wall = pipe.held * site.per_pascal
        held = np.minimum(wall - site.soil, _SINGLE(joints))
        margin = _SINGLE(rules.siphon.vacuum.margin)
        vacuum = np.minimum(wall * creep.astype(_SINGLE) - (site.soil + margin), site.site_limit)
        # A wall that is too weak needs a breaker, which then takes the outlet's place.
        weak = held < site.load
        # Sums of products stand in for `np.where`, which is many times as slow.
        strong = ~weak
        end = weak * (site.upper - held) + strong * site.tailwater
        to_crest = pipe.friction * site.crest_distance + site.crest_k
        to_end = weak * to_crest + strong * (pipe.friction * site.end_distance + site.end_k)
        head = np.minimum((vacuum - site.lift) / to_crest, (site.level - end) / to_end)
        flow = pipe.flow_factor * np.sqrt(np.maximum(head, _SINGLE(1e-12)))
        lines = site.need / flow
        self.possible = strong | ((end <= site.highest_breaker) & (pipe.may_break > 0))
        self.possible &= (lines <= _SINGLE(most * _GENEROUS)) & (pipe.heaviest <= site.heaviest)
        self.count = np.clip(
            np.ceil(lines * _SINGLE(rules.drawdown.reserve * _TYPICAL_EXCESS)), 1, most
        )

        flow *= site.at_target
        running = np.ceil(site.last_release / flow)
        clearing = pipe.clearing * site.clears
        throttled = (running <= self.count) & (site.last_release < clearing * running)
        # Lines are slowest just before one of them is shut.
        shared = (running < self.count) & (flow * running < clearing * (running + _SINGLE(0.7)))
        self.holds_air = (flow < clearing) | throttled | shared

        piece = np.minimum(np.minimum(pipe.stock_length, site.longest), site.heaviest / pipe.mass)
        each = (pipe.price + pipe.joint / piece + pipe.mass * site.freight) * site.length
        each += pipe.kit_weight * site.freight + pipe.kit_price
        at_tee = np.minimum(
            pipe.radius * site.crest_turns + pipe.straight, pipe.tee_radius * site.crest_turns
        )
        is_bent = (pipe.radius <= site.largest_radius) & (at_tee <= site.crest_length)
        each += pipe.stone * site.stone + pipe.bend * site.bends * ~is_bent
        self.each = each + pipe.breaker * (weak | (site.has_breaker > 0))
        self.once = pipe.once + site.call_out

    def building(self, count: Array, holds_air: Array) -> Array:
        """The cost of building this many lines, times the preferences."""
        preference = self.rules.siphon.preference
        many, air = (_SINGLE(max(each, 1) - 1) for each in (preference.many, preference.holds_air))
        factor = (1 + (count > _SINGLE(preference.many_lines)) * many) * (1 + holds_air * air)
        factor *= 1 + (count == 1) * (self.pipe.single - 1)
        return (count * self.each + self.once) * factor * self.pipe.preference

    @property
    def rank(self) -> Array:
        return self.building(self.count, self.holds_air) + self.site.monitoring
