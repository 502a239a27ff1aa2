"""The part of a formula around one variable."""

from __future__ import annotations

import networkx as nx
import numpy as np

from ..model.convert import system_to_graph
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.docstrings import documented
from ..utils.types import Indices, Mask
from ..utils.validation import integer
from .columns import by_column
from .jit import Kernel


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
    colptr, clauses = by_column(system, row_of_entries(system.indptr))
    distance = np.full(system.n, -1, np.int32)
    passed = np.zeros(system.m, bool)
    queue = np.empty(system.n, np.int32)
    distance[center] = 0
    queue[0] = center
    _search(
        system.indptr,
        system.indices,
        colptr,
        clauses,
        min(depth, system.n),
        queue,
        distance,
        passed,
    )
    return distance, passed


@Kernel
def _search(
    indptr: Indices,
    indices: Indices,
    colptr: Indices,
    clauses: Indices,
    depth: int,
    queue: Indices,
    distance: Indices,
    passed: Mask,
) -> None:
    head = 0
    tail = 1
    while head < tail and distance[queue[head]] < depth:
        x = queue[head]
        head += 1
        for a in clauses[colptr[x] : colptr[x + 1]]:
            if not passed[a]:
                passed[a] = True
                for y in indices[indptr[a] : indptr[a + 1]]:
                    if distance[y] < 0:
                        distance[y] = distance[x] + 1
                        queue[tail] = y
                        tail += 1
