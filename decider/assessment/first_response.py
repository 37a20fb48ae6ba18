"""What can run within hours, how much time it buys, and whether it is enough."""

from dataclasses import replace

import numpy as np

from decider.assessment.clock import from_now
from decider.assessment.forecasts import control_of
from decider.calc.check import at_most
from decider.calc.formatter import Formatter, finite, listed
from decider.calc.term import one
from decider.decision.flows import is_observed
from decider.hydrology.pool import Release
from decider.hydrology.routing import Routing
from decider.methods.performance import objection
from decider.methods.registry import METHODS
from decider.methods.timeline import total_time
from decider.result import FirstResponse, Notice
from decider.site.model import OnHand, PumpOnHand
from decider.sizing import forecast
from decider.sizing.search import Trial
from decider.sizing.sites import POWER, Sites
from decider.units import HOUR

_TOP_OF_POOL = 0.3  # m: what equipment that cannot reach the target is still tried for
_NO_TIME = HOUR / 4


def first_response_of(
    sites: Sites,
    main: list[Trial],
    fmt: Formatter,
    has_forecast: bool = True,
    *,
    owned: bool = True,
) -> tuple[FirstResponse | None, list[Release], list[Notice]]:
    """From what is on hand, or if not `owned` from local pumps.

    Also its releases, and a warning for each item on hand that cannot be used. Where the freeboard
    or the area is a guess there is no forecast, and no time is said to be won.
    """
    if not owned and sites.power[0] == POWER.index("none"):
        return None, [], []
    on_hand = sites.shared.on_hand if owned else _local_pumps(fmt)
    trials, warnings = _usable(_awaiting(sites, on_hand, fmt), fmt)
    first = min((one(trial.run.first_ready) for trial in trials), default=np.inf)
    if not trials or (not owned and main and first >= one(main[0].run.first_ready)):
        return None, [], warnings * owned
    releases, control = _releases(trials, fmt), control_of(sites, main)
    alone, unaided = forecast.routed(sites, releases, control), forecast.unaided(sites)
    flow = sum(one(trial.capacity[0] * trial.outcome.count) for trial in trials)
    flow, enough = min(flow, one(sites.max_discharge)), _meets_goal(sites, trials, main, alone)
    description = listed([METHODS[trial.method].describe(trial, fmt) for trial in trials])
    opening = (
        "On hand" if owned else "From a local rental yard or fire department, if they can be found"
    )
    message = [
        f"{opening}: {description}, passing up to {fmt(flow, 'flow')}. The first "
        f"starts in {fmt.span(first)}, set-up included.",
        _time_bought(sites, alone, unaided, fmt) if has_forecast else "",
        _verdict(sites, trials, main, alone, enough, fmt) if owned else "",
    ]
    if not owned and main:  # borrowed pumps go back once the main system runs
        releases = [replace(each, stop=one(main[0].run.ready)) for each in releases]
    response = FirstResponse.model_construct(
        description=description,
        ready_hours=first / HOUR,
        flow_m3s=flow,
        hours_bought=finite((alone.time_to_crest - unaided.time_to_crest) / HOUR)
        if has_forecast
        else None,
        is_enough=enough,
        message=" ".join(filter(None, message)),
        materials=[
            row for each in trials for row in METHODS[each.method].workings(each, [], fmt).materials
        ],
    )
    return response, releases, warnings * owned


def _local_pumps(fmt: Formatter) -> OnHand:
    local = fmt.rules.emergency.first_response
    pumps = PumpOnHand(
        kind="suction",
        drive="petrol",
        size=local.size,
        count=max(int(local.count), 1),
        ready=local.ready,
    )
    return OnHand.model_construct(pumps=(pumps,))


def _awaiting(sites: Sites, on_hand: OnHand, fmt: Formatter) -> Sites:
    """The crew sets up the site while an item is on its way, so only the rest of the wait adds."""
    set_up = fmt.rules.logistics.crew_time.set_up
    sooner = {
        kind: tuple(replace(item, ready=max((item.ready or 0) - set_up, 0)) for item in items or ())
        for kind, items in vars(on_hand).items()
    }
    site = sites.shared.model_copy(update={"on_hand": on_hand.model_copy(update=sooner)})
    return replace(sites, shared=site)


def _usable(sites: Sites, fmt: Formatter) -> tuple[list[Trial], list[Notice]]:
    """Each item down to the target, or else for the top of the pool alone."""
    sites = replace(sites, emergency=np.ones(1, bool))
    shallow = replace(sites, target=np.maximum(sites.target, sites.today - _TOP_OF_POOL))
    usable, warnings = [], []

    def works(trial: Trial) -> bool:
        return bool(trial.passes_checks[0] and trial.capacity[-1, 0] > 0)

    for method in METHODS.values():
        for index, trial in enumerate(method.on_hand(sites, fmt.rules)):
            if works(trial):
                usable.append(trial)
                continue
            top = method.on_hand(shallow, fmt.rules)[index]
            usable += [top] * works(top)
            fate = "can work only at the top of the pool" if works(top) else "cannot be used"
            message = f"On hand, {method.describe(trial, fmt)} {fate}. {objection(trial, 0)}"
            warnings.append(Notice.model_construct(id=f"on_hand.{method.name}", message=message))
    return usable, warnings


