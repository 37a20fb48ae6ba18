"""Lay out the summary's maps: a panel for each region that has dams, over shaded ground."""

import base64
import math
import struct
import zlib
from dataclasses import dataclass

import numpy as np

from decider.inventory.altitude import CELLS_PER_DEGREE, regions
from decider.inventory.dams import Dams
from decider.inventory.tally import outcome

MAIN_SIZE, INSET_SIZE = (520, 330), (125, 95)  # points
_LEAST_SPAN = 1.0  # degrees
_CROWDED = 3000  # dams in a panel
_GRID_STEPS = (0.25, 0.5, 1, 2, 5, 10, 20, 45)


@dataclass(frozen=True)
class Panel:
    width: int
    height: int
    dams: int
    dot: float  # diameter
    dots: dict[str, str]  # an SVG path for each outcome
    ground: tuple[float, float, float, float, str] | None  # x, y, width, height and a data URI
    meridians: list[tuple[float, str]]
    parallels: list[tuple[float, str]]


@dataclass(frozen=True)
class _Frame:
    """An equirectangular projection that is true to scale at its middle latitude."""

    west: float
    north: float
    x_scale: float
    y_scale: float

    @classmethod
    def around(cls, latitude: np.ndarray, longitude: np.ndarray, size: tuple[int, int]) -> "_Frame":
        middle_x, middle_y = ((a.min() + a.max()) / 2 for a in (longitude, latitude))
        squeeze = max(math.cos(math.radians(middle_y)), 0.1)
        spans = np.maximum([np.ptp(longitude) * squeeze, np.ptp(latitude)], _LEAST_SPAN)
        scale = float(min(size / (1.1 * spans)))
        west = middle_x - size[0] / 2 / (scale * squeeze)
        return cls(west, middle_y + size[1] / 2 / scale, scale * squeeze, scale)

    def x(self, longitude: np.ndarray) -> np.ndarray:
        return (longitude - self.west) * self.x_scale

    def y(self, latitude: np.ndarray) -> np.ndarray:
        return (self.north - latitude) * self.y_scale


def map_panels(dams: Dams) -> list[Panel]:
    """The region with most dams comes first and largest. Dams in no region share one panel."""
    order = np.argsort(dams["priority"])
    order = order[~np.isnan(dams["latitude"][order])]
    latitude, longitude, outcomes = (
        dams["latitude"][order],
        dams["longitude"][order],
        outcome(dams)[order],
    )
    region = np.full(len(order), len(regions()))
    for number, (north, west, grid) in enumerate(regions()):
        south, east = (
            north - grid.shape[0] / CELLS_PER_DEGREE,
            west + grid.shape[1] / CELLS_PER_DEGREE,
        )
        inside = (
            (south <= latitude) & (latitude <= north) & (west <= longitude) & (longitude <= east)
        )
        region[inside] = number
    counts = np.bincount(region, minlength=len(regions()) + 1)
    # Beside mapped regions, the few dams in none have wrong coordinates.
    shown = [n for n in np.argsort(-counts, kind="stable") if counts[n]]
    shown = shown[:1] + [n for n in shown[1:] if n < len(regions())][:4]
    return [
        _panel(
            latitude[region == n], longitude[region == n], outcomes[region == n], n, n == shown[0]
        )
        for n in shown
    ]


def _panel(
    latitude: np.ndarray, longitude: np.ndarray, outcomes: np.ndarray, region: int, is_main: bool
) -> Panel:
    width, height = size = MAIN_SIZE if is_main else INSET_SIZE
    frame = _Frame.around(latitude, longitude, size)
    dot = 1.6 if len(latitude) > _CROWDED else 3 if len(latitude) > 100 or not is_main else 6
    # Of the dams that would hide each other, the first in priority is drawn.
    step = min(dot, 2)
    spots = np.round(np.array([frame.x(longitude), frame.y(latitude)]).T / step) * step
    spots, first = np.unique(spots, axis=0, return_index=True)
    dots = {
        name: "".join(f"M{x:.1f} {y:.1f}h.01" for x, y in spots[outcomes[first] == name].tolist())
        for name in sorted(set(outcomes[first]))
    }
    lines = 6 if is_main else 2
    meridians = _ticks(frame.west, frame.west + width / frame.x_scale, lines)
    parallels = _ticks(frame.north - height / frame.y_scale, frame.north, lines)
    return Panel(
        width,
        height,
        len(latitude),
        dot,
        dots,
        _ground(frame, region) if region < len(regions()) else None,
        [(float(frame.x(x)), f"{abs(x):g}°{'W' if x < 0 else 'E'}") for x in meridians],
        [(float(frame.y(y)), f"{abs(y):g}°{'S' if y < 0 else 'N'}") for y in parallels],
    )


def _ticks(low: float, high: float, most: int) -> np.ndarray:
    step = next((step for step in _GRID_STEPS if (high - low) / step <= most), 90)
    return np.arange(math.ceil(low / step), math.floor(high / step) + 1) * step


def _ground(frame: _Frame, region: int) -> tuple[float, float, float, float, str]:
    north, west, grid = regions()[region]
    shades = np.where(np.isnan(grid), 255, 236 - np.clip(np.nan_to_num(grid), 0, 3600) / 60)
    rows, columns = (cells / CELLS_PER_DEGREE for cells in grid.shape)
    x, y = float(frame.x(np.array(west))), float(frame.y(np.array(north)))
    return x, y, columns * frame.x_scale, rows * frame.y_scale, _grey_png(shades.astype(np.uint8))


def _grey_png(shades: np.ndarray) -> str:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = struct.pack(">IIBBBBB", shades.shape[1], shades.shape[0], 8, 0, 0, 0, 0)
    lines = np.pad(shades, ((0, 0), (1, 0)))  # each begins with 0, for no filter
    parts = {b"IHDR": header, b"IDAT": zlib.compress(lines.tobytes()), b"IEND": b""}
    png = b"\x89PNG\r\n\x1a\n" + b"".join(chunk(kind, data) for kind, data in parts.items())
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"
