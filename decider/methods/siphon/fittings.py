"""How many bends, flanges and joints a line takes. `rules/parts.yaml` counts its parts by these."""

import numpy as np

from decider.calc.check import at_most
from decider.hydraulics import Array, Values
from decider.hydraulics.friction import pipe_area
from decider.methods.siphon.line import SiphonLine
from decider.methods.siphon.pipes import Pipes
from decider.rulebook import Rules
from decider.sizing.layout import Path

STOCK_BENDS = (8, 4, 2, 1)  # multiples of the smallest stock angle
_PIECES = np.array([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4, 2])  # by multiple
PART_FACTS = (
    "bends",
    "high_points",
    "holds_air",
    "needs_baffle",
    "has_breaker",
    "has_reducer",
    "has_plate",
    "has_nozzle",
    "has_foot_valve",
    "depends_on_valve",
    "is_fused",
    "is_wall",
    "clamps",
    "flanges",
    "flange_joints",
    "outlet_flanges",
)


def stock_multiples(turns: Array, rules: Rules) -> Array:
    """Each turn in units of the smallest stock bend; zero where the pipe takes it unaided."""
    nearest = np.rint(turns / np.radians(rules.siphon.bending.stock_angle))
    needed = turns > np.radians(rules.siphon.smallest_bend)
    return needed * np.clip(nearest, 1, len(_PIECES) - 1).astype(int)


def stock_bends(path: Path, rules: Rules) -> Array:
    turns = np.vstack([path.deflections[1:-1], path.turns_beyond])
    return _PIECES[stock_multiples(turns, rules)].sum(axis=0)


def bend_reaches(path: Path) -> tuple[Array, tuple[Array, Array]]:
    """How much of each reach its two bends take for each unit of radius, and the crest's index."""
    tangents = np.tan(np.minimum(path.deflections, 3) / 2)
    return tangents[:-1] + tangents[1:], (path.crest_node[0] - 1, path.crest_node[1])


def bending_room(path: Path, pipes: Pipes, rules: Rules) -> Array:
    """The length of each reach that bent pipe takes, shaped (reaches, rows).

    The priming tee needs straight pipe on both sides, or else a far gentler bend.
    """
    (both, crest), bending = bend_reaches(path), rules.siphon.bending
    taken = both * pipes.bend_ratio
    at_fitting = np.maximum(both[crest] * bending.at_fitting, taken[crest])
    with_tee = np.minimum(taken[crest] + bending.straight, at_fitting)
    taken[crest] = np.where(pipes.is_hose, taken[crest], with_tee)
    return taken * pipes.outside_diameter


def is_bent(path: Path, pipes: Pipes, rules: Rules) -> Array:
    """Whether the pipe follows the ground by itself, and needs no bends."""
    fits = at_most(bending_room(path, pipes, rules), path.lengths).all(axis=0)
    return (pipes.bend_ratio > 0) & fits


def flange_facts(
    restricted: Values, goes_on: Values, reducer: Values, wall_changes: Values, foot_valve: Values
) -> dict[str, Array]:
    """A plate sits on a spool, clear of the valve's disc. Pipe `goes_on` past the last flange."""
    at_valve = np.asarray(1 + 2 * restricted + goes_on)
    main = 1 + at_valve * (1 - reducer)
    return {
        "flanges": main + 2 * wall_changes,
        "flange_joints": main + wall_changes + foot_valve,
        "outlet_flanges": at_valve * reducer,
    }


def wall_changes(line: SiphonLine) -> Array:
    """Those that are flanged, as unlike walls cannot be butt-fused. The valve's flange serves."""
    changes = np.zeros(len(line.guard))
    for piece in line.pieces[1:]:
        unlike = (piece.pipes.wall_name != line.pipes.wall_name) & piece.reaches.any(axis=0)
        changes += unlike * (1 if piece.is_lower else 2)
    return changes * line.pipes.fused


def full_weight(line: SiphonLine) -> Array:
    """Of the pipe and its water, in kg for each meter."""
    water = line.draft.duty.sites.density * pipe_area(line.pipes.inside_diameter)
    return line.pipes.mass + water


def clamp_spacing(line: SiphonLine, rules: Rules) -> Array:
    wall = rules.siphon.wall
    return np.minimum(wall.fixing_spacing, wall.clamp_load / full_weight(line))


def line_facts(line: SiphonLine, rules: Rules) -> dict[str, Array]:
    """All but those that depend on the flow."""
    draft, path, sites = line.draft, line.path, line.draft.duty.sites
    nozzle = bool(sites.shared.siphon.nozzle_diameter)
    faces = 2 * path.top - sites.today - sites.outlet  # as far as they are above the water
    restricted, breaker, reducer = (
        1 * line.is_restricted,
        1 * line.has_breaker,
        1 * line.has_reducer,
    )
    goes_on = breaker + (line.ends_under_water & ~line.is_restricted)
    return {
        "bends": stock_bends(path, rules) * ~is_bent(draft.bare.path, line.pipes, rules),
        "high_points": np.full(len(sites), path.high_points),
        "has_breaker": breaker,
        "has_reducer": reducer,
        "has_plate": restricted * (not nozzle),
        "has_nozzle": restricted * nozzle,
        "has_foot_valve": 1 * draft.foot_valve,
        "depends_on_valve": 1 * ~line.fail_safe,
        "is_fused": 1 * line.pipes.fused,
        "is_wall": 1 * sites.is_wall,
        "clamps": sites.is_wall * (np.ceil(faces / clamp_spacing(line, rules)) + 2),
        **flange_facts(restricted, goes_on, reducer, wall_changes(line), draft.foot_valve),
    }


def in_line_fittings(facts: dict[str, Array]) -> Array:
    return facts["bends"] + facts["high_points"] + facts["has_reducer"] + facts["has_breaker"]


def fitting_joints(facts: dict[str, Array]) -> Array:
    """Beyond one for each length of pipe: a fitting takes one, and the cut beside it another."""
    return 2 * in_line_fittings(facts) + facts["flanges"] + facts["outlet_flanges"] - 1
