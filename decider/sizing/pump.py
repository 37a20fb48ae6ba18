"""Choose the pumps: their class, number, standby, power and fuel."""

from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array, friction, pump
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing import pump_line
from decider.sizing.cost import Costs, monitoring_cost, size_ratio
from decider.sizing.duty import Duty, Run
from decider.sizing.outlet import Apron, apron
from decider.sizing.pump_classes import (
    Discharges,
    Pumps,
    discharges,
    pumps_for,
    shut_off_pressure,
)
from decider.sizing.pump_fleet import Fleet, Fleets, duty_per_standby, placing_time, pump_parts
from decider.sizing.pump_line import PumpLine
from decider.sizing.rows import ROUNDING
from decider.sizing.search import Outcome
from decider.sizing.siphon_line import submergence
from decider.sizing.sites import ACCESS, POWER, Sites
from decider.units import DAY

_LEAST_FRICTION = 0.011  # the Darcy factor of any hose or pipe, at any speed that a pump drives


class Setting(NamedTuple):
    """Where the pump stands as the water falls."""

    moves: Array
    lift: Array  # above the water, at its greatest; negative for a submersible
    highest_lift: Array  # that its NPSH and its priming allow


@record
class PumpTrial:
    duty: Duty
    laid: PumpLine
    discharge: Discharges
    run: Run
    flow: Array  # of each duty pump, at each level
    setting: Setting
    fleet: Fleet
    power: Array  # drawn by all duty pumps
    fuel: Array  # in all
    fuel_loads: Array
    carried: Array
    part_facts: dict[str, Array]
    apron: Apron
    running: Array
    hire_time: Array
    costs: Costs
    outcome: Outcome


def avoids_suction(sites: Sites, rules: Rules) -> Array:
    """Where the pool falls far, or the release may not stop while pumps are moved."""
    return (sites.drop > rules.number("pump.suction.far_fall") * ROUNDING) | (sites.held_flow > 0)


