"""Exact algebra against bitgauss, ldpc and CryptoMiniSat. Needs the extra `bench`."""

import argparse
import time
from functools import partial

import scipy.sparse as sp
from measure import faster, isolated, peak_gigabytes, report, seconds

import xorsat_nx as xs


def formula(n: int, d: float = 2.7) -> xs.SparseFormula:
    return xs.sparse.random_formula(n, d, planted=True, seed=1)


def bitgauss(n: int) -> tuple[float, int]:
    from bitgauss import BitMatrix

    entries = formula(n).matrix.tocoo()
    matrix = BitMatrix.zeros(*entries.shape)
    for row, column in zip(entries.row.tolist(), entries.col.tolist(), strict=True):
        matrix[row, column] = True
    start, rank = time.perf_counter(), matrix.rank()
    return time.perf_counter() - start, rank


def ldpc(n: int) -> tuple[float, int]:
    from ldpc.mod2 import rank as ldpc_rank

    matrix = sp.csr_matrix(formula(n).matrix.copy())
    start, rank = time.perf_counter(), ldpc_rank(matrix)
    return time.perf_counter() - start, rank


def cryptominisat(n: int) -> tuple[float, None]:
    from pycryptosat import Solver

    F, solver = formula(n), Solver()
    for row, rhs in zip(F.matrix.indices.reshape(-1, 3) + 1, F.rhs.tolist(), strict=True):
        solver.add_xor_clause(row.tolist(), bool(rhs))
    return seconds(solver.solve, 1), None


def ours(name: str, n: int, d: float = 2.7) -> tuple[float, float]:
    function = getattr(xs.sparse, name)
    function(formula(20_000, d))  # loads the kernels
    return seconds(partial(function, formula(n, d)), 5 if n < 10**6 else 1), peak_gigabytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=150, help="seconds for each peer")
    limit, baselines = parser.parse_args().limit, {}
    for n, factor in ((30_000, 50), (100_000, 150)):
        for peer in (bitgauss, ldpc, cryptominisat):
            taken, rank = isolated(peer, n, limit=limit) or (None, None)
            if rank not in (None, xs.sparse.rank(formula(n))):
                raise SystemExit(f"{peer.__name__} finds another rank at n = {n:,}")
            report(
                f"{peer.__name__}, n = {n:,}", f"{taken:.3g} s" if taken else f"over {limit:g} s"
            )
            if peer is bitgauss:
                baselines[n] = taken or limit
        for name in ("rank", "solve"):
            faster(
                f"{name}, n = {n:,}, than bitgauss",
                isolated(ours, name, n)[0],
                baselines[n],
                factor,
            )
    taken = isolated(ours, "freezing_times", 100_000, 2.4)[0]
    faster("freezing_times, n = 100,000, than bitgauss at 30,000", taken, baselines[30_000], 1)
    for name in ("rank", "solve"):
        taken, memory = isolated(ours, name, 10**6)
        figure = f"{taken:.3g} s, {memory:.2f} GB"
        report(f"{name}, n = 1,000,000", figure, "60 s, 4 GB", taken < 60 and memory < 4)


if __name__ == "__main__":
    main()
