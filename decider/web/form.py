"""The form: its fields, and their text on the way to and from a site."""

import json
import re
from collections.abc import Mapping
from typing import Any

from decider.files.yaml_tree import parse_yaml
from decider.site import KEYS, SECTIONS, Draft, Site, dump_site, read_site
from decider.units import System

Entries = dict[str, str]  # what is typed in each field, by site key

TAPE = ("dam.freeboard", "goal.lower_by", "dam.height", "dam.altitude")
SURVEY = (
    "dam.crest_elevation",
    "reservoir.pool_elevation",
    "goal.target_elevation",
    "outlet.elevation",
)
JOB = (
    "reservoir.surface_area",
    "reservoir.inflow",
    "goal.within",
    "logistics.access",
    "logistics.power",
    "name",
)
# The logo names a file, and a request may name none.
FIELDS = tuple(key for key, about in KEYS.items() if about.kind != "path")
FOLDED = {
    title: keys
    for section, title in SECTIONS.items()
    if (
        keys := [
            key
            for key in FIELDS
            if key.startswith(f"{section}.") and key not in (*TAPE, *SURVEY, *JOB)
        ]
    )
}


def typed_entries(form: Mapping[str, str]) -> Entries:
    return {key: form[key].replace("\r\n", "\n") for key in FIELDS if form.get(key, "").strip()}


def site_entries(site: Site, units: System) -> Entries:
    """The same dam, with its bare numbers in these units."""
    text = dump_site(site.model_copy(update={"units": units}))
    return draft_entries(read_site(parse_yaml(text, "")))


def draft_entries(draft: Draft) -> Entries:
    """A file's values as typed, right or wrong. One that was given twice is left for the user."""
    doubtful = {problem.key for problem in draft.problems}
    return {
        key: entry.value if isinstance(entry.value, str) else _flow_text(entry.value)
        for key, entry in draft.entries.items()
        if key in FIELDS and key not in doubtful and entry.value is not None
    }


def _flow_text(value: Any) -> str:
    """A table or a list of contacts, as YAML that fits a text box."""
    if isinstance(value, list):
        nested = any(isinstance(item, list | dict) for item in value)
        return "[" + (",\n " if nested else ", ").join(map(_flow_text, value)) + "]"
    if isinstance(value, dict):
        pairs = (f"{_flow_text(name)}: {_flow_text(item)}" for name, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if value is None:
        return "null"
    is_plain = re.fullmatch(r"-?\w([\w ./-]*\w)?", value) and value.lower() != "null"
    return value if is_plain else json.dumps(value, ensure_ascii=False)
