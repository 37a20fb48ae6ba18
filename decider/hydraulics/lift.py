"""The maximum siphon lift equation (MT, WDE): crest − pool ≤ 20 ft − pool altitude / 1000."""

from decider.hydraulics import Array


def allowed_lift(pool_altitude: Array, at_sea_level: float, loss_with_altitude: float) -> Array:
    return at_sea_level - loss_with_altitude * pool_altitude


def lowest_pool(top: Array, datum: Array, at_sea_level: float, loss_with_altitude: float) -> Array:
    """The lowest pool that passes. `datum` is the altitude of elevation zero."""
    return (top - at_sea_level + loss_with_altitude * datum) / (1 - loss_with_altitude)
