"""Siphons as far down as they reach, and pumps from there."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from decider.hydraulics import Array
from decider.methods.interface import Method
from decider.methods.registry import METHODS, PUMPS, SIPHONS
from decider.methods.siphon.bare import can_flow
from decider.methods.siphon.routes import lowest_pool, routes_for
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.drawdown import drawdown_for
from decider.sizing.layout import outfall
from decider.sizing.search import Outcome
from decider.sizing.sites import POWER, Sites

_Design = Callable[[Method[Any], Sites], Outcome]


@record
class Phases:
    """Siphons down to the handover level, and pumps below it."""

    handover: Array
    siphon: Outcome
    pump: Outcome

    @property
    def outcomes(self) -> dict[str, Outcome]:
        return {SIPHONS.name: self.siphon, PUMPS.name: self.pump}

    @property
    def works(self) -> Array:
        return self.siphon.works & self.pump.works


def handover_level(sites: Sites, rules: Rules) -> Array:
    breaker = sites.shared.siphon.breaker_elevation
    tailwater = np.fmax(outfall(sites), np.nan if breaker is None else breaker)
    return np.maximum(
        lowest_pool(sites, routes_for(sites, rules).lowest, rules),
        tailwater + rules.drawdown.staged.least_head,
    )


def upper_phase(sites: Sites, handover: Array, rules: Rules) -> Sites:
    """The siphons get their share of the time by volume, as far as the safe rate allows."""
    lead = np.where(
        np.isnan(sites.pipe_lead_time),
        rules.typical.logistics.pipe_lead_time,
        sites.pipe_lead_time,
    )
    total = np.minimum(sites.within, sites.deadline - lead - rules.drawdown.staged.set_up)
    total = np.maximum(total, 1)
    high = sites.expected_high
    rate = drawdown_for(sites).rate_limit(total, high)
    share = sites.volume(high, handover) / sites.volume(high, sites.target)
    seconds = np.minimum(total * share, total - (handover - sites.target) / rate)
    seconds = np.maximum(seconds, (high - handover) / rate)
    return replace(
        sites,
        target=handover,
        within=seconds,
        deadline=sites.deadline - (total - seconds),
        duration=np.full(len(sites), np.nan),
    )


def lower_phase(sites: Sites, handover: Array, siphon: Outcome) -> Sites:
    """The pumps are delivered while the siphons run, and the siphons hold the pool for them."""
    left = np.minimum(sites.within, sites.deadline - siphon.ready) - siphon.seconds
    duration = sites.duration - siphon.seconds
    duration = np.where(duration > 0, duration, np.nan)
    return replace(
        sites,
        pool=handover,
        today=handover,
        expected_high=handover,
        not_before=np.maximum(siphon.ready + siphon.seconds, 1),
        within=left,
        duration=duration,
    )


def design_phases(sites: Sites, rules: Rules, design: _Design | None = None) -> Phases:
    """Only where siphons cannot reach the target, and no release has to be held by one method."""
    design = design or (lambda method, phase: method.design(phase, rules))
    handover = handover_level(sites, rules)
    volume = sites.volume(sites.pool, sites.target)
    worthwhile = sites.volume(sites.pool, handover) >= volume * rules.drawdown.staged.least_share
    wanted = ~can_flow(sites, rules) & (sites.held_flow == 0) & worthwhile
    wanted &= (sites.target < handover) & (handover < sites.pool)
    rows = np.flatnonzero(wanted & (sites.power != POWER.index("none")))
    phases = Phases(handover, Outcome.nothing(len(sites)), Outcome.nothing(len(sites)))
    if rows.size:
        upper = upper_phase(sites.take(rows), handover[rows], rules)
        phases.siphon.put(rows, design(SIPHONS, upper))
        rows = np.flatnonzero(phases.siphon.works)
    if rows.size:
        lower = lower_phase(sites.take(rows), handover[rows], phases.siphon.take(rows))
        phases.pump.put(rows, design(PUMPS, lower))
    return phases


def design_every_way(sites: Sites, rules: Rules) -> tuple[dict[str, Outcome], Phases]:
    """By each method alone, and in phases."""
    alone: dict[str, Outcome] = {}

    def in_one_search(method: Method[Any], phase: Sites) -> Outcome:
        both = method.design(sites.followed_by(phase), rules)
        alone[method.name] = both.take(slice(len(sites)))
        return both.take(slice(len(sites), None))

    # A search costs much the same for few rows as for many. Only calm rows never affect each other.
    shares = len(sites) > 1 and not (sites.emergency.any() or sites.varying or sites.table)
    phases = design_phases(sites, rules, in_one_search if shares else None)
    return {name: alone.get(name) or m.design(sites, rules) for name, m in METHODS.items()}, phases
