"""What to call a design."""

from decider.assessment.explain.pen import Pen, one
from decider.assessment.explain.stages import Trial
from decider.display import counted
from decider.sizing.pipes import Pipes
from decider.sizing.pump import PumpTrial
from decider.sizing.routes import route_names
from decider.sizing.siphon import SiphonTrial

_ROUTES = {
    "crest": "over the crest",
    "spillway": "through the spillway",
    "notch": "through a notch",
}
METHOD_NAMES = {
    "siphon": "siphons",
    "pump": "pumps",
    "siphon_then_pump": "siphons, then pumps",
    "none": "no method",
}


def pipe_name(pipes: Pipes, pen: Pen, row: int = 0) -> str:
    material = pen.rules.text(f"pipes.materials.{pipes.material[row]}.name")
    material = material if material.isupper() else material.lower()
    wall = str(pipes.wall_name[row])
    wall = f"{wall} wall" if wall.endswith(("in", "mm")) else wall
    return f"{pen.size(pipes.size[row])} {wall} {material}"


def pump_name(trial: PumpTrial, pen: Pen, row: int = 0) -> str:
    return f"{pen.size(trial.laid.pumps.size[row])} {trial.laid.pumps.name[row]}"


def route_of(trial: SiphonTrial) -> str:
    return str(route_names(trial.duty.sites, trial.duty.top)[0])


def describe(trial: Trial, pen: Pen, row: int = 0) -> str:
    count = int(trial.outcome.count[row])
    if isinstance(trial, SiphonTrial):
        pipe = pipe_name(trial.laid.pipes, pen, row)
        return f"{counted(count, 'siphon')} of {pipe} {_ROUTES[route_of(trial)]}"
    boosters = int(trial.laid.stages[row]) - 1
    boosted = f", each with {counted(boosters, 'booster')}" if boosters else ""
    kind, standby = (
        pump_name(trial, pen, row).removesuffix(" pump"),
        int(trial.outcome.standby[row]),
    )
    return f"{counted(count, 'duty pump')} and {standby} standby ({kind}{boosted})"


def outcome_in_words(trial: Trial, pen: Pen) -> str:
    seconds, flow = one(trial.run.seconds), pen(trial.outcome.flow, "flow")
    if seconds == float("inf"):
        return f"release up to {flow}, which does not lower the pool to the target"
    if seconds == 0:
        return f"release up to {flow}"
    if one(trial.running) < seconds:
        return (
            f"release {flow} for {pen.span(trial.running)}, and would reach the target in "
            f"{pen.span(seconds)}"
        )
    return f"release up to {flow} and reach the target in {pen.span(seconds)}"
