"""What a system must do, and how many units that takes. Every method shares this."""

from collections.abc import Callable
from dataclasses import replace
from typing import Protocol, TypeVar

import numpy as np

from decider.hydraulics import Array, Values
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.drawdown import Drawdown, Run, drawdown_for
from decider.sizing.logistics import Access, access_for
from decider.sizing.rows import Rows, blocks
from decider.sizing.sites import Sites

Ready = Callable[[Array], Array]  # the seconds until this many units all run
_FEW_ROWS = 600


class _HasReady(Protocol):
    @property
    def ready(self) -> Array: ...


_Supply = TypeVar("_Supply", bound=_HasReady)


@record
class Duty(Rows):
    sites: Sites  # with the highest forecast level as their pool
    drawdown: Drawdown
    access: Access
    need: Array  # no system with less capacity at the highest pool can meet the goal
    critical_level: Array  # where capacity is likely to be shortest
    critical_need: Array  # the same, at that level
    top: Array  # the level of the ground where a line crosses the dam
    count: Array | None = None  # of lines or pumps, where that is already decided
    variant: Array | None = None  # as in Outcome; it counts only together with `count`

    def __len__(self) -> int:
        return len(self.need)

    def plan(
        self,
        capacity: Array,
        most: int,
        supply_for: Callable[[Array], _Supply],
        rules: Rules,
        least: Values = 1,
    ) -> tuple[Array, _Supply, Run]:
        """How many units of this capacity to use, their supply, and how the pool then falls."""

        def ready(units: Array) -> Array:
            return supply_for(units).ready

        count = self.count
        if count is None and self.sites.quickest.all():
            count = self._quickest(capacity, most, ready, rules)
        elif count is None:
            count = self._fewest(capacity, least, most, ready, rules)
            if (hurried := self.sites.quickest).any():
                count = np.where(hurried, self._quickest(capacity, most, ready, rules), count)
        supply = supply_for(count)
        run = self.drawdown.run(count * capacity, supply.ready)
        if self.sites.emergency.any():
            first = np.minimum(ready(np.ones(len(count))), run.ready)
            run = replace(run, first_ready=np.where(self.sites.emergency, first, run.ready))
        return count, supply, run

    def _fewest(
        self, capacity: Array, least: Values, most: int, ready: Ready, rules: Rules
    ) -> Array:
        """The fewest that meet the goal with a reserve, or else `most`."""
        planned = np.maximum(capacity / rules.drawdown.reserve, 1e-12)
        first = np.maximum(self.need / planned[0], self.drawdown.held / planned[-1])
        count = np.clip(np.maximum(np.ceil(first), least), 1, most)
        rows = np.flatnonzero(count < most)
        if not self.drawdown.waiting and (self.drawdown.deadline == np.inf).all():
            ready = np.zeros_like  # the wait then changes nothing, and is slow to work out
        if 2 * rows.size > max(len(count), _FEW_ROWS):  # quicker than picking them out
            meets = self.drawdown.run(count * planned, ready(count), only_goal=True).meets_goal
            count = np.minimum(count + ~meets, most)
            rows = np.flatnonzero(~meets & (count < most))
        while rows.size:
            # A pass costs much the same for one row as for hundreds, so few rows try every count.
            tries = max(int(min(_FEW_ROWS / rows.size, most - count[rows].min())), 1)
            counts = np.minimum(count + np.arange(tries)[:, np.newaxis], most)
            readies = np.concatenate([ready(each)[rows] for each in counts])
            tried = np.tile(rows, tries)
            total = counts[:, rows].ravel() * planned.take(tried, axis=1)
            meets = (
                self.drawdown.take(tried)
                .run(total, readies, only_goal=True)
                .meets_goal.reshape(tries, -1)
            )
            found = meets.any(axis=0)
            count[rows] = np.minimum(count[rows] + np.where(found, meets.argmax(0), tries), most)
            rows = rows[~found & (count[rows] < most)]
        return count

    def _quickest(self, capacity: Array, most: int, ready: Ready, rules: Rules) -> Array:
        """More units drain faster but start later. With none that finishes, the most that help."""
        best, soonest = np.ones(len(self)), np.full(len(self), np.inf)
        released = np.zeros(len(self))
        for number in range(1, most + 1):
            run = self.drawdown.run(number * capacity, ready(np.full(len(self), float(number))))
            finish = (run.ready + run.seconds) * np.where(run.meets_goal, 1, 1e6)
            better = finish < soonest * (1 - rules.drawdown.worthwhile_gain)
            flow = run.release.sum(axis=0)
            better |= (soonest == np.inf) & (flow > released)
            best[better], soonest[better], released = number, finish[better], flow
        return best

    def running_time(self, seconds: Array, rules: Rules) -> Array:
        """How long the system runs, given its drawdown time."""
        sites = self.sites
        falls = (seconds > 0) & (seconds < np.inf)
        timed = falls & (sites.time_allowed < np.inf)
        return np.where(
            np.isnan(sites.duration),
            np.where(falls, seconds, rules.typical.duration),
            np.where(timed, np.maximum(sites.duration, seconds), sites.duration),
        )

    def rate_penalty(self, run: Run, rules: Rules) -> Array:
        """Ranks a design behind any that is ready soon enough to lower the pool more gently."""
        gentlest = self.drawdown.rate_limit(self.sites.time_allowed, run.start)
        gentle = self.drawdown.gentle_rate
        crosses = (gentlest <= gentle) & (run.rate_limit > np.maximum(gentlest, gentle))
        return run.rate_limit / gentlest * np.where(crosses, rules.drawdown.past_gentle, 1)


def duty_for(
    sites: Sites,
    rules: Rules,
    top: Array | None = None,
    rate_multiplier: Values = 1.0,
    levels: tuple[Array, Array] | None = None,
) -> Duty:
    """`levels` are the starting and the highest pool, once a design has shown them."""
    start, highest = levels or (None, sites.expected_high)
    sites = replace(sites, pool=highest)
    drawdown = drawdown_for(sites, rate_multiplier, start)
    top = sites.crest if top is None else top
    needs = np.empty((3, len(sites)))
    for rows in blocks(len(sites), 20 * len(drawdown.levels)):
        needs[:, rows] = _needs(drawdown.take(rows), sites.outlet[rows], top[rows])
    return Duty(
        sites=sites,
        drawdown=drawdown,
        access=access_for(sites, rules),
        need=needs[0],
        critical_level=needs[1],
        critical_need=needs[2],
        top=top,
    )


def _needs(drawdown: Drawdown, outlet: Array, top: Array) -> tuple[Array, Array, Array]:
    """The greatest need, the critical level and the need there."""
    centroids, flows = drawdown.needs()
    # Any level gives a true bound; this guess at how a siphon's flow falls off picks a tight one.
    head = np.minimum(centroids - outlet, 2 * (centroids - top + 7))
    critical = (flows**2 / np.maximum(head, 0.1)).argmax(axis=0), np.arange(len(top))
    return flows.max(axis=0), centroids[critical], flows[critical]
