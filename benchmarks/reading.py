"""Reading x lines against a plain Python loop, and how it grows."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

from measure import faster, report, seconds

import xorsat_nx as xs


def plain_loop(path: Path) -> object:
    with path.open() as f:
        next(f)
        return [list(map(int, line[1:].split())) for line in f]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        for m in (250_000, 1_000_000, 4_000_000):
            xs.sparse.write_formula(xs.sparse.random_formula(10**6, m=m, seed=1), path)
            taken, size = seconds(partial(xs.sparse.read_formula, path), 3), path.stat().st_size
            tracemalloc.start()
            xs.sparse.read_formula(path)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            report(
                f"{m:,} x lines",
                f"{size / taken / 1e6:.0f} MB/s, memory {peak / size:.1f} × the file",
            )
            if m == 1_000_000:
                faster("  than the plain loop", taken, seconds(partial(plain_loop, path), 3), 1)


if __name__ == "__main__":
    main()
