"""Peeling, the 2-core that it leaves, and the clusters of solutions."""

from __future__ import annotations

import networkx as nx

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import VARIABLE, nodes_on, ordered_copy, remove_annotations
from ..model.guards import takes_graph
from ..utils.docstrings import documented
from ..utils.types import Node


@takes_graph
@documented()
def peel(G: nx.Graph) -> nx.Graph:
    """Peel a formula: each round removes every variable of degree at most one, with its clause.

    Parameters
    ----------
    {G}

    Returns
    -------
    networkx.Graph
        A copy with ``peel_round`` on every node: the round that removes it, or 0 in the core.

    See Also
    --------
    two_core : The formula that peeling leaves.

    Examples
    --------
    >>> H = xs.peel(xs.from_clauses([[1, 2, 3], [1, 2, 4]]))
    >>> nx.get_node_attributes(H, "peel_round")
    {'x1': 2, 'x2': 2, 'x3': 1, 'x4': 1, 'a1': 1, 'a2': 1}
    """
    H = ordered_copy(G)
    removed_in = _peeling_rounds(G)
    for node, data in H.nodes(data=True):
        data["peel_round"] = removed_in.get(node, 0)
    return H


@takes_graph
@documented()
def two_core(G: nx.Graph) -> nx.Graph:
    """Give what peeling leaves: the largest subformula with no variable of degree below two.

    This is not ``networkx.k_core(G, 2)``, which keeps a clause that has lost one of its
    variables. An empty clause is never peeled.

    Parameters
    ----------
    {G}

    Returns
    -------
    networkx.Graph
        The core as a formula, without messages, marks or peeling rounds.

    See Also
    --------
    peel : The round in which each node is removed.
    count_clusters : The number of solutions of the core.

    Examples
    --------
    >>> list(xs.two_core(xs.from_clauses([[1, 2], [1, -2], [2, 3]])))
    ['x1', 'x2', 'a1', 'a2']
    """
    core = ordered_copy(G, keep=set(G) - _peeling_rounds(G).keys())
    remove_annotations(core)
    return core


@takes_graph
@documented()
def count_clusters(G: nx.Graph) -> int:
    """Count the clusters of solutions, which are the solutions of the 2-core.

    A cluster is the set of all solutions that agree on the core. Every solution of the core
    extends to the whole formula in the same number of ways, so all clusters have the same size.

    Parameters
    ----------
    {G}

    Returns
    -------
    int
        A power of two, or 0 if the formula is unsatisfiable. An empty core gives one cluster.

    See Also
    --------
    two_core : The core as a formula.
    count_solutions : The number of solutions, which the clusters share equally.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2], [1, 2], [2, 3, 4]])
    >>> xs.count_clusters(G), xs.count_solutions(G)
    (2, 4)
    """
    return sparse.count_clusters(to_sparse(G))


def _peeling_rounds(G: nx.Graph) -> dict[Node, int]:
    degree = {x: len(G.adj[x]) for x in nodes_on(G, VARIABLE)}
    removed_in: dict[Node, int] = {}
    leaves = [x for x in degree if degree[x] <= 1]
    current = 1
    while leaves:
        clauses = {a for x in leaves for a in G.adj[x] if a not in removed_in}
        removed_in.update(dict.fromkeys([*leaves, *clauses], current))
        leaves = []
        for a in clauses:
            for x in G.adj[a]:
                degree[x] -= 1
                if degree[x] == 1:
                    leaves.append(x)
        current += 1
    return removed_in
