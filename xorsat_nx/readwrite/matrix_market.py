"""MatrixMarket. A right-hand side other than 0 is kept in comments: ``% rhs: 0110...``."""

import io
import re
from typing import IO

import numpy as np
import scipy.sparse as sp

from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.capacity import check_size
from ..utils.errors import FormulaError
from .numpy_files import as_sparse_array
from .streams import Reading
from .surroundings import take_comments
from .tables.remarks import apply_remarks, declares_gf2
from .tokens import line_at

_SIZES = re.compile(rb"\s*+(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*\n")
_BLANK_LINE = re.compile(rb"\n[^\S\n]*+(?=\n)")
_NUMBER = rb"-?(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?"
_BITS_PER_LINE = 1000  # the format allows 1,024 characters


def read(text: bytes) -> Reading:
    import scipy.io

    banner = text.lstrip().partition(b"\n")[0].split()
    if len(banner) != 5 or banner[1] != b"matrix" or banner[2] not in (b"coordinate", b"array"):
        raise FormulaError("line 1: expected '%%MatrixMarket matrix coordinate integer general'")
    layout, field, symmetry = banner[2:]
    if field not in (b"integer", b"unsigned-integer", b"real", b"double", b"pattern"):
        raise FormulaError(f"line 1: the entries are {field.decode(errors='replace')}, not 0 and 1")
    body, remarks = take_comments(text + b"\n")
    is_over_gf2 = declares_gf2(remarks)
    line = line_at(body, len(body) - len(body.lstrip()))  # that of the sizes
    _check_body(body, line, layout == b"array", field == b"pattern", symmetry == b"general")
    # As integers, scipy would read 1.5 as 1.
    field = field if field == b"pattern" else b"real"
    head = b" ".join([b"%%MatrixMarket matrix", layout, field, symmetry]) + b"\n"
    head += b"%\n" * (line - 2)  # so that scipy counts the lines as the file does
    try:
        matrix = as_sparse_array(scipy.io.mmread)(io.BytesIO(head + body.lstrip()))
    except (ValueError, OverflowError, RuntimeError) as error:
        cause = str(error).replace("Line ", "line ")
        raise FormulaError(f"malformed MatrixMarket data: {cause}") from error
    if is_over_gf2:  # tools for any field write its elements with signs, and -1 is 1
        values = matrix.data if sp.issparse(matrix) else matrix
        values[values == -1] = 1
    return apply_remarks(unwrap(SparseFormula(matrix)), remarks)


def _check_body(body: bytes, line: int, dense: bool, pattern: bool, general: bool) -> None:
    """scipy allocates what the sizes declare and overlooks stray characters, so check first."""
    sizes = _SIZES.match(body)
    if sizes is None or dense != (sizes[3] is None):
        raise FormulaError(f"line {line}: expected the sizes of the matrix")
    m, n = int(sizes[1]), int(sizes[2])
    check_size(n, m)
    if not general and m != n:
        raise FormulaError(f"line {line}: a symmetric matrix cannot be {m:,} × {n:,}")
    declared = int(sizes[3]) if not dense else m * n if general else n * (n + 1) // 2
    lines = body.count(b"\n", sizes.end())
    entry = _NUMBER if dense else rb"\d++[ \t]++\d++" + (b"" if pattern else rb"[ \t]++" + _NUMBER)
    well_formed = re.compile(rb"(?:\s*+" + entry + rb"[ \t]*+\n)*+\s*+").match(body, sizes.end())
    if well_formed and well_formed.end() < len(body):
        raise FormulaError(f"line {line_at(body, well_formed.end())}: expected one matrix entry")
    found = lines - len(_BLANK_LINE.findall(body, sizes.end() - 1))
    if found != declared:
        raise FormulaError(
            f"line {line}: {declared:,} entries are declared, but the file holds {found:,}; "
            "check the sizes and whether it is cut off"
        )
    if dense and not declared:
        raise FormulaError(f"line {line}: the array is empty")


def write(system: System, stream: IO[bytes]) -> None:
    import scipy.io

    digits = (system.rhs + ord("0")).tobytes().decode() if system.rhs.any() else ""
    comment = " Field: GF(2)"
    for start in range(0, len(digits), _BITS_PER_LINE):
        comment += f"\n rhs: {digits[start : start + _BITS_PER_LINE]}"
    scipy.io.mmwrite(stream, system.matrix().astype(np.int32), comment, symmetry="general")
