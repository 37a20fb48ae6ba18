"""What candidates and their guards are ranked by.

The cost of building leaves out the ballast and the rounding to stock lengths and loads, and takes
the stone for a typical jet, so that the estimate can be close. Guards are compared with their own.
"""

import numpy as np

from decider.calc.check import at_most
from decider.calc.term import at
from decider.hydraulics import Array
from decider.hydraulics.friction import pipe_area
from decider.methods.siphon import estimate, fittings, strength
from decider.methods.siphon.bare import Draft, bare_line, creep_shares
from decider.methods.siphon.delivery import placing_time
from decider.methods.siphon.estimate import Estimate, PipeTerms, SiteTerms
from decider.methods.siphon.guards import Guard, Options
from decider.methods.siphon.kit import kits_before_flow, siphon_parts
from decider.methods.siphon.pipes import Catalog, Pipes
from decider.rulebook import Rules
from decider.sizing.duty import Duty
from decider.sizing.outlet import apron
from decider.sizing.search import Bounds
from decider.units import GRAVITY

# A plain line, and then each thing that can be added to it.
_ITEMS = ("plain", "has_plate", "has_breaker", "has_reducer", "depends_on_valve", "wall", "bends")
_SHORT = 1e9  # USD: ranks a guard that may pass too little behind any that passes more
_TYPICAL_VELOCITY, _TYPICAL_JET = 3.5, 7.0  # m/s
_TYPICAL_FRICTION = 1.1  # over the least
_BLOCK = 40_000  # estimates at a time, so that they stay in the processor's cache


def heaviest_piece(pipes: Pipes, rules: Rules) -> Array:
    """The heaviest thing that cannot be cut smaller."""
    shortest = pipes.mass * rules.logistics.shortest_piece
    fitting = rules.built(siphon_parts).heaviest(pipes.fitting_scale)
    return np.maximum(np.maximum(shortest, pipes.tool_weight), fitting)


