"""What a pipe wall holds, from outside and from inside."""

import numpy as np

from decider.hydraulics import Array, Values
from decider.units import GRAVITY


def buckling_pressure(modulus: Values, poisson: Values, dimension_ratio: Values) -> Array:
    """Pcr = 2 E / (1 − ν²) / (DR − 1)³, for a long, round, unsupported pipe."""
    return 2 * modulus / (1 - np.square(poisson)) / (dimension_ratio - 1) ** 3


def creep_modulus(seconds: Values, times: Array, moduli: Array) -> Array:
    """The modulus under a load that lasts this long, interpolated on log time."""
    return np.interp(np.log(np.maximum(seconds, 1)), np.log(times), moduli)


def pressure_rating(design_stress: Values, dimension_ratio: Values) -> Array:
    """P = 2 S / (DR − 1)."""
    return 2 * np.asarray(design_stress) / (dimension_ratio - 1)


def instant_surge(wave_speed: Values, velocity: Values) -> Array:
    """ΔH = a ΔV / g, for a valve shut within 2 L / a."""
    return np.asarray(wave_speed) * velocity / GRAVITY


def closing_time(length: Values, velocity: Values, wave_speed: Values, surge: Values) -> Array:
    """The shortest closure that keeps ΔH = 2 L V / (g t) within `surge`; at least 2 L / a."""
    return 2 * length * np.maximum(velocity / (GRAVITY * surge), 1 / wave_speed)
