"""How the engine's time and memory grow with a table, a profile, a chart and a condition.

python benchmarks/engine_scaling.py
"""

import time
import tracemalloc
from collections.abc import Callable

import numpy as np

import decider
from decider.rulebook.expression import compile_expression
from decider.sizing.chart import discharge_chart

SITE = {
    "units": "si",
    "dam": {"crest_elevation": 510},
    "reservoir": {"pool_elevation": 508, "surface_area": 5},
    "outlet": {"elevation": 500},
    "goal": {"target_elevation": 506.5, "within": 14},
    "logistics": {"access": "road", "power": "fuel"},
}


def with_table(rows: int) -> Callable[[], object]:
    table = [[level, 4000 * (level - 500) ** 2] for level in np.linspace(500, 510, rows).tolist()]
    site = decider.load_site({**SITE, "reservoir": {"pool_elevation": 508, "stage_storage": table}})
    return lambda: decider.assess(site)


def with_profile(points: int) -> Callable[[], object]:
    stations = np.linspace(0, 90, points)
    levels = np.interp(stations, [0, 20, 30, 90], [504, 510, 510, 500])
    profile = np.column_stack([stations, levels]).tolist()
    site = decider.load_site({**SITE, "siphon": {"profile": profile}})
    return lambda: decider.assess(site)


def chart(cells: int) -> Callable[[], object]:
    heads, rules = np.linspace(0.1, 30, cells // 10).tolist(), decider.load_rules()
    bores = np.linspace(0.05, 0.5, 10).tolist()
    return lambda: discharge_chart("darcy", [100], heads, bores, None, None, rules)


def condition(terms: int) -> Callable[[], object]:
    text = " or ".join(["lift > 3 ft"] * terms)
    return lambda: compile_expression.__wrapped__(text).evaluate(lambda name: np.ones(1))


def cost(job: Callable[[], object]) -> str:
    seconds = []
    for _ in range(3):
        start = time.process_time()
        job()
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{1000 * min(seconds):8.1f} ms {peak / 1e6:6.1f} MB"


def main() -> None:
    print(f"{'':26}{'usual':>21}{'10 times':>21}{'100 times':>21}")
    for name, make, usual in (
        ("table rows", with_table, 100),
        ("profile points", with_profile, 10),
        ("chart cells", chart, 1000),
        ("terms in a condition", condition, 1),
    ):
        costs = "".join(cost(make(usual * times)) for times in (1, 10, 100))
        print(f"{f'{name}, from {usual:,}':26}{costs}")


if __name__ == "__main__":
    main()
