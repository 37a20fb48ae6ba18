"""Choose the pipe, its guard and the number of siphon lines."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from decider.calc.check import ROUNDING, Check, all_allow
from decider.calc.term import Term, given, traced
from decider.hydraulics import Array, ends, friction
from decider.methods.siphon import air, fittings, jet, ranking
from decider.methods.siphon.bare import Draft, draft_line
from decider.methods.siphon.delivery import Deliveries, Delivery
from decider.methods.siphon.estimate import Estimate, SiteTerms, check_interval, visit_rate
from decider.methods.siphon.guards import Guard, guards_for, options_for
from decider.methods.siphon.kit import kits_after_flow
from decider.methods.siphon.line import SiphonLine, build_line
from decider.methods.siphon.pipes import catalog_for, open_catalog
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing.cost import Costs, least_running
from decider.sizing.duty import Duty
from decider.sizing.logistics import carrying_checks
from decider.sizing.outlet import apron
from decider.sizing.search import Bounds, Outcome, Trial
from decider.sizing.works import SiteWorks

_LEAST_FLOW = 1e-9  # m³/s


@record
class SiphonTrial(Trial):
    line: SiphonLine
    lines: Array  # running, at each level
    piece_length: Array
    heaviest: Array
    delivery: Delivery
    ballast: Term  # for each line
    priming_time: Term  # of each line
    owned: bool  # the pipe is on hand


def _ballast(line: SiphonLine, duty: Duty, rules: Rules) -> Term:
    path, pipes, sites = line.path, line.pipes, duty.sites
    sunken = np.clip(
        (sites.pool - path.elevation[0]) / np.maximum(path.sines[0], 0.01), 0, path.length
    )
    uplift = traced(
        ends.uplift,
        given("D_o", pipes.outside_diameter, "length", "Outside diameter"),
        given("w", pipes.mass, "weight_per_length", "Weight of the pipe"),
        given("ρ", sites.density, "density", "Density of water"),
    )
    factor = given("f_b", rules.siphon.ballast_factor, None, "Ballast factor")
    ballast = factor * uplift * given("L_w", sunken, "length", "Length under water")
    return ballast.named(
        "W_b",
        "weight",
        "Ballast, as weighed under water",
        reference="Uplift: derived from MT, siphon inlet",
    )


def priming_volume(line: SiphonLine) -> Array:
    areas = friction.pipe_area(line.hydraulics.diameter[:-1])
    return (areas * line.path.lengths).sum(axis=0)


def _priming_time(line: SiphonLine, rules: Rules) -> Term:
    volume = given("V_L", priming_volume(line), "liquid", "Volume of one line")
    rate = given("Q_f", rules.siphon.priming.fill_rate, "pump_flow", "Flow of the fill pump")
    return (volume / rate).named("t_p", "minutes", "Time to fill one line")


def _flow_check(line: SiphonLine) -> Check:
    return Check(
        id="flows",
        title="Flow at the lowest pool",
        demand=given("Q_min", _LEAST_FLOW, "flow", "Any flow"),
        capacity=given("Q_c", line.capacity[-1], "flow", "Capacity of one line"),
        relation=">=",
        unit="m3/s",
        only_if_failed=True,
        objection="It carries no water at the lowest pool.",
    )


def _decided_guard(duty: Duty) -> Array | None:
    return None if duty.count is None or duty.variant is None else duty.variant.astype(int)


def _kinds(variants: Array) -> list[Guard]:
    return [guard for guard in Guard if (variants == guard).any()]


def _most_lines(rules: Rules) -> int:
    return max(int(rules.siphon.most_lines), 1)


def _open_ranking(rules: Rules) -> ranking.Ranking:
    return ranking.Ranking(rules.built(open_catalog), _most_lines(rules), rules)


class SiphonSizer:
    """`guards` narrows those that the site allows. With only one, it is used where it can be."""

    owned = False

    def __init__(self, site: Site, rules: Rules, guards: Collection[Guard] = ()) -> None:
        self.rules, self.guards = rules, tuple(guards or guards_for(site))
        self.catalog = catalog_for(site, rules)
        self.fixed_count = site.siphon.count
        self.most = self.fixed_count or _most_lines(rules)
        if self.catalog is rules.built(open_catalog) and not self.fixed_count:
            self.ranking = rules.built(_open_ranking)
        else:
            self.ranking = ranking.Ranking(self.catalog, self.most, rules)

    @property
    def candidates(self) -> int:
        return len(self.catalog.main.size)

    def bounds(self, duty: Duty) -> Bounds:
        return self.ranking.bounds(duty)

    def guarded(self, draft: Draft, guess: Estimate | None = None) -> SiphonLine:
        """With the guard that is already decided, or the only one, or else the cheapest."""
        guard = _decided_guard(draft.duty)
        options = options_for(draft, self.guards if guard is None else _kinds(guard), self.rules)
        if guard is None and guess and len(self.guards) > 1:
            guard = self.ranking.cheapest_guard(draft, options, guess)
        elif guard is None:
            guard = np.full(len(draft.duty), self.guards[0])
        return build_line(draft, options.fit(guard, draft), self.rules)

    def fixed_lines(self, line: SiphonLine) -> Array | None:
        return np.full(len(line.guard), float(self.fixed_count)) if self.fixed_count else None

    def own_checks(self, line: SiphonLine) -> list[Check]:
        return line.checks

    def evaluate(self, duty: Duty, picks: Array, estimates: SiteTerms | None = None) -> SiphonTrial:
        rules, nothing = self.rules, np.zeros(len(duty))
        draft = draft_line(duty, self.catalog, picks, rules)
        # A design that is only being worked out again has no rivals to be ranked against.
        guess = self.ranking.estimate(draft, estimates) if _decided_guard(duty) is None else None
        line = self.guarded(draft, guess)
        longest = np.minimum(line.pipes.stock_length, duty.access.length)
        piece_length = np.minimum(longest, duty.access.piece / line.pipes.mass)
        most_flow, fastest = jet.worst_jet(line)
        stones = apron(most_flow, line.end_pipes.inside_diameter, rules, fastest)
        works = SiteWorks(duty.sites, duty.access, stones, rules)
        facts = fittings.line_facts(line, rules)
        delivery_for = Deliveries(line, facts, piece_length, works, self.owned, rules)

        if (fixed := self.fixed_lines(line)) is not None:
            duty = replace(duty, count=fixed, variant=line.guard)
        visits = visit_rate(duty, rules)
        thrifty = (
            _thrifty_count(duty, line, guess.each, visits) if guess and duty.count is None else 1
        )
        count, delivery, run = duty.plan(line.capacity, self.most, delivery_for, rules, thrifty)
        running = duty.running_time(run.seconds, rules)
        # Fewer, fuller lines clear their air better than many throttled ones.
        lines = np.ceil(run.release / np.maximum(line.capacity, 1e-30) / ROUNDING)
        flow = run.release / np.maximum(lines, 1)
        facts["holds_air"] = ~air.air_check(line, flow, rules).passes
        facts["needs_baffle"] = air.needs_baffle(line, duty.drawdown.levels, flow, rules)

        ballast = _ballast(line, duty, rules)
        materials = self._materials_cost(line, count, delivery, facts, ballast)
        costs = Costs(
            materials=materials + delivery_for.kit.price(count) + works.price(count),
            rental=nothing,
            freight=duty.access.freight(delivery.loads) * (not self.owned),
            fuel=nothing,
            labor=(delivery.crew_time + delivery.shop_time) * rules.prices.crew,
            monitoring=running * visits,
        )
        heaviest = np.maximum(
            ranking.heaviest_piece(line.pipes, rules), piece_length * line.pipes.mass
        )
        carrying = carrying_checks(duty.sites, duty.access, heaviest, delivery.loads)
        own = self.own_checks(line)
        checks = [*own, _flow_check(line), *carrying]
        rank = costs.total
        if guess:
            building = guess.building(count, facts["holds_air"])
            rank = np.maximum(building + costs.monitoring, guess.rank)
        priming_time = _priming_time(line, rules)
        outcome = Outcome.of(
            duty,
            run,
            np.where(all_allow(checks), rank, np.inf),
            rules,
            pick=picks,
            variant=line.guard,
            count=count,
            standby=nothing,
            length=line.path.length,
            cost=costs.total,
            haul_time=duty.access.haul_time(delivery.loads),
            daily_fuel=nothing,
            check_interval=check_interval(duty, rules),
            priming_time=count * priming_time.value,
            head_share=nothing,
        )
        return SiphonTrial(
            method="siphon",
            duty=duty,
            checks=checks,
            passes_checks=all_allow(own),
            carried=all_allow(carrying),
            capacity=line.capacity,
            flow=flow,
            run=run,
            running=running,
            lead_time=delivery.lead,
            installing_from=delivery.lead,
            apron=stones,
            part_facts=facts,
            family=line.pipes.material,
            costs=costs,
            outcome=outcome,
            line=line,
            lines=lines,
            piece_length=piece_length,
            heaviest=heaviest,
            delivery=delivery,
            ballast=ballast,
            priming_time=priming_time,
            owned=self.owned,
        )

    def _materials_cost(
        self,
        line: SiphonLine,
        count: Array,
        delivery: Delivery,
        facts: dict[str, Array],
        ballast: Term,
    ) -> Array:
        pipes = line.pipes
        pipe = sum(
            number * piece.pipes.stock_length * piece.pipes.price
            for number, piece in zip(delivery.stock_lengths, line.pieces, strict=True)
        )
        return (
            self.rules.built(kits_after_flow)(pipes.fitting_scale, facts).price(count)
            + pipe * (not self.owned)
            + delivery.joints * pipes.joint_price
            + pipes.tool_price
            + count * ballast.value * self.rules.prices.ballast
        )


def _thrifty_count(duty: Duty, line: SiphonLine, each: Array, visits: Array) -> Array:
    """The number of lines up to which one more saves its own cost in visits."""
    sites, flow = duty.sites, np.maximum(line.capacity.mean(axis=0), _LEAST_FLOW)
    shortest, volume = least_running(sites, duty.drawdown.rate_limit(sites.within))
    gain = sites.inflow - sites.existing_release
    best = (np.sqrt(visits * volume * flow / each) + gain) / flow
    useful = np.minimum(volume / np.maximum(shortest, 1) + gain, sites.max_discharge) / flow
    # More lines start later, which a deadline or an emergency may not bear.
    free = (sites.deadline == np.inf) & ~sites.emergency & (volume > 0)
    return np.where(free, np.floor(np.minimum(best + 0.5, useful)), 1)
