"""The clauses of each variable."""

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import row_of_entries
from ..utils.types import Array
from .bit_blocks import prefetch
from .jit import Kernel

_AHEAD = 16


def by_column(system: System, payload: Array | None = None) -> tuple[Array, Array]:
    """Column pointers, and the clause of each entry, or else its int32 `payload`, by column."""
    if payload is None:
        payload = row_of_entries(system.indptr)
    colptr = np.zeros(system.n + 2, np.int32)
    rearranged = np.empty(len(payload), np.int32)
    _counting_sort(system.indices, payload, colptr, rearranged)
    return colptr[:-1], rearranged


@Kernel
def _counting_sort(indices: Array, payload: Array, colptr: Array, rearranged: Array) -> None:
    for x in indices:
        colptr[x + 2] += 1
    for x in range(2, len(colptr)):
        colptr[x] += colptr[x - 1]
    for entry in range(len(indices)):
        if entry + 2 * _AHEAD < len(indices):
            prefetch(colptr, indices[entry + 2 * _AHEAD] + 1)
            prefetch(rearranged, colptr[indices[entry + _AHEAD] + 1])
        cursor = indices[entry] + 1
        rearranged[colptr[cursor]] = payload[entry]
        colptr[cursor] += 1
