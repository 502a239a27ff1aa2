"""A sweep's overhead over a bare loop, and what a second worker gains."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import at_most, faster, seconds

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, run_sweep

N = 5000
D = 1.5
TRIALS = 10_000


def bare_loop() -> None:
    for seed in range(TRIALS):
        xs.sparse.unit_clause_propagation(xs.sparse.random_formula(N, D, seed=seed), seed=seed)


def sweep(workers: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_sweep(Sweep(N, D), TRIALS, path=Path(folder, "sweep.csv"), workers=workers)


def command(workers: int) -> None:
    line = f"sweep -n {N} -d {D} --trials {3 * TRIALS} --workers {workers}"
    subprocess.run(
        [sys.executable, "-m", "xorsat_nx", *line.split()], check=True, capture_output=True
    )


def main() -> None:
    bare = seconds(bare_loop, 3)
    one = seconds(partial(sweep, 1), 3)
    at_most(f"one worker, {TRIALS:,} trials, over a bare loop", one, bare, 1.3)
    starting = seconds(partial(sweep, 2), 1)
    two = seconds(partial(sweep, 2), 2)
    faster("two running workers, than one", two, one, 1.6)
    faster("  with the start of the two counted", starting, one, 1.6)
    # By turns, so that a slow spell of the machine does not fall on one side alone.
    turns = [[seconds(partial(command, workers), 1) for workers in (1, 2)] for _ in range(3)]
    one, two = map(min, zip(*turns, strict=True))
    faster(f"the whole command, {3 * TRIALS:,} trials, two than one", two, one, 1.6)


if __name__ == "__main__":
    main()
