"""Lines: 512 bits in eight 64-bit words, the size of a cache line.

The primitives here define the meaning; `intrinsics` has their machine code. Words are signed,
because numba turns a mix of signed and unsigned integers into floats.
"""

import numpy as np

from ...utils.types import Array

WORDS = 8
BITS = 64 * WORDS
BYTES = 8 * WORDS
ONE = np.int64(1)


def zero_lines(*shape: int) -> Array:
    """An array of zero lines, none of which straddles two cache lines."""
    words = int(np.prod(shape)) * WORDS
    buffer = np.zeros(words + WORDS, np.int64)
    skip = -buffer.ctypes.data % BYTES // 8
    return buffer[skip : skip + words].reshape(*shape, WORDS)


def unit_lines(count: int) -> Array:
    """Lines of which the i-th has bit i alone."""
    lines, bit = zero_lines(count), np.arange(count)
    lines[bit, bit >> 6] = ONE << (bit & 63)
    return lines


def unpack(lines: Array, count: int) -> Array:
    """Row i of the result holds bit i of every line."""
    octets = lines.astype("<i8", copy=False).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=count, bitorder="little").T


def xor_lines(out: Array, i: int, a: Array, j: int, b: Array, k: int) -> None:
    out[i] = a[j] ^ b[k]


def xor_lookups(out: Array, i: int, tables: Array, selector: int) -> None:
    """Add to a line one entry from each of eight tables, as the selector's bytes choose."""
    entries = [256 * table + (int(selector) >> 8 * table & 255) for table in range(8)]
    out[i] ^= np.bitwise_xor.reduce(tables[entries])


def lowest_bit(word: np.int64 | int) -> int:
    """The position of the lowest set bit of a non-zero word."""
    return (int(word) & -int(word)).bit_length() - 1


def prefetch(array: Array, i: int) -> None:
    """Hint that row i will be needed soon. Any index is harmless."""
