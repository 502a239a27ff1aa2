"""Independent random streams from one seed."""

from enum import IntEnum

import numpy as np

from .errors import FormulaError
from .types import Array, Seed
from .validation import bits
from .wording import brief


class Stream(IntEnum):
    """What the numbers are for. Changing a value would change every seeded result."""

    FORMULA = 1
    COINS = 2
    SAMPLES = 3
    LAYOUT = 4
    ORDER = 7
    DEGREES = 8
    SEARCH = 9


def generator(seed: Seed, stream: Stream) -> np.random.Generator:
    """The generator for one purpose. A `Generator` given as the seed advances."""
    try:
        entropy = np.random.default_rng(seed).bit_generator.random_raw(4)  # 256 bits
    except (TypeError, ValueError) as error:
        raise FormulaError(
            f"seed must be a non-negative integer, a numpy generator or None, not {brief(seed)}"
        ) from error
    return np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(int(stream),)))


def fair_bits(rng: np.random.Generator, count: int) -> Array:
    return np.unpackbits(rng.integers(256, size=-(-count // 8), dtype=np.uint8), count=count)


def toss_coins(n: int, seed: Seed, coins: object) -> Array:
    """The coins of a run: the given ones, or n drawn from the seed."""
    if coins is None:
        return fair_bits(generator(seed, Stream.COINS), n)
    if seed is not None:
        raise FormulaError("give seed or coins, not both")
    return bits(coins, "coins", n)
