"""Sites for tests, and scalar hydraulics that share no code with the product."""

import copy
import math
import random
from itertools import pairwise

import fluids
import yaml
from click.testing import CliRunner

import decider
from decider import resources
from decider.cli import program

FT, IN, CFS, PSI, DAY, G = 0.3048, 0.0254, 0.3048**3, 6894.757, 86_400, 9.80665
VISCOSITY, DENSITY = 1.122e-6, 999.0  # water at 60 °F, from tables

PLAIN = {
    "units": "us",
    "dam": {"crest_elevation": 2010},
    "reservoir": {"pool_elevation": 2004, "surface_area": 10, "inflow": 0.5},
    "outlet": {"elevation": 1980},
    "goal": {"target_elevation": 2000, "within": 14},
    "logistics": {"access": "road", "power": "fuel"},
}


def changed(site, **changes):
    """`goal__within=3` sets a key, and None removes it."""
    site = copy.deepcopy(site)
    for name, value in changes.items():
        section, key = name.split("__")
        site.setdefault(section, {})[key] = value
        if value is None:
            del site[section][key]
    return site


def example(name):
    return yaml.load((resources.EXAMPLES / f"{name}.yaml").read_text("utf-8"), yaml.BaseLoader)


def assess(site=PLAIN, rules=None, **changes):
    return decider.assess(decider.load_site(changed(site, **changes)), rules)


def check(result, id):
    (found,) = (each for each in result.checks if each.id == id)
    return found


def run(*arguments):
    return CliRunner().invoke(program, list(map(str, arguments)), catch_exceptions=False)


def random_sites(seed, count, greatest_lift=1.0):
    """Embankments in SI. `greatest_lift` is a share of what the lift equation allows."""
    pick = random.Random(seed)
    for _ in range(count):
        crest, height = pick.uniform(40, 2800), pick.uniform(7, 45)
        lift = pick.uniform(0.35, greatest_lift) * (6.096 - crest / 1000)
        pool = crest - lift * pick.uniform(0.3, 0.8)
        target, area = crest - lift, math.exp(pick.uniform(-0.5, 4))
        site = {
            "units": "si",
            "dam": {
                "crest_elevation": crest,
                "crest_width": pick.uniform(3, 10),
                "upstream_slope": pick.uniform(2, 4),
                "downstream_slope": pick.uniform(1.5, 3),
            },
            "reservoir": {
                "pool_elevation": pool,
                "surface_area": area,
                "inflow": pick.choice([0, pick.uniform(0, 0.1)]),
            },
            "outlet": {
                "elevation": min(crest - height, target - 1),
                "submerged": pick.random() < 0.3,
            },
            "goal": {"target_elevation": target, "within": (pool - target) * pick.uniform(4, 20)},
            "logistics": {"access": "road", "power": "fuel"},
        }
        if pick.random() < 0.5:
            site["goal"]["max_rate"] = pick.uniform(0.26, 0.6)
        if pick.random() < 0.3:
            site["goal"]["deadline"] = site["goal"]["within"] + pick.uniform(3, 12)
        if pick.random() < 0.3:
            levels = [
                target - 4,
                target + 0.3 * (pool - target),
                target + 0.7 * (pool - target),
                crest,
            ]
            storages = [0]
            for (low, high), share in zip(pairwise(levels), (0.5, 0.8, 1), strict=True):
                storages.append(storages[-1] + share * area * 1e4 * (high - low))
            del site["reservoir"]["surface_area"]
            site["reservoir"]["stage_storage"] = list(map(list, zip(levels, storages, strict=True)))
        yield site


def area_at(site, level):
    if "surface_area" in site["reservoir"]:
        return site["reservoir"]["surface_area"] * 1e4
    spans = pairwise(site["reservoir"]["stage_storage"])
    return next((s2 - s1) / (z2 - z1) for (z1, s1), (z2, s2) in spans if level <= z2)


def routed_days(site, points, steps=400):
    """`points` are (pool, release), from the top down."""
    seconds = 0
    for (upper, more), (lower, less) in pairwise(points):
        for step in range(steps):
            share = (step + 0.5) / steps
            net = more + share * (less - more) - site["reservoir"]["inflow"]
            seconds += (
                area_at(site, upper + share * (lower - upper)) * (upper - lower) / steps / net
            )
    return seconds / DAY


def march(design, pool, flow, throttle):
    """The head left over at the outlet, and the lowest pressure, on both sides of each node."""
    energy, lowest = pool, math.inf
    for node, following in zip(design.nodes, [*design.nodes[1:], None], strict=True):
        bore = node.inside_diameter_m
        velocity = flow / (math.pi / 4 * bore**2)
        head = velocity**2 / (2 * G)
        energy -= node.k * head
        lowest = min(lowest, energy - head - node.elevation_m)
        if following:
            factor = fluids.friction_factor(velocity * bore / VISCOSITY, design.roughness_m / bore)
            energy -= factor * (following.distance_m - node.distance_m) / bore * head
            lowest = min(lowest, energy - head - following.elevation_m)
    return energy - (1 + throttle) * head - design.tailwater_m, lowest


def solve(design, point):
    """The flow and the lowest pressure at a published operating point."""
    low, high = 1e-6, 20
    for _ in range(45):
        flow = (low + high) / 2
        spare, lowest = march(design, point.pool_m, flow, point.throttle_k)
        low, high = (flow, high) if spare > 0 else (low, flow)
    return flow, lowest


def atmosphere(altitude):
    return fluids.ATMOSPHERE_1976(altitude).P / (DENSITY * G)
