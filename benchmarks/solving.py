"""Solving against the rank, and formulas that a small change must not make hard."""

from collections.abc import Callable
from functools import partial

import formulas
import numpy as np
import scipy.sparse as sp
from measure import at_most, isolated, peak_gigabytes, report, seconds

import xorsat_nx as xs


def load_kernels() -> None:
    xs.sparse.solve(formulas.poisson(50_000, 10, 10))


def time_and_memory(name: str, make: Callable, repeats: int) -> tuple[float, float]:
    load_kernels()
    F = make()
    results = []
    time = seconds(lambda: results.append(getattr(xs.sparse, name)(F)), repeats)
    if name == "solve" and not xs.sparse.is_solution(F, results[0]):
        raise RuntimeError("solve gave no solution")
    return time, peak_gigabytes()


def against_rank(label: str, make: Callable, names: list[str], repeats: int) -> None:
    """Each function has its own process, so that the peak memory is its own."""
    rank_time, rank_memory = isolated(time_and_memory, "rank", make, repeats)
    for name in names:
        time, memory = isolated(time_and_memory, name, make, repeats)
        at_most(f"{label}: {name} over rank", time, rank_time, 1.3)
        figure = f"{memory / rank_memory:.2f} × ({memory:.2f} GB against {rank_memory:.2f} GB)"
        report(f"{label}: its memory", figure, "at most 1.3 ×", memory <= 1.3 * rank_memory)


def repeated_clauses() -> None:
    matrix = formulas.square(70_000, 10)
    once = xs.SparseFormula(matrix)
    twice = xs.SparseFormula(sp.vstack([matrix, matrix]))
    times = (seconds(partial(xs.sparse.rank, F), 3) for F in (twice, once))
    at_most("k = 10, n = 70,000: rank, every clause twice", *times, 1.3)


def linked_blocks() -> None:
    for size, k, link in (400, 7, "clause"), (500, 8, "clause"), (500, 8, "variable"):
        small, large = (formulas.blocks(n, size, k, link) for n in (100_000, 1_000_000))
        for work in xs.sparse.rank, xs.sparse.solve:
            times = (seconds(partial(work, F), 2) for F in (large, small))
            at_most(f"blocks of {size} and a {link}: {work.__name__}, 10 × the size", *times, 15)
    report("blocks, n = 1,000,000: memory", f"{peak_gigabytes():.2f} GB")


def false_clause() -> None:
    F = formulas.regular(1_000_000)
    empty = sp.csr_array((1, F.n_variables), dtype=np.uint8)
    F = xs.SparseFormula(sp.vstack([F.matrix, empty]), np.append(F.rhs, 1))
    time = seconds(partial(xs.sparse.is_satisfiable, F))
    report("3-regular, n = 1,000,000, and 0 = 1: is_satisfiable", f"{time:.3g} s")


def main() -> None:
    against_rank("3-regular, n = 1,000,000", partial(formulas.regular, 1_000_000), ["solve"], 1)
    planted = partial(formulas.poisson, 300_000, 4.9, 5)
    against_rank("k = 5, d = 4.9", planted, ["solve", "is_satisfiable"], 2)
    unsatisfiable = partial(xs.sparse.random_formula, 300_000, 5.1, 5, seed=1)
    against_rank("k = 5, d = 5.1", unsatisfiable, ["is_satisfiable"], 2)
    load_kernels()
    repeated_clauses()
    linked_blocks()
    false_clause()


if __name__ == "__main__":
    main()
