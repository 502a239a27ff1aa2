"""Random signs for the literals of a formula."""

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import row_parities
from ..utils.randomness import fair_bits
from ..utils.types import Bits, Indices

PLANTED = """planted : bool
    Whether to choose the signs so that a hidden random assignment is a solution."""


def with_random_signs(
    rng: np.random.Generator, n: int, indptr: Indices, indices: Indices, planted: bool
) -> System:
    """The formula whose clauses, none of them empty, hold these variables with fair signs."""
    negated = fair_bits(rng, len(indices))
    rhs = np.uint8(1) ^ _parities(indptr, negated)
    if planted:
        solution = fair_bits(rng, n)
        violated = rhs ^ _parities(indptr, solution[indices])
        # Flipping the sign of its last literal makes a violated clause hold.
        negated[indptr[1:] - 1] ^= violated
        rhs ^= violated
    return System(n, indptr, indices, rhs, negated)


def _parities(indptr: Indices, bits: Bits) -> Bits:
    lengths = np.diff(indptr)
    if not lengths.size or lengths.min() < lengths.max():
        return row_parities(indptr, bits)
    # Clauses of one length form a table, whose columns are summed much faster than its rows.
    columns = np.ascontiguousarray(bits.reshape(len(lengths), -1).T)
    parities: Bits = np.bitwise_xor.reduce(columns, axis=0)
    return parities
