"""Checking a user's matrix and turning it into compressed rows."""

from typing import Any

import numpy as np
import scipy.sparse as sp

from ..utils.capacity import check_size, require_memory
from ..utils.compressed_rows import pointers
from ..utils.errors import FormulaError, warn
from ..utils.types import Array, Indices
from ..utils.validation import plain_array
from ..utils.wording import brief

# The memory that `binary_pattern` needs at its peak.
_BYTES_PER_ROW = 20
_BYTES_PER_ENTRY = 52


def binary_pattern(A: object) -> tuple[Indices, Indices, int]:
    """New sorted `indptr` and `indices` of a 0/1 matrix, and its number of columns."""
    matrix = A if sp.issparse(A) else plain_array(A, "A")
    _warn_of_named_rhs(A)
    rows, columns, values, (m, n) = _entries(matrix)
    wrong = np.flatnonzero((values != 0) & (values != 1))
    if wrong.size:
        at = wrong[0]
        raise _not_binary(rows[at], columns[at], f"is {brief(values[at])}")
    ones = values != 0
    keys = rows[ones].astype(np.int64) * n + columns[ones]
    keys.sort()
    repeated = np.flatnonzero(keys[1:] == keys[:-1])
    if repeated.size:
        row, column = divmod(keys[repeated[0]], n)
        raise _not_binary(row, column, "is stored twice, which sums to 2")
    rows, columns = np.divmod(keys, max(n, 1))
    return pointers(np.bincount(rows, minlength=m)), columns.astype(np.int32), n


def _not_binary(row: int, column: int, fault: str) -> FormulaError:
    return FormulaError(
        f"the matrix entry A[{row}, {column}] {fault}; entries must be 0 or 1 and are never "
        "reduced mod 2"
    )


def _warn_of_named_rhs(A: object) -> None:
    for name in getattr(A, "columns", ()):
        if str(name).strip().lower() in ("rhs", "parity", "syndrome"):
            warn(
                f"the column {name!r} of A counts as a variable; if it is the right-hand side, "
                f"pass A.drop(columns={name!r}) and b=A[{name!r}]"
            )


def _entries(A: Any) -> tuple[Indices, Indices, Array, tuple[int, int]]:
    if len(A.shape) != 2 or A.dtype.kind not in "biuf":
        raise FormulaError(
            f"A must be a two-dimensional matrix of 0s and 1s, not {A.dtype} of shape {A.shape}"
        )
    m, n = map(int, A.shape)
    check_size(n, m)  # before the entries are counted, which is slow in a huge matrix
    entries = int(A.nnz if sp.issparse(A) else np.count_nonzero(A))
    check_size(n, m, entries)
    require_memory(
        _BYTES_PER_ROW * m + _BYTES_PER_ENTRY * entries,
        f"a matrix of {m:,} rows and {entries:,} nonzero entries",
        "check its shape, or use a larger machine",
    )
    if not sp.issparse(A):
        rows, columns = np.nonzero(A)
        return rows, columns, A[rows, columns], (m, n)
    try:
        # scipy's conversions trust the index arrays, so check them on a copy first.
        if A.format in ("csr", "csc", "bsr"):
            if np.any(A.indptr[1:] < A.indptr[:-1]):
                raise ValueError("indptr decreases")
            A = A.copy()
            A.check_format(full_check=True)
        coo = A.tocoo()
        rows, columns = coo.row, coo.col
        if not len(rows) == len(columns) == len(coo.data):
            raise ValueError("its index and data arrays differ in length")
        if np.any((rows < 0) | (rows >= m) | (columns < 0) | (columns >= n)):
            raise ValueError("an index lies outside its shape")
    except (ValueError, TypeError, IndexError) as error:
        raise FormulaError(f"the sparse matrix A is corrupt: {error}") from error
    return rows, columns, coo.data, (m, n)
