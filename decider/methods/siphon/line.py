"""One siphon line for each row, with its guard fitted: its pieces, its limits and its capacity."""

import numpy as np

from decider.calc.check import Check, all_allow
from decider.calc.term import Term, given, lesser
from decider.hydraulics import Array, outlets
from decider.hydraulics.friction import velocity_head_factor
from decider.hydraulics.line import Line
from decider.methods.siphon import routes, strength
from decider.methods.siphon.bare import Draft, fitting_losses, working_vacuum
from decider.methods.siphon.guards import Fit, Guard
from decider.methods.siphon.pipes import Pipes
from decider.methods.siphon.strength import Piece
from decider.methods.siphon.vacuum import wide_open_check
from decider.records import record
from decider.rulebook import Rules
from decider.sizing import terms
from decider.sizing.layout import Path, lay_out, outfall
from decider.sizing.sites import Sites

_NO_LOSS = 0.02  # velocity heads: within the solver's precision


@record
class SiphonLine:
    draft: Draft
    guard: Array
    path: Path
    hydraulics: Line
    pieces: tuple[Piece, ...]  # the main pipe first, and any lower leg last
    breaker: Array
    bore: Array  # of the plate or the nozzle on its end; NaN where there is none
    end_k: Array  # of that plate or nozzle
    vacuum_limit: Term
    working_vacuum: Array
    wide_open: Check
    opened: Array  # the flow at each level with every valve wide open
    capacity: Array  # the same, or less where the valve must hold it back
    checks: list[Check]  # those that do not depend on the number of lines

    @property
    def pipes(self) -> Pipes:
        return self.pieces[0].pipes

    @property
    def end_pipes(self) -> Pipes:
        return self.pieces[-1].pipes if self.pieces[-1].is_lower else self.pipes

    @property
    def fail_safe(self) -> Array:
        return self.wide_open.passes

    @property
    def has_breaker(self) -> Array:
        return ~np.isnan(self.breaker)

    @property
    def is_restricted(self) -> Array:
        return ~np.isnan(self.bore)

    @property
    def ends_under_water(self) -> Array:
        """The control valve is then further up, where it can be reached."""
        return self.draft.duty.sites.submerged & ~self.has_breaker

    def valve_distance(self, rules: Rules) -> float:
        """Along the first row's pipe."""
        distance, elevation = self.path.distance[:, 0], self.path.elevation[:, 0]
        level = self.path.tailwater[0] + rules.siphon.outlet.valve_height
        if not self.ends_under_water[0] or not elevation[-1] < level < elevation.max():
            return float(distance[-1])
        reach = np.flatnonzero(elevation > level)[-1] + np.array([1, 0])
        leg = distance[self.pieces[-1].reaches[:, 0].argmax()] * self.has_reducer[0]
        return float(max(np.interp(level, elevation[reach], distance[reach]), leg))

    @property
    def has_reducer(self) -> Array:
        return self.end_pipes.size != self.pipes.size


def build_line(draft: Draft, fit: Fit, rules: Rules) -> SiphonLine:
    duty, sites, radius = draft.duty, draft.duty.sites, draft.pipes.outside_diameter / 2
    length, levels = sites.shared.siphon.length, duty.drawdown.levels
    path = lay_out(sites, duty.top, radius, draft.inlet, fit.breaker, length, rules)
    path, hydraulics, pieces = _assemble(draft, fit, path, rules)
    checks = [
        check for piece in pieces for check in strength.strength_checks(piece, path, sites, rules)
    ]
    limit = _vacuum_limit(draft, all_allow(checks), rules)
    working, by_valve = working_vacuum(limit.value, rules), fit.guard == Guard.VALVE
    bore, end_k = _restriction(hydraulics, path, working, by_valve, sites, rules)
    hydraulics = hydraulics.with_end_loss(end_k)
    capacity = opened = hydraulics.capacity(levels, path.tailwater)
    if by_valve.any():
        capacity = np.where(by_valve, hydraulics.capacity(levels, path.tailwater, working), opened)
    if not np.isnan(draft.bare.breaker).all():  # a chosen one is placed where this cannot happen
        capacity = np.minimum(capacity, _backed_up(hydraulics, path, opened, levels, sites, rules))
    wide_open = wide_open_check(duty, hydraulics, opened, limit, by_valve)
    return SiphonLine(
        draft=draft,
        guard=fit.guard,
        path=path,
        hydraulics=hydraulics,
        pieces=tuple(pieces),
        breaker=fit.breaker,
        bore=bore,
        end_k=end_k,
        vacuum_limit=limit,
        working_vacuum=working,
        wide_open=wide_open,
        opened=opened,
        capacity=capacity,
        checks=[
            *checks,
            *routes.route_checks(sites, duty.top, rules),
            *_layout_checks(path, sites, rules),
            wide_open,
        ],
    )


