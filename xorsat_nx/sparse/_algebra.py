"""Exact linear algebra over GF(2)."""

import numpy as np

from ..model.convert import warn_if_projected
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.limits import require_memory
from ..utils.randomness import Stream, generator
from ..utils.types import Array, Indices, Seed
from ..utils.validation import integer
from ._neighborhood import ball
from .elimination.bit_blocks import BITS, random_lines, unit_lines
from .elimination.solver import Elimination, blocks, contradiction


@takes_sparse
def rank(F: SparseFormula) -> int:
    """Give the rank of the matrix over GF(2).

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    int

    Raises
    ------
    FormulaError
        If the elimination would not fit into memory, like every exact function.

    Examples
    --------
    >>> xs.sparse.rank(xs.SparseFormula([[1, 1, 0], [0, 1, 1], [1, 0, 1]]))
    2
    """
    return Elimination.in_any_order(unwrap(F)).rank


@takes_sparse
def nullity(F: SparseFormula) -> int:
    """Give the dimension of the kernel.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    int
    """
    return F.n_variables - rank(F)


@takes_sparse
def count_solutions(F: SparseFormula) -> int:
    """Count the solutions.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    int
        ``2 ** nullity(F)``, or 0. Python refuses to print an integer of over 4,300 digits.
    """
    warn_if_projected(F)
    elimination = Elimination.in_any_order(unwrap(F))
    return int(elimination.satisfiable) << elimination.nullity


@takes_sparse
def is_satisfiable(F: SparseFormula) -> bool:
    """Tell whether there is a solution.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    bool
    """
    return Elimination.in_any_order(unwrap(F)).satisfiable


@takes_sparse
def solve(F: SparseFormula) -> Array:
    """Find a solution, the same one every time.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    numpy.ndarray of uint8

    Raises
    ------
    Unsatisfiable

    Examples
    --------
    >>> F = xs.sparse.random_formula(1000, 2.7, planted=True, seed=1)
    >>> xs.sparse.is_solution(F, xs.sparse.solve(F))
    True
    """
    return Elimination.in_any_order(unwrap(F)).solution()


@takes_sparse
def kernel_basis(F: SparseFormula) -> Array:
    """Give a basis of the kernel.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    numpy.ndarray of uint8
        One dense row for each of the ``nullity(F)`` vectors.
    """
    _require_room(max(0, F.n_variables - F.n_clauses), F.n_variables, "kernel vectors")
    elimination = Elimination.in_any_order(unwrap(F))
    _require_room(elimination.nullity, F.n_variables, "kernel vectors")
    basis = np.empty((elimination.nullity, F.n_variables), np.uint8)
    for rows in blocks(np.arange(len(basis)), "writing the kernel"):
        basis[rows] = elimination.vectors(elimination.free[rows], unit_lines(len(rows)), len(rows))
    return basis


@takes_sparse
def sample_solutions(F: SparseFormula, size: int, *, seed: Seed = None) -> Array:
    """Draw independent, uniformly random solutions.

    Parameters
    ----------
    F : SparseFormula
    size : int
    seed : optional
        What `numpy.random.default_rng` takes.

    Returns
    -------
    numpy.ndarray of uint8
        One row for each solution.

    Raises
    ------
    Unsatisfiable
    """
    size, rng = integer(size, "size"), generator(seed, Stream.SAMPLES)
    _require_room(size, F.n_variables, "solutions")
    elimination = Elimination.in_any_order(unwrap(F))
    elimination.require_solution()
    samples = np.empty((size, F.n_variables), np.uint8)
    for rows in blocks(np.arange(size), "sampling"):
        samples[rows] = elimination.solutions(random_lines(rng, elimination.nullity), len(rows))
    return samples


@takes_sparse
def unsat_certificate(F: SparseFormula) -> Array | None:
    """Find clauses that sum to 0 = 1. Without any one of them, the rest are satisfiable.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    numpy.ndarray of int or None
        The clauses' indices; None if the formula is satisfiable.
    """
    return None if is_satisfiable(F) else contradiction(unwrap(F))


@takes_sparse
def null_certificate(F: SparseFormula, x: int) -> Indices | None:
    """Find clauses that sum to an equation in x alone. None of them can be dropped.

    Parameters
    ----------
    F : SparseFormula
        The formula.
    x : int
        The index of the variable.

    Returns
    -------
    numpy.ndarray of int or None
        The indices of the clauses, or None if x is not null. The sum of their right-hand sides
        is the value of x in every solution.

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
    with_x_set = System(
        system.n,
        np.append(system.indptr, len(system.indices) + 1).astype(np.int32),
        np.append(system.indices, x).astype(np.int32),
        np.append(np.zeros(system.m), 1).astype(np.uint8),
    )
    clauses = contradiction(with_x_set)
    return clauses[:-1] if len(clauses) else None


@takes_sparse
def null_variables(F: SparseFormula) -> Array:
    """Find the variables that are 0 in every kernel vector: all solutions agree on them.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    numpy.ndarray of bool
    """
    return Elimination.in_any_order(unwrap(F)).null_mask()


@takes_sparse
def exact_marginals(F: SparseFormula) -> Array:
    """Give each variable's probability of being 1 in a uniformly random solution.

    Parameters
    ----------
    F : SparseFormula

    Returns
    -------
    numpy.ndarray of float

    Raises
    ------
    Unsatisfiable
    """
    elimination = Elimination.in_any_order(unwrap(F))
    solution = elimination.solution()
    return np.where(elimination.null_mask(), solution, 0.5)


@takes_sparse
def determined_by_boundary(F: SparseFormula, x: int, depth: int) -> bool:
    """Tell whether the values of the variables at distance ``2 * depth`` from x fix x.

    Parameters
    ----------
    F : SparseFormula
    x : int
        The variable's index.
    depth : int
        The number of clauses between x and the boundary.

    Returns
    -------
    bool
    """
    system = unwrap(F)
    x, depth = integer(x, "x", most=system.n - 1), integer(depth, "depth")
    if depth == 0:
        return True
    # The boundary shields x from all that lies beyond, so only the inside matters.
    distance, clauses = ball(system, x, depth)
    inside = (distance >= 0) & (distance < depth)
    null = Elimination.in_any_order(system.restrict(inside, clauses)).null_mask()
    return bool(null[np.count_nonzero(inside[:x])])


def _require_room(rows: int, n: int, noun: str) -> None:
    require_memory(
        (rows + 2 * min(rows, BITS)) * n + 8 * rows,
        f"an array of {rows:,} {noun}",
        "draw a few at a time with sample_solutions",
    )
