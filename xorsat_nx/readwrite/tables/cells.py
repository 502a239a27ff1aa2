"""Splitting a line of a matrix into cells, and reading the cells as bits."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...model.sparse_formula import System
from ...utils.capacity import check_size, require_memory
from ...utils.compressed_rows import pointers
from ...utils.errors import FormulaError
from ...utils.types import Array
from ...utils.wording import counted
from ..streams import shown
from ..surroundings import ERROR_CELL

AS_BITS = bytes.maketrans(b"01", b"\0\1")
MAX_KNOWN_ROWS = 5000  # a reader remembers the bits of this many different rows

_NUMBER = re.compile(rb"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:e[-+]?\d++)?")
_MISSING = re.compile(rb"-?inf(?:inity)?|nan|n/?a|null|none|#" + ERROR_CELL)
_ELLIPSIS = re.compile(r"\.\.\.|…|⋮|⋱|⋯|<<\d+>>".encode())
_QUOTED = re.compile(rb'"[^"]*"')
_SPACED_NUMBERS = re.compile(rb"(?<!\S)[\d.]+ +[\d.]")
_DECIMAL_COMMA = re.compile(rb",(?<=\d,)\d++(e[-+]?\d+)?\s+[-+]?\d")  # as in "1,0 0,0"
_PADDED_NUMBER = re.compile(rb"[-+]?0\d")
# Two bits, and then the only bar or "=", which one cell follows. More bars may frame the row.
_AUGMENTED = re.compile(
    rb"(?:\s*\|)?([^|=]*(?<![\w.])(?:[01](?:\.[0e+]*)?[\s,;]++[01][0e+.]*+|[01]{2,}+))"
    rb"[\s,;]*+[|=][\s,;]*([\w.+]+)[\s,;|]*"
)
_BYTES_PER_ONE = 13  # what an entry or a row takes while the system is built
_PADDING = b" \t\"'"
_TRUTH_VALUES = {b"false": 0.0, b"true": 1.0}


class NotBinary(FormulaError):
    """A cell holds a number other than 0 and 1, so the file may be in another format."""


class TableLine(NamedTuple):
    number: int
    start: int  # the position in the file
    text: bytes  # without the comment
    cells: list[bytes]
    comment: bytes | None = None
    is_augmented: bool = False  # whether a bar or "=" stands before the last cell


def split_cells(line: bytes) -> list[bytes]:
    """The cells of a line, without their padding and without the empty ones at the end."""
    cells = _split_at_separator(line.rstrip(b" \t\n\v\f,;|"))
    joined = b"".join(cells)
    if joined != joined.translate(None, _PADDING):
        cells = [cell.strip(_PADDING) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return split_digits(cells)


def augmented_cells(line: bytes) -> list[bytes] | None:
    """The cells of a row of (A | b), such as "1 1 0 | 1" or "110 = 1". None for other lines."""
    row = _AUGMENTED.fullmatch(line) if b"|" in line or b"=" in line else None
    return [*split_cells(row[1]), row[2]] if row else None


def _split_at_separator(line: bytes) -> list[bytes]:
    """Semicolons and bars come first, then commas, then tabs, and then spaces."""
    unquoted = _QUOTED.sub(b"q", line)
    if b";" in unquoted or b"|" in unquoted:
        return line.replace(b"|", b";").split(b";")
    has_blanks = b" " in unquoted or b"\t" in unquoted
    if b"," in unquoted and not (has_blanks and _DECIMAL_COMMA.search(unquoted)):
        return _QUOTED.sub(lambda cell: cell[0].replace(b",", b"."), line).split(b",")
    if b"\t" in line.strip():
        # Spaces belong to a name in "row 1<tab>0<tab>1", but separate cells in "0 1<tab>1 0".
        begins_with_name = line.removeprefix(b"\t")[:1].isalpha()
        if b" " not in unquoted.strip() or (begins_with_name and not _SPACED_NUMBERS.search(line)):
            return line.lstrip(b" ").split(b"\t")
    return line.split()


def split_digits(cells: list[bytes]) -> list[bytes]:
    """A row written as one word, such as 0110, has a cell for each digit."""
    if len(cells) == 1 and cells[0] and not cells[0].strip(b"01"):
        return [cells[0][i : i + 1] for i in range(len(cells[0]))]
    return cells


@lru_cache(maxsize=256)
def value_of(cell: bytes) -> float | None:
    return float(cell.replace(b",", b".")) if _NUMBER.fullmatch(cell) else _TRUTH_VALUES.get(cell)


@lru_cache(maxsize=256)
def is_bit(cell: bytes) -> bool:
    """Whether a cell is 0 or 1 in some spelling. 0001 is no single bit."""
    return value_of(cell) in (0, 1) and not _PADDED_NUMBER.match(cell)


def is_word(cell: bytes) -> bool:
    """Whether a cell is text, and neither bits, nor a number, nor the mark of a missing one."""
    return bool(cell.strip(b"01 ")) and value_of(cell) is None and not _MISSING.fullmatch(cell)


def counts_up(cells: list[bytes]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as the numbers of rows and columns."""
    return any(all(value_of(c) == i for i, c in enumerate(cells, start)) for start in (0, 1))


