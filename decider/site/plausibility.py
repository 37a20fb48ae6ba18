"""Refuse values that are each possible, but cannot all be true of one dam."""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from typing import NamedTuple

from decider.display import Display
from decider.site.keys import KEYS, TALLEST_DAM
from decider.site.model import Site, Table
from decider.units import FOOT

Findings = Iterator[tuple[str, str]]  # key and message

CREST = "dam.crest_elevation"
POOL = "reservoir.pool_elevation"
TARGET = "goal.target_elevation"
ELEVATIONS = tuple(name for name, key in KEYS.items() if key.style == "elevation")

_SAME_LEVEL = 1e-6  # m: rounding in a change of units
_AGREEMENT = 0.02  # m: rounding by whoever typed a level in two ways
# A cone is 3 times as deep as its mean depth, and the most flared valleys less than this.
_DEPTH_OVER_MEAN = 8
# A dam may raise a natural lake, so mean depth is refused only beyond both of these.
_MEAN_OVER_HEIGHT = 3
_NATURAL_DEPTH = 15.0  # m

_OVERTOPPING = (
    "If water is really flowing over the dam, it may fail: activate the Emergency Action Plan, "
    "call the local emergency manager and the state dam safety office now, and consider "
    "evacuation. To size a drawdown, give the pool at the crest."
)


class Levels(NamedTuple):
    """Elevations as given, or as freeboard and lower_by imply."""

    crest: float | None
    pool: float | None
    target: float | None
    drawdown: float | None
    height: float | None  # from the crest, or else the pool, to the lowest level given

    @classmethod
    def of(cls, site: Site) -> "Levels":
        dam, goal = site.dam, site.goal
        crest, pool = dam.crest_elevation, site.reservoir.pool_elevation
        target, drawdown = goal.target_elevation, goal.lower_by
        if pool is None and crest is not None and dam.freeboard is not None:
            pool = crest - dam.freeboard
        if pool is None and target is not None and drawdown is not None:
            pool = target + drawdown
        if crest is None and pool is not None and dam.freeboard is not None:
            crest = pool + dam.freeboard
        if pool is not None and target is not None:
            drawdown = pool - target
        elif pool is not None and drawdown is not None:
            target = pool - drawdown
        top, height = pool if crest is None else crest, dam.height
        if top is not None and site.outlet.elevation is not None:
            lowest = (site.outlet.elevation, target, site.reservoir.channel_elevation)
            height = max(height or 0, top - min(z for z in lowest if z is not None))
        return cls(crest, pool, target, drawdown, height)


def faults(site: Site, unread: Collection[str]) -> Findings:
    """`unread` names keys that were given but could not be parsed: they are not missing."""
    show, levels = Display(site.units or "si"), Levels.of(site)
    # With a level wrong, every figure that follows from it would be refused too.
    wrong = list(_far_apart(site, show)) or list(_out_of_order(site, levels, show, unread))
    yield from wrong
    if not wrong:
        if "dam.altitude" not in unread:
            yield from _altitude(site, show)
        if site.reservoir.stage_storage:
            yield from _outside_table(site.reservoir.stage_storage, levels, show)
        elif "reservoir.stage_storage" not in unread:
            yield from _shape(site, levels, show)
    yield from _equipment(site, show, unread)


def unit_slip(site: Site, value: float, near: float) -> str:
    """Advice for a level that would be much nearer the others in the other system's unit."""
    is_us = site.units == "us"
    meant = value / FOOT if is_us else value * FOOT
    if site.units is None or abs(meant - near) > abs(value - near) / 4:
        return ""
    if is_us:
        return f" If it is in metres, write {value / FOOT:g} m."
    return f" If it is in feet, write {value:g} ft."


def given_levels(site: Site) -> dict[str, float]:
    return {key: site.get(key) for key in ELEVATIONS if site.get(key) is not None}


