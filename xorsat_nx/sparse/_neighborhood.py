"""The part of a formula around one variable."""

import networkx as nx
import numpy as np

from ..model.convert import system_to_graph
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.types import Array
from ..utils.validation import integer
from ._columns import by_column
from ._jit import Kernel


@takes_sparse
def neighborhood(F: SparseFormula, variable: int, depth: int) -> nx.Graph:
    """Cut out the clauses within `depth` steps of a variable, ready to draw.

    Parameters
    ----------
    F : SparseFormula
    variable : int
        A 0-based index: 0 is ``"x1"``.
    depth : int
        The most clauses on a path from the variable; the graph has radius ``2 * depth``.

    Returns
    -------
    networkx.Graph
        A formula whose clauses are whole, with the names that `from_sparse` gives.

    Examples
    --------
    >>> list(xs.sparse.neighborhood(xs.sparse.from_clauses([[1, 2], [2, 3], [3, 4]]), 3, 1))
    ['x3', 'x4', 'a3']
    """
    system = unwrap(F)
    variable = integer(variable, "variable", most=system.n - 1)
    distance, clauses = ball(system, variable, integer(depth, "depth"))
    return system_to_graph(system.restrict(distance >= 0, clauses))


def ball(system: System, center: int, depth: int) -> tuple[Array, Array]:
    """Each variable's distance in clauses (-1 beyond `depth`), and a mask of the clauses passed."""
    colptr, clauses = by_column(system, row_of_entries(system.indptr))
    distance, passed = np.full(system.n, -1, np.int32), np.zeros(system.m, bool)
    queue = np.empty(system.n, np.int32)
    distance[center], queue[0] = 0, center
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
    indptr: Array,
    indices: Array,
    colptr: Array,
    clauses: Array,
    depth: int,
    queue: Array,
    distance: Array,
    passed: Array,
) -> None:
    head, tail = 0, 1
    while head < tail and distance[queue[head]] < depth:
        x = queue[head]
        head += 1
        for a in clauses[colptr[x] : colptr[x + 1]]:
            if not passed[a]:
                passed[a] = True
                for y in indices[indptr[a] : indptr[a + 1]]:
                    if distance[y] < 0:
                        distance[y], queue[tail] = distance[x] + 1, y
                        tail += 1
