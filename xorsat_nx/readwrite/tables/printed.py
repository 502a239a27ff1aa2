"""A matrix as a program prints it: JSON, Python, numpy, MATLAB, Julia, Mathematica, Sage or C.

Rows are the innermost brackets. Within a single pair of brackets they end at semicolons and at
line ends, as in MATLAB. Around the brackets may stand an assignment and the calls that are known
to leave a matrix as it is, and nothing else.
"""

import re
from collections.abc import Iterator

import numpy as np

from ...utils.errors import FormulaError
from ..streams import SHOWN_BYTES, Reading, check_line_length, shown
from ..surroundings import COMMENT, Remark, as_titles, take_comments
from ..tokens import line_at
from .cells import (
    MAX_KNOWN_ROWS,
    TableLine,
    augmented_cells,
    check_like_first,
    refuse_ellipsis,
    row_bits,
    several_matrices,
    split_digits,
)
from .header import find_header, split_off_rhs

Rows = Iterator[tuple[int, bytes]]  # where each row begins, and what it holds

_WRAPPER = (
    rb"(?:as|bit|immutable|sparse|(?:csr|csc|coo|lil|dok)_)?(?:array|matrix)|mat|sparse|full"
    rb"|tensor|constant|dataframe|gf\d*|f2|galois|logical|bool(?:ean)?_?|byte|u?int\d*"
    rb"|float\d*|double|single|new"
)
_NAME = rb"[a-z_][\w.]*+"
_KEYWORDS = rb"(?:,\s*+\w+ ?= ?(?:[\w.:'\"]++|\([\d, ]*\))\s*+)*+"  # such as ", dtype=uint8"
_OPENING = re.compile(
    rb"""^[ \t]*+
    (?: (?:[\w .:<>]|\[\d*\]){1,60}? (?::?=|<-|:) \s*+ )?  # H =, int H[2][3] =, Out[7]:
    (?P<calls> (?:new\ )?
        (?: %s (?:\(\d+\))? \( \s*+ (?:gf\(\d+\),\s*+)? )*+  # np.array( or matrix(GF(2),
        (?: (?:%s) (?:\[\])*+ \ ? (?=[\[{]) )?+ )            # Bool[ or int[][] {
    (?! \((?![01],\ ?[01]\))\d+,\ ?\d+\) [ \t]*$ )           # but (10, 3) is a shape,
    (?! \([\d, ]*\): )                                       # (0, 1): is a label,
    (?! [\[(][\d, ]*[\])] (?![,;)]) [^\n]*(?:=|\xe2\x89) )    # (1) x = y is numbered,
    (?! [(\s]++[01]\s*+ (?:[+*^x]|\xe2\x8a|-\s*[a-z]) )          # and (1 + x) is a sum
    (?= (?: [\[{(] \s*+ (?:%s\((?=\[))? )++ ["']? (?: [01]++ (?:\.0*+(?:e[-+]?0+)?)? | true | false)
            (?![\w.]|,\])                                    # [1,] labels a row of R
      | [\[{] \s*+ [\[{] \s*+ (?:-?\d|"?n/?a|null|none|-?inf)  # a bad entry is named later
      | \[ \s*+ (?:-?\d++ [\s,;]++){3} )                     # shifts, but not [7, 4, 3]
    """
    % (_NAME, _WRAPPER, _NAME),
    re.MULTILINE | re.VERBOSE,
)
_CLOSING = re.compile(rb"\s*+(?:%s\)\s*+)*+[;,]?\s*+" % _KEYWORDS)
_BRACKETS = rb"(?:\[[^\[\]{}()]*+\]|\{[^\[\]{}()]*+\}|\([^\[\]{}()]*+\))"
_ROW = re.compile(_BRACKETS)
# Rows in an outer bracket, each of which may be an array of numpy.
_INNER_ROWS = re.compile(
    rb"(?:\s*+(?:%s|(?:np\.|numpy\.)?array\(%s%s\))\s*+[,;]?)*+\s*+"
    % (_BRACKETS, _BRACKETS, _KEYWORDS)
)
# Rows without an outer bracket, as Sage prints them. None goes on over two lines.
_BARE_ROWS = re.compile(
    rb"%s(?:[ \t]*+(?:;?[ \t]*+\n|,)\s*+%s)++" % ((_BRACKETS.replace(b"[^", b"[^\n"),) * 2)
)
_MATLAB_ROW = re.compile(rb"([^\s;](?:\.\.\.[ \t]*\n|[^\n;])*+)(?:;[ \t]*\.\.\.[ \t]*\n)?")
_CONTINUATION = re.compile(rb"\.\.\.[ \t]*\n")  # MATLAB's way to join two lines
_EMPTY_CELL = re.compile(rb",\s*,|^\s*,")
_INNER_BAR = re.compile(rb"\|(?=[\s,]*+\w++[\s,]++\w)")  # as in (P | I), with columns after it
_FLAT_LIST = "a flat list does not say where its rows end; put each row in brackets"
_PARTNERS = {"[": "]", "{": "}", "(": ")"}
_SAMPLE_BYTES = 1 << 16


def looks_printed(text: bytes) -> bool:
    sample = text[:_SAMPLE_BYTES]
    return any(c in sample for c in b"[{(") and bool(_OPENING.search(COMMENT.sub(b"", sample)))


