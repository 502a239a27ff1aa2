"""A table of 0s and 1s as text or CSV, as programs, editors and spreadsheets save it."""

import io
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np

from ...utils.errors import FormulaError, warn
from ...utils.types import Array
from ..streams import Reading, blocks, check_line_length, shown
from ..surroundings import COMMENT, Remark, add_comment
from .cells import (
    AS_BITS,
    MAX_KNOWN_ROWS,
    TableLine,
    augmented_cells,
    check_like_first,
    counts_up,
    is_bit,
    is_word,
    row_bits,
    several_matrices,
    split_cells,
    value_of,
)
from .header import RHS_HINT, RHS_LETTERS, find_header, names_rhs, split_off_rhs
from .remarks import stated_shape

_MAX_TITLES = 10
_ROWS_TO_SEE = 6  # this many rows tell whether the first column holds labels
_CELLS_TO_SEE = 100  # this many cells of a line tell whether it is a row
# A name may hold % or //, so these begin a comment only after a space, and after no letter.
_UP_TO_COMMENT = re.compile(rb"[^a-z#%/]*(?<!\S)(?=%|//)|[^#]*")
_MATRIX_NAME = re.compile(
    rb"\s*(?:name:.*|[abgh][ _]?[xz]?\s*[:=]?"
    rb"|(?!.*\b(?:continu|half|block|part|row|rest)).*\bmatrix\b.*)\s*"
)
_R_LABEL = re.compile(rb"\[,(\d+)\]|\[(\d+),\]")
_NUMBERED_LABEL = re.compile(rb'\n *+"?(?:[a-z_]++\d++|[1-9]\d++|[2-9])"?(?: *+[,;\t]| ++)')
_AS_ZEROS = bytes.maketrans(b"1", b"0")
_LAYOUT = b" \t,;\n"


def read(text: bytes, as_vector: bool = False) -> Reading:
    """With `as_vector`, a single column is what the caller expects."""
    heading, first_rows = _split_opening(text)
    first = first_rows[0]
    header = find_header(heading, first_rows)
    titles = {remark.text for remark in heading if remark.text.strip(b" -=*#")}
    table, comments = _read_rows(text, first, header.has_labels, titles)
    if header.has_labels and table.shape[1] == 1 and not as_vector:
        warn(
            f"line {first.number}: {shown(first.cells[0])} is skipped as the name of a row, which "
            "leaves one variable; give each variable a column of 0s and 1s, or write equations"
        )
    return split_off_rhs(table, header, first.is_augmented, heading + comments)


def _split_line(raw: bytes, number: int, start: int = 0) -> TableLine:
    check_line_length(len(raw))
    text = raw.rstrip(b"\n")
    comment = None
    if b"#" in text or b"%" in text or b"//" in text:
        mark = COMMENT.search(text, next(_UP_TO_COMMENT.finditer(text)).end())
        if mark:
            text = text[: mark.start()]
            comment = mark[0].lstrip(b"#%/")
    if b"[" in text:
        text = _R_LABEL.sub(rb"v\1\2", text)
    augmented = augmented_cells(text)
    cells = [] if text.lstrip(b' "').startswith(b"sep=") else augmented or split_cells(text)
    return TableLine(number, start, text, cells, comment, bool(augmented))


def _lines(text: bytes, start: int = 0, first: int = 1) -> Iterator[TableLine]:
    stream = io.BytesIO(text)
    stream.seek(start)
    for number, raw in enumerate(stream, start=first):
        if raw.strip():
            yield _split_line(raw, number, start)
        start += len(raw)


def _split_opening(text: bytes) -> tuple[list[Remark], list[TableLine]]:
    """The titles, column names and comments above the table, and its first few rows."""
    heading: list[Remark] = []
    titles: list[TableLine] = []
    for line in _lines(text):
        if line.cells and not _is_title(line, titles):
            ahead = _lines(text, line.start, line.number)
            rows = list(islice((row for row in ahead if row.cells), _ROWS_TO_SEE))
            # A word and then bits make a title like "Code 1", unless the next row is as long.
            if (
                not is_word(line.cells[0])
                or len(rows) == 1
                or len(rows[1].cells) == len(line.cells)
            ):
                return heading, rows
        if line.cells:
            titles.append(line)
            heading.append(Remark(line.number, line.text, False))
        if line.comment is not None:
            add_comment(heading, line.number, line.comment)
        if len(titles) > _MAX_TITLES:
            break
    start = f"line {heading[0].line}: {shown(heading[0].text)} begins" if heading else "it is"
    raise FormulaError(f"{start} neither a table of 0s and 1s nor any other known format")


def _is_title(line: TableLine, titles: list[TableLine]) -> bool:
    cells = line.cells[:_CELLS_TO_SEE]
    is_mostly_words = any(map(is_word, cells)) and 2 * sum(map(is_bit, cells)) < len(cells)
    is_shape = bool(stated_shape(line.text)) and not line.is_augmented
    return is_mostly_words or is_shape or _numbers_the_columns(cells, titles)


