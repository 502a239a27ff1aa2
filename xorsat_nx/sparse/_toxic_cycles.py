"""Toxic cycles."""

from collections.abc import Iterator

import numpy as np

from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, unwrap
from ..utils.validation import integer
from ._cycle_search import Link, all_cycles, find_cycle, suspect_links
from ._peeling import peel_system


@takes_sparse
def toxic_cycles(F: SparseFormula, *, length_bound: int | None = None) -> Iterator[list[int]]:
    """Enumerate the toxic cycles lazily, as `xorsat_nx.toxic_cycles` does.

    Parameters
    ----------
    F : SparseFormula
    length_bound : int, optional
        The largest number of clauses in a cycle.

    Yields
    ------
    list of int
        Each cycle once, as indices ``[variable, clause, variable, clause, ...]``.
    """
    if length_bound is not None:
        length_bound = integer(length_bound, "length_bound")
    return all_cycles(cyclic_links(F), length_bound)


@takes_sparse
def find_toxic_cycle(F: SparseFormula) -> list[int] | None:
    """Find one toxic cycle in linear time.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    list of int or None
        Indices ``[variable, clause, variable, clause, ...]``.

    Examples
    --------
    >>> xs.sparse.find_toxic_cycle(xs.sparse.from_clauses([[1, 2, 3], [1, 2], [1, -2]]))
    [0, 1, 1, 2]
    """
    return find_cycle(cyclic_links(F))


def cyclic_links(F: SparseFormula) -> list[Link]:
    """The two-variable clauses, less the trees that hang off their cycles."""
    system = unwrap(F)
    binary = np.diff(system.indptr) == 2
    pairs = system.restrict(np.ones(system.n, bool), binary)
    cyclic = peel_system(pairs)[0].clauses == 0
    ends = pairs.indices.reshape(-1, 2)
    return suspect_links(np.flatnonzero(binary)[cyclic], ends[cyclic], pairs.rhs[cyclic])
