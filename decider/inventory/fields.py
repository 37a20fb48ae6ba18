"""What an inventory can say about a dam, and the headers and codes under which it says it."""

import re
from typing import NamedTuple

from decider.site import KEYS, Key


class Field(NamedTuple):
    label: str
    kind: str  # text, code, degrees, or a kind of unit
    headers: tuple[str, ...]  # in lower case with only letters and digits; the best first
    key: Key | None = None  # lends its units to bare numbers


def _field(label: str, kind: str, headers: str) -> Field:
    return Field(label, kind, tuple(headers.split()))


def _measure(label: str, like: str, headers: str) -> Field:
    return Field(label, KEYS[like].kind, tuple(headers.split()), KEYS[like])


# fmt: off
FIELDS = {
    "id": _field("ID", "text", "nidid nididnumber nationalid federalid nid aboutid damid id"),
    "name": _field("name", "text", "damname name nameofdam"),
    "state": _field("state", "text", "state statekey statename statecode aboutstate"),
    "county": _field("county", "text", "county countyname aboutcounty"),
    "latitude": _field(
        "latitude", "degrees", "latitude lat latdd latitudedd geometrylatitude y"),
    "longitude": _field(
        "longitude", "degrees", "longitude lon long lng londd longitudedd geometrylongitude x"),
    "hazard": _field(
        "hazard", "code",
        "hazardpotentialclassification hazard hazardid publichazardid hazardpotential hazardclass "
        "hazardclassification downstreamhazardpotential downstreamhazard abouthazard"),
    "condition": _field(
        "condition", "code",
        "conditionassessment conditionassessid conditionassess conditionassessmentid condition"),
    "outlet": _field("outlet", "code", "outletgatetype outletgatetypes outletgates outletgate"),
    "saddle": _field(
        "saddle", "code",
        "otherstructureid otherstructuresid isassociatedstructure"),
    "height": _measure("dam height", "dam.height", "damheight height"),
    "nid_height": _measure("NID height", "dam.height", "nidheight"),
    "structural_height": _measure("structural height", "dam.height", "structuralheight"),
    "hydraulic_height": _measure("hydraulic height", "dam.height", "hydraulicheight"),
    "nid_storage": _measure("NID storage", "reservoir.storage", "nidstorage"),
    "storage": _measure("storage", "reservoir.storage", "maxstorage maximumstorage storage"),
    "normal_storage": _measure("normal storage", "reservoir.storage", "normalstorage"),
    "surface_area": _measure("surface area", "reservoir.surface_area", "surfacearea"),
}
# fmt: on

HEIGHTS = ("height", "nid_height", "structural_height", "hydraulic_height")
STORAGES = ("nid_storage", "storage", "normal_storage")
MEASURES = (*HEIGHTS, *STORAGES, "surface_area")

# The site keys that are columns of their own.
DESCRIPTIVE_KEYS = {
    "name": "name",
    "about.id": "id",
    "about.state": "state",
    "about.county": "county",
    "about.hazard": "hazard",
}

UNKNOWN = "unknown"

# Numbers are left out on purpose: class 1 is the highest hazard in some states and the lowest
# in others. A column map says which.
_WORDS = {
    "hazard": {
        "high": r"h|high( hazard)?( potential)?|(very|extremely) high",
        "significant": r"s|significant( hazard)?( potential)?",
        "low": r"l|low( hazard)?( potential)?",
        UNKNOWN: r"u|undetermined|not (available|rated)",
    },
    "condition": {
        "unsatisfactory": r"unsatisfactory",
        "poor": r"poor",
        "fair": r"fair",
        "satisfactory": r"satisfactory",
        UNKNOWN: r"not (available|rated)",
    },
    # A dam may list several gates, as `U2;S1`. Radial, drum and lift gates are on the spillway.
    "outlet": {
        "gated": r"gated|(.*[;,] ?)?(slide|sluice|valve|needle|[svn](?![a-z/])).*",
        "spillway_gates": (
            r"(.*[;,] ?)?(spillway|tainter|radial|drum|bascule|flap|roller|vertical|"
            r"[tdbfrl](?![a-z])).*"
        ),
        "none": r"((none|uncontrolled|x|u)[ :;,0-9]*)+",
        UNKNOWN: r".*",
    },
    "saddle": {"no": r"no|n|false|[0.]+", "yes": r".*"},
}
CODES = {name: tuple(words) for name, words in _WORDS.items()}


def read_code(name: str, text: str) -> str | None:
    """The code's meaning, or None if it is in no list."""
    words = _WORDS[name].items()
    text = text[:200].lower().replace("_", " ")
    return next((word for word, pattern in words if re.fullmatch(pattern, text)), None)