class Ranking:
    def __init__(self, catalog: Catalog, most: int, rules: Rules) -> None:
        self.catalog, self.most, self.rules = catalog, most, rules
        pipes, crew = catalog.main, rules.prices.crew
        joint, rows = pipes.joint_price + crew * pipes.joint_time, len(pipes.size)
        added = dict(zip(_ITEMS, np.eye(len(_ITEMS)).repeat(rows, axis=1), strict=True))
        fused, hose, scale = (
            np.tile(each, len(_ITEMS))
            for each in (1 * pipes.fused, 1 * pipes.is_hose, pipes.fitting_scale)
        )
        facts = dict.fromkeys(fittings.PART_FACTS, 0 * fused) | added
        facts |= {"high_points": 1 + 0 * fused, "is_fused": fused, "has_foot_valve": hose}
        guards = added["has_plate"], added["has_breaker"], added["has_reducer"]
        facts |= fittings.flange_facts(*guards, added["wall"] * fused, hose)
        kit = rules.built(kits_before_flow)(scale, facts)
        joints = fittings.fitting_joints(facts).reshape(-1, rows)
        price = kit.line_price.reshape(-1, rows) + joints * joint
        price[1:] -= price[0]
        self.prices = dict(zip(_ITEMS, price, strict=True))  # with their joints, by catalog row

        diameter, preference = pipes.inside_diameter, rules.siphon.preference
        area, lone, outside = pipe_area(diameter), max(preference.single, 1), pipes.outside_diameter
        self.terms: PipeTerms = estimate.pipe_terms(
            flow_factor=area * np.sqrt(2 * GRAVITY),
            friction=_TYPICAL_FRICTION * pipes.least_friction / diameter,
            clearing=np.sqrt(GRAVITY * diameter**5),
            held=catalog.held,
            may_break=~pipes.is_hose,
            price=pipes.price,
            joint=joint,
            stock_length=pipes.stock_length,
            mass=pipes.mass,
            heaviest=heaviest_piece(pipes, rules),
            kit_price=price[0] + crew * placing_time(pipes, rules),
            kit_weight=kit.line_weight[:rows],
            stone=apron(area * _TYPICAL_VELOCITY, diameter, rules, _TYPICAL_JET).volume,
            bend=self.prices["bends"],
            radius=np.where(pipes.bend_ratio > 0, pipes.bend_ratio * outside, np.inf),
            straight=rules.siphon.bending.straight * outside * ~pipes.is_hose,
            tee_radius=rules.siphon.bending.at_fitting * outside,
            breaker=self.prices["has_breaker"],
            once=kit.site_price[:rows] + pipes.tool_price + crew * rules.logistics.crew_time.set_up,
            preference=pipes.preference,
            single=np.where(at_most(pipes.size, preference.single_size), 1, lone),
        )

    def _joints_hold(self, duty: Duty) -> float:
        limit = strength.joint_limit(duty.sites, self.rules)
        return float(limit.value) if limit else np.inf

    def bounds(self, duty: Duty) -> Bounds:
        rules, candidates = self.rules, len(self.catalog.held)
        sites = estimate.site_terms(duty, bare_line(duty, rules), rules)
        creep, joints = creep_shares(duty, self.catalog, rules)[1], self._joints_hold(duty)
        pipes = self.terms.take(np.arange(candidates)[:, np.newaxis])
        bounds, step = np.empty((len(duty), candidates), np.float32), max(_BLOCK // candidates, 1)
        for start in range(0, len(duty), step):
            rows = slice(start, start + step)
            shares = creep[self.catalog.material_row, rows]
            guess = Estimate(pipes, sites.take(rows), shares, joints, self.most, rules)
            bounds[rows] = np.where(guess.possible, guess.rank, np.inf).T
        return Bounds(bounds.T, lambda some, _: sites.take(some))

    def estimate(self, draft: Draft, sites: SiteTerms | None = None) -> Estimate:
        rules, duty = self.rules, draft.duty
        pipes, sites = (
            self.terms.take(draft.picks),
            sites or estimate.site_terms(duty, draft.bare, rules),
        )
        creep = at(draft.creep, self.catalog.material_row[draft.picks])
        return Estimate(pipes, sites, creep, self._joints_hold(duty), self.most, rules)

    def _guard_costs(self, draft: Draft, options: Options) -> dict[Guard, Array]:
        """What each adds to a line, less what a smaller or lighter leg saves."""
        price = {item: each[draft.picks] for item, each in self.prices.items()}
        access, main = draft.duty.access, self.catalog.main
        freight = access.price / access.load
        own = {
            Guard.LIGHT_LEG: price["wall"],
            Guard.SMALL_LEG: price["has_reducer"],
            Guard.BREAKER: price["has_breaker"] * ~options.needs_breaker,
            Guard.VALVE: price["depends_on_valve"],
        }
        costs = {}
        for guard, option in options.by_guard.items():
            cost = own.get(guard, 0) + option.has_plate * price["has_plate"]
            if (lower := option.lower) is not None:
                lighter = draft.pipes.mass - main.mass[lower]
                saved = draft.pipes.price - main.price[lower] + freight * lighter
                cost = cost - np.where(option.possible, saved * option.lower_length, 0)
            costs[guard] = cost
        return costs

    def cheapest_guard(self, draft: Draft, options: Options, guess: Estimate) -> Array:
        """With its stone, for the lines that it needs. In haste, the one that passes most."""
        rules, duty = self.rules, draft.duty
        guards = np.array(list(options.by_guard))
        possible, flow, jet, leg = (
            np.array([value + np.zeros(len(duty)) for value in column])
            for column in zip(
                *((o.possible, o.flow, o.jet, o.lower_length) for o in options.by_guard.values()),
                strict=True,
            )
        )
        rank = np.where(possible, 0.0, np.inf)
        if (rows := np.flatnonzero(possible.sum(axis=0) > 1)).size:
            costs = self._guard_costs(draft, options)
            flow, jet, leg = (each.take(rows, axis=1) for each in (flow, jet, leg))
            stone = apron(flow, draft.pipes.inside_diameter[rows], rules, jet).volume
            cost = np.array([costs[guard][rows] for guard in options.by_guard]) + guess.each[rows]
            cost += (stone - self.terms.stone[draft.picks[rows]]) * guess.site.stone[rows]
            cost *= np.where(leg > 0, rules.siphon.guard.second_pipe, 1)
            margin = rules.drawdown.reserve * rules.siphon.guard.count_margin
            lines = duty.critical_need[rows] * margin / flow
            hurried = (duty.sites.emergency | duty.sites.quickest)[rows]
            short = hurried | (lines * rules.drawdown.reserve > self.most)
            least = draft.duty.sites.shared.siphon.count or 1
            cost *= np.clip(np.ceil(lines), least, self.most)
            rank[:, rows] += np.nan_to_num(cost + short * _SHORT / flow, nan=0, posinf=1e30)
        return guards[rank.argmin(axis=0)]
