"""Exact linear algebra over GF(2)."""

from __future__ import annotations

import numpy as np

from ..model.convert import warn_if_projected
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, unwrap
from ..utils.capacity import require_memory
from ..utils.docstrings import documented
from ..utils.randomness import Stream, generator
from ..utils.types import Bits, Floats, Mask, Seed
from ..utils.validation import integer
from .bit_blocks import BITS, random_blocks, unit_blocks
from .distances import ball
from .elimination.solver import Elimination, in_batches, nullity_of


@takes_sparse
@documented()
def rank(F: SparseFormula) -> int:
    """Give the rank of the matrix over GF(2).

    Parameters
    ----------
    {F}

    See Also
    --------
    nullity : The number of variables less the rank.
    xorsat_nx.rank : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.rank(xs.SparseFormula([[1, 1, 0], [0, 1, 1], [1, 0, 1]]))
    2
    """
    return F.n_variables - nullity(F)


@takes_sparse
@documented()
def nullity(F: SparseFormula) -> int:
    """Give the dimension of the kernel.

    Parameters
    ----------
    {F}

    See Also
    --------
    rank : The number of independent clauses.
    kernel_basis : A basis of the kernel.
    xorsat_nx.nullity : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.nullity(xs.sparse.from_clauses([[1, 2, 3], [3, 4]]))
    2
    """
    return nullity_of(unwrap(F))


@takes_sparse
@documented()
def count_solutions(F: SparseFormula) -> int:
    """Count the solutions.

    Parameters
    ----------
    {F}

    See Also
    --------
    is_satisfiable : Whether there is any solution.
    sample_solutions : Some solutions at random.
    xorsat_nx.count_solutions : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.count_solutions(xs.sparse.from_clauses([[1, 2, 3], [3, 4]]))
    4
    """
    warn_if_projected(F)
    elimination, lost = Elimination.narrowed(unwrap(F))
    return 1 << (elimination.nullity + lost) if elimination.satisfiable else 0


@takes_sparse
@documented()
def is_satisfiable(F: SparseFormula) -> bool:
    """Tell whether there is a solution.

    Parameters
    ----------
    {F}

    See Also
    --------
    solve : One solution.
    unsat_certificate : Why there is none.
    xorsat_nx.is_satisfiable : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.is_satisfiable(xs.sparse.from_clauses([[1, 2], [2, 3], [3, 1]]))
    False
    """
    return Elimination.narrowed(unwrap(F))[0].satisfiable


@takes_sparse
@documented()
def solve(F: SparseFormula) -> Bits:
    """Find a solution.

    It is an array of uint8. Which solution it is may differ between releases and machines.

    Parameters
    ----------
    {F}

    See Also
    --------
    sample_solutions : Uniformly random solutions.
    unsat_certificate : Why there is no solution.
    xorsat_nx.solve : The same function on a graph.

    Examples
    --------
    >>> F = xs.sparse.random_formula(1000, 2.7, planted=True, seed=1)
    >>> xs.sparse.is_solution(F, xs.sparse.solve(F))
    True
    """
    return Elimination.narrowed(unwrap(F))[0].solution()


@takes_sparse
@documented()
def kernel_basis(F: SparseFormula) -> Bits:
    """Give a basis of the kernel.

    The vectors are the rows of a dense array of uint8.

    Parameters
    ----------
    {F}

    See Also
    --------
    nullity : The number of vectors in the basis.
    null_variables : The variables that are 0 in all of them.
    xorsat_nx.kernel_basis : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.kernel_basis(xs.sparse.from_clauses([[1, 2], [3]])).tolist()
    [[1, 1, 0]]
    """
    _require_room(max(0, F.n_variables - F.n_clauses), F.n_variables, "kernel vectors")
    elimination = Elimination.in_any_order(unwrap(F))
    _require_room(elimination.nullity, F.n_variables, "kernel vectors")
    basis = np.empty((elimination.nullity, F.n_variables), np.uint8)
    for rows in in_batches(np.arange(len(basis)), "writing the kernel"):
        basis[rows] = elimination.vectors(elimination.free[rows], unit_blocks(len(rows)), len(rows))
    return basis


