"""Pump curves, as straight lines between points, and suction head.

A curve's arrays have its points on the first axis; the other axes broadcast against the sites.
"""

import numpy as np

from decider.hydraulics import Array, Values
from decider.units import GRAVITY


def read_curve(flows: Array, values: Array, flow: Array) -> Array:
    """The curve's value at a flow, by straight lines, in the curve's units. Level past its ends."""
    flow = np.minimum(np.maximum(flow, flows[0]), flows[-1])
    slopes = (values[1:] - values[:-1]) / (flows[1:] - flows[:-1])
    cell = _cells([flow > each for each in flows[1:-1]], flows[0])
    return values.take(cell) + slopes.take(cell) * (flow - flows.take(cell))


def _cells(passed: list[Array], point: Array) -> Array:
    """Flat indices into a curve's arrays, of the segment that follows the points `passed`."""
    segment = sum(
        (each.view(np.uint8) for each in passed), np.zeros((), np.min_scalar_type(len(passed)))
    )
    return np.multiply(segment, point.size, dtype=int) + np.arange(point.size).reshape(point.shape)


def operating_flow(flows: Array, heads: Array, static: Array, resistance: Values) -> Array:
    """The Q in m³/s at which a falling curve meets H = static + resistance × Q², in m.

    The segment is solved exactly, so there is nothing to converge. The result is zero where the
    static head is out of reach, and never past the last point.
    """
    falls = (heads[:-1] - heads[1:]) / (flows[1:] - flows[:-1])
    # Count the points that stand above the system curve, to find the segment that crosses it.
    points = zip(flows[1:-1], heads[1:-1], strict=True)
    cell = _cells([head - resistance * flow**2 > static for flow, head in points], flows[0])
    fall, intercept = falls.take(cell), (heads[:-1] + falls * flows[:-1]).take(cell)
    spare = np.maximum(intercept - static, 0)
    flow = 2 * spare / (fall + np.sqrt(fall**2 + 4 * resistance * spare) + 1e-30)
    return np.minimum(flow, flows[-1])


def npsh_limited_flow(flows: Array, needed: Array, available: Array, resistance: Values) -> Array:
    """The Q in m³/s at which NPSH needed = available − resistance × Q², in m (MT).

    `needed` is a curve that rises with flow, and `resistance` is that of the suction line.
    """
    return operating_flow(flows, -needed, -available, resistance)


def npsh_available(atmosphere: Values, vapor: Values, lift: Values, suction_loss: Values) -> Array:
    """NPSHA = atmosphere − vapor − lift − loss, all in m of water, for an open pool (MT).

    `lift` is the pump's height above the water: negative when submerged.
    """
    return np.subtract(atmosphere, vapor) - lift - suction_loss


def shaft_power(flow: Array, head: Array, efficiency: Array, water_density: Values) -> Array:
    """P = ρ g Q H / η, in W with Q in m³/s, H in m and ρ in kg/m³, for η from 0 to 1."""
    return water_density * GRAVITY * flow * head / efficiency


def engine_speed(power_share: Array) -> Array:
    """N = ∛P, as shares of full speed and power, by the affinity laws; at most 1."""
    return np.cbrt(np.minimum(power_share, 1))


def speed_for(flows: Array, heads: Array, flow: Array, head: Array) -> Array:
    """N = Q / q: the share of a curve's speed that gives Q m³/s at H m, by the affinity laws.

    q is where the curve meets the parabola H (q / Q)², along which a change of speed moves a
    point (EPANET, section 3.2). Q must be above zero.
    """
    return flow / operating_flow(flows, heads, np.zeros_like(flow), head / flow**2)
