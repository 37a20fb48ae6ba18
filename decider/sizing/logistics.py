"""What the access can bring in, and how long it takes to be running."""

import numpy as np

from decider.hydraulics import Array, Values
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.rows import Rows
from decider.sizing.sites import ACCESS, HELICOPTERS, Sites
from decider.units import DAY


@record
class Access(Rows):
    piece: Array  # the heaviest
    length: Array  # the longest
    load: Array
    loads_per_day: Array
    most_loads: Array
    price: Array
    call_out: Array

    def loads(self, weight: Array, heavy_pieces: Values = 0, heaviest: Values = 1) -> Array:
        """Loads by weight, or more where heavy pieces cannot share one."""
        sharing = np.maximum(np.floor(self.load / heaviest), 1)
        return np.ceil(np.maximum(weight / self.load, heavy_pieces / sharing))

    def haul_time(self, loads: Array) -> Array:
        return loads / self.loads_per_day * DAY

    def freight(self, loads: Values) -> Array:
        return self.call_out + loads * self.price


def _modes(rules: Rules) -> Access:
    names = Access.__dataclass_fields__
    return Access.stack(
        [{n: rules.number(f"logistics.access.{mode}.{n}") for n in names} for mode in ACCESS]
    )


def access_for(sites: Sites, rules: Rules) -> Access:
    access = rules.built(_modes).take(sites.access)
    lifts = np.array([rules.number(f"logistics.helicopter.{name}") for name in HELICOPTERS])
    lift = lifts[sites.helicopter] * derated(sites.altitude, "logistics.helicopter", rules)
    flown = sites.access == ACCESS.index("helicopter")
    np.minimum(access.piece, lift, out=access.piece, where=flown)
    np.minimum(access.load, lift, out=access.load, where=flown)
    return access


def derated(altitude: Array, path: str, rules: Rules) -> Array:
    """The share of its sea-level power or lift that a machine keeps."""
    loss = rules.number(f"{path}.derating") / rules.number(f"{path}.derating_step")
    return np.clip(1 - loss * altitude, 0.1, 1)


def lead_time(given: Array, kind: str, size: Array, rules: Rules) -> Array:
    """The site's own figure, or the typical one for `pipe` or `pump` of this size."""
    special = size > rules.number("logistics.stocked_size") * 1.001
    typical = rules.number(f"typical.logistics.{kind}_lead_time")
    return np.where(
        np.isnan(given), typical + special * rules.number("logistics.special_order"), given
    )


def elapsed(crew_time: Array, rules: Rules) -> Array:
    return crew_time / rules.number("logistics.working_day") * DAY
