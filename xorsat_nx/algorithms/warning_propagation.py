"""Warning Propagation. A message is "n" (null), "f" (frozen) or "u" (uniform)."""

from collections.abc import Iterator

import networkx as nx

from ..model.graph import ordered_copy
from ..model.guards import takes_graph
from .rounds import MessagePassing, Rules, Tally, each_round, propagate


def _clause_to_variable(others: Tally, _rhs: int) -> str:
    if others["u"]:
        return "u"
    return "f" if others["f"] else "n"


def _variable_to_clause(others: Tally, _previous: str) -> str:
    return _mark(others)


def _mark(incoming: Tally) -> str:
    if incoming["n"]:
        return "n"
    return "f" if incoming["f"] else "u"


WP = Rules("wp", "wp_mark", ("f", "n", "u"), _clause_to_variable, _variable_to_clause, _mark)


@takes_graph
def warning_propagation(G: nx.Graph, *, rounds: int | None = None) -> nx.Graph:
    """Run Warning Propagation from all-frozen messages.

    Parameters
    ----------
    G : networkx.Graph
    rounds : int, optional
        How many synchronous rounds to run; by default, until nothing changes.

    Returns
    -------
    networkx.Graph
        A copy with ``wp_mark`` on the variables, and ``wp_to_clause`` and ``wp_to_variable``
        on the edges: ``"n"`` where unit clauses fix the value, ``"f"`` where the values on the
        2-core would fix it, and ``"u"`` otherwise.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, section 2.3.

    Examples
    --------
    >>> H = xs.warning_propagation(xs.from_clauses([[1], [2, 3], [2, 3], [3, 4, 5]]))
    >>> nx.get_node_attributes(H, "wp_mark")
    {'x1': 'n', 'x2': 'f', 'x3': 'f', 'x4': 'u', 'x5': 'u'}
    """
    return propagate(G, WP, rounds)


@takes_graph
def iter_warning_propagation(G: nx.Graph) -> Iterator[nx.Graph]:
    """Run Warning Propagation round by round.

    Parameters
    ----------
    G : networkx.Graph

    Yields
    ------
    networkx.Graph
        ``warning_propagation(G, rounds=r)`` for r = 1, 2, ...; the last is the fixed point.
    """
    return each_round(MessagePassing(ordered_copy(G), WP))
