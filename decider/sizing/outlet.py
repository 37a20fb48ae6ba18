"""Protection where the water lands."""

from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array, ends
from decider.rulebook import Rules
from decider.units import INCH


class Apron(NamedTuple):
    stone: Array  # median size
    volume: Array  # for each line
    needs_pool: Array  # riprap alone will not hold this jet


def apron(flow: Array, bore: Array, rules: Rules) -> Apron:
    stone = ends.riprap_size(flow, bore, rules.number("siphon.outlet.tailwater_share"))
    largest = rules.number("siphon.outlet.largest_riprap")
    too_fast = ends.froude_number(flow, bore) > rules.number("siphon.outlet.riprap_froude")
    # Stone is sold in whole inches.
    laid = np.clip(
        np.ceil(stone / INCH) * INCH, rules.number("siphon.outlet.least_riprap"), largest
    )
    needs_pool = too_fast | (stone > largest)
    area = rules.number("siphon.outlet.apron") * bore**2
    area = np.maximum(area, rules.number("siphon.outlet.least_apron"))
    area = area * np.where(needs_pool, rules.number("siphon.outlet.plunge_pool"), 1)
    return Apron(laid, area * 2 * laid, needs_pool)