def _numbers_the_columns(cells: list[bytes], titles: list[TableLine]) -> bool:
    """Whether the cells are a header such as ",0,1,2,rhs", as pandas writes it, and no row."""
    numbers = [cell for cell in cells if not names_rhs(cell) and cell not in RHS_LETTERS]
    has_rhs = len(numbers) < len(cells)
    if numbers and value_of(numbers[0]) is None:  # the name of the labels
        del numbers[0]
    if len(numbers) < 2 or not counts_up(numbers):
        return False
    if len(numbers) > 2 or has_rhs:
        return True
    # "0,1" is a row. So is ",0,1" below a header, where it lacks an entry.
    follows_names = bool(titles) and len(titles[-1].cells) == len(cells)
    return not cells[0] and not follows_names


def _read_rows(
    text: bytes, first: TableLine, has_labels: bool, heading: set[bytes]
) -> tuple[Array, list[Remark]]:
    """The entries without the labels, and the comments from the first row on."""
    width = len(first.cells) - has_labels
    number = first.number
    bits = bytearray()
    comments: list[Remark] = []
    # The numbers of the lines that interrupt the rows, by the number of bits before them.
    blank_lines: dict[int, int] = {}
    matrix_names: dict[int, int] = {}
    known: dict[bytes, bytes] = {}  # narrow tables repeat their rows, which are parsed once
    for block in blocks(text, first.start):
        alike = _alike_rows(block, width, has_labels)
        bits += alike
        for at, raw in enumerate([] if alike else block.splitlines(), number):
            if raw in known:
                bits += known[raw]
                continue
            line = _split_line(raw, at)
            if line.comment is not None:
                add_comment(comments, at, line.comment)
            if line.cells:
                row = _bits_of(line, first, has_labels, heading)
                bits += row
                if line.comment is None and len(known) < MAX_KNOWN_ROWS:
                    known[raw] = row
            elif line.comment is None:
                blank_lines.setdefault(len(bits), at)
            elif _names_a_matrix(line.comment, heading):
                matrix_names.setdefault(len(bits), at)
        number += block.count(b"\n")

    table = np.frombuffer(bits, np.uint8).reshape(-1, width)
    blank_lines.pop(table.size, None)  # no row follows these
    matrix_names.pop(table.size, None)
    if matrix_names:
        raise several_matrices(min(matrix_names.values()))
    if 0 < len(blank_lines) < len(table) - 1:  # but a table may be double-spaced
        warn(
            f"line {min(blank_lines.values())}: the rows go on after this blank line, and all are "
            "read as one matrix; remove the line if that is right"
        )
    return table, comments


def _bits_of(line: TableLine, first: TableLine, has_labels: bool, heading: set[bytes]) -> bytes:
    """The entries of a row, which must be as wide as the first."""
    if len(line.cells) != len(first.cells) and _names_a_matrix(line.text, heading):
        raise several_matrices(line.number)
    check_like_first(line, first)
    if has_labels:
        _check_label(line.cells[0], line.number, first.cells[0])
    return row_bits(line.cells[has_labels:], line.number, first_column=1 + has_labels)


def _check_label(label: bytes, line: int, first_label: bytes) -> None:
    advice = "write the right-hand side as a column"
    # A row named "parity" is a parity check, but one named "rhs" is no clause.
    if names_rhs(label) and not label.startswith(b"p"):
        raise FormulaError(
            f"line {line}: a row is named {shown(label)}, but each row must be a clause; {advice}"
        )
    is_among_letters = len(label) == 1 and len(first_label) == 1 and first_label.isalpha()
    if RHS_HINT.fullmatch(label) and not is_among_letters:
        warn(f"line {line}: the row {shown(label)} is read as a clause; rename it, or {advice}")


def _names_a_matrix(text: bytes, heading: set[bytes]) -> bool:
    """Whether a line among the rows repeats a title, or is one such as "Hz =" or "matrix 2"."""
    return text in heading or bool(_MATRIX_NAME.fullmatch(text))


def _alike_rows(block: bytes, width: int, has_labels: bool) -> bytes:
    """The bits of a block whose cells are single digits, laid out alike in each line. Else none."""
    count = block.count(b"\n")
    if has_labels:
        block, labels = _NUMBERED_LABEL.subn(b"\n", b"\n" + block)
        if labels != count:
            return b""
        block = block[1:]
    layout = block[: block.find(b"\n") + 1].translate(_AS_ZEROS)
    if layout.translate(None, _LAYOUT) != b"0" * width or len(block) != len(layout) * count:
        return b""
    are_alike = block.translate(_AS_ZEROS) == layout * count and _is_row(layout, width)
    return block.translate(AS_BITS, _LAYOUT) if are_alike else b""


@lru_cache(maxsize=1)
def _is_row(layout: bytes, width: int) -> bool:
    return split_cells(layout) == [b"0"] * width