def _restriction(
    line: Line, path: Path, vacuum: Array, by_valve: Array, sites: Sites, rules: Rules
) -> tuple[Array, Array]:
    """The bore and the loss of the site's nozzle, or of a plate for any head that is left over."""
    diameter, guard = line.diameter[-1], rules.siphon.guard
    if nozzle := sites.shared.siphon.nozzle_diameter:
        k = outlets.nozzle_k(nozzle / diameter, rules.fittings.nozzle)
        return np.full(len(sites), nozzle), k
    level = sites.target[np.newaxis]
    k = line.throttle_k(level, path.tailwater, line.capacity(level, path.tailwater, vacuum))[0]
    needed, step = (k > _NO_LOSS) & ~by_valve, max(guard.opening_step, 1e-6)
    widest = np.minimum(outlets.orifice_ratio(k), guard.widest_opening) * diameter
    bore = np.maximum(np.floor(widest / step), 1) * step
    return np.where(needed, bore, np.nan), np.where(needed, outlets.orifice_k(bore / diameter), 0)


def loss_below_breaker(line: Line, path: Path, flow: Array, rules: Rules) -> Array:
    """The head that the rest of the pipe would take to carry this flow full."""
    diameter, rest = line.diameter[-1], path.length - path.distance[-1]
    bends = path.turns_beyond.sum(axis=0) * (rules.fittings.bend_45 / np.radians(45))
    friction = line.factors(flow[np.newaxis])[0, 0] * rest / diameter
    return (bends + friction) * velocity_head_factor(diameter) * flow**2


def _backed_up(
    line: Line, path: Path, opened: Array, levels: Array, sites: Sites, rules: Rules
) -> Array:
    """The flow if the pipe below a breaker fills, and holds the line back."""
    above, full = (levels - path.tailwater) / np.maximum(opened, 1e-9) ** 2, opened
    for _ in range(2):  # with the friction of the slowest flow, which is the most
        flow = np.maximum(full[-1], 1e-4)
        below = loss_below_breaker(line, path, flow, rules) / flow**2
        full = np.sqrt(np.maximum((levels - outfall(sites)) / (above + below), 0))
    return np.where(path.tailwater > outfall(sites), full, np.inf)


def _vacuum_limit(draft: Draft, holds: Array, rules: Rules) -> Term:
    """The site's limit, or what the weakest wall holds as it creeps. A failed wall sets none."""
    weakest = np.where(holds, draft.wall_holds(draft.picks, crept=True), np.inf)
    if ((limit := draft.site_limit).value <= weakest).all():
        return limit
    material = rules.pipes.materials[draft.pipes.material[0]]
    keys = ("rated_vacuum",) if material.rated_vacuum else ("modulus", "sun_stiffness", "poisson")
    cited = tuple(f"{material.path}.{key}" for key in keys)
    if not material.rated_vacuum:
        collapse = rules.siphon.collapse
        cited += collapse.ovality.path, collapse.safety_factor.path
    creep = given("h_w", weakest, "head", "Vacuum that the wall holds as it creeps", rules=cited)
    return lesser(limit, creep).named("h_op", "head", "Operating limit")


