"""Telling a text file's format from its content."""

import io
import re
from itertools import islice

from ..utils.errors import FormulaError
from .dense import looks_dense
from .streams import plain_lines

_SAMPLE_BYTES = 1 << 22
_DIMACS_EXTENSIONS = (".cnf", ".xcnf", ".xnf", ".dimacs", ".xor")
_DIMACS_SIGN = re.compile(
    rb"^[ \t]*+(p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d|p[ \t]+[cx]nf|x[ \t]*+-?\d++([ \t]++-?\d++)*+[ \t]*$"
    rb"|x[ \t]*+(-?\d++[ \t]++)*?0\s|-?\d++\+-?\d)",
    re.MULTILINE,
)
_POLYNOMIAL = re.compile(rb"x\(?\d+\)? ?[*+]")
_INTEGERS = re.compile(rb"\s*+(-?\d++\s++)++")


def text_format(text: bytes, extension: str) -> str:
    sample = plain_lines(text[:_SAMPLE_BYTES]).lstrip()
    if not sample:
        raise FormulaError("it is empty")
    if sample.startswith(b"<"):
        for name in ("graphml", "gexf"):
            if b"<" + name.encode() in sample:
                return name
        raise FormulaError("it is XML or HTML, but neither GraphML nor GEXF")
    if re.match(rb'\{\s*["}]', sample):
        return "json"
    if sample.startswith((b"%%matrixmarket", b"%matrixmarket")):
        return "mtx"
    if _DIMACS_SIGN.search(sample + b"\n", 0, 1 << 16):
        return "dimacs"

    lines = (line.rstrip() + b"\n" for line in io.BytesIO(sample) if line.strip())
    opening = list(islice((line for line in lines if line.lstrip()[:1] not in b"c#%"), 20))
    closed = [line.split()[-1] == b"0" for line in opening]
    numeric = [bool(_INTEGERS.fullmatch(line)) for line in opening]
    widths = [len(line.split()) for line in opening]
    if extension in _DIMACS_EXTENSIONS and all(closed):
        return "dimacs"
    if widths[:2] == [2, 2] and all(numeric[:2]) and not closed[0] and b"-" not in opening[0]:
        only_bits = not b"".join(opening).strip(b"01 \t\n")
        if not (only_bits and set(widths) == {2}):
            return "alist"
    if (
        all(closed)
        and all(numeric)
        and opening
        and (b"-" in b"".join(opening) or len(set(widths)) > 1)
    ):
        return "dimacs" if b"".join(opening).strip(b"01 \t\n") else "dense"
    if looks_dense(sample):
        return "dense"
    if all(numeric) or extension in _DIMACS_EXTENSIONS or _POLYNOMIAL.search(opening[0]):
        return "dimacs"  # whose reader names what is wrong
    if extension in (".csv", ".tsv"):
        return "dense"
    number = next(
        i
        for i, line in enumerate(plain_lines(text[:_SAMPLE_BYTES]).split(b"\n"), 1)
        if line.strip()
    )
    start = sample.splitlines()[0][:40].decode(errors="replace")
    raise FormulaError(
        f"line {number}: {start!r} begins none of the known formats "
        "(DIMACS, alist, MatrixMarket, a 0/1 matrix, GraphML, GEXF, node-link JSON)"
    )
