"""How the pool falls under a system: level by level, or in time where the inflow varies."""

import numpy as np

from decider.calc.check import ROUNDING, Check, all_allow
from decider.hydraulics import Array, Values, running_total
from decider.hydraulics.reservoir import fall_times
from decider.hydrology.curves import Rating, thinned
from decider.hydrology.pool import Control
from decider.records import record
from decider.sizing import goal_checks
from decider.sizing.rows import Rows
from decider.sizing.sites import Sites
from decider.sizing.waiting import SteadyWait, VaryingWait, route_varying, waiting_for

_LEVELS = 9
_MOST_TABLE_ROWS = 40
_BESIDE_ROW = 5e-4  # m
_BEND = 0.03  # of a rating's flow
_TRICKLE = 1e-4  # m³/s
_OVER_SILL = np.array([0, 0.06, 0.2, 0.45])[:, np.newaxis]  # shares of the head on a spillway


@record
class Run:
    """The pool's fall. Arrays are (levels, rows), but for the totals."""

    release: Array  # by the system alone
    outflow: Array  # all that is released under control
    net_outflow: Array  # that, less the inflow at its lowest
    step_seconds: Array  # zero above the starting level
    ready: Array  # seconds until the whole system runs
    start: Array  # the pool then
    peak: Array  # the highest pool from now on
    seconds: Array
    rate_limit: Array
    checks: list[Check]
    first_ready: Array  # seconds until water flows; sooner than `ready` only in an emergency

    @property
    def meets_goal(self) -> Array:
        return all_allow(self.checks)


