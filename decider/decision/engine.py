"""The one way through: complete sites are sized, scored and walked through the flow chart."""

from functools import reduce

import numpy as np

from decider.calc.check import all_allow
from decider.decision.completion import Completed
from decider.decision.facts import PURPOSES
from decider.decision.obstacles import obstacles
from decider.decision.rule_check import usable_chart
from decider.hydraulics import Array
from decider.methods.phases import Phases, design_every_way
from decider.methods.registry import METHODS, PHASED, SIPHONS
from decider.records import record
from decider.rulebook import Rules
from decider.rulebook.flow_chart import Walk
from decider.rulebook.scoring import Scores, score
from decider.sizing.drawdown import drawdown_for
from decider.sizing.layout import node_count
from decider.sizing.search import Outcome
from decider.sizing.sites import Sites

_ANY_CAPACITY = 1e12  # m³/s
_CHUNK_CELLS = 1_000_000  # rows × nodes × levels. Each chunk pays for the last rounds of a search


@record
class Verdict:
    method: Array
    best: dict[str, Outcome]  # by method
    phases: Phases
    facts: dict[str, Array]
    scores: dict[str, Scores]
    walk: Walk

    def recommended(self, method: str, answers: Array | None = None) -> Outcome:
        """A method's design in the rows whose answer uses it, alone or as a phase."""
        answers = self.method if answers is None else answers
        outcome, parts = Outcome.nothing(len(answers)), {method: self.best[method]}
        if method in self.phases.outcomes:
            parts[PHASED] = self.phases.outcomes[method]
        for answer, source in parts.items():
            rows = np.flatnonzero(answers == answer)
            outcome.put(rows, source.take(rows))
        return outcome


def chunks(rows: int, sites: Sites) -> list[Array]:
    """Split this many rows like these sites, so that memory stays small."""
    size = max(_CHUNK_CELLS // (node_count(sites) * (90 if sites.table or sites.varying else 9)), 1)
    return np.array_split(np.arange(rows), -(-rows // size))


def decide(completed: Completed, rules: Rules) -> Verdict:
    chart, sites = rules.built(usable_chart), completed.sites
    best, phases = design_every_way(sites, rules)
    facts = {
        **_site_facts(completed, rules),
        "least_cost": reduce(np.fmin, [outcome.cost for outcome in best.values()]),
        "handover": phases.handover,
        "staged_last_resort": SIPHONS.is_last_resort(sites, phases.siphon),
        "staged_rise": phases.siphon.rise,
        "staged_falls": phases.siphon.falls,
        "staged_end": np.maximum(phases.siphon.ready + phases.siphon.seconds, phases.pump.ready)
        + phases.pump.seconds,
        "staged_saving": 1 - (phases.siphon.cost + phases.pump.cost) / best["pump"].cost,
    }
    for name, outcome in best.items():
        facts |= METHODS[name].facts(sites, outcome, rules) | _design_facts(
            name, sites, outcome, rules
        )
    scores = score(rules, "selection", METHODS, facts)
    facts |= {f"{name}_score": np.zeros(len(sites)) + scores[name].total for name in METHODS}
    possible = {**{name: outcome.works for name, outcome in best.items()}, PHASED: phases.works}
    walk = chart.walk(facts, possible)
    method = np.where(walk.answers == "", "undetermined", walk.answers)
    # No edit to the chart can recommend a system that fails.
    for name, works in possible.items():
        method[(method == name) & ~works] = "none"
    return Verdict(method=method, best=best, phases=phases, facts=facts, scores=scores, walk=walk)


def _site_facts(completed: Completed, rules: Rules) -> dict[str, Array]:
    sites, values = completed.sites, completed.values
    volume, timed = sites.volume(sites.pool, sites.target), sites.time_allowed < np.inf
    drawdown = drawdown_for(sites)
    at_once = drawdown.run(np.full_like(drawdown.levels, _ANY_CAPACITY))
    net_inflow = sites.mean_inflow - sites.outlet_flow(sites.target)
    overtops = (sites.expected_high >= sites.crest) | (completed.outlook["forecast_freeboard"] <= 0)
    return {
        "freeboard": sites.crest - sites.pool,
        "height": sites.crest - sites.outlet,
        "drop": sites.drop,
        "altitude": sites.altitude,
        "area": values["reservoir.surface_area"],
        "storage": values["reservoir.storage"],
        "volume": volume,
        "inflow": sites.inflow,
        "held_flow": sites.held_flow,
        "time_allowed": sites.time_allowed,
        "deadline": sites.deadline,
        "needed_rate": drawdown.needed_rate,
        "needed_flow": np.maximum(
            timed * (volume / sites.time_allowed + net_inflow), sites.held_flow
        ),
        "goal_is_safe": all_allow(check for check in at_once.checks if check.id != "crest"),
        "purpose": np.array(PURPOSES)[overtops.astype(int)],
        "hazard": values["about.hazard"],
        "access": values["logistics.access"],
        "power": values["logistics.power"],
        "check_interval": sites.check_interval,
        "emergency": sites.emergency,
        "as_soon_as_possible": sites.quickest,
        "owner_choice": np.full(len(sites), sites.shared.goal.method or "none"),
        "outlet_suffices": completed.outlet_suffices,
        **completed.outlook,
    }


def _design_facts(method: str, sites: Sites, outcome: Outcome, rules: Rules) -> dict[str, Array]:
    stops = obstacles(METHODS[method], sites, outcome.works, rules)
    facts = {
        "has_capacity": stops.has_capacity,
        "can_be_carried": stops.can_be_carried,
        "in_time": stops.in_time,
        "count": outcome.count,
        "flow": outcome.flow,
        "cost": outcome.cost,
        "ready": outcome.ready,
        "time": outcome.seconds,
        "rise": outcome.rise,
        "falls": outcome.falls,
        "haul_time": outcome.haul_time,
        "daily_fuel": outcome.daily_fuel,
        "check_interval": outcome.check_interval,
        "priming_time": outcome.priming_time,
    }
    return {f"{method}_{name}": value for name, value in facts.items()}
