"""Standby, generators, hose and loads for a number of duty pumps."""

from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array
from decider.rulebook import Rules
from decider.sizing.cost import Parts, read_parts, size_ratio
from decider.sizing.duty import Duty
from decider.sizing.logistics import derated, elapsed, lead_time
from decider.sizing.pump_classes import (
    Discharges,
    Pumps,
)
from decider.sizing.pump_line import PumpLine
from decider.sizing.sites import POWER


class Fleet(NamedTuple):
    """What a number of duty pumps takes to bring in and set up."""

    standby: Array
    units: Array  # duty and standby, boosters included
    lines: Array
    generators: Array  # on duty; electric pumps always have one more on standby
    generator_power: Array  # of each
    hose_lengths: Array
    heaviest: Array
    weight: Array
    loads: Array
    lead: Array
    crew_time: Array
    ready: Array


def pump_parts(rules: Rules) -> Parts:
    return read_parts(rules, "pump")


def duty_per_standby(rules: Rules) -> float:
    return max(rules.number("pump.duty_per_standby"), 1)


def placing_time(pumps: Pumps, rules: Rules) -> Array:
    return rules.number("logistics.crew_time.pump") * size_ratio(pumps.size, rules)


class Fleets:
    """`Fleet` as a function of the number of duty pumps."""

    def __init__(self, duty: Duty, laid: PumpLine, discharge: Discharges, rules: Rules) -> None:
        self.rules, self.duty, self.laid, self.discharge = rules, duty, laid, discharge
        parts, sites, pumps = rules.built(pump_parts), duty.sites, laid.pumps
        self.on_grid = pumps.electric & (sites.power == POWER.index("grid"))
        load = pumps.electric * pumps.rated_power * laid.stages
        self.supply = load * rules.number("pump.generator.margin")
        self.supply = self.supply / derated(sites.altitude, "pump.engine", rules)
        carriable = duty.access.piece / rules.number("pump.generator.weight")
        largest = np.minimum(rules.number("pump.generator.largest"), carriable)
        self.per_generator = np.maximum(np.floor(largest / np.maximum(self.supply, 1)), 1)
        self.hose_weight = discharge.length * discharge.weight * pumps.discharge_bore
        inlet_weight = laid.inlet_length * laid.inlet_bore * discharge.weight
        self.line_weight = parts.least(pumps.fitting_scale, True).weight + inlet_weight
        self.site_weight = parts.least(pumps.fitting_scale, False).weight
        fittings = np.maximum(parts.heaviest(pumps.fitting_scale), self.hose_weight)
        self.heaviest = np.maximum(pumps.weight, fittings)
        self.lead = lead_time(sites.pump_lead_time, "pump", pumps.size, rules)

    def __call__(self, count: Array) -> Fleet:
        rules, access, pumps = self.rules, self.duty.access, self.laid.pumps
        standby = np.ceil(count / duty_per_standby(rules))
        units = (count + standby) * self.laid.stages
        # Where the release may not stop, standby pumps wait on lines of their own.
        lines = count + standby * (self.duty.sites.held_flow > 0)
        sets = np.ceil(count / self.per_generator) * pumps.electric
        set_power = np.ceil(count / np.maximum(sets, 1)) * self.supply
        generators = sets * ~self.on_grid
        set_weight = set_power * rules.number("pump.generator.weight")
        hoses = lines * np.ceil(self.laid.system.path.length / self.discharge.length)
        weight = units * pumps.weight + (generators + pumps.electric) * set_weight
        weight = weight + hoses * self.hose_weight + lines * self.line_weight + self.site_weight
        loads = np.maximum(
            access.loads(weight, units, pumps.weight),
            access.loads(weight, generators + pumps.electric, np.maximum(set_weight, 1)),
        )
        crew_time = (
            rules.number("logistics.crew_time.set_up")
            + units * placing_time(pumps, rules)
            + hoses * rules.number("logistics.crew_time.coupling")
        )
        ready = self.lead + access.haul_time(loads) + elapsed(crew_time, rules)
        heaviest = np.maximum(self.heaviest, set_weight)
        return Fleet(
            standby, units, lines, generators, set_power, hoses, heaviest, weight, loads,
            self.lead, crew_time, ready,
        )  # fmt: skip