@record
class Drawdown(Rows):
    """The few arrays that routing needs, apart from the rest so that they are quick to subset."""

    levels: Array  # from the highest pool down to the target
    areas: Array
    existing: Array  # what the dam's own outlets can pass, at each level
    spill: Array | None  # at each level
    waiting: SteadyWait | VaryingWait | None
    today: Array
    crest: Array
    not_before: Array
    inflow: Array
    held: Array
    within: Array
    deadline: Array
    max_rate: Array
    max_discharge: Array
    gentle_rate: Array
    rate_multiplier: Values  # on the even rate of fall, where no system can keep to that

    def rate_limit(self, seconds: Array, start: Array | None = None) -> Array:
        """The site's safe rate, or else the gentle one unless the goal demands more."""
        drop = (self.today if start is None else start) - self.levels[-1]
        even = self.rate_multiplier * drop / np.maximum(seconds, 1)
        return np.where(self.max_rate < np.inf, self.max_rate, np.fmax(self.gentle_rate, even))

    @property
    def needed_rate(self) -> Array:
        """The fall that the goal's time, or its release, demands."""
        by_time = (self.today - self.levels[-1]) / np.minimum(self.within, self.deadline)
        by_release = (self.held + self.existing[-1] - self.inflow) / self.areas.min(axis=0)
        return np.maximum(by_time, by_release * (self.held > 0))

    @property
    def _least_inflow(self) -> Array:
        if isinstance(self.waiting, VaryingWait):
            return self.waiting.sites.least_inflow
        return self.inflow

    def control(self, rate: Array) -> Control:
        """The limits on the outlet and the system together."""
        demanded = (self.held > 0) & (self.max_rate == np.inf)
        least = self.existing[0] + self.held * ROUNDING - self.inflow
        return Control(
            safe_rate=rate,
            channel_limit=self.max_discharge,
            least_net_outflow=np.where(demanded, np.maximum(least, 0), 0),
            # Only a limit that the site gives is a reason to close the dam's own outlet.
            throttles_outlet=bool((np.minimum(self.max_rate, self.max_discharge) < np.inf).any()),
        )

    def run(self, capacity: Array, ready: Array | float = 0.0, only_goal: bool = False) -> Run:
        """Route the pool with this total capacity, held back wherever it would fall too fast.

        With `only_goal`, a varying inflow is followed only until `meets_goal` is known.
        """
        ready = ready + np.zeros(len(self.today))
        start = before = self.today
        if self.waiting:
            start, before = self.waiting.after(ready)
            start, before = (np.where(self.not_before > 0, self.today, x) for x in (start, before))
        allowed = goal_checks.time_allowed(self.within, self.deadline, ready)
        rate = self.rate_limit(allowed.value, start)
        control = self.control(rate)
        outflow, release = self._outflow(capacity, control)
        least = self._least_inflow
        net = np.minimum(outflow - least, np.maximum(rate * self.areas, control.least_net_outflow))
        net = net if control.throttles_outlet else np.maximum(net, self.existing - least)
        steps = self._fall_times(net if self.spill is None else net + self.spill, start)
        seconds, peak = steps.sum(axis=0), before
        if isinstance(self.waiting, VaryingWait):
            begins = np.maximum(ready, self.not_before)
            sites, levels = self.waiting.sites, self.levels[::-1]
            times = begins, (begins + 1.01 * allowed.value if only_goal else np.inf)
            routed = route_varying(
                sites, levels, release[::-1], control, start, times, not only_goal
            )
            seconds, peak = routed.time_to_target - begins, np.maximum(before, routed.peak_pool)
        in_time = goal_checks.time_check(seconds, allowed)
        checks = [in_time, goal_checks.release_check(release.min(axis=0), self.held)]
        if self.waiting or (self.today > self.crest).any():
            checks.append(
                goal_checks.crest_check(before, self.today, self.crest, self.not_before == 0)
            )
        return Run(
            release=release,
            outflow=outflow,
            net_outflow=net,
            step_seconds=steps,
            ready=ready,
            start=start,
            peak=peak,
            seconds=np.where(in_time.passes, np.minimum(seconds, allowed.value), seconds),
            rate_limit=rate,
            checks=checks,
            first_ready=ready,
        )

    def _outflow(self, capacity: Array, control: Control) -> tuple[Array, Array]:
        """All that is released under control, and the system's part of it."""
        inflow = self.inflow
        if isinstance(self.waiting, VaryingWait):
            inflow = self.waiting.sites.scheduled_inflow
        if self.held.any():
            # A goal that is only a release is met by that release, not by more.
            only_held = np.minimum(self.within, self.deadline) == np.inf
            capacity = np.where(only_held, np.minimum(capacity, self.held * ROUNDING), capacity)
        by_rate = inflow + np.maximum(control.safe_rate * self.areas, control.least_net_outflow)
        outflow = np.minimum(self.existing + capacity, np.minimum(by_rate, self.max_discharge))
        release = np.maximum(outflow - self.existing, 0)
        return outflow if control.throttles_outlet else self.existing + release, release

    def _fall_times(self, net: Array, start: Array) -> Array:
        """From the starting level, which may lie between two levels or above the first."""
        steps = fall_times(self.levels, self.areas, net)
        if not self.waiting:
            return steps
        heights = np.maximum(self.levels[:-1] - self.levels[1:], 1e-12)
        share = np.clip((start - self.levels[1:]) / heights, 0, 1)
        steps = np.where(share > 1e-6, steps * share, 0)
        above = np.maximum(start - self.levels[0], 0) * self.areas[0]
        steps[0] += np.where(above > 0, above / np.maximum(net[0], 0), 0)
        return steps

    def needs(self) -> tuple[Array, Array]:
        """Levels, and a capacity at each without which no system can meet the goal.

        The water above a level, and the water below it, must each go in the time that the safe rate
        leaves for it. Capacity is concave in level, so its value at the centroid bounds its mean.
        Only today's water is counted, and none where the pool may fall by itself.
        """
        allowed, levels = (
            np.minimum(self.within, self.deadline),
            np.minimum(self.levels, self.today),
        )
        steps, middles = levels[:-1] - levels[1:], (levels[:-1] + levels[1:]) / 2
        areas = np.where(self.levels[:-1] > self.today, self.areas[1:], self.areas[:-1])
        volumes = steps * (areas + self.areas[1:]) / 2
        above = [running_total(each) for each in (steps, volumes, volumes * middles)]
        falls, volume, moment = (np.vstack([each, each[-1] - each[:-1]]) for each in above)
        left = allowed - (above[0][-1] - falls) / self.rate_limit(allowed, self.levels[0])
        gain = self._least_inflow - self.existing[0] - (0 if self.spill is None else self.spill[0])
        counts = (allowed < np.inf) & (falls > 1e-6) & (gain >= 0)
        flows = np.where(counts, volume / np.maximum(left, 1e-9) + gain, 0)
        centroids = np.where(falls > 1e-6, moment / volume, levels[0])
        return np.vstack([centroids, levels[-1]]), np.vstack([flows, self.held])


