"""The columns of the results, named and rounded in the reader's units."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from decider.display import Display
from decider.inventory.advice import method_reasons, tape_reading
from decider.inventory.cases import by_case
from decider.inventory.dams import Dams, Flag
from decider.units import from_si


class Column(NamedTuple):
    source: str
    about: str
    style: str | None = None  # of decider.display; its unit ends the column's name
    decimals: tuple[int, int] | None = None  # US and SI; None for text
    width: int = 12  # in a workbook
    title: str = ""  # where the name does not begin with `source`

    def name(self, show: Display) -> str:
        if self.style in (None, "days"):
            return self.source
        unit = show.symbol(self.style).lower().replace("/", "")
        return f"{self.title or self.source}_{re.sub('[- ]', '_', unit.replace('mi2', 'sq mi'))}"


_WHOLE, _TENTHS = (0, 0), (1, 1)
_DESIGN = (
    *("siphon_count", "siphon_size", "siphon_material", "siphon_wall"),
    *("pump_count", "pump_standby", "pump_name", "pump_size"),
)

# fmt: off
COLUMNS = (
    Column("row", "The dam's place in the inventory, from 1", None, _WHOLE, 8),
    Column("id", "The inventory's ID, which may repeat"),
    Column("name", "The dam's name", width=32),
    Column("method", "The method that holds across the ranges of all estimates; "
           "else undetermined, or not_assessed", width=17),
    Column("likely", "The method with typical values", width=17),
    Column("measure_next", "The site key that would do most to settle the method", width=23),
    Column("priority", "Rank among these rows; 1 is first", None, _WHOLE, 10),
    Column("priority_score", "The points behind the rank", None, (3, 3)),
    Column("priority_reason", "The rules that gave the points", width=50),
    Column("alert", "emergency, where the given facts show a danger that comes before any design"),
    Column("problems", "What is wrong or doubtful in the row", width=40),
    Column("state", "As recorded"),
    Column("county", "As recorded", width=16),
    Column("latitude", "Degrees north", None, (6, 6)),
    Column("longitude", "Degrees east", None, (6, 6)),
    Column("hazard", "high, significant, low or unknown"),
    Column("condition", "unsatisfactory, poor, fair, satisfactory or unknown", width=14),
    Column("outlet", "gated, spillway_gates, none or unknown, from the recorded gates", width=14),
    Column("height", "The dam height, or else the NID height", "head", (2, 2)),
    Column("storage", "The NID storage, which is the most the dam holds", "storage", (3, 0), 16),
    Column("altitude", "Of the crest; typical unless given", "altitude", _WHOLE),
    Column("freeboard", "Crest down to the pool; typical unless given", "head", (1, 2)),
    Column("pool_area", "Of the pool; typical unless given", "area", (2, 2), 16),
    Column("lower_by", "The fall of the pool that the goal asks for", "head", (1, 2)),
    Column("lift", "Crest down to the target", "head", (2, 2)),
    Column("allowed_lift", "The most that a siphon may lift at this altitude", "head", (2, 2), 15),
    Column("flow", "The release of the likely system", "flow", (3, 5)),
    Column("system", "The likely system in words", width=44),
    Column("siphon_count", "Siphon lines", None, _WHOLE),
    Column("siphon_material", "Their pipe"),
    Column("siphon_size", "Its nominal size", "diameter", (2, 0)),
    Column("siphon_wall", "Its wall"),
    Column("siphon_length", "The length of one line", "length", _WHOLE),
    Column("pump_count", "Pumps on duty", None, _WHOLE),
    Column("pump_standby", "Pumps on standby", None, _WHOLE),
    Column("pump_name", "Their class", width=28),
    Column("pump_size", "Their discharge size", "diameter", (2, 0)),
    Column("days", "Running time to reach the target", "days", (2, 2)),
    Column("cost_low", "The low end of the cost", "money", _WHOLE),
    Column("cost", "The typical cost, from planning prices", "money", _WHOLE),
    Column("cost_high", "The high end of the cost", "money", _WHOLE),
    Column("scenario", "Where the goal came from", width=24),
    Column("access", "Assumed by the scenario, unless given"),
    Column("power", "Assumed by the scenario, unless given"),
    Column("dam_type", "As recorded, in words", width=18),
    Column("purpose", "As recorded, in words", width=24),
    Column("owner_type", "As recorded, in words", width=17),
    Column("state_regulated", "yes, no or unknown"),
    Column("eap", "Whether there is an Emergency Action Plan: yes, no, not_required or unknown"),
    Column("recorded_drainage_area", "As recorded, even where it is doubted under problems",
           "watershed", (3, 3), title="drainage_area"),
    Column("inflow", "Mean inflow, given or estimated; blank where it is unknown", "flow", (3, 5)),
    Column("inflow_low", "The low end of its range", "flow", (3, 5)),
    Column("inflow_high", "The high end of its range", "flow", (3, 5)),
    Column("confidence", "From 0 to 1: the chance that the likely method works, over the ranges of "
           "the estimates. For none, the chance that nothing does", None, (2, 2)),
    Column("siphon_max_freeboard", "The freeboard up to which siphons meet the goal, with the "
           "other estimates typical", "head", (1, 2)),
    Column("best_days", "For none: days from now for the largest sensible system, set-up "
           "included; blank if it never gets there", "days", _TENTHS),
    Column("kit_days", "With --kit: days from now with that kit alone, set-up included; blank if "
           "it never gets there", "days", (2, 2)),
    Column("next_step", "What to do about this dam", width=70),
    Column("group", "temporary_works, permanent_outlet, too_little_data or other_structure",
           width=18),
    Column("group_rank", "Rank within the group; 1 is first", None, _WHOLE),
    Column("method_reason", "Why the likely method is what it is", width=60),
    Column("inflow_source", "given, estimated from the drainage area, or unknown"),
    Column("best_system", "For none: the largest sensible system", width=22),
    Column("kit_meets_goal", "With --kit: yes or no"),
)
# fmt: on


def cells_of(column: Column, dams: Dams, show: Display) -> np.ndarray:
    """Text, or rounded numbers with NaN for a blank."""
    if column.source == "problems":
        return by_case(_problems, dams["flags"])
    if column.source == "system":
        return systems(dams, show)
    if column.source == "best_system":
        return _best_systems(dams, show)
    if column.source == "method_reason":
        return method_reasons(dams)
    values: Any = dams[column.source]
    if column.source == "siphon_max_freeboard":
        values = tape_reading(values, show)
    if column.source == "alert":
        return np.array(["", "emergency"], object)[values.astype(int)]
    if column.decimals is None:
        return values
    values = from_si(values, show.symbol(column.style)) if column.style else values.astype(float)
    values = np.round(values, column.decimals[show.system == "si"]) + 0.0
    return np.where(np.isfinite(values), values, np.nan)


def systems(dams: Dams, show: Display) -> np.ndarray:
    """Such as `2 × 8 in HDPE DR 17, then 1 × 6 in trash pump + 1 standby`."""

    def words(*design: Any) -> str:
        lines, size, material, wall, pumps, standby, *pump = design
        siphons = f"{lines:.0f} × {pipe_name(material, size, wall, show)}" if lines else ""
        pumping = (
            f"{pumps:.0f} × {pump_name(pump[0], pump[1], show)} + {standby:.0f} standby"
            if pumps
            else ""
        )
        return ", then ".join(filter(None, [siphons, pumping]))

    parts = (dams[name] for name in _DESIGN)
    return by_case(words, *(a if a.dtype == object else np.nan_to_num(a) for a in parts))


def _best_systems(dams: Dams, show: Display) -> np.ndarray:
    def words(units: float, size: float, method: str) -> str:
        if not units > 0:
            return ""
        return f"{units:.0f} × {show(size, 'diameter')} {method}{'s' * (units > 1)}"

    return by_case(words, *(dams[f"best_{name}"] for name in ("count", "size", "method")))


@lru_cache
def pipe_name(material: str, size: float, wall: str, show: Display) -> str:
    name = material if material in ("steel", "aluminum") else material.upper()
    return f"{show(size, 'diameter')} {name} {wall}"


@lru_cache
def pump_name(name: str, size: float, show: Display) -> str:
    return f"{show(size, 'diameter')} {name}"


def _problems(flags: tuple[Flag, ...]) -> str:
    return "; ".join(map(str, flags))
