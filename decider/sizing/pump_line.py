"""One pump and its line for each row: stages, operating points and suction head."""

import numpy as np

from decider.hydraulics import Array, Values, friction, pump
from decider.hydraulics.line import Line
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.duty import Duty
from decider.sizing.layout import Path, lay_out
from decider.sizing.logistics import derated
from decider.sizing.pump_classes import Pumps, inlet_size
from decider.sizing.siphon_line import submergence
from decider.sizing.sites import Sites


@record
class System:
    """Head against flow. Air valves keep every high point at atmospheric pressure or above."""

    path: Path
    line: Line
    inlet_resistance: Array

    def curves(self, pool: Array, flow: Array) -> tuple[Array, Array]:
        """Static head and resistance to each high point, and last to the outlet."""
        nodes = [*self.line.summits, len(self.line.bore) - 1]
        levels = self.line.elevation[nodes]
        levels[-1] = self.path.tailwater
        resistance = self.line.resistance(self.line.factors(flow), nodes) + self.inlet_resistance
        return levels[:, np.newaxis] - pool, resistance

    def head(self, pool: Array, flow: Array) -> Array:
        static, resistance = self.curves(pool, flow)
        return np.maximum((static + resistance * flow**2).max(axis=0), 0)

    def operating_flow(self, flows: Array, heads: Array, pool: Array, guess: Array) -> Array:
        """Where the pump's curve meets this one, with friction taken at the guessed flow."""
        static, resistance = self.curves(pool, guess)
        flow = pump.crossing(flows, heads, static[0], resistance[0])
        needed = static + resistance * flow**2
        rows = np.flatnonzero((needed > needed[0]).any(axis=(0, 1)))
        if rows.size:
            others = static[..., rows], resistance[..., rows]
            flow[:, rows] = pump.crossing(flows[:, rows], heads[:, rows], *others).min(axis=0)
        return flow


@record
class PumpLine:
    pumps: Pumps
    speed: Array  # of full speed, after the engine is derated
    stages: Array
    flows: Array  # the curve at that speed, for all stages together
    heads: Array
    inlet_bore: Array
    inlet_length: Array
    system: System
    capacity: Array  # (levels, rows), throttled short of run-out and cavitation
    sound: Array


def engine_speed(derates: Array, sites: Sites, rules: Rules) -> Array:
    share = rules.number("pump.engine.reserve") * derated(sites.altitude, "pump.engine", rules)
    return np.where(derates, pump.engine_speed(share), 1)


def stages_for(lift: Array, shut_off: Array, rules: Rules) -> Array:
    stages = np.ceil(lift / (shut_off * rules.number("pump.head_per_stage")))
    return np.clip(stages, 1, max(rules.number("pump.most_stages"), 1))


def discharge_path(sites: Sites, radius: Array, rules: Rules) -> Path:
    """From the lowest water's edge, over the crest."""
    return lay_out(
        sites, sites.crest, radius, sites.target, np.full(len(sites), np.nan), None, rules
    )


def discharge_losses(path: Path, rules: Rules) -> Array:
    k = path.bend_losses(rules)
    k[0] += rules.number("fittings.check_valve") + rules.number("fittings.gate_valve")
    return k


def npsh_needed(required: Array, rules: Rules) -> Array:
    margin, factor = rules.number("pump.npsh.margin"), rules.number("pump.npsh.factor")
    return np.maximum(required + margin, required * factor)


def priming_lift(sites: Sites, rules: Rules) -> Array:
    loss = rules.number("pump.suction.loss_with_altitude") * sites.altitude
    return rules.number("pump.suction.at_sea_level") - loss


def suction_head(sites: Sites, lift: Values, rules: Rules) -> Array:
    """NPSH available at this lift, before the inlet's losses and an allowance for setting."""
    allowance = rules.number("pump.suction.setting_error")
    return pump.npsh_available(sites.atmosphere, sites.vapour, lift, allowance)


def least_lift(submersible: Array, sites: Sites, rules: Rules) -> Array:
    """A suction pump must manage the lift that lets it work between moves, or with none."""
    step = np.minimum(sites.drop, rules.number("pump.suction.least_step"))
    lift = rules.number("pump.suction.above_water") + np.where(
        sites.held_flow > 0, sites.drop, step
    )
    return np.where(submersible, -rules.number("siphon.inlet.least_cover"), lift)


def build_line(duty: Duty, pumps: Pumps, rules: Rules) -> PumpLine:
    sites, levels = duty.sites, duty.drawdown.levels
    bore = pumps.discharge_bore
    path = discharge_path(sites, bore / 2, rules)
    line = Line(
        path.distance,
        path.elevation,
        discharge_losses(path, rules),
        np.broadcast_to(bore, path.distance.shape),
        np.asarray(rules.number("pump.discharge.roughness")),
        sites.viscosity,
    )
    speed = engine_speed(pumps.derates, sites, rules)
    stages = stages_for(path.top - sites.target, pumps.heads[0] * speed**2, rules)
    flows, heads = pumps.flows * speed, pumps.heads * (speed**2 * stages)
    runout = pumps.runout * speed

    # Without its inlet the pump gives a little more than it will, which is safe for sizing one.
    bare = System(path, line, np.zeros(len(sites)))
    most = np.minimum(bare.operating_flow(flows, heads, levels[:1], runout[np.newaxis])[0], runout)
    inlet_bore = np.where(pumps.submersible, pumps.size, inlet_size(most, rules))
    inlet_bore = np.maximum(inlet_bore, pumps.size)
    above_water = rules.number("pump.suction.above_water")
    reach = np.minimum(sites.crest + above_water - sites.target, priming_lift(sites, rules))
    reach = reach + submergence(most, inlet_bore, rules)
    inlet_length = np.where(pumps.submersible, 0, reach * np.sqrt(1 + sites.upstream_slope**2))
    reynolds = friction.reynolds_number(np.maximum(most, 0.1 * runout), inlet_bore, sites.viscosity)
    factor = friction.friction_factor(reynolds, line.roughness / inlet_bore, passes=3)
    fittings = rules.number("fittings.entrance") + rules.number("fittings.screen")
    k = np.where(pumps.submersible, 0, fittings + factor * inlet_length / inlet_bore)
    system = System(path, line, k * friction.velocity_head_factor(inlet_bore))

    lift = least_lift(pumps.submersible, sites, rules)
    unboiled = pump.crossing(
        pumps.flows,
        -npsh_needed(pumps.npsh, rules),
        -suction_head(sites, lift, rules),
        system.inlet_resistance,
    )
    too_fast = rules.number("pump.inlet.fastest") * friction.bore_area(inlet_bore)
    ceiling = np.minimum(
        np.minimum(runout, unboiled), np.where(pumps.submersible, np.inf, too_fast)
    )
    # Friction is taken at flows just under a first guess from the two end levels, to err safely.
    ends = system.operating_flow(flows, heads, levels[[0, -1]], most[np.newaxis])
    share = (levels[0] - levels) / np.maximum(sites.drop, 1e-9)
    guess = np.maximum(0.98 * (ends[0] + share * (ends[1] - ends[0])), 0.01 * runout)
    capacity = np.minimum(system.operating_flow(flows, heads, levels, guess), ceiling)
    sound = (capacity[-1] >= rules.number("pump.least_flow") * flows[-1]) & (
        lift <= priming_lift(sites, rules)
    )
    return PumpLine(
        pumps, speed, stages, flows, heads, inlet_bore, inlet_length, system, capacity, sound
    )
