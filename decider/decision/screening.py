"""Screen many sites: the typical design of each, and how sure its method is."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from decider.decision import odds, reach
from decider.decision.alerts import alert_facts, raised
from decider.decision.completion import Completed, complete
from decider.decision.corners import lead_at_most_lift, unsettling_facts
from decider.decision.engine import Verdict, chunks, decide
from decider.decision.inputs import ROW_KEYS, Range, SiteInputs
from decider.decision.sensitivity import enough_known, keys_for, settle
from decider.hydraulics import Array
from decider.methods.pump.classes import pumps_for
from decider.methods.registry import PHASED
from decider.methods.siphon.pipes import catalog_for
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing.rows import Rows
from decider.sizing.search import Outcome

__all__ = ["ROW_KEYS", "Screening", "screen"]


@record
class Screening:
    """A row per site. The design is that of the likely method: NaN or "" where it has none."""

    method: Array
    likely: Array
    measure_next: Array
    confidence: Array
    alert: Array
    lift: Array
    allowed_lift: Array
    siphon_works: Array
    flow: Array
    seconds: Array
    cost_low: Array
    cost: Array
    cost_high: Array
    siphon_count: Array
    siphon_material: Array
    siphon_size: Array
    siphon_wall: Array
    siphon_length: Array
    pump_count: Array
    pump_standby: Array
    pump_name: Array
    pump_size: Array
    best: reach.Quickest  # where the likely answer is `none`
    completed: Completed

    @property
    def typical(self) -> dict[str, Array]:
        return self.completed.values


@np.errstate(all="ignore")
def screen(
    given: Mapping[str, Array],
    rules: Rules,
    ranges: Mapping[str, Range] | None = None,
    shared: Site | None = None,
) -> Screening:
    """`ranges` estimate facts that `given` lacks; `shared` holds what is the same for all rows.

    Estimated facts are tried at the corners of their groups. A row that has no estimates, or lacks
    a fact with none, is settled as one site would be.
    """
    rows = len(next(iter(given.values())))
    inputs = SiteInputs(rows, given, ranges or {}, shared or Site.model_construct())
    typical = complete(inputs, rules)
    estimated = np.any([np.zeros(rows), *(~np.isnan(r[1]) for r in inputs.ranges.values())], axis=0)
    guessed = typical.was_guessed(*typical.guessed)
    wide = typical.unestimated | (guessed & ~estimated)
    parts = [
        _decided(
            inputs.take(chunk),
            _rows_of(typical, slice(chunk[0], chunk[-1] + 1)),
            wide[chunk],
            rules,
        )
        for chunk in chunks(rows, typical.sites)
    ]
    found = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    likely, wide, lead = found["likely"], found.pop("wide"), found.pop("lead")
    spread = odds.Spread.of(inputs, typical, rules)
    # Where the closed form misses what stops siphons, something else is at work.
    simple = odds.is_spread(inputs, typical) & ~wide
    easy = reach.needed_flow(typical.sites) < reach.flow_limits("siphon", inputs.shared, rules)[0]
    simple &= ~easy | (found["siphon_works"] == (np.fmin(spread.spare_lift, spread.spare_head) > 0))

    confidence = np.where(likely == "", np.nan, 1.0)
    by_spread = simple & (likely != PHASED)
    if (some := np.flatnonzero(by_spread & guessed)).size:
        confidence[some] = odds.chance(spread.take(some), likely[some], rules)
    if (some := np.flatnonzero(~by_spread & guessed & (likely != ""))).size:
        confidence[some] = odds.sampled_on_lattice(inputs.take(some), likely[some], rules)

    answers = np.where(wide | ~guessed, "", likely)
    blamed = unsettling_facts(inputs, typical, spread, simple, answers, lead, confidence, rules)
    for fact in set(blamed.tolist()) - {""}:
        some = np.flatnonzero(blamed == fact)
        found["method"][some] = "undetermined"
        found["measure_next"][some] = keys_for(fact, inputs, typical, some[0])[0]
    found["measure_next"] = found["measure_next"].astype(str)

    best = reach.Quickest.nothing(rows)
    if (some := np.flatnonzero(likely == "none")).size:
        best.put(some, reach.quickest(typical.sites.take(some), rules))
    return Screening(**found, confidence=confidence, best=best, completed=typical)


def _rows_of(value: Any, rows: slice) -> Any:
    if isinstance(value, Rows | np.ndarray):
        return value.take(rows) if isinstance(value, Rows) else value[rows]
    if isinstance(value, dict):
        return {name: _rows_of(each, rows) for name, each in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(
            value, **{f.name: _rows_of(getattr(value, f.name), rows) for f in fields(value)}
        )
    return value


def _decided(inputs: SiteInputs, typical: Completed, wide: Array, rules: Rules) -> dict[str, Array]:
    """The typical answers, with the `wide` rows settled one by one."""
    verdict = decide(typical, rules)
    method, likely = verdict.method.astype("U16"), verdict.method.astype("U16")
    measure_next = np.full(inputs.rows, "", dtype=object)
    wide = wide | (method == "undetermined")
    for row in np.flatnonzero(wide):
        settled = settle(inputs.take(np.array([row])), rules)
        method[row], likely[row] = settled.method, settled.likely or ""
        measure_next[row] = next(iter(settled.missing), "")
    _, middle, high = inputs.ranges.get("dam.freeboard", np.zeros((3, 1)))
    more_lift = np.nan_to_num(high - middle)
    designed = np.where(wide & ~enough_known(typical, rules), "", likely)
    return _design(typical, verdict, designed, rules) | {
        "method": method,
        "likely": likely,
        "measure_next": measure_next,
        "wide": wide,
        "lead": lead_at_most_lift(verdict, more_lift, rules),
    }


def _design(
    typical: Completed, verdict: Verdict, designed: Array, rules: Rules
) -> dict[str, Array]:
    def picked(outcome: Outcome, catalog: Rows, column: str) -> Array:
        values = getattr(catalog, column)[np.nan_to_num(outcome.pick).astype(int)]
        return np.where(outcome.works, values, "" if values.dtype.kind == "U" else np.nan)

    def total(column: str) -> Array:
        both = np.nansum([getattr(siphon, column), getattr(pump, column)], axis=0)
        return np.where((siphon.works | pump.works) & (both < np.inf), both, np.nan)

    siphon, pump = (verdict.recommended(name, designed) for name in ("siphon", "pump"))
    site = typical.sites.shared
    pipes, pumps = catalog_for(site, rules).main, pumps_for(site, rules)
    alerts = raised(alert_facts(typical, verdict, rules), rules)
    return {
        "alert": np.any([typical.outlook["distress"], *alerts.values()], axis=0),
        "lift": verdict.facts["lift"],
        "allowed_lift": verdict.facts["allowed_lift"],
        "flow": np.fmax(siphon.flow, pump.flow),
        "seconds": total("seconds"),
        "cost_low": total("cost") * rules.prices.low,
        "cost": total("cost"),
        "cost_high": total("cost") * rules.prices.high,
        "siphon_count": siphon.count,
        "siphon_material": picked(siphon, pipes, "material"),
        "siphon_size": picked(siphon, pipes, "size"),
        "siphon_wall": picked(siphon, pipes, "wall_name"),
        "siphon_length": siphon.length,
        "pump_count": pump.count,
        "pump_standby": pump.standby,
        "pump_name": picked(pump, pumps, "name"),
        "pump_size": picked(pump, pumps, "size"),
        "siphon_works": verdict.best["siphon"].works,
    }
