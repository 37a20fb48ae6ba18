"""Properties of fresh water (0 to 50 °C) and of the standard atmosphere (to 11 km)."""

import numpy as np

from decider.hydraulics import Array, Values
from decider.units import GRAVITY

_BULK_MODULUS = 2.15e9  # Pa


def density(celsius: Values) -> Array:
    """kg/m³, by a fit around the maximum near 4 °C."""
    t = np.asarray(celsius)
    return 1000 * (1 - (t + 288.9414) * (t - 3.9863) ** 2 / (508_929.2 * (t + 68.12963)))


def kinematic_viscosity(celsius: Values) -> Array:
    """m²/s, by the Vogel equation."""
    return 2.939e-5 * np.exp(507.88 / (np.asarray(celsius) + 273.15 - 149.3)) / density(celsius)


def vapour_pressure(celsius: Values) -> Array:
    """Pa, by the Buck equation."""
    t = np.asarray(celsius)
    return 611.21 * np.exp((18.678 - t / 234.5) * t / (257.14 + t))


def atmospheric_pressure(altitude: Values) -> Array:
    """Pa, in the standard atmosphere."""
    return 101_325 * (1 - 2.25577e-5 * np.asarray(altitude)) ** 5.25588


def head_of(pressure: Values, water_density: Values) -> Array:
    """The height of water, in m, that exerts this pressure."""
    return np.asarray(pressure) / (water_density * GRAVITY)


def wave_speed(modulus: Values, dimension_ratio: Values, water_density: Values) -> Array:
    """Speed of a pressure wave in a thin elastic pipe: √(K/ρ) / √(1 + K (DR − 2) / E)."""
    stretch = 1 + _BULK_MODULUS * (dimension_ratio - 2) / modulus
    return np.sqrt(_BULK_MODULUS / water_density / stretch)
