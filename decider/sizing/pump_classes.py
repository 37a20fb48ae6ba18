"""The pumps that a site may choose from: generic classes, or one supplier's pump."""

from typing import Any

import numpy as np

from decider.errors import InputError
from decider.hydraulics import Array, pump
from decider.records import record
from decider.rulebook import Rules
from decider.site import Site
from decider.sizing.cost import fitting_scale
from decider.sizing.rows import Rows
from decider.units import GRAVITY, INCH

_WATER = 1000.0  # kg/m³, for power ratings


@record
class Pumps(Rows):
    name: Array
    drive: Array
    fuel: Array
    submersible: Array
    electric: Array
    size: Array
    flows: Array  # the four curves are (points, pumps)
    heads: Array
    efficiencies: Array
    npsh: Array
    powers: Array  # what the engine or the motor's supply must give
    runout: Array
    rated_power: Array
    weight: Array
    length: Array
    rent: Array
    price: Array
    fuel_per_joule: Array
    fuel_price: Array
    check_interval: Array
    derates: Array
    needs_road: Array
    discharge_bore: Array
    fitting_scale: Array


@record
class Discharges(Rows):
    """Kinds of hose and pipe."""

    name: Array
    largest: Array
    rating: Array
    weight: Array  # per metre of length and metre of bore
    length: Array


def discharges(rules: Rules) -> Discharges:
    numbers = ("largest", "rating", "weight", "length")
    return Discharges.stack(
        [
            {
                "name": rules.text(f"{path}.name"),
                **{n: rules.number(f"{path}.{n}") for n in numbers},
            }
            for path in _rows(rules, "pump.discharge.kinds")
        ]
    )


def _rows(rules: Rules, table: str) -> list[str]:
    if not rules.rows(table):
        raise InputError(rules.problem(table, "at least one row is needed."))
    return list(rules.rows(table).values())


def _trade_sizes(rules: Rules) -> Array:
    """Hose and hired pipe come in even inches, and in 3 in."""
    sizes = np.sort([rules.number(f"{path}.nominal") for path in _rows(rules, "pipes.sizes")])
    inches = np.round(sizes / INCH, 3)
    return sizes[(inches % 2 == 0) | (inches == 3)]


def size_for(flow: Array, velocity: float, rules: Rules) -> Array:
    """The smallest trade size that carries this flow no faster than this."""
    sizes = rules.built(_trade_sizes)
    return sizes.take(np.searchsorted(sizes, np.sqrt(4 / np.pi * flow / velocity)), mode="clip")


def inlet_size(flow: Array, rules: Rules) -> Array:
    """MT's Table 1, continued at its velocity."""
    flows, sizes = rules.numbers("pump.inlet.sizes")
    beyond = np.maximum(size_for(flow, rules.number("pump.inlet.velocity"), rules), sizes[-1])
    return np.where(
        flow <= flows[-1], sizes.take(np.searchsorted(flows, flow), mode="clip"), beyond
    )


def _shape(rules: Rules) -> dict[str, Array]:
    names = ("flow", "head", "efficiency", "npsh")
    shape = {name: rules.numbers(f"pump_classes.shape.{name}") for name in names}
    if (
        len({len(points) for points in shape.values()}) > 1
        or shape["flow"][0] != 0
        or (np.diff(shape["flow"]) <= 0).any()
        or (np.diff(shape["head"]) >= 0).any()
    ):
        message = "the lists need the same length, with flow rising from 0 and head falling."
        raise InputError(rules.problem("pump_classes.shape", message))
    return shape


def _generic(path: str, rules: Rules) -> dict[str, Any]:
    shape = _shape(rules)
    for key in ("flow", "head", "efficiency", "size"):
        if rules.number(f"{path}.{key}") <= 0:
            raise InputError(rules.problem(f"{path}.{key}", "it must be more than zero."))
    curves = {name: points * rules.number(f"{path}.{name}") for name, points in shape.items()}
    return {
        "name": rules.text(f"{path}.name"),
        "submersible": rules.choice(f"{path}.kind", ("suction", "submersible")) == "submersible",
        "drive": rules.choice(f"{path}.drive", rules.rows("pump_classes.drives")),
        "flows": curves["flow"],
        "heads": curves["head"],
        "efficiencies": curves["efficiency"],
        "npsh": curves["npsh"],
        "runout": curves["flow"][-1] * rules.number("pump.runout"),
        **{k: rules.number(f"{path}.{k}") for k in ("size", "weight", "length", "rent", "price")},
    }


