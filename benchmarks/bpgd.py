"""The true BPGD against UCP, on arrays and on a graph."""

from functools import partial

from measure import at_most, report, seconds

import xorsat_nx as xs


def on_arrays(n: int, d: float) -> tuple[float, float]:
    F = xs.sparse.random_formula(n, d, seed=1)
    bpgd = seconds(partial(xs.sparse.bpgd, F, seed=1, after_conflict="bp"), 3)
    return bpgd, seconds(partial(xs.sparse.unit_clause_propagation, F, seed=1))


def main() -> None:
    at_most("sparse BPGD, n = 100,000, d = 2.4, over UCP", *on_arrays(100_000, 2.4), 200)
    bpgd, ucp = on_arrays(100_000, 1.2)
    report("  without a conflict, at d = 1.2", f"{bpgd / ucp:.1f} × the time of UCP")
    G = xs.random_formula(3000, 2.4, seed=1)
    bpgd = seconds(partial(xs.bpgd, G, seed=1), 3)
    ucp = seconds(partial(xs.unit_clause_propagation, G, seed=1))
    at_most("BPGD on a graph, n = 3,000, d = 2.4, over UCP", bpgd, ucp, 20)


if __name__ == "__main__":
    main()
