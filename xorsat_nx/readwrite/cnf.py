"""XORs as CNF: a clause of width k becomes the 2^(k-1) OR clauses that bar its wrong values."""

from typing import IO

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import pointers, row_of_entries, row_parities, row_sums
from ..utils.errors import FormulaError, warn
from ..utils.types import Array, Mask
from ..utils.wording import counted

MAX_WIDTH = 20
MAX_CLAUSES = 50_000_000


def as_xors(indptr: Array, literals: Array, is_xor: Mask, is_or: Mask) -> tuple[Array, ...]:
    """The pointers and the literals of the XORs among the clauses, and the clauses left over.

    An encoded XOR is kept as its first OR clause, whose literals it makes sum to 1.
    """
    owner = row_of_entries(indptr).astype(np.int64)
    # A key holds the clause in its upper 32 bits, then the variable, and the sign in its last bit.
    keys = owner << 32 | np.abs(literals) << 1 | (literals < 0)
    keys, unrepeated = np.unique(keys, return_index=True)
    widths = np.bincount(keys >> 32, minlength=len(is_xor))
    starts = pointers(widths)
    codes = keys.astype(np.int32)
    kept = is_xor.copy()
    left = ~is_xor
    trivial = keys[1:][np.diff(keys >> 1) == 0] >> 32  # "x or not x" says nothing
    left[trivial] &= ~is_or[trivial]

    for width in np.unique(widths[widths < 32]).tolist():  # no file holds 2^31 clauses
        members = np.flatnonzero((widths == width) & is_or & left)
        needed = 1 << max(width - 1, 0)
        if len(members) < needed:
            continue
        table = codes[starts[members, None] + np.arange(width)]
        signs = (table & 1) @ (1 << np.arange(width))
        # The clauses of one XOR agree in their variables, and in the parity of their signs.
        identity = np.column_stack([table >> 1, np.bitwise_count(signs) & 1])
        as_bytes = identity.view(f"S{identity[0].nbytes}").ravel()
        _, first, group = np.unique(as_bytes, return_index=True, return_inverse=True)
        _, distinct = np.unique(group << 32 | signs, return_index=True)
        complete = np.bincount(group[distinct]) == needed
        left[members[complete[group]]] = False
        kept[members[first[complete]]] = True

    counts = is_xor[owner]  # a repeated literal cancels in an XOR, but counts once in an OR
    counts[unrepeated] = kept[keys >> 32]
    return pointers(row_sums(indptr, counts)[kept]), literals[counts], np.flatnonzero(left)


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
