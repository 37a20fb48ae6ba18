"""What is known about one dam, in SI. None means not given: no default is filled in here."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, PrivateAttr

from decider.errors import Problem
from decider.units import System, from_si

Table = tuple[tuple[float, float], ...]
Place = tuple[str | None, int | None]  # a file or flag, and a line


class _Model(BaseModel):
    # The reader checks every value itself, so most runs never pay for building a validator.
    model_config = ConfigDict(
        frozen=True, extra="forbid", strict=True, allow_inf_nan=False, defer_build=True
    )


@dataclass(frozen=True)
class Wall:
    """A schedule number, a dimension ratio, a pressure class in Pa or a thickness in metres."""

    kind: Literal["schedule", "ratio", "pressure", "thickness"]
    value: float

    def __str__(self) -> str:
        if self.kind in ("schedule", "ratio"):
            return f"{'Sch' if self.kind == 'schedule' else 'DR'} {self.value:.12g}"
        # The unit in which the number is roundest is the one in which the pipe is sold.
        units = ("psi", "bar") if self.kind == "pressure" else ("in", "mm")
        return min((f"{from_si(self.value, unit):.12g} {unit}" for unit in units), key=len)


@dataclass(frozen=True)
class Contact:
    role: str | None = None
    name: str | None = None
    phone: str | None = None


@dataclass(frozen=True)
class Origin:
    """Where a site came from. It plays no part in comparing sites."""

    name: str | None = field(default=None, compare=False)
    text: str | None = field(default=None, compare=False)
    places: dict[str, Place] = field(default_factory=dict, compare=False)
    files: list[Path] = field(default_factory=list, compare=False)
    cautions: list[tuple[str, str]] = field(default_factory=list, compare=False)


class Dam(_Model):
    crest_elevation: float | None = None
    altitude: float | None = None
    height: float | None = None
    freeboard: float | None = None
    crest_width: float | None = None
    upstream_slope: float | None = None
    downstream_slope: float | None = None
    spillway_elevation: float | None = None
    pipes_in_spillway: bool | None = None
    notch_depth: float | None = None


class Reservoir(_Model):
    pool_elevation: float | None = None
    surface_area: float | None = None
    storage: float | None = None
    stage_storage: Table | None = None
    inflow: float | None = None
    existing_release: float | None = None
    water_temperature: float | None = None
    highest_monthly_inflow: float | None = None
    dead_storage: float | None = None
    channel_elevation: float | None = None


class Outlet(_Model):
    elevation: float | None = None
    distance: float | None = None
    submerged: bool | None = None


class Goal(_Model):
    target_elevation: float | None = None
    lower_by: float | None = None
    within: float | None = None
    deadline: float | None = None
    flow: float | None = None
    duration: float | None = None
    max_rate: float | None = None
    max_discharge: float | None = None


class Logistics(_Model):
    access: Literal["road", "four_wheel_drive", "helicopter", "pack"] | None = None
    helicopter: Literal["light", "medium", "heavy"] | None = None
    power: Literal["grid", "fuel", "none"] | None = None
    check_interval: float | None = None
    pipe_lead_time: float | None = None
    pump_lead_time: float | None = None


class Siphon(_Model):
    material: Literal["pvc", "hdpe", "steel", "aluminum", "cmp"] | None = None
    size: float | None = None
    wall: Wall | None = None
    crest_wall: Wall | None = None
    inside_diameter: float | None = None
    count: int | None = None
    length: float | None = None
    profile: Table | None = None
    joints: Literal["welded", "gasketed", "coupled"] | None = None
    breaker_elevation: float | None = None
    outlet_size: float | None = None
    outlet_length: float | None = None
    cover: float | None = None


class Pump(_Model):
    name: str | None = None
    kind: Literal["suction", "submersible"] | None = None
    drive: Literal["diesel", "petrol", "electric", "pto", "hydraulic"] | None = None
    size: float | None = None
    weight: float | None = None
    curve: Table | None = None
    npsh_required: Table | None = None
    efficiency: Table | None = None


class About(_Model):
    id: str | None = None
    owner: str | None = None
    county: str | None = None
    state: str | None = None
    hazard: Literal["high", "significant", "low"] | None = None
    nearest_town: str | None = None
    contacts: tuple[Contact, ...] | None = None
    logo: Path | None = None
    notes: str | None = None
    debris: str | None = None
    solids: str | None = None
    channel: str | None = None


class Site(_Model):
    """One dam and what is wanted of it. Make one with `load_site`."""

    name: str | None = None
    units: System | None = None
    dam: Dam = Dam.model_construct()
    reservoir: Reservoir = Reservoir.model_construct()
    outlet: Outlet = Outlet.model_construct()
    goal: Goal = Goal.model_construct()
    logistics: Logistics = Logistics.model_construct()
    siphon: Siphon = Siphon.model_construct()
    pump: Pump = Pump.model_construct()
    about: About = About.model_construct()

    _origin: Origin = PrivateAttr(default_factory=Origin)

    def get(self, key: str) -> Any:
        """The value of a dotted key, such as `dam.crest_elevation`."""
        section, _, name = key.rpartition(".")
        return getattr(getattr(self, section) if section else self, name)

    def problem(self, key: str, message: str) -> Problem:
        """A problem placed at the line or flag that gave `key`."""
        return Problem(message, key, *self._origin.places.get(key, (self._origin.name, None)))

    @property
    def input_files(self) -> tuple[Path, ...]:
        """Every file that was read, which no output may replace."""
        return tuple(self._origin.files)

    @property
    def source_text(self) -> str | None:
        return self._origin.text

    @property
    def cautions(self) -> list[tuple[str, str]]:
        """The key and a message for each value that is odd but usable."""
        return list(self._origin.cautions)


def assemble(values: dict[str, Any], origin: Origin) -> Site:
    """Build a site from checked values under dotted keys."""
    fields: dict[str, dict[str, Any]] = {}
    for key, value in values.items():
        section, _, name = key.rpartition(".")
        fields.setdefault(section, {})[name] = value
    top = fields.pop("", {})
    for section, given in fields.items():
        top[section] = Site.model_fields[section].default.model_copy(update=given)
    site = Site.model_construct(**top)
    site._origin = origin
    return site
