"""Toxic cycles: cycles of two-variable clauses whose right-hand sides sum to 1.

Around such a cycle every variable occurs twice, so its equations add up to 0 = 1.
"""

from collections.abc import Iterator

import networkx as nx

from ..model.graph import CLAUSE, node_order, right_side
from ..model.guards import takes_graph
from ..sparse._cycle_search import Link, all_cycles, find_cycle
from ..utils.types import Node
from ..utils.validation import integer


@takes_graph
def toxic_cycles(G: nx.Graph, *, length_bound: int | None = None) -> Iterator[list[Node]]:
    """Enumerate the toxic cycles lazily; there can be exponentially many.

    Parameters
    ----------
    G : networkx.Graph
    length_bound : int, optional
        The largest number of clauses in a cycle. Two clauses on one pair of variables can
        form a cycle of length 2.

    Yields
    ------
    list of nodes
        Each cycle once, as ``[variable, clause, variable, clause, ...]``.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, section 6.2.

    Examples
    --------
    >>> list(xs.toxic_cycles(xs.from_clauses([[1, 2], [2, 3], [3, 1]])))
    [['x1', 'a1', 'x2', 'a2', 'x3', 'a3']]
    """
    if length_bound is not None:
        length_bound = integer(length_bound, "length_bound")
    nodes, links = _numbered_links(G)
    return ([nodes[i] for i in cycle] for cycle in all_cycles(links, length_bound))


@takes_graph
def find_toxic_cycle(G: nx.Graph) -> list[Node] | None:
    """Find one toxic cycle in linear time.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    list of nodes or None
        ``[variable, clause, variable, clause, ...]``, or None if G has no toxic cycle.
    """
    nodes, links = _numbered_links(G)
    cycle = find_cycle(links)
    return None if cycle is None else [nodes[i] for i in cycle]


def _numbered_links(G: nx.Graph) -> tuple[list[Node], list[Link]]:
    """The nodes in order, and the two-variable clauses in terms of their positions."""
    nodes = node_order(G)
    number = {node: i for i, node in enumerate(nodes)}
    links = []
    for a in nodes:
        if G.nodes[a]["bipartite"] == CLAUSE and len(G.adj[a]) == 2:
            x, y = sorted(number[x] for x in G.adj[a])
            links.append(Link(number[a], x, y, right_side(G, a)))
    return nodes, links
