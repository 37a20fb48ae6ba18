"""How far each method can reach at many sites: its limits of level, and its largest system."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from decider.decision.best_effort import in_haste
from decider.hydraulics import Array
from decider.hydraulics.friction import pipe_area
from decider.methods.pump.classes import pumps_for
from decider.methods.registry import METHODS
from decider.methods.siphon.pipes import catalog_for
from decider.methods.siphon.routes import lowest_pool
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing.duty import Duty, duty_for
from decider.sizing.layout import outfall
from decider.sizing.rows import Rows
from decider.sizing.search import Trial
from decider.sizing.sites import Sites

# Every line that flows at all runs between these speeds, in m/s.
_SLOWEST, _FASTEST = 0.7, 8.0
_MOST_TRIES = 6  # candidates, in the search for the largest that passes its checks


def spare_levels(sites: Sites, rules: Rules) -> tuple[Array, Array]:
    """How much lower the pool could be before a siphon over the crest lacks lift, and head."""
    return (
        sites.target - lowest_pool(sites, sites.crest, rules),
        sites.target - outfall(sites) - rules.siphon.least_head,
    )


def with_more_freeboard(sites: Sites, extra: Array) -> Sites:
    """The same water, lower behind the same dam. The dam is moved, so that a table still fits."""
    return replace(
        sites, crest=sites.crest + extra, outlet=sites.outlet + extra, datum=sites.datum - extra
    )


def is_plain(sites: Sites) -> Array:
    """Where only levels and capacity decide whether a method works."""
    plan = sites.shared.siphon
    if sites.table or sites.varying or plan.profile or plan.breaker_elevation is not None:
        return np.zeros(len(sites), bool)
    limits = np.minimum(sites.deadline, np.minimum(sites.max_rate, sites.max_discharge))
    return (
        (limits == np.inf)
        & (sites.within < np.inf)
        & (sites.held_flow + sites.outlet_flow(sites.today) + sites.notch_depth == 0)
        & (sites.expected_high <= sites.today)
        & (sites.access == 0)
        & ~(sites.pipes_in_spillway | sites.emergency | sites.quickest)
    )


def needed_flow(sites: Sites) -> Array:
    """The mean release that meets a plain goal."""
    return sites.volume(sites.pool, sites.target) / sites.within + sites.inflow


def flow_limits(method: str, site: Site, rules: Rules) -> tuple[float, float]:
    """A flow that the method's largest system surely passes, and one that it surely cannot."""
    area = pipe_area(_sizes(method, site, rules).max()) * _most(method, site, rules)
    return float(area * _SLOWEST), float(area * _FASTEST)


def _sizes(method: str, site: Site, rules: Rules) -> Array:
    return catalog_for(site, rules).main.size if method == "siphon" else pumps_for(site, rules).size


def _most(method: str, site: Site, rules: Rules) -> int:
    most = (site.siphon.count or rules.siphon.most_lines) if method == "siphon" else None
    return max(int(most or rules.pump.most_duty), 1)


def _largest(
    method: str, sites: Sites, rules: Rules, wanted: int, count: int | None
) -> Iterator[tuple[Array, Trial, Array]]:
    """Rows, a trial for them and where it is sound, until each has `wanted` sound sizes.

    Candidates come from the largest down, and within a size from the cheapest.
    """
    top = METHODS[method].crossings(sites, rules)[0]
    if not (rows := np.flatnonzero(top < np.inf)).size:
        return
    sizer, sizes = METHODS[method].sizer(sites.shared, rules), _sizes(method, sites.shared, rules)
    duty = duty_for(
        sites.take(rows), rules, top[rows], max(1, *rules.drawdown.haste) if count else 1
    )
    bounds, estimates = sizer.bounds(_without_need(duty))
    bounds = bounds.T.astype(float)
    order = np.where(bounds < np.inf, bounds / (1 + bounds) - 1e3 * sizes, np.inf)
    duty = replace(duty, count=np.full(len(duty), float(count))) if count else duty
    found = np.zeros(len(rows), int)
    for _ in range(_MOST_TRIES):
        if not (left := np.flatnonzero((found < wanted) & (order.min(axis=1) < np.inf))).size:
            break
        picks = order[left].argmin(axis=1)
        trial = sizer.evaluate(duty.take(left), picks, estimates(left, picks))
        sound = trial.passes_checks & trial.carried & (trial.capacity[-1] > 0)
        yield rows[left], trial, sound
        found[left] += sound
        order[left, picks] = np.inf
        order[left] = np.where(sound[:, None] & (sizes == sizes[picks, None]), np.inf, order[left])


def _without_need(duty: Duty) -> Duty:
    """So that the bounds rule out only what cannot stand the site, or be carried to it."""
    return replace(duty, need=np.zeros(len(duty)), critical_need=np.zeros(len(duty)))


def largest_works(method: str, sites: Sites, rules: Rules) -> Array:
    """At plain sites. It takes one trial, where a search that fails may take dozens."""
    works = np.zeros(len(sites), bool)
    for rows, trial, _ in _largest(method, sites, rules, 1, _most(method, sites.shared, rules)):
        works[rows] |= trial.outcome.works
    return works


def greatest_flow(method: str, sites: Sites, rules: Rules) -> Array:
    """Of the largest system, shaped (2, rows): its mean over the drawdown, and at the target."""
    flows, most = np.zeros((2, len(sites))), _most(method, sites.shared, rules)
    for rows, trial, sound in _largest(method, sites, rules, 1, most):
        areas, capacity = trial.duty.drawdown.areas, np.maximum(most * trial.capacity, 1e-12)
        mean = np.trapezoid(areas, axis=0) / np.trapezoid(areas / capacity, axis=0)
        flows[:, rows[sound]] = mean[sound], capacity[-1, sound]
    return flows


@record
class Quickest(Rows):
    """NaN or "" where nothing can run. `seconds` are from now, and infinite if it never arrives."""

    method: Array
    count: Array
    size: Array
    seconds: Array

    @classmethod
    def nothing(cls, rows: int) -> "Quickest":
        return cls(np.full(rows, "", object), *np.full((3, rows), np.nan))


def quickest(sites: Sites, rules: Rules) -> Quickest:
    """As `best_effort` does for one site, but among each method's largest sizes only."""
    best, least = Quickest.nothing(len(sites)), np.full(len(sites), np.nan)
    for method in METHODS:
        sizes = _sizes(method, sites.shared, rules)
        for rows, trial, sound in _largest(method, in_haste(sites), rules, 2, None):
            seconds, outcome = trial.run.ready + trial.run.seconds, trial.outcome
            rank = seconds * outcome.cost ** (rules.drawdown.worthwhile_gain / 2)
            better = np.flatnonzero(sound & ~(rank >= least[rows]))
            size = sizes[outcome.pick.astype(int)]
            found = Quickest(np.full(len(rows), method, object), outcome.count, size, seconds)
            best.put(rows[better], found.take(better))
            least[rows[better]] = rank[better]
    return best
