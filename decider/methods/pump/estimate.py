"""A quick price for any pump at any site, so that the search works few of them out in full.

A design never ranks ahead of its estimate, so the estimate is a true bound on its rank. The
estimate takes the pumps' flow at the highest pool.
"""

from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array, friction, pump
from decider.methods.pump import line as pump_line
from decider.methods.pump.assembly import PART_FACTS
from decider.methods.pump.classes import Pumps
from decider.methods.pump.energy import energy_price
from decider.methods.pump.fleet import moving_time, placing_time, pump_parts, standby_for
from decider.methods.pump.setting import Setting, gravel, has_grid, rising_npsh, suction_head
from decider.rulebook import Rules
from decider.sizing.cost import billed, least_running, monthly_share
from decider.sizing.duty import Duty
from decider.sizing.layout import Path
from decider.sizing.logistics import monitoring_rate
from decider.sizing.outlet import apron
from decider.sizing.works import safety_price, stone_price

_LEAST_FRICTION = 0.011  # the Darcy factor of any hose or pipe, at any speed that a pump drives
_TYPICAL_JET = 7.0  # m/s, at the foot of the dam
_UNPRICED = 1.13  # for the gaskets, anchors, whole lengths of hose and other small things left out


class Estimate(NamedTuple):
    cost: Array
    shortest: Array  # no design runs for less time
    worthwhile: Array  # fewer pumps than this would cost more, by running for longer


class Typical(NamedTuple):
    """For one line of each pump, whatever the site."""

    fittings: Array  # their price
    stone: Array  # its volume

    def take(self, picks: Array) -> "Typical":
        return Typical(self.fittings[picks], self.stone[picks])


def typical_lines(pumps: Pumps, rules: Rules) -> Typical:
    facts = dict.fromkeys(PART_FACTS, np.zeros(())) | {
        "submersible": pumps.submersible,
        "high_points": np.ones(()),
        "reducers": pumps.inlet_diameter > pumps.size,
        "increasers": pumps.discharge_diameter > pumps.size,
    }
    line, _ = rules.built(pump_parts).tally(pumps.fitting_scale, facts)
    stones = apron(0.8 * pumps.runout, pumps.discharge_diameter, rules, _TYPICAL_JET)
    return Typical(fittings=line.price, stone=stones.volume)


