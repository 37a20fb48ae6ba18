"""Lay a line over the dam's section, or along a surveyed profile."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from decider.hydraulics import Array, Values, running_total
from decider.records import record
from decider.rulebook import Rules
from decider.sizing.sites import Sites

_SECTION_NODES = 5  # the inlet, both edges of the crest, the toe and the outlet
_SHORTEST_REACH = 0.3  # m


@record
class Path:
    """Nodes, shaped (nodes, rows), from the inlet to where the line stops running full."""

    distance: Array
    elevation: Array
    tailwater: Array
    length: Array  # of all the pipe, any beyond a breaker included
    section_length: Array  # what the section needs, whatever length the site fixes
    reaches: Array  # whether a fixed length can reach at all
    turns_beyond: Array  # the changes of direction past a breaker, shaped (turns, rows)
    high_points: int = 1
    standoff: Values = 0.0  # of the centerline from each face of a wall

    @cached_property
    def lengths(self) -> Array:
        """Of each reach."""
        return self.distance[1:] - self.distance[:-1]

    @cached_property
    def sines(self) -> Array:
        """Of each reach's slope; negative downhill."""
        return np.clip(_rises(self.elevation) / np.maximum(self.lengths, 1e-9), -1, 1)

    @cached_property
    def deflections(self) -> Array:
        turns = np.zeros_like(self.distance)
        turns[1:-1] = np.abs(_rises(np.arcsin(self.sines)))
        return turns

    @cached_property
    def top(self) -> Array:
        return self.elevation.max(axis=0)

    @cached_property
    def crest_node(self) -> tuple[Array, Array]:
        """An index to the last of the highest nodes in each row."""
        places = np.arange(len(self.elevation), dtype=np.int16)[:, np.newaxis]
        nodes = ((self.elevation == self.top) * places).max(axis=0).astype(int)
        return nodes, np.arange(len(nodes))

    def bend_losses(self, rules: Rules) -> Array:
        return self.deflections * (rules.fittings.bend_45 / np.radians(45))

    def with_node_at(self, distance: Array) -> "Path":
        after = np.clip((self.distance < distance).sum(axis=0), 1, len(self.distance) - 1)
        before = (after - 1, np.arange(len(after)))
        ends = self.distance[before], self.distance[after, before[1]]
        # Two nodes never coincide: a reach of no length has no slope.
        distance = np.clip(distance, ends[0] + 1e-3, ends[1] - 1e-3)
        elevation = self.elevation[before] + (distance - ends[0]) * self.sines[before]
        places = np.arange(len(self.distance) + 1)[:, np.newaxis]
        source = (places - (places > after)) * len(after) + before[1]
        distances, elevations = self.distance.take(source), self.elevation.take(source)
        distances[after, before[1]], elevations[after, before[1]] = distance, elevation
        return replace(self, distance=distances, elevation=elevations)


def _rises(nodes: Array) -> Array:
    return nodes[1:] - nodes[:-1]


def node_count(sites: Sites) -> int:
    return len(sites.shared.siphon.profile or ()) or _SECTION_NODES


def outfall(sites: Sites) -> Array:
    """The level that the line discharges against, without a breaker."""
    profile = sites.shared.siphon.profile
    return np.maximum(sites.outlet, profile[-1][1]) if profile else sites.outlet


