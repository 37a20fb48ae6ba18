"""The best siphons, the best pumps and the best pair in turn, and what stops each."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from decider.hydraulics import Array
from decider.records import record
from decider.rulebook import Rules
from decider.sizing import siphon_line
from decider.sizing.duty import drawdown_for, duty_for
from decider.sizing.layout import outfall
from decider.sizing.pump import PumpSizer
from decider.sizing.routes import lowest_pool, routes_for
from decider.sizing.rows import ROUNDING
from decider.sizing.search import Outcome, Sizer, search
from decider.sizing.siphon import SiphonSizer
from decider.sizing.sites import POWER, Sites

Designer = Callable[[Sites, Rules], Outcome]


def _design(sizer: Sizer, sites: Sites, top: Array, rows: Array, rules: Rules) -> Outcome:
    """Search these rows at an even rate first; with no safe rate given, then in more haste."""
    best = Outcome.nothing(len(sites))
    hurried = (sites.max_rate == np.inf) & (sites.time_allowed < np.inf)
    for haste in (1.0, *rules.numbers("drawdown.haste")):
        if not rows.size:
            break
        duty = duty_for(sites.take(rows), rules, top[rows], max(haste, 1))
        found, tried = search(sizer, duty)
        best.put(rows, found)
        # An uneven fall needs less at the top, but never less than the mean.
        hurry = ~found.works & hurried[rows]
        untried = duty.take(np.flatnonzero(hurry & ~tried))
        unlimited = replace(untried.drawdown, haste=np.inf).needs()[1].max(axis=0)
        hurry[hurry & ~tried] = untried.need > unlimited * 1.001
        rows = rows[hurry]
    return best


def siphon_can_flow(sites: Sites, rules: Rules) -> Array:
    head = sites.target - siphon_line.tailwater(sites, rules)
    lifts = routes_for(sites, rules).preferred < np.inf
    return lifts & (head * ROUNDING >= rules.number("siphon.least_head"))


def design_siphons(sites: Sites, rules: Rules) -> Outcome:
    """By the preferred route, or by the lowest one allowed where only that will do."""
    sizer, routes = SiphonSizer(sites.shared, rules), routes_for(sites, rules)
    flows = siphon_can_flow(sites, rules)
    best = _design(sizer, sites, routes.preferred, np.flatnonzero(flows), rules)
    rows = np.flatnonzero(flows & ~best.works & (routes.lowest < routes.preferred))
    if rows.size:
        best.put(rows, _design(sizer, sites, routes.lowest, rows, rules).take(rows))
    return best


def design_pumps(sites: Sites, rules: Rules) -> Outcome:
    powered = np.flatnonzero(sites.power != POWER.index("none"))
    return _design(PumpSizer(sites.shared, rules), sites, sites.crest, powered, rules)


def siphon_is_sound(sites: Sites, rows: Array, rules: Rules) -> Array:
    """Whether the strongest pipe on offer passes its checks in these rows."""
    catalogue, chosen = SiphonSizer(sites.shared, rules).catalogue, sites.take(rows)
    duty = duty_for(chosen, rules, routes_for(chosen, rules).lowest)
    strongest = np.full(len(rows), (catalogue.main.allowed * catalogue.main.airtight).argmax())
    return siphon_line.build_line(duty, catalogue, strongest, rules).sound


@record
class Obstacles:
    """Where a method fails, the first thing that stops it is false."""

    has_capacity: Array
    can_be_carried: Array
    in_time: Array


def obstacles(designer: Designer, sites: Sites, works: Array, rules: Rules) -> Obstacles:
    """Try again with instant delivery, and then with a road as well."""

    def works_with(relaxed: Sites, changed: Array, already: Array) -> Array:
        rows, result = np.flatnonzero(changed & ~already), already.copy()
        if rows.size:
            result[rows] = designer(relaxed.take(rows), rules).works
        return result

    at_once = replace(sites, within=sites.time_allowed, deadline=np.full(len(sites), np.inf))
    carried = works_with(at_once, sites.deadline < np.inf, works)
    by_road = replace(at_once, access=np.zeros_like(sites.access))
    return Obstacles(works_with(by_road, sites.access > 0, carried), carried, works)


@record
class Staged:
    """Siphons down to the handover level, and pumps below it."""

    handover: Array
    siphon: Outcome
    pump: Outcome

    @property
    def works(self) -> Array:
        return self.siphon.works & self.pump.works


def upper_stage(sites: Sites, handover: Array, rules: Rules) -> Sites:
    """The siphons get their share of the time by volume, as far as the safe rate allows."""
    lead = np.where(
        np.isnan(sites.pipe_lead_time),
        rules.number("typical.logistics.pipe_lead_time"),
        sites.pipe_lead_time,
    )
    total = np.minimum(sites.within, sites.deadline - lead - rules.number("drawdown.staged.set_up"))
    total = np.maximum(total, 1)
    rate = drawdown_for(sites, rules).rate_limit(total)
    share = sites.volume(sites.pool, handover) / sites.volume(sites.pool, sites.target)
    seconds = np.minimum(total * share, total - (handover - sites.target) / rate)
    seconds = np.maximum(seconds, (sites.pool - handover) / rate)
    return replace(
        sites,
        target=handover,
        within=seconds,
        deadline=sites.deadline - (total - seconds),
        duration=np.full(len(sites), np.nan),
    )


def lower_stage(sites: Sites, handover: Array, siphon: Outcome) -> Sites:
    """The pumps are delivered while the siphons run."""
    left = np.minimum(sites.within, sites.deadline - siphon.ready) - siphon.seconds
    duration = sites.duration - siphon.seconds
    duration = np.where(duration > 0, duration, np.nan)
    return replace(sites, pool=handover, within=left, duration=duration)


def design_staged(sites: Sites, rules: Rules) -> Staged:
    """Only where siphons cannot reach the target, and no release has to be held by one method."""
    breaker = sites.shared.siphon.breaker_elevation
    tailwater = np.fmax(outfall(sites), np.nan if breaker is None else breaker)
    handover = np.maximum(
        lowest_pool(sites, routes_for(sites, rules).lowest, rules),
        tailwater + rules.number("drawdown.staged.least_head"),
    )
    volume = sites.volume(sites.pool, sites.target)
    worthwhile = sites.volume(sites.pool, handover) >= volume * rules.number(
        "drawdown.staged.least_share"
    )
    wanted = ~siphon_can_flow(sites, rules) & (sites.held_flow == 0) & worthwhile
    wanted &= (sites.target < handover) & (handover < sites.pool)
    rows = np.flatnonzero(wanted & (sites.power != POWER.index("none")))
    staged = Staged(handover, Outcome.nothing(len(sites)), Outcome.nothing(len(sites)))
    if rows.size:
        upper = upper_stage(sites.take(rows), handover[rows], rules)
        staged.siphon.put(rows, design_siphons(upper, rules))
        rows = np.flatnonzero(staged.siphon.works)
    if rows.size:
        lower = lower_stage(sites.take(rows), handover[rows], staged.siphon.take(rows))
        staged.pump.put(rows, design_pumps(lower, rules))
    return staged
