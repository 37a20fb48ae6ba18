"""A pump system's head, suction, lines and power, written out."""

from typing import NamedTuple

import numpy as np

from decider.assessment.explain.pen import Pen, listed, one, plain, status_of
from decider.assessment.workings import Calculation
from decider.display import counted
from decider.hydraulics import Array, pump
from decider.hydraulics.friction import bore_area
from decider.sizing import pump_line
from decider.sizing.logistics import derated
from decider.sizing.pump import PumpTrial
from decider.sizing.pump_classes import shut_off_pressure
from decider.sizing.siphon_line import submergence


class Suction(NamedTuple):
    """At each level."""

    stand: Array  # the pump's elevation
    loss: Array
    available: Array
    required: Array
    needed: Array  # with the margin


def move_levels(trial: PumpTrial) -> list[float]:
    sites, stands = trial.duty.sites, int(one(trial.setting.moves)) + 1
    return np.linspace(one(sites.pool), one(sites.target), stands + 1)[1:-1].tolist()


def suction_at(trial: PumpTrial, levels: Array, flows: Array, pen: Pen) -> Suction:
    sites, pumps, lift = trial.duty.sites, trial.laid.pumps, one(trial.setting.lift)
    if pumps.submersible[0]:
        stand = levels + lift
    else:
        # A pump stays where it is until the water has fallen to the next move.
        lasts = np.array([one(sites.target), *reversed(move_levels(trial))])
        stand = lasts[np.maximum(np.searchsorted(lasts, levels + 1e-9) - 1, 0)] + lift
    loss = one(trial.laid.system.inlet_resistance) * flows**2
    required = pump.read_curve(pumps.flows[:, 0], pumps.npsh[:, 0], flows)
    available = pump.npsh_available(sites.atmosphere, sites.vapour, stand - levels, loss)
    return Suction(stand, loss, available, required, pump_line.npsh_needed(required, pen.rules))


def head_checks(trial: PumpTrial, pen: Pen) -> list[Calculation]:
    sites, laid, flow = trial.duty.sites, trial.laid, trial.flow[[-1]]
    statics, resistances = laid.system.curves(sites.target[np.newaxis], flow)
    worst = int((statics + resistances * flow**2).argmax())
    static, losses = one(statics[worst]), one(resistances[worst] * flow**2)
    head = one(laid.system.head(sites.target[np.newaxis], flow))
    first_head = laid.system.head(sites.pool[np.newaxis], trial.flow[[0]])
    made = one(pump.read_curve(laid.flows, laid.heads, flow))
    slowest = trial.flow.min() / one(laid.flows[-1])
    in_spells = slowest < pen.rules.number("pump.least_flow")
    generic = not sites.shared.pump.curve
    return [
        Calculation(
            "Total head at the lowest pool",
            "H = (high point − pool) + (1 + K + f L / D) V² / 2g + inlet losses",
            f"{pen.number(static, 'head')} + {pen.number(losses, 'head')}, with "
            f"V = {pen(flow / bore_area(laid.pumps.discharge_bore), 'velocity')} and "
            f"K = {plain(laid.system.line.k[: laid.system.path.crest_node[0][0] + 1].sum())}",
            f"{pen(head, 'head')} at {pen(flow, 'pump_flow')} a pump",
            "MT, pump and power source; K from " + pen.sources("fittings.check_valve"),
            note="The air valve at the crest stops the line siphoning, so the fall beyond it gives "
            "no head back. At the starting pool the duty is "
            f"{pen(trial.flow[0], 'pump_flow')} at {pen(first_head, 'head')}.",
        ),
        Calculation(
            "Head that the pump makes",
            "head on the curve × speed² × stages",
            f"{pen.number(made / one(laid.speed**2 * laid.stages), 'head')} × "
            f"{plain(laid.speed)}² × {plain(laid.stages)}",
            pen(made, "head"),
            "generic curve, a planning value" if generic else "the supplier's curve",
            f"at least {pen(head, 'head')}",
            "warn" if in_spells else status_of(made >= head * 0.999),
            "At the lowest flow the pumps would run near shut-off. Run fewer of them, or run them "
            "in spells."
            if in_spells
            else "Head to spare is taken up by the gate valve.",
            "pump.head",
            head,
            made,
            "m",
        ),
    ]


