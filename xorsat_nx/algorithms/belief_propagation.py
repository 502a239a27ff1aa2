"""Belief Propagation. A message is the probability of the value 1, and is always 0, 1/2 or 1."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from ..model.graph import ordered_copy
from ..model.guards import takes_graph
from ..utils.docstrings import documented
from .rounds import MessagePassing, Rules, Tally, each_round, propagate

ZERO, HALF, ONE = 0.0, 0.5, 1.0


def _clause_to_variable(others: Tally, rhs: int) -> float:
    # The paper's sum over assignments, in closed form: one uniform input makes the XOR uniform.
    if others[HALF]:
        return HALF
    return float((rhs + others[ONE]) % 2)


def _variable_to_clause(others: Tally, previous: float) -> float:
    if others[ZERO] and others[ONE]:  # the product vanishes for both values
        return ZERO if previous == HALF else previous
    return _marginal(others)


def _marginal(incoming: Tally) -> float:
    if incoming[ZERO]:  # also where the product cannot be normalised
        return ZERO
    return ONE if incoming[ONE] else HALF


BP = Rules(
    "bp", "bp_marginal", (HALF, ZERO, ONE), _clause_to_variable, _variable_to_clause, _marginal
)


@takes_graph
@documented()
def belief_propagation(G: nx.Graph, *, rounds: int | None = None) -> nx.Graph:
    """Run Belief Propagation from uniform messages.

    Parameters
    ----------
    {G}
    {rounds}

    Returns
    -------
    networkx.Graph
        A copy with ``bp_marginal`` on the variables, and ``bp_to_clause`` and
        ``bp_to_variable`` on the edges. Each is the probability of the value 1.

    See Also
    --------
    iter_belief_propagation : The graph after each round.
    warning_propagation : Tell also which variables the 2-core would fix.
    message_passing : Run a rule of your own.
    xorsat_nx.sparse.belief_propagation : The same messages for a sparse formula.

    Notes
    -----
    As in the paper, a variable that receives both 0 and 1 has the marginal 0. A message that
    cannot be normalised keeps its value of the round before, or becomes 0 if that value was 1/2.

    References
    ----------
    Chatterjee, Coja-Oghlan, Kang, Krieg, Rolvien and Sorkin, *Belief Propagation guided
    decimation on random k-XORSAT*, doi:10.4230/LIPIcs.ICALP.2025.47, section 2.2.

    Examples
    --------
    >>> H = xs.belief_propagation(xs.from_clauses([[1], [1, 2], [2, 3, 4]]))
    >>> nx.get_node_attributes(H, "bp_marginal")
    {'x1': 1.0, 'x2': 0.0, 'x3': 0.5, 'x4': 0.5}
    """
    return propagate(G, BP, rounds)


@takes_graph
@documented()
def iter_belief_propagation(G: nx.Graph) -> Iterator[nx.Graph]:
    """Run Belief Propagation round by round.

    Parameters
    ----------
    {G}

    Returns
    -------
    iterator of networkx.Graph
        ``belief_propagation(G, rounds=r)`` for r = 1, 2, ... The last graph is the fixed point.
        Each graph is a full copy, so every round takes time linear in the size of the formula.

    See Also
    --------
    belief_propagation : Give only the final graph, in linear time for all rounds together.

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, 2]])
    >>> [H.nodes["x2"]["bp_marginal"] for H in xs.iter_belief_propagation(G)]
    [0.5, 0.5, 0.0]
    """
    return each_round(MessagePassing(ordered_copy(G), BP))
