"""A siphon's lift, flow and vacuum, written out."""

import numpy as np

from decider.assessment.explain.naming import route_of
from decider.assessment.explain.pen import Pen, one, plain, status_of
from decider.assessment.workings import Calculation
from decider.display import Display
from decider.hydraulics import Array, friction
from decider.sizing import routes, siphon_line
from decider.sizing.rows import ROUNDING
from decider.sizing.siphon import SiphonTrial
from decider.sizing.sites import Sites
from decider.units import GRAVITY

_US = Display("us")
_TOLERANCE = 1e-3  # m


def lift_check(sites: Sites, top: Array, pen: Pen) -> Calculation:
    rules, lift = pen.rules, one(top - sites.target)
    allowed, lowest = one(routes.allowed_lift(sites, rules)), routes.lowest_pool(sites, top, rules)
    route = "crest" if one(top) >= one(sites.crest) else "crossing"
    loss = rules.number("siphon.lift.loss_with_altitude")
    return Calculation(
        "Siphon lift at the lowest pool",
        f"{route} − pool ≤ {pen.rule('siphon.lift.at_sea_level', 'head')} − {loss:g} × pool "
        "altitude",
        f"{pen.number(top, 'elevation')} − {pen.number(sites.target, 'elevation')} against "
        f"{pen.number(rules.number('siphon.lift.at_sea_level'), 'head')} − {loss:g} × "
        f"{pen.number(sites.target + sites.datum, 'altitude')}",
        pen(lift, "head"),
        rules.source("siphon.lift.at_sea_level"),
        f"at most {pen(allowed, 'head')}",
        status_of(lift <= allowed * ROUNDING),
        f"Siphons work down to {pen(lowest, 'elevation')} by this route, and no lower.",
        "siphon.lift",
        lift,
        allowed,
        "m",
    )


def head_check(sites: Sites, pen: Pen) -> Calculation:
    tailwater, least = (
        siphon_line.tailwater(sites, pen.rules),
        pen.rules.number("siphon.least_head"),
    )
    end = "outlet" if np.isnan(siphon_line.breaker_level(sites, pen.rules)[0]) else "vacuum breaker"
    head = one(sites.target - tailwater)
    return Calculation(
        "Driving head at the lowest pool",
        f"H = pool − {end}",
        f"{pen.number(sites.target, 'elevation')} − {pen.number(tailwater, 'elevation')}",
        pen(head, "head"),
        "WDE, outlet; the margin is a planning value",
        f"at least {pen(least, 'head')}",
        status_of(head * ROUNDING >= least),
        ""
        if head * ROUNDING >= least
        else f"The {end} must be below the lowest pool for a siphon to flow.",
        "siphon.head",
        least,
        head,
        "m",
    )


