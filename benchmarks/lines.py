"""Siphon lines solved in a second, against EPANET in memory.

    python benchmarks/lines.py

Both solve the same five-node lines by Darcy-Weisbach. decider also tests each for its vacuum.
"""

import time
import warnings
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from epanet import toolkit as epanet

from decider.hydraulics.line import Line

LINES, PEER_LINES, CHUNK, ROUNDS = 1_000_000, 40_000, 10_000, 5
SHARES = np.array([0, 0.25, 0.35, 0.85, 1])  # of the length, at each node
K = np.array([1.2, 0.1, 0.3, 0.1, 0])
ROUGHNESS, VISCOSITY = 1.5e-6, 1.1e-5 * 0.3048**2  # EPANET's own viscosity


def ours(heads: np.ndarray, lengths: np.ndarray, bores: np.ndarray) -> np.ndarray:
    flows = []
    for start in range(0, len(heads), CHUNK):
        head, length, bore = (each[start : start + CHUNK] for each in (heads, lengths, bores))
        ones = np.ones((5, len(head)))
        line = Line(
            np.outer(SHARES, length),
            np.array([head - 1, head + 1, head + 1, 0 * head, 0 * head]),
            K[:, np.newaxis] * ones,
            bore * ones,
            np.array(ROUGHNESS),
            np.array(VISCOSITY),
        )
        flows.append(line.capacity(head[np.newaxis], 0 * head, vacuum_limit=100)[0])
    return np.concatenate(flows)


def peer(heads: np.ndarray, lengths: np.ndarray, bores: np.ndarray, scratch: Path) -> np.ndarray:
    """One model stays open. Each line only changes its values and solves again."""
    model = epanet.createproject()
    epanet.init(model, str(scratch / "epanet.txt"), "", epanet.CMS, epanet.DW)
    epanet.setreport(model, "MESSAGES NO")
    names = ["pool", "a", "b", "c", "outlet"]
    for name in names[1:-1]:
        epanet.addnode(model, name, epanet.JUNCTION)
    pool = epanet.addnode(model, "pool", epanet.RESERVOIR)
    epanet.addnode(model, "outlet", epanet.RESERVOIR)
    pipes = [epanet.addlink(model, a, epanet.PIPE, a, b) for a, b in pairwise(names)]
    losses = (K[:-1] + np.array([0, 0, 0, 1])).tolist()  # with the exit
    reaches = list(zip(pipes, np.diff(SHARES).tolist(), losses, strict=True))
    flows = []
    epanet.openH(model)
    with warnings.catch_warnings(action="ignore"):
        for head, length, bore in zip(
            heads.tolist(), lengths.tolist(), bores.tolist(), strict=True
        ):
            epanet.setnodevalue(model, pool, epanet.ELEVATION, head)
            for pipe, share, k in reaches:
                epanet.setpipedata(model, pipe, share * length, bore * 1000, ROUGHNESS * 1000, k)
            epanet.initH(model, epanet.NOSAVE)
            epanet.runH(model)
            flows.append(epanet.getlinkvalue(model, pipes[0], epanet.FLOW))
    epanet.deleteproject(model)
    return np.array(flows)


def main() -> None:
    cases = np.random.default_rng(1).uniform([2, 30, 0.05], [20, 300, 0.6], (LINES, 3)).T.copy()
    rates = []
    with TemporaryDirectory() as scratch:
        for _ in range(ROUNDS):
            start = time.perf_counter()
            found = ours(*cases)
            middle = time.perf_counter()
            expected = peer(*cases[:, :PEER_LINES], Path(scratch))
            rates.append((LINES / (middle - start), PEER_LINES / (time.perf_counter() - middle)))
    our_rate, peer_rate = np.median(rates, axis=0)
    print(f"decider {our_rate / 1e6:6.2f} million lines a second")
    print(f"EPANET  {peer_rate / 1e6:6.2f} million lines a second")
    print(f"ratio   {our_rate / peer_rate:6.1f}")
    print(f"largest difference in flow {np.abs(found[:PEER_LINES] / expected - 1).max():.2%}")


if __name__ == "__main__":
    main()
