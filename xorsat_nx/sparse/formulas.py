"""Making, reading, writing and checking sparse formulas."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..generators.poisson import POISSON_PARAMETERS, random_system
from ..model.convert import CLAUSE_PARAMETERS, as_sparse, system_from_clauses
from ..model.equations import EQUATION_PARAMETERS, equations_of
from ..model.graph import CLAUSE
from ..model.guards import takes_sparse
from ..model.numbering import numbered
from ..model.sparse_formula import MATRIX_PARAMETERS, SparseFormula, unwrap, wrap
from ..readwrite.files import FILE_PARAMETERS, load, save
from ..readwrite.streams import File
from ..utils import validation
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Indices, MatrixLike, Seed

_PARAMETERS = {
    "assignment": """assignment : sequence of n bits
    The value of every variable."""
}


@documented(POISSON_PARAMETERS)
def random_formula(
    n: int,
    d: float | None = None,
    k: int = 3,
    *,
    m: int | None = None,
    planted: bool = False,
    seed: Seed = None,
) -> SparseFormula:
    """Draw the random formula that `xorsat_nx.random_formula` draws from the same arguments.

    Parameters
    ----------
    {sizes}
    {planted}
    {seed}

    See Also
    --------
    xorsat_nx.random_formula : The same formula as a graph.
    regular_formula : A random formula whose variables all have the same degree.

    Examples
    --------
    >>> xs.sparse.random_formula(10**5, m=80_000, seed=1)
    SparseFormula(100,000 variables, 80,000 clauses)
    """
    return wrap(random_system(n, d, k, m, planted, seed))


@documented(CLAUSE_PARAMETERS)
def from_clauses(
    clauses: Iterable[Iterable[int]], parities: ArrayLike | None = None, *, n: int | None = None
) -> SparseFormula:
    """Build a formula from lists of literals. The literal 1 is the variable with index 0.

    Parameters
    ----------
    {literals}

    See Also
    --------
    xorsat_nx.from_clauses : The same formula as a graph.
    from_matrix : Build a formula from a matrix.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, -2], [2, 3]])
    >>> F.matrix.toarray().tolist(), F.rhs.tolist()
    ([[1, 1, 0], [0, 1, 1]], [0, 1])
    """
    return wrap(system_from_clauses(clauses, parities, n))


@documented(MATRIX_PARAMETERS)
def from_matrix(A: MatrixLike, b: MatrixLike | None = None) -> SparseFormula:
    """Build the formula ``A σ = b`` over GF(2), as ``SparseFormula(A, b)`` does.

    Parameters
    ----------
    {matrix}

    See Also
    --------
    xorsat_nx.from_matrix : The same formula as a graph.
    from_clauses : Build a formula from lists of literals.

    Examples
    --------
    >>> xs.sparse.solve(xs.sparse.from_matrix([[1, 1], [0, 1]], [0, 1])).tolist()
    [1, 1]
    """
    return SparseFormula(A, b)


@documented(FILE_PARAMETERS)
def read_formula(
    path: File,
    *,
    format: str | None = None,
    xor_only: bool = False,
    transpose: bool = False,
    rhs: MatrixLike | File | None = None,
    lifting_size: int | None = None,
    matrix_name: str | None = None,
) -> SparseFormula:
    """Read a formula from a file, straight into arrays.

    The variables and clauses have the order that `xorsat_nx.read_formula` gives them.

    Parameters
    ----------
    {reading}

    See Also
    --------
    xorsat_nx.read_formula : The same formula as a graph.
    write_formula : Write a formula to a file.

    Examples
    --------
    >>> import io
    >>> xs.sparse.read_formula(io.StringIO("0 -1 2\\n1 3 0\\n"), lifting_size=100)
    SparseFormula(300 variables, 200 clauses)
    """
    loaded = load(path, format, xor_only, transpose, rhs, lifting_size, matrix_name)
    return as_sparse(loaded.formula)


@takes_sparse
@documented(FILE_PARAMETERS)
def write_formula(F: SparseFormula, path: File, *, format: str | None = None) -> None:
    """Write a formula to a file. If that fails, an existing file stays as it was.

    Parameters
    ----------
    {F}
    {writing}

    See Also
    --------
    xorsat_nx.write_formula : The same function on a graph.
    read_formula : Read a formula from a file.

    Examples
    --------
    >>> xs.sparse.write_formula(xs.SparseFormula([[1, 0, 1]], [1]), "-")
    p cnf 3 1
    x 1 3 0
    """
    save(F, path, format)


@takes_sparse
@documented(EQUATION_PARAMETERS)
def equations(
    F: SparseFormula, clauses: ArrayLike | None = None, *, style: str = "unicode"
) -> list[str]:
    """Write clauses as equations. The variable with index 0 is called x1.

    Parameters
    ----------
    {F}
    clauses : array_like of int or bool, optional
        The clauses to write, as indices or as a mask. The default is all of them.
    {style}

    See Also
    --------
    xorsat_nx.equations : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.equations(xs.sparse.from_clauses([[1, -4], [2]]), [0])
    ['x1 ⊕ x4 = 0']
    """
    rows = range(F.n_clauses) if clauses is None else numbered(F, clauses, CLAUSE, "clauses")
    return equations_of(unwrap(F), rows, style)


@takes_sparse
@documented()
def substitute(F: SparseFormula, values: Mapping[int, int] | ArrayLike) -> SparseFormula:
    """Replace some variables by values.

    The indices of the result shift, and its `original_variables` and `original_clauses` give the
    old ones.

    Parameters
    ----------
    {F}
    values : dict or array_like
        Either ``{index: bit}``, or n entries with -1 for the variables that stay.

    See Also
    --------
    xorsat_nx.substitute : The same function on a graph.

    Examples
    --------
    >>> H = xs.sparse.substitute(xs.sparse.from_clauses([[1], [1, 2, 3]]), {0: 1})
    >>> H, H.original_variables.tolist()
    (SparseFormula(2 variables, 1 clause), [1, 2])
    """
    system = unwrap(F)
    if isinstance(values, Mapping):
        chosen = validation.indices(list(values), "values", system.n)
        given = np.full(system.n, -1, np.int8)
        given[chosen] = validation.bits(list(values.values()), "values", len(chosen))
    else:
        given = validation.vector(values, "values")
        if len(given) != system.n:
            raise FormulaError(
                f"values must hold {system.n:,} entries, with -1 for the variables that stay, "
                f"not {len(given):,}"
            )
    assigned = given != -1
    bits = validation.bits(np.where(assigned, given, 0), "values", system.n)
    return wrap(system.substitute(assigned, bits))


@takes_sparse
@documented()
def subformula(F: SparseFormula, clauses: ArrayLike) -> SparseFormula:
    """Cut out some clauses, whole, with their variables.

    The indices of the result shift, and its `original_variables` and `original_clauses` give the
    old ones. Equations and pictures keep the old names.

    Parameters
    ----------
    {F}
    clauses : array_like
        The indices of the clauses to keep, or a boolean mask. They stay in the formula's order.

    See Also
    --------
    xorsat_nx.subformula : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.equations(xs.sparse.subformula(xs.sparse.from_clauses([[1, 2], [2, 3]]), [1]))
    ['x2 ⊕ x3 = 1']
    """
    return wrap(unwrap(F).piece(validation.indices(clauses, "clauses", F.n_clauses)))


@takes_sparse
@documented(_PARAMETERS)
def violated_clauses(F: SparseFormula, assignment: ArrayLike) -> Indices:
    """Find the indices of the clauses that an assignment violates, in increasing order.

    Parameters
    ----------
    {F}
    {assignment}

    See Also
    --------
    is_solution : Tell whether no clause is violated.
    xorsat_nx.violated_clauses : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.violated_clauses(xs.sparse.from_clauses([[1, 2], [1, -2]]), [1, 0]).tolist()
    [1]
    """
    values = validation.bits(assignment, "assignment", F.n_variables)
    return np.flatnonzero(unwrap(F).violated(values))


@takes_sparse
@documented(_PARAMETERS)
def is_solution(F: SparseFormula, assignment: ArrayLike) -> bool:
    """Tell whether an assignment satisfies every clause.

    Parameters
    ----------
    {F}
    {assignment}

    See Also
    --------
    violated_clauses : Find the clauses that are violated.
    xorsat_nx.is_solution : The same function on a graph.

    Examples
    --------
    >>> xs.sparse.is_solution(xs.sparse.from_clauses([[1, 2]]), [1, 0])
    True
    """
    return violated_clauses(F, assignment).size == 0
