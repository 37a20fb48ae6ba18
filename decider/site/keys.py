"""Every key of a site file. This table drives reading, `init`, `schema`, forms and reports.

The bounds only catch slips of the hand and of units. They are not design limits.
"""

from typing import NamedTuple

from decider import limits
from decider.display import STYLES
from decider.units import DAY, HOUR, UNITS, System

FORMAT = 1
TALLEST_DAM = 350.0  # m, with room to spare
ALTITUDES = (-450.0, 6000.0)  # m: from the Dead Sea to above the highest lakes with dams
OVERTOPPING = (
    "If water is really flowing over the dam, it is overtopping and may fail: activate the "
    "Emergency Action Plan, call the local emergency manager and the state dam safety office now, "
    "and consider evacuation. To size a drawdown, give the pool at the crest."
)


class Key(NamedTuple):
    label: str
    help: str
    # A kind of unit, or text, choice, flag, count, slope, wall, table, path or contacts.
    kind: str
    us: str | None = None  # the units of a bare number
    si: str | None = None
    style: str | None = None  # of decider.display
    choices: tuple[str, ...] = ()
    minimum: float | None = None  # SI
    maximum: float | None = None  # SI; for text, characters; for a table, rows
    columns: tuple["Key", ...] = ()
    if_negative: str = ""  # advice, where a negative value means something

    def unit(self, system: System | None) -> str | None:
        """The unit of a bare number. Without a system, only one that both systems share."""
        if system is None:
            return self.us if self.us == self.si else None
        return self.us if system == "us" else self.si


def _quantity(label: str, help: str, style: str, minimum: float, maximum: float) -> Key:
    us, si = STYLES[style].us, STYLES[style].si
    return Key(label, help, UNITS[us].kind, us, si, style, (), minimum, maximum)


def _elevation(label: str, help: str = "") -> Key:
    return _quantity(label, help, "elevation", -15_000, 15_000)


def _depth(label: str, help: str, minimum: float = 0) -> Key:
    return _quantity(label, help, "head", minimum, TALLEST_DAM)


def _flow(label: str, help: str, minimum: float = 0) -> Key:
    return _quantity(label, help, "flow", minimum, 300_000)


def _storage(label: str, help: str = "", minimum: float = 0) -> Key:
    return _quantity(label, help, "storage", minimum, 3e11)


def _days(label: str, help: str, minimum: float = 60) -> Key:
    return _quantity(label, help, "days", minimum, 20_000 * DAY)


def _diameter(label: str, help: str) -> Key:
    return _quantity(label, help, "diameter", 0.0125, 2.5)


def _slope(label: str) -> Key:
    return Key(label, "Horizontal to vertical, as 3:1 or 3H:1V", "slope", minimum=0, maximum=50)


def _choice(label: str, help: str, choices: str) -> Key:
    return Key(label, help, "choice", choices=tuple(choices.split()))


def _text(label: str, help: str, characters: int = limits.NAME_CHARACTERS) -> Key:
    return Key(label, help, "text", maximum=characters)


def _table(label: str, help: str, first: Key, second: Key, rows: int = limits.CURVE_POINTS) -> Key:
    return Key(label, help, "table", maximum=rows, columns=(first, second))


_PUMP_FLOW = _quantity("Flow", "", "pump_flow", 0, 50)
_NOTE = limits.NOTE_CHARACTERS

SECTIONS = {
    "dam": "Dam",
    "reservoir": "Reservoir",
    "outlet": "Outlet",
    "goal": "Goal",
    "logistics": "Logistics",
    "siphon": "A siphon design to check",
    "pump": "A supplier's pump",
    "about": "About the dam",
}

