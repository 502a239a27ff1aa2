"""Formulas with prescribed degrees against Poisson formulas of the same size."""

from functools import partial

import numpy as np
from measure import at_most, report, seconds

import xorsat_nx as xs

N = 10**6


def poisson(d: float, k: int) -> float:
    return seconds(partial(xs.sparse.random_formula, N, d, k, seed=1))


def main() -> None:
    for d, k in ((3, 3), (3, 4), (3, 6), (4, 8)):
        n = N - N % k
        taken = seconds(partial(xs.sparse.regular_formula, n, d, k, seed=1))
        at_most(f"regular ({d}, {k}), n = 10^6, over random_formula", taken, poisson(d, k), 5)

    degrees = np.repeat([1, 2, 3], [4 * N // 10, 4 * N // 10, 2 * N // 10])
    lengths = np.full(degrees.sum() // 3, 3)
    taken = seconds(partial(xs.sparse.configuration_formula, degrees, lengths, seed=1))
    at_most("degrees 1, 2, 3, n = 10^6, over random_formula", taken, poisson(1.8, 3), 5)

    for name, sizes in {
        "1,000 variables, half of them in each clause": [500] * 1000,
        "1,000 variables, all but one in each clause": [999] * 1000,
        "degrees and lengths 1 to 1,000": range(1, 1001),
    }.items():
        taken = seconds(partial(xs.sparse.configuration_formula, sizes, sizes, seed=1), 1)
        report(name, f"{taken:.1f} s")


if __name__ == "__main__":
    main()
