"""Reading x lines against a plain Python loop, tables against numpy, and equations."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
from measure import faster, report, seconds

import xorsat_nx as xs


def plain_loop(path: Path) -> object:
    with path.open() as f:
        next(f)
        return [list(map(int, line[1:].split())) for line in f]


def tables(path: Path) -> None:
    for shape, cell in (((2000, 4000), "%d"), ((10**6, 8), "%d"), ((500, 1000), "%.18e")):
        np.savetxt(path, np.random.default_rng(1).random(shape) < 0.05, fmt=cell)
        ours, numpy = (
            seconds(partial(read, path), 3) for read in (xs.sparse.read_formula, np.loadtxt)
        )
        work = f"a table of {shape[0]:,} × {shape[1]:,} cells like {(cell % 1)[:5]}"
        report(work, f"{ours:.3g} s (numpy.loadtxt: {numpy:.3g} s)")


def equations(path: Path) -> None:
    xs.sparse.write_formula(xs.sparse.random_formula(10**5, m=10**5, seed=1), path)
    report("100,000 equations", f"{seconds(partial(xs.sparse.read_formula, path), 3):.3g} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        tables(Path(folder, "table.txt"))
        equations(Path(folder, "formula.equations"))
        path = Path(folder, "formula.cnf")
        for m in (250_000, 1_000_000, 4_000_000):
            xs.sparse.write_formula(xs.sparse.random_formula(10**6, m=m, seed=1), path)
            taken = seconds(partial(xs.sparse.read_formula, path), 3)
            size = path.stat().st_size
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
