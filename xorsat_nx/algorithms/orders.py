"""Named orders of decimation."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import VARIABLE, nodes_on, require_node
from ..model.guards import takes_graph
from ..sparse.orders import ORDER_RULES, PARAMETERS
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Node, Seed
from ..utils.validation import items, one_of


@takes_graph
@documented(PARAMETERS)
def decimation_order(G: nx.Graph, rule: str, *, seed: Seed = None) -> list[Node]:
    """Order the variables by a named rule, for any function that takes ``order=``.

    The set of variables that UCP forces does not depend on the values that it chooses. A rule that
    ignores the values is therefore just an order, even if it looks at the simplified formula in
    every step.

    Parameters
    ----------
    {G}
    {rule}
    {seed}

    Returns
    -------
    list of nodes
        Every variable once.

    See Also
    --------
    unit_clause_propagation : Decimate in this order.
    decimate : Decimate by a function of your own.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [2, 3], [3]])
    >>> xs.decimation_order(G, "degree")
    ['x3', 'x2', 'x1']
    """
    variables = nodes_on(G, VARIABLE)
    return [variables[i] for i in sparse.decimation_order(to_sparse(G), rule, seed=seed).tolist()]


def visiting_order(G: nx.Graph, order: Iterable[Node] | None, seed: Seed) -> list[Node]:
    """The visits that an argument ``order=`` asks for."""
    everyone = nodes_on(G, VARIABLE)
    if order is None:
        return everyone
    if isinstance(order, str):
        return decimation_order(G, one_of(order, "a named order", ORDER_RULES), seed=seed)
    visits = items(order, "order")
    seen = set()
    for x in visits:
        require_node(G, x, VARIABLE, "order")
        if x in seen:
            raise FormulaError(f"variable {x!r} appears twice in order")
        seen.add(x)
    for x in everyone:
        if x not in seen:
            raise FormulaError(f"order must hold every variable, but lacks {x!r}")
    return visits
