"""Choose the pumps: their class, number, standby, power and fuel."""

from dataclasses import replace

import numpy as np

from decider.calc.check import Check, all_allow
from decider.calc.term import given
from decider.hydraulics import Array, pump
from decider.methods.pump.classes import Pumps
from decider.methods.pump.energy import Energy, energy_for
from decider.methods.pump.estimate import Estimate, estimate, typical_lines
from decider.methods.pump.fleet import Fleet, Fleets
from decider.methods.pump.line import PumpLine, build_line, jet_velocity
from decider.methods.pump.setting import Setting, preference, setting_for
from decider.records import record
from decider.rulebook import Rules
from decider.site.model import PumpOnHand
from decider.sizing.cost import Costs, billed
from decider.sizing.duty import Duty
from decider.sizing.logistics import access_limit, carrying_check, carrying_checks, monitoring_rate
from decider.sizing.outlet import apron
from decider.sizing.rows import blocks
from decider.sizing.search import Bounds, Outcome, Trial
from decider.sizing.sites import ACCESS
from decider.sizing.works import SiteWorks


@record
class PumpTrial(Trial):
    line: PumpLine
    fleet: Fleet
    energy: Energy
    rental_time: Array  # as billed, at the daily rate
    machine_time: Array  # the same, for the machine that places the pumps
    owned: bool

    @property
    def setting(self) -> Setting:
        return self.line.setting


def _pump_carrying_checks(pumps: Pumps, duty: Duty) -> list[Check]:
    sites, access = duty.sites, duty.access
    longest = access_limit(
        sites, "length", access.length, "length", "Longest piece that can be carried"
    )
    needs_road = given("r", pumps.needs_road * 1.0, None, "Need for a road")
    road = given("r_a", (sites.access == ACCESS.index("road")) * 1.0, None, "Road to the dam")
    return [
        carrying_check(
            "length", sites, given("L_p", pumps.length, "length", "Longest piece"), longest, "m"
        ),
        carrying_check("road", sites, needs_road, road),
    ]


