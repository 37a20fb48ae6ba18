"""Which of an assessment's designs the report tells people to build."""

from typing import Any, Literal, NamedTuple

from decider.assessment.result import Assessment, workings_of
from decider.assessment.workings import Calculation

Kind = Literal["siphon", "pump"]
_STAGES: dict[str | None, tuple[Kind, ...]] = {
    "siphon": ("siphon",),
    "pump": ("pump",),
    "siphon_then_pump": ("siphon", "pump"),
}


class System(NamedTuple):
    kind: Kind
    design: Any  # the result's SiphonDesign or PumpDesign; None for a fixed siphon that is unsound
    detail: Any  # its SiphonWorkings or PumpWorkings

    @property
    def failures(self) -> list[Calculation]:
        return [step for step in self.detail.calculations if step.status == "fail"]


class Plan(NamedTuple):
    stages: list[System]  # to build, in order
    rejected: list[System]  # fixed by the site file, and failing
    others: list[System]  # sized, but not chosen
    provisional: bool  # the stages are those of the typical case


def plan_of(assessment: Assessment) -> Plan:
    workings, decision = workings_of(assessment), assessment.decision
    provisional = decision.method == "undetermined"
    chosen = _STAGES.get(decision.likely if provisional else decision.method, ())
    plan = Plan([], [], [], provisional)
    for system in (
        System("siphon", assessment.siphon, workings.siphon),
        System("pump", assessment.pump, workings.pump),
    ):
        if system.detail is None:
            continue
        fixed = any(value is not None for value in vars(workings.site.get(system.kind)).values())
        if system.kind in chosen and system.design:
            plan.stages.append(system)
        elif fixed and system.failures:
            plan.rejected.append(system)
        elif system.design:
            plan.others.append(system)
    return plan
