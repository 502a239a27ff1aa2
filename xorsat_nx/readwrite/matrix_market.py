"""MatrixMarket. A right-hand side other than 0 is kept in comments: ``% rhs: 0110...``."""

import io
import re
from typing import IO

import numpy as np

from ..model.sparse_formula import SparseFormula, System, unwrap
from ..utils.compressed_rows import row_of_entries
from ..utils.errors import FormulaError
from ..utils.limits import check_size
from .tokens import line_at

_COMMENT = re.compile(rb"%[^\n]*")
_FIELD = re.compile(rb"%[^\n]*?\bfield\b[ \t:=]*(gf ?\(([^)\n]*)\))")
_RHS = re.compile(rb"^% rhs: ([01]+)[ \t]*$", re.MULTILINE)
_SIZES = re.compile(rb"\s*+(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*\n")
_NUMBER = rb"-?(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?"
_BITS_PER_LINE = 1000  # the format allows 1,024 characters


def read(text: bytes) -> System:
    import scipy.io

    banner = text.lstrip().partition(b"\n")[0].split()
    if len(banner) != 5 or banner[1] != b"matrix" or banner[2] not in (b"coordinate", b"array"):
        raise FormulaError("line 1: expected '%%MatrixMarket matrix coordinate integer general'")
    layout, field, symmetry = banner[2:]
    if field not in (b"integer", b"unsigned-integer", b"real", b"double", b"pattern"):
        raise FormulaError(f"line 1: the entries are {field.decode(errors='replace')}, not 0 and 1")
    if (match := _FIELD.search(text)) and match[2].strip() not in (b"2", b"2^1"):
        raise FormulaError(
            f"line {line_at(text, match.start())}: the matrix is over "
            f"{match[1].decode(errors='replace').upper()}, and only GF(2) is read"
        )
    body = _COMMENT.sub(b"", text) + b"\n"
    _check_body(body, layout == b"array", field == b"pattern", symmetry == b"general")
    # As integers, scipy would read 1.5 as 1.
    field = field if field == b"pattern" else b"real"
    head = b" ".join([b"%%MatrixMarket matrix", layout, field, symmetry]) + b"\n"
    try:
        matrix = scipy.io.mmread(io.BytesIO(head + body.lstrip()))
    except (ValueError, OverflowError, RuntimeError) as error:
        skipped = line_at(body, len(body) - len(body.lstrip())) - 2
        cause = re.sub(r"Line (\d+)", lambda m: f"line {int(m[1]) + skipped}", str(error))
        raise FormulaError(f"malformed MatrixMarket data: {cause}") from error
    digits = b"".join(_RHS.findall(text))
    rhs = np.frombuffer(digits, np.uint8) - ord("0") if digits else None
    return unwrap(SparseFormula(matrix, rhs))


def _check_body(body: bytes, dense: bool, pattern: bool, general: bool) -> None:
    """scipy allocates what the sizes declare and overlooks stray characters, so check first."""
    sizes = _SIZES.match(body)
    if sizes is None or dense != (sizes[3] is None):
        line = line_at(body, len(body) - len(body.lstrip()))
        raise FormulaError(f"line {line}: expected the sizes of the matrix")
    m, n, line = int(sizes[1]), int(sizes[2]), line_at(body, sizes.start(1))
    check_size(n, m)
    if not general and m != n:
        raise FormulaError(f"line {line}: a symmetric matrix cannot be {m:,} × {n:,}")
    declared = int(sizes[3]) if not dense else m * n if general else n * (n + 1) // 2
    entry = _NUMBER if dense else rb"\d++[ \t]++\d++" + (b"" if pattern else rb"[ \t]++" + _NUMBER)
    well_formed = re.compile(rb"(?:\s*+" + entry + rb"[ \t]*+\n)*+\s*+").match(body, sizes.end())
    if well_formed and well_formed.end() < len(body):
        raise FormulaError(f"line {line_at(body, well_formed.end())}: expected one matrix entry")
    found = sum(1 for _ in re.compile(rb"\S[^\n]*").finditer(body, sizes.end()))
    if found != declared:
        raise FormulaError(
            f"line {line}: {declared:,} entries are declared, but the file holds {found:,}; "
            "check the sizes and whether it is cut off"
        )
    if dense and not declared:
        raise FormulaError(f"line {line}: the array is empty")


def write(system: System, stream: IO[bytes]) -> None:
    stream.write(b"%%MatrixMarket matrix coordinate integer general\n% Field: GF(2)\n")
    digits = (system.rhs + ord("0")).tobytes() if system.rhs.any() else b""
    for start in range(0, len(digits), _BITS_PER_LINE):
        stream.write(b"% rhs: " + digits[start : start + _BITS_PER_LINE] + b"\n")
    stream.write(b"%d %d %d\n" % (system.m, system.n, len(system.indices)))
    entries = np.column_stack([row_of_entries(system.indptr), system.indices]) + 1
    for block in np.array_split(entries, len(entries) // 100_000 + 1):
        stream.write(b"%d %d 1\n" * len(block) % tuple(block.ravel().tolist()))
