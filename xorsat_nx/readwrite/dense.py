"""A table of 0s and 1s as text or CSV, as programs, editors and spreadsheets save it."""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..model.sparse_formula import System
from ..utils.errors import FormulaError, warn
from .cells import (
    AS_BITS,
    ERROR_CELL,
    is_word,
    refuse_ellipsis,
    row_bits,
    several_matrices,
    shown,
    split_cells,
    system_from_table,
    value_of,
    wrong_width,
)
from .columns import Columns, columns_of, is_numbering, names_rhs
from .notes import Note, account_for, add_comment
from .streams import blocks, check_line_length

_MAX_TITLES, _LOOKAHEAD = 10, 1000  # these count lines
_CELLS_TO_SEE = 100  # this many cells of a line tell whether it is a row
_MAX_KNOWN = 5000  # rows, and characters in a row
_COMMENT = re.compile(rb"(?:#(?!%s)|^\s*(?:%%|//))[#%%/]*(.*)" % ERROR_CELL)
_MATRIX_NAME = re.compile(
    rb"\s*(?:name:.*|[abgh][ _]?[xz]?\s*[:=]?"
    rb"|(?!.*\b(?:continu|half|block|part|row|rest)).*\bmatrix\b.*)\s*"
)
_SHAPE = re.compile(rb"[\s(\[]*(\d{1,30})[\s,;|]+(\d{1,30})[\s,;|)\]]*")
_R_LABEL = re.compile(rb"\[,(\d+)\]|\[(\d+),\]")
_NUMBERED_LABEL = re.compile(rb'\n *+"?(?:[a-z_]++\d++|[1-9]\d++|[2-9])"?(?: *+[,;\t]| ++)')
_AS_ZEROS = bytes.maketrans(b"1", b"0")


class _Line(NamedTuple):
    number: int
    start: int  # the position in the file
    text: bytes  # without the comment
    cells: list[bytes]
    comment: bytes | None


def looks_dense(text: bytes) -> bool:
    """Whether rows of bits begin within the first few lines."""
    try:
        rows = _opening(text)[1]
    except FormulaError:
        return False
    skip = len(rows[0].cells) > 1 and (
        is_word(rows[0].cells[0]) or is_numbering([row.cells[0] for row in rows])
    )
    cells = [cell for row in rows for cell in row.cells[skip:_CELLS_TO_SEE]]
    return 4 * sum(value_of(cell) in (0, 1) for cell in cells) >= 3 * len(cells) > 0


def read(text: bytes) -> System:
    heading, rows = _opening(text)
    first = rows[0]
    titles = [note for note in heading if note.is_comment or not is_shape(note.text)]
    columns = columns_of(titles, [row.cells for row in rows], Note(first.number, first.text, False))
    body = _Body(first, columns, heading)
    body.read(text)
    table = np.frombuffer(body.bits, np.uint8).reshape(-1, len(first.cells) - columns.labelled)
    rhs = None
    if columns.rhs is not None:
        table, rhs = np.delete(table, columns.rhs, axis=1), table[:, columns.rhs]
    notes = [note for note in heading + body.comments if note is not columns.names]
    noted = account_for(without_shape(notes, *table.shape), *table.shape, has_rhs=rhs is not None)
    return system_from_table(table, noted if rhs is None else rhs)


def is_shape(line: bytes) -> bool:
    """Whether a line is two numbers that give the size of the matrix, and not a row of it."""
    match = _SHAPE.fullmatch(line.replace(b'"', b""))
    return match is not None and max(int(match[1]), int(match[2])) > 1


def without_shape(notes: list[Note], m: int, n: int) -> list[Note]:
    """The notes other than lines that give the size of the matrix, which must be right."""
    others = []
    for note in notes:
        if note.is_comment or not is_shape(note.text):
            others.append(note)
        elif sorted(map(int, re.findall(rb"\d+", note.text))) != sorted((m, n)):
            raise FormulaError(
                f"line {note.line}: its numbers are neither 0 and 1 nor the size of the "
                f"{m:,} × {n:,} matrix below"
            )
    return others


