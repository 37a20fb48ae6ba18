"""For each dam, a sentence on what to do next and one on why its method is what it is."""

from functools import partial
from typing import NamedTuple

import numpy as np

from decider.display import Display, significant
from decider.inventory.cases import by_case
from decider.inventory.dams import Dams, Flag, filled
from decider.rulebook import Rules
from decider.site import KEYS
from decider.units import DAY, from_si, to_si

_SYSTEMS = {"siphon": "siphons", "pump": "pumps", "siphon_then_pump": "siphons and then pumps"}
_FINDING_OUT = {
    "dam.freeboard": "tape the freeboard",
    "dam.height": "measure the height above the downstream toe",
    "dam.altitude": "look up the altitude of the crest",
    "reservoir.surface_area": "measure the pool's area",
    "reservoir.storage": "look up the storage at today's pool",
    "reservoir.inflow": "gauge the inflow",
}
# The confidence below which a measurement comes first: in a system, and in there being none.
_SURE_OF_SYSTEM, _SURE_OF_NONE = 0.95, 0.85
_CHECK_OUTLET = "confirm that the permanent outlet works"
_A_YEAR = 365.25
_LONGEST = 10  # years


class _Case(NamedTuple):
    """All that a sentence depends on, so that each is written once."""

    likely: str
    measure_next: str
    limit: float  # of freeboard; zero where the sentence does not use it
    best_days: float  # zero where nothing can run, and infinite where the inflow wins
    is_doubtful: bool
    lacks_outlet: bool
    is_great: bool
    may_be_dry: bool
    needs_plan: bool
    has_plan: bool
    inflow_is_unknown: bool


def next_steps(dams: Dams, show: Display) -> np.ndarray:
    """For dams that have been screened."""
    none, taped = dams["likely"] == "none", dams["measure_next"] == "dam.freeboard"
    days = np.nan_to_num(dams["best_days"] / DAY, posinf=np.inf)
    columns = (
        dams["likely"],
        dams["measure_next"],
        np.where(taped, np.nan_to_num(tape_reading(dams["siphon_max_freeboard"], show)), 0),
        np.ceil(days),
        (dams["confidence"] < np.where(none, _SURE_OF_NONE, _SURE_OF_SYSTEM))
        & (dams["measure_next"] != ""),
        none & (dams["outlet"] == "none"),
        dams["great"],
        dams["may_be_dry"] & taped,
        (dams["hazard"] != "low") & (dams["eap"] != "not_required"),
        dams["eap"] != "no",
        dams["inflow_source"] == "unknown",
    )
    return by_case(lambda *case: _next_step(_Case(*case), show), *columns)


def add_other_steps(dams: Dams, rules: Rules) -> None:
    """For the rows that were not screened, and those where something else comes first."""
    steps, unusable = dams["next_step"], ~dams["usable"]
    steps[unusable] = by_case(_to_mend, dams["flags"][unusable])
    steps[dams["saddle"]] = "Plan this saddle dam with the main dam, whose reservoir it shares."
    for name, path in rules.rows("inventory.structures").items():
        fallback = f"Ask an engineer what applies to this {rules.text(f'{path}.say')}."
        steps[dams["structure"] == name] = rules.get(f"{path}.next_step") or fallback
    steps[dams["alert"]] = rules.text("alerts.action")


def tape_reading(meters: np.ndarray, show: Display) -> np.ndarray:
    """Rounded down, so that the limit holds as it is printed."""
    unit, scale = show.symbol("head"), 10 if show.system == "us" else 100
    return to_si(np.floor(from_si(meters, unit) * scale + 1e-6) / scale, unit)


def _next_step(case: _Case, show: Display) -> str:
    key = case.measure_next
    finding = _FINDING_OUT.get(key) or (f"find out the {KEYS[key].label.lower()}" if key else "")
    if not case.likely:
        text = f"{finding or 'measure the pool and set a goal'}, then screen this dam again"
    elif case.likely == "none":
        text = _beyond_reach(case, finding)
    else:
        text = _within_reach(case, finding, show)
    return f"{text[0].upper()}{text[1:]}."


