"""Score options against each other by a weighted table."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decider.records import record
from decider.rulebook.book import Rules


@record
class Scores:
    """One option's marks, by row of the table."""

    values: dict[str, NDArray[Any]]
    marks: dict[str, NDArray[Any]]
    total: NDArray[Any]  # the weighted mean


def weights(rules: Rules, table: str) -> dict[str, float]:
    return {name: rules.number(f"{path}.weight") for name, path in rules.rows(table).items()}


def score(
    rules: Rules, table: str, options: Iterable[str], facts: Mapping[str, Any]
) -> dict[str, Scores]:
    weight = weights(rules, table)
    scores = {}
    for option in options:
        values, marks = {}, {}
        for name, path in rules.rows(table).items():
            values[name] = rules.expression(f"{path}.{option}.fact", facts)
            marks[name] = np.interp(values[name], *rules.numbers(f"{path}.{option}.scores"))
        weighted = np.asarray(sum(weight[name] * marks[name] for name in marks if weight[name]))
        scores[option] = Scores(values, marks, weighted / (sum(weight.values()) or 1))
    return scores