def estimate(
    pumps: Pumps, typical: Typical, setting: Setting, duty: Duty, rules: Rules
) -> tuple[Estimate, Array]:
    """With a truth that is false only where no number of these pumps can meet the goal.

    `pumps` has a row for each site, or is shaped (pumps, 1) to try each at every site.
    """
    sites, access, prices, limits = duty.sites, duty.access, rules.prices, rules.pump.setting
    path = pump_line.discharge_path(sites, np.zeros(len(sites)), rules)
    most, by_head, stages = _most_flow(pumps, setting, path, duty, rules)
    allowed, least = max(int(rules.pump.most_duty), 1), duty.need / most
    shortest, volume = least_running(sites, duty.drawdown.rate_limit(sites.within))
    gain = np.maximum(sites.inflow - duty.drawdown.existing[0], 0) * (volume > 0)
    monitoring = monitoring_rate(pumps.check_interval, sites, access, rules)
    # Each pump costs about this to have at all, and each second about this, however many run.
    each = typical.fittings + typical.stone * stone_price(access, rules)
    hauled = typical.stone * rules.works.stone_density * access.hauls_stone + 2 * pumps.weight
    each = each + hauled * (access.price / access.load) + prices.crew * placing_time(pumps, rules)
    each = each + pumps.rent * prices.rental_extra * prices.round_the_clock
    waiting = monitoring + pumps.rent * monthly_share(rules)
    flow = np.minimum(np.sqrt(waiting * volume * most / each), volume / np.maximum(shortest, 1))
    # More pumps take longer to set up, so only the fewest are tried against the clock.
    unhurried = (sites.deadline == np.inf) & ~sites.emergency
    worthwhile = np.clip(np.round((flow + gain) / most - 0.2) * unhurried, 1, allowed)
    count = np.clip(np.ceil(least * rules.drawdown.reserve), worthwhile, allowed)
    standby = standby_for(count, rules).value
    duty_units, units = count * stages, (count + standby) * stages

    falling = np.minimum(volume / np.maximum(count * most - gain, 1e-9), sites.time_allowed)
    running = np.maximum(falling, shortest)
    rented = billed(running + prices.rental_extra, rules)

    on_grid, generator = pumps.electric & has_grid(sites), rules.pump.generator
    motor = (pumps.electric * pumps.rated_power) * stages
    sets = motor * generator.margin * (count * prices.round_the_clock * ~on_grid + 1)
    overtime = ~pumps.electric * (prices.round_the_clock - 1)
    hose = count * (pumps.discharge_diameter * rules.pump.discharge.rent) * path.length
    rent = (units + duty_units * overtime) * pumps.rent + sets * generator.rent + hose
    machine = setting.needs_machine * np.maximum(limits.machine_time, (setting.moves > 0) * rented)

    fill = sum(gravel(setting, pumps, units, rules))
    carried = (
        units * pumps.weight + motor * count * (generator.margin * generator.weight) * ~on_grid
    )
    stone = count * typical.stone
    left = (fill + stone * access.hauls_stone) * rules.works.stone_density
    loads = np.ceil(left / access.load) + 2 * np.ceil(carried / access.load)
    crew_time = units * (placing_time(pumps, rules) + setting.moves * moving_time(pumps, rules))
    crew_time = crew_time + fill / limits.fill_rate + rules.logistics.crew_time.set_up
    once = rules.built(pump_parts).least(np.ones(()), False).price + safety_price(rules)

    pumping = np.where(np.isnan(sites.duration), running, falling)
    speed = np.clip(
        volume / np.maximum(pumping * count * by_head, 1e-9), rules.pump.engine.slowest, 1
    )
    load = np.where(pumps.electric, 1, speed * speed * speed) * min(rules.pump.least_power, 1)
    power = duty_units * pumps.rated_power * np.maximum(load, rules.pump.engine.least_load)
    cost = (
        rent * rented
        + machine * limits.machine_rent
        + count * (typical.fittings + motor * on_grid * generator.connection)
        + stone * stone_price(access, rules)
        + fill * limits.gravel
        + access.freight(loads)
        + crew_time * prices.crew
        + power * pumping * energy_price(pumps, on_grid, rules)
        + running * monitoring
        + once
    )
    possible = (least <= allowed) & (most > 1e-12) & (pumps.weight <= access.piece)
    return Estimate(cost * _UNPRICED, shortest, worthwhile), possible


def _most_flow(
    pumps: Pumps, setting: Setting, path: Path, duty: Duty, rules: Rules
) -> tuple[Array, Array, Array]:
    """The most that a line gives at the highest pool, that with any NPSH, and its stages."""
    sites, diameter = duty.sites, pumps.discharge_diameter
    speed = pump_line.derated_speed(sites, pumps.derating, rules).value
    squared = speed * speed
    lift = path.top - sites.target + diameter / 2 * (not sites.shared.siphon.profile)
    stages = pump_line.stages_for(lift, pumps.heads[0] * squared, rules)
    k = 1 + pump_line.discharge_losses(path, rules)[0]
    k = k + _LEAST_FRICTION * path.distance[path.crest_node] / diameter
    resistance = k * friction.velocity_head_factor(diameter) / stages
    static = (path.top - sites.pool) / stages
    by_head = pump.operating_flow(pumps.flows, pumps.heads, static / squared, resistance)
    by_head = np.minimum(by_head, pumps.runout)
    lift = np.where(setting.moves > 0, setting.lift, setting.least_lift)
    by_npsh = pump.read_curve(
        rising_npsh(pumps, rules), pumps.flows, suction_head(sites, lift, rules)
    )
    return np.maximum(np.minimum(by_head * speed, by_npsh), 1e-12), by_head, stages