def _within_reach(case: _Case, finding: str, show: Display) -> str:
    """Where the likely method is sure to work, the plan need not wait for a measurement."""
    system, limit = _SYSTEMS[case.likely], f"the freeboard is {show(case.limit, 'head')} or less"
    gauging = "gauge the unknown inflow" * case.inflow_is_unknown
    if case.may_be_dry:
        return "find out whether this dam holds a pool, and if it does, tape the freeboard"
    if case.is_great:
        first = gauging or finding * case.is_doubtful
        backup = f"{first} before relying on" if first else "plan on"
        return f"{_CHECK_OUTLET}, and {backup} {system} as the backup"
    if case.is_doubtful:
        finding = " and ".join(filter(None, [finding, gauging]))
        if case.limit:
            return f"{finding}: siphons can reach the target if {limit}"
        return f"{finding}, to confirm that {system} are enough"
    if not case.needs_plan:
        plan = f"note {system} in the dam's file as the way to lower it"
    elif case.has_plan:
        plan = f"write {system} into the dam's emergency plan"
    else:
        plan = f"ask the owner for an Emergency Action Plan that provides for {system}"
    plan = f"{gauging}, then {plan}" if gauging else plan
    if case.limit and case.likely == "siphon":
        return f"{plan}, once a tape shows that {limit}"
    if case.limit:
        return f"{plan}; siphons would also do if {limit}"
    return plan + ", and line up a supplier" * case.needs_plan


def _beyond_reach(case: _Case, finding: str) -> str:
    action = "confirm that a permanent low-level outlet exists and works"
    if case.is_great:
        action = _CHECK_OUTLET
    elif case.lacks_outlet:
        action = "find out how the pool would be lowered, since no gated outlet is recorded"
    if case.is_doubtful and not case.is_great:
        return f"{action}, and {finding}, because temporary works may yet be enough"
    if not case.best_days:
        return f"{action}: no temporary system can run here"
    if case.best_days == np.inf:
        return f"{action}: the inflow outruns any temporary system"
    return f"{action}: the largest temporary system would take {_span(case.best_days)}, with set-up"


def _span(days: float) -> str:
    if days > _LONGEST * _A_YEAR:
        return f"over {_LONGEST} years"
    if days > 2 * _A_YEAR:
        return f"about {days / _A_YEAR:.0f} years"
    return "about a day" if days <= 1 else f"about {significant(days, 2)} days"


def _to_mend(flags: tuple[Flag, ...]) -> str:
    lacking = [f.kind.removeprefix("no usable ") for f in flags if f.kind.startswith("no usable ")]
    if lacking:
        return f"Record the dam's {' and its '.join(lacking)}, then screen it again."
    return "Correct or remove this row, as its problems describe, then screen it again."


def method_reasons(dams: Dams) -> np.ndarray:
    likely, limit = dams["likely"], dams["siphon_max_freeboard"]
    is_case = partial(np.equal, likely)
    pumps, none = is_case("pump"), is_case("none")
    cases = {
        "Siphons can manage the lift and the flow, and are preferred to pumps.": is_case("siphon"),
        "Siphons can lower the pool part of the way, which leaves less for pumps.": is_case(
            "siphon_then_pump"
        ),
        "Siphons would also work, but pumps are preferred.": pumps & dams["siphon_works"],
        "The lift over the crest is more than a siphon can manage.": pumps
        & (dams["lift"] > dams["allowed_lift"]),
        "The dam is too low to give siphons enough fall.": pumps
        & (dams["dam_height"] - dams["lift"] < dams["lower_by"])
        & ~(limit >= dams["freeboard"]),
        "Siphons cannot meet the goal here, but pumps can.": pumps,
        "The inflow is more than the largest temporary system can pass.": none
        & (dams["best_days"] == np.inf),
        "The largest temporary system cannot meet the goal in the time allowed.": none
        & (dams["best_days"] > 0),
        "No siphon or pump can be run here.": none,
    }
    reasons = filled(len(likely), "")
    for text, rows in reversed(cases.items()):
        reasons[rows] = text
    return reasons
