"""Find the best-ranked catalogue row for each site, working out as few as it can."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from decider.hydraulics import Array
from decider.sizing.duty import Duty
from decider.sizing.rows import Rows

_FEW_CELLS = 40_000  # below this many nodes in all, one pass over every candidate is quicker


@dataclass(frozen=True)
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
    bounds = np.ascontiguousarray(sizer.bounds(duty).T)
    tried = (bounds < np.inf).any(axis=1)
    rows, bounds = np.flatnonzero(tried), bounds[tried]
    nodes = len(duty.sites.shared.siphon.profile or "12345") * len(duty.drawdown.levels)
    while rows.size:
        hopeful = bounds < best.rank[rows, np.newaxis]
        if np.count_nonzero(hopeful) * nodes <= _FEW_CELLS:
            places, picks = np.nonzero(hopeful)
        else:
            places = np.flatnonzero(hopeful.any(axis=1))
            picks = bounds[places].argmin(axis=1)
        if not places.size:
            break
        bounds[places, picks] = np.inf
        _keep_better(best, rows[places], sizer.evaluate(duty.take(rows[places]), picks).outcome)
        remaining = np.unique(places)
        rows, bounds = rows[remaining], bounds[remaining]
    return best, tried


def _keep_better(best: Outcome, rows: Array, found: Outcome) -> None:
    """`rows` may repeat."""
    least = best.rank.copy()
    np.minimum.at(least, rows, found.rank)
    better = np.flatnonzero((found.rank == least[rows]) & (found.rank < best.rank[rows]))
    best.put(rows[better], found.take(better))
