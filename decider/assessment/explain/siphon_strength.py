"""A siphon's wall against collapse, pressure and surge, written out."""

import numpy as np

from decider.assessment.explain.pen import Pen, finite, one, plain, status_of
from decider.assessment.workings import Calculation
from decider.hydraulics import strength, water
from decider.hydraulics.friction import bore_area
from decider.sizing import siphon_line
from decider.sizing.pipes import Pipes, ovality_factor
from decider.sizing.siphon import SiphonTrial
from decider.units import GRAVITY

_EQUATION = "allowed = 2 E / (1 − ν²) / (DR − 1)³ × ovality factor / safety factor"


def _unit_weight(trial: SiphonTrial) -> float:
    return one(trial.duty.sites.density) * GRAVITY


def allowed_vacuum(trial: SiphonTrial, pen: Pen) -> float:
    """In m of water, after the soil's share: what the weakest wall or the joints hold."""
    sites, pipes = trial.duty.sites, trial.laid.pipes
    wall = one(pipes.allowed) - siphon_line.soil_pressure(sites, pen.rules)
    held = min(wall / _unit_weight(trial), siphon_line.joint_limit(sites, pen.rules))
    return max(held, 0) if pipes.airtight[0] else 0


def _buckling(pipes: Pipes, modulus: float, pen: Pen) -> str:
    poisson = pen.rules.number(f"pipes.materials.{pipes.material[0]}.poisson")
    return (
        f"2 × {pen(modulus, 'pressure')} / (1 − {poisson:g}²) / ({plain(pipes.ratio)} − 1)³ × "
        f"{plain(ovality_factor(pen.rules))} / "
        f"{plain(pen.rules.number('siphon.collapse.safety_factor'))}"
    )


def collapse_checks(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    sites, laid, weight = trial.duty.sites, trial.laid, _unit_weight(trial)
    source = "PFRA 5; the moduli and the ovality are planning values"
    soil = siphon_line.soil_pressure(sites, pen.rules) / weight
    joints = siphon_line.joint_limit(sites, pen.rules)
    worst = max(laid.loads, key=lambda loads: one(loads.outside / loads.piece.pipes.allowed))
    pipes, vacuum = worst.piece.pipes, one(laid.loads[0].blocked_vacuum)
    load, allowed = one(worst.outside) / weight, one(pipes.allowed) / weight
    reasons = []
    if not pipes.airtight[0]:
        allowed, reasons = 0, ["This pipe is not airtight and cannot hold a vacuum."]
    elif load > allowed:
        part = "pipe" if worst.piece.role == "main" else f"{worst.piece.role} pipe"
        reasons = [
            f"The {part} can collapse: it is allowed {pen(allowed, 'head')} of water, and a "
            "blocked "
            f"inlet puts {pen(load, 'head')} on it."
        ]
    wall = f"{pen(allowed * weight, 'pressure')}, or {pen(allowed, 'head')} of water"
    if vacuum > joints:
        reasons.append(
            f"The {sites.shared.siphon.joints} joints hold only {pen(joints, 'head')} of vacuum."
        )
    if joints - vacuum < allowed - load:
        load, allowed = vacuum, joints
        wall += f"; the joints hold {pen(joints, 'head')}"
    top = max(one(laid.path.top), one(sites.pool))
    running = -laid.line.pressure_head(trial.duty.drawdown.levels, trial.flow).min() + soil
    lasting = one(laid.pipes.allowed_per_modulus * laid.running_modulus) / weight
    return [
        Calculation(
            "Worst credible vacuum, with the inlet blocked",
            "the lesser of (top − outlet or breaker) and (atmosphere − vapour)",
            f"{pen.number(top, 'elevation')} − {pen.number(laid.path.tailwater, 'elevation')}, or "
            f"{pen.number(sites.atmosphere, 'head')} − {pen.number(sites.vapour, 'head')}",
            pen(vacuum, "head") + (f", and {pen(soil, 'head')} for the soil" if soil else ""),
            "MT, air vacuum breaker valves; PFRA 5",
            note="No support from the soil is counted." if soil else "",
        ),
        Calculation(
            "Collapse with the inlet blocked, in the sun",
            _EQUATION,
            _buckling(pipes, one(pipes.modulus), pen),
            wall,
            source,
            f"at least {pen(load, 'head')}",
            status_of(not reasons),
            " ".join(reasons),
            "siphon.collapse",
            load,
            allowed,
            "m",
        ),
        Calculation(
            "Collapse under the running vacuum, with creep",
            _EQUATION,
            _buckling(laid.pipes, one(laid.running_modulus), pen),
            f"{pen(lasting, 'head')} of water",
            source,
            f"at least {pen(running, 'head')}",
            status_of(running <= lasting + 1e-3),
            "" if running <= lasting + 1e-3 else "The wall cannot stand the running vacuum.",
            "siphon.creep",
            running,
            lasting,
            "m",
        ),
    ]


def pressure_check(trial: SiphonTrial, pen: Pen) -> Calculation:
    worst = max(trial.laid.loads, key=lambda loads: one(loads.inside / loads.piece.pipes.rating))
    pipes, path = worst.piece.pipes, f"pipes.materials.{worst.piece.pipes.material[0]}"
    return Calculation(
        "Pressure with the outlet shut",
        "rating = 2 S / (DR − 1) × sun factor",
        f"2 × {pen.rule(f'{path}.design_stress', 'pressure')} / ({plain(pipes.ratio)} − 1) × "
        f"{plain(pen.rules.number(f'{path}.sun_rating'))}",
        pen(pipes.rating, "pressure"),
        "planning value",
        f"at least {pen(worst.inside, 'pressure')}",
        status_of(worst.stands_pressure),
        "" if worst.stands_pressure[0] else "The pipe can burst when the outlet valve is shut.",
        "siphon.pressure",
        one(worst.inside),
        finite(pipes.rating),
        "Pa",
    )


def closing_time(trial: SiphonTrial, pen: Pen) -> tuple[float, Calculation]:
    rules, laid, pipes = pen.rules, trial.laid, trial.laid.pipes
    velocity, length = trial.flow.max() / bore_area(laid.line.bore.min()), laid.path.distance[-1]
    speed = water.wave_speed(pipes.modulus, pipes.ratio, trial.duty.sites.density)
    spare = one(pipes.rating - laid.loads[0].inside) / _unit_weight(trial)
    surge = float(np.clip(spare, 0.3, rules.number("siphon.surge.allowed")))
    least = one(strength.closing_time(length, velocity, speed, surge))
    seconds = float(np.ceil(max(least, rules.number("siphon.surge.least_closing_time")) / 10) * 10)
    return seconds, Calculation(
        "Shortest time to close the control valve",
        "t = 2 L V / (g ΔH), and no less than 2 L / a",
        f"2 × {pen.number(length, 'length')} × {pen.number(velocity, 'velocity')} / "
        f"({pen.gravity} × {pen.number(surge, 'head')})",
        f"{pen(least, 'seconds')}: take {pen(seconds, 'seconds')} or more",
        pen.sources("siphon.surge.allowed"),
        note=f"Slammed shut, the surge a V / g would be "
        f"{pen(strength.instant_surge(speed, velocity), 'length')}. Never shut the inlet first.",
    )
