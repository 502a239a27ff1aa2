"""Lines: 512 bits in eight 64-bit words, the size of a cache line.

The primitives here define the meaning; `intrinsics` has their machine code. Words are signed,
because numba turns a mix of signed and unsigned integers into floats.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...utils.limits import require_memory
from ...utils.types import Array, Bits

Lines: TypeAlias = NDArray[np.int64]  # of shape (count, WORDS)

WORDS = 8
BITS = 64 * WORDS
BYTES = 8 * WORDS
ONE = np.int64(1)


def require_lines(count: int, task: str) -> None:
    advice = "take a smaller formula, or use peeling and message passing, which need no elimination"
    require_memory(BYTES * count, task, advice)


def zero_lines(count: int) -> Lines:
    """An array of zero lines, none of which straddles two cache lines."""
    require_lines(count, "the next step of the elimination")
    buffer = np.zeros((count + 1) * WORDS, np.int64)
    skip = -buffer.ctypes.data % BYTES // 8
    return buffer[skip : skip + count * WORDS].reshape(count, WORDS)


def unit_lines(count: int) -> Lines:
    """Lines of which the i-th has bit i alone."""
    lines, bit = zero_lines(count), np.arange(count)
    lines[bit, bit >> 6] = ONE << (bit & 63)
    return lines


def random_lines(rng: np.random.Generator, count: int) -> Lines:
    return rng.bit_generator.random_raw((count, WORDS)).view(np.int64)


def unpack(lines: Lines, count: int) -> Bits:
    """Row i of the result holds bit i of every line."""
    octets = lines.astype("<i8", copy=False).view(np.uint8)
    return np.unpackbits(octets, axis=1, count=count, bitorder="little").T


def xor_lines(out: Lines, i: int, a: Lines, j: int, b: Lines, k: int) -> None:
    out[i] = a[j] ^ b[k]


def xor_lookups(out: Lines, i: int, tables: Lines, selector: int) -> None:
    """Add to a line one entry from each of eight tables, as the selector's bytes choose."""
    entries = [256 * table + (int(selector) >> 8 * table & 255) for table in range(8)]
    out[i] ^= np.bitwise_xor.reduce(tables[entries])


def lowest_bit(word: np.int64 | int) -> int:
    """The position of the lowest set bit of a non-zero word."""
    return (int(word) & -int(word)).bit_length() - 1


def prefetch(array: Array, i: int) -> None:
    """Hint that row i will be needed soon. Any index is harmless."""