class _Body:
    """Collects the rows, and the comments among them."""

    def __init__(self, first: _Line, columns: Columns, heading: list[Note]) -> None:
        self.bits = bytearray()
        self.comments: list[Note] = []
        self._first, self._labelled = first, columns.labelled
        self._heading = {note.text for note in heading if note.text.strip(b" -=*#")}
        self._known: dict[bytes, bytes] = {}  # the bits of some lines met before
        self._layout = b""  # the layout of the last block that was taken at once
        self._bit_labels: set[bytes] | None = set()  # None once a label is no bit
        self._matrix_name = 0  # the line of a comment since the last row that names a matrix
        self._blank = False  # whether a blank line follows the last row
        self._first_gap = 0
        self._adjacent = False  # whether two rows have no blank line between them

    def read(self, text: bytes) -> None:
        number = self._first.number
        for block in blocks(text, self._first.start):
            if not self._add_alike_rows(block, number):
                self._add_lines(block.removesuffix(b"\n").split(b"\n"), number)
            number += block.count(b"\n")
        if self._first_gap and self._adjacent:
            warn(
                f"line {self._first_gap}: the rows go on after a blank line, and all are read as "
                "one matrix; remove the blank line if that is right"
            )

    def _add_alike_rows(self, block: bytes, number: int) -> bool:
        """Take a block at once if its cells are single digits, laid out alike in every line."""
        width, count = len(self._first.cells) - self._labelled, block.count(b"\n")
        if self._labelled:
            block, labels = _NUMBERED_LABEL.subn(b"\n", b"\n" + block)
            if labels != count:
                return False
            block = block[1:]
        layout = block[: block.find(b"\n") + 1].translate(_AS_ZEROS)
        if layout.count(b"0") != width or layout.strip(b"0 \t,;\n"):
            return False
        if len(block) != len(layout) * count or block.translate(_AS_ZEROS) != layout * count:
            return False
        if layout != self._layout and split_cells(layout) != [b"0"] * width:
            return False
        self._layout = layout
        self._add(block.translate(AS_BITS, b" \t,;\n"), number)
        self._adjacent |= count > 1
        return True

    def _add_lines(self, lines: list[bytes], number: int) -> None:
        """Narrow tables repeat their rows, and each different row is parsed only once."""
        if len(self._known) > _MAX_KNOWN or len(lines[0]) > _MAX_KNOWN:
            self._known.clear()
        if all(map(self._known.__contains__, lines)):
            self._add(b"".join(map(self._known.__getitem__, lines)), number)
            self._adjacent |= len(lines) > 1
            return
        for at, raw in enumerate(lines, number):
            if (bits := self._known.get(raw) or self._parse(raw, at)) is not None:
                self._add(bits, at)

    def _parse(self, raw: bytes, number: int) -> bytes | None:
        line = _line(raw, number, 0)
        if line.comment is not None:
            add_comment(self.comments, number, line.comment)
            if not line.cells and (
                line.comment in self._heading or _MATRIX_NAME.fullmatch(line.comment)
            ):
                self._matrix_name = self._matrix_name or number
        if not line.cells:
            self._blank |= line.comment is None
            return None
        if self._matrix_name:
            raise several_matrices(self._matrix_name)
        if len(line.cells) != len(self._first.cells):
            refuse_ellipsis(raw, number)
            if line.text in self._heading or _MATRIX_NAME.fullmatch(line.text):
                raise several_matrices(number)
            raise wrong_width(number, len(line.cells), self._first.number, len(self._first.cells))
        if self._labelled:
            self._check_label(line.cells[0], number)
        bits = row_bits(line.cells[self._labelled :], number, first_column=1 + self._labelled)
        if line.comment is None and (not self._labelled or self._bit_labels is None):
            self._known[raw] = bits
        return bits

    def _add(self, bits: bytes, number: int) -> None:
        if self._matrix_name:
            raise several_matrices(self._matrix_name)
        if self._blank:
            self._first_gap, self._blank = self._first_gap or number, False
        elif self.bits:
            self._adjacent = True
        self.bits += bits

    def _check_label(self, label: bytes, number: int) -> None:
        """Labels are dropped, so they must be neither entries nor the name of a right-hand side."""
        if names_rhs(label) and label.startswith((b"r", b"s")):
            raise FormulaError(
                f"line {number}: a row is named {shown(label)}, but each row must be a clause; "
                "write the right-hand side as a column"
            )
        first = self._first.cells[0]
        is_bit = value_of(label) in (0, 1)
        if is_bit and is_word(first):  # so the first column holds entries
            row_bits([first], self._first.number)
        if self._bit_labels is not None:
            if is_bit and label in self._bit_labels:
                raise FormulaError(
                    f"line {number}: the first column has no name, so it should number the rows, "
                    "but it repeats a bit; name it if it is a variable"
                )
            self._bit_labels = self._bit_labels | {label} if is_bit else None


