"""MacKay's alist format for LDPC codes: sizes, largest weights, weights, columns, rows."""

from itertools import pairwise
from typing import IO

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import pointers
from ..utils.errors import FormulaError
from ..utils.types import Indices
from .streams import Reading
from .surroundings import take_remarks
from .tables.remarks import apply_remarks
from .tokens import Tokens, tokenize

_CAUSES = "whether the alist is cut off, 0-based, non-binary or in the short form"
_OPENING = 4  # the numbers before the weights: two sizes, and two largest weights


def read(text: bytes) -> Reading:
    text, remarks = take_remarks(text)
    tokens = tokenize(text)
    if tokens.line_ends[:2].tolist() == [3, 5]:  # the order of the field follows the sizes
        raise FormulaError(
            f"it is a non-binary alist over GF({tokens.values[2]}), and only binary codes are read"
        )
    return apply_remarks(_system(tokens), remarks)


def _system(tokens: Tokens) -> System:
    values = tokens.values
    if values.min(initial=0) < 0:
        raise FormulaError(f"line {tokens.line_of(np.argmin(values))}: an alist has no minus signs")
    if len(values) < _OPENING:
        raise FormulaError("the alist is cut off before the end of its two opening lines")
    n, m = values[:2].tolist()
    body = _OPENING + n + m
    if len(values) < body:
        raise FormulaError(
            f"line {tokens.line_of(0)}: the alist declares {n:,} columns and {m:,} rows, but "
            f"ends before it has listed their weights; check the sizes, and {_CAUSES}"
        )
    weights = values[_OPENING:body]
    if weights.max(initial=0) > max(n, m):
        line = tokens.line_of(_OPENING + np.argmax(weights))
        raise FormulaError(f"line {line}: the weight {weights.max():,} exceeds the matrix's size")
    entries = body + np.flatnonzero(values[body:])  # zeros are padding
    half = int(weights[:n].sum())
    if half != weights[n:].sum() or len(entries) != 2 * half:
        raise FormulaError(
            f"line {tokens.line_of(_OPENING)}: the column weights sum to {half:,} and the row "
            f"weights to {weights[n:].sum():,}, but {len(entries):,} indices follow, and each "
            f"entry needs one in both halves; check {_CAUSES}"
        )
    column, row = _half(tokens, entries[:half], weights[:n], m)
    by_column = np.sort(row * n + column)
    row, column = _half(tokens, entries[half:], weights[n:], n)
    listed = row * n + column
    by_row = np.sort(listed)
    repeated = by_row[1:][by_row[1:] == by_row[:-1]]
    if repeated.size or (by_row != by_column).any():
        suspects = np.isin(listed, repeated) | ~np.isin(listed, by_column)
        at = int(np.argmax(suspects))
        raise FormulaError(
            f"line {tokens.line_of(entries[half + at])}: the two halves of the alist disagree on, "
            f"or repeat, row {row[at] + 1}, column {column[at] + 1}"
        )
    indices = (by_row % max(n, 1)).astype(np.int32)
    return System(n, pointers(weights[n:]), indices, np.zeros(m, np.uint8))


def _half(tokens: Tokens, entries: Indices, weights: Indices, size: int) -> tuple[Indices, Indices]:
    """For each entry, whose list it is in and the 0-based index that it gives."""
    indices = tokens.values[entries]
    if indices.max(initial=0) > size:
        line = tokens.line_of(entries[np.argmax(indices)])
        raise FormulaError(f"line {line}: the index {indices.max():,} is beyond the size {size:,}")
    return np.repeat(np.arange(len(weights)), weights), indices - 1


def write(system: System, stream: IO[bytes]) -> None:
    if system.rhs.any():
        raise FormulaError(
            "an alist cannot hold the right-hand side, which is not 0; write DIMACS, .mtx or .npz"
        )
    if not system.n or not system.m:
        raise FormulaError("an alist needs a variable and a clause; write DIMACS, .mtx or .npz")
    halves = (system.matrix().tocsc(), system.matrix())
    weights = [np.diff(half.indptr).tolist() for half in halves]

    def write_line(numbers: list[int]) -> None:
        stream.write(" ".join(map(str, numbers)).encode() + b"\n")

    for numbers in ([system.n, system.m], list(map(max, weights)), *weights):
        write_line(numbers)
    for half, widest in zip(halves, map(max, weights), strict=True):
        indices = (half.indices + 1).tolist()
        for start, stop in pairwise(half.indptr.tolist()):
            write_line(indices[start:stop] + [0] * (widest - stop + start))
