"""One siphon line for each row: its layout, its fittings, its strength and its capacity."""

from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array, ends, running_total
from decider.hydraulics.friction import bore_area
from decider.hydraulics.line import Line
from decider.records import record
from decider.rulebook import Rules
from decider.sizing import routes
from decider.sizing.duty import Duty
from decider.sizing.layout import Path, lay_out, outfall
from decider.sizing.pipes import Catalogue, Pipes
from decider.sizing.rows import ROUNDING
from decider.sizing.sites import Sites
from decider.units import GRAVITY


class Piece(NamedTuple):
    """The part of a line that is made of one pipe."""

    role: str
    pipes: Pipes
    reaches: Array  # which, shaped (nodes, rows); the last node repeats the last reach


class Loads(NamedTuple):
    """On one piece. Pressures are in Pa."""

    piece: Piece
    blocked_vacuum: Array  # m of water
    outside: Array  # that vacuum and the soil
    inside: Array  # full to the crest, with the outlet shut

    @property
    def stands_vacuum(self) -> Array:
        return self.piece.pipes.airtight & (self.outside <= self.piece.pipes.allowed)

    @property
    def stands_pressure(self) -> Array:
        return self.inside <= self.piece.pipes.rating


@record
class SiphonLine:
    shortest: Path
    path: Path
    line: Line
    loads: tuple[Loads, ...]  # the main pipe first
    breaker: Array
    running_modulus: Array
    vacuum_limit: Array
    working_vacuum: Array  # what the valve is set to keep within
    capacity: Array  # (levels, rows)
    sound: Array

    @property
    def pipes(self) -> Pipes:
        return self.loads[0].piece.pipes


def site_vacuum_limit(sites: Sites, rules: Rules) -> Array:
    absolute = np.maximum(rules.number("siphon.vacuum.least_absolute"), sites.vapour)
    return np.minimum(rules.number("siphon.vacuum.deepest"), sites.atmosphere - absolute)


def soil_pressure(sites: Sites, rules: Rules) -> float:
    cover = sites.shared.siphon.cover or 0
    return cover * rules.number("siphon.collapse.soil_density") * GRAVITY


def joint_limit(sites: Sites, rules: Rules) -> float:
    joints = sites.shared.siphon.joints or "welded"
    return np.inf if joints == "welded" else rules.number(f"siphon.joints.{joints}")


def blocked_vacuum(sites: Sites, top: Array, tailwater: Array) -> Array:
    """With the inlet shut, the water below hangs on the pipe until it boils."""
    return np.clip(top - tailwater, 0, sites.atmosphere - sites.vapour)


def breaker_level(sites: Sites, rules: Rules) -> Array:
    """NaN where the line has no vacuum breaker."""
    plan = sites.shared.siphon
    if plan.breaker_elevation is not None:
        above_outlet = plan.breaker_elevation > outfall(sites)
        return np.where(above_outlet, plan.breaker_elevation, np.nan)
    level = sites.target - rules.number("siphon.breaker.below_target")
    tall = sites.pool - sites.outlet > rules.number("siphon.breaker.needed_above") * ROUNDING
    free_to_choose = not (plan.wall or plan.profile)
    return np.where(tall & (level > sites.outlet) & free_to_choose, level, np.nan)


def tailwater(sites: Sites, rules: Rules) -> Array:
    return np.fmax(outfall(sites), breaker_level(sites, rules))


def fitting_losses(path: Path, rules: Rules) -> Array:
    valve = rules.number("fittings.butterfly_valve")
    k = path.bend_losses(rules)
    k[0] += rules.number("fittings.entrance") + rules.number("fittings.screen") + valve
    k[path.crest_node] += rules.number("fittings.tee")
    k[-1] += valve
    return k


def submergence(flow: Array, bore: Array, rules: Rules) -> Array:
    """The larger of MT's cover and the Hydraulic Institute's."""
    least = rules.number("siphon.inlet.least_cover")
    return np.maximum(least, ends.institute_submergence(flow, bore))


def air_clearing_number(path: Path, rules: Rules) -> Array:
    """The Q²/gD⁵ that clears pockets down the steepest fall of the line."""
    steepest = np.maximum(-path.sines.min(axis=0), 0)
    by_slope = ends.pocket_clearing_number(steepest)
    steep = steepest >= np.sin(np.arctan2(1, rules.number("siphon.air.on_slope"))) - 1e-9
    return np.maximum(by_slope, steep * rules.number("siphon.air.clears_pockets"))


def shortest_path(duty: Duty, rules: Rules) -> Path:
    """The layout for a pipe of no thickness, with its inlet at the lowest pool."""
    sites = duty.sites
    breaker, length = breaker_level(sites, rules), sites.shared.siphon.length
    return lay_out(sites, duty.top, np.zeros(len(sites)), sites.target, breaker, length, rules)


