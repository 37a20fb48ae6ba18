"""The price and weight of a design's fittings, from the rows of `rules/parts.yaml`."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from decider.hydraulics import Array
from decider.rulebook import Rules
from decider.sizing.cost import Parts, read_parts

FLOW_FACTS = ("holds_air", "needs_baffle")  # known only once the number of lines is


class Kit(NamedTuple):
    line_price: Array
    line_weight: Array
    site_price: Array  # once, with the spares
    site_weight: Array

    def price(self, lines: Array) -> Array:
        return self.site_price + lines * self.line_price


def siphon_parts(rules: Rules) -> Parts:
    return read_parts(rules.parts.siphon, rules)


class Kits:
    """The same sums as `Parts.kit`, as one matrix product, since a search needs thousands."""

    def __init__(self, rules: Rules, after_flow: bool) -> None:
        self.rules, self.quantities = rules, {}
        columns: dict[str, Array] = {}
        for part in rules.built(siphon_parts).rows:
            path = f"{part.path}.quantity"
            text, expression = rules.text(path), rules.compiled(path)
            if any(name in FLOW_FACTS for name in expression.names) != after_flow:
                continue
            self.quantities[text] = expression
            # By quantity or presence; plain or sized; for a line or once; price or weight.
            column = columns.setdefault(text, np.zeros((2, 2, 2, 2)))
            both = np.array([part.price, part.weight])
            column[0, int(part.sized), int(not part.per_line)] += both
            column[1, int(part.sized), 1] += part.spare * both
        by_text = np.array(list(columns.values())).reshape(-1, 2, 8)
        self.by_quantity, self.by_presence = by_text.transpose(1, 2, 0)

    def __call__(self, scale: Array, facts: Mapping[str, Array]) -> Kit:
        """`scale` has a value for each row."""

        def lookup(name: str) -> Array | float:
            return facts[name] if name in facts else self.rules.number(name)

        amounts = np.empty((len(self.quantities), len(scale)))
        for amount, (text, expression) in zip(amounts, self.quantities.items(), strict=True):
            amount[:] = facts[text] if text in facts else expression.evaluate(lookup)
        # `einsum` starts no threads, as a matrix product may.
        totals = np.einsum("sq,qr->sr", self.by_quantity, amounts)
        totals += np.einsum("sq,qr->sr", self.by_presence, np.sign(amounts))
        return Kit(*(totals[:4] + totals[4:] * scale))


def kits_before_flow(rules: Rules) -> Kits:
    return Kits(rules, after_flow=False)


def kits_after_flow(rules: Rules) -> Kits:
    return Kits(rules, after_flow=True)
