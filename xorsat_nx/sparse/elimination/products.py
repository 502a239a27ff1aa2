"""Products of bit matrices, where the dense phase spends its time.

In both, `selectors` has a line for each of many rows, and its 512 bits stand for 512 other lines.
"""

from .._jit import Kernel
from .bit_blocks import ONE, WORDS, Lines, lowest_bit, xor_lines, xor_lookups, zero_lines

_ROWS_IN_CACHE = 2048


def add_product(out: Lines, selectors: Lines, lines: Lines) -> None:
    """Add to each row of `out` those of the 512 `lines` that its selector names."""
    _four_russians(out, selectors, lines, zero_lines(256))


@Kernel
def _four_russians(out: Lines, selectors: Lines, lines: Lines, tables: Lines) -> None:
    """Tabulate the 16 sums of every four lines. For 64 lines that is 16 KB: a first-level cache."""
    for start in range(0, len(out), _ROWS_IN_CACHE):
        for word in range(WORDS):
            is_tabulated = False
            for row in range(start, min(start + _ROWS_IN_CACHE, len(out))):
                if not selectors[row, word]:
                    continue
                if not is_tabulated:
                    is_tabulated = True
                    for bit in range(64):
                        table, half = 16 * (bit >> 2), 1 << (bit & 3)
                        for entry in range(table, table + half):
                            xor_lines(tables, entry + half, tables, entry, lines, 64 * word + bit)
                xor_lookups(out, row, tables, selectors[row, word])


@Kernel
def add_transposed_product(out: Lines, selectors: Lines, lines: Lines) -> None:
    """Add each of the `lines` to those of the 512 rows of `out` that its selector names."""
    for row in range(len(lines)):
        for word in range(WORDS):
            named = selectors[row, word]
            while named:
                bit = lowest_bit(named)
                named ^= ONE << bit
                xor_lines(out, 64 * word + bit, out, 64 * word + bit, lines, row)
