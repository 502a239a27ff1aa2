"""Certificates: clauses whose sum is 0 = 1, or the value of one variable."""

from __future__ import annotations

from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, unwrap
from ..utils.docstrings import documented
from ..utils.types import Indices
from ..utils.validation import integer
from .algebra import is_satisfiable
from .elimination.solver import contradiction, with_odd_clause


@takes_sparse
@documented()
def unsat_certificate(F: SparseFormula) -> Indices | None:
    """Find clauses that sum to 0 = 1. Without any one of them, the rest are satisfiable.

    They come as an array of indices. A satisfiable formula gives None.

    Parameters
    ----------
    {F}

    See Also
    --------
    null_certificate : Clauses that fix one variable.
    xorsat_viz.draw_certificate : Draw how the clauses cancel.
    xorsat_nx.unsat_certificate : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.unsat_certificate(xs.sparse.from_clauses([[1, 2], [2, 3], [1, -2]])).tolist()
    [0, 2]
    """
    return None if is_satisfiable(F) else contradiction(unwrap(F))


@takes_sparse
@documented()
def null_certificate(F: SparseFormula, x: int) -> Indices | None:
    """Find clauses that sum to an equation in x alone. None of them can be dropped.

    They come as an array of indices. A variable that is not null gives None.

    Parameters
    ----------
    {F}
    x : int
        The index of the variable.

    See Also
    --------
    xorsat_nx.null_certificate : The same function on a graph.
    null_variables : Every variable that has a certificate.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [1, 2], [2, 4]])
    >>> xs.sparse.null_certificate(F, 2).tolist()
    [0, 1]
    """
    system = unwrap(F)
    x = integer(x, "x", most=system.n - 1)
    # x is null exactly if no kernel vector has x = 1, so that Aσ = 0 contradicts the clause x = 1.
    clauses = contradiction(with_odd_clause(system.n, system.indptr, system.indices, x))
    return clauses[:-1] if len(clauses) else None