def lay_out(
    sites: Sites,
    ground: Array,
    radius: Array,
    inlet: Array,
    breaker: Array,
    fixed_length: float | None,
    rules: Rules,
) -> Path:
    """Lay a pipe over ground at this level. `breaker` is NaN where there is none."""
    if profile := sites.shared.siphon.profile:
        return _along_profile(np.array(profile), outfall(sites), breaker)
    top = ground + radius
    width = sites.crest_width + (sites.crest - ground) * (
        sites.upstream_slope + sites.downstream_slope
    )
    end = sites.outlet - sites.submerged * rules.siphon.outlet.drowned_cover
    toe, standoff = sites.outlet, sites.is_wall * (radius + rules.siphon.wall.clearance)
    if sites.is_wall.any():
        # It hangs clear of both faces, and runs level from the foot, above the stream's bed.
        bed = sites.crest - (sites.shared.dam.height or np.inf)
        end = np.where(sites.is_wall, np.minimum(np.maximum(end, bed + radius), toe), end)
        toe, width = np.where(sites.is_wall, end, toe), width + 2 * standoff
    elevation = np.array([np.minimum(inlet, top), top, top, toe, end])
    rises = np.abs(_rises(elevation))
    runs = [
        rises[0] * sites.upstream_slope,
        width,
        rises[2] * sites.downstream_slope,
        sites.outlet_distance,
    ]
    lengths = np.maximum(np.sqrt(rises**2 + np.square(runs)), _SHORTEST_REACH)
    section_length = lengths.sum(axis=0)
    reaches = np.ones(len(sites), bool)
    if fixed_length:
        lengths, reaches = _stretch(lengths, rises, fixed_length)
    length = lengths.sum(axis=0)
    broken = (breaker > sites.outlet) & (breaker < top)
    toe_turn = broken * np.arcsin(np.minimum(rises[2] / lengths[2], 1))
    if broken.any():
        # The last node moves to the breaker, and the one before it to just up the slope.
        share = np.where(broken, (top - breaker) / np.maximum(rises[2], 1e-9), 1)
        to_breaker = share * lengths[2]
        lengths[2:] = np.where(broken, [0.9 * to_breaker, 0.1 * to_breaker], lengths[2:])
        elevation[3:] = np.where(broken, [0.1 * top + 0.9 * breaker, breaker], elevation[3:])
    distance = running_total(np.vstack([np.zeros(len(sites)), lengths]))
    tailwater = np.fmax(sites.outlet, breaker)
    return Path(
        distance=distance,
        elevation=elevation,
        tailwater=tailwater,
        length=length,
        section_length=section_length,
        reaches=reaches,
        turns_beyond=toe_turn[np.newaxis],
        standoff=standoff,
    )


def _stretch(lengths: Array, rises: Array, total: float) -> tuple[Array, Array]:
    """Spare pipe goes beyond the toe; too little steepens and shortens every reach."""
    share = (total - rises.sum(axis=0)) / np.maximum((lengths - rises).sum(axis=0), 1e-9)
    fitted = rises + (lengths - rises) * np.clip(share, 0.01, 1)
    fitted[-1] += np.maximum(total - fitted.sum(axis=0), 0)
    return fitted, share >= 0.01


def _along_profile(points: Array, tailwater: Array, breaker: Array) -> Path:
    stations, levels = points.T
    distance = np.append(0, np.cumsum(np.hypot(np.diff(stations), np.diff(levels))))
    length = np.full(len(tailwater), distance[-1])
    trend = np.sign(np.diff(levels))
    trend = trend[trend != 0]
    high_points = max(int(((trend[:-1] > 0) & (trend[1:] < 0)).sum()), 1)
    level = breaker[0]  # only the site file puts a breaker on a profile, so all rows share it
    beyond = np.zeros(1)
    if levels[-1] < level < levels.max():
        last = np.flatnonzero(levels > level)[-1]
        beyond = np.abs(np.diff(np.arctan2(np.diff(levels), np.diff(stations))))[last:]
        at = np.interp(level, levels[[last + 1, last]], distance[[last + 1, last]])
        distance, levels = np.append(distance[: last + 1], at), np.append(levels[: last + 1], level)
    rows = np.ones(len(tailwater))
    return Path(
        distance=np.outer(distance, rows),
        elevation=np.outer(levels, rows),
        tailwater=np.fmax(tailwater, breaker),
        length=length,
        section_length=length,
        reaches=rows > 0,
        turns_beyond=np.outer(beyond, rows),
        high_points=high_points,
    )
