"""The exact odds of UCP against the rank that they need."""

from functools import partial

from measure import at_most, seconds

import xorsat_nx as xs


def main(n: int = 10**6) -> None:
    F = xs.sparse.random_formula(n, 2.7, seed=1)
    rank = seconds(partial(xs.sparse.rank, F), 2)
    odds = seconds(partial(xs.sparse.success_probability, F), 2)
    at_most(f"success_probability, n = {n:,}, d = 2.7, over rank", odds, rank, 1.5)


if __name__ == "__main__":
    main()