def drawdown_for(
    sites: Sites, rate_multiplier: Values = 1.0, start: Array | None = None
) -> Drawdown:
    """Its levels run down from `sites.pool`, and include any `start` and today's pool with it."""
    levels = _levels(sites, start)
    spills = sites.has_sized_spillway.any() or sites.crest_weir.any()
    return Drawdown(
        levels=levels,
        areas=_areas(sites, levels),
        existing=sites.outlet_flow(levels),
        spill=sites.spill(levels) if spills else None,
        waiting=waiting_for(sites),
        today=sites.today,
        crest=sites.crest,
        not_before=sites.not_before,
        inflow=sites.inflow,
        held=sites.held_flow,
        within=sites.within,
        deadline=sites.deadline,
        max_rate=sites.max_rate,
        max_discharge=sites.max_discharge,
        gentle_rate=sites.gentle_rate,
        rate_multiplier=rate_multiplier,
    )


def _levels(sites: Sites, start: Array | None) -> Array:
    """Even steps, and more wherever a flow bends or the area jumps."""
    count = 2 * _LEVELS - 1 if sites.outlet_works else _LEVELS
    levels = sites.pool - np.linspace(0, 1, count)[:, np.newaxis] * sites.drop
    levels[-1] = sites.target
    marks = [] if start is None else [start, sites.today]
    extra = [level for level in marks if (level < sites.pool).any()]
    if (sites.has_sized_spillway & (sites.pool > sites.spillway)).any():
        extra.append(
            np.fmin(sites.spillway + _OVER_SILL * (sites.pool - sites.spillway), sites.pool)
        )
    for rating in filter(None, (sites.outlet_works, sites.spillway_rating)):
        extra += _bends(sites, rating)
    if sites.table:
        extra += _beside_rows(sites, sites.table[0])
    if not extra:
        return levels
    return np.sort(np.clip(np.vstack([levels, *extra]), sites.target, sites.pool), axis=0)[::-1]


def _bends(sites: Sites, rating: Rating) -> list[Array]:
    """The levels between which its flow is nearly straight, and both sides of a jump from zero."""
    tolerance = _BEND * rating.values + _TRICKLE
    bends = rating.levels[thinned(rating.levels, rating.values[np.newaxis], tolerance)]
    if rating.values[0] > 0:
        bends = np.append(rating.levels[0] + _BESIDE_ROW * np.array([-0.01, 1]), bends[1:])
    bends = bends[(bends > sites.target.min()) & (bends < sites.pool.max())][:_MOST_TABLE_ROWS]
    return [level + np.zeros(len(sites)) for level in bends]


def _beside_rows(sites: Sites, stages: Array) -> list[Array]:
    first = np.searchsorted(stages, sites.target + _BESIDE_ROW, side="right")
    inside = np.searchsorted(stages, sites.pool - _BESIDE_ROW) - first
    if inside.max() <= 0:
        return []
    order = np.arange(min(inside.max(), _MOST_TABLE_ROWS))[:, np.newaxis]
    spread = (order * np.maximum(inside / _MOST_TABLE_ROWS, 1)).astype(int)
    rows = np.where(order < inside, stages.take(first + spread, mode="clip"), -np.inf)
    return [rows + _BESIDE_ROW, rows - _BESIDE_ROW]


def _areas(sites: Sites, levels: Array) -> Array:
    if sites.table is None:
        return sites.area(levels)
    # Where a level falls on a row, take the side that the pool passes through.
    inside = np.minimum(np.maximum(levels, sites.target + 1e-7), sites.pool - 1e-7)
    return np.maximum(sites.area(inside), 1e-6)
