"""The graph algorithms against G.copy(), and how they grow."""

from functools import partial

import networkx as nx
from measure import at_most, report, seconds

import xorsat_nx as xs

ALGORITHMS = {
    "BP": xs.belief_propagation,
    "WP": xs.warning_propagation,
    "UCP": partial(xs.unit_clause_propagation, seed=1),
    "peeling": xs.peel,
}


def random(n: int) -> nx.Graph:
    return xs.random_formula(n, 2.4, seed=1)


def decimated(n: int) -> nx.Graph:
    """With enough values substituted for BP's messages to sweep the formula."""
    return xs.substitute(random(n), {f"x{i + 1}": 0 for i in range(n // 5)})


def chain(n: int) -> nx.Graph:
    """A message takes 2n rounds from end to end."""
    return xs.from_clauses([[1], *([i, i + 1] for i in range(1, n))])


def main() -> None:
    for family in (random, decimated, chain):
        small, large = family(10_000), family(40_000)
        copy = seconds(small.copy)
        for name, algorithm in ALGORITHMS.items():
            taken = seconds(partial(algorithm, small))
            at_most(f"{name}, {family.__name__}, n = 10,000, over G.copy()", taken, copy, 20)
            growth = seconds(partial(algorithm, large), 2) / taken
            report("  at 4 times the size", f"{growth:.1f} × the time")
        report("G.copy() at 4 times the size", f"{seconds(large.copy, 2) / copy:.1f} × the time")


if __name__ == "__main__":
    main()
