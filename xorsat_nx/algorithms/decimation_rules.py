"""Decimation by a user's own function."""

from __future__ import annotations

from collections.abc import Callable

import networkx as nx

from ..model.graph import VARIABLE
from ..model.guards import takes_graph
from ..sparse.orders import ORDER_RULES
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Node, Seed
from ..utils.validation import is_bit
from ..utils.wording import brief
from .by_hand import run_by_choices
from .run import Run


@takes_graph
@documented()
def decimate(
    G: nx.Graph, choose: Callable[[nx.Graph], tuple[Node, int | None]], *, seed: Seed = None
) -> Run:
    """Let a function of your own make each free choice, and propagate the unit clauses after it.

    Parameters
    ----------
    {G}
    choose : callable
        ``choose(H)`` returns a pair: an unassigned variable, and its value 0 or 1, or None to toss
        a coin. It is called once for each free step, until every variable has a value.
    {seed}

    Returns
    -------
    Run
        A run of UCP. Its `order` lists the variables as they were assigned, and its `coins` hold
        the chosen values, so ``unit_clause_propagation(G, order=run.order, coins=run.coins)``
        repeats its steps. Its `rule` is the name of the function.

    Raises
    ------
    FormulaError
        If `choose` returns anything but an unassigned variable and a value, or changes an
        attribute of H.

    See Also
    --------
    Decimation : Make the choices one at a time, and take them back.
    decimation_order : Named rules, which also run in the sparse API.
    unit_clause_propagation : Decimate in a fixed order.

    Notes
    -----
    H is a read-only view of the simplified formula, as `substitute` would give it, and every
    function of the graph API takes it. It has no unit clause. Near the end it may have no clause
    at all, and after a conflict it holds each violated clause as an empty one. The view follows
    the run, so use ``H.copy()`` to keep or to change the formula of one step. Its nodes and edges
    keep any attributes that you gave them.

    Examples
    --------
    >>> def highest_degree(H):
    ...     return max(xs.variables(H), key=H.degree), 0
    >>> run = xs.decimate(xs.from_clauses([[1, 2, 3], [2, 3], [3, 4]]), highest_degree)
    >>> run.order, run.success
    (('x3', 'x2', 'x4', 'x1'), True)
    """
    _check_function(choose)
    rule = getattr(choose, "__name__", type(choose).__name__)
    return run_by_choices(G, lambda H: _unpack(choose(H), G), seed, rule)


def _check_function(choose: object) -> None:
    if isinstance(choose, str) and choose in ORDER_RULES:
        raise FormulaError(
            "choose must be a function; for a named rule use "
            f"xs.unit_clause_propagation(G, order={choose!r})"
        )
    if not callable(choose):
        raise FormulaError(f"choose must be a function, not {brief(choose)}")


def _unpack(choice: object, G: nx.Graph) -> tuple[Node, int | None]:
    """The variable and the value that `choose` returned."""

    def is_variable(node: object) -> bool:
        return node in G and G.nodes[node]["bipartite"] == VARIABLE

    if isinstance(choice, tuple | list) and len(choice) == 2:
        x, value = choice
        if is_variable(x):
            if value is None or is_bit(value):
                return x, value
            raise FormulaError(
                f"choose must give {brief(x)} the value 0, 1 or None, not {brief(value)}"
            )
        if not is_variable(choice):  # the name of a variable can itself be a pair
            kind = "a clause, not a variable" if x in G else "not a variable of the formula"
            raise FormulaError(f"choose returned {brief(x)}, which is {kind}")
    advice = f"; to toss a coin, return ({brief(choice)}, None)" if is_variable(choice) else ""
    raise FormulaError(f"choose must return a pair (variable, value), not {brief(choice)}{advice}")