def _line(raw: bytes, number: int, start: int) -> _Line:
    check_line_length(len(raw))
    comment = _COMMENT.search(raw) if b"#" in raw or raw.lstrip()[:1] in b"%/" else None
    text = (raw[: comment.start()] if comment else raw).rstrip(b"\n")
    if b"[" in text:
        text = _R_LABEL.sub(rb"v\1\2", text)
    cells = [] if text.lstrip(b' "').startswith(b"sep=") else split_cells(text)
    return _Line(number, start, text, cells, comment[1] if comment else None)


def _lines(text: bytes, start: int = 0, first: int = 1) -> Iterator[_Line]:
    (stream := io.BytesIO(text)).seek(start)
    for number, raw in enumerate(stream, start=first):
        if raw.strip():
            yield _line(raw, number, start)
        start += len(raw)


def _opening(text: bytes) -> tuple[list[Note], list[_Line]]:
    """The titles, column names and comments above the table, and its first few rows."""
    heading: list[Note] = []
    titles: list[_Line] = []
    lines = _lines(text)
    while len(titles) <= _MAX_TITLES and (line := next(lines, None)):
        if line.cells and not _is_title(line, titles):
            later = islice(_lines(text, line.start, line.number), 1, _LOOKAHEAD)
            rows = [line, *islice((other for other in later if other.cells), 5)]
            # A word and then bits make a title like "Code 1", unless the next row is as long.
            if not is_word(line.cells[0]) or len(rows[:2][-1].cells) == len(line.cells):
                return heading, rows
        if line.cells:
            titles.append(line)
            heading.append(Note(line.number, line.text, False))
        if line.comment is not None:
            add_comment(heading, line.number, line.comment)
    raise FormulaError("it holds no rows of 0s and 1s")


def _is_title(line: _Line, titles: list[_Line]) -> bool:
    cells = line.cells[:_CELLS_TO_SEE]
    bits = sum(value_of(cell) in (0, 1) for cell in cells)
    if is_shape(line.text) or (any(map(is_word, cells)) and 2 * bits < len(cells)):
        return True
    # Under named columns, ",0,1" is a row with a gap and not the header that pandas writes.
    if cells == [b"", b"0", b"1"] and titles and len(titles[-1].cells) == 3:
        return False
    numbers = [cell for cell in cells if not names_rhs(cell) and cell not in (b"b", b"y")]
    plainly_names = not titles and (len(numbers) < len(cells) or not cells[0])
    numbers = numbers[1:] if numbers and value_of(numbers[0]) is None else numbers
    return len(numbers) > (1 if plainly_names or not cells[0] else 2) and is_numbering(numbers)