def _supplied(site: Site, rules: Rules) -> dict[str, Any]:
    """What the supplier does not give is taken from the nearest generic class of its kind."""
    given = site.pump
    assert given.curve and given.size
    submersible = given.kind == "submersible"
    flows, heads = np.array(given.curve).T
    classes = [_generic(path, rules) for path in _rows(rules, "pump_classes.classes")]
    nearest = min(
        classes,
        key=lambda other: (
            other["submersible"] != submersible,
            given.drive not in (None, other["drive"]),
            abs(np.log(other["runout"] / flows[-1])),
        ),
    )
    stretched = nearest["flows"] * flows[-1] / nearest["flows"][-1]
    tables = {
        name: np.array(table).T if table else (stretched, nearest[name])
        for name, table in (("npsh", given.npsh_required), ("efficiencies", given.efficiency))
    }
    # Nothing is read beyond the supplier's points: below the first, the head is taken as level.
    last = min(flows[-1], tables["npsh"][0][-1])
    knots = np.concatenate([[0, last], flows, *(x for x, _ in tables.values())])
    points = np.array(sorted(set(np.minimum(knots, flows[-1]).round(9).tolist())))
    return {
        **nearest,
        "name": given.name or f"supplier's {given.kind} pump",
        "submersible": submersible,
        "drive": given.drive or nearest["drive"],
        "size": given.size,
        "weight": given.weight or nearest["weight"],
        "flows": points,
        "heads": np.interp(points, flows, heads),
        **{name: np.interp(points, *table) for name, table in tables.items()},
        "runout": min(last, flows[-1] * rules.number("pump.runout")) if heads[-1] <= 0 else last,
    }


def _with_drive(record: dict[str, Any], rules: Rules) -> dict[str, Any]:
    drive = f"pump_classes.drives.{record['drive']}"
    efficiency = np.maximum(record["efficiencies"], 0.05) * rules.number(f"{drive}.transmission")
    powers = pump.shaft_power(record["flows"], record["heads"], efficiency, _WATER)
    # A pump still absorbs power at shut-off and at run-out, where it does no useful work.
    powers = np.maximum(powers, rules.number("pump.least_power") * powers.max())
    fuel = rules.choice(f"{drive}.fuel", ("diesel", "petrol"))
    electric = record["drive"] == "electric"
    economy = rules.number(f"{drive}.economy")
    fastest = rules.number("pump.discharge.fastest")
    bore = max(size_for(np.asarray(record["runout"]), fastest, rules), record["size"])
    return {
        **record,
        "fuel": fuel,
        "electric": electric,
        "powers": powers,
        "rated_power": powers.max(),
        "fuel_per_joule": 1 / economy / (rules.number("pump.generator.efficiency") ** electric),
        "fuel_price": rules.number(f"prices.{fuel}"),
        "check_interval": rules.number(f"{drive}.check_interval"),
        "derates": rules.flag(f"{drive}.derates"),
        "needs_road": rules.flag(f"{drive}.needs_road"),
        "discharge_bore": bore,
        "fitting_scale": fitting_scale(bore, rules),
    }


def generic_pumps(rules: Rules) -> Pumps:
    paths = _rows(rules, "pump_classes.classes")
    return Pumps.stack([_with_drive(_generic(path, rules), rules) for path in paths])


def pumps_for(site: Site, rules: Rules) -> Pumps:
    if site.pump.curve:
        return Pumps.stack([_with_drive(_supplied(site, rules), rules)])
    return rules.built(generic_pumps)


def shut_off_pressure(head: Array) -> Array:
    return head * _WATER * GRAVITY