def _releases(trials: list[Trial], fmt: Formatter, extra: int = 0) -> list[Release]:
    """Each unit starts when it is placed. `extra` adds units like the first, after them."""
    releases = []
    for trial in trials:
        capacity = forecast.rating_of(trial.duty.drawdown.levels, trial.capacity)
        ready, count = one(trial.run.ready), int(one(trial.outcome.count))
        placing = (
            ready - one(trial.installing_from) - fmt.rules.logistics.crew_time.set_up
        ) / count
        added = ready + placing * np.arange(1, 1 + extra * (trial is trials[0]))
        starts = np.append(np.linspace(one(trial.run.first_ready), ready, count), added)
        releases += [Release(capacity=capacity, start=start) for start in starts]
    return releases


def _time_allowed(sites: Sites, trials: list[Trial], main: list[Trial]) -> float:
    """From now. Where time matters, what is on hand gets no longer than the main system would."""
    ready, quickest = max(one(trial.run.ready) for trial in trials), np.inf
    if main and sites.emergency[0]:
        ready = min(ready, one(main[0].run.ready))
    if main and sites.quickest[0]:
        quickest = one(main[0].run.ready) + total_time(main)
    return min(one(sites.within) + ready, one(sites.deadline), quickest)


def _meets_goal(
    sites: Sites, trials: list[Trial], main: list[Trial], routing: Routing, extra: int = 0
) -> bool:
    least = sum(one(trial.capacity[-1] * trial.outcome.count) for trial in trials)
    holds = at_most(one(sites.held_flow), least + extra * one(trials[0].capacity[-1]))
    # Running at the even rate arrives exactly on time, give or take the routing's rounding.
    in_time = routing.time_to_target <= _time_allowed(sites, trials, main) * 1.01
    arrives = routing.time_to_target < np.inf or one(sites.held_flow) > 0
    return bool(holds and in_time and arrives and routing.time_to_crest == np.inf)


def _time_bought(sites: Sites, alone: Routing, unaided: Routing, fmt: Formatter) -> str:
    if unaided.time_to_crest == np.inf or alone.time_to_crest == 0:
        return ""
    if alone.time_to_crest == np.inf:
        left = fmt(one(sites.crest) - alone.peak_pool, "head")
        return f"That keeps the pool off the crest, with {left} of freeboard at its peak."
    bought = alone.time_to_crest - unaided.time_to_crest
    if bought < _NO_TIME:
        return "That buys next to no time: the pool reaches the crest before it can help."
    return (
        f"That buys {fmt.span(bought)}: the pool then reaches the crest in "
        f"{from_now(alone.time_to_crest, sites.shared, fmt)}."
    )


def _comes_near_crest(sites: Sites, routing: Routing, fmt: Formatter) -> bool:
    facts = {
        "distress": np.zeros(1, bool),
        "forecast_freeboard": sites.crest - routing.peak_pool,
        "forecast_rise": routing.peak_pool - sites.today,
    }
    return one(fmt.rules.expression("emergency.declared.when", facts)) == 1


def _verdict(
    sites: Sites,
    trials: list[Trial],
    main: list[Trial],
    alone: Routing,
    enough: bool,
    fmt: Formatter,
) -> str:
    arrival = alone.time_to_target
    when = (
        f"it reaches the target {fmt.span(arrival)} from now"
        if arrival < np.inf
        else "it does not reach the target"
    )
    if enough:
        backup = " The main system is then only a backup." * bool(main)
        site = sites.shared
        stated = site.reservoir.inflow is not None or sites.varying or is_observed(site)
        proviso = "" if stated or one(sites.inflow) else " if nothing flows in"
        thin = " But it leaves so little freeboard that a delay could lose the dam: find more."
        thin *= _comes_near_crest(sites, alone, fmt)
        return f"Yes, it is enough{proviso}: {when}, set-up included.{backup}{thin}"
    control, most = (
        control_of(sites, main),
        int(fmt.rules.pump.most_duty - one(trials[0].outcome.count)),
    )
    for extra in range(1, most + 1):
        more = forecast.routed(sites, _releases(trials, fmt, extra), control)
        if _meets_goal(sites, trials, main, more, extra):
            return (
                f"No, it is not enough: {when}. Add {extra} more like the first, just as "
                "soon, or the main system."
            )
    return f"No, it is not enough: {when}. " + (
        "Add the main system." if main else "More of the same would not do."
    )
