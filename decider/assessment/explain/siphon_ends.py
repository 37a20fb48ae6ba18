"""A siphon's inlet, air, outlet, priming and bends, written out."""

import numpy as np

from decider.assessment.explain.pen import Pen, one, plain, status_of
from decider.assessment.workings import Calculation
from decider.hydraulics import ends
from decider.hydraulics.friction import bore_area
from decider.sizing import siphon_line
from decider.sizing.siphon import SiphonTrial


def submergence_check(trial: SiphonTrial, pen: Pen) -> Calculation:
    rules, bore = pen.rules, one(trial.laid.line.bore[0])
    covers = (trial.duty.drawdown.levels - trial.laid.path.elevation[0])[:, 0]
    needs = siphon_line.submergence(trial.flow[:, 0], np.asarray(bore), rules)
    level = int((covers - needs).argmin())
    flow, cover, needed = trial.flow[level, 0], covers[level], needs[level]
    limits = [rules.number(f"siphon.inlet.{kind}_approach") for kind in ("even", "uneven")]
    even, uneven = (pen(ends.froude_submergence(flow, bore, limit), "head") for limit in limits)
    enough = cover >= needed - 1e-6
    note = (
        f"MT asks for {pen.rule('siphon.inlet.least_cover', 'head')}, and PFRA for {even} with an "
        f"even approach or {uneven} with an uneven one."
    )
    if covers[-1] <= 0:
        note = "The inlet is above the lowest pool, so it will draw air."
    elif not enough:
        note = (
            f"The inlet has {pen(cover, 'head')} of water over it and needs {pen(needed, 'head')}: "
            f"fit the tee inlet and the baffle, and throttle back if a vortex forms. {note}"
        )
    elif trial.part_facts["needs_baffle"][0]:
        note += " So a tee inlet and a baffle are listed."
    return Calculation(
        "Water over the inlet",
        "S = D (1 + 2.3 V / √(g D)), or MT's least cover if more",
        f"{pen.number(bore, 'length')} × (1 + 2.3 × "
        f"{pen.number(flow / bore_area(bore), 'velocity')}"
        f" / √({pen.gravity} × {pen.number(bore, 'length')}))",
        f"{pen(needed, 'head')} needed",
        "planning value, after the Hydraulic Institute as quoted second-hand; MT; PFRA 6",
        f"{pen(cover, 'head')} provided",
        "pass" if enough else "warn" if covers[-1] > 0 else "fail",
        note,
        "siphon.submergence",
        needed,
        cover,
        "m",
    )


