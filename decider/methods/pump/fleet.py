"""Standby, generators, hose, earthwork and loads for a number of duty pumps."""

from typing import NamedTuple

import numpy as np

from decider.calc.term import Term, given, traced
from decider.hydraulics import Array
from decider.methods.pump.assembly import part_facts
from decider.methods.pump.classes import Pumps
from decider.methods.pump.line import PumpLine, altitude_factor
from decider.methods.pump.setting import gravel, has_grid
from decider.rulebook import Rules
from decider.site.model import PumpOnHand
from decider.sizing.cost import Parts, read_parts, size_ratio
from decider.sizing.duty import Duty
from decider.sizing.logistics import elapsed, lead_time
from decider.sizing.sites import Sites
from decider.sizing.works import SiteWorks


class Fleet(NamedTuple):
    """What a number of duty pumps takes to bring in and set up."""

    standby: Array
    units: Array  # duty and standby, boosters included
    lines: Array
    generators: Array  # on duty
    standby_generators: Array
    generator_rating: Term  # of each
    grid_power: Array  # what the utility must connect
    hose_lengths: Array
    gravel: Array  # in benches and ramps
    heaviest: Array
    weight: Array
    loads: Array
    rented_loads: Array  # those that go back
    lead: Array  # until the pumps have come and the ground is ready
    crew_time: Array  # from then until the start
    other_time: Array  # the crew's, on earthwork and moves
    moving_time: Array
    ready: Array

    @property
    def generator_power(self) -> Array:
        return self.generator_rating.value


def pump_parts(rules: Rules) -> Parts:
    return read_parts(rules.parts.pump, rules)


def duty_per_standby(rules: Rules) -> float:
    return max(rules.pump.duty_per_standby, 1)


def standby_for(count: Array, rules: Rules) -> Term:
    ratio = given(
        "r_s",
        duty_per_standby(rules),
        None,
        "Duty pumps for each standby",
        rules=(rules.pump.duty_per_standby.path,),
    )
    standby = traced(np.ceil, given("n", count, None, "Duty pumps") / ratio)
    return standby.named("n_s", None, "Standby pumps")


def placing_time(pumps: Pumps, rules: Rules) -> Array:
    return rules.logistics.crew_time.pump * size_ratio(pumps.size, rules)


def moving_time(pumps: Pumps, rules: Rules) -> Array:
    return rules.logistics.crew_time.move * size_ratio(pumps.size, rules)


def _lead_time(sites: Sites, size: Array, rules: Rules) -> Array:
    stated, logistics = sites.pump_lead_time, rules.logistics
    usual = lead_time(stated, rules.typical.logistics.pump_lead_time, size, rules)
    if not sites.emergency.any():
        return usual
    urgent = logistics.emergency_lead + (size > logistics.stocked_size * 1.001) * (
        logistics.emergency_order
    )
    return np.where(sites.emergency & np.isnan(stated), np.minimum(usual, urgent), usual)


