"""What the access can bring in, and how long it takes to be running."""

import numpy as np

from decider.calc.check import Check, at_most
from decider.calc.term import Term, given
from decider.hydraulics import Array, Values
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.rows import Rows
from decider.sizing.sites import ACCESS, HELICOPTERS, Sites, in_words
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
    visit: Array  # the travel for one
    stone: Array  # handling, for each m³
    hauls_stone: Array
    isolated: Array

    def loads(self, weight: Array, heavy_pieces: Values = 0, heaviest: Values = 1) -> Array:
        """Loads by weight, or more where heavy pieces cannot share one."""
        sharing = np.maximum(np.floor(self.load / heaviest), 1)
        return np.ceil(np.maximum(weight / self.load, heavy_pieces / sharing))

    def haul_time(self, loads: Array) -> Array:
        return loads / self.loads_per_day * DAY

    def freight(self, loads: Values) -> Array:
        return self.call_out + loads * self.price


def _modes(rules: Rules) -> Access:
    modes = [rules.logistics.access[mode] for mode in ACCESS]
    return Access.stack(
        [{n: getattr(mode, n) for n in Access.__dataclass_fields__} for mode in modes]
    )


def access_for(sites: Sites, rules: Rules) -> Access:
    access, helicopter = rules.built(_modes).take(sites.access), rules.logistics.helicopter
    lifts = np.array([getattr(helicopter, name) for name in HELICOPTERS])
    lift = lifts[sites.helicopter] * derated(
        sites.altitude, helicopter.derating, helicopter.derating_step
    )
    flown = sites.access == ACCESS.index("helicopter")
    np.minimum(access.piece, lift, out=access.piece, where=flown)
    np.minimum(access.load, lift, out=access.load, where=flown)
    return access


def derated(altitude: Array, loss: Values, step: float) -> Array:
    """The share of its sea-level power or lift that a machine keeps, losing this each step."""
    return np.clip(1 - loss / step * altitude, 0.1, 1)


def lead_time(stated: Array, typical: float, size: Array, rules: Rules) -> Array:
    """The site's own figure, or the typical one and the wait for a size that is not stocked."""
    special = ~at_most(size, rules.logistics.stocked_size)
    return np.where(np.isnan(stated), typical + special * rules.logistics.special_order, stated)


def elapsed(crew_time: Array, rules: Rules, emergency: Array | bool = False) -> Array:
    """In an emergency the work goes on around the clock."""
    return crew_time * np.where(emergency, 1, DAY / rules.logistics.working_day)


def isolated_interval(usual: float, sites: Sites, access: Access, rules: Rules) -> Array:
    """The longest time between visits to a system with no engine: more at an isolated site."""
    longest = max(rules.logistics.isolated_interval, usual)
    return np.where(access.isolated & ~sites.emergency, longest, usual)


def visit_interval(longest: Values, sites: Sites, rules: Rules) -> Array:
    """What the system needs, or the owner's own interval where that is given and is shorter."""
    typical = sites.check_interval == rules.typical.logistics.check_interval
    assumed = typical & (sites.shared.logistics.check_interval is None)
    return np.minimum(longest, np.where(assumed, np.inf, sites.check_interval))


def monitoring_rate(longest: Values, sites: Sites, access: Access, rules: Rules) -> Array:
    """USD for each second of running: visits, or people who stay where that costs less."""
    visits = (rules.prices.visit + access.visit) / visit_interval(longest, sites, rules)
    return np.minimum(visits, rules.prices.attendants)


def access_limit(sites: Sites, key: str, value: Array, style: str | None, meaning: str) -> Term:
    rule = f"logistics.access.{ACCESS[sites.access[0]]}.{key}"
    symbol = {"piece": "W_a", "load": "W_l", "length": "L_a"}.get(key, "n_a")
    return given(symbol, value, style, meaning, rules=(rule,))


def carrying_check(id: str, sites: Sites, demand: Term, capacity: Term, unit: str = "") -> Check:
    """One limit of the access. That on the heaviest piece is always listed."""
    mode = in_words(ACCESS[sites.access[0]])
    return Check(
        id=id,
        title=f"{demand.meaning}, by {mode}",
        demand=demand,
        capacity=capacity,
        relation="<=",
        unit=unit,
        only_if_failed=id != "access",
        note=f"This cannot be brought in by {mode}.",
        objection="It cannot be brought in by this access.",
    )


def carrying_checks(sites: Sites, access: Access, heaviest: Array, loads: Array) -> list[Check]:
    piece = access_limit(
        sites, "piece", access.piece, "weight", "Heaviest piece that can be carried"
    )
    most = access_limit(
        sites, "most_loads", access.most_loads, None, "Most loads that are practical"
    )
    return [
        carrying_check(
            "access", sites, given("W_p", heaviest, "weight", "Heaviest piece"), piece, "kg"
        ),
        carrying_check("loads", sites, given("n_l", loads, None, "Number of loads"), most),
    ]
