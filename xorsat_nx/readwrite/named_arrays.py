"""Choosing the matrix and its right-hand side among the arrays of a .npz or .mat file."""

from collections.abc import Iterable
from math import prod
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..model.sparse_formula import SparseFormula, unwrap
from ..utils.errors import FormulaError, warn
from .streams import Reading

_MAX_LISTED = 8  # a message names this many arrays
_RHS_NAMES = ("rhs", "b", "syndrome", "parity")  # the first that a file has is taken


def choose_system(arrays: dict[str, Any], matrix_name: str | None, default: str = "") -> Reading:
    """The arrays that are left over get a warning, unless they are mere numbers.

    If the user has named the matrix, only those get one that could be its right-hand side.
    """
    chosen = matrix_name or default
    vectors = [name for name in arrays if name != chosen and not _is_matrix(arrays[name])]
    named = (name for wanted in _RHS_NAMES for name in vectors if name.lower() == wanted)
    rhs = next(named, None) if len(arrays) > 1 else None
    others = {name: array for name, array in arrays.items() if name != rhs}
    name = chosen or _only_matrix(others)
    if name not in others:
        raise FormulaError(f"it holds no matrix {name!r}, but {listed(arrays)}")
    try:
        system = unwrap(SparseFormula(others.pop(name), arrays[rhs] if rhs else None))
    except FormulaError as error:
        meaning = f" and b = {rhs}" if rhs else ""
        raise FormulaError(f"with A = {name}{meaning}, {error}") from error
    if matrix_name:
        skipped = [key for key in vectors if key in others and prod(others[key].shape) == system.m]
    else:
        skipped = [key for key, array in others.items() if array.size > 1 or system.m == 1]
    if skipped:
        warn(f"read {name} and skipped {listed(skipped)}; a right-hand side must be named rhs")
    return Reading(system, rhs and f"the array {rhs}")


def _only_matrix(arrays: dict[str, Any]) -> str:
    """The only array, or the 0/1 matrix named H or A, or the only 0/1 matrix."""
    binary = [name for name, array in arrays.items() if _is_binary(array)]
    named = [name for name in binary if name in ("H", "A")]
    matrices = [name for name in binary if _is_matrix(arrays[name])]
    for candidates in (list(arrays), named, matrices):
        if len(candidates) == 1:
            return candidates[0]
    raise FormulaError(
        f"it holds {listed(arrays)}; choose a matrix of 0s and 1s with matrix_name (--matrix-name)"
    )


def _is_matrix(array: Any) -> bool:
    """MATLAB gives vectors and numbers two dimensions too."""
    return len(array.shape) == 2 and min(array.shape) > 1


def _is_binary(array: Any) -> bool:
    values = array.data if sp.issparse(array) else array
    return 0 not in array.shape and bool(np.all((values == 0) | (values == 1)))


def listed(names: Iterable[str]) -> str:
    return ", ".join(list(names)[:_MAX_LISTED]) or "nothing"