class Fleets:
    """`Fleet` as a function of the number of duty pumps."""

    def __init__(
        self, duty: Duty, line: PumpLine, works: SiteWorks, owned: PumpOnHand | None, rules: Rules
    ) -> None:
        self.rules, self.duty, self.line, self.works, self.owned = rules, duty, line, works, owned
        parts, sites, pumps = rules.built(pump_parts), duty.sites, line.pumps
        discharge, generator = line.discharge, rules.pump.generator
        self.on_grid = pumps.electric & has_grid(sites)
        load = given(
            "P_m",
            pumps.electric * pumps.rated_power * line.stages,
            "electric_power",
            "Motor load of one line",
        )
        self.load = load.value
        margin = given("f_st", generator.margin, None, "Starting margin")
        self.supply = load * margin / altitude_factor(sites, rules.pump.engine.derating, rules)
        supply = np.maximum(self.supply.value, 1)
        largest = np.minimum(generator.largest, duty.access.piece / generator.weight)
        # Sets run in parallel for a motor that is too large for any one of them.
        self.sets_per_line = np.where(
            supply > generator.largest,
            np.ceil(supply / generator.largest),
            1 / np.maximum(np.floor(largest / supply), 1),
        )
        self.hose_weight = discharge.length * discharge.weight * pumps.discharge_diameter
        inlet_weight = line.inlet_length * pumps.inlet_diameter * rules.pump.inlet.weight
        self.part_facts = part_facts(sites, line, bool(owned), rules)
        self.line_parts, self.site_parts = parts.tally(pumps.fitting_scale, self.part_facts)
        self.line_weight = self.line_parts.weight + inlet_weight
        fittings = np.maximum(parts.heaviest(pumps.fitting_scale), self.hose_weight)
        self.heaviest = np.maximum(pumps.weight, fittings)
        self.lead = (
            np.full(len(sites), owned.ready or 0.0)
            if owned
            else _lead_time(sites, pumps.size, rules)
        )

    def __call__(self, count: Array) -> Fleet:
        rules, access, line, pumps = self.rules, self.duty.access, self.line, self.line.pumps
        sites, times, fill_rate = (
            self.duty.sites,
            rules.logistics.crew_time,
            rules.pump.setting.fill_rate,
        )
        standby = standby_for(count, rules).value * (not self.owned)
        units = (count + standby) * line.stages
        # Where the release may not stop, standby pumps wait on lines of their own.
        lines = count + standby * (sites.held_flow > 0)
        sets = np.ceil(count * self.sets_per_line - 1e-9) * pumps.electric
        share = count / np.maximum(sets, 1)
        share = np.where(share > 1, np.ceil(share), share)
        on_each = given("n_g", share, None, "Lines on one generator")
        rating = (on_each * self.supply).named("P_g", "electric_power", "Generator rating")
        set_weight = rating.value * rules.pump.generator.weight
        # A pump on the grid is not ruled out by a standby generator that cannot be brought in.
        spare_sets = pumps.electric & ~(self.on_grid & (set_weight > access.piece))
        spare_sets = spare_sets * np.where(self.on_grid, np.ceil(self.sets_per_line), 1)
        generators = sets * ~self.on_grid
        all_sets = generators + spare_sets * (not self.owned)

        hoses = lines * line.hose_lengths
        fill, later_fill = gravel(line.setting, pumps, units, rules)
        weight = units * pumps.weight + all_sets * set_weight + hoses * self.hose_weight
        weight = weight + lines * self.line_weight + self.site_parts.weight
        pieces = np.maximum(
            access.loads(weight, units, pumps.weight),
            access.loads(weight, all_sets, np.maximum(set_weight, 1)),
        )
        density = rules.works.stone_density
        ground, later_ground = self.works.weight(lines) + fill * density, later_fill * density
        earthwork = self.works.crew_time + fill / fill_rate
        crew_time = times.set_up + units * placing_time(pumps, rules) + hoses * times.coupling
        # The ground is made ready while the pumps are awaited. What is on hand needs no hauling.
        hauled = not self.owned
        prepared = access.haul_time(access.loads(ground)) * hauled
        prepared = prepared + elapsed(earthwork, rules, sites.emergency)
        lead = np.maximum(self.lead, prepared)
        installing = elapsed(crew_time, rules, sites.emergency)
        moving = line.setting.moves * units * moving_time(pumps, rules)
        return Fleet(
            standby=standby,
            units=units,
            lines=lines,
            generators=generators,
            standby_generators=all_sets - generators,
            generator_rating=rating,
            grid_power=self.on_grid * count * self.load,
            hose_lengths=hoses,
            gravel=fill + later_fill,
            heaviest=np.maximum(self.heaviest, set_weight * (all_sets > 0)),
            weight=weight + ground + later_ground,
            loads=pieces + access.loads(ground + later_ground),
            rented_loads=pieces,
            lead=lead,
            crew_time=crew_time,
            other_time=earthwork + moving + later_fill / fill_rate,
            moving_time=moving,
            ready=lead + access.haul_time(pieces) * hauled + installing,
        )