def _layout_checks(path: Path, sites: Sites, rules: Rules) -> list[Check]:
    inlet = given("z_i", path.elevation[0], "elevation", "Inlet")
    checks = [
        Check(
            id="submergence",
            title="Submergence of the inlet",
            demand=given("S_min", rules.siphon.inlet.least_cover, "head", "Least submergence"),
            capacity=(terms.target(sites) - inlet).named("S_p", "head", "Submergence provided"),
            relation=">=",
            unit="m",
            applies=path.elevation[0] >= sites.target,
            note="The inlet is above the lowest pool, so it will draw air.",
            objection="Its inlet is above the lowest pool.",
        )
    ]
    plan = sites.shared.siphon
    if plan.length and not plan.profile:
        section = given("L_s", path.section_length, "length", "Length over the section")
        allowance = given("a", rules.siphon.length_allowance, None, "Allowance")
        checks.append(
            Check(
                id="length",
                title="Length of the line",
                demand=(section * (1 - allowance)).named("L_min", "length", "Least length"),
                capacity=given("L", plan.length, "length", "Length given"),
                relation=">=",
                unit="m",
                mandatory=~path.reaches,
                note=lambda fmt: (
                    f"The section needs {fmt(section, 'length')} of pipe, more than the length "
                    "given. Check the length, the slopes and the outlet distance."
                ),
                remark="Any pipe beyond what the section needs is taken to lie past the toe.",
                objection="It is too short to reach the outlet.",
            )
        )
    return checks


def _lower_leg(draft: Draft, fit: Fit, path: Path) -> tuple[Path, Piece | None]:
    """The site file's smaller leg, or the one that goes with the guard."""
    sites, catalog, has_leg = draft.duty.sites, draft.catalog, fit.lower != draft.picks
    if catalog.leg:
        role, pipes, has_leg = "outlet leg", catalog.leg.take(draft.picks), np.ones_like(has_leg)
        length = np.full(len(sites), sites.shared.siphon.outlet_length or 0.0)
    elif has_leg.any():
        role, pipes, length = "lower leg", catalog.main.take(fit.lower), fit.leg_length
    else:
        return path, None
    start, runs_full = np.full(len(sites), max(len(path.distance) - 2, 1)), length > 0
    if runs_full.any():
        # A row with no leg gets a node that changes nothing.
        distance = path.distance[-1] - length
        path = path.with_node_at(distance)
        start = np.abs(path.distance[1:-1] - distance).argmin(axis=0) + 1
    reaches = (np.arange(len(path.distance))[:, None] >= start) & (runs_full | bool(catalog.leg))
    begins = np.where(reaches[-1], path.distance[start, np.arange(len(sites))], path.distance[-1])
    return path, Piece(role, pipes, reaches, has_leg * (path.length - begins))


def _assemble(draft: Draft, fit: Fit, path: Path, rules: Rules) -> tuple[Path, Line, list[Piece]]:
    main, (path, leg) = draft.pipes, _lower_leg(draft, fit, path)
    pieces = [leg] if leg else []
    rest = ~leg.reaches if leg else np.ones(path.distance.shape, bool)
    if draft.crest:
        level = path.elevation >= path.top - 0.01
        flat = np.vstack([level[:-1] & level[1:], np.zeros_like(level[:1])]) & rest
        length = (path.lengths * flat[:-1]).sum(axis=0)
        pieces.insert(0, Piece("crest", draft.crest, flat, length))
        rest = rest & ~flat
    k = fitting_losses(path, rules)
    k[0] += draft.foot_valve * rules.fittings.check_valve
    diameter = np.broadcast_to(main.inside_diameter, path.distance.shape)
    for piece in pieces:
        diameter = np.where(piece.reaches, piece.pipes.inside_diameter, diameter)
    if leg:
        starts = leg.reaches[1:] & ~leg.reaches[:-1]
        k[1:] += starts * ((leg.pipes.size != main.size) * rules.fittings.reducer)
    line = Line(
        distance=path.distance,
        elevation=path.elevation,
        k=k,
        diameter=diameter,
        roughness=main.roughness,
        viscosity=draft.duty.sites.viscosity,
    )
    length = path.length - sum(piece.length for piece in pieces)
    return path, line, [Piece("main", main, rest, length), *pieces]