def read(text: bytes, as_vector: bool = False) -> Reading:
    """With `as_vector`, line ends inside a single pair of brackets are mere spaces."""
    text, rows, remarks = unwrap_matrix(text, as_vector)
    bits = bytearray()
    first: TableLine | None = None
    known: dict[bytes, bytes] = {}  # narrow matrices repeat their rows, which are parsed once
    line = 1
    counted_to = 0
    for position, row in rows:
        found = known.get(row)
        if found is None:
            line += text.count(b"\n", counted_to, position)
            counted_to = position
            augmented = augmented_cells(row)
            cells = augmented or split_digits(row_cells(_INNER_BAR.sub(b" ", row)))
            found = row_bits(cells, line)
            current = TableLine(line, position, row, cells, None, bool(augmented))
            first = first or current
            check_like_first(current, first)
            if len(known) < MAX_KNOWN_ROWS:
                known[row] = found
        bits += found
    assert first is not None  # the opening has shown an entry
    table = np.frombuffer(bits, np.uint8).reshape(-1, len(first.cells))
    heading = [remark for remark in remarks if remark.line < first.number]
    # No column in brackets holds labels, and equal rows show that to `find_header`.
    header = find_header(heading, 3 * [first])
    if header.rhs is None:  # the line may be a damaged row, so it is checked as a title
        header = header._replace(remark=None)
    return split_off_rhs(table, header, first.is_augmented, remarks)


def row_cells(row: bytes) -> list[bytes]:
    check_line_length(len(row))
    if b"," in row and _EMPTY_CELL.search(row):
        return [cell.strip() for cell in row.split(b",")]
    return row.translate(None, b"\"'").replace(b",", b" ").split()


def unwrap_matrix(text: bytes, as_vector: bool = False) -> tuple[bytes, Rows, list[Remark]]:
    """The text without its comments, its rows and its remarks. All else must be a wrapper."""
    text, remarks = take_comments(text)
    opening = _OPENING.search(text, 0, _SAMPLE_BYTES)
    if opening is None:
        raise FormulaError("it holds no matrix of 0s and 1s in brackets")
    remarks += as_titles(text[: opening.start()])
    line = line_at(text, opening.start())
    start = opening.end()

    if bare := _BARE_ROWS.match(text, start):
        end = bare.end()
        rows = _bracketed_rows(text, start, end)
    elif single := _ROW.match(text, start):
        if b"][" in opening[0]:  # as in "int H[2][3] = {1, 0, 1, 0, 1, 1}"
            raise FormulaError(f"line {line}: {_FLAT_LIST}")
        end = single.end()
        rows = _matlab_rows(text, start + 1, end - 1, as_vector)
    else:
        end = next(_INNER_ROWS.finditer(text, start + 1)).end()
        partner = _PARTNERS[chr(text[start])]
        if not text.startswith(partner.encode(), end):
            raise _unexpected(text, end, f"a row or {partner!r}")
        rows = _bracketed_rows(text, start + 1, end)
        end += 1
    _check_end(text, end)
    _check_wrappers(opening["calls"] + text[end:], line)
    return text, rows, sorted(remarks)


def _bracketed_rows(text: bytes, start: int, stop: int) -> Rows:
    return ((row.start(), row[0][1:-1]) for row in _ROW.finditer(text, start, stop))


def _matlab_rows(text: bytes, start: int, stop: int, as_vector: bool) -> Rows:
    content = text[start:stop]
    if b";" not in content:
        is_indented_list = re.fullmatch(rb"(?:\s*+[^\s,]++,\n)++[^,]*+", content)  # by JSON
        if as_vector or is_indented_list:
            return iter([(start, content)])
        if wrapped := re.search(rb",[ \t]*\n\s*\S", content):
            raise FormulaError(f"line {line_at(text, start + wrapped.start())}: {_FLAT_LIST}")
    rows = _MATLAB_ROW.finditer(text, start, stop)
    return ((row.start(), _CONTINUATION.sub(b" ", row[1])) for row in rows)


def _check_end(text: bytes, end: int) -> None:
    end = next(_CLOSING.finditer(text, end)).end()
    if _OPENING.match(text[end : end + _SAMPLE_BYTES]):
        raise several_matrices(line_at(text, end))
    if end < len(text):
        raise _unexpected(text, end, "the end of the file after the matrix")


def _check_wrappers(around: bytes, line: int) -> None:
    """Check the calls with the matrix cut out, as in "np.array(, dtype=int)"."""
    for order in re.findall(rb"(?:gf|order ?=) ?\(?(\d+(?:\^\d+)?)", around):
        if order != b"2":
            raise FormulaError(
                f"line {line}: the matrix is over GF({order.decode()}), and only GF(2) is read"
            )
    calls = re.sub(_KEYWORDS, b"", around)
    for name in re.findall(_NAME, calls):
        if not re.fullmatch(_WRAPPER, name.rpartition(b".")[2]):
            raise FormulaError(
                f"line {line}: {shown(name)} may change the matrix; save the matrix that results"
            )
    if around.count(b"(") != around.count(b")"):
        raise FormulaError(f"line {line}: the brackets around the matrix do not match")


def _unexpected(text: bytes, at: int, expected: str) -> FormulaError:
    line = line_at(text, min(at, len(text.rstrip())))
    rest = text[at : at + SHOWN_BYTES].split(b"\n")[0]
    refuse_ellipsis(rest, line)
    found = shown(rest) if rest.strip() else "the end of the file"
    return FormulaError(f"line {line}: expected {expected}, found {found}")
