"""Find the best-ranked catalogue row for each site, working out as few as it can."""

from typing import Protocol

import numpy as np

from decider.hydraulics import Array
from decider.records import record
from decider.sizing.duty import Duty
from decider.sizing.layout import node_count
from decider.sizing.rows import Rows

_FEW_CELLS = 40_000  # below this many nodes in all, one pass over every candidate is quicker


@record
class Outcome(Rows):
    """What the rules and an inventory need to know of a design. NaN where there is none."""

    rank: Array  # cost times preferences; infinite for a design that fails
    pick: Array
    top: Array
    haste: Array
    count: Array
    standby: Array
    length: Array
    flow: Array  # the peak release
    seconds: Array
    ready: Array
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

    @property
    def works(self) -> Array:
        return self.rank < np.inf


class Trial(Protocol):
    @property
    def outcome(self) -> Outcome: ...


class Sizer(Protocol):
    def bounds(self, duty: Duty) -> Array:
        """The least rank that each candidate can have, shaped (candidates, rows)."""

    def evaluate(self, duty: Duty, picks: Array) -> Trial:
        """Design each row with its picked candidate."""


def search(sizer: Sizer, duty: Duty) -> tuple[Outcome, Array]:
    """The best design for each row, and whether any candidate was worth working out.

    Candidates are tried in order of their bounds until none can beat the best so far, so the
    result is that of trying them all.
    """
    best = Outcome.nothing(len(duty))
    bounds = sizer.bounds(duty)
    tried = bounds.min(axis=0) < np.inf
    rows = np.flatnonzero(tried)
    bounds = bounds.T[rows] * (1 - 1e-9)
    nodes = node_count(duty.sites) * len(duty.drawdown.levels)
    while rows.size:
        hopeful = np.nonzero(bounds < best.rank[rows, np.newaxis]) if rows.size < 1000 else None
        last_round = hopeful is not None and len(hopeful[0]) * nodes <= _FEW_CELLS
        places, picks = (
            hopeful if hopeful and last_round else (np.arange(rows.size), bounds.argmin(axis=1))
        )
        _keep_better(best, rows[places], sizer.evaluate(duty.take(rows[places]), picks).outcome)
        bounds[places, picks] = np.inf
        open_rows = bounds[np.arange(rows.size), bounds.argmin(axis=1)] < best.rank[rows]
        rows, bounds = rows[open_rows], bounds[open_rows]
    return best, tried


def _keep_better(best: Outcome, rows: Array, found: Outcome) -> None:
    """`rows` may repeat."""
    least = best.rank.copy()
    np.minimum.at(least, rows, found.rank)
    better = np.flatnonzero((found.rank == least[rows]) & (found.rank < best.rank[rows]))
    best.put(rows[better], found.take(better))
