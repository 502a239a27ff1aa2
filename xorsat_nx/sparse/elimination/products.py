"""Products of bit matrices by the method of Four Russians, where the dense phase spends its time.

In both, `selectors` has a line for each of many rows, and its 512 bits stand for 512 other lines.
Each byte of a selector is an index into a table of 256 lines. The eight tables of one word and a
chunk of the rows stay in the second-level cache together.
"""

import numpy as np

from ...utils.types import Array
from .._jit import Kernel
from .bit_blocks import BITS, WORDS, Lines, xor_lines, xor_lookups, zero_lines

_ROWS_IN_CACHE = 4096


def add_product(out: Lines, selectors: Lines, lines: Lines) -> None:
    """Add to each row of `out` those of the 512 `lines` that its selector names."""
    words = np.empty((WORDS, min(len(out), _ROWS_IN_CACHE)), np.int64)
    _add_product(out, selectors, lines, zero_lines(8 * 256), words)


def product(selectors: Lines, lines: Lines) -> Lines:
    out = zero_lines(len(selectors))
    add_product(out, selectors, lines)
    return out


def transposed_product(selectors: Lines, lines: Lines) -> Lines:
    """For each of the 512 bits, the sum of the `lines` whose selectors have it."""
    out = zero_lines(BITS)
    _add_transposed_product(out, selectors, lines, zero_lines(8 * 256))
    return out


@Kernel
def _add_product(out: Lines, selectors: Lines, lines: Lines, tables: Lines, words: Array) -> None:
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
                    table, half = 256 * (bit >> 3), 1 << (bit & 7)
                    for entry in range(table, table + half):
                        xor_lines(tables, entry + half, tables, entry, lines, 64 * word + bit)
            for row in range(count):
                if words[word, row]:
                    xor_lookups(out, start + row, tables, words[word, row])


@Kernel
def _add_transposed_product(out: Lines, selectors: Lines, lines: Lines, tables: Lines) -> None:
    """The same steps backwards: add each line to its entries, and then fold the tables."""
    for word in range(WORDS):
        used = np.int64(0)
        for row in range(len(lines)):
            selector = selectors[row, word]
            if selector:
                used |= selector
                for table in range(8):
                    entry = 256 * table + (selector >> 8 * table & 255)
                    xor_lines(tables, entry, tables, entry, lines, row)
        for bit in range(63, -1, -1):
            if used >> bit & 1:
                table, half, target = 256 * (bit >> 3), 1 << (bit & 7), 64 * word + bit
                for entry in range(table + half, table + 2 * half):
                    xor_lines(out, target, out, target, tables, entry)
                    xor_lines(tables, entry - half, tables, entry - half, tables, entry)
                    xor_lines(tables, entry, tables, entry, tables, entry)
