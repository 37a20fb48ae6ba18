"""Flow and pressure along lines that run full.

Node arrays are shaped (nodes, rows), and pool levels and flows (levels, rows).
"""

from copy import copy
from functools import cached_property

import numpy as np

from decider.hydraulics import Array, Values, running_total
from decider.hydraulics.friction import (
    TYPICAL_FACTOR,
    refine_factor,
    reynolds_number,
    velocity_head_factor,
)
from decider.records import record

_PASSES = 4  # flow and friction converge together, to about 0.1 % in turbulent flow


@record
class Line:
    distance: Array  # along the pipe
    elevation: Array  # of the centerline
    k: Array  # fittings at the node, without the exit velocity head or a throttle
    diameter: Array  # inside, of the reach that leaves the node; at the last node, that arrives
    roughness: Array
    viscosity: Array

    @cached_property
    def _bores(self) -> tuple[Array, Array]:
        """Each diameter, shaped (bores, 1, rows), and the length of it up to each node.

        Friction is worked out once for a bore, however many reaches have it.
        """
        reaches = self.diameter[:-1]
        if (reaches == reaches[0]).all():
            return reaches[:1, np.newaxis], self.distance[np.newaxis]
        bores, lengths, left = [], [], np.diff(self.distance, axis=0, prepend=0)
        for bore in (reaches[0], *reaches[:0:-1]):
            own = left * np.vstack([np.ones_like(bore), reaches == bore])
            if own.any():
                bores.append(bore)
                lengths.append(running_total(own))
                left = left - own
        return np.array(bores)[:, np.newaxis], np.array(lengths)

    @property
    def _diameters(self) -> Array:
        return self._bores[0]

    @cached_property
    def _velocity_heads(self) -> Array:
        return velocity_head_factor(self.diameter)

    @cached_property
    def _local_drops(self) -> Array:
        """Fitting losses and velocity head over flow squared, on the worse side of each node."""
        leaving = running_total(self.k * self._velocity_heads) + self._velocity_heads
        return np.vstack([leaving[:1], np.maximum(leaving[1:], leaving[:-1])])

    @cached_property
    def summits(self) -> list[int]:
        """Nodes where the pressure can be lowest: no later node in the same diameter is as high."""
        if len(self._diameters) > 1:
            return list(range(len(self.diameter) - 1))  # a smaller bore can do what height does
        summits, highest_after = [], self.elevation[-1]
        for node in reversed(range(len(self.diameter) - 1)):
            if (self.elevation[node] > highest_after).any():
                summits.append(node)
                highest_after = np.maximum(highest_after, self.elevation[node])
        return summits[::-1]

    @cached_property
    def _rows_with(self) -> list[Array]:
        """For each bore after the first, the rows that have any of it."""
        return [np.flatnonzero(each[-1]) for each in self._bores[1][1:]]

    def _refined(self, factors: Array, flow: Array, passes: int) -> Array:
        """`factors` is a guess for each bore and level."""
        every_row = np.zeros(self.diameter.shape[-1])
        flow = flow if flow.shape[-1:] == every_row.shape else flow + every_row
        roughness, viscosity = self.roughness + every_row, self.viscosity + every_row
        (main, *others), (first, *guesses) = self._diameters, factors
        reynolds = reynolds_number(flow, main, viscosity)
        refined = refine_factor(first, reynolds, roughness / main, passes)
        if not others:
            return refined[np.newaxis]
        factors = np.empty((len(factors), *refined.shape))
        factors[0] = refined
        for own, guess, bore, rows in zip(
            factors[1:], guesses, others, self._rows_with, strict=True
        ):
            own[:] = guess
            diameter = bore.take(rows, -1)
            reynolds = reynolds_number(flow.take(rows, -1), diameter, viscosity[rows])
            own[:, rows] = refine_factor(
                own.take(rows, -1), reynolds, roughness[rows] / diameter, passes
            )
        return factors

    def _first_guess(self) -> Array:
        return np.full((len(self._diameters), 1, 1), TYPICAL_FACTOR)

    def factors(self, flow: Array) -> Array:
        """Darcy's, shaped (bores, levels, rows)."""
        return self._refined(self._first_guess(), flow, _PASSES + 1)

    def _friction_losses(self, factors: Array, nodes: list[int]) -> Array:
        diameters, lengths = self._bores
        per_meter = factors * (velocity_head_factor(diameters) / diameters)
        losses = per_meter[0] * lengths[0, nodes, np.newaxis]
        for each, length in zip(per_meter[1:], lengths[1:], strict=True):
            losses += each * length[nodes, np.newaxis]
        return losses

    def resistance(self, factors: Array, nodes: list[int]) -> Array:
        """The fall of the hydraulic grade line from the pool to each node, over flow squared."""
        return self._friction_losses(factors, nodes) + self._local_drops[nodes, np.newaxis]

    def capacity(self, pool: Array, tailwater: Array, vacuum_limit: Values = np.inf) -> Array:
        """The most that the line carries, throttled if need be to stay within the vacuum limit.

        Q = √(H / r) in m³/s, by Darcy-Weisbach and Colebrook, at whichever of the outlet and the
        high points allows least. Levels and the limit are in m, and the flow is turbulent.
        """
        nodes = [*(self.summits if np.isfinite(vacuum_limit).any() else ()), len(self.diameter) - 1]
        lowest_grade = self.elevation[nodes] - vacuum_limit
        lowest_grade[-1] = tailwater
        head = np.maximum(pool - lowest_grade[:, np.newaxis], 0)
        factors = self._first_guess()
        flow = np.sqrt((head / self.resistance(factors, nodes)).min(axis=0))
        for _ in range(_PASSES - 1):
            factors = self._refined(factors, flow, 1)
            flow = np.sqrt((head / self.resistance(factors, nodes)).min(axis=0))
        return flow

    def loss_terms(self, factors: Array) -> tuple[Array, Array, Array]:
        """Over flow squared: each node's velocity head, and the minor and friction losses to it."""
        friction = self._friction_losses(factors, list(range(len(self.diameter))))
        velocity_heads = self._velocity_heads[:, np.newaxis]
        return velocity_heads, self._local_drops[:, np.newaxis] - velocity_heads, friction

    def with_end_loss(self, k: Array) -> "Line":
        """The same line with this much more loss at its last node."""
        line = copy(self)  # and so with all that has been worked out of its shape
        line.__dict__.pop("_local_drops", None)
        line.__dict__["k"] = np.vstack([self.k[:-1], self.k[-1] + k])
        return line

    def grade_line(self, pool: Array, flow: Array) -> Array:
        """The hydraulic grade line, shaped (nodes, levels, rows)."""
        every_node = list(range(len(self.diameter)))
        return pool - self.resistance(self.factors(flow), every_node) * flow**2

    def pressure_head(self, pool: Array, flow: Array) -> Array:
        """Gauge pressure, velocity head taken off, shaped (nodes, levels, rows)."""
        return self.grade_line(pool, flow) - self.elevation[:, np.newaxis]

    def throttle_k(self, pool: Array, tailwater: Array, flow: Array) -> Array:
        """The extra loss at the last node that holds the line to this flow."""
        drop = self.resistance(self.factors(flow), [len(self.diameter) - 1])[0] * flow**2
        spare_head = pool - drop - tailwater
        velocity_head = self._velocity_heads[-1] * flow**2
        k = np.divide(spare_head, velocity_head, out=np.zeros_like(flow), where=flow > 0)
        return np.maximum(k, 0)
