"""Find the best-ranked catalog row for each site, working out as few as it can."""

import itertools
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from decider.calc.check import Check
from decider.hydraulics import Array
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.cost import Costs
from decider.sizing.drawdown import Run
from decider.sizing.duty import Duty, duty_for
from decider.sizing.layout import node_count
from decider.sizing.outlet import Apron
from decider.sizing.rows import Rows, blocks
from decider.sizing.sites import ANY_RATE, Sites
from decider.units import HOUR

_FEW_ROWS = 150
_FEW_CELLS = 120_000  # below this many nodes in all, one pass over every candidate is quicker
_MANY_CELLS = 400_000  # the most in one pass
_CLOCK = 1e9  # above any cost, so that the clock outranks it
_TIE = 1 + 1e-9  # so that rounding hides no candidate
_SAME_LEVEL = 1e-3  # m


@record
class Outcome(Rows):
    """What the rules and an inventory need to know of a design. NaN where there is none."""

    rank: Array  # cost times preferences; infinite for a design that fails
    pick: Array
    variant: Array  # how the picked candidate is fitted out, where a method has a choice
    top: Array
    rate_multiplier: Array
    count: Array
    standby: Array
    length: Array
    flow: Array  # the peak release
    seconds: Array
    ready: Array
    start: Array  # the pool then
    peak: Array  # the highest pool that it is designed for
    rise: Array  # of the pool above today's, with units starting one by one in an emergency
    falls: Array  # seconds until the pool starts to fall
    cost: Array
    haul_time: Array
    daily_fuel: Array
    check_interval: Array
    priming_time: Array
    head_share: Array

    @classmethod
    def nothing(cls, rows: int) -> "Outcome":
        outcome = cls(*np.full((len(cls.__dataclass_fields__), rows), np.nan))
        outcome.rank[:] = np.inf
        return outcome

    @classmethod
    def of(cls, duty: Duty, run: Run, rank: Array, rules: Rules, **own: Array) -> "Outcome":
        """`rank` is the method's own, and is infinite where the design fails a check."""
        rise, falls = _turning_point(duty, run, own["count"])
        rank, sites = rank * duty.rate_penalty(run, rules), duty.sites
        if (sites.emergency | sites.quickest).any():
            rank = rank + _CLOCK * _clock_rank(sites, run, rise, falls, own["cost"], rules)
        return cls(
            rank=np.where(run.meets_goal, rank, np.inf),
            top=duty.top,
            rate_multiplier=np.full(len(duty), duty.drawdown.rate_multiplier),
            flow=run.release.max(axis=0),
            seconds=run.seconds,
            ready=run.ready,
            start=run.start,
            peak=np.minimum(run.peak, np.maximum(sites.crest, sites.today)),
            rise=rise,
            falls=falls,
            **{"variant": np.zeros(len(duty)), **own},
        )

    @property
    def works(self) -> Array:
        return self.rank < np.inf


def _turning_point(duty: Duty, run: Run, count: Array) -> tuple[Array, Array]:
    """How far the pool rises, and when enough units run to turn it."""
    sites, waiting = duty.sites, duty.drawdown.waiting
    if not sites.emergency.any() or not waiting or sites.varying:
        return run.peak - sites.today, run.first_ready
    gain = np.maximum(
        sites.inflow - sites.outlet_flow(sites.today) - sites.spill(sites.today), 1e-12
    )
    each, interval = (
        run.release[0] / count,
        (run.ready - run.first_ready) / np.maximum(count - 1, 1),
    )
    # Until the unit that turns it, each one that runs takes its share off the rise.
    before = np.clip(np.ceil(gain / np.maximum(each, 1e-12)) - 1, 0, count - 1)
    unaided = run.first_ready + interval * before * (1 - each / gain * (before + 1) / 2)
    return waiting.after(unaided)[1] - sites.today, run.first_ready + interval * before


