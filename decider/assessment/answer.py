"""The answer in words: alerts, the summary, the reasons, the trace and the fallback."""

from typing import cast

import numpy as np

from decider.assessment.designs import Designs
from decider.assessment.emergency import Situation
from decider.assessment.forecast_notes import outlet_limits
from decider.assessment.outlook import Outlook
from decider.calc.formatter import Formatter, finite, listed
from decider.calc.term import one
from decider.decision.engine import decide
from decider.decision.facts import CHART_FACTS, fill_in
from decider.decision.flows import spillway_is_left_out
from decider.decision.rule_check import usable_chart
from decider.decision.sensitivity import Sensitivity
from decider.hydraulics import Array
from decider.methods import timeline
from decider.methods.registry import ANSWERS, METHODS, PHASED, SIPHONS
from decider.methods.siphon.routes import rounded_up, route_names
from decider.methods.workings import SystemWorkings
from decider.result import Decision, Method, Route, Selection, TraceStep
from decider.rulebook.book import PLACEHOLDER
from decider.rulebook.flow_chart import NOT_ASKED
from decider.site import KEYS
from decider.sizing.search import Trial
from decider.sizing.sites import ACCESS, in_words

_SAME_TIME = 0.98  # stepping in time against the design's level-by-level time
_ON_HAND = "Only what is on hand meets the goal"


def typical_path(settled: Sensitivity) -> dict[str, bool | None]:
    results = {name: one(result) for name, result in settled.verdict.walk.results.items()}
    return {n: None if r != r else bool(r) for n, r in results.items() if r != NOT_ASKED}


def _known_facts(settled: Sensitivity) -> dict[str, Array]:
    """The typical facts, with those that a guess could change made unknown."""
    return {
        name: np.full(1, "" if value.dtype.kind == "U" else np.nan)
        if name in settled.unsure_facts
        else value
        for name, value in settled.verdict.facts.items()
    }


def _applies(name: str, settled: Sensitivity) -> bool:
    value = settled.verdict.facts[name][0] if name in settled.verdict.facts else np.nan
    return isinstance(value, str) or bool(np.isfinite(value))


def trace_of(settled: Sensitivity, fmt: Formatter) -> list[TraceStep]:
    chart, facts = fmt.rules.built(usable_chart), _known_facts(settled)
    trace = []
    for name, result in typical_path(settled).items():
        step = chart.steps[name]
        names = [n for n in fmt.rules.compiled(f"{step.path}.when").names if n in facts]
        read = "; ".join(f"{in_words(n)} {{{n}}}" for n in names if CHART_FACTS[n].style != "truth")
        # A figure that does not apply is left out; one that is not known is said to be so.
        values = [
            fill_in(part, facts, fmt)
            for part in (fmt.rules.get(f"{step.path}.shows") or read).split("; ")
            if all(_applies(n, settled) for n in PLACEHOLDER.findall(part))
        ]
        result = None if name in settled.unsure_steps else result
        trace.append(
            TraceStep.model_construct(
                rule=name, result=result, question=step.ask, values="; ".join(values)
            )
        )
    return trace


def _as_printed(facts: dict[str, Array], fmt: Formatter) -> dict[str, Array]:
    """A limit is rounded to its safe side, so that it holds when it is typed in."""
    lowest = finite(facts["lowest_pool"])
    return facts | ({} if lowest is None else {"lowest_pool": np.full(1, rounded_up(lowest, fmt))})


def _branch_texts(settled: Sensitivity, field: str, fmt: Formatter) -> list[str]:
    """What the chart says along the path, leaving out whatever rests on a guess.

    The steps that decide come first, since a screen may have room for only one.
    """
    chart, facts, texts = fmt.rules.built(usable_chart), _as_printed(settled.verdict.facts, fmt), []
    path = typical_path(settled)
    taken = {n: chart.steps[n].if_true if path[n] else chart.steps[n].if_false for n in path}
    for name in sorted(path, key=lambda n: not (taken[n].rule_out or taken[n].answer)):
        step, result, text = chart.steps[name], path[name], getattr(taken[name], field)
        if text and result is not None and name not in settled.unsure_steps:
            if not settled.unsure_facts.intersection(PLACEHOLDER.findall(text)):
                texts.append(fill_in(text, facts, fmt))
            elif field == "because" and settled.enough_known:
                typical = fill_in(text, facts, fmt)
                texts.append(f"In the typical case, {typical[0].lower()}{typical[1:]}")
            elif field == "because" and settled.method != "undetermined":
                texts.append(f"{step.ask} {'Yes' if result else 'No'}, whatever is still unknown.")
    return texts


def describe(trial: Trial, fmt: Formatter) -> str:
    return METHODS[trial.method].describe(trial, fmt)