def most_flow(sites: Sites, shortest: Path, pipes: Pipes, level: Array, rules: Rules) -> Array:
    """A few percent more than a line can carry at this level. `pipes` may add an axis."""
    k, crest = 1 + running_total(fitting_losses(shortest, rules)), shortest.crest_node
    per_metre = pipes.least_friction / pipes.bore
    vacuum = site_vacuum_limit(sites, rules) - rules.number("siphon.vacuum.margin")
    spare = np.maximum(level + vacuum - shortest.top, 1e-9)
    fall = np.maximum(level - shortest.tailwater, 1e-9)
    # The inverse of the velocity head that the vacuum allows, and that the outlet does.
    slowness = np.maximum(
        k[crest] / spare + per_metre * (shortest.distance[crest] / spare),
        k[-1] / fall + per_metre * (shortest.distance[-1] / fall),
    )
    return bore_area(pipes.bore) * np.sqrt(2 * GRAVITY) / np.sqrt(slowness)


def build_line(duty: Duty, catalogue: Catalogue, picks: Array, rules: Rules) -> SiphonLine:
    sites = duty.sites
    chosen = Catalogue(catalogue.main.take(picks), *(c and c.take(picks) for c in catalogue[1:]))
    pipes, breaker = chosen.main, breaker_level(sites, rules)
    limit = site_vacuum_limit(sites, rules)

    shortest = shortest_path(duty, rules)
    flow = most_flow(sites, shortest, pipes, sites.target, rules)
    bed = np.minimum(sites.floor + pipes.outside, sites.target - pipes.outside / 2)
    inlet = np.maximum(sites.target - submergence(flow, pipes.bore, rules), bed)
    length = sites.shared.siphon.length
    path = lay_out(sites, duty.top, pipes.outside / 2, inlet, breaker, length, rules)
    path, line, pieces = _assemble(sites, path, chosen, rules)

    loads = tuple(_loads(sites, path, piece, rules) for piece in pieces)
    holds = np.all([each.stands_vacuum & each.stands_pressure for each in loads], axis=0)
    modulus = pipes.modulus_for(_longest_run(duty, rules), rules)
    weakest = np.min([piece.pipes.allowed_per_modulus for piece in pieces], axis=0)
    creep = (weakest * modulus - soil_pressure(sites, rules)) / (sites.density * GRAVITY)
    limit = np.where(holds, np.minimum(limit, creep), limit)
    sound = (
        holds
        & (loads[0].blocked_vacuum <= joint_limit(sites, rules))
        & (path.elevation[0] < sites.target)
        & path.reaches
        & (routes.is_safe(sites, duty.top, rules) if sites.shared.siphon.profile else True)
    )
    working = limit - rules.number("siphon.vacuum.margin")
    capacity = line.capacity(duty.drawdown.levels, path.tailwater, working)
    return SiphonLine(
        shortest, path, line, loads, breaker, modulus, limit, working, capacity, sound
    )


def _longest_run(duty: Duty, rules: Rules) -> Array:
    """The running time as far as the goal tells it, before any design is known."""
    sites = duty.sites
    net = sites.held_flow + sites.existing_release - sites.inflow
    by_release = duty.drawdown.areas[0] * sites.drop / np.where(net > 0, net, np.nan)
    seconds = np.where(sites.time_allowed < np.inf, sites.time_allowed, by_release)
    return duty.running_time(seconds, rules)


def _assemble(
    sites: Sites, path: Path, chosen: Catalogue, rules: Rules
) -> tuple[Path, Line, list[Piece]]:
    main, crest, leg = chosen
    pieces = []
    if leg:
        length = sites.shared.siphon.outlet_length
        if length:
            path = path.with_node_at(path.distance[-1] - length)
            start = np.abs(path.distance[1:-1] - (path.distance[-1] - length)).argmin(axis=0) + 1
        else:
            start = np.full(len(sites), max(len(path.distance) - 2, 1))
        pieces.append(Piece("outlet leg", leg, np.arange(len(path.distance))[:, None] >= start))
    rest = ~pieces[0].reaches if pieces else np.ones(path.distance.shape, bool)
    if crest:
        level = path.elevation >= path.top - 0.01
        flat = np.vstack([level[:-1] & level[1:], np.zeros_like(level[:1])]) & rest
        pieces.append(Piece("crest", crest, flat))
        rest = rest & ~flat
    k, bore = fitting_losses(path, rules), np.broadcast_to(main.bore, path.distance.shape)
    for piece in pieces:
        bore = np.where(piece.reaches, piece.pipes.bore, bore)
    if leg:
        k[start, np.arange(len(sites))] += rules.number("fittings.reducer")
    line = Line(path.distance, path.elevation, k, bore, main.roughness, sites.viscosity)
    return path, line, [Piece("main", main, rest), *pieces]


def _loads(sites: Sites, path: Path, piece: Piece, rules: Rules) -> Loads:
    # A sunken inlet leg also bears the water over it, as if it rose to the pool.
    top = np.maximum(path.top, sites.pool)
    if piece.role == "outlet leg":
        top = np.where(piece.reaches, path.elevation, -np.inf).max(axis=0)
    vacuum = blocked_vacuum(sites, top, path.tailwater)
    unit_weight = sites.density * GRAVITY
    fall = np.maximum(path.top, sites.pool) - np.minimum(path.elevation[1:].min(axis=0), top)
    outside = vacuum * unit_weight + soil_pressure(sites, rules)
    return Loads(piece, vacuum, outside, fall * unit_weight)
