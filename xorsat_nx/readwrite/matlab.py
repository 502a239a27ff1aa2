"""MATLAB's .mat files up to version 7, through scipy."""

import io
import math
import re
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.errors import FormulaError, warn
from ..utils.limits import require_memory
from .arrays import CHOOSE, RHS_KEYS, as_sparse_array, named_array, reading

MAGIC = re.compile(rb"MATLAB \d\.\d MAT-file.{100,110}?(?:IM|MI)", re.DOTALL)
_NUMERIC = re.compile(r"double|single|logical|sparse|u?int\d+")


def read(data: bytes, matrix_name: str | None = None) -> System:
    arrays = _numeric_arrays(data)
    rhs_names = [
        name
        for name, array in arrays.items()
        if name != matrix_name
        and (name in RHS_KEYS or (name.lower() in RHS_KEYS and 1 in array.shape))
    ]
    if len(arrays) == 1:
        rhs_names = []
    if len(rhs_names) > 1:
        raise FormulaError(f"it holds the right-hand sides {', '.join(rhs_names)}; save only one")
    binary = [name for name in arrays if name not in rhs_names and _is_binary(arrays[name])]
    name = _chosen(binary, arrays) if matrix_name is None else named_array(matrix_name, arrays)
    try:
        rhs = arrays[rhs_names[0]] if rhs_names else None
        system = unwrap(SparseFormula(arrays[name], rhs))
    except FormulaError as error:
        meaning = f" and b = {rhs_names[0]}" if rhs_names else ""
        raise FormulaError(f"with A = {name}{meaning}, {error}") from error
    for other in sorted(arrays.keys() - {name, *rhs_names}):
        if other in binary and sorted(arrays[other].shape) == [1, system.m] and system.m > 1:
            warn(f"skipped the vector {other}; name it rhs if it is the right-hand side of {name}")
        elif other == "H" and other not in binary and matrix_name is None:
            warn(f"read the matrix {name}, because H has entries other than 0 and 1")
    return system


def _numeric_arrays(data: bytes) -> dict[str, Any]:
    import scipy.io

    if data.startswith(b"MATLAB 7.3"):
        raise FormulaError("it is a MATLAB file of version 7.3, which is not read; save with -v7")
    with reading(".mat"):
        listed = scipy.io.whosmat(io.BytesIO(data))
        shapes = {name: shape for name, shape, kind in listed if _NUMERIC.fullmatch(kind)}
        # A logical matrix may be dense or sparse, and zlib packs at most 1,032 bytes into one.
        entries = sum(math.prod(shape) for _, shape, kind in listed if kind in ("double", "single"))
        needed = min(10 * entries, 10_000 * len(data))
        require_memory(needed, "unpacking it", "save the matrix alone, and as a sparse one")
        load = as_sparse_array(scipy.io.loadmat)
        loaded = load(io.BytesIO(data), variable_names=list(shapes))
        if not shapes:
            found = ", ".join(f"{name} ({kind})" for name, _, kind in listed[:8]) or "nothing"
            raise FormulaError(f"it holds no matrix, but {found}")
        return {name: loaded[name] for name in shapes if not name.startswith("__")}


def _is_binary(array: Any) -> bool:
    values = array.data if sp.issparse(array) else array
    is_matrix = len(array.shape) == 2 and 0 not in array.shape
    return is_matrix and bool(np.all((values == 0) | (values == 1)))


def _chosen(binary: list[str], arrays: dict[str, Any]) -> str:
    """The only 0/1 matrix, or else the one named H or A. MATLAB's scalars are matrices too."""
    named = [name for name in binary if name in ("H", "A")]
    matrices = [name for name in binary if min(arrays[name].shape) > 1]
    if len(named) == 1 or len(matrices) == 1:
        return (named if len(named) == 1 else matrices)[0]
    if len(arrays) == 1:
        return next(iter(arrays))  # if it is not binary, the entry at fault is named later
    sizes = ", ".join(
        f"{name} ({' × '.join(map(str, arrays[name].shape))})" for name in (binary or [*arrays])[:8]
    )
    if matrices or named:
        raise FormulaError(f"it holds the 0/1 matrices {sizes}; {CHOOSE}")
    raise FormulaError(f"none of {sizes} is a matrix of 0s and 1s")