def _system_sentence(
    phases: list[Trial], settled: Sensitivity, outlook: Outlook, fmt: Formatter
) -> str:
    first, seconds, planned = phases[0], timeline.total_time(phases), outlook.planned
    system, flow = describe(first, fmt), fmt(first.outcome.flow, "flow")
    end, ready = "the target", one(first.run.ready)
    if one(phases[-1].duty.sites.target) > one(settled.typical.sites.target):
        lowest = rounded_up(one(first.duty.sites.target), fmt)
        end = f"{fmt(lowest, 'elevation')}, short of the target,"
    finish = max(ready + seconds, one(phases[-1].run.ready + phases[-1].run.seconds))
    time = f"{end} in {fmt.span(seconds)} of running, or {fmt.span(finish)} from now with set-up"
    # A backup takes no credit for what the equipment on hand does.
    if (
        planned
        and 0 < planned.time_to_target < _SAME_TIME * finish
        and not outlook.on_hand_suffices
    ):
        soon = fmt.span(planned.time_to_target)
        time = f"{end} {soon} from now, set-up included"
        early = [
            *["the first response running"] * bool(outlook.fields["first_response"]),
            *["each unit started as it is placed"] * bool(first.duty.sites.emergency[0]),
        ]
        if early:
            time += f", with {listed(early)}"
        if outlook.fields["first_response"] and finish < np.inf:
            time += f" ({fmt.span(finish)} with no such head start)"
    if len(phases) > 1:
        handover = fmt(first.duty.sites.target, "elevation")
        return f"{system} down to {handover}, then {describe(phases[1], fmt)}, will reach {time}"
    if seconds == np.inf:
        return f"{system} will release up to {flow}, which does not lower the pool to the target"
    if seconds == 0:
        return f"{system} will release up to {flow}"
    if one(first.running) < seconds:
        return f"{system} will release {flow} for {fmt.span(first.running)}, and would reach {time}"
    return f"{system} will release up to {flow} and reach {time}"


def outlet_suffices(settled: Sensitivity) -> bool:
    sure = settled.enough_known and "outlet_suffices" not in settled.unsure_facts
    return sure and bool(settled.typical.outlet_suffices[0])


def _only_on_hand_will_do(settled: Sensitivity, outlook: Outlook) -> bool:
    is_sure = settled.method == "none" and not {"freeboard", "area"} & set(settled.guessed)
    return is_sure and outlook.on_hand_suffices


def headline_of(settled: Sensitivity, outlook: Outlook) -> str:
    if outlet_suffices(settled):
        return "The outlet is enough"
    return _ON_HAND if _only_on_hand_will_do(settled, outlook) else _method_headline(settled)


def _method_headline(settled: Sensitivity) -> str:
    if settled.method == "none":
        return "No method meets the goal"
    if settled.method != "undetermined":
        return ANSWERS[settled.method].capitalize()
    if settled.likely == "none":
        return "Not settled: probably no method meets the goal"
    return f"Not settled: probably {ANSWERS[settled.likely]}" if settled.likely else "Not settled"


