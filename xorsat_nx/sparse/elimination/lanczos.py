"""The rank of a large dense system, in quadratic time and linear memory, by block Lanczos.

The matrix M is never made: a pass through the circuit multiplies it with 512 vectors. With
A = MᵀM, the iteration builds a space U on which the form uᵀAv is regular, so that M loses no
vector of U. The kernel of M lies in the A-orthogonal complement of U. That complement is nearly
always small, and then the last 512 vectors span it. This is checked, so chance decides only whether
there is a result, and never what it is.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from ...utils.progress import track
from ...utils.threads import thread_count, thread_map
from ...utils.types import Indices
from .bit_blocks import BITS, BitBlocks, random_blocks, unit_blocks, zero_blocks
from .circuit import SYMBOL, Circuit
from .dense import row_basis
from .products import add_product, product, transposed_product

Operator: TypeAlias = Callable[[BitBlocks], BitBlocks]


def lanczos_rank(circuit: Circuit, n_rows: int) -> int | None:
    """The rank of the last `n_rows` gates in the symbols, or None if it cannot be proved."""
    symbols = np.flatnonzero(circuit.kinds == SYMBOL)[1:]
    rows, blocks = np.arange(len(circuit) - n_rows, len(circuit)), zero_blocks(len(circuit))

    def multiply(gates: Circuit, given: Indices, wanted: Indices, vectors: BitBlocks) -> BitBlocks:
        blocks[given] = vectors
        gates.evaluate(blocks)
        return np.take(blocks, wanted, axis=0, out=zero_blocks(len(wanted)), mode="clip")

    forwards = partial(multiply, circuit, symbols, rows)
    size = len(circuit)
    backwards = partial(multiply, circuit.transposed(n_rows), size - rows, size - symbols)
    # The kernel must be small, so the vectors lie on the shorter side.
    if len(symbols) < n_rows:
        return _rank(forwards, backwards, len(symbols))
    return _rank(backwards, forwards, n_rows)


def _rank(matrix: Operator, transposed: Operator, size: int) -> int | None:
    vectors, earlier = zero_blocks(size), zero_blocks(size)
    vectors[:] = random_blocks(np.random.default_rng(0), size)
    threads, dimension = thread_count(), 0  # the dimension of U
    with thread_map(threads) as parallel_map:
        for _ in track(range(size + 1), "finding the rank", size // BITS + 2):
            arrays = vectors, transposed(matrix(vectors)), earlier
            shares = list(zip(*(np.array_split(each, threads) for each in arrays), strict=True))
            gram, square = np.bitwise_xor.reduce(list(parallel_map(_inner_products, shares)))
            taken = row_basis(gram).rows  # these vectors join U
            if len(taken) == 0:
                break
            dimension += len(taken)
            mask = np.bitwise_or.reduce(unit_blocks(BITS)[taken])
            step = partial(_advance, mask, gram, square, _inverse(gram, taken, mask))
            list(parallel_map(step, shares))
    if dimension + len(row_basis(vectors).rows) < size:
        return None
    return dimension + len(row_basis(matrix(vectors)).rows)


def _inner_products(share: tuple[BitBlocks, ...]) -> tuple[BitBlocks, BitBlocks]:
    """VᵀAV and (AV)ᵀAV, over some rows of the vectors V."""
    vectors, images, _ = share
    return transposed_product(vectors, images), transposed_product(images, images)


def _advance(
    mask: BitBlocks,
    gram: BitBlocks,
    square: BitBlocks,
    inverse: BitBlocks,
    share: tuple[BitBlocks, ...],
) -> None:
    """Replace each taken vector by its image under A, and make all orthogonal to U again.

    An image meets an older vector of U only through that vector's own image, which is still among
    the vectors. So `earlier` sums, in each column, the duals since that column was last taken.
    """
    vectors, images, earlier = share
    duals = product(vectors, inverse)
    vectors ^= (vectors ^ images) & mask
    add_product(vectors, duals, square & mask | gram & ~mask)
    add_product(vectors, earlier, gram & mask)
    earlier &= ~mask
    earlier ^= duals


def _inverse(gram: BitBlocks, taken: Indices, mask: BitBlocks) -> BitBlocks:
    """Invert a symmetric matrix on the rows and columns of a row basis. The rest is 0."""
    units = zero_blocks(BITS)
    units[: len(taken)] = unit_blocks(BITS)[taken]
    return product(row_basis(gram[taken] & mask).recipes, units)
