"""Pump curves, as straight lines between points, and suction head.

A curve's arrays have its points on the first axis; the other axes broadcast against the sites.
"""

import numpy as np

from decider.hydraulics import Array, Values
from decider.units import GRAVITY


def read_curve(flows: Array, values: Array, flow: Array) -> Array:
    """The curve's value at a flow, level beyond its ends."""
    widths = np.diff(flows, axis=0)
    result = values[0]
    for start, width, slope in zip(flows, widths, np.diff(values, axis=0) / widths, strict=False):
        result = result + slope * np.minimum(np.maximum(flow - start, 0), width)
    return result


def crossing(flows: Array, heads: Array, static: Array, resistance: Values) -> Array:
    """The flow at which a falling curve meets the system curve `static + resistance × flow²`.

    Each segment is solved exactly, so there is nothing to converge. The result is zero where the
    static head is out of reach, and never past the last point.
    """
    twice_resistance = 2 * np.maximum(resistance, 1e-6)
    total = np.zeros(())
    for start, end, head, next_head in zip(flows, flows[1:], heads, heads[1:], strict=False):
        fall = (head - next_head) / (end - start)
        spare = np.maximum(head + fall * start - static, 0)
        root = 2 * spare / (fall + np.sqrt(fall**2 + 2 * twice_resistance * spare) + 1e-30)
        total = total + (np.minimum(np.maximum(root, start), end) - start)
    return total


def npsh_available(atmosphere: Values, vapour: Values, lift: Values, suction_loss: Values) -> Array:
    """All in m of water. `lift` is the pump's height above the water: negative when submerged."""
    return np.asarray(atmosphere) - vapour - lift - suction_loss


def shaft_power(flow: Array, head: Array, efficiency: Array, water_density: Values) -> Array:
    return water_density * GRAVITY * flow * head / efficiency


def engine_speed(power_share: Array) -> Array:
    """The share of full speed that an engine holds with this share of the power it needs."""
    return np.cbrt(np.minimum(power_share, 1))