def air_checks(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    rules, laid, bore = pen.rules, trial.laid, one(trial.laid.pipes.bore)
    flows = trial.flow[trial.lines > 0]
    slowest = flows.min() if flows.size else 0.0
    number, needed = (
        ends.discharge_number(slowest, bore),
        siphon_line.air_clearing_number(laid.path, rules),
    )
    bubbles = rules.number("siphon.air.carries_bubbles")
    trouble = "pockets" if number >= bubbles else "even small bubbles"
    end = one(laid.line.bore[-1])
    froude, least = ends.froude_number(slowest, end), rules.number("siphon.outlet.runs_full")
    throttles = laid.line.throttle_k(trial.duty.drawdown.levels, laid.path.tailwater, trial.flow)
    drowned = one(laid.path.tailwater - laid.path.elevation[-1]) > end / 2
    held_back = drowned or bool((throttles[trial.lines > 0] > 1).all())
    full = held_back or froude >= least
    return [
        Calculation(
            "Air clearing at the slowest flow",
            "Q² / (g D⁵)",
            f"{pen.number(slowest, 'flow')}² / ({pen.gravity} × {pen.number(bore, 'length')}⁵)",
            plain(number),
            pen.sources("siphon.air.clears_pockets") + "; the slope term is a planning value",
            f"at least {plain(needed)}",
            status_of(number >= needed, "warn"),
            ""
            if number >= needed
            else f"The flow is too slow to carry {trouble} of air down the outlet leg. Fit the air "
            "chamber and refill it at every visit.",
            "siphon.air",
            one(needed),
            one(number),
        ),
        Calculation(
            "The outlet leg runs full",
            "a drowned or throttled end, or V / √(g D) high enough",
            f"{pen.number(slowest / bore_area(end), 'velocity')} / √({pen.gravity} × "
            f"{pen.number(end, 'length')})",
            plain(froude, 2) + ("; drowned" if drowned else "; throttled" if held_back else ""),
            "WDE, siphon layout; the limit is a planning value",
            f"at least {plain(least)} for an open end",
            status_of(full, "warn"),
            "" if full else "Air may run back up the outlet. Drown its end, or turn it upward.",
            "siphon.outlet",
            least,
            one(froude),
        ),
    ]


def priming_volume(trial: SiphonTrial) -> float:
    line = trial.laid.line
    return float((bore_area(line.bore[:-1]) * np.diff(line.distance, axis=0)).sum())


def priming_calculations(trial: SiphonTrial, pen: Pen) -> list[Calculation]:
    rules, sites, laid = pen.rules, trial.duty.sites, trial.laid
    volume, rate = priming_volume(trial), rules.number("siphon.priming.fill_rate")
    crown = laid.path.top + laid.pipes.bore / 2
    lift, share = one(crown - sites.pool), rules.number("siphon.priming.vacuum_share")
    drawn = share * one(sites.atmosphere)
    note = "A vacuum pump cannot prime this line at this altitude: fill it through the tee."
    if lift <= drawn:
        upstream = bore_area(laid.pipes.bore) * laid.path.distance[laid.path.crest_node]
        expansion = 1 + max(lift, 0) / one(sites.atmosphere - lift)
        seconds = upstream * expansion / rules.number("siphon.priming.vacuum_rate")
        note = (
            f"It takes about {pen(seconds, 'minutes')} once the outlet leg is full, and works with "
            f"the pool above {pen(crown - drawn, 'elevation')}."
        )
    return [
        Calculation(
            "Priming by filling, each line",
            "t = (π D² / 4) L / fill rate",
            f"{pen(volume, 'liquid')} / {pen(rate, 'pump_flow')}",
            pen(volume / rate, "minutes"),
            pen.sources("siphon.priming.tee_size", "siphon.priming.fill_rate"),
        ),
        Calculation(
            "Priming by vacuum pump",
            "crown − starting pool ≤ share of the atmosphere that the pump draws",
            f"{pen.number(crown, 'elevation')} − {pen.number(sites.pool, 'elevation')} against "
            f"{plain(share)} × {pen.number(sites.atmosphere, 'head')}",
            pen(lift, "head"),
            "MT, priming and Sunrise Lake; " + pen.sources("siphon.priming.vacuum_share"),
            f"at most {pen(drawn, 'head')}",
            status_of(lift <= drawn, "warn"),
            note,
            "siphon.priming",
            lift,
            drawn,
            "m",
        ),
    ]


def ballast_calculation(trial: SiphonTrial, pen: Pen) -> Calculation:
    pipes, each = trial.laid.pipes, one(trial.ballast / trial.outcome.count)
    factor = pen.rules.number("siphon.ballast_factor")
    uplift = one(ends.uplift(pipes.outside, pipes.mass, trial.duty.sites.density))
    metres = 1 / pen.show.convert(1, "length")
    per_length = f"{pen(uplift * metres, 'weight')}/{pen.show.unit('length')}"
    return Calculation(
        "Ballast on each inlet leg, full of air",
        "W = factor × (water displaced − pipe weight) × sunken length",
        f"{plain(factor)} × {per_length} × "
        f"{pen(each / factor / uplift if uplift else 0, 'length')}",
        f"{pen(each, 'weight')} under water",
        "MT, siphon inlet; " + pen.sources("siphon.ballast_factor"),
    )


def bend_radius(trial: SiphonTrial, pen: Pen) -> float | None:
    pipes = trial.laid.pipes
    return (
        one(pipes.outside) * pen.rules.number(f"pipes.materials.{pipes.material[0]}.bend_radius")
        or None
    )


def bend_check(trial: SiphonTrial, radius: float, pen: Pen) -> Calculation:
    path = trial.laid.path
    tangents = radius * np.tan(np.minimum(path.deflections[:, 0], 3) / 2)
    needs, lengths = tangents[:-1] + tangents[1:], np.diff(path.distance[:, 0])
    reach = int((needs - lengths).argmax())
    fits = needs[reach] <= lengths[reach]
    return Calculation(
        "Bending the pipe",
        "Σ R tan(θ / 2) at the ends of a reach ≤ its length",
        f"R = {pen(radius, 'length')}; θ = {np.degrees(path.deflections[reach, 0]):.0f}° and "
        f"{np.degrees(path.deflections[reach + 1, 0]):.0f}°",
        pen(needs[reach], "length"),
        "MT, Table 3; the radius is a planning value",
        f"at most {pen(lengths[reach], 'length')}",
        status_of(fits, "warn"),
        "" if fits else "The pipe cannot bend tightly enough here: add fabricated bends.",
        "siphon.bend",
        needs[reach],
        lengths[reach],
        "m",
    )