def _clock_rank(
    sites: Sites, run: Run, rise: Array, falls: Array, cost: Array, rules: Rules
) -> Array:
    """In an emergency, the lowest peak and then the soonest fall. When asked, the soonest end."""
    same = rules.emergency
    by_peak = np.floor(rise / same.same_peak) * 1e3 + np.floor(falls / same.same_time)
    by_finish = (
        (run.ready + run.seconds) / HOUR * 1e3 * cost ** (rules.drawdown.worthwhile_gain / 2)
    )
    return np.where(sites.quickest, by_finish, np.where(sites.emergency, by_peak, 0))


@record
class Trial:
    """One candidate worked out for each row. A method adds what is its own."""

    method: str
    duty: Duty
    checks: list[Check]  # those that can fail it, but for the goal's, which are in `run`
    passes_checks: Array  # whether the line itself does, however many there are
    carried: Array
    capacity: Array  # of one line or pump, at each level
    flow: Array  # in each one that runs, at each level
    run: Run
    running: Array  # seconds
    lead_time: Array  # the supplier's
    installing_from: Array  # the same, or later where the ground takes longer to prepare
    apron: Apron
    part_facts: dict[str, Array]
    family: Array  # the material or the drive; the runners-up show the best of each
    costs: Costs
    outcome: Outcome


_Trial = TypeVar("_Trial", bound=Trial, covariant=True)


class Bounds(NamedTuple):
    ranks: Array  # the least that each candidate can have, shaped (candidates, rows)
    # For these rows and picks, what `evaluate` would otherwise estimate again.
    estimates: Callable[[Array, Array], Any]


class Sizer(Protocol[_Trial]):
    @property
    def candidates(self) -> int: ...

    def bounds(self, duty: Duty) -> Bounds: ...

    def evaluate(self, duty: Duty, picks: Array, estimates: Any = None) -> _Trial:
        """Design each row with its picked candidate."""


def search_at_any_rate(
    sizer: Sizer[Trial], sites: Sites, top: Array, best: Outcome, rules: Rules
) -> None:
    """Fill the rows of `best` that have no design yet, where `top` is finite.

    An even rate of fall is tried first. Where the site gives no safe rate, faster ones follow.
    """
    rows = np.flatnonzero((top < np.inf) & ~best.works)
    may_hurry = (sites.max_rate == np.inf) & (sites.time_allowed < np.inf)
    may_hurry &= sites.gentle_rate < ANY_RATE
    multipliers = np.maximum([1.0, *rules.drawdown.haste], 1)
    while rows.size and multipliers.size:
        # A pass costs much the same for one row as for hundreds, so few rows try every rate.
        at_once = rows.size <= _FEW_ROWS and may_hurry[rows].all()
        rates = multipliers.size if at_once and not (sites.table or sites.varying) else 1
        each = np.tile(rows, rates)
        duty = duty_for(sites.take(each), rules, top[each], multipliers[:rates].repeat(rows.size))
        found, tried = search(sizer, duty)
        if duty.drawdown.waiting:
            _meet_the_pool(sizer, duty, found, rules, may_search=True)
        if not (multipliers := multipliers[rates:]).size:
            gentlest = found.works.reshape(rates, -1).argmax(axis=0)
            best.put(rows, found.take(gentlest * rows.size + np.arange(rows.size)))
            break
        best.put(rows, found)
        # An uneven fall needs less at the top, but never less than the mean.
        hurry = ~found.works & may_hurry[rows]
        if (untried := np.flatnonzero(hurry & ~tried)).size:
            unlimited = replace(duty.drawdown.take(untried), rate_multiplier=np.inf).needs()[1]
            hurry[untried] = duty.need[untried] > unlimited.max(axis=0) * 1.001
        rows = rows[hurry]


def duty_of(sites: Sites, chosen: Outcome, rules: Rules) -> Duty:
    """The duty that these designs were chosen for, with their numbers of units."""
    duty = duty_for(sites, rules, chosen.top, chosen.rate_multiplier, (chosen.start, chosen.peak))
    return replace(duty, count=chosen.count, variant=chosen.variant)