def layout_checks(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    sites, path, top = trial.duty.sites, trial.laid.path, one(trial.duty.top)
    checks, route = [], route_of(trial)
    if route != "crest":
        safe = one(routes.lowest_safe_notch(sites, pen.rules)) if route == "notch" else top
        note = "Pipes in the spillway take some of its capacity."
        if route == "notch":
            note = (
                f"The line crosses {pen(sites.crest - top, 'head')} below the crest, at "
                f"{pen(top, 'elevation')}. Line the notch, and backfill it afterwards."
            )
        if top < safe - _TOLERANCE:
            note = "The line crosses too low: a notch at this level can breach the dam."
        checks.append(
            Calculation(
                "Route through the spillway" if route == "spillway" else "Route through a notch",
                "a notch floor stays above the starting pool and the spillway",
                f"crossing at {pen(top, 'elevation')}, pool at {pen(sites.pool, 'elevation')}",
                pen(top, "elevation"),
                pen.sources("siphon.notch.above_pool"),
                f"at least {pen(safe, 'elevation')}" if route == "notch" else "",
                "warn" if top >= safe - _TOLERANCE else "fail",
                f"{note} It needs the owner's leave and an engineer's say.",
                "siphon.route",
                safe,
                top,
                "m",
            )
        )
    fixed = sites.shared.siphon.length
    if fixed and not sites.shared.siphon.profile:
        enough = fixed >= one(path.section_length) * 0.99
        checks.append(
            Calculation(
                "Length of the line",
                "length given ≥ length over the section",
                f"{pen(fixed, 'length')} against {pen(path.section_length, 'length')}",
                pen(fixed, "length"),
                "site file",
                f"at least {pen(path.section_length, 'length')}",
                "pass" if enough else "warn" if path.reaches[0] else "fail",
                "Pipe beyond what the section needs is taken to lie past the toe."
                if enough
                else f"The section needs {pen(path.section_length, 'length')} of pipe, more than "
                "siphon.length. Check the length, the slopes and the outlet distance.",
                "siphon.length",
                one(path.section_length),
                fixed,
                "m",
            )
        )
    return checks


def guideline_flow(trial: SiphonTrial, pen: Pen) -> float:
    pipes, n = trial.laid.pipes, _coefficient(trial, "manning", pen)
    return one(friction.manning_flow(*_open_line(trial), pipes.bore, _k_with_exit(trial), n))


def _coefficient(trial: SiphonTrial, name: str, pen: Pen) -> float:
    return pen.rules.number(f"pipes.materials.{trial.laid.pipes.material[0]}.{name}")


def _open_line(trial: SiphonTrial) -> tuple[Array, Array]:
    """Head at the lowest pool, and length."""
    path = trial.laid.path
    return np.maximum(trial.duty.sites.target - path.tailwater, 0), path.distance[-1]


def _k_with_exit(trial: SiphonTrial) -> float:
    return float(trial.laid.line.k.sum()) + 1


def _terms(trial: SiphonTrial, level: int, node: int, pen: Pen) -> tuple[float, str]:
    """The velocity at a node, and `1 + K + f L / D` in numbers, on that velocity."""
    line, flow = trial.laid.line, np.maximum(trial.flow[[level]], 1e-9)
    velocity_head, fittings, loss = map(one, line.loss_terms(flow, node))
    factors = line.factors(flow)
    along = plain(loss / velocity_head)
    if len(factors) == 1:
        length, bore = pen.number(line.distance[node], "length"), pen.number(line.bore[0], "length")
        along = f"{plain(factors)} × {length} / {bore}"
    velocity = np.sqrt(2 * GRAVITY * velocity_head) if one(trial.flow[level]) else 0
    return velocity, f"1 + {plain(fittings / velocity_head)} + {along}"


def flow_calculations(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    sites, line, pipes = trial.duty.sites, trial.laid.line, trial.laid.pipes
    (head, length), k, flow = _open_line(trial), _k_with_exit(trial), trial.flow[[-1]]
    if one(flow) <= 0:
        return []
    throttle = line.throttle_k(sites.target, trial.laid.path.tailwater, flow)
    _, terms = _terms(trial, -1, len(line.bore) - 1, pen)
    reynolds = friction.reynolds_number(flow, pipes.bore, sites.viscosity)
    n, c = _coefficient(trial, "manning", pen), _coefficient(trial, "hazen_williams", pen)
    d, f = _US.number(one(pipes.bore), "diameter"), plain(friction.manning_factor(pipes.bore, n))
    bos_k, bos_factor = pen.rules.number("fittings.bos_k"), pen.rules.number("fittings.bos_factor")
    open_flows = {
        "Darcy-Weisbach": line.capacity(sites.target[np.newaxis], trial.laid.path.tailwater),
        f"Hazen-Williams, C {c:g}": friction.hazen_williams_flow(head, length, pipes.bore, k, c),
        f"Bos, K {bos_k} and f {bos_factor}": friction.fixed_factor_flow(
            head, length, pipes.bore, bos_k, bos_factor
        ),
    }
    beside = "; ".join(f"{name}: {pen(q, 'flow')}" for name, q in open_flows.items())
    caveat = "The valve may not be fully open here. " if one(throttle) > 0.05 else ""
    return [
        Calculation(
            "Friction factor at the lowest pool",
            "1/√f = −2 log(ε / 3.7 D + 2.51 / (Re √f))",
            f"ε = {plain(pipes.roughness * 1000)} mm, D = {pen(pipes.bore, 'diameter')}, "
            f"Re = {plain(reynolds)}",
            f"f = {plain(friction.friction_factor(reynolds, pipes.roughness / pipes.bore))}",
            "Colebrook's equation; the roughness is a planning value",
        ),
        Calculation(
            "Flow in each running line at the lowest pool",
            "Q = (π D² / 4) √(2 g H / (1 + K + f L / D + K throttle))",
            f"(π × {pen.number(line.bore[-1], 'length')}² / 4) × √(2 × {pen.gravity} × "
            f"{pen.number(head, 'head')} / ({terms} + {plain(np.round(throttle, 2))}))",
            pen(flow, "flow"),
            f"Darcy-Weisbach; K from {pen.sources('fittings.entrance', 'fittings.screen')}",
        ),
        Calculation(
            "The guideline's flow, valve open, for comparison",
            "Q = 0.0438 D^2.5 H^0.5 (12 f L + K D + D)^−0.5, f = 425 n² / D^0.33 (cfs, in, ft)",
            f"0.0438 × {d}^2.5 × {_US.number(one(head), 'head')}^0.5 × (12 × {f} × "
            f"{_US.number(one(length), 'length')} + {plain(k - 1)} × {d} + {d})^−0.5, n = {n:g}",
            pen(guideline_flow(trial, pen), "flow"),
            "MT, predicted siphon flowrate equation; PFRA 2; WP",
            note=f"{caveat}With the valve open, {beside}.",
        ),
    ]


def vacuum_checks(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    sites, laid, levels = trial.duty.sites, trial.laid, trial.duty.drawdown.levels
    pressures = laid.line.pressure_head(levels, trial.flow)[..., 0]
    node, level = map(int, np.unravel_index(pressures.argmin(), pressures.shape))
    vacuum, limit = -pressures[node, level], one(laid.vacuum_limit)
    velocity, terms = _terms(trial, level, node, pen)
    within = vacuum <= limit + _TOLERANCE
    opened = laid.line.capacity(levels, laid.path.tailwater)
    open_vacuums = -laid.line.pressure_head(levels, opened).min(axis=0)[:, 0]
    open_vacuum, safe_levels = open_vacuums.max(), levels[open_vacuums <= limit, 0]
    when = f" with the pool below {pen(safe_levels.min(), 'elevation')}" if safe_levels.size else ""
    boiling = one(sites.atmosphere - sites.vapour)
    safe_open = open_vacuum <= limit + _TOLERANCE
    danger = "boil and lose its prime" if open_vacuum >= boiling else "pass its vacuum limit"
    return [
        Calculation(
            "Deepest vacuum, of every node and level",
            "p = (pool − z) − (1 + K + f L / D) V² / 2g",
            f"({pen.number(levels[level], 'elevation')} − "
            f"{pen.number(laid.line.elevation[node], 'elevation')}) − ({terms}) × "
            f"{pen.number(velocity, 'velocity')}² / (2 × {pen.gravity})",
            f"{pen(vacuum, 'head')} of vacuum, {pen(laid.line.distance[node], 'length')} along",
            "WDE, system pressure; " + pen.sources("siphon.vacuum.deepest"),
            f"at most {pen(limit, 'head')}",
            status_of(within),
            f"The atmosphere here is {pen(sites.atmosphere, 'head')} of water, and the water boils "
            f"at {pen(boiling, 'head')} of vacuum."
            if within
            else "The vacuum passes its limit even with no flow: the lift is too great.",
            "siphon.vacuum",
            limit,
            vacuum,
            "m",
        ),
        Calculation(
            "Vacuum if the control valve were fully open",
            "the same, at the open-valve flow",
            f"Q = {pen(opened[-1], 'flow')} to {pen(opened[0], 'flow')}",
            pen(open_vacuum, "head"),
            "PFRA 7.2",
            f"at most {pen(limit, 'head')}",
            status_of(safe_open, "warn"),
            ""
            if safe_open
            else f"Never open the control valve fully{when}: the line would {danger}. Set it by "
            "the crest gauge, as the valve schedule says, and lock it.",
            "siphon.throttle",
            limit,
            open_vacuum,
            "m",
        ),
    ]
