"""The ends of a line and the air in it: vortices, air clearing, venting, ballast and scour."""

import numpy as np

from decider.hydraulics import Array, Values
from decider.hydraulics.friction import bore_area
from decider.units import GRAVITY

_AIR_DENSITY = 1.2  # kg/m³


def froude_number(flow: Values, bore: Values) -> Array:
    """V / √(g D)."""
    return flow / (bore_area(bore) * np.sqrt(GRAVITY * bore))


def institute_submergence(flow: Values, bore: Values) -> Array:
    """S = D (1 + 2.3 Fr), the Hydraulic Institute's criterion."""
    return bore * (1 + 2.3 * froude_number(flow, bore))


def froude_submergence(flow: Values, bore: Values, limit: float) -> Array:
    """The depth h at which V / √(g h) equals the limit (PFRA 6)."""
    return np.square(flow / bore_area(bore) / limit) / GRAVITY


def discharge_number(flow: Values, bore: Values) -> Array:
    """Q² / (g D⁵) (PFRA 4)."""
    return np.square(flow) / (GRAVITY * np.power(bore, 5))


def pocket_clearing_number(sine_of_slope: Values) -> Array:
    """The Q² / (g D⁵) at which V / √(g D) = 0.825 + 0.25 √sin θ."""
    return np.square(np.pi / 4 * (0.825 + 0.25 * np.sqrt(sine_of_slope)))


def vent_diameter(air_flow: Values, pressure_drop: Values, coefficient: float) -> Array:
    """The orifice that admits this much air."""
    air_speed = coefficient * np.sqrt(2 * pressure_drop / _AIR_DENSITY)
    return np.sqrt(4 / np.pi * air_flow / air_speed)


def gravity_flow(bore: Values, sine_of_slope: Values, factor: Values) -> Array:
    """Flow in a full pipe that drains under its own slope."""
    return bore_area(bore) * np.sqrt(2 * GRAVITY * bore * sine_of_slope / factor)


def uplift(outside_diameter: Values, mass_per_metre: Values, water_density: Values) -> Array:
    """kg per metre that a sunken pipe full of air lifts."""
    return np.maximum(water_density * bore_area(outside_diameter) - mass_per_metre, 0)


def riprap_size(flow: Values, bore: Values, tailwater_share: float) -> Array:
    """D50 = 0.2 D (Q / (√g D^2.5))^(4/3) (D / TW), from HEC-14."""
    return 0.2 * bore * discharge_number(flow, bore) ** (2 / 3) / tailwater_share