def _meet_the_pool(
    sizer: Sizer[Trial], duty: Duty, found: Outcome, rules: Rules, may_search: bool
) -> None:
    """Work each design out again from the levels that its own wait gives.

    The search could only guess them. Where the design then fails, search once more from there.
    """
    pool = duty.sites.pool
    moved = np.maximum(np.abs(found.start - pool), np.abs(found.peak - pool)) > _SAME_LEVEL
    if not (rows := np.flatnonzero(found.works & moved)).size:
        return
    chosen = found.take(rows)
    met = duty_of(duty.sites.take(rows), chosen, rules)
    outcome = sizer.evaluate(met, chosen.pick.astype(int)).outcome
    again, failed = Outcome.nothing(rows.size), np.flatnonzero(~outcome.works)
    passed = np.flatnonzero(outcome.works)
    again.put(passed, replace(outcome, start=chosen.start, peak=chosen.peak).take(passed))
    if may_search and failed.size:
        higher = replace(met, count=None).take(failed)
        others, _ = search(sizer, higher)
        _meet_the_pool(sizer, higher, others, rules, may_search=False)
        again.put(failed, others)
    found.put(rows, again)


def search(sizer: Sizer[Trial], duty: Duty) -> tuple[Outcome, Array]:
    """The best design for each row, and whether any candidate was worth working out.

    Candidates are tried in order of their bounds until none can beat the best so far, so the
    result is that of trying them all.
    """
    best = Outcome.nothing(len(duty))
    nodes = node_count(duty.sites) * len(duty.drawdown.levels)
    bounds, estimates = sizer.bounds(duty)
    bounds = bounds.T
    rows, first = np.arange(len(duty)), bounds.argmin(axis=1)
    tried = bounds[rows, first] < np.inf
    for rounds in itertools.count():
        to_beat = best.rank[rows] * _TIE
        if not (is_open := bounds[np.arange(rows.size), first] < to_beat).all():
            rows, bounds, first, to_beat = (a[is_open] for a in (rows, bounds, first, to_beat))
        if not rows.size:
            break
        # A bound knows nothing of the clock or the crest, so a search that drags on takes strides.
        stride = min(2 ** max(rounds - 2, 0), int(_MANY_CELLS / nodes / rows.size))
        places, picks = _next(bounds, first, to_beat, nodes, stride)
        every_row = len(places) == len(duty) and (np.diff(places) == 1).all()
        for block in blocks(len(places), nodes):
            some, picked = rows[places[block]], picks[block]
            part = duty.take(block if every_row else some)
            _keep_better(best, some, sizer.evaluate(part, picked, estimates(some, picked)).outcome)
        bounds[places, picks] = np.inf
        first = bounds.argmin(axis=1)
    return best, tried


def _next(
    bounds: Array, first: Array, to_beat: Array, nodes: int, stride: int
) -> tuple[Array, Array]:
    """Rows and candidates: all that are left if they are few, or else the next `stride` of each."""
    if len(bounds) * nodes < _FEW_CELLS:
        places, picks = np.nonzero(bounds < to_beat[:, np.newaxis])
        if len(places) * nodes <= _FEW_CELLS:
            return places, picks
    if stride <= 1:
        return np.arange(len(bounds)), first
    order = bounds.argsort(axis=1)[:, :stride]
    places, turns = np.nonzero(np.take_along_axis(bounds, order, 1) < to_beat[:, np.newaxis])
    return places, order[places, turns]


def _keep_better(best: Outcome, rows: Array, found: Outcome) -> None:
    """`rows` may repeat."""
    before = best.rank[rows]
    np.minimum.at(best.rank, rows, found.rank)
    better = np.flatnonzero((found.rank == best.rank[rows]) & (found.rank < before))
    if len(better) < len(rows):
        rows, found = rows[better], found.take(better)
    best.put(rows, found)
