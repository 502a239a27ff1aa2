"""The probability that UCP and BPGD solve a given formula."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx

from .. import sparse
from ..model.convert import to_sparse
from ..model.guards import takes_graph
from ..utils.docstrings import documented
from ..utils.types import Node, Seed
from .orders import visiting_order
from .run import column_order


@takes_graph
@documented()
def success_probability(
    G: nx.Graph, *, order: Iterable[Node] | None = None, seed: Seed = None
) -> float:
    """Give the exact probability that UCP, and with it BPGD, solves this formula.

    A free choice is risky if the earlier values have already fixed its variable, which neither
    algorithm can see. Which choices are risky depends on the matrix and the order alone. A run
    survives each risky choice with probability 1/2, and succeeds if it survives them all. To
    count the risky choices, the function runs UCP once and computes one rank.

    Parameters
    ----------
    {G}
    {order}
    seed : int or numpy.random.Generator, optional
        The seed serves only to draw a named order. A run with the same seed takes the same order.

    Returns
    -------
    float
        The probability over the coins: ``2 ** -r`` for r risky choices, and 0 if the formula has
        no solution.

    See Also
    --------
    Run : Its `risky_times` tell which choices are risky.
    xorsat_nx.theory.risky_share : The limit of r / n on random formulas.
    xorsat_nx.sparse.success_probability : The same function on arrays.

    Notes
    -----
    The float rounds to 0.0 if r is above 1,074. To get r itself, take any run of UCP or BPGD in
    this order: r is ``len(run.risky_times)``. On a large formula it is quicker to compute
    ``sum(step.cause == "free" for step in run.steps) - xs.nullity(G)``.

    Examples
    --------
    The two clauses fix x1, but no unit clause shows it until x2 or x3 has a value.

    >>> G = xs.from_clauses([[1, 2, 3], [2, 3]])
    >>> xs.success_probability(G)
    0.5
    >>> xs.success_probability(G, order=["x2", "x3", "x1"])
    1.0
    """
    visits = column_order(G, visiting_order(G, order, seed))
    return sparse.success_probability(to_sparse(G), order=visits)
