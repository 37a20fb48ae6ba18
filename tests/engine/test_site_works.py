"""Stone, anchors, the road crossing and visits, against hand calculations."""

import numpy as np
import pytest
from pytest import approx

import decider
from decider.assessment.workings import workings_of
from decider.sizing.outlet import apron
from tests.engine.helpers import CFS, FT, IN, PLAIN, assess, changed
from tests.safety.sites import POUND, PUMP, overlaid

RULES = decider.load_rules()
POUND_FORCE = POUND * 9.80665


def stones(cfs, inches, rules=RULES, jet=0):
    return apron(np.array([cfs * CFS]), np.array([inches * IN]), rules, jet * FT)


@pytest.mark.parametrize(
    ("cfs", "stone", "lengths", "thickness"),
    # In 24 in pipe, D50 = 12 in × (Q / 32.09 cfs)^(4/3): 4.7, 5.6, 9.5, 13.5, 19.3 and 21.7 in.
    [
        (16, 5, 4, 3.5),
        (18, 6, 4, 3.3),
        (27, 10, 5, 2.4),
        (35, 14, 6, 2.2),
        (45.8, 20, 7, 2),
        (50, 22, 8, 2),
    ],
)
def test_an_apron_follows_the_table(cfs, stone, lengths, thickness, tmp_path):
    found = stones(
        cfs, 24, overlaid("siphon: {outlet: {largest_riprap: 22 in, apron: 17}}", tmp_path)
    )
    length, depth = 2 * lengths, thickness * stone / 12
    assert not found.needs_pool[0] and found.stone[0] == approx(stone * IN)
    sizes = np.ravel([found.length, found.start_width, found.width, found.thickness]) / FT
    assert sizes == approx([length, 6, 6 + 2 * length / 3, depth])
    assert found.volume[0] / FT**3 == approx(length * (6 + length / 3) * depth)


def test_a_fast_jet_gets_a_pool_long_enough_to_slow_it():
    # 4 cfs at 64 ft/s is 0.282 ft across: 6.2 × 64 × 0.282 / (1.56 √(32.174 × 14 / 12)) = 11.7 ft.
    assert not stones(4, 12).needs_pool[0]
    pool = stones(4, 12, jet=64)
    assert pool.needs_pool[0] and pool.stone[0] == approx(14 * IN)
    assert (pool.length[0] / FT, pool.pool_depth[0] / FT) == approx((11.71, 2.34), abs=0.01)


def test_anchors_hold_the_jet_and_the_hanging_line():
    workings = workings_of(assess(PUMP)).pump
    end, flow = workings.outfall, workings.trial.capacity[0, 0]
    assert end.thrust == approx(999 * flow * end.jet_velocity, rel=0.001)
    # 1.35 × 62.37 × 0.5454 ft² is 45.9 lb/ft. It falls 40 ft, and friction takes 0.3 × 2 of that.
    assert end.slide / POUND_FORCE == approx(45.92 * 40 * 0.4, rel=0.002)
    assert (end.outlet_anchors, end.crest_anchors) == (2, 2)
    hanging = changed(PUMP, dam__downstream_slope=0)
    assert workings_of(assess(hanging)).pump.outfall.crest_anchors == 4  # 2 × 1,837 / 1,000


def test_a_crest_road_gets_sleeves_and_a_ramp():
    # Two 10 in lines in 16 in sleeves, under 1 ft of gravel, across a crest 20 ft wide.
    plain, road = (workings_of(assess(PUMP, dam__crest_road=flag)).pump for flag in (False, True))
    height = 28 / 12
    assert plain.outfall.crossing is None and "sleeve" not in plain.parts
    assert road.parts["sleeve"].quantity / FT == approx(40)
    assert road.outfall.crossing.length / FT == approx(22 * height)
    assert road.parts["road_ramp"].quantity / FT**3 == approx(12 * height**2 * 20)
    assert "one lane at a time" in " ".join(road.outfall.instructions)


@pytest.mark.parametrize("method", ["siphon", "pump"])
def test_flown_stone_and_visits_are_paid_for(method):
    site = changed(PLAIN, goal__method=method, reservoir__surface_area=3)
    result = assess(site, logistics__access="helicopter")
    design, workings = getattr(result, method), getattr(workings_of(result), method)
    assert workings.haul.weight > workings.parts["riprap"].weight_kg > 500
    assert workings.haul.loads * 5000 * POUND >= workings.haul.weight
    visits = design.drawdown_days * 86400 / workings.haul.check_interval
    expected = min(visits * (90 + 1800), design.drawdown_days * 1200)
    assert design.cost.items_usd["monitoring"] == approx(expected)


@pytest.mark.parametrize(("owner", "hours"), [(None, 24), (12, 12), (4, 4), (72, 24)])
def test_the_owners_interval_is_used_where_it_is_shorter(owner, hours):
    site = changed(PLAIN, logistics__check_interval=owner) if owner else PLAIN
    result = assess(site)
    assert workings_of(result).siphon.haul.check_interval == hours * 3600
    visits = result.siphon.drawdown_days * 24 / hours
    assert result.siphon.cost.items_usd["monitoring"] == approx(90 * visits)


def test_where_only_the_stone_cannot_be_flown_in_the_remedy_holds(tmp_path):
    site = {
        "units": "us",
        "dam": {"crest_elevation": 6183},
        "outlet": {"elevation": 6127},
        "reservoir": {"pool_elevation": 6177, "surface_area": 149},
        "goal": {"lower_by": 6, "within": 5},
        "logistics": {"access": "helicopter", "power": "fuel"},
    }
    remedy = "gathered at the dam, siphons meet the goal. To plan for that, set "
    remedy += "logistics.access.helicopter.hauls_stone to false"
    decision = assess(site).decision
    assert decision.method == "none" and remedy in " ".join(decision.remedies)
    rules = overlaid("logistics: {access: {helicopter: {hauls_stone: false}}}", tmp_path)
    assert assess(site, rules).decision.method == "siphon"
    too_large = assess(site, reservoir__surface_area=5000).decision
    assert "gathered" not in " ".join(too_large.remedies)


def test_hauling_stone_is_not_called_the_suppliers_lead_time():
    site = changed(PLAIN, goal__method="pump", reservoir__surface_area=60)
    result = assess(site, logistics__access="four_wheel_drive", logistics__pump_lead_time=0.25)
    haul = workings_of(result).pump.haul
    assert haul.lead == approx(0.25 * 86400)
    # Eight loads come in a day, and only the first quarter of a day is spent waiting anyway.
    assert haul.loads > 8 and haul.lead + haul.hauling >= haul.loads / 8 * 86400
