"""Exact algebra against bitgauss, ldpc and CryptoMiniSat. Needs the extra `bench`."""

import argparse
import time
from functools import partial

import scipy.sparse as sp
from measure import faster, isolated, peak_gigabytes, report, seconds

import xorsat_nx as xs

PEER_SECONDS = 150


def formula(n: int, d: float = 2.7) -> xs.SparseFormula:
    return xs.sparse.random_formula(n, d, planted=True, seed=1)


def bitgauss(n: int) -> tuple[float, int]:
    from bitgauss import BitMatrix

    entries = formula(n).matrix.tocoo()
    matrix = BitMatrix.zeros(*entries.shape)
    for row, column in zip(entries.row.tolist(), entries.col.tolist(), strict=True):
        matrix[row, column] = True
    start = time.perf_counter()
    rank = matrix.rank()
    return time.perf_counter() - start, rank


def ldpc(n: int) -> tuple[float, int]:
    from ldpc.mod2 import rank as ldpc_rank

    matrix = sp.csr_matrix(formula(n).matrix.copy())
    start = time.perf_counter()
    rank = ldpc_rank(matrix)
    return time.perf_counter() - start, rank


def cryptominisat(n: int) -> tuple[float, None]:
    from pycryptosat import Solver

    F = formula(n)
    solver = Solver()
    for row, rhs in zip(F.matrix.indices.reshape(-1, 3) + 1, F.rhs.tolist(), strict=True):
        solver.add_xor_clause(row.tolist(), bool(rhs))
    return seconds(solver.solve, 1), None


def ours(name: str, n: int, d: float = 2.7) -> tuple[float, float]:
    function = getattr(xs.sparse, name)
    function(formula(20_000, d))  # loads the kernels
    return seconds(partial(function, formula(n, d)), 5 if n < 10**6 else 1), peak_gigabytes()


def against_peers(n: int, factor: float) -> None:
    times = {}
    for peer in (bitgauss, ldpc, cryptominisat):
        taken, rank = isolated(peer, n, limit=PEER_SECONDS) or (None, None)
        if rank not in (None, xs.sparse.rank(formula(n))):
            raise SystemExit(f"{peer.__name__} finds another rank at n = {n:,}")
        figure = f"{taken:.3g} s" if taken else f"over {PEER_SECONDS} s"
        report(f"{peer.__name__}, n = {n:,}", figure)
        times[peer] = taken or PEER_SECONDS
    for name in ("rank", "solve"):
        taken = isolated(ours, name, n)[0]
        faster(f"{name}, n = {n:,}, than bitgauss", taken, times[bitgauss], factor)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="run the peers at n = 100,000 too")
    is_large = parser.parse_args().large
    against_peers(30_000, 50)
    if is_large:
        against_peers(100_000, 150)
    for name, d in ("rank", 2.7), ("solve", 2.7), ("freezing_times", 2.4):
        report(f"{name}, d = {d}, n = 100,000", f"{isolated(ours, name, 100_000, d)[0]:.3g} s")
    for name in ("rank", "solve"):
        taken, memory = isolated(ours, name, 10**6)
        figure = f"{taken:.3g} s, {memory:.2f} GB"
        report(f"{name}, n = 1,000,000", figure, "60 s, 4 GB", taken < 60 and memory < 4)


if __name__ == "__main__":
    main()
