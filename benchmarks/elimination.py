"""Elimination on structured formulas, against ldpc, and on large random ones."""

import sys
import tracemalloc
from collections.abc import Callable
from functools import partial

import formulas
import scipy.sparse as sp
from measure import at_most, faster, isolated, report, seconds

import xorsat_nx as xs

PEER_SECONDS = 20
PEER_BYTES = 8 << 30
STRUCTURED = {
    "triangles": (60_000, ["rank", "solve"]),
    "torus": (100_000, ["rank", "unsat_certificate"]),
    "pairs": (50_000, ["rank", "null_variables", "freezing_times"]),
    "chained_pairs": (50_000, ["rank", "null_variables", "freezing_times"]),
    "random_parts": (50_000, ["rank", "solve", "freezing_times"]),
    "ladder": (50_000, ["rank", "unsat_certificate"]),
}


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(name: str, small: Callable[[], object], large: Callable[[], object]) -> None:
    at_most(f"{name}: time", seconds(large), seconds(small), 15)
    after = peak_bytes(large)
    before = peak_bytes(small)
    figure = f"{after / before:.2f} × ({after / 1e6:.0f} MB)"
    report(f"{name}: memory", figure, "at most 12 ×", after <= 12 * before)


def ldpc_rank(family: str, n: int) -> tuple[float, int]:
    from ldpc.mod2 import rank

    if sys.platform == "linux":  # the other systems do not enforce this limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES))
    matrix = sp.csr_matrix(getattr(formulas, family)(n).matrix, copy=True)
    ranks = []
    return seconds(lambda: ranks.append(rank(matrix, method="sparse")), 1), ranks[0]


def against_ldpc(family: str, n: int, F: xs.SparseFormula) -> None:
    name = f"{family}, n = {n:,}: rank against ldpc"
    ours = seconds(lambda: xs.sparse.rank(F), 3)
    peer = isolated(ldpc_rank, family, n, limit=PEER_SECONDS)
    if peer is None:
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


def doomed_at(F: xs.SparseFormula) -> int | None:
    return xs.sparse.unit_clause_propagation(F, seed=1).doomed_at


def large_random() -> None:
    print("Random formulas of 1,000,000 variables")
    regular = formulas.regular(1_000_000, 6)
    poisson = formulas.poisson(1_000_000, 2.4, 3)
    for name, work in {
        "rank, 3-regular, k = 6": partial(xs.sparse.rank, regular),
        "a run and its doomed_at, d = 2.4": partial(doomed_at, poisson),
        "freezing_times, d = 2.4": partial(xs.sparse.freezing_times, poisson),
    }.items():
        report(name, f"{seconds(work, 2):.3g} s")


if __name__ == "__main__":
    structured()
    large_random()