class PumpSizer:
    def __init__(self, site: Site, rules: Rules) -> None:
        self.rules = rules
        self.pumps = pumps_for(site, rules)
        self.parts = rules.built(pump_parts)
        self.most = max(int(rules.number("pump.most_duty")), 1)

    @property
    def candidates(self) -> int:
        return len(self.pumps.size)

    def bounds(self, duty: Duty) -> Array:
        sites, rules = duty.sites, self.rules
        pumps = self.pumps.take(np.arange(self.candidates)[:, np.newaxis])
        path = pump_line.discharge_path(sites, np.zeros(len(sites)), rules)
        speed = pump_line.engine_speed(pumps.derates, sites, rules)
        lift = (
            path.top - sites.target + pumps.discharge_bore / 2 * (not sites.shared.siphon.profile)
        )
        stages = pump_line.stages_for(lift, pumps.heads[0] * speed**2, rules)
        bore = pumps.discharge_bore
        k = 1 + pump_line.discharge_losses(path, rules)[0]
        k = k + _LEAST_FRICTION * path.distance[path.crest_node] / bore
        resistance = k * friction.velocity_head_factor(bore) / stages
        static = (path.top - sites.pool) / stages
        most = np.minimum(
            pump.crossing(pumps.flows, pumps.heads, static / speed**2, resistance), pumps.runout
        )
        most = np.minimum(most * speed, self._most_unboiled(pumps, sites))
        least = duty.need / np.maximum(most, 1e-12)
        count = np.clip(np.ceil(least * rules.number("drawdown.reserve")), 1, self.most)

        # More pumps may finish sooner, but never in fewer pump-days than this.
        shortest, volume = self._least_running(duty)
        pump_time = np.maximum(count * shortest, volume / np.maximum(most, 1e-12))
        standby = np.ceil(count / duty_per_standby(rules))
        standby_time = np.maximum(standby * shortest, pump_time / duty_per_standby(rules))
        times = pump_time, standby_time, np.maximum(shortest, pump_time / self.most)
        cost = self._ranking_cost(pumps, duty, path.length, stages, count, standby, *times)
        possible = (least <= self.most) & (most > 0) & self._can_be_brought(pumps, duty)
        possible &= sites.power != POWER.index("none")
        return np.where(possible, cost * self._preference(pumps, sites), np.inf)

    def _most_unboiled(self, pumps: Pumps, sites: Sites) -> Array:
        """The flow at which each pump runs short of NPSH, with no loss in its inlet."""
        needed = pump_line.npsh_needed(self.pumps.npsh, self.rules).T
        lifts = pump_line.least_lift(pumps.submersible, sites, self.rules)
        available = pump_line.suction_head(sites, lifts, self.rules)
        return np.array(list(map(np.interp, available, needed, self.pumps.flows.T)))

    def _ranking_cost(
        self,
        pumps: Pumps,
        duty: Duty,
        length: Array,
        stages: Array,
        count: Array,
        standby: Array,
        pump_time: Array,
        standby_time: Array,
        running: Array,
    ) -> Array:
        """The main costs, which grow with every argument, so that lower bounds give a lower bound.

        It leaves out the inlet hose, the stone, moving the pumps, and all rounding.
        """
        rules, sites, access = self.rules, duty.sites, duty.access
        extra, crew = rules.number("prices.rental_extra"), rules.number("prices.crew")
        freight = access.price / access.load
        on_grid = pumps.electric & (sites.power == POWER.index("grid"))
        # Duty and standby generators, or on the grid the standby alone.
        supply = pumps.electric * pumps.rated_power * rules.number("pump.generator.margin")
        supply = supply * (2 - on_grid)
        fuel_freight = freight * (sites.access > 0) * rules.number("logistics.fuel_density")
        energy = self._energy_price(pumps, on_grid) + fuel_freight * pumps.fuel_per_joule * ~on_grid
        rent = stages * (pumps.rent + supply * rules.number("pump.generator.rent"))
        rent = rent + rules.number("pump.discharge.rent") * pumps.discharge_bore * length
        line = self.parts.least(pumps.fitting_scale, True)
        placing = stages * (crew * placing_time(pumps, rules) + 2 * freight * pumps.weight)
        generator = stages * (supply * rules.number("pump.generator.weight")) * 2 * freight
        return (
            pump_time * (rent + stages * pumps.rated_power * energy)
            + count * (rent * extra + placing + generator + line.price)
            + (standby_time + standby * extra) * (stages * pumps.rent)
            + standby * placing
            + monitoring_cost(running, pumps.check_interval, rules)
            + access.freight(2)
        )

    def evaluate(self, duty: Duty, picks: Array) -> PumpTrial:
        sites, rules, pumps = duty.sites, self.rules, self.pumps.take(picks)
        laid = pump_line.build_line(duty, pumps, rules)
        kinds = rules.built(discharges)
        suits = (kinds.largest[:, np.newaxis] * 1.001 >= pumps.discharge_bore) & (
            kinds.rating[:, np.newaxis] >= shut_off_pressure(laid.heads[0])
        )
        discharge = kinds.take(suits.argmax(axis=0))
        muster = Fleets(duty, laid, discharge, rules)
        count = duty.fewest(laid.capacity, self.most, lambda count: muster(count).ready, rules)
        fleet = muster(count)
        run = duty.drawdown.run(count * laid.capacity, fleet.ready)
        flow = run.release / count
        peak = flow.max(axis=0)
        setting = self._setting(sites, laid, peak)

        running = duty.running_time(run.seconds, rules)
        hire_time = running + rules.number("prices.rental_extra")
        each = pump.read_curve(pumps.flows, pumps.powers, flow[[0, -1]] / laid.speed).max(axis=0)
        power = count * laid.stages * each * laid.speed**3
        on_grid = muster.on_grid
        daily_fuel = np.where(on_grid, 0, power * DAY * pumps.fuel_per_joule)
        fuel = daily_fuel * running / DAY
        fuel_density = rules.number("logistics.fuel_density")
        fuel_loads = duty.access.loads(fuel * fuel_density)
        facts = {
            "submersible": pumps.submersible,
            "high_points": np.full(len(duty), laid.system.path.high_points),
        }
        stones = apron(peak, pumps.discharge_bore, rules)
        generator_power = (fleet.generators + pumps.electric) * fleet.generator_power
        hose = fleet.hose_lengths * discharge.length * pumps.discharge_bore
        hose = hose + fleet.lines * laid.inlet_length * laid.inlet_bore
        rent = (
            fleet.units * pumps.rent
            + generator_power * rules.number("pump.generator.rent")
            + hose * rules.number("pump.discharge.rent")
        )
        moving = setting.moves * count * rules.number("logistics.crew_time.move")
        moving = moving * size_ratio(pumps.size, rules)
        costs = Costs(
            materials=self.parts.kit(fleet.lines, pumps.fitting_scale, facts).price
            + fleet.lines * stones.volume * rules.number("prices.riprap"),
            rental=rent * hire_time,
            # Hired equipment goes back. By road, the price of fuel includes its delivery.
            freight=duty.access.freight(2 * fleet.loads + fuel_loads * (sites.access > 0)),
            fuel=power * running * self._energy_price(pumps, on_grid),
            labour=(fleet.crew_time + moving) * rules.number("prices.crew"),
            monitoring=monitoring_cost(running, pumps.check_interval, rules),
        )

        carried = (
            self._can_be_brought(pumps, duty)
            & (fleet.heaviest <= duty.access.piece * ROUNDING)
            & (fleet.loads <= duty.access.most_loads)
            & (daily_fuel * fuel_density <= duty.access.load * duty.access.loads_per_day)
        )
        powered = sites.power != POWER.index("none")
        works = laid.sound & suits.any(axis=0) & carried & run.meets_goal & powered
        preference = self._preference(pumps, sites) * duty.haste_factor(run)
        times = count * running, fleet.standby * running, running
        length = laid.system.path.length
        ranking = self._ranking_cost(pumps, duty, length, laid.stages, count, fleet.standby, *times)
        outcome = Outcome(
            rank=np.where(works, ranking * preference, np.inf),
            pick=picks,
            top=duty.top,
            haste=np.full(len(duty), duty.drawdown.haste),
            count=count,
            standby=fleet.standby,
            length=length,
            flow=peak * count,
            seconds=run.seconds,
            ready=fleet.ready,
            cost=costs.total,
            haul_time=duty.access.haul_time(fleet.loads + fuel_loads),
            daily_fuel=daily_fuel,
            check_interval=pumps.check_interval,
            priming_time=moving,
            head_share=pump.read_curve(laid.flows, laid.heads, laid.capacity[-1]) / laid.heads[0],
        )
        return PumpTrial(
            duty, laid, discharge, run, flow, setting, fleet, power, fuel, fuel_loads, carried,
            facts, stones, running, hire_time, costs, outcome,
        )  # fmt: skip

    def _setting(self, sites: Sites, laid: PumpLine, peak: Array) -> Setting:
        rules, pumps = self.rules, laid.pumps
        needed = pump_line.npsh_needed(pump.read_curve(pumps.flows, pumps.npsh, peak), rules)
        loss = laid.system.inlet_resistance * peak**2
        highest = pump_line.suction_head(sites, 0, rules) - loss - needed
        highest = np.minimum(highest, pump_line.priming_lift(sites, rules))
        above_water = rules.number("pump.suction.above_water")
        stands = np.maximum(np.ceil(sites.drop / np.maximum(highest - above_water, 0.01) - 1e-6), 1)
        from_crest = sites.crest + above_water - sites.target
        lift = np.where(from_crest <= highest, from_crest, above_water + sites.drop / stands)
        depth = submergence(peak, laid.inlet_bore, rules)
        submersible = pumps.submersible
        return Setting((stands - 1) * ~submersible, np.where(submersible, -depth, lift), highest)

    def _least_running(self, duty: Duty) -> tuple[Array, Array]:
        """Lower bounds on the running time and on the volume pumped."""
        sites, drawdown = duty.sites, duty.drawdown
        by_rate = sites.drop / drawdown.rate_limit(sites.within)
        # Without a safe rate, a deadline or a held release can make the pool fall faster.
        limited = (sites.max_rate < np.inf) | ((sites.deadline == np.inf) & (sites.held_flow == 0))
        timed = (sites.time_allowed < np.inf) & (sites.drop > 0)
        shortest = np.fmax(np.where(timed & limited, by_rate, 0), sites.duration)
        unaided = timed & (sites.existing_release <= sites.inflow)
        return shortest, np.where(unaided, 0.99 * sites.volume(sites.pool, sites.target), 0)

    def _energy_price(self, pumps: Pumps, on_grid: Array) -> Array:
        burnt = pumps.fuel_per_joule * pumps.fuel_price
        return np.where(on_grid, self.rules.number("prices.electricity"), burnt)

    def _can_be_brought(self, pumps: Pumps, duty: Duty) -> Array:
        by_road = duty.sites.access == ACCESS.index("road")
        fits = (pumps.weight <= duty.access.piece) & (pumps.length <= duty.access.length)
        return fits & (by_road | ~pumps.needs_road)

    def _preference(self, pumps: Pumps, sites: Sites) -> Array:
        avoided = avoids_suction(sites, self.rules) & ~pumps.submersible
        return np.where(avoided, self.rules.number("pump.suction.last_resort"), 1)
