"""The part of a formula around one variable."""

from __future__ import annotations

import networkx as nx
import numpy as np
import scipy.sparse as sp

from ..model.convert import system_to_graph
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.docstrings import documented
from ..utils.types import Indices, Mask
from ..utils.validation import integer


@takes_sparse
@documented()
def neighborhood(F: SparseFormula, variable: int, depth: int) -> nx.Graph:
    """Cut out the clauses around a variable, as a graph that is ready to draw.

    Parameters
    ----------
    {F}
    variable : int
        The index of the variable in the middle. Indices start at 0, which is ``"x1"``.
    depth : int
        How many clauses away from the variable the graph reaches. That is ``2 * depth`` edges.

    Returns
    -------
    networkx.Graph
        A formula in which each clause keeps all of its variables. The nodes have the names that
        `xorsat_nx.from_sparse` gives them.

    See Also
    --------
    xorsat_nx.from_sparse : The whole formula as a graph.

    Examples
    --------
    >>> list(xs.sparse.neighborhood(xs.sparse.from_clauses([[1, 2], [2, 3], [3, 4]]), 3, 1))
    ['x3', 'x4', 'a3']
    """
    system = unwrap(F)
    variable = integer(variable, "variable", most=system.n - 1)
    distance, clauses = ball(system, variable, integer(depth, "depth"))
    return system_to_graph(system.restrict(distance >= 0, clauses))


def ball(system: System, center: int, depth: int) -> tuple[Indices, Mask]:
    """Give each variable's distance in clauses, or -1 beyond `depth`, and the clauses reached."""
    from scipy.sparse.csgraph import dijkstra

    # The factor graph has the variables as its first nodes, and an edge from each clause to them.
    size = system.n + system.m
    indptr = np.pad(system.indptr, (system.n, 0))
    lengths = np.ones(len(system.indices))
    graph = sp.csr_array((lengths, system.indices, indptr), (size, size), copy=True)
    edges = dijkstra(graph, directed=False, indices=center, limit=2 * min(depth, size))
    distance = np.nan_to_num(edges / 2, posinf=-1).astype(np.int32)
    return distance[: system.n], distance[system.n :] >= 0
