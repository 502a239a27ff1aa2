"""Warning Propagation. A message is "n" (null), "f" (frozen) or "u" (uniform)."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from ..model.graph import ordered_copy
from ..model.guards import takes_graph
from ..utils.docstrings import documented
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
@documented()
def warning_propagation(G: nx.Graph, *, rounds: int | None = None) -> nx.Graph:
    """Run Warning Propagation from all-frozen messages.

    Parameters
    ----------
    {G}
    {rounds}

    Returns
    -------
    networkx.Graph
        A copy with ``wp_mark`` on the variables, and ``wp_to_clause`` and ``wp_to_variable``
        on the edges. Each is ``"n"`` (null) where unit clauses fix the value, ``"f"`` (frozen)
        where the values on the 2-core would fix it, and ``"u"`` (uniform) otherwise.

    See Also
    --------
    iter_warning_propagation : The graph after each round.
    belief_propagation : Give the values of the variables that are marked ``"n"``.
    message_passing : Run a rule of your own.
    xorsat_nx.sparse.warning_propagation : The same messages for a sparse formula.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, doi:10.4230/LIPIcs.ICALP.2025.47, section 2.3.

    Examples
    --------
    >>> H = xs.warning_propagation(xs.from_clauses([[1], [2, 3], [2, 3], [3, 4, 5]]))
    >>> nx.get_node_attributes(H, "wp_mark")
    {'x1': 'n', 'x2': 'f', 'x3': 'f', 'x4': 'u', 'x5': 'u'}
    """
    return propagate(G, WP, rounds)


@takes_graph
@documented()
def iter_warning_propagation(G: nx.Graph) -> Iterator[nx.Graph]:
    """Run Warning Propagation round by round.

    Parameters
    ----------
    {G}

    Returns
    -------
    iterator of networkx.Graph
        ``warning_propagation(G, rounds=r)`` for r = 1, 2, ... The last graph is the fixed point.
        Each graph is a full copy, so every round takes time linear in the size of the formula.

    See Also
    --------
    warning_propagation : Give only the final graph, in linear time for all rounds together.

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, 2]])
    >>> [H.nodes["x2"]["wp_mark"] for H in xs.iter_warning_propagation(G)]
    ['f', 'f', 'n']
    """
    return each_round(MessagePassing(ordered_copy(G), WP))
