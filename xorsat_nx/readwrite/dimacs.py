"""DIMACS: `x` lines, OR clauses that encode XORs, and the `+` dialect of `p xnf`."""

import re
from dataclasses import dataclass, replace
from typing import IO

import numpy as np

from ..model.sparse_formula import System, system_from_literals
from ..utils.capacity import MAX_VARIABLES, check_size, require_memory
from ..utils.compressed_rows import pointers
from ..utils.errors import FormulaError, warn
from ..utils.types import Indices, Mask
from ..utils.wording import counted
from .cnf import as_xors, true_literals
from .streams import shown
from .surroundings import without_remarks
from .tokens import Tokens, line_at, tokenize

_HEADER = re.compile(rb"^[ \t]*p[ \t][^\n]*", re.MULTILINE)
_HEADER_FIELDS = re.compile(rb"\s*p\s+(\S+)\s+(\d{1,30})\s+(\d{1,30})\s*(?:c(?:\s.*)?)?")
# A % with nothing after it is the end of one of SATLIB's files.
_COMMENT = re.compile(rb"[c#%/](?<!\S.)(?:(?<=[c#])|(?<=/)/|(?<=%)[ \t]*\S)[^\n]*")
_PROJECTION = re.compile(rb"c[ \t]+(?:ind|p[ \t]+show)((?:[ \t]+\d{1,18})+)[ \t]*$", re.MULTILINE)
_LONE_PLUS = re.compile(rb"\+(?:(?<!\d\+)|(?!-?[1-9]))")
_INNER_ZERO = re.compile(rb"x(?:[ \t]*+-?[1-9]\d*+)*+[ \t]*+-?0[ \t]++-?\d")
_BYTES_PER_OR_LITERAL = 50
_ROWS_AT_ONCE = 1 << 15


@dataclass(frozen=True)
class _Header:
    """A file without a header has one of zeros, as some tools write it: `p cnf 0 0`."""

    n: int = 0
    count: int = 0
    line: int = 0


def read(text: bytes, xor_only: bool = False) -> System:
    header, body = _split_header(text)
    lists = _PROJECTION.findall(body) if b"c" in body else []
    body = _without_trailer(without_remarks(body, _COMMENT))
    if b"+" in body and (plus := _LONE_PLUS.search(body)):
        raise FormulaError(
            f"line {line_at(body, plus.start())}: a '+' must join two literals, as in '-1+2+3 0'"
        )
    tokens = tokenize(body, (b"x", b"+") if b"+" in body else (b"x",))
    _check_x_marks(tokens, body)
    if not header.line and not tokens.values.size:
        raise FormulaError("it holds neither a header nor a clause")
    n = _variable_count(tokens, header.n)
    system = _system(body, tokens, header, n, xor_only)
    counted_variables = {x for numbers in lists for x in map(int, numbers.split()) if 0 < x <= n}
    return replace(system, projected=bool(lists) and len(counted_variables) < n)


def _system(body: bytes, tokens: Tokens, header: _Header, n: int, xor_only: bool) -> System:
    ends = _clause_ends(tokens, header)
    starts = np.append(0, ends)[:-1]
    values = tokens.values[: ends[-1] if len(ends) else 0]
    indptr = pointers(ends - starts - (values[ends - 1] == 0))
    literals = values[values != 0]
    is_xor, is_or = _kinds(tokens, starts, np.diff(indptr))
    if not is_xor.all():
        require_memory(
            _BYTES_PER_OR_LITERAL * (len(literals) + len(ends)),
            f"finding the XORs among {len(ends):,} clauses",
            "write them as x lines, or use a larger machine",
        )
        indptr, literals, leftover = as_xors(indptr, literals, is_xor, is_or)
        if zero := _INNER_ZERO.search(body):
            doubt = (
                f"line {line_at(body, zero.start())}: a 0 ends the x clause, but the line goes "
                "on; if that 0 is a variable, count the variables from 1"
            )
            if leftover.size and not xor_only:
                raise FormulaError(doubt)
            warn(doubt)
        if leftover.size:
            line = tokens.line_of(starts[leftover[0]])
            _report_leftover(len(leftover), line, len(indptr) - 1, xor_only)
    return system_from_literals(n, indptr, literals, np.ones(len(indptr) - 1, np.uint8))


def _split_header(text: bytes) -> tuple[_Header, bytes]:
    match = _HEADER.search(text) if b"p" in text else None
    if match is None:
        return _Header(), text
    line = line_at(text, match.start())
    fields = _HEADER_FIELDS.fullmatch(match[0])
    if fields is None or fields[1] not in (b"cnf", b"xnf", b"xcnf", b"xor"):
        raise FormulaError(
            f"line {line}: expected the header 'p cnf VARIABLES CLAUSES', found {shown(match[0])}"
        )
    header = _Header(int(fields[2]), int(fields[3]), line)
    check_size(header.n, 0)
    return header, text[: match.start()] + text[match.end() :]


def _without_trailer(body: bytes) -> bytes:
    """SATLIB's files end in a line `%` and a line `0`."""
    clauses, mark, trailer = body.partition(b"%")
    if mark and trailer.strip() not in (b"", b"0"):
        raise FormulaError(f"line {line_at(body, len(clauses))}: the file goes on after its '%'")
    return clauses