def suction_checks(trial: PumpTrial, pen: Pen) -> list[Calculation]:
    rules, sites, laid = pen.rules, trial.duty.sites, trial.laid
    levels, flows = trial.duty.drawdown.levels[:, 0], trial.flow[:, 0]
    suction = suction_at(trial, levels, flows, pen)
    i = int((suction.available - suction.needed).argmin())
    moves, height = move_levels(trial), suction.stand[i] - levels[i]
    peak, bore = flows.max(), one(laid.inlet_bore)
    cover = one(submergence(np.asarray(peak), np.asarray(bore), rules))
    depth = one(sites.target - sites.floor) - bore if one(sites.has_floor) else cover
    checks = [
        Calculation(
            "Net positive suction head, at its least margin",
            "NPSH available = atmosphere − vapour − height above the water − inlet losses",
            f"{pen.number(sites.atmosphere, 'head')} − {pen.number(sites.vapour, 'head')} "
            f"{'−' if height > 0 else '+'} "
            f"{pen.number(abs(height), 'head')} − "
            f"{pen.number(suction.loss[i], 'head')}",
            pen(suction.available[i], "head"),
            "MT, pump and power source; " + pen.sources("pump.npsh.margin"),
            f"at least {pen(suction.needed[i], 'head')}: {pen(suction.required[i], 'head')} "
            "required, and a margin",
            status_of(suction.available[i] >= suction.needed[i] - 1e-6),
            id="pump.npsh",
            required=suction.needed[i],
            provided=suction.available[i],
            unit="m",
        ),
        Calculation(
            "Water over the inlet",
            "S = D (1 + 2.3 V / √(g D)), or MT's least cover if more",
            f"{pen.number(bore, 'length')} × (1 + 2.3 × "
            f"{pen.number(peak / bore_area(bore), 'velocity')} / √({pen.gravity} × "
            f"{pen.number(bore, 'length')}))",
            pen(cover, "head"),
            "planning value, after the Hydraulic Institute as quoted second-hand",
            f"{pen(max(depth, 0), 'head')} to the floor" if one(sites.has_floor) else "",
            status_of(depth >= cover, "warn"),
            ""
            if depth >= cover
            else "Near the target the pool is too shallow for the inlets. Dig a sump, and stop "
            "the pumps before they draw air.",
            "pump.submergence",
            cover,
            max(depth, 0),
            "m",
        ),
    ]
    if laid.pumps.submersible[0]:
        return checks
    velocity, fastest = peak / bore_area(bore), rules.number("pump.inlet.fastest")
    when = listed([pen(level, "elevation") for level in moves])
    return [
        *checks,
        Calculation(
            "Inlet pipe",
            "size from MT's Table 1; V = Q / A",
            f"{pen(peak, 'pump_flow')} in {pen.size(bore)}",
            pen(velocity, "velocity"),
            pen.sources("pump.inlet.sizes", "pump.inlet.fastest"),
            f"at most {pen(fastest, 'velocity')}",
            status_of(velocity <= fastest * 1.001),
            id="pump.inlet",
            required=fastest,
            provided=velocity,
            unit="m/s",
        ),
        Calculation(
            "Height of the pumps above the water",
            "the lesser of what NPSH and priming allow",
            f"priming allows {pen(pump_line.priming_lift(sites, rules), 'head')} at this altitude",
            f"up to {pen(trial.setting.lift, 'head')}, with {counted(len(moves), 'move')}",
            pen.sources("pump.suction.at_sea_level"),
            f"at most {pen(trial.setting.highest_lift, 'head')}",
            status_of(not moves, "warn"),
            f"The pumps must follow the water down: move them when the pool reaches {when}."
            if moves
            else "",
            "pump.lift",
            one(trial.setting.highest_lift),
            one(trial.setting.lift),
            "m",
        ),
    ]


def equipment_checks(trial: PumpTrial, pen: Pen) -> list[Calculation]:
    rules, laid, fleet, pumps = pen.rules, trial.laid, trial.fleet, trial.laid.pumps
    shut_off, rating = one(shut_off_pressure(laid.heads[0])), one(trial.discharge.rating)
    share = derated(trial.duty.sites.altitude, "pump.engine", rules)
    count, standby = one(trial.outcome.count), one(fleet.standby)
    per_standby = rules.number("pump.duty_per_standby")
    steps = [
        Calculation(
            "Discharge line",
            "rating ≥ pressure at shut-off",
            f"{pen(laid.heads[0], 'head')} of water",
            pen(shut_off, "pressure"),
            pen.sources("pump.discharge.kinds"),
            f"at most {pen(rating, 'pressure')}",
            status_of(shut_off <= rating),
            id="pump.pressure",
            required=shut_off,
            provided=rating,
            unit="Pa",
        ),
        Calculation(
            "Standby",
            "duty pumps / pumps for each standby, rounded up",
            f"{count:g} / {per_standby:g}",
            counted(int(standby), "standby pump"),
            pen.sources("pump.duty_per_standby"),
            "at least 1",
            status_of(standby >= 1),
            id="pump.standby",
            required=1,
            provided=standby,
        ),
    ]
    if pumps.electric[0]:
        margin = rules.number("pump.generator.margin")
        motor = pumps.rated_power * laid.stages
        each = fleet.generator_power * share / margin / motor
        steps.append(
            Calculation(
                "Generator",
                "rating = pumps on a set × motor load × starting margin / altitude factor",
                f"{plain(each)} × {pen(motor, 'electric_power')} × {plain(margin)} / "
                f"{plain(share)}",
                f"{pen(fleet.generator_power, 'electric_power')}: {int(one(fleet.generators))} on "
                "duty and 1 on standby",
                pen.sources("pump.generator.margin", "pump.engine.derating"),
            )
        )
    else:
        reserve = rules.number("pump.engine.reserve")
        steps.append(
            Calculation(
                "Engine at this altitude",
                "speed = ∛(reserve × altitude factor), up to full speed",
                f"∛({plain(reserve)} × {plain(share)})",
                f"{pen(laid.speed, 'percent')} of full speed, on "
                f"{pen(pumps.rated_power * reserve, 'power')} rated",
                pen.sources("pump.engine.derating"),
            )
        )
    if one(trial.fuel):
        hourly = f"{pen(trial.outcome.daily_fuel / 24, 'liquid')} an hour"
        steps.append(
            Calculation(
                "Fuel",
                "fuel = power drawn × time / the engine's economy",
                f"{pen(trial.power, 'power')} burns {hourly}, for {pen(trial.running, 'days')}",
                f"{pen(trial.outcome.daily_fuel, 'liquid')} a day, "
                f"{pen(trial.fuel, 'liquid')} in all",
                pen.sources("pump_classes.drives"),
            )
        )
    return steps
