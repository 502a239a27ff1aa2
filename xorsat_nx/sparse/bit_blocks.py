"""A bit block holds 512 bits in eight 64-bit words, the size of a cache line.

The primitives here define the meaning; `intrinsics` has their machine code. Words are signed,
because numba turns a mix of signed and unsigned integers into floats.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..utils.capacity import require_memory
from ..utils.types import Array, Bits, Indices

BitBlocks: TypeAlias = NDArray[np.int64]  # of shape (count, WORDS)

WORDS = 8
BITS = 64 * WORDS
BYTES = 8 * WORDS
TERMS_AHEAD = 24  # how early a term of a sum is prefetched
ONE = np.int64(1)
_BITS_OF_OCTET = np.arange(8, dtype=np.uint8)[:, None]


def require_blocks(count: int, task: str) -> None:
    advice = "take a smaller formula, or use peeling and message passing, which need no elimination"
    require_memory(BYTES * count, task, advice)


def zero_blocks(count: int) -> BitBlocks:
    """An array of zero blocks, none of which straddles two cache lines."""
    require_blocks(count, "the next step of the elimination")
    buffer = np.zeros((count + 1) * WORDS, np.int64)
    skip = -buffer.ctypes.data % BYTES // 8
    return buffer[skip : skip + count * WORDS].reshape(count, WORDS)


def unit_blocks(count: int) -> BitBlocks:
    """BitBlocks of which the i-th has bit i alone."""
    blocks = zero_blocks(count)
    bit = np.arange(count)
    blocks[bit, bit >> 6] = ONE << (bit & 63)
    return blocks


def random_blocks(rng: np.random.Generator, count: int) -> BitBlocks:
    return rng.bit_generator.random_raw((count, WORDS)).view(np.int64)


def unpack(blocks: BitBlocks, count: int) -> Bits:
    """Row i of the result holds bit i of every block."""
    octets = blocks.astype("<i8", copy=False).view(np.uint8)
    # Transposing comes first, while there are an eighth as many bytes.
    octet_rows = octets[:, : (count + 7) // 8].T.copy()
    bits = octet_rows[:, None] >> _BITS_OF_OCTET
    bits &= 1
    return bits.reshape(8 * len(octet_rows), len(blocks))[:count]


def xor_blocks(out: BitBlocks, i: int, a: BitBlocks, j: int, b: BitBlocks, k: int) -> None:
    out[i] = a[j] ^ b[k]


def sum_blocks(blocks: BitBlocks, i: int, terms: Indices, start: int, stop: int) -> None:
    """Set block i to the sum of the blocks ``terms[start:stop]``, and prefetch later terms."""
    blocks[i] = np.bitwise_xor.reduce(blocks[terms[start:stop]])


def xor_lookups(out: BitBlocks, i: int, tables: BitBlocks, selector: int) -> None:
    """Add to a block one entry from each of eight tables, as the selector's bytes choose."""
    entries = [256 * table + (int(selector) >> 8 * table & 255) for table in range(8)]
    out[i] ^= np.bitwise_xor.reduce(tables[entries])


def lowest_bit(word: np.int64 | int) -> int:
    """The position of the lowest set bit of a non-zero word."""
    return (int(word) & -int(word)).bit_length() - 1


def prefetch(array: Array, i: int) -> None:
    """Hint that row i will be needed soon. Any index is harmless."""