@takes_sparse
@documented()
def sample_solutions(F: SparseFormula, size: int, *, seed: Seed = None) -> Bits:
    """Draw independent, uniformly random solutions.

    They are the rows of an array of uint8. Those of a seed may differ between releases.

    Parameters
    ----------
    {F}
    size : int
        How many solutions to draw.
    {seed}

    See Also
    --------
    solve : One solution, which is faster to find.
    count_solutions : How many there are.
    xorsat_nx.sample_solutions : The same function on a graph.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [3, 4]])
    >>> [xs.sparse.is_solution(F, s) for s in xs.sparse.sample_solutions(F, 2, seed=1)]
    [True, True]
    """
    size = integer(size, "size")
    rng = generator(seed, Stream.SAMPLES)
    _require_room(size, F.n_variables, "solutions")
    elimination = Elimination.in_any_order(unwrap(F))
    elimination.solution()  # raises if there is none, even for a size of 0
    samples = np.empty((size, F.n_variables), np.uint8)
    for rows in in_batches(np.arange(size), "sampling"):
        coins = random_blocks(rng, elimination.nullity)
        samples[rows] = elimination.vectors(elimination.free, coins, len(rows), constant=1)
    return samples


@takes_sparse
@documented()
def null_variables(F: SparseFormula) -> Mask:
    """Find the variables that are 0 in every kernel vector: all solutions agree on them.

    They come as a boolean mask.

    Parameters
    ----------
    {F}

    See Also
    --------
    null_certificate : Why a variable is null.
    exact_marginals : The values that the null variables take.
    xorsat_nx.null_variables : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.null_variables(xs.sparse.from_clauses([[1, 2, 3], [1, 2]])).tolist()
    [False, False, True]
    """
    return Elimination.in_any_order(unwrap(F)).null_mask()


@takes_sparse
@documented()
def exact_marginals(F: SparseFormula) -> Floats:
    """Give each variable's probability of being 1 in a uniformly random solution.

    The probabilities come as an array of floats.

    Parameters
    ----------
    {F}

    See Also
    --------
    belief_propagation : The marginals that BP estimates.
    null_variables : The variables whose marginal is not 1/2.
    xorsat_nx.exact_marginals : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.exact_marginals(xs.sparse.from_clauses([[1, 2, 3], [1, 2]])).tolist()
    [0.5, 0.5, 0.0]
    """
    elimination = Elimination.in_any_order(unwrap(F))
    solution = elimination.solution()
    return np.where(elimination.null_mask(), solution, 0.5)


@takes_sparse
@documented()
def determined_by_boundary(F: SparseFormula, x: int, depth: int) -> bool:
    """Tell whether the values of the variables at distance ``2 * depth`` from x fix x.

    On a finite formula a deep boundary is empty, and then the answer is True only for a null
    variable, even if WP marks x as frozen.

    Parameters
    ----------
    {F}
    x : int
        The variable's index.
    depth : int
        The number of clauses between x and the boundary.

    See Also
    --------
    warning_propagation : Marks the variables that a deep boundary fixes in the limit of large n.
    null_variables : The variables that need no boundary to be fixed.
    xorsat_nx.determined_by_boundary : The same function on a graph.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2, 3], [2, 4, 5]])
    >>> [xs.sparse.determined_by_boundary(F, 0, depth) for depth in (1, 2)]
    [True, False]
    """
    system = unwrap(F)
    x = integer(x, "x", most=system.n - 1)
    depth = integer(depth, "depth")
    if depth == 0:
        return True
    # The boundary shields x from all that lies beyond, so only the inside matters.
    distance, clauses = ball(system, x, depth)
    inside = (distance >= 0) & (distance < depth)
    null = Elimination.in_any_order(system.restrict(inside, clauses)).null_mask()
    return bool(null[np.count_nonzero(inside[:x])])


def _require_room(rows: int, n: int, noun: str) -> None:
    # The array, one batch while it is unpacked, and the numbers of the rows.
    require_memory(
        (rows + 2 * min(rows, BITS)) * n + 8 * rows,
        f"an array of {rows:,} {noun}",
        "draw a few at a time with sample_solutions",
    )