def row_bits(cells: list[bytes], line: int, first_column: int = 1) -> bytes:
    """One byte, 0 or 1, for each cell."""
    joined = b"".join(cells)
    if len(joined) == len(cells) and all(cells) and not joined.strip(b"01"):
        return joined.translate(AS_BITS)
    bit_of = {}
    for cell in dict.fromkeys(cells):
        if not is_bit(cell):
            raise _not_a_bit(cell, line, first_column + cells.index(cell))
        bit_of[cell] = value_of(cell) == 1
    return bytes(map(bit_of.__getitem__, cells))


def _not_a_bit(cell: bytes, line: int, column: int) -> FormulaError:
    refuse_ellipsis(cell, line)
    found = shown(cell) if cell else "an empty cell"
    fault = f"line {line}, column {column}: expected 0 or 1, found {found}"
    if value_of(cell) is not None and not _PADDED_NUMBER.match(cell):
        return NotBinary(f"{fault}; other entries are never reduced mod 2")
    if re.fullmatch(rb"[-\d\s.,;]+", cell):  # as in "0001 0000" or "1 2,1"
        fault += "; give each variable a column of its own, and separate all cells alike"
    return FormulaError(fault)


def refuse_ellipsis(text: bytes, line: int) -> None:
    if match := _ELLIPSIS.search(text):
        raise FormulaError(
            f"line {line}: the matrix is elided at {shown(match[0])}, so entries are missing; "
            "print it in full or save it, as numpy.savetxt does"
        )


def check_like_first(row: TableLine, first: TableLine) -> None:
    """All rows are equally wide, and either all or none of them mark a right-hand side."""
    if len(row.cells) != len(first.cells) or not row.cells:
        refuse_ellipsis(row.text, row.number)
        raise FormulaError(
            f"line {row.number}: the row has {counted(len(row.cells), 'cell')}, "
            f"but the first row (line {first.number}) has {len(first.cells):,}"
        )
    if row.is_augmented != first.is_augmented:
        raise FormulaError(
            f"line {row.number}: either this row or the first (line {first.number}) has a bar or "
            "'=' before its last cell; mark the right-hand side in every row, or in none"
        )


def several_matrices(line: int) -> FormulaError:
    return FormulaError(
        f"line {line}: a second matrix begins, and the file must hold only one; "
        "a right-hand side goes into a file of its own, for rhs (--rhs)"
    )


def system_from_table(table: Array) -> System:
    """The homogeneous system of a checked array of 0s and 1s."""
    m, n = table.shape
    ones = int(np.count_nonzero(table))
    check_size(n, m, ones)
    needed = table.size + _BYTES_PER_ONE * (ones + m)
    require_memory(needed, f"a matrix of {m:,} rows", "read it on a larger machine")
    table = table.view(bool)
    indptr = pointers(table.sum(axis=1, dtype=np.int32))
    places = np.flatnonzero(table)
    places %= max(n, 1)
    return System(n, indptr, places.astype(np.int32), np.zeros(m, np.uint8))
