"""Quasi-cyclic codes: a line `COLUMNS ROWS Z`, and a base matrix of shifts."""

import re

import numpy as np

from ...model.sparse_formula import System
from ...utils.capacity import check_size, require_memory
from ...utils.compressed_rows import pointers
from ...utils.errors import FormulaError
from ...utils.types import Indices
from ...utils.wording import counted
from ..streams import Reading
from ..surroundings import Remark, take_remarks
from ..tokens import Tokens, line_at, tokenize_table
from .printed import looks_printed, row_cells, unwrap_matrix
from .remarks import apply_remarks

# The memory at its peak, while the blocks are joined.
_BYTES_PER_ONE = 24
_BYTES_PER_ROW = 13


def read(text: bytes, lifting_size: int | None = None) -> Reading:
    """With a `lifting_size`, the file may be the base matrix alone."""
    tokens, remarks = _numbers(text)
    if lifting_size is None or _has_header(tokens, lifting_size):
        base, size = _declared_base(tokens)
        if lifting_size not in (None, size):
            raise FormulaError(
                f"line {tokens.line_numbers[0]} declares the lifting size {size:,}, "
                f"but {lifting_size:,} was given"
            )
    else:
        base = _table(tokens)
        size = lifting_size
    return apply_remarks(_lifted(base, size), remarks)


def check_base(text: bytes) -> None:
    """Refuse numbers that are unlikely to be shifts, such as lists of indices or words of bits."""
    tokens, _ = _numbers(text)
    base = _table(tokens)
    is_wide = len(base) < base.shape[1]  # a code has more bits than checks
    are_indices = (np.diff(base) > 0).all()
    if not is_wide or are_indices or not re.search(rb"[-2-9]", text):
        raise FormulaError("it is no base matrix")


def _numbers(text: bytes) -> tuple[Tokens, list[Remark]]:
    if looks_printed(text):
        text, rows, remarks = unwrap_matrix(text)
        starts, contents = zip(*rows, strict=True)
        tokens = tokenize_table(b"\n".join(b",".join(row_cells(row)) for row in contents))
        tokens = tokens._replace(line_numbers=np.array([line_at(text, at) for at in starts]))
    else:
        text, remarks = take_remarks(text)
        tokens = tokenize_table(text)
    if not tokens.values.size:
        raise FormulaError("it holds no base matrix")
    if tokens.values.min() < -1:
        raise FormulaError(
            f"line {tokens.line_of(np.argmin(tokens.values))}: a shift is at least 0, or -1 for a "
            f"zero block, not {tokens.values.min()}"
        )
    return tokens, remarks


def _has_header(tokens: Tokens, lifting_size: int) -> bool:
    widths = tokens.widths
    if widths[0] != 3 or len(widths) == 1:
        return False
    return bool(widths[1] != 3 or tokens.values[:3].tolist() == [3, len(widths) - 1, lifting_size])


def _declared_base(tokens: Tokens) -> tuple[Indices, int]:
    line = tokens.line_numbers[0]
    if tokens.line_ends[0] != 3 or tokens.values[:3].min() < 1:
        raise FormulaError(
            f"line {line}: the base matrix of a quasi-cyclic code needs its lifting size Z, either "
            "in a first line 'COLUMNS ROWS Z' or as lifting_size (--lifting-size)"
        )
    rows, size = tokens.values[1:3].tolist()
    table = _table(tokens, first=1)
    punctured = len(table) == rows + 1 and np.isin(table[-1], (0, 1)).all()
    if len(table) - punctured != rows:
        raise FormulaError(
            f"line {line} declares a base matrix of {counted(rows, 'row')}, but the file "
            f"holds {len(table):,}; only a puncturing pattern of 0s and 1s may follow"
        )
    return table[:rows], size


def _table(tokens: Tokens, first: int = 0) -> Indices:
    """The lines of numbers from the `first` on. A line before them declares their width."""
    columns = tokens.values[0] if first else tokens.widths[0]
    widths = tokens.widths
    lines = tokens.line_numbers
    wrong = first + np.flatnonzero(widths[first:] != columns)
    if wrong.size:
        raise FormulaError(
            f"line {lines[wrong[0]]}: the row has {counted(int(widths[wrong[0]]), 'shift')}, but "
            f"by line {lines[0]} the base matrix has {counted(columns, 'column')}"
        )
    return tokens.values[widths[:first].sum() :].reshape(-1, columns)


def _lifted(base: Indices, size: int) -> System:
    """The matrix in which each shift has become a block of `size` rows and columns."""
    m, n = len(base) * size, base.shape[1] * size
    ones = int(np.count_nonzero(base >= 0)) * size
    check_size(n, m, ones)
    needed = _BYTES_PER_ONE * ones + _BYTES_PER_ROW * m
    require_memory(needed, f"a code with Z = {size:,}", "check the lifting size")
    offsets = np.arange(size)[:, None]
    blocks = []
    for shifts in base:
        filled = np.flatnonzero(shifts >= 0)
        blocks.append((filled * size + (offsets + shifts[filled]) % size).astype(np.int32).ravel())
    indptr = pointers(np.repeat((base >= 0).sum(axis=1), size))
    return System(n, indptr, np.concatenate(blocks), np.zeros(m, np.uint8))
