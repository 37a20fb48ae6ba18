"""The whole `decider triage` command, against only importing the libraries of such a program.

    python benchmarks/triage.py [ROUNDS]

Each round starts every command once, in turn, so that other load falls on all alike.
"""

import os
import statistics
import subprocess
import sys
import time

PEER = "import numpy, yaml, click, rich, pydantic"
TAPE = "--units us --freeboard 5 --lower-by 4 --altitude 3000 --within 10"
JOB = "--area 12 --height 25 --inflow 1 --access road --power fuel"
COMMANDS = {
    "imports alone": ["-c", PEER],
    "imports, with Console and BaseModel": [
        "-c",
        f"{PEER}; from rich.console import Console; from pydantic import BaseModel",
    ],
    "triage, every fact given": ["-m", "decider", "triage", *f"{TAPE} {JOB}".split()],
    "triage, four facts missing": ["-m", "decider", "triage", *TAPE.split()],
    "triage, nothing given": ["-m", "decider", "triage"],
}


def seconds(arguments: list[str]) -> float:
    # decider sets this for itself, so the peer gets it too.
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 15
    # The first round only fills the caches.
    rounds = [list(map(seconds, COMMANDS.values())) for _ in range(count + 1)][1:]
    print(f"{'':38}{'best ms':>9}{'ratio':>7}{'median ms':>11}{'ratio':>7}")
    columns = list(zip(*rounds, strict=True))
    for name, times in zip(COMMANDS, columns, strict=True):
        best, median = min(times), statistics.median(times)
        print(
            f"{name:38}{best * 1e3:9.0f}{best / min(columns[0]):7.2f}"
            f"{median * 1e3:11.0f}{median / statistics.median(columns[0]):7.2f}"
        )


if __name__ == "__main__":
    main()
