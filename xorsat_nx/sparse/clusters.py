"""Clusters of solutions."""

from __future__ import annotations

from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula
from ..utils.docstrings import documented
from .algebra import count_solutions
from .peeling import Core, two_core


@takes_sparse
@documented()
def count_clusters(F: SparseFormula) -> int:
    """Count the clusters of solutions, which are the solutions of the 2-core.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.count_clusters : The same count for a graph, and what a cluster is.
    count_solutions : The number of solutions, which the clusters share equally.

    Examples
    --------
    >>> xs.sparse.count_clusters(xs.sparse.from_clauses([[1, 2], [1, 2], [2, 3, 4]]))
    2
    """
    return count_solutions(F) >> log2_cluster_size(two_core(F))


def log2_cluster_size(core: Core) -> int:
    """Each peeled clause fixes a peeled variable of its own, and the other ones are free."""
    return int((~core.variables).sum() - (~core.clauses).sum())
