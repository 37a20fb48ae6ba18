"""Bringing a system in and tending it, whatever the method."""

from typing import Protocol

from decider.calc.check import Check, Step, Steps
from decider.calc.formatter import Formatter
from decider.calc.term import given, one
from decider.display import counted
from decider.hydraulics import Array
from decider.methods.workings import Haul
from decider.rulebook import Rules
from decider.sizing.logistics import access_limit, elapsed, monitoring_rate, visit_interval
from decider.sizing.search import Trial
from decider.sizing.sites import ACCESS, in_words


class Shipment(Protocol):
    @property
    def weight(self) -> Array: ...
    @property
    def loads(self) -> Array: ...
    @property
    def crew_time(self) -> Array: ...


def haul_of(
    trial: Trial, shipment: Shipment, heaviest: Array, fuel_loads: float, rules: Rules
) -> Haul:
    sites, longest = trial.duty.sites, trial.outcome.check_interval
    rate = monitoring_rate(longest, sites, trial.duty.access, rules)
    lead, installing = (
        one(trial.lead_time),
        one(elapsed(shipment.crew_time, rules, sites.emergency)),
    )
    return Haul(
        load_name=rules.logistics.access[ACCESS[sites.access[0]]].load_name,
        loads=int(one(shipment.loads)),
        fuel_loads=int(fuel_loads),
        weight=one(shipment.weight),
        heaviest=one(heaviest),
        lead=lead,
        hauling=max(one(trial.run.ready) - lead - installing, 0),
        installing=installing,
        check_interval=one(visit_interval(longest, sites, rules)),
        attended=bool(one(rate) >= rules.prices.attendants),
    )


def logistics_steps(trial: Trial, haul: Haul, interval_rule: str) -> Steps:
    sites, access = trial.duty.sites, trial.duty.access
    weight = given("W", haul.weight, "weight", "Weight to bring in")
    load = access_limit(sites, "load", access.load, "weight", "Weight of one load")
    fuel = f", and {haul.fuel_loads:,} of fuel" if haul.fuel_loads else ""
    ready = (
        given("t_l", haul.lead, "days", "Lead time")
        + given("t_h", haul.hauling, "days", "Hauling time")
        + given("t_i", haul.installing, "days", "Installation time", rules=("logistics.crew_time",))
    )
    planned = given("t_v", sites.check_interval, "hours", "Time between the owner's visits")
    longest = given(
        "t_va",
        trial.outcome.check_interval,
        "hours",
        "Longest time between visits",
        rules=(interval_rule,),
    )

    def too_few_visits(fmt: Formatter) -> str:
        return (
            f"The {trial.method}s need a visit every {fmt(longest, 'hours')}, but one every "
            f"{fmt(planned, 'hours')} is planned. The estimate includes "
            + ("two people who stay at the dam." if haul.attended else "the extra visits.")
        )

    return [
        Step(
            title=f"Loads by {in_words(ACCESS[sites.access[0]])}",
            terms=((weight / load).named("n_w", None, "Loads, by weight alone"),),
            result=f"{counted(haul.loads, haul.load_name)}{fuel}",
        ),
        *(check for check in trial.checks if check.id == "access"),
        Step(title="Time to first flow", terms=(ready.named("t_0", "days", "Time to first flow"),)),
        Check(
            id="monitoring",
            title="Time between visits",
            demand=planned,
            capacity=longest,
            relation="<=",
            unit="h",
            mandatory=False,
            note=too_few_visits,
        ),
    ]
