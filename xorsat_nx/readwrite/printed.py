"""A matrix as a program prints it: JSON, Python, numpy, MATLAB, Julia, Mathematica, Sage or C.

Rows are the innermost brackets. Within a single pair of brackets they end at semicolons and at
line ends, as in MATLAB.
"""

import re
from collections.abc import Generator, Iterator

import numpy as np

from ..model.sparse_formula import System
from ..utils.errors import FormulaError
from .cells import (
    refuse_ellipsis,
    row_bits,
    several_matrices,
    shown,
    system_from_table,
    unpacked,
    wrong_width,
)
from .dense import without_shape
from .notes import Note, account_for, take_comments
from .streams import check_line_length
from .tokens import line_at

MAX_ROWS = 1_000_000  # they are read one by one

_COMMENT = re.compile(rb"#[^\n]*|%[^\n]*|//[^\n]*")
_NAME = rb"[a-z_][\w.]*+"
# Such as "H = ", "int H[3][4] = ", "Out[7]: " and "np.array(" or "matrix(GF(2), ".
_ASSIGNMENT = rb"(?:[\w .:<>]|\[\d*\]){1,60}?(?::?=|<-|:)\s*+"
_CALLS = rb"(?:new )?(?:%s(?:\(\d+\))?\(\s*+(?:gf\(\d+\),\s*+)?)*+(?:%s(?:\[\])*+ ?(?=[\[{]))?" % (
    _NAME,
    _NAME,
)
_BIT = rb"[\"']?(?:[01]++(?:\.0*+(?:e[-+]?0+)?)?|true|false)(?![\w.])"
_ARRAY = rb"(?:np\.|numpy\.)?array\((?=\[)"
_NESTED = rb"[\[{]\s*+[\[{]\s*+(?:-?\d|\"?n/?a|null|none|-?inf)"  # the bad entry is named later
_START = re.compile(
    rb"^[ \t]*+(?P<prefix>(?:%s)?(?>%s))(?=(?:[\[{(]\s*+(?:%s)?)++%s(?!,\])|%s)"
    % (_ASSIGNMENT, _CALLS, _ARRAY, _BIT, _NESTED),
    re.MULTILINE,
)
_TITLE = re.compile(rb"[a-z]{2}|^\W*[a-z](?: ?= ?[\d.]+)?\W*$|^[-=*\s]+$")
_PAIR = re.compile(rb"\(\d+, ?\d+\)[ \t]*(?:\n|$)")
_KEYWORD = rb",\s*+\w+ ?= ?(?:[\w.:'\"]++|\([\d, ]*\))\s*+"
_SUFFIX = re.compile(rb"\s*+(?:(?:%s)*+\)\s*+)*+[;,]?\s*+" % _KEYWORD)
_ROW = re.compile(rb"\[([^\[\]{}()]*+)\]|\{([^\[\]{}()]*+)\}|\(([^\[\]{}()]*+)\)")
_NEXT_ROW = re.compile(rb"(\s*+[,;]?\s*+)(?:%s)?(?:%s)" % (_ARRAY, _ROW.pattern))
_END_OF_ARRAY = re.compile(rb"(?:%s)*+\)" % _KEYWORD)
_CLOSING = {ord("["): b"]", ord("{"): b"}", ord("("): b")"}
_EMPTY_CELL = re.compile(rb",\s*,|^\s*,")
_CONTINUATION = re.compile(rb"\.\.\.[ \t]*\n")  # MATLAB's way to join two lines
_SAMPLE_BYTES = 1 << 16


def looks_printed(text: bytes) -> bool:
    sample = text[:_SAMPLE_BYTES]
    return any(c in sample for c in b"[{(") and _start(_COMMENT.sub(b"", sample)) is not None


def read(text: bytes, as_vector: bool = False) -> System:
    """With `as_vector`, line ends inside a single pair of brackets are mere spaces."""
    text, notes = take_comments(text, _COMMENT)
    start = _start(text[:_SAMPLE_BYTES])
    if start is None:
        raise FormulaError("it holds no matrix of 0s and 1s in brackets")
    _check_field(start["prefix"], line_at(text, start.start()))
    above = enumerate(text[: start.start()].split(b"\n"), start=1)
    notes += [Note(number, line, False) for number, line in above if line.strip()]

    bits, width, first_line = bytearray(), 0, 0
    known: dict[bytes, bytes] = {}
    line, counted_to = 1, 0
    for position, row in _rows(text, start.end(), start["prefix"], as_vector):
        if (found := known.get(row)) is None:
            line, counted_to = line + text.count(b"\n", counted_to, position), position
            found = _bits(row, line)
            width, first_line = (width, first_line) if bits else (len(found), line)
            if len(found) != width or not width:
                raise wrong_width(line, len(found), first_line, width)
            if len(known) < 1000:
                known[row] = found
        bits += found
        if len(bits) > MAX_ROWS * width:
            raise FormulaError(
                f"the printed matrix has more than the limit of {MAX_ROWS:,} rows; "
                "save it without brackets, or as .npz or .mtx"
            )
    table = np.frombuffer(bits, np.uint8).reshape(-1, width)
    notes = without_shape(sorted(notes), *table.shape)
    for note in notes:
        if not note.is_comment and not _TITLE.search(note.text):
            refuse_ellipsis(note.text, note.line)
            raise FormulaError(f"line {note.line}: {shown(note.text)} is neither a row nor a title")
    return system_from_table(table, account_for(notes, *table.shape))