def _far_apart(site: Site, show: Display) -> Findings:
    given = given_levels(site)
    if not given:
        return
    middle = sorted(given.values())[len(given) // 2]
    profile = [("siphon.profile", z) for _, z in site.siphon.profile or ()]
    far = {key: z for key, z in [*given.items(), *profile] if abs(z - middle) > TALLEST_DAM}
    for key, level in far.items():
        advice = unit_slip(site, level, middle) or " Give every elevation on the same datum."
        yield (
            key,
            (
                f"{show(level, 'elevation')} is {show(abs(level - middle), 'length')} from the other "
                f"elevations, more than any dam is high.{advice}"
            ),
        )


def _out_of_order(site: Site, levels: Levels, show: Display, unread: Collection[str]) -> Findings:
    crest, pool, target = levels[:3]

    def above(key: str, level: float | None, name: str, limit: float | None, then: str) -> Findings:
        if level is not None and limit is not None and level > limit + _SAME_LEVEL:
            yield (
                key,
                (
                    f"{show(level, 'elevation')} is above the {name}, {show(limit, 'elevation')}."
                    f"{unit_slip(site, level, limit) if level - limit > 10 else ''} {then}"
                ),
            )

    yield from above(POOL, pool, "crest", crest, f"Check both. {_OVERTOPPING}")
    yield from above(
        "dam.spillway_elevation", site.dam.spillway_elevation, "crest", crest, "Check both."
    )
    lower = "Give the level to which the water must fall."
    if pool is None:
        yield from above(TARGET, target, "crest", crest, lower)
    yield from above(TARGET, target, "pool", pool, lower)
    stays = levels.drawdown is not None and abs(levels.drawdown) <= _SAME_LEVEL
    if stays and site.goal.flow is None and "goal.flow" not in unread:
        key = "goal.lower_by" if site.goal.target_elevation is None else TARGET
        yield (
            key,
            "the pool is already there. Give a lower target, or a release to hold (goal.flow).",
        )
    for key, upper, below in (("dam.freeboard", crest, pool), ("goal.lower_by", pool, target)):
        drop = site.get(key)
        if None not in (drop, upper, below) and abs(upper - below - drop) > _AGREEMENT:
            yield (
                key,
                (
                    f"found {show(drop, 'head')}, but the elevations make it "
                    f"{show(upper - below, 'head')}. Correct one, or leave this key out."
                ),
            )


def _altitude(site: Site, show: Display) -> Findings:
    bounds = KEYS["dam.altitude"]
    for key, level in list(given_levels(site).items())[:1]:
        if site.dam.altitude is None and not (bounds.minimum or 0) <= level <= (
            bounds.maximum or 0
        ):
            feet = " If the elevations are in feet, write units: us." if site.units == "si" else ""
            yield (
                key,
                (
                    f"no dam stands at {show(level, 'altitude')} above sea level.{feet} "
                    "On a local datum, give dam.altitude."
                ),
            )


def storage_at(table: Table, level: float) -> float:
    upper = min(max(bisect_left(table, (level,)), 1), len(table) - 1)
    (z0, v0), (z1, v1) = table[upper - 1 : upper + 1]
    return v0 + (v1 - v0) * (level - z0) / (z1 - z0)


def _outside_table(table: Table, levels: Levels, show: Display) -> Findings:
    bottom, top = table[0][0], table[-1][0]
    for name, level in (("pool", levels.pool), ("target", levels.target)):
        if level is not None and not bottom - _SAME_LEVEL <= level <= top + _SAME_LEVEL:
            yield (
                "reservoir.stage_storage",
                (
                    f"the table runs from {show(bottom, 'elevation')} to {show(top, 'elevation')}, "
                    f"and the {name}, {show(level, 'elevation')}, is outside it. Correct the {name} or "
                    "extend the table. Each row is elevation, then storage, on the dam's datum."
                ),
            )
            return
    if (
        levels.pool is not None
        and levels.target is not None
        and levels.pool > levels.target + _SAME_LEVEL
    ):
        if storage_at(table, levels.pool) <= storage_at(table, levels.target):
            yield "reservoir.stage_storage", "the table holds no water between target and pool."


def _shape(site: Site, levels: Levels, show: Display) -> Findings:
    area, storage = site.reservoir.surface_area, site.reservoir.storage
    dead = site.reservoir.dead_storage
    if storage and dead and dead > storage:
        yield (
            "reservoir.dead_storage",
            f"this is more than all storage, {show(storage, 'storage')}.",
        )
    if not (area and storage):
        return
    mean = storage / area
    found = (
        f"{show(storage, 'storage')} over {show(area, 'area')} is a mean depth of "
        f"{show(mean, 'length')}"
    )
    advice = "Check both values and their units, or give reservoir.stage_storage."
    deepest = TALLEST_DAM
    if levels.height is not None:
        deepest = min(
            max(_MEAN_OVER_HEIGHT * levels.height, levels.height + _NATURAL_DEPTH), deepest
        )
    if mean - (dead or 0) / area > deepest or mean > 2 * TALLEST_DAM:
        dam = "any dam" if levels.height is None else f"a dam {show(levels.height, 'length')} high"
        yield "reservoir.storage", f"{found}, more than {dam} can hold. {advice}"
    elif levels.drawdown is not None and levels.drawdown > _DEPTH_OVER_MEAN * mean:
        yield (
            "reservoir.storage",
            (
                f"{found}. No reservoir of that shape can fall {show(levels.drawdown, 'length')}: "
                f"the target would be under its floor. {advice}"
            ),
        )


def _equipment(site: Site, show: Display, unread: Collection[str]) -> Findings:
    siphon = site.siphon
    given = {key for key in KEYS if key in unread or site.get(key) is not None}
    if "siphon.crest_wall" in given and "siphon.wall" not in given:
        yield "siphon.crest_wall", "give siphon.wall too, for the rest of the line."
    pump = [key for key in KEYS if key in given and key.startswith("pump.")]
    lacking = [key for key in ("pump.kind", "pump.size", "pump.curve") if key not in given]
    if pump and lacking:
        yield pump[0], f"a supplier's pump also needs {' and '.join(lacking)}."
    if siphon.size:
        size = show(siphon.size, "diameter")
        if siphon.inside_diameter and not 0.5 <= siphon.inside_diameter / siphon.size <= 1.4:
            yield "siphon.inside_diameter", f"no {size} pipe has this bore. Check both."
        for key in ("siphon.wall", "siphon.crest_wall"):
            wall = site.get(key)
            if wall and wall.kind == "thickness" and wall.value > siphon.size / 3:
                yield key, f"no {size} pipe has a wall of {wall}. Check both."
    if siphon.length and (siphon.outlet_length or 0) >= siphon.length and not siphon.profile:
        yield "siphon.outlet_length", "the outlet leg must be shorter than siphon.length."