class PumpSizer:
    def __init__(self, pumps: Pumps, rules: Rules, owned: PumpOnHand | None = None) -> None:
        self.rules, self.pumps, self.owned = rules, pumps, owned
        self.typical = typical_lines(pumps, rules)
        self.most = max(int(rules.pump.most_duty), 1)

    @property
    def candidates(self) -> int:
        return len(self.pumps.size)

    def bounds(self, duty: Duty) -> Bounds:
        rules, picks = self.rules, np.arange(self.candidates)[:, np.newaxis]
        pumps, typical = self.pumps.take(picks), self.typical.take(picks)
        ranks, cost, worthwhile = np.empty((3, self.candidates, len(duty)))
        shortest = np.empty(len(duty))
        for rows in blocks(len(duty), 4 * self.candidates):
            some = duty.take(rows)
            setting = setting_for(pumps, some, rules)
            quick, possible = estimate(pumps, typical, setting, some, rules)
            possible &= all_allow(_pump_carrying_checks(pumps, some))
            rank = quick.cost * preference(pumps, setting, some.sites, quick.shortest, rules)
            ranks[:, rows] = np.where(possible, rank, np.inf)
            cost[:, rows], shortest[rows], worthwhile[:, rows] = quick
        return Bounds(ranks, lambda i, j: Estimate(cost[j, i], shortest[i], worthwhile[j, i]))

    def evaluate(self, duty: Duty, picks: Array, estimates: Estimate | None = None) -> PumpTrial:
        sites, access, rules, pumps = duty.sites, duty.access, self.rules, self.pumps.take(picks)
        line = build_line(duty, pumps, rules, boosted=not self.owned)
        # The stone must stand a pump that someone runs at full speed.
        most, diameter = line.capacity[0], pumps.discharge_diameter
        stones = apron(most, diameter, rules, jet_velocity(most, diameter, sites, rules))
        works = SiteWorks(sites, access, stones, rules)
        fleet_for = Fleets(duty, line, works, self.owned, rules)
        quick = estimates or estimate(pumps, self.typical.take(picks), line.setting, duty, rules)[0]
        enough = (quick.worthwhile - 0.5) * most / rules.drawdown.reserve
        wanted = replace(duty, need=np.maximum(duty.need, enough))
        count, fleet, run = wanted.plan(line.capacity, self.most, fleet_for, rules)
        running = duty.running_time(run.seconds, rules)
        energy = energy_for(duty, line, count, run, running, fleet_for.on_grid, rules)

        limits = rules.pump.setting
        rental_time = billed(running + rules.prices.rental_extra, rules)
        # Where pumps follow the water down, the machine stays to pull them back.
        machine_time = np.maximum(limits.machine_time, (line.setting.moves > 0) * rental_time)
        machine_time = machine_time * line.setting.needs_machine
        # Rented equipment goes back. By road, the price of fuel includes its delivery.
        loads = fleet.loads + fleet.rented_loads + energy.fuel_loads * (sites.access > 0)
        costs = Costs(
            materials=fleet.lines * fleet_for.line_parts.price
            + fleet_for.site_parts.price
            + works.price(fleet.lines)
            + fleet.gravel * limits.gravel
            + fleet.grid_power * rules.pump.generator.connection,
            rental=self._rent(line, count, fleet) * rental_time
            + limits.machine_rent * machine_time,
            freight=access.freight(loads),
            fuel=energy.cost,
            labor=(fleet.crew_time + fleet.other_time) * rules.prices.crew,
            monitoring=running * monitoring_rate(pumps.check_interval, sites, access, rules),
        )
        carrying = self._carrying_checks(duty, pumps, fleet, energy)
        checks, total = [*line.checks, *carrying], costs.total
        longer = np.maximum(running, quick.shortest)
        rank = np.maximum(total, quick.cost) * preference(pumps, line.setting, sites, longer, rules)
        outcome = Outcome.of(
            duty,
            run,
            np.where(all_allow(checks), rank, np.inf),
            rules,
            pick=picks,
            count=count,
            standby=fleet.standby,
            length=line.system.path.length,
            cost=total,
            haul_time=access.haul_time(fleet.loads + energy.fuel_loads),
            daily_fuel=energy.daily_fuel,
            check_interval=pumps.check_interval,
            priming_time=fleet.moving_time,
            head_share=pump.read_curve(line.flows, line.heads, line.capacity[-1]) / line.heads[0],
        )
        return PumpTrial(
            method="pump",
            duty=duty,
            checks=checks,
            passes_checks=all_allow(line.checks),
            carried=all_allow(carrying),
            capacity=line.capacity,
            flow=run.release / count,
            run=run,
            running=running,
            lead_time=fleet_for.lead,
            installing_from=fleet.lead,
            apron=stones,
            part_facts=fleet_for.part_facts,
            family=pumps.drive,
            costs=costs,
            outcome=outcome,
            line=line,
            fleet=fleet,
            energy=energy,
            rental_time=rental_time,
            machine_time=machine_time,
            owned=bool(self.owned),
        )

    def _rent(self, line: PumpLine, count: Array, fleet: Fleet) -> Array:
        """For each second at the daily rate. An engine that runs all day costs more."""
        pumps, rules = line.pumps, self.rules
        overtime = rules.prices.round_the_clock
        units = fleet.units + count * line.stages * ~pumps.electric * (overtime - 1)
        sets = fleet.generators * overtime + fleet.standby_generators
        hose = fleet.hose_lengths * line.discharge.length * pumps.discharge_diameter
        hose = hose + fleet.lines * line.inlet_length * pumps.inlet_diameter
        return (
            units * pumps.rent
            + sets * fleet.generator_power * rules.pump.generator.rent
            + hose * rules.pump.discharge.rent
        )

    def _carrying_checks(
        self, duty: Duty, pumps: Pumps, fleet: Fleet, energy: Energy
    ) -> list[Check]:
        sites, access = duty.sites, duty.access
        fuel = given(
            "W_f", energy.daily_fuel * self.rules.logistics.fuel_density, "weight", "Fuel for a day"
        )
        daily = given("W_d", access.load * access.loads_per_day, "weight", "Weight hauled in a day")
        return [
            *carrying_checks(sites, access, fleet.heaviest, fleet.loads),
            *_pump_carrying_checks(pumps, duty),
            carrying_check("fuel", sites, fuel, daily, "kg"),
        ]
