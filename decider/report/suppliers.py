"""The suppliers that serve a site's region."""

import re
from typing import NamedTuple

from decider.rulebook import Rules
from decider.site import Site

_NATIONAL_ID = re.compile(r"([A-Za-z]{2})\d{5}")  # it begins with the state's postal code


class Supplier(NamedTuple):
    company: str
    town: str
    phone: str
    note: str


def suppliers_for(site: Site, rules: Rules, kind: str) -> list[Supplier]:
    """`kind` is `siphon` or `pump`. A site whose state is not known gets none."""
    national = _NATIONAL_ID.fullmatch(site.about.id or "")
    state = _letters(site.about.state or (national[1] if national else ""))
    return [
        Supplier(
            rules.text(f"{path}.company"),
            *(rules.get(f"{path}.{key}") or "" for key in ("town", "phone", "note")),
        )
        for path in rules.rows(f"suppliers.{kind}").values()
        if state and state in map(_letters, rules.section(f"{path}.serves"))
    ]


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
