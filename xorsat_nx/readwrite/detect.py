"""Telling a file's format from its content, and naming the formats that are not read."""

import io
import re
from itertools import chain, islice, pairwise, takewhile

from ..utils.errors import FormulaError
from ..utils.file_encodings import decode_text
from . import matlab, numpy_files
from .equation_grammar import Parser
from .streams import plain_lines
from .surroundings import COMMENT, split_closing, take_remarks
from .tables.cells import augmented_cells
from .tables.printed import looks_printed
from .tokens import plain_numbers

_SAMPLE_BYTES = 1 << 22
_SAMPLE_LINES = 50
_PARSED_BYTES = 1 << 12  # the lines within this many are tried as equations
_SIGN_BYTES = 1 << 16  # a header, or the numbers of one line, are sought within this many
_LONGEST_FIRST_LINE = 200  # of a file that begins with its sizes
_DIMACS_EXTENSIONS = (".cnf", ".xcnf", ".xnf", ".dimacs", ".xor")
_DIMACS_HEADER = re.compile(rb"^[ \t]*+p[ \t]+(?:[a-z]+[ \t]+\d+[ \t]+\d|[cx]nf)", re.MULTILINE)
# "x1" alone is a name or a polynomial, and "x1 x2" a header.
_XOR_CLAUSE = re.compile(
    rb"\s*+(?:x[\s-]++\d|x\d++\s++-?\d|-?\d++\+-?\d)[-+\d\sx]*+(?:[c#%/].*\s*)?"
)
_WEIGHTED = re.compile(rb"\s*(?:p\s+wcnf.*|h(?=.*[-2-9])[-\d\s]*\s0)\s*")  # h is a hard clause
_ROW_NAMED_X = re.compile(rb"\s*x\d+(?=(?:\s+1)*\s+(?:0\s+[01]|1\s+1))(?:\s+[01])+\s*")
_INTEGERS = re.compile(rb"\s*+(-?\d{1,30}+\s++)++")
_EQUATION = re.compile(r"^\s*variables:|=|≡|≠|⊕|⨁|[+^*] ?[a-z]".encode())
_ENDS_IN_A_BIT = re.compile(rb"(?:\b[01][01.e+]*+|true|false)\W*+$")
_QUOTED_OR_COMMENT = re.compile(rb'("(?:[^"\\\n]|\\.)*+")|(?!%% ?\d)%s' % COMMENT.pattern)
_GROUPED_BITS = re.compile(rb"\b0[01]")
_UNREAD_BINARIES = {
    b"\x80P\0\0": "a pchk file of Radford Neal's LDPC software; convert it with pchk-to-alist",
    b"\x89HDF": "an HDF5 file; save the matrix as .npz, .mtx or .mat of version 7",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    **{bytes([0x80, v]): "a pickle, which is unsafe to load; save numbers" for v in range(2, 6)},
}


def binary_format(data: bytes, extension: str) -> str | None:
    """The format of a binary file, and None for what may be text."""
    if data.startswith((numpy_files.NPY_MAGIC, numpy_files.ZIP_MAGIC)):
        return "npy" if data.startswith(numpy_files.NPY_MAGIC) else "npz"
    # Version 4 of MATLAB's files has no mark, and begins with a small 32-bit number.
    if matlab.MAGIC.match(data) or (extension == ".mat" and b"\0\0" in data[:4]):
        return "mat"
    for magic, kind in _UNREAD_BINARIES.items():
        if data.startswith(magic):
            raise FormulaError(f"it is {kind}")
    return None


def text_format(text: bytes, extension: str) -> str:
    """The format that a text shows signs of. One without any is taken for a table."""
    sample = plain_lines(split_closing(text)[0].lstrip()[:_SAMPLE_BYTES]).lstrip()
    if sample.startswith(b"<"):
        for name in ("graphml", "gexf"):
            if b"<" + name.encode() in sample:
                return name
        raise FormulaError("it is markup, but neither GraphML nor GEXF")
    if re.match(rb'\{\s*(?:"(?![01]")|})', sample):
        return "json"
    if sample.startswith((b"%%matrixmarket", b"%matrixmarket")):
        return "mtx"

    opening = _first_lines(sample, comment_marks=b"c#%/")
    if extension == ".wcnf" or any(map(_WEIGHTED.fullmatch, opening)):
        raise FormulaError("it is weighted CNF (MaxSAT), which is not read")
    if _DIMACS_HEADER.search(sample, 0, _SIGN_BYTES) or _DIMACS_HEADER.match(b"".join(opening[:1])):
        return "dimacs"
    if extension == ".anf":
        raise FormulaError("it holds polynomials (ANF); write the linear ones as 'x1 + x2 = 1'")
    if any(map(_XOR_CLAUSE.fullmatch, opening)) and not any(map(_ROW_NAMED_X.fullmatch, opening)):
        return "dimacs"
    if _parses_as_equations(sample):
        return "equations"
    if looks_printed(sample):
        return "dense"
    if extension in (".alist", ".qc"):  # in other files, words above numbers may name columns
        opening = _first_lines(take_remarks(b"".join(opening))[0], comment_marks=b"")
    return _format_of_integers(opening, extension) or (
        "equations" if _looks_like_equations(sample, extension) else "dense"
    )


