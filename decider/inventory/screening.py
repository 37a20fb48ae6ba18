"""Put an inventory through the engine, a block of rows to each worker."""

from collections.abc import Callable
from dataclasses import fields
from functools import partial

import numpy as np

from decider.decision.completion import Completed
from decider.decision.screening import Screening, screen
from decider.display import Display
from decider.inventory import advice, priority
from decider.inventory.cases import Words
from decider.inventory.dams import Dams, Given, count, filled, take, where_given
from decider.inventory.inputs import alike, inputs_for
from decider.inventory.judgment import NOT_ASSESSED
from decider.inventory.kit import kit_run
from decider.inventory.tape import siphon_max_freeboard
from decider.inventory.workers import MOST_WORKERS, core_count, on_cores
from decider.rulebook import Rules
from decider.site import Site

JOB_ROWS = 60_000  # every job pays the fixed cost of each pass through the engine
_LEAST_JOB_ROWS = 4_000
_LARGE_SHARE, _LARGE_COST = 0.1, 3.4  # the largest tenth of pools take this much longer each
_HELD_BACK = (0.72, 0.9)  # shares of the work at which two last, small jobs begin
_TEXT = (
    *("method", "likely", "measure_next", "siphon_material", "siphon_wall", "pump_name"),
    *("scenario", "access", "power", "inflow_source", "best_method", "kit_meets_goal"),
)
_GOAL = ("goal.target_elevation", "goal.lower_by")
_TIME = ("goal.within", "goal.deadline", "goal.flow")
_TRUTHS = ("alert", "siphon_works")
_NOT_NUMBERS = (*_TEXT, *_TRUTHS, "seconds", "best", "completed")
_NUMBERS = (
    *(f.name for f in fields(Screening) if f.name not in _NOT_NUMBERS),
    *("days", "altitude", "dam_height", "freeboard", "pool_storage", "pool_area"),
    *("lower_by", "within", "inflow", "inflow_low", "inflow_high", "siphon_max_freeboard"),
    *("best_count", "best_size", "best_days", "kit_days"),
)


def screen_dams(
    dams: Dams,
    rules: Rules,
    show: Display,
    advance: Callable[[int], object],
    kit: Site | None = None,
) -> None:
    """Add the results to `dams`, in SI. `advance` is told of each usable row that is done."""
    length = count(dams)
    cores = min(core_count(), MOST_WORKERS)
    jobs = [job for share in _shares(dams, cores) for job in alike(dams, share, JOB_ROWS)]
    # A worker that touched the names would copy every page of memory that holds one.
    unnamed = {name: column for name, column in dams.items() if name not in ("id", "name")}
    function = partial(_screen_rows, unnamed, rules, show, kit)
    workers = min(cores, len(jobs))
    in_turn = ((rows, function(rows)) for rows in jobs)
    blanks = dict.fromkeys(_TEXT, "") | dict.fromkeys(_NUMBERS, np.nan)
    results = {
        name: filled(length, blank) if name in _TEXT else np.full(length, blank)
        for name, blank in (
            blanks | dict.fromkeys(_TRUTHS, False) | {"method": NOT_ASSESSED}
        ).items()
    }
    results["next_step"] = filled(length, "")
    for rows, found in on_cores(function, jobs, workers) if workers > 1 else in_turn:
        if isinstance(found, Exception):
            raise found
        numbers, words = found
        for name, column in results.items():
            column[rows] = words[name].column() if name in words else numbers[name]
        advance(len(rows))
    dams |= results
    # A site has no recorded figures but its own.
    for recorded, typical in (("height", "dam_height"), ("storage", "pool_storage")):
        stated = np.isnan(dams[recorded]) & _is_stated(dams, recorded)
        dams[recorded][stated] = dams[typical][stated]
    advice.add_other_steps(dams, rules)
    dams["group"] = priority.groups(dams, rules)
    dams |= priority.rank(dams, rules)


