"""Elimination on structured formulas and on hard ones.

With --release PYTHON, the hard cases are also timed by that interpreter, which should have an
earlier version of the library installed.
"""

import argparse
import resource
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import formulas
import scipy.sparse as sp
from measure import at_most, faster, isolated, report, seconds

import xorsat_nx as xs

PEER_SECONDS, PEER_BYTES = 20, 8 << 30
STRUCTURED = {
    "triangles": (60_000, ["rank", "solve"]),
    "torus": (100_000, ["rank", "unsat_certificate"]),
    "pairs": (50_000, ["rank", "null_variables", "freezing_times"]),
    "chained_pairs": (50_000, ["rank", "null_variables", "freezing_times"]),
    "random_parts": (50_000, ["rank", "solve", "freezing_times"]),
    "ladder": (50_000, ["rank", "unsat_certificate"]),
}


def doomed_at(F: xs.SparseFormula) -> int | None:
    return xs.sparse.unit_clause_propagation(F, seed=1).doomed_at


def sum_of_freezing_times(F: xs.SparseFormula) -> int:
    return int(xs.sparse.freezing_times(F).exact.sum())


HARD = {  # the formula, its size, the work, and the speed-up that is asked for
    "rank, 3-regular, k = 3": (partial(formulas.regular, k=3), 1_000_000, xs.sparse.rank, 2),
    "rank, 3-regular, k = 6": (partial(formulas.regular, k=6), 1_000_000, xs.sparse.rank, 2),
    "rank, d = 4.9, k = 5": (partial(formulas.poisson, d=4.9, k=5), 300_000, xs.sparse.rank, 2),
    "doomed_at, d = 2.4": (partial(formulas.poisson, d=2.4, k=3), 1_000_000, doomed_at, 3),
    "freezing_times, d = 2.4": (
        partial(formulas.poisson, d=2.4, k=3),
        1_000_000,
        sum_of_freezing_times,
        2,
    ),
}


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(name: str, small: Callable[[], object], large: Callable[[], object]) -> None:
    at_most(f"{name}: time", seconds(large), seconds(small), 15)
    after, before = peak_bytes(large), peak_bytes(small)
    figure = f"{after / before:.2f} × ({after / 1e6:.0f} MB)"
    report(f"{name}: memory", figure, "at most 12 ×", after <= 12 * before)


def ldpc_rank(family: str, n: int) -> tuple[float, int]:
    from ldpc.mod2 import rank

    resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
    matrix, ranks = sp.csr_matrix(getattr(formulas, family)(n).matrix, copy=True), []
    return seconds(lambda: ranks.append(rank(matrix, method="sparse")), 1), ranks[0]


def against_ldpc(family: str, n: int, F: xs.SparseFormula) -> None:
    name, ours = f"{family}, n = {n:,}: rank against ldpc", seconds(lambda: xs.sparse.rank(F), 3)
    if (peer := isolated(ldpc_rank, family, n, limit=PEER_SECONDS)) is None:
        report(name, f"{ours:.3g} s against over {PEER_SECONDS} s or 8 GB", "faster", True)
    else:
        assert peer[1] == xs.sparse.rank(F)
        faster(name, ours, peer[0], 1)


def structured() -> None:
    print("Ten times the size, and ldpc's sparse method on the larger formula")
    for family, (n, functions) in STRUCTURED.items():
        small, large = (getattr(formulas, family)(size) for size in (n, 10 * n))
        for name in functions:
            work = getattr(xs.sparse, name)
            growth(f"{family}, {name}", partial(work, small), partial(work, large))
        against_ldpc(family, 10 * n, large)
    ladders = [formulas.ladder(size) for size in (3000, 30_000)]
    for name, api, convert in ("sparse", xs.sparse, xs.to_sparse), ("graph", xs, lambda G: G):
        inputs = [convert(xs.from_sparse(F)) for F in ladders]
        growth(
            f"ladder, first toxic cycle, {name}", *(partial(first_cycle, api, F) for F in inputs)
        )


def first_cycle(api: object, formula: object) -> None:
    next(api.toxic_cycles(formula))


def time_hard_case(name: str) -> None:
    make, n, work, _ = HARD[name]
    F, results = make(n), []
    print(seconds(lambda: results.append(work(F)), 2), results[0])  # the first run may compile


def hard(release: str | None) -> None:
    def timed(python: str, name: str) -> tuple[float, str]:
        command = [python, Path(__file__).name, "--case", name]
        time, result = subprocess.check_output(command, cwd=Path(__file__).parent).split()
        return float(time), result

    for name, (_, n, _, factor) in HARD.items():
        time, result = timed(sys.executable, name)
        if release is None:
            report(f"{name}, n = {n:,}", f"{time:.3g} s")
        else:
            earlier_time, earlier_result = timed(release, name)
            assert result == earlier_result
            faster(f"{name}, n = {n:,}", time, earlier_time, factor)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="PYTHON", help="an interpreter to compare with")
    parser.add_argument("--case", choices=HARD, help="time one hard case, and nothing else")
    arguments = parser.parse_args()
    if arguments.case:
        time_hard_case(arguments.case)
    else:
        structured()
        hard(arguments.release)
