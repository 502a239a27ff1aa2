"""The decimation process, which is BPGD with exact marginals in place of BP's marginals."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx
from numpy.typing import ArrayLike

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import ordered_copy
from ..model.guards import takes_graph
from ..model.results import FreezingTimes
from ..sparse.orders import rule_of
from ..utils.docstrings import documented
from ..utils.types import Node, Seed
from .algebra import by_variable
from .orders import visiting_order
from .run import Run, column_order, finish_run, named_steps


@takes_graph
@documented()
def decimation_process(
    G: nx.Graph,
    *,
    seed: Seed = None,
    coins: ArrayLike | None = None,
    order: Iterable[Node] | None = None,
) -> Run:
    """Assign one variable after the other according to its exact marginal.

    Parameters
    ----------
    {G}
    {seed}
    {coins}
    {order}

    Returns
    -------
    Run
        The run, which always succeeds. With fair coins it ends in a uniformly random solution.

    Raises
    ------
    Unsatisfiable
        If the formula has no solution.

    See Also
    --------
    bpgd : The same process with BP's marginals in place of the exact ones.
    freezing_times : When this process fixes each variable.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [2, 3]])
    >>> [step.cause for step in xs.decimation_process(G, seed=1).steps]
    ['forced', 'free', 'forced']
    """
    G = ordered_copy(G)
    visits = visiting_order(G, order, seed)
    run = sparse.decimation_process(
        to_sparse(G), seed=seed, coins=coins, order=column_order(G, visits)
    )
    return finish_run("decimation", G, visits, run.coins, named_steps(G, run), rule_of(order))


@takes_graph
@documented()
def freezing_times(
    G: nx.Graph, *, order: Iterable[Node] | None = None, seed: Seed = None
) -> FreezingTimes[dict[Node, int]]:
    """Find when BP knows each variable, when it is fixed, and when WP freezes it.

    These times depend on the matrix and the order alone, not on the values or the right-hand
    side, so one elimination gives the whole decimation process. That elimination must follow the
    order of the visits, so its time grows faster than the size on hypergraph-product codes, and on
    Tseitin formulas in random order.

    Parameters
    ----------
    {G}
    {order}
    {seed}

    Returns
    -------
    FreezingTimes
        The three times of each variable, as dicts, and the nullity after each iteration.

    See Also
    --------
    decimation_process : One run of the process that these times describe.
    xorsat_nx.sparse.freezing_times : The same function on arrays.

    Examples
    --------
    >>> times = xs.freezing_times(xs.from_clauses([[1, 2, 3], [2, 3]]))
    >>> times.bp["x1"], times.exact["x1"], times.nullity.tolist()
    (1, 0, [1, 1, 0, 0])
    """
    visits = column_order(G, visiting_order(G, order, seed))
    times = sparse.freezing_times(to_sparse(G), order=visits)
    bp, exact, wp = by_variable(G, [times.bp, times.exact, times.wp])
    return FreezingTimes(bp, exact, wp, times.nullity)
