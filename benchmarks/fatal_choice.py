"""`doomed_at` against the rank, and against an elimination in the run's whole order.

That elimination is what `risky_times` takes, and what `doomed_at` took up to the release 1c2f925.
"""

from functools import partial

import formulas
import numpy as np
import scipy.sparse as sp
from measure import at_most, seconds

import xorsat_nx as xs


def time_of(attribute: str, F: xs.SparseFormula) -> float:
    # A run remembers its results, so each measurement takes a new one.
    runs = iter([xs.sparse.unit_clause_propagation(F, seed=3) for _ in range(2)])
    return seconds(lambda: getattr(next(runs), attribute), 2)


def with_early_fatal_choice(F: xs.SparseFormula) -> xs.SparseFormula:
    """The first variable is fixed to the value that its coin does not give."""
    coin = xs.sparse.unit_clause_propagation(F, seed=3).coins[0]
    matrix = sp.block_diag([sp.csr_array([[1, 1, 1], [0, 1, 1]]), F.matrix], format="csr")
    return xs.SparseFormula(matrix, np.append([0, 1 - coin], F.rhs))


def with_repeats(F: xs.SparseFormula) -> xs.SparseFormula:
    """Repeated clauses make the run seem lost sooner than it is."""
    rows = np.arange(F.n_clauses + F.n_clauses // 20) % F.n_clauses
    return xs.SparseFormula(F.matrix[rows], F.rhs[rows])


def main(n: int = 10**6) -> None:
    F = xs.sparse.random_formula(n, 2.7, seed=1)
    rank = seconds(partial(xs.sparse.rank, F), 2)
    at_most(f"doomed_at, n = {n:,}, d = 2.7, over rank", time_of("doomed_at", F), rank, 3)

    half = formulas.poisson(n // 2, 2.7, 3)
    others = {
        "d = 2.0": formulas.poisson(n, 2.0, 3),
        "d = 2.4": formulas.poisson(n, 2.4, 3),
        "d = 2.7, an early fatal choice": with_early_fatal_choice(half),
        "d = 2.7, repeated clauses": with_repeats(half),
        "d = 3, no solution": xs.sparse.random_formula(n // 4, 3.0, seed=1),
        "k = 7, d = 6": formulas.poisson(n // 10, 6, 7),
        "3-regular, k = 6": formulas.regular(n // 5, 6),
        "a Tseitin formula": formulas.torus(n // 5),
    }
    print("doomed_at over an elimination in the whole order")
    for name, F in others.items():
        at_most(f"  {name}", time_of("doomed_at", F), time_of("risky_times", F), 1.3)


if __name__ == "__main__":
    main()
