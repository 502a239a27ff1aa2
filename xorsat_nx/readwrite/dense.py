"""A matrix of 0s and 1s as text or CSV, as programs, editors and spreadsheets save it."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import TypeAlias

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import pointers
from ..utils.errors import FormulaError
from ..utils.limits import check_size
from ..utils.wording import counted

Row: TypeAlias = tuple[int, list[bytes]]  # the line's number and its cells

_MAX_HEADING_LINES = 10
_RHS_HEADINGS = (b"rhs", b"parity", b"syndrome", b"b", b"y")
_WORDS = {b"false": 0.0, b"true": 1.0}
_NUMBER = re.compile(rb"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:e[-+]?\d++)?")
_ERROR_CELL = rb"(?:n/a|div/0!|value!|ref!|name\?|num!|null!)"  # after the # of a spreadsheet
_COMMENT = re.compile(rb"#(?!" + _ERROR_CELL + rb").*")
_MISSING = re.compile(rb"-?inf(?:inity)?|nan|n/?a|null|none|#" + _ERROR_CELL)
_NUMBERED_NAME = re.compile(rb"[a-z_]+ ?\d+")
_QUOTED = re.compile(rb'"[^"]*"')
_BRACKETS = bytes.maketrans(b"[]{}()", b"      ")


def looks_dense(text: bytes) -> bool:
    """Whether rows of bits begin within the first few lines."""
    try:
        heading, first, rows = _split_heading(_rows(text))
    except FormulaError:
        return False
    skip = _label_columns(heading, first)
    sample = [first, *(row for row, _ in zip(rows, range(5), strict=False))]
    cells = [cell for _, row in sample for cell in row[skip:]]
    return 4 * sum(_value(cell) in (0, 1) for cell in cells) >= 3 * len(cells) > 0


def read(text: bytes) -> System:
    heading, first, rows = _split_heading(_rows(text))
    skip, width = _label_columns(heading, first), len(first[1])
    names = heading[-1][1] if heading else []
    has_rhs = len(names) > 1 and width - skip > 1 and _names_rhs(names)
    if len(names) > width and all(map(_NUMBERED_NAME.fullmatch, names)):
        raise FormulaError(
            f"line {heading[-1][0]}: {len(names):,} columns are named, but the first row "
            f"(line {first[0]}) fills {width:,}"
        )
    ones, rhs = [], []
    for line, cells in chain([first], rows):
        if len(cells) != width:
            raise FormulaError(
                f"line {line}: the row has {counted(len(cells), 'cell')}, "
                f"but the first row (line {first[0]}) has {width:,}"
            )
        if skip and names[0] and _value(cells[0]) is not None:
            _bits(*first, 0)  # so the first column holds no names, and its first cell is at fault
        bits = _bits(line, cells, skip)
        rhs.append(bits.pop() if has_rhs else 0)
        ones.append(np.flatnonzero(np.frombuffer(bits, np.uint8)))
    n = width - skip - has_rhs
    for line, cells in heading:
        sizes = [_value(cell) for cell in cells]
        if _is_shape(cells) and sizes not in ([len(ones), n], [n, len(ones)]):
            raise FormulaError(
                f"line {line}: its numbers are neither 0 and 1 nor the size of the "
                f"{len(ones):,} × {n:,} matrix below"
            )
    indptr = pointers(np.array([len(row) for row in ones]))
    check_size(n, len(ones))
    return System(n, indptr, np.concatenate(ones).astype(np.int32), np.array(rhs, np.uint8))


def _bits(line: int, cells: list[bytes], skip: int) -> bytearray:
    joined = b"".join(cells[skip:])
    if len(joined) == len(cells) - skip and all(cells[skip:]) and not joined.strip(b"01"):
        return bytearray(joined.translate(bytes.maketrans(b"01", b"\0\1")))
    for column, cell in enumerate(cells[skip:], start=skip + 1):
        if _value(cell) not in (0, 1):
            found = repr(cell[:20].decode(errors="replace")) if cell else "an empty cell"
            raise FormulaError(
                f"line {line}, column {column}: expected 0 or 1, found {found}; "
                "other entries are never reduced mod 2"
            )
    return bytearray(_value(cell) == 1 for cell in cells[skip:])


def _rows(text: bytes) -> Iterator[Row]:
    for number, raw in enumerate(io.BytesIO(text), start=1):
        line = (
            (_COMMENT.sub(b"", raw) if b"#" in raw else raw)
            .translate(_BRACKETS)
            .rstrip(b" \t\n\v\f,;|")
        )
        if not line.strip() or line.lstrip().startswith((b"%", b"//", b"sep=")):
            continue
        # With semicolons or tabs between the cells, a comma is a decimal comma.
        bare = _QUOTED.sub(b"q", line)
        if b";" in bare or b"|" in bare:
            cells = re.split(rb"[;|]", line)
        elif b"," in bare and not re.search(rb"\d,\d+(e[-+]?\d+)?\s+[-+]?\d", bare):
            cells = _QUOTED.sub(lambda match: match[0].replace(b",", b"."), line).split(b",")
        elif b"\t" in line.strip() and b" " not in bare.strip():
            cells = line.lstrip(b" ").split(b"\t")
        else:
            cells = line.split()
        cells = [cell.strip(b" \t\"'") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) == 1 and cells[0] and not cells[0].strip(b"01"):
            cells = [cells[0][i : i + 1] for i in range(len(cells[0]))]
        if cells:
            yield number, cells


def _split_heading(rows: Iterator[Row]) -> tuple[list[Row], Row, Iterator[Row]]:
    """The titles and column names; the first row of numbers; the rows after it."""
    heading: list[Row] = []
    for row in rows:
        # Under named columns, ",0,1" is a row with a gap and not the header that pandas writes.
        has_gap = row[1] == [b"", b"0", b"1"] and bool(heading) and len(heading[-1][1]) == 3
        if has_gap or not _is_heading(row[1]):
            if heading or not _is_word(row[1][0]):
                return heading, row, rows
            # A word and then bits: a title like "Code 1", unless the next row is alike.
            following = next(rows, None)
            rows = chain([following] if following else [], rows)
            if following is None or len(following[1]) == len(row[1]):
                return heading, row, rows
        heading.append(row)
        if len(heading) > _MAX_HEADING_LINES:
            break
    raise FormulaError("it holds no rows of 0s and 1s")


def _is_heading(cells: list[bytes]) -> bool:
    values = [_value(cell) for cell in cells]
    worded = any(_is_word(cell) for cell in cells)
    if _is_shape(cells) or (worded and 2 * sum(v in (0, 1) for v in values) < len(cells)):
        return True
    numbers = values[1:] if values[0] is None else values  # pandas numbers its columns
    return len(numbers) > 1 + (cells[0] != b"") and any(
        numbers == list(range(start, start + len(numbers))) for start in (0, 1)
    )


def _is_word(cell: bytes) -> bool:
    """Whether a cell is text, and neither a number nor the mark of a missing one."""
    return bool(cell) and _value(cell) is None and not _MISSING.fullmatch(cell)


def _is_shape(cells: list[bytes]) -> bool:
    return len(cells) == 2 and all(map(bytes.isdigit, cells)) and any(c.strip(b"01") for c in cells)


def _label_columns(heading: list[Row], first: Row) -> int:
    """1 if the first column holds the names of the rows."""
    unnamed_corner = bool(heading) and not heading[-1][1][0]
    worded = _is_word(first[1][0]) and bool(heading)
    return int(len(first[1]) > 1 and (unnamed_corner or worded))


def _names_rhs(names: list[bytes]) -> bool:
    """Whether the last column is the right-hand side. After `a` or `x`, a letter is a variable."""
    return names[-1] in _RHS_HEADINGS and (len(names[-1]) > 1 or names[-2][-1:].isdigit())


@lru_cache(maxsize=256)
def _value(cell: bytes) -> float | None:
    return float(cell.replace(b",", b".")) if _NUMBER.fullmatch(cell) else _WORDS.get(cell)