def decision_of(
    settled: Sensitivity,
    designs: Designs,
    systems: dict[str, SystemWorkings],
    selection: Selection,
    situation: Situation,
    outlook: Outlook,
    fmt: Formatter,
) -> Decision:
    used, likely, unaided = designs.used, settled.likely, outlook.unaided
    reasons, remedies = (
        _branch_texts(settled, "because", fmt),
        _branch_texts(settled, "remedy", fmt),
    )
    failed = [method for name, method in METHODS.items() if not settled.verdict.best[name].works[0]]
    reasons[:0] = filter(None, (method.rejection(settled.typical.sites, fmt) for method in failed))
    summary = f"{_method_headline(settled)}."
    if used:
        system = _system_sentence(used, settled, outlook, fmt)
        settled_on = settled.method != "undetermined"
        summary = f"{system}." if settled_on else f"{summary} In the typical case, {system}."
        if settled_on and outlook.on_hand_suffices and not outlet_suffices(settled):
            summary = f"Start with what is on hand. As a backup, {summary}"
    elif settled.missing:
        summary += f" Find the {KEYS[settled.missing[0]].label.lower()} first."
    if designs.rejected:
        fails = "fails" if settled.method != "undetermined" else "probably fails"
        instead = "Instead, " if used and settled.method != "undetermined" else ""
        summary = f"The {designs.rejected} in the site file {fails} its checks. {instead}{summary}"
    if selection.deciding_row and settled.method != "undetermined":
        verdict = settled.verdict
        reasons.append(
            f"Both methods work. Siphons score {selection.siphon_score:.2f} and pumps "
            f"{selection.pump_score:.2f} out of 5, at about "
            f"{fmt(verdict.best['siphon'].cost, 'money')} "
            f"against {fmt(verdict.best['pump'].cost, 'money')}."
        )
    if likely in systems:
        reasons += systems[likely].reasons
    if likely == "none":
        if any(alert.id == "inflow_exceeds_capacity" for alert in situation.alerts):
            inflow = fmt(settled.typical.sites.inflow, "flow")
            reasons.insert(0, f"The inflow of {inflow} exceeds what any system can pass.")
        remedies = [*selection.flips, *_local_stone(settled, fmt), *remedies]
        on_hand = _only_on_hand_will_do(settled, outlook)
        if on_hand:
            summary = f"{_ON_HAND}. Start what is on hand at once: nothing ordered would do."
        if designs.best_effort:
            system = _system_sentence(designs.built, settled, outlook, fmt)
            role = "This is the backup" if on_hand else "This is the most that can be done"
            summary += f" {role}, and it is late: {system}."
        if not selection.flips and settled.method == "none" and not on_hand:
            remedies.append(
                "No one change to the goal is enough. Call an engineer about other means, such as "
                "diverting the inflow or a controlled breach."
            )
    if outlet_suffices(settled):
        alone = ""
        if unaided and unaided.time_to_target < np.inf:
            alone = f" Wide open, it reaches the target in {fmt.span(unaided.time_to_target)}"
            alone += (
                ": throttle it to a safe flow." if outlet_limits(settled.typical.as_found) else "."
            )
        summary = (
            "The outlet is enough. Order nothing yet: the existing outlet alone meets the "
            f"goal.{alone} "
            f"Should it fail, the backup is as follows. {summary}"
        )
    summary += _overtopping(outlook, settled, fmt)
    choice = settled.typical.sites.shared.goal.method
    if (
        choice
        and likely not in (choice, None, "none")
        and not (choice == SIPHONS.name and likely == PHASED)
    ):
        reasons.insert(0, f"The owner chose {choice}s, but they cannot meet the goal here.")
    elif choice == likely == SIPHONS.name:
        reasons.append("The owner has chosen siphons.")
    if settled.missing:
        names = [KEYS[key].label.lower() for key in settled.missing]
        reasons.insert(0, f"The answer could change with the {listed(names, 'or')}.")
        remedies.insert(0, f"Find the {names[0]} first.")
    route = None
    if SIPHONS.name in designs.recommended:
        duty = designs.trials[SIPHONS.name].duty
        route = str(route_names(duty.sites, duty.top, fmt.rules)[0])
    elif settled.method in (SIPHONS.name, PHASED):
        route = str(_known_facts(settled)["route"][0]) or None
    advice = [text for system in systems.values() for text in system.advice]
    return Decision.model_construct(
        method=cast(Method, settled.method),
        likely=cast(Method | None, likely),
        route=cast(Route | None, route),
        missing=settled.missing,
        summary=summary,
        reasons=reasons,
        remedies=[*advice, *remedies],
        trace=trace_of(settled, fmt),
        outlet_suffices=outlet_suffices(settled),
        emergency_level=situation.level,
    )


def _local_stone(settled: Sensitivity, fmt: Formatter) -> list[str]:
    """The remedy where it is only the stone that cannot be brought in."""
    access = ACCESS[settled.typical.sites.access[0]]
    if settled.method != "none" or settled.guessed or access == "road":
        return []
    if not fmt.rules.logistics.access[access].hauls_stone:
        return []
    rule = f"logistics.access.{access}.hauls_stone"
    method = decide(settled.typical, fmt.rules.with_values({rule: "false"})).method[0]
    if method not in (*METHODS, PHASED):
        return []
    return [
        f"If the stone for the outlets can be gathered at the dam, {ANSWERS[method]} meet the "
        f"goal. To plan for that, set {rule} to false in a rule overlay."
    ]


def _overtopping(outlook: Outlook, settled: Sensitivity, fmt: Formatter) -> str:
    """A plan can meet its goal and still not save the dam from a flood."""
    expected, sites = outlook.expected, settled.typical.as_found
    if not (sites.varying and expected and 0 < expected.time_to_crest < np.inf):
        return ""
    when = fmt.span(expected.time_to_crest)
    if spillway_is_left_out(sites):
        return f" If the spillway passed nothing, the pool would reach the crest {when} from now."
    return f" The pool is still forecast to reach the crest {when} from now."


def fallback_of(settled: Sensitivity, designs: Designs, fmt: Formatter) -> str:
    verdict = settled.verdict
    if not designs.recommended:
        return ""
    left = [name for name in METHODS if verdict.walk.left[name][0] and name != verdict.method[0]]
    if not left and designs.rejected:
        return f"None as the site file stands: see the remedies for its {designs.rejected}."
    if not left:
        return "No other method meets the goal."
    other = METHODS[left[0]].trial(settled.typical.sites, verdict.best[left[0]], fmt.rules)
    seconds = one(other.run.seconds)
    time = (
        f"{fmt.span(seconds)} of running after {fmt.span(other.run.ready)} of set-up, and "
        if 0 < seconds < np.inf
        else ""
    )
    return f"{describe(other, fmt)}: {time}about {fmt(other.outcome.cost, 'money')}."