def _shares(dams: Dams, cores: int) -> list[np.ndarray]:
    """The usable rows in a part for each core, from the largest pools down.

    Large pools need many extra passes through the engine, which only one worker then makes.
    """
    rows = np.flatnonzero(dams["usable"])
    rows = rows[np.argsort(-np.nan_to_num(dams["storage"][rows] / dams["height"][rows]))]
    work = np.cumsum(np.where(np.arange(len(rows)) < _LARGE_SHARE * len(rows), _LARGE_COST, 1))
    parts = min(cores, -(-len(rows) // _LEAST_JOB_ROWS))
    marks = np.arange(1, parts) / parts
    if parts > 1 and len(rows) > 10 * _LEAST_JOB_ROWS:
        # Cores differ in speed, so the last of the work waits for whichever is free.
        marks = np.append(marks * _HELD_BACK[0], _HELD_BACK)
    cuts = np.searchsorted(work, work.max(initial=0) * marks)
    return [np.sort(share) for share in np.split(rows, cuts)]


def _is_stated(dams: Dams, recorded: str) -> np.ndarray:
    ways = {
        "height": [{"dam.height"}, {"dam.crest_elevation", "outlet.elevation"}],
        "storage": [{"reservoir.storage"}, {"reservoir.stage_storage"}],
    }
    return where_given(
        dams, lambda given: any(way <= given.values.keys() for way in ways[recorded])
    )


@np.errstate(all="ignore")
def _screen_rows(
    everything: Dams, rules: Rules, show: Display, kit: Site | None, rows: np.ndarray
) -> tuple[Dams, dict[str, Words]]:
    dams = take(everything, rows)
    inputs = inputs_for(dams, rules)
    found = screen(inputs.values, rules, inputs.ranges, inputs.shared)
    typical, answered = found.typical, found.likely != ""
    crest, pool = typical["dam.crest_elevation"], typical["reservoir.pool_elevation"]
    results = vars(found) | _inflow(found.completed)
    results |= {
        "days": found.seconds,
        "altitude": typical["dam.altitude"],
        "dam_height": crest - typical["outlet.elevation"],
        "freeboard": crest - pool,
        "pool_storage": typical["reservoir.storage"],
        "pool_area": typical["reservoir.surface_area"],
        "lower_by": pool - typical["goal.target_elevation"],
        "within": typical["goal.within"],
        "scenario": where_given(dams, partial(_goal_source, rules), object),
        "access": inputs.word("logistics.access"),
        "power": inputs.word("logistics.power"),
        "siphon_max_freeboard": np.where(
            answered, siphon_max_freeboard(dams, found, rules), np.nan
        ),
        "best_method": found.best.method,
        "best_count": found.best.count,
        "best_size": found.best.size,
        "best_days": found.best.seconds,
        "kit_days": np.full(len(rows), np.nan),
        "kit_meets_goal": np.full(len(rows), ""),
    }
    if kit:
        seconds, in_time = kit_run(found.completed.sites, kit, rules)
        results["kit_days"] = np.where(answered, seconds, np.nan)
        results["kit_meets_goal"] = np.where(answered, np.where(in_time, "yes", "no"), "")
    words = {name: Words.of(results[name]) for name in _TEXT}
    results |= {name: words[name].column() for name in ("likely", "measure_next")}
    words["next_step"] = Words.of(advice.next_steps(dams | results, show))
    return {name: results[name] for name in (*_NUMBERS, *_TRUTHS)}, words


def _inflow(typical: Completed) -> Dams:
    """Blank where it is unknown, though the design then takes the typical value of the rules."""
    estimated, inflow = typical.was_guessed("inflow"), typical.values["reservoir.inflow"]
    inflow = np.where(estimated | typical.inflow_is_known, inflow, np.nan)
    return {
        "inflow": inflow,
        "inflow_low": np.where(estimated, np.minimum(typical.estimate.low, inflow), inflow),
        "inflow_high": np.where(estimated, np.maximum(typical.estimate.high, inflow), inflow),
        "inflow_source": np.select(
            [estimated, typical.inflow_is_known], ["estimated", "given"], "unknown"
        ),
    }


def _goal_source(rules: Rules, given: Given) -> str:
    name = rules.get("criterion.name") or ""
    own = [not given.values.keys().isdisjoint(keys) for keys in (_GOAL, _TIME)]
    if all(own):
        return "As given"
    return f"{name}, with the {'target' if own[0] else 'time'} as given" if any(own) else name