def _start(text: bytes) -> re.Match[bytes] | None:
    """What stands before the first bracket of the matrix. A pair like (10, 1) gives its shape."""
    for match in _START.finditer(text):
        pair = _PAIR.match(text, match.end())
        if not pair or (len(re.findall(rb"\d", pair[0])) == 2 and not pair[0].strip(b"(01, )\n")):
            return match
    return None


def _check_field(prefix: bytes, line: int) -> None:
    for order in re.findall(rb"(?:gf|integers|zmod|order ?=) ?\(?(\d+(?:\^\d+)?)", prefix):
        if order != b"2":
            raise FormulaError(
                f"line {line}: the matrix is over GF({order.decode()}), and only GF(2) is read"
            )


def _rows(text: bytes, at: int, prefix: bytes, as_vector: bool) -> Iterator[tuple[int, bytes]]:
    """Each row's position and text. Whatever follows the matrix is checked at the end."""
    if alone := _ROW.match(text, at):
        second = _NEXT_ROW.match(text, alone.end())
        if second and b"\n" not in alone[0] and b";" not in alone[0] and b"(" not in prefix:
            at = yield from _bracketed_rows(text, at, one_to_a_line=True)
        else:
            yield from _rows_of_one_bracket(alone, as_vector)
            at = alone.end()
    else:
        closing = _CLOSING[text[at]]
        at = yield from _bracketed_rows(text, at + 1, one_to_a_line=False)
        end = re.compile(rb"\s*+[,;]?\s*+").match(text, at)
        at = end.end() if end else at
        if text[at : at + 1] != closing:
            raise _unexpected(text, at, f"a row or {closing.decode()!r}")
        at += 1
    suffix = _SUFFIX.match(text, at)
    assert suffix is not None
    _check_field(suffix[0], line_at(text, at))
    if _START.match(text[suffix.end() :][:_SAMPLE_BYTES]):
        raise several_matrices(line_at(text, suffix.end()))
    if suffix.end() < len(text):
        raise _unexpected(text, suffix.end(), "the end of the file after the matrix")
    if prefix.count(b"(") - prefix.count(b")") != suffix[0].count(b")") - suffix[0].count(b"("):
        raise _unexpected(text, len(text.rstrip()), "brackets that match")


def _bracketed_rows(
    text: bytes, at: int, one_to_a_line: bool
) -> Generator[tuple[int, bytes], None, int]:
    """The rows that follow one another from a position on. Returns where the last one ends."""
    while row := _NEXT_ROW.match(text, at):
        content = row[row.lastindex or 0]
        if b";" in content or (one_to_a_line and b"\n" in content):
            raise several_matrices(line_at(text, row.end(1)))
        if one_to_a_line and at != row.end(1) and b"\n" not in row[1] and b"," not in row[1]:
            raise _unexpected(text, row.end(1), "one row to a line")
        yield row.end(1), content
        at = row.end()
        if text[row.end(1)] in b"an":  # a list of numpy's arrays
            if not (end := _END_OF_ARRAY.match(text, at)):
                raise _unexpected(text, at, "')'")
            at = end.end()
    return at


def _rows_of_one_bracket(match: re.Match[bytes], as_vector: bool) -> Iterator[tuple[int, bytes]]:
    text, start, stop = match.string, match.start() + 1, match.end() - 1
    content = text[start:stop]
    if b";" not in content and (
        as_vector or re.fullmatch(rb"(?:\s*+[^\s,]++,\n)++[^,]*+", content)
    ):
        yield start, content  # a flat list, which JSON indents with one entry to a line
        return
    if b";" not in content and (wrapped := re.search(rb",[ \t]*\n\s*\S", content)):
        raise FormulaError(
            f"line {line_at(text, start + wrapped.start())}: a flat list does not say where its "
            "rows end; put each row in brackets, or end it with a semicolon"
        )
    for row in re.compile(rb"[^\s;](?:\.\.\.[ \t]*\n|[^\n;])*+").finditer(text, start, stop):
        yield row.start(), _CONTINUATION.sub(b" ", row[0])


def _bits(row: bytes, line: int) -> bytes:
    check_line_length(len(row))
    if b"," in row and _EMPTY_CELL.search(row):
        return row_bits([cell.strip() for cell in row.split(b",")], line)
    cells = row.translate(None, b"\"'").replace(b",", b" ").split()
    return row_bits(unpacked(cells), line)


def _unexpected(text: bytes, at: int, expected: str) -> FormulaError:
    line, rest = line_at(text, min(at, len(text.rstrip()))), text[at : at + 40].split(b"\n")[0]
    refuse_ellipsis(rest, line)
    found = shown(rest) if rest.strip() else "the end of the file"
    return FormulaError(f"line {line}: expected {expected}, found {found}")
