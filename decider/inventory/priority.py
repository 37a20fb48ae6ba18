"""Sort the dams by what can be done for them, and rank them by the points that the rules give."""

import numpy as np

from decider.inventory.cases import as_strings
from decider.inventory.dams import Dams, count, filled
from decider.inventory.judgment import GROUPS, RANKED, holds
from decider.rulebook import Rules


def breach_flow(height: np.ndarray, storage: np.ndarray) -> np.ndarray:
    """The peak outflow of a breached embankment: Q = 0.607 V^0.295 H^1.24, in m³/s, m³ and m.

    Froehlich's regression of 1995 on past failures (FROEHLICH, as quoted). It is often out by a
    factor of two, so it only ranks dams and is never reported.
    """
    return 0.607 * storage**0.295 * height**1.24


def groups(dams: Dams, rules: Rules) -> np.ndarray:
    """Each dam's key of GROUPS."""
    found = filled(count(dams), "too_little_data")
    found[dams["likely"] != ""] = "temporary_works"
    # A great dam is nearly always on a river, so a system that allows for no inflow proves nothing.
    unproven = dams["great"] & (dams["inflow_source"] == "unknown")
    found[(dams["likely"] == "none") | unproven] = "permanent_outlet"
    for name, path in rules.rows("inventory.structures").items():
        group = rules.get(f"{path}.group") and rules.choice(f"{path}.group", GROUPS)
        found[dams["structure"] == name] = group or "other_structure"
    return found


def rank(dams: Dams, rules: Rules) -> Dams:
    """The columns `priority` (1 is first), `priority_score`, `priority_reason` and `group_rank`."""
    length = count(dams)
    facts = dams | {"breach_flow": breach_flow(dams["height"], dams["storage"])}
    paths = rules.rows("inventory.priority").values()
    used = {n for p in paths for k in ("when", "points") for n in rules.compiled(f"{p}.{k}").names}
    facts = {
        name: as_strings(facts[name]) if facts[name].dtype == object else facts[name]
        for name in used & RANKED.keys()
    }
    score = np.zeros(length)
    reasons: list[tuple[str, ...]] = [()]
    reason = np.zeros(length, int)  # a place in `reasons`
    for path in paths:
        points = np.nan_to_num(rules.expression(f"{path}.points", facts))
        if not np.any(points):
            continue
        applies = holds(rules, f"{path}.when", facts, length) & (points != 0) & ~dams["is_total"]
        score += np.where(applies, points, 0)
        for before in np.flatnonzero(np.bincount(reason[applies])):
            reason[applies & (reason == before)] = len(reasons)
            reasons.append((*reasons[before], rules.text(f"{path}.say")))
    order = np.lexsort((-np.nan_to_num(dams["height"] * dams["storage"]), -score, dams["is_total"]))
    priority, group_rank = np.empty((2, length), int)
    priority[order] = np.arange(1, length + 1)
    for group in GROUPS:
        rows = order[(dams["group"] == group)[order]]
        group_rank[rows] = np.arange(1, len(rows) + 1)
    return {
        "priority": priority,
        "priority_score": score,
        "priority_reason": np.array(["; ".join(words) for words in reasons], object)[reason],
        "group_rank": group_rank,
    }
