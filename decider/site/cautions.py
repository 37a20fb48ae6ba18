"""Notice values that can be used, but look like slips."""

from decider.display import Display
from decider.site.model import Site
from decider.site.plausibility import (
    CREST,
    Findings,
    Levels,
    given_levels,
    storage_at,
    unit_slip,
)
from decider.units import FOOT

# Planning values: beyond these a figure is rare enough to be worth a second look.
_NARROW_CREST = 6 * FOOT
_HIGH_ALTITUDE = 3500.0  # m
_LARGE_DROP = 30.0  # m
_DEEP_MEAN = 60.0  # m
_TABLE_DISAGREEMENT = 1.25


def cautions(site: Site) -> Findings:
    show = Display(site.units or "si")
    yield from _units(site, show)
    yield from _size(site, Levels.of(site), show)
    for key in ("dam.upstream_slope", "dam.downstream_slope"):
        if 0 < (slope := site.get(key) or 0) < 0.6:
            yield (
                key,
                (
                    f"A slope of {slope:.2g} horizontal to 1 vertical is steeper than earth stands. "
                    f"If it is rise over run, write {1 / slope:.2g}:1."
                ),
            )


def _units(site: Site, show: Display) -> Findings:
    dam, given = site.dam, given_levels(site)
    if site.units == "us" and dam.crest_width and dam.crest_width < _NARROW_CREST:
        yield (
            "dam.crest_width",
            (
                f"A crest {show(dam.crest_width, 'length')} wide is very narrow. "
                "If the figures are in metres, write units: si."
            ),
        )
    crest = dam.crest_elevation
    if site.units == "si" and dam.altitude is None and crest and crest > _HIGH_ALTITUDE:
        yield (
            CREST,
            (
                f"Few dams stand as high as {show(crest, 'altitude')}. "
                "If the figures are in feet, write units: us."
            ),
        )
    if crest and dam.altitude and crest > _LARGE_DROP:
        ratio = dam.altitude / crest
        if min(abs(ratio / FOOT - 1), abs(ratio * FOOT - 1)) < 0.01:
            yield (
                "dam.altitude",
                (
                    "The altitude and the crest elevation look like one height, once in metres and "
                    "once in feet. Check their units."
                ),
            )
    middle = sorted(given.values())[len(given) // 2] if given else 0
    for key, level in given.items():
        if abs(level - middle) > _LARGE_DROP and (advice := unit_slip(site, level, middle)):
            yield key, f"{show(level, 'elevation')} is far from the other elevations.{advice}"


def _size(site: Site, levels: Levels, show: Display) -> Findings:
    reservoir = site.reservoir
    area, storage = reservoir.surface_area, reservoir.storage
    if reservoir.stage_storage and storage and levels.pool is not None:
        tabled = storage_at(reservoir.stage_storage, levels.pool)
        if not 1 / _TABLE_DISAGREEMENT <= tabled / storage <= _TABLE_DISAGREEMENT:
            yield (
                "reservoir.storage",
                (
                    f"The stage-storage table gives {show(tabled, 'storage')} at the pool, not "
                    f"{show(storage, 'storage')}. The table is used."
                ),
            )
    elif area and storage and not reservoir.stage_storage:
        mean = (storage - (reservoir.dead_storage or 0)) / area
        if mean > (_DEEP_MEAN if levels.height is None else levels.height):
            yield (
                "reservoir.storage",
                (
                    f"Storage over area is a mean depth of {show(mean, 'length')}, which is deep for "
                    "this dam unless it raises a natural lake. Check both values and their units."
                ),
            )
