"""Products of bit matrices by the method of Four Russians, where the dense phase spends its time.

In both, `selectors` has a block for each of many rows, and its 512 bits stand for 512 other blocks.
Each byte of a selector is an index into a table of 256 blocks. The eight tables of one word and a
chunk of the rows stay in the second-level cache together.
"""

import numpy as np

from ...utils.types import Array
from ..bit_blocks import BITS, WORDS, BitBlocks, xor_blocks, xor_lookups, zero_blocks
from ..jit import Kernel

_ROWS_IN_CACHE = 4096
_TABLE_SIZE = 256  # an entry for each value of a byte
_TABLES = 8  # one for each byte of a word


def add_product(out: BitBlocks, selectors: BitBlocks, blocks: BitBlocks) -> None:
    """Add to each row of `out` the `blocks` that its selector names. No other block is read."""
    words = np.empty((WORDS, min(len(out), _ROWS_IN_CACHE)), np.int64)
    _add_product(out, selectors, blocks, zero_blocks(_TABLES * _TABLE_SIZE), words)


def product(selectors: BitBlocks, blocks: BitBlocks) -> BitBlocks:
    out = zero_blocks(len(selectors))
    add_product(out, selectors, blocks)
    return out


def transposed_product(selectors: BitBlocks, blocks: BitBlocks) -> BitBlocks:
    """For each of the 512 bits, the sum of the `blocks` whose selectors have it.

    The selectors may have fewer words than a block.
    """
    out = zero_blocks(BITS)
    _add_transposed_product(out, selectors, blocks, zero_blocks(_TABLES * _TABLE_SIZE))
    return out


@Kernel
def _add_product(
    out: BitBlocks, selectors: BitBlocks, blocks: BitBlocks, tables: BitBlocks, words: Array
) -> None:
    for start in range(0, len(out), _ROWS_IN_CACHE):
        count = min(_ROWS_IN_CACHE, len(out) - start)
        for row in range(count):
            for word in range(WORDS):
                words[word, row] = selectors[start + row, word]
        for word in range(WORDS):
            used = np.int64(0)
            for row in range(count):
                used |= words[word, row]
            if not used:
                continue
            for bit in range(64):
                if used >> bit & 1:  # entries with an unused bit are never selected
                    table = _TABLE_SIZE * (bit >> 3)
                    half = 1 << (bit & 7)
                    for entry in range(table, table + half):
                        xor_blocks(tables, entry + half, tables, entry, blocks, 64 * word + bit)
            for row in range(count):
                if words[word, row]:
                    xor_lookups(out, start + row, tables, words[word, row])


@Kernel
def _add_transposed_product(
    out: BitBlocks, selectors: BitBlocks, blocks: BitBlocks, tables: BitBlocks
) -> None:
    """The same steps backwards: add each block to its entries, and then fold the tables."""
    for word in range(selectors.shape[1]):
        used = np.int64(0)
        for row in range(len(blocks)):
            selector = selectors[row, word]
            if selector:
                used |= selector
                for table in range(_TABLES):
                    entry = _TABLE_SIZE * table + (selector >> 8 * table & 255)
                    xor_blocks(tables, entry, tables, entry, blocks, row)
        for bit in range(63, -1, -1):
            if used >> bit & 1:
                table = _TABLE_SIZE * (bit >> 3)
                half = 1 << (bit & 7)
                target = 64 * word + bit
                for entry in range(table + half, table + 2 * half):
                    xor_blocks(out, target, out, target, tables, entry)
                    xor_blocks(tables, entry - half, tables, entry - half, tables, entry)
                    xor_blocks(tables, entry, tables, entry, tables, entry)