# fmt: off
KEYS: dict[str, Key] = {
    "name": _text("Name", "The name of the dam"),
    "units": _choice("Units", "The units of bare numbers, and of the report", "us si"),

    "dam.crest_elevation": _elevation("Crest elevation", "The top of the dam where pipes cross"),
    "dam.altitude": _quantity(
        "Altitude", "The crest above sea level; needed only on a local datum",
        "altitude", *ALTITUDES),
    "dam.height": _depth(
        "Dam height", "Crest to downstream toe; stands in for the outlet elevation", 0.1),
    "dam.freeboard": _depth("Freeboard", "The drop from the crest to the water now")._replace(
        if_negative=f"That puts the pool above the crest. {OVERTOPPING}"),
    "dam.crest_width": _quantity("Crest width", "Across the top of the dam", "length", 0, 500),
    "dam.upstream_slope": _slope("Upstream slope"),
    "dam.downstream_slope": _slope("Downstream slope"),
    "dam.spillway_elevation": _elevation("Spillway elevation", "The crest of the spillway"),
    "dam.pipes_in_spillway": Key(
        "Pipes allowed in spillway", "Whether the owner allows that route", "flag"),
    "dam.notch_depth": _depth("Notch depth", "The deepest temporary notch that the owner allows"),

    "reservoir.pool_elevation": _elevation("Pool elevation", "The water surface now"),
    "reservoir.surface_area": _quantity("Surface area", "At the pool elevation", "area", 1, 1e11),
    "reservoir.storage": _storage("Storage", "At the pool elevation", 1),
    "reservoir.stage_storage": _table(
        "Stage-storage table", "Rows or a CSV file; wins over area and storage",
        _elevation("Elevation"), _storage("Storage"), limits.TABLE_ROWS),
    "reservoir.inflow": _flow("Inflow", "What flows in while the pool is lowered"),
    "reservoir.existing_release": _flow(
        "Existing release", "What an outlet that still works passes"),
    "reservoir.water_temperature": _quantity(
        "Water temperature", "The warmest expected", "temperature", 0, 50),
    "reservoir.highest_monthly_inflow": _flow(
        "Highest monthly inflow", "The mean of the wettest month, for drawdown criteria"),
    "reservoir.dead_storage": _storage("Dead storage", "Storage below the lowest outlet"),
    "reservoir.channel_elevation": _elevation(
        "Old channel elevation", "The full river channel before the dam, for drawdown criteria"),

    "outlet.elevation": _elevation(
        "Outlet elevation", "The tailwater surface, or the pipe end if it discharges to air"),
    "outlet.distance": _quantity(
        "Outlet distance", "Beyond the downstream toe", "length", 0, 20_000),
    "outlet.submerged": Key("Outlet submerged", "Whether the pipe ends under water", "flag"),

    "goal.target_elevation": _elevation(
        "Target elevation", "The lowest pool at which the system must work"),
    "goal.lower_by": _depth("Lower by", "The fall of the pool; stands in for the target elevation"),
    "goal.within": _days("Time allowed", "Running time to reach the target"),
    "goal.deadline": _days("Deadline", "From now, delivery and installation included"),
    "goal.flow": _flow(
        "Release to hold", "Held by one method without a break, down to the target", 1e-6),
    "goal.duration": _days("Duration", "How long the system runs, if not the drawdown time"),
    "goal.max_rate": _quantity(
        "Safe drawdown rate", "The fastest safe fall of the pool", "rate", 1e-4 / DAY, 100 / DAY),
    "goal.max_discharge": _flow(
        "Channel capacity", "The most that the channel downstream can take", 1e-6),

    "logistics.access": _choice(
        "Access", "How equipment reaches the dam", "road four_wheel_drive helicopter pack"),
    "logistics.helicopter": _choice(
        "Helicopter", "The class that can be had", "light medium heavy"),
    "logistics.power": _choice(
        "Power", "With fuel, engines or generators can be supplied", "grid fuel none"),
    "logistics.check_interval": _quantity(
        "Check interval", "Between the visits that the owner can staff", "hours", 0, 9000 * HOUR),
    "logistics.pipe_lead_time": _days("Pipe lead time", "Until pipe is on site", 0),
    "logistics.pump_lead_time": _days("Pump lead time", "Until pumps are on site", 0),

    "siphon.material": _choice(
        "Pipe material", "What the pipe is made of", "pvc hdpe steel aluminum cmp"),
    "siphon.size": _diameter("Pipe size", "The nominal size"),
    "siphon.wall": Key("Pipe wall", "As sch 40, DR 17, SDR 26, 80 psi or 0.058 in", "wall"),
    "siphon.crest_wall": Key("Wall over the crest", "If it differs from the rest", "wall"),
    "siphon.inside_diameter": _diameter("Inside diameter", "The bore, if it is known"),
    "siphon.count": Key("Lines", "The number of lines", "count", minimum=1, maximum=100),
    "siphon.length": _quantity("Line length", "Of one line, inlet to outlet", "length", 1, 20_000),
    "siphon.profile": _table(
        "Pipe profile", "Surveyed from inlet to outlet; wins over length",
        _quantity("Station", "", "length", -100_000, 100_000), _elevation("Elevation"),
        limits.PROFILE_POINTS),
    "siphon.joints": _choice(
        "Joints", "Fused and solvent joints count as welded", "welded gasketed coupled"),
    "siphon.breaker_elevation": _elevation(
        "Vacuum breaker elevation", "A vacuum breaker on the downstream leg"),
    "siphon.outlet_size": _diameter("Outlet leg size", "Nominal, of a smaller outlet leg"),
    "siphon.outlet_length": _quantity(
        "Outlet leg length", "Of the smaller outlet leg", "length", 0.1, 20_000),
    "siphon.cover": _quantity("Soil cover", "The depth of soil over buried pipe", "head", 0, 30),

    "pump.name": _text("Pump name", "Make and model"),
    "pump.kind": _choice("Pump kind", "Above the water or in it", "suction submersible"),
    "pump.drive": _choice("Pump drive", "What turns it", "diesel petrol electric pto hydraulic"),
    "pump.size": _diameter("Pump size", "Of the discharge"),
    "pump.weight": _quantity("Pump weight", "Of one unit, ready to lift", "weight", 1, 100_000),
    "pump.curve": _table(
        "Pump curve", "Three or more points of the maker's curve",
        _PUMP_FLOW, _quantity("Head", "", "head", 0, 1000)),
    "pump.npsh_required": _table(
        "NPSH required", "From the maker's curve",
        _PUMP_FLOW, _quantity("NPSH", "", "head", 0.01, 50)),
    "pump.efficiency": _table(
        "Pump efficiency", "From the maker's curve",
        _PUMP_FLOW, _quantity("Efficiency", "", "percent", 0, 1)),

    "about.id": _text("Dam ID", "The national or state number"),
    "about.owner": _text("Owner", "Who owns the dam"),
    "about.county": _text("County", "Where the dam is"),
    "about.state": _text("State", "Where the dam is"),
    "about.hazard": _choice("Hazard class", "As the regulator rates it", "high significant low"),
    "about.nearest_town": _text("Nearest town", "Downstream of the dam"),
    "about.contacts": Key(
        "Contacts", "A list, each with role, name and phone", "contacts", maximum=limits.CONTACTS),
    "about.logo": Key("Logo", "A PNG or JPEG file for the report", "path"),
    "about.notes": _text("Notes", "Anything else for the report", _NOTE),
    "about.debris": _text("Debris", "Weed, wood or ice that may block an inlet", _NOTE),
    "about.solids": _text("Solids", "Silt or sand in the water", _NOTE),
    "about.channel": _text("Channel", "The state of the channel downstream", _NOTE),
}
# fmt: on