def _parses_as_equations(sample: bytes) -> bool:
    """A single equation is proof only if it has a sum, since "H = Bool[1, 0]" is one too."""
    lines = io.BytesIO(sample[:_SIGN_BYTES]).readlines(_PARSED_BYTES)
    try:
        parser = Parser(decode_text(b"".join(lines)))
    except FormulaError:
        return False
    has_sum = any(len(each.literals) > 1 and not each.right_name for each in parser.equations)
    return has_sum or len(parser.equations) + (parser.listed is not None) > 1


def _looks_like_equations(sample: bytes, extension: str) -> bool:
    """For texts with a fault. The last equation or row decides, since "n = 7" may be a title."""
    for line in reversed(_first_lines(sample, comment_marks=b"#%/")):
        line = _QUOTED_OR_COMMENT.sub(rb"\1", line)
        if _EQUATION.search(line):
            return not augmented_cells(line)
        if _ENDS_IN_A_BIT.search(line):
            return False
    return extension == ".equations"


def _first_lines(sample: bytes, comment_marks: bytes) -> list[bytes]:
    lines = (line.rstrip() + b"\n" for line in io.BytesIO(sample))
    return list(islice((x for x in lines if x.lstrip()[:1] not in comment_marks), _SAMPLE_LINES))


def _format_of_integers(opening: list[bytes], extension: str) -> str | None:
    """The format that lines of integers plainly have, unless they may be a table of bits."""
    is_named_dimacs = extension in _DIMACS_EXTENSIONS
    if not opening or (len(opening[0]) > _LONGEST_FIRST_LINE and not is_named_dimacs):
        return None
    plain = (plain_numbers(COMMENT.sub(b"", line[:_SIGN_BYTES]) + b"\n") for line in opening)
    numeric = takewhile(_INTEGERS.fullmatch, filter(bytes.strip, plain))
    rows = [list(map(int, line.split())) for line in numeric]
    if not rows:
        return None
    values = list(chain(*rows))
    are_bits = set(values) <= {0, 1}
    if _opens_alist(rows, extension):
        return "alist"
    if not are_bits and (extension == ".qc" or _opens_quasi_cyclic(*rows)):
        return "qc"
    has_empty_clause = (0, 0) in pairwise([0, *values])
    are_closed = all(row[-1] == 0 for row in rows)
    may_be_shifts = len(set(map(len, rows))) == 1 and len(rows[0]) > 2 and min(values) >= -1
    may_be_bits = are_bits or any(map(_GROUPED_BITS.search, opening[: len(rows)]))  # 0110 0000
    are_clauses = are_closed and not may_be_bits and not may_be_shifts
    if is_named_dimacs:  # the name settles a doubt
        are_clauses = are_closed or not are_bits
    return "dimacs" if are_clauses and not has_empty_clause else None


def _opens_alist(rows: list[list[int]], extension: str) -> bool:
    """Whether the first two lines can be the sizes and the largest weights."""
    sizes = rows[0]
    widths = list(map(len, rows))
    if min(sizes) < 1 or (min(map(min, rows)) < 0 and extension != ".alist"):
        return False
    is_non_binary = widths[:4] == [3, 2, *sizes[:2]] and sizes[0] > 2  # as its reader will say
    is_table_of_bits = all(len(row) == 2 and row[1] < 2 for row in rows[1:])  # such as "110 1"
    return is_non_binary or (widths[:2] == [2, 2] and not is_table_of_bits)


def _opens_quasi_cyclic(sizes: list[int], *base: list[int]) -> bool:
    """Whether a line 'COLUMNS ROWS Z' stands above numbers that can be nothing but shifts."""
    if len(sizes) != 3 or min(sizes) < 1 or not base or len(base[0]) != sizes[0]:
        return False
    shifts = set(chain(*base))
    # A list of "row column 1" may close with a line of zeros.
    are_triplets = -1 not in shifts and all(row[2:] == [1] or row == [0, 0, 0] for row in base)
    are_terms = all(abs(row[-1]) == 1 for row in (sizes, *base))  # each ends in an Ising coupling
    return not (shifts <= {0, 1} or are_triplets or are_terms)
