"""Toxic cycles: cycles of two-variable clauses whose right-hand sides sum to 1.

Around such a cycle every variable occurs twice, so its equations add up to 0 = 1. The search
itself is in `model/signed_graph.py`.
"""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from ..model.graph import CLAUSE, node_order, right_side
from ..model.guards import takes_graph
from ..model.signed_graph import Link, all_cycles, find_cycle
from ..utils.docstrings import documented
from ..utils.types import Node
from ..utils.validation import integer


@takes_graph
@documented()
def toxic_cycles(G: nx.Graph, *, length_bound: int | None = None) -> Iterator[list[Node]]:
    """List the toxic cycles one by one, since there can be exponentially many.

    Parameters
    ----------
    {G}
    length_bound : int, optional
        The largest number of clauses in a cycle. Two clauses on one pair of variables can
        form a cycle of length 2. By default there is no bound.

    Returns
    -------
    iterator of lists of nodes
        Each cycle once, as ``[variable, clause, variable, clause, ...]``. Without a bound the
        first one is that of `find_toxic_cycle`, and takes linear time.

    See Also
    --------
    find_toxic_cycle : One toxic cycle.
    xorsat_viz.draw_toxic_cycle : Draw a cycle as a ring, with its equations.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, section 6.2.

    Examples
    --------
    >>> list(xs.toxic_cycles(xs.from_clauses([[1, 2], [2, 3], [3, 1]])))
    [['x1', 'a1', 'x2', 'a2', 'x3', 'a3']]
    """
    bound = None if length_bound is None else integer(length_bound, "length_bound")
    nodes = node_order(G)
    return ([nodes[i] for i in cycle] for cycle in all_cycles(_links(G, nodes), bound))


@takes_graph
@documented()
def find_toxic_cycle(G: nx.Graph) -> list[Node] | None:
    """Find one toxic cycle in linear time.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of nodes or None
        ``[variable, clause, variable, clause, ...]``, or None if G has no toxic cycle.

    See Also
    --------
    toxic_cycles : All toxic cycles.
    unsat_certificate : A contradiction among clauses of any length.

    Examples
    --------
    >>> xs.find_toxic_cycle(xs.from_clauses([[1, 2, 3], [1, 2], [1, -2]]))
    ['x1', 'a2', 'x2', 'a3']
    """
    nodes = node_order(G)
    cycle = find_cycle(_links(G, nodes))
    return None if cycle is None else [nodes[i] for i in cycle]


def _links(G: nx.Graph, nodes: list[Node]) -> list[Link]:
    """The two-variable clauses, with each node as its place in `nodes`, which breaks all ties."""
    place = {node: i for i, node in enumerate(nodes)}
    links = []
    for a in nodes:
        if G.nodes[a]["bipartite"] == CLAUSE and len(G.adj[a]) == 2:
            x, y = sorted(place[member] for member in G.adj[a])
            links.append((place[a], x, y, right_side(G, a)))
    return links
