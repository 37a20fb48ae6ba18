"""Choose the pipe and the number of siphon lines."""

import numpy as np

from decider.hydraulics import Array, ends, friction
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing import siphon_line
from decider.sizing.cost import Costs, monitoring_cost
from decider.sizing.duty import Duty, Run
from decider.sizing.layout import Path
from decider.sizing.outlet import Apron, apron
from decider.sizing.pipes import Pipes, catalogue_for
from decider.sizing.rows import ROUNDING
from decider.sizing.search import Outcome
from decider.sizing.siphon_delivery import Deliveries, Delivery, placing_time, siphon_parts
from decider.sizing.siphon_line import SiphonLine
from decider.units import GRAVITY


@record
class SiphonTrial:
    duty: Duty
    laid: SiphonLine
    run: Run
    lines: Array  # running, at each level
    flow: Array  # in each
    piece_length: Array
    heaviest: Array
    carried: Array
    delivery: Delivery
    part_facts: dict[str, Array]
    ballast: Array
    apron: Apron
    running: Array
    costs: Costs
    outcome: Outcome


class SiphonSizer:
    def __init__(self, site: Site, rules: Rules) -> None:
        self.rules = rules
        self.catalogue = catalogue_for(site, rules)
        self.parts = rules.built(siphon_parts)
        self.fixed_count = site.siphon.count
        self.most = self.fixed_count or max(int(rules.number("siphon.most_lines")), 1)

    @property
    def candidates(self) -> int:
        return len(self.catalogue.main.size)

    def holds(self, duty: Duty) -> Array:
        """Whether each candidate's wall may stand each site's loads. No false negatives."""
        sites, pipes, rules = duty.sites, self.catalogue.main, self.rules
        tail, top = siphon_line.tailwater(sites, rules), np.maximum(duty.top, sites.pool)
        vacuum = siphon_line.blocked_vacuum(sites, top, tail)
        outside = vacuum * sites.density * GRAVITY + siphon_line.soil_pressure(sites, rules)
        outside[vacuum > siphon_line.joint_limit(sites, rules)] = np.inf
        return outside <= np.where(pipes.airtight, pipes.allowed, -1)[:, np.newaxis]

    def bounds(self, duty: Duty) -> Array:
        rules, plan = self.rules, duty.sites.shared.siphon
        pipes = self.catalogue.main.take(np.arange(self.candidates)[:, np.newaxis])
        path = siphon_line.shortest_path(duty, rules)
        most = siphon_line.most_flow(duty.sites, path, pipes, duty.critical_level, rules)
        # A fixed length, a crest wall or an outlet leg can each make a line a little quicker.
        least = (
            duty.critical_need
            / (2 if plan.length or plan.crest_wall or plan.outlet_size else 1)
            / most
        )
        count = np.clip(np.ceil(least * rules.number("drawdown.reserve")), 1, self.most)
        each, once = self._line_cost(pipes, path, duty)
        # One line may rank behind two.
        cost = count * each + once
        cost = np.where(count == 1, np.minimum(cost * self._single(pipes), cost + each), cost)
        possible = (least <= self.most) & self.holds(duty)
        possible &= self._heaviest(pipes) <= duty.access.piece
        return np.where(possible, cost * self._many(count) * pipes.preference, np.inf)

    def _line_cost(self, pipes: Pipes, shortest: Path, duty: Duty) -> tuple[Array, Array]:
        """What designs are ranked by: pipe, fittings, labour and freight, for each line and once.

        It leaves out the rounding to stock lengths and loads, and the stone and ballast.
        """
        rules, access, scale = self.rules, duty.access, pipes.fitting_scale
        crew, freight = rules.number("prices.crew"), access.price / access.load
        joints = (pipes.joint_price + crew * pipes.joint_time) / self._piece_length(pipes, duty)
        line, site = self.parts.least(scale, True), self.parts.least(scale, False)
        bends = self.parts.price_of("bends") * scale * ~pipes.flexible
        each = (
            shortest.length * (pipes.price + joints)
            + freight * (shortest.length * pipes.mass + line.weight)
            + bends * shortest.bends
            + (line.price + crew * placing_time(pipes, rules))
        )
        set_up = crew * rules.number("logistics.crew_time.set_up") + access.freight(1)
        return each, site.price + pipes.tool_price + set_up

    def _piece_length(self, pipes: Pipes, duty: Duty) -> Array:
        longest = np.minimum(pipes.stock_length, duty.access.length)
        return np.minimum(longest, duty.access.piece / pipes.mass)

    def _many(self, count: Array) -> Array:
        many = count > self.rules.number("siphon.preference.many_lines")
        return np.where(many, max(self.rules.number("siphon.preference.many"), 1), 1)

    def _single(self, pipes: Pipes) -> Array:
        large = pipes.size > self.rules.number("siphon.preference.single_size") * 1.001
        return np.where(large, max(self.rules.number("siphon.preference.single"), 1), 1)

    def evaluate(self, duty: Duty, picks: Array) -> SiphonTrial:
        sites, rules = duty.sites, self.rules
        laid = siphon_line.build_line(duty, self.catalogue, picks, rules)
        pipes, path, capacity = laid.pipes, laid.path, laid.capacity
        piece_length = self._piece_length(pipes, duty)
        deliver = Deliveries(duty, laid, piece_length, rules)
        count = np.full(len(duty), float(self.most))
        if not self.fixed_count:
            count = duty.fewest(capacity, self.most, lambda lines: deliver(lines).ready, rules)
        delivery = deliver(count)
        run = duty.drawdown.run(count * capacity, delivery.ready)
        # Fewer, fuller lines clear their air better than many throttled ones.
        lines = np.ceil(run.release / np.maximum(capacity, 1e-30) / ROUNDING)
        flow = run.release / np.maximum(lines, 1)

        slowest = np.where(lines > 0, flow, np.inf).min(axis=0)
        clearing = siphon_line.air_clearing_number(path, rules)
        holds_air = ends.discharge_number(slowest, pipes.bore) < clearing
        facts = {
            "bends": path.bends * ~pipes.flexible,
            "high_points": np.full(len(duty), path.high_points),
            "holds_air": holds_air,
            "needs_baffle": self._needs_baffle(duty, laid, flow),
            "has_breaker": ~np.isnan(laid.breaker),
            "has_reducer": np.full(len(duty), self.catalogue.leg is not None),
        }
        wet_length = (sites.pool - path.elevation[0]) / np.maximum(path.sines[0], 0.01)
        uplift = ends.uplift(pipes.outside, pipes.mass, sites.density)
        ballast = (
            uplift * np.clip(wet_length, 0, path.length) * rules.number("siphon.ballast_factor")
        )
        stones = apron(flow.max(axis=0), laid.line.bore[-1], rules)
        materials = (
            self.parts.kit(count, pipes.fitting_scale, facts).price
            + sum(
                number * each.piece.pipes.stock_length * each.piece.pipes.price
                for number, each in zip(delivery.stock_lengths, laid.loads, strict=True)
            )
            + delivery.joints * pipes.joint_price
            + pipes.tool_price
            + count * ballast * rules.number("prices.ballast")
            + count * stones.volume * rules.number("prices.riprap")
        )
        running = duty.running_time(run.seconds, rules)
        interval, nothing = rules.number("siphon.check_interval"), np.zeros(len(duty))
        costs = Costs(
            materials=materials,
            rental=nothing,
            freight=duty.access.freight(delivery.loads),
            fuel=nothing,
            labour=delivery.crew_time * rules.number("prices.crew"),
            monitoring=monitoring_cost(running, interval, rules),
        )

        heaviest = np.maximum(self._heaviest(pipes), piece_length * pipes.mass)
        carried = (heaviest <= duty.access.piece * ROUNDING) & (
            delivery.loads <= duty.access.most_loads
        )
        works = laid.sound & carried & run.meets_goal & (capacity[-1] > 0)
        each, once = self._line_cost(pipes, laid.shortest, duty)
        preference = (
            pipes.preference
            * np.where(count == 1, self._single(pipes), 1)
            * self._many(count)
            * np.where(holds_air, max(rules.number("siphon.preference.holds_air"), 1), 1)
            * duty.haste_factor(run)
        )
        volume = friction.bore_area(pipes.bore) * path.distance[-1]
        outcome = Outcome(
            rank=np.where(works, (count * each + once) * preference, np.inf),
            pick=picks,
            top=duty.top,
            haste=nothing + duty.drawdown.haste,
            count=count,
            standby=nothing,
            length=path.length,
            flow=run.release.max(axis=0),
            seconds=run.seconds,
            ready=delivery.ready,
            cost=costs.total,
            haul_time=duty.access.haul_time(delivery.loads),
            daily_fuel=nothing,
            check_interval=nothing + interval,
            priming_time=count * volume / rules.number("siphon.priming.fill_rate"),
            head_share=nothing,
        )
        return SiphonTrial(
            duty, laid, run, lines, flow, piece_length, heaviest, carried, delivery, facts,
            count * ballast, stones, running, costs, outcome,
        )  # fmt: skip

    def _needs_baffle(self, duty: Duty, laid: SiphonLine, flow: Array) -> Array:
        bore, cover = laid.line.bore[0], duty.drawdown.levels - laid.path.elevation[0]
        even = self.rules.number("siphon.inlet.even_approach")
        needed = np.maximum(
            siphon_line.submergence(flow, bore, self.rules),
            ends.froude_submergence(flow, bore, even),
        )
        return (cover * ROUNDING < needed).any(axis=0)

    def _heaviest(self, pipes: Pipes) -> Array:
        """The heaviest thing that cannot be cut smaller."""
        shortest = pipes.mass * self.rules.number("logistics.shortest_piece")
        fitting = self.parts.heaviest(pipes.fitting_scale)
        return np.maximum(np.maximum(shortest, pipes.tool_weight), fitting)
