"""XORs as CNF: a clause of width k becomes the 2^(k-1) OR clauses that bar its wrong values."""

from typing import IO, NamedTuple

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import entries_of_rows, pointers, row_of_entries, row_parities
from ..utils.errors import FormulaError, warn
from ..utils.types import Array
from ..utils.wording import counted

MAX_WIDTH = 20
MAX_CLAUSES = 50_000_000


class Heads(NamedTuple):
    """The first OR clause of each XOR found, without repeated literals."""

    rows: Array
    indptr: Array
    literals: Array


def find_xors(indptr: Array, literals: Array, rows: Array) -> tuple[Heads, Array]:
    """Among the OR clauses `rows`, the XORs that they encode and the clauses left over."""
    owner = row_of_entries(pointers(np.diff(indptr)[rows])).astype(np.int64)
    literals = literals[entries_of_rows(indptr, rows)]
    # A key holds the clause in its upper 32 bits, then the variable, and the sign in its last bit.
    keys = np.sort(owner << 32 | np.abs(literals) << 1 | (literals < 0))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    widths = np.bincount(keys >> 32, minlength=len(rows))
    starts = pointers(widths)
    codes = keys.astype(np.int32)
    settled = np.zeros(len(rows), bool)
    settled[keys[1:][np.diff(keys >> 1) == 0] >> 32] = True  # "x or not x" says nothing

    heads = [np.empty(0, np.int64)]
    for width in np.unique(widths[widths < 32]).tolist():  # no file holds 2^31 clauses
        members = np.flatnonzero((widths == width) & ~settled)
        needed = 1 << max(width - 1, 0)
        if len(members) < needed:
            continue
        table = codes[starts[members, None] + np.arange(width)]
        signs = (table & 1) @ (1 << np.arange(width))
        identity = np.column_stack([table >> 1, (table & 1).sum(axis=1) & 1])
        by_group = np.lexsort([signs, *identity.T])
        members = members[by_group]
        signs = signs[by_group]
        identity = identity[by_group]
        new_group = np.append(True, (identity[1:] != identity[:-1]).any(axis=1))
        group = np.cumsum(new_group) - 1
        distinct = new_group | (np.diff(signs, prepend=-1) != 0)
        complete = np.bincount(group[distinct]) == needed
        settled[members[complete[group]]] = True
        heads.append(np.minimum.reduceat(members, np.flatnonzero(new_group))[complete])

    first = np.concatenate(heads)
    codes = codes[entries_of_rows(starts, first)]
    signed = np.where(codes & 1, -(codes >> 1), codes >> 1)
    return Heads(rows[first], pointers(widths[first]), signed), rows[~settled]


def true_literals(system: System) -> Array:
    """Signed literals whose XOR is true in each clause that is not empty."""
    negated = system.signs().copy()
    even = (system.rhs == row_parities(system.indptr, negated)) & (np.diff(system.indptr) > 0)
    negated[system.indptr[:-1][even]] ^= 1
    return np.where(negated, -1 - system.indices, system.indices + 1)


def write(system: System, stream: IO[bytes]) -> None:
    widths = np.diff(system.indptr).astype(np.int64)
    if widths.max(initial=0) > MAX_WIDTH:
        raise FormulaError(
            f"clause {system.clause_names[int(widths.argmax())]} has {widths.max():,} variables, "
            f"and CNF takes 2^(k-1) clauses for an XOR of k (the limit is k = {MAX_WIDTH}); "
            "write x lines instead (format dimacs)"
        )
    total = int(np.where(widths > 0, 1 << np.maximum(widths - 1, 0), system.rhs).sum())
    if total > MAX_CLAUSES:
        raise FormulaError(
            f"as CNF the formula takes {total:,} clauses (the limit is {MAX_CLAUSES:,}); "
            "write x lines instead (format dimacs)"
        )
    stream.write(f"p cnf {system.n} {total}\n".encode())
    flips = {width: _even_flips(width) for width in np.unique(widths).tolist()}
    literals = true_literals(system)
    seen = {(b"", 0)}  # the clause 0 = 0 takes no OR clause
    for a, (width, rhs) in enumerate(zip(widths.tolist(), system.rhs.tolist(), strict=True)):
        seen.add((system.row(a).tobytes(), rhs))
        if width or rhs:
            block = flips[width] * literals[system.indptr[a] : system.indptr[a + 1]]
            template = f"{'%d ' * width}0\n" * len(block)
            stream.write((template % tuple(block.ravel().tolist())).encode())
    lost = system.m + 1 - len(seen)
    if lost:
        warn(
            f"CNF cannot tell repeated clauses or 0 = 0 apart, so {counted(lost, 'clause')} will "
            "be missing when it is read; the solutions are the same"
        )


def _even_flips(width: int) -> Array:
    """Rows of ±1 with an even number of -1, the row without any first."""
    bits = np.arange(1 << width, dtype=np.int32)[:, None] >> np.arange(width, dtype=np.int32) & 1
    flips: Array = 1 - 2 * bits[bits.sum(axis=1) % 2 == 0]
    return flips
