"""Toxic cycles. Array operations narrow the formula down for the search in `signed_graph`."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..model.guards import takes_sparse
from ..model.signed_graph import Cycle, Link, all_cycles, find_cycle
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.docstrings import documented
from ..utils.types import Bits, Indices
from ..utils.validation import integer
from .elimination.components import tied_values
from .jit import Kernel
from .peeling import peel_system

_FEW_LINKS = 500  # searching so few costs less than finding their components


@takes_sparse
@documented()
def toxic_cycles(F: SparseFormula, *, length_bound: int | None = None) -> Iterator[list[int]]:
    """List the toxic cycles one by one, since there can be exponentially many.

    Each cycle is a list of indices: ``[variable, clause, variable, clause, ...]``.

    Parameters
    ----------
    {F}
    length_bound : int, optional
        The largest number of clauses in a cycle. By default there is no bound.

    See Also
    --------
    xorsat_nx.toxic_cycles : The same function on a graph.
    find_toxic_cycle : One toxic cycle.

    Examples
    --------
    >>> list(xs.sparse.toxic_cycles(xs.sparse.from_clauses([[1, 2], [2, 3], [3, 1]])))
    [[0, 0, 1, 1, 2, 2]]
    """
    if length_bound is not None:
        length_bound = integer(length_bound, "length_bound")
    return all_cycles(cyclic_links(F), length_bound)


@takes_sparse
@documented()
def find_toxic_cycle(F: SparseFormula) -> list[int] | None:
    """Find one toxic cycle in linear time.

    The cycle is a list of indices, ``[variable, clause, variable, clause, ...]``, or None.

    Parameters
    ----------
    {F}

    See Also
    --------
    xorsat_nx.find_toxic_cycle : The same function on a graph.
    toxic_cycles : All toxic cycles.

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


def suspect_links(clauses: Indices, ends: Indices, rhs: Bits) -> list[Link]:
    """The links with these ends. Of many, only the unsatisfiable components are kept."""
    rows = np.column_stack([clauses, ends, rhs])
    if len(rows) > _FEW_LINKS:
        variables, numbers = np.unique(ends.ravel(), return_inverse=True)
        x, y = numbers.reshape(-1, 2).T
        labels = tied_values(len(variables), x, y, rhs)
        rows = rows[labels[x, 0] == labels[x, 1]]
    return list(zip(*rows.T.tolist(), strict=True))


def first_toxic_cycle(system: System, times: Indices, values: Bits) -> tuple[int, Cycle] | None:
    """The first t, and a toxic cycle that is there once the variables with times up to t are set.

    A clause is a link between its last two variables during one span of time.
    """
    in_order = system.indices[np.lexsort((times[system.indices], row_of_entries(system.indptr)))]
    lengths = np.diff(system.indptr)
    clauses = np.flatnonzero(lengths >= 2)
    row_ends = system.indptr[clauses + 1]
    last = in_order[row_ends - 1]
    second_last = in_order[row_ends - 2]
    # A clause of two variables has no third last, and its span begins at once.
    begins = times[in_order[row_ends - 3]] * (lengths[clauses] > 2)
    ends = times[second_last]
    pairs = np.sort(np.column_stack([second_last, last]))
    sides = system.violated(values)[clauses] ^ values[second_last] ^ values[last]

    shuffled = np.random.default_rng(0).permutation(system.n)
    links = np.column_stack([shuffled[pairs], sides, begins, ends])[np.argsort(begins)]
    t = int(_first_toxic_time(links, np.zeros((system.n, 3), np.int64)))
    rows = (begins <= t) & (t < ends)
    cycle = find_cycle(suspect_links(clauses[rows], pairs[rows], sides[rows]))
    return None if cycle is None else (t, cycle)


@Kernel
def _first_toxic_time(links: Indices, forest: Indices) -> int:
    """Add the links to a union-find forest as they begin. The result is -1 if none is toxic.

    A row of `forest` holds a variable's parent, their sum, and the end of that link. A new link
    displaces one that ends sooner, which is then added again, so no link need ever be deleted.
    The parent is the larger variable, and a random numbering keeps the trees shallow.
    """
    for link in links:
        x, y, side, t, end = link
        while end > t:
            while forest[x, 2] >= end:
                side ^= forest[x, 1]
                x = forest[x, 0]
            while forest[y, 2] >= end:
                side ^= forest[y, 1]
                y = forest[y, 0]
            if x == y:
                if side:
                    return int(t)
                break
            if x > y:
                x, y = y, x
            forest[x, 0], y = y, forest[x, 0]
            forest[x, 1], side = side, forest[x, 1]
            forest[x, 2], end = end, forest[x, 2]
    return -1
