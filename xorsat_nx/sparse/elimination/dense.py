"""Dense elimination over GF(2), one tile of 512 columns after the other.

A *tile* has a block for each row. Once the row operations of all earlier tiles are applied to it,
it gives up to 512 new pivots and the next row operations. So a tile is made only when it is
needed, and is kept only if it has a pivot.
"""

from typing import NamedTuple

import numpy as np

from ...utils.types import Indices
from ..bit_blocks import BITS, ONE, WORDS, BitBlocks, lowest_bit, unpack, xor_blocks, zero_blocks
from ..jit import Kernel
from .products import add_product, product, transposed_product

_ROWS_AT_ONCE = 4096


class Basis(NamedTuple):
    """The reduced row echelon form of some blocks."""

    rows: Indices  # the first blocks that are independent
    bits: Indices  # the pivot columns, ascending
    recipes: BitBlocks  # for each of the 512 columns, which of those blocks sum to its reduced row


class RowOperations(NamedTuple):
    """What one tile gives: move its pivot rows up, reduce them, and add them to the rows below."""

    tile: BitBlocks  # as it was before these operations, but with its rows moved
    pivot_rows: slice
    moved_from: Indices
    moved_to: Indices
    basis: Basis


class Echelon:
    """The row operations that bring the tiles seen so far into row echelon form."""

    def __init__(self) -> None:
        self.operations: list[RowOperations] = []
        self.rank = 0

    def reduce(self, tile: BitBlocks, skipped: int = 0) -> None:
        """Apply the row operations to a tile, in place, skipping those that it has had."""
        for own, rows, moved_from, moved_to, basis in self.operations[skipped:]:
            tile[moved_to] = tile[moved_from]
            if tile[rows].any():
                reduced = product(basis.recipes, tile[rows])
                tile[rows] = reduced[basis.bits]
                add_product(tile[rows.stop :], own[rows.stop :], reduced)

    def extend(self, tile: BitBlocks) -> Indices:
        """Take the pivots of a reduced tile, and give their columns within it."""
        basis = row_basis(tile[self.rank :])
        if len(basis.rows):
            rows = slice(self.rank, self.rank + len(basis.rows))
            sources = self.rank + basis.rows
            targets = np.arange(rows.start, rows.stop)
            # The pivot rows move up, and the rows in their way take the places that fall vacant.
            displaced = np.setdiff1d(targets, sources, assume_unique=True)
            moved_from = np.append(sources, displaced)
            moved_to = np.append(targets, sources[sources >= rows.stop])
            tile[moved_to] = tile[moved_from]
            self.operations.append(RowOperations(tile, rows, moved_from, moved_to, basis))
            self.rank = rows.stop
        return basis.bits

    def solve(self, blocks: BitBlocks) -> None:
        """Turn right-hand sides, in place, into the pivots' values and then each other row's sum.

        The values solve the system where all those sums are 0.
        """
        self.reduce(blocks)
        for tile, rows, _, _, basis in reversed(self.operations):
            if blocks[rows].any():
                values = zero_blocks(BITS)
                values[basis.bits] = blocks[rows]
                add_product(blocks[: rows.start], tile[: rows.start], values)

    def solve_transposed(self, blocks: BitBlocks) -> None:
        """Apply the transpose of `solve`: which right-hand sides make up these sums of results."""
        if blocks[: self.rank].any():
            for tile, rows, _, _, basis in self.operations:
                above = transposed_product(tile[: rows.start], blocks[: rows.start])
                blocks[rows] ^= above[basis.bits]
        for tile, rows, moved_from, moved_to, basis in reversed(self.operations):
            reduced = transposed_product(tile[rows.stop :], blocks[rows.stop :])
            reduced[basis.bits] ^= blocks[rows]
            blocks[rows] = transposed_product(basis.recipes, reduced)[: len(basis.rows)]
            blocks[moved_from] = blocks[moved_to]


def row_basis(blocks: BitBlocks) -> Basis:
    """Choose independent blocks from the top, and the lowest columns as pivots."""
    # The last block of both is the row at hand.
    basis = zero_blocks(BITS + 1)
    recipes = zero_blocks(BITS + 1)
    leading = zero_blocks(1)
    rows = np.zeros(BITS, np.int64)
    count = 0
    start, stop = 0, 2 * BITS  # a random matrix has its whole basis within these rows
    while start < len(blocks) and count < BITS:
        # One product finds the rows that the basis already spans, far faster than the kernel.
        chunk = blocks[start:stop]
        unspanned = chunk.copy()
        if count:
            add_product(unspanned, chunk, basis[:BITS])
        count = _extend_basis(blocks, start, unspanned, basis, recipes, leading, rows, count)
        start, stop = stop, stop + _ROWS_AT_ONCE
    return Basis(rows[:count], np.flatnonzero(unpack(leading, BITS)), recipes[:BITS])


@Kernel
def _extend_basis(
    blocks: BitBlocks,
    start: int,
    unspanned: BitBlocks,
    basis: BitBlocks,
    recipes: BitBlocks,
    leading: BitBlocks,
    rows: Indices,
    count: int,
) -> int:
    """Add rows from `start` on to a reduced basis, which holds each row at its lowest bit."""
    for i in range(len(unspanned)):
        is_new = False
        for word in range(WORDS):
            is_new |= unspanned[i, word] != 0
        if not is_new:
            continue
        # Take the row in hand, and clear the pivot columns in it.
        for word in range(WORDS):
            basis[BITS, word] = blocks[start + i, word]
            recipes[BITS, word] = 0
        recipes[BITS, count >> 6] = ONE << (count & 63)
        for word in range(WORDS):
            known = blocks[start + i, word] & leading[0, word]
            while known:
                bit = lowest_bit(known)
                known ^= ONE << bit
                xor_blocks(basis, BITS, basis, BITS, basis, 64 * word + bit)
                xor_blocks(recipes, BITS, recipes, BITS, recipes, 64 * word + bit)
        # Its lowest bit, if one is left, is a new pivot. Store it there, and clear that column.
        for word in range(WORDS):
            if basis[BITS, word]:
                bit = lowest_bit(basis[BITS, word])
                pivot = 64 * word + bit
                for other in range(pivot + 1):
                    if other == pivot or basis[other, word] >> bit & 1:
                        xor_blocks(basis, other, basis, other, basis, BITS)
                        xor_blocks(recipes, other, recipes, other, recipes, BITS)
                leading[0, word] |= ONE << bit
                rows[count] = start + i
                count += 1
                break
        if count == BITS:
            break
    return count