def _check_x_marks(tokens: Tokens, body: bytes) -> None:
    """An x stands before a clause's first number: at the start of a line, or after a 0."""
    marks = tokens.marks[b"x"]
    if marks.size and (marks[-1] == len(tokens.values) or not np.diff(marks).all()):
        bare = re.search(rb"x[\s+]*(x|\Z)", body)
        line = line_at(body, bare.start() if bare else 0)
        raise FormulaError(f"line {line}: an 'x' has no clause after it; is the file cut off?")
    inner = marks[(marks > 0) & (tokens.values[marks - 1] != 0)]
    misplaced = inner[~np.isin(inner, tokens.line_ends)]
    if misplaced.size:
        raise FormulaError(
            f"line {tokens.line_of(misplaced[0])}: an 'x' stands inside a clause; "
            "write XORs as 'x 1 2 0'"
        )


def _variable_count(tokens: Tokens, declared: int) -> int:
    largest = int(max(tokens.values.max(initial=0), -tokens.values.min(initial=0)))
    if largest > (declared or MAX_VARIABLES):
        at = int(np.argmax(np.abs(tokens.values) > (declared or MAX_VARIABLES)))
        fault = (
            f"the {declared:,} that the header declares; correct or remove the header"
            if declared
            else f"the limit of {MAX_VARIABLES:,}; renumber the variables from 1"
        )
        raise FormulaError(
            f"line {tokens.line_of(at)}: variable {abs(tokens.values[at])} is beyond {fault}"
        )
    return max(declared, largest)


def _clause_ends(tokens: Tokens, header: _Header) -> Indices:
    """Where each clause ends. If lines lack their 0, the header's count picks the reading."""
    values = tokens.values
    marks = tokens.marks[b"x"]
    boundary = np.append(False, values == 0)
    boundary[marks] = boundary[-1] = True
    boundary[0] = False
    wrapped = np.flatnonzero(boundary)
    boundary[tokens.line_ends] = True
    by_line = np.flatnonzero(boundary)
    unclosed = wrapped[values[wrapped - 1] != 0]
    stops_inside = bool(values.size and values[-1])
    last_line = tokens.line_of(len(values)) if values.size else 0

    def fits(ends: Indices) -> bool:
        return header.count in (len(ends), len(ends) - len(marks))

    if not header.line and not marks.size and stops_inside:
        raise FormulaError(
            f"line {last_line}: there is no 'p cnf' header and no closing 0, so this is no "
            "DIMACS file, or it is cut off"
        )
    ends = next((reading for reading in (wrapped, by_line) if fits(reading)), wrapped)
    if not fits(ends):
        lone_zero = len(ends) > 1 and ends[-1] - ends[-2] == 1 and not stops_inside
        if lone_zero and ends[-2] not in marks and header.count == len(ends) - 1:
            return ends[:-1]  # SATLIB's closing 0, without its %
        if stops_inside and len(ends) < header.count:
            raise FormulaError(
                f"line {last_line}: the file is cut off inside clause {len(ends):,} of the "
                f"{header.count:,} that its header declares"
            )
        if header.n or header.count:
            warn(
                f"line {header.line}: the header declares {counted(header.count, 'clause')}, "
                f"but the file holds {len(ends):,}"
            )
    if unclosed.size and (marks.size or len(ends) == len(wrapped)):
        warn(
            f"line {tokens.line_of(unclosed[0] - 1)}: a clause lacks its closing 0; check that it "
            "is whole, and that its last number is a variable and not a right-hand side"
        )
    return ends


def _kinds(tokens: Tokens, starts: Indices, lengths: Indices) -> tuple[Mask, Mask]:
    """Masks of the XOR clauses and the plain OR clauses. The rest are ORs of XORs."""
    has_x = np.zeros(len(tokens.values) + 1, bool)
    has_x[tokens.marks[b"x"]] = True
    is_xor = has_x[starts]
    owners = np.searchsorted(starts, tokens.marks.get(b"+", []), side="right") - 1
    pluses = np.bincount(owners, minlength=len(starts))
    return is_xor | ((pluses > 0) & (pluses == lengths - 1)), ~is_xor & (pluses == 0)


def _report_leftover(count: int, line: int, xors: int, xor_only: bool) -> None:
    found = f"{counted(count, 'OR clause')} that {'form' if count > 1 else 'forms'} no XOR"
    if not xor_only:
        advice = f"; xor_only (--xor-only) reads its {counted(xors, 'XOR')} alone" if xors else ""
        raise FormulaError(
            f"not an XOR formula: it holds {found}, the first on line {line}{advice}"
        )
    warn(f"dropped {found}, the first on line {line}")


def write(system: System, stream: IO[bytes], dialect: str = "cnf") -> None:
    if system.n == 0 and not system.rhs.all():
        raise FormulaError("DIMACS cannot hold the clause 0 = 0 without a variable; write .npz")
    stream.write(f"p {dialect} {system.n} {system.m}\n".encode())
    literals = true_literals(system)
    empty = ("x 1 -1 0\n", "x 0\n")  # x1 + (not x1) always holds, and cancels when read
    for first in range(0, system.m, _ROWS_AT_ONCE):
        indptr = system.indptr[first : first + _ROWS_AT_ONCE + 1]
        rows = zip(np.diff(indptr).tolist(), system.rhs[first:][: len(indptr) - 1], strict=True)
        template = "".join(f"x {'%d ' * size}0\n" if size else empty[rhs] for size, rhs in rows)
        stream.write((template % tuple(literals[indptr[0] : indptr[-1]].tolist())).encode())
