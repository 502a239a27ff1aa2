"""The rank of a large dense system, in quadratic time and linear memory, by block Lanczos.

The matrix M is never made: a pass through the circuit multiplies it with 512 vectors. With
A = MᵀM, the iteration builds a space U on which the form uᵀAv is regular, so that M loses no
vector of U. The kernel of M lies in the A-orthogonal complement of U. That complement is nearly
always small, and then the last block spans it. This is checked, so chance decides only whether
there is a result, and never what it is.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...utils.progress import track
from ...utils.types import Indices
from .bit_blocks import BITS, Lines, random_lines, unit_lines, zero_lines
from .circuit import SYMBOL, Circuit
from .dense import row_basis
from .products import add_product, product, transposed_product


def lanczos_rank(circuit: Circuit, n_rows: int) -> int | None:
    """The rank of the last `n_rows` gates in the symbols, or None if it cannot be proved."""
    symbols = np.flatnonzero(circuit.kinds == SYMBOL)[1:]
    rows, lines = np.arange(len(circuit) - n_rows, len(circuit)), zero_lines(len(circuit))

    def multiply(run: Callable[[Lines], None], given: Indices, wanted: Indices, by: Lines) -> Lines:
        if given is rows:  # tracing back adds to what is there
            lines[:] = 0
        lines[given] = by
        run(lines)
        return np.take(lines, wanted, axis=0, out=zero_lines(len(wanted)), mode="clip")

    forwards = partial(multiply, circuit.evaluate, symbols, rows)
    backwards = partial(multiply, circuit.trace_back, rows, symbols)
    # The kernel must be small, so the vectors lie on the shorter side.
    if len(symbols) < n_rows:
        return _rank(forwards, backwards, len(symbols))
    return _rank(backwards, forwards, n_rows)


def _rank(
    matrix: Callable[[Lines], Lines], transposed: Callable[[Lines], Lines], size: int
) -> int | None:
    block, earlier = zero_lines(size), zero_lines(size)
    block[:] = random_lines(np.random.default_rng(0), size)
    dimension = 0  # of U
    for _ in track(range(size + 1), "finding the rank", size // BITS + 2):
        image = transposed(matrix(block))
        gram = transposed_product(block, image)
        taken = row_basis(gram).rows  # these vectors of the block join U
        if len(taken) == 0:
            break
        dimension += len(taken)
        mask = np.bitwise_or.reduce(unit_lines(BITS)[taken])
        dual = product(block, _inverse(gram, taken, mask))
        # Each taken vector gives way to its image, and the block is made orthogonal to U again.
        # An image meets an older vector of U only through that vector's own image, which is still
        # in the block. So `earlier` keeps, in each column, the duals since it was last taken.
        block ^= (block ^ image) & mask
        add_product(block, dual, transposed_product(image, block))
        add_product(block, earlier, gram & mask)
        earlier &= ~mask
        earlier ^= dual
    if dimension + len(row_basis(block).rows) < size:
        return None
    return dimension + len(row_basis(matrix(block)).rows)


def _inverse(gram: Lines, taken: Indices, mask: Lines) -> Lines:
    """Invert a symmetric matrix on the rows and columns of a row basis. The rest is 0."""
    units = zero_lines(BITS)
    units[: len(taken)] = unit_lines(BITS)[taken]
    return product(row_basis(gram[taken] & mask).recipes, units)
