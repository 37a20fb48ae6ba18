"""Flow through one straight pipe under a head, by five friction laws.

In each, `k` is the sum of all minor losses, the exit included.
"""

import numpy as np

from decider.hydraulics import Array, Values
from decider.units import FOOT, GRAVITY, INCH

# Below this Reynolds number Colebrook is held at its last value until laminar friction passes it,
# so that friction is continuous and more head always gives more flow.
_LEAST_TURBULENT = 2300.0
TYPICAL_FACTOR = 0.016  # only a first guess


def bore_area(bore: Values) -> Array:
    return np.pi / 4 * np.square(bore)


def velocity_head_factor(bore: Values) -> Array:
    """Velocity head over flow squared, 1 / (2 g A²)."""
    return 1 / (2 * GRAVITY * np.square(bore_area(bore)))


def reynolds_number(flow: Values, bore: Values, viscosity: Values) -> Array:
    return np.maximum(flow * (4 / np.pi / (bore * viscosity)), 1e-9)


def refine_factor(factor: Values, reynolds: Array, relative_roughness: Values) -> Array:
    """One pass of Colebrook, 1/√f = −2 log(ε/3.7D + 2.51 / (Re √f)), or 64/Re if that is more."""
    viscous = 2.51 / (np.maximum(reynolds, _LEAST_TURBULENT) * np.sqrt(np.minimum(factor, 0.1)))
    turbulent = 0.25 / np.square(np.log10(relative_roughness / 3.7 + viscous))
    return np.maximum(turbulent, 64 / reynolds)


def friction_factor(reynolds: Array, relative_roughness: Values, passes: int = 6) -> Array:
    """The Darcy factor. Each pass gains about one digit."""
    factor = refine_factor(TYPICAL_FACTOR, reynolds, relative_roughness)
    for _ in range(passes - 1):
        factor = refine_factor(factor, reynolds, relative_roughness)
    return factor


def fixed_factor_flow(head: Values, length: Values, bore: Values, k: Values, f: Values) -> Array:
    """Q = A √(2 g H / (K + f L / D)). With K 1.9 and f 0.019 this is the Bos equation (WP)."""
    return bore_area(bore) * np.sqrt(2 * GRAVITY * head / (k + f * length / bore))


def darcy_flow(
    head: Values, length: Values, bore: Values, k: Values, roughness: Values, viscosity: Values
) -> Array:
    """Darcy-Weisbach with Colebrook, laminar flow included."""
    factor: Values = TYPICAL_FACTOR
    for _ in range(40):  # laminar flow only halves its error with each pass
        flow = fixed_factor_flow(head, length, bore, k, factor)
        factor = refine_factor(factor, reynolds_number(flow, bore, viscosity), roughness / bore)
    return flow


def manning_factor(bore: Values, n: Values) -> Array:
    """f = 425 n² / D^0.33, with D in inches (MT)."""
    return 425 * np.square(n) / (bore / INCH) ** 0.33


def manning_flow(head: Values, length: Values, bore: Values, k: Values, n: Values) -> Array:
    """MT's equation, Q = 0.0438 D^2.5 H^0.5 (12 f L + K D + D)^−0.5, in cfs, inches and feet.

    Its `+ D` is the exit loss, so its K is `k` less one.
    """
    inches = bore / INCH
    resistance = 12 * manning_factor(bore, n) * length / FOOT + k * inches
    return 0.0438 * inches**2.5 * np.sqrt(head / FOOT / resistance) * FOOT**3


def hazen_williams_loss(flow: Values, length: Values, bore: Values, c: Values) -> Array:
    """hf = 6.84 L (V / C)^1.85 / D^1.167 (PFRA 2)."""
    return 6.84 * length * (flow / bore_area(bore) / c) ** 1.85 / np.power(bore, 1.167)


def hazen_williams_flow(head: Values, length: Values, bore: Values, k: Values, c: Values) -> Array:
    flow = bore_area(bore)
    for _ in range(12):
        loss = hazen_williams_loss(flow, length, bore, c) + k * velocity_head_factor(bore) * flow**2
        flow = flow * np.sqrt(head / np.maximum(loss, 1e-300))
    return flow
