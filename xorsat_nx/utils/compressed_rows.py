"""Array idioms for matrices in compressed rows."""

import numpy as np

from .types import Array


def pointers(lengths: Array) -> Array:
    """Where each row starts, and where the last one ends."""
    indptr = np.zeros(len(lengths) + 1, np.int32)
    np.cumsum(lengths, out=indptr[1:])
    return indptr


def row_of_entries(indptr: Array) -> Array:
    return np.repeat(np.arange(len(indptr) - 1, dtype=np.int32), np.diff(indptr))


def entries_of_rows(indptr: Array, rows: Array) -> Array:
    """The positions of all entries of the given rows, row after row."""
    lengths = indptr[rows + 1] - indptr[rows]
    starts = pointers(lengths)
    entries: Array = np.repeat(indptr[rows] - starts[:-1], lengths)
    entries += np.arange(starts[-1], dtype=np.int32)
    return entries


def row_sums(indptr: Array, values: Array) -> Array:
    # Unlike np.add.reduceat, this is right for empty rows.
    return np.diff(pointers(values)[indptr])


def row_parities(indptr: Array, values: Array) -> Array:
    return (row_sums(indptr, values) & 1).astype(np.uint8)


def row_maxima(indptr: Array, values: Array) -> Array:
    """The largest value in each row; 0 for an empty row."""
    maxima = np.zeros(len(indptr) - 1, values.dtype)
    filled = np.diff(indptr) > 0
    maxima[filled] = np.maximum.reduceat(values, indptr[:-1][filled])
    return maxima
