"""Sites that share a search get the designs that each would get alone."""

import numpy as np
from pytest import approx

from decider.methods.phases import design_every_way
from tests.engine.helpers import DAY
from tests.engine.test_pumps import RULES, many_sites


@np.errstate(all="ignore")
def test_phases_and_faster_rates_are_the_same_together_and_alone():
    sites = many_sites(1500, goal__within=2 * DAY)
    best, phases = design_every_way(sites, RULES)
    hurried = np.flatnonzero(np.fmax(*(each.rate_multiplier for each in best.values())) > 1)
    phased = np.flatnonzero(phases.works)
    assert len(hurried) and len(phased)
    for row in [*hurried[:8], *phased[:8], *range(8)]:
        own, own_phases = design_every_way(sites.take(np.array([row])), RULES)
        together = [*best.values(), *phases.outcomes.values()]
        for many, alone in zip(
            together, [*own.values(), *own_phases.outcomes.values()], strict=True
        ):
            for name in ("pick", "count", "rate_multiplier", "cost", "seconds"):
                assert getattr(alone, name)[0] == approx(getattr(many, name)[row], nan_ok=True)
