"""Making, reading, writing and checking sparse formulas."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..generators.poisson import random_system
from ..model.convert import as_sparse, system_from_clauses
from ..model.guards import takes_sparse
from ..model.sparse_formula import SparseFormula, unwrap, wrap
from ..readwrite.files import load, save
from ..readwrite.streams import File
from ..utils import validation
from ..utils.errors import FormulaError
from ..utils.types import Array, MatrixLike, Seed


def random_formula(
    n: int,
    d: float | None = None,
    k: int = 3,
    *,
    m: int | None = None,
    planted: bool = False,
    seed: Seed = None,
) -> SparseFormula:
    """Draw the formula that `xorsat_nx.random_formula` draws from the same arguments.

    Parameters
    ----------
    n, d, k, m, planted, seed
        As for `xorsat_nx.random_formula`.

    Returns
    -------
    SparseFormula

    Examples
    --------
    >>> xs.sparse.random_formula(10**5, m=80_000, seed=1)
    SparseFormula(100,000 variables, 80,000 clauses)
    """
    return wrap(random_system(n, d, k, m, planted, seed))


def from_clauses(
    clauses: Iterable[Iterable[int]], parities: object = None, *, n: int | None = None
) -> SparseFormula:
    """Build a formula from lists of 1-based literals.

    Parameters
    ----------
    clauses, parities, n
        As for `xorsat_nx.from_clauses`.

    Returns
    -------
    SparseFormula
    """
    return wrap(system_from_clauses(clauses, parities, n))


def from_matrix(A: object, b: object = None) -> SparseFormula:
    """Build the formula ``A σ = b``; the same as ``SparseFormula(A, b)``.

    Parameters
    ----------
    A, b
        As for `xorsat_nx.from_matrix`.

    Returns
    -------
    SparseFormula
    """
    return SparseFormula(A, b)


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
    """Read a formula straight into arrays.

    Parameters
    ----------
    path, format, xor_only, transpose, rhs
        As for `xorsat_nx.read_formula`.

    Returns
    -------
    SparseFormula
    """
    return as_sparse(load(path, format, xor_only, transpose, rhs, lifting_size, matrix_name))


@takes_sparse
def write_formula(F: SparseFormula, path: File, *, format: str | None = None) -> None:
    """Write a formula. A failure leaves an existing file as it was.

    Parameters
    ----------
    F : SparseFormula
    path, format
        As for `xorsat_nx.write_formula`.
    """
    save(F, path, format)


@takes_sparse
def substitute(F: SparseFormula, values: Mapping[Any, int] | object) -> SparseFormula:
    """Replace variables by values.

    Parameters
    ----------
    F : SparseFormula
    values : dict or array
        ``{index: bit}``, or an array of n entries with -1 for the variables that stay.

    Returns
    -------
    SparseFormula
        The formula on the other variables, so the indices shift; `original_variables` and
        `original_clauses` lead back. Satisfied clauses go, and a violated one stays as 0 = 1.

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
def violated_clauses(F: SparseFormula, assignment: object) -> Array:
    """Give the indices of the clauses that an assignment violates.

    Parameters
    ----------
    F : SparseFormula
    assignment : sequence of n bits

    Returns
    -------
    numpy.ndarray of int
    """
    values = validation.bits(assignment, "assignment", F.n_variables)
    return np.flatnonzero(unwrap(F).violated(values))


@takes_sparse
def is_solution(F: SparseFormula, assignment: object) -> bool:
    """Tell whether an assignment satisfies every clause.

    Parameters
    ----------
    F : SparseFormula
    assignment : sequence of n bits

    Returns
    -------
    bool
    """
    return violated_clauses(F, assignment).size == 0
