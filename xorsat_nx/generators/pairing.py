"""Random bipartite graphs with given degrees and without parallel edges.

A graph is a sorted array of *keys*, one for each edge: ``row << 32 | column``. The rows are the
clauses and the columns the variables, so equal neighbouring keys are a repeated variable.
"""

import math

import numpy as np

from ..utils.types import Indices

_COLUMN = (1 << 32) - 1  # the bits of a key that hold its column
_BLOCK = 32  # this many keys are sorted at a time, before the whole array is

# What a seed draws depends on these numbers, so they must not change.
_MOST_DRAWS = 1_000  # of rejection sampling
_MOST_DRAWN_EDGES = 1_000_000  # in all these draws together
_SWITCHING_ROUNDS = 30
_FEW_EDGES = 10_000


def random_pairing(rng: np.random.Generator, degrees: Indices, lengths: Indices) -> Indices:
    """The variables of each clause in increasing order, clause after clause.

    The two sequences must satisfy the Gale–Ryser condition.
    """
    rows = np.repeat(np.arange(len(lengths), dtype=np.int64) << 32, lengths)
    columns = np.repeat(np.arange(len(degrees), dtype=np.int64), degrees)
    for _ in range(_draws_worth_trying(degrees, lengths)):
        columns = rng.permutation(columns) if len(rows) <= _FEW_EDGES else _shuffled(rng, columns)
        keys = rows | columns
        _sort_within_rows(keys)
        repeats = _repeats(keys)
        if not repeats.size:
            return keys.astype(np.int32)  # keeps the columns

    # Switching is nearly uniform only if it touches at most 1% of a large graph.
    needs_mixing = len(keys) <= _FEW_EDGES or 100 * len(repeats) > len(keys)
    is_simple = _switch_away(rng, keys, repeats)
    if not is_simple:
        keys = _greedy_pairing(rng, degrees, lengths)
        needs_mixing = True
    if needs_mixing:
        # No bound on the mixing time is proved, so 10 rounds are added to log₂(edges).
        for _ in range(10 + len(keys).bit_length()):
            # The clauses trade variables, and then the variables trade clauses.
            keys = _transposed(_trade(rng, keys, len(lengths)))
            keys = _transposed(_trade(rng, keys, len(degrees)))
    return keys.astype(np.int32)


def _draws_worth_trying(degrees: Indices, lengths: Indices) -> int:
    """A draw has no repeat with a probability of about exp(−the expected number of repeats)."""
    edges = max(int(degrees.sum()), 1)
    draws = min(_MOST_DRAWS, _MOST_DRAWN_EDGES // edges)
    if draws <= 1:
        return 1
    expected = float(degrees @ (degrees - 1)) * float(lengths @ (lengths - 1)) / (2 * edges**2)
    return draws if expected <= math.log(draws) else 1


def _shuffled(rng: np.random.Generator, values: Indices) -> Indices:
    """A uniform permutation by sorting random tags, which on large arrays beats numpy's shuffle."""
    width = int(values.max()).bit_length()
    tagged: Indices = rng.bit_generator.random_raw(len(values)).view(np.int64)
    tagged <<= width
    tagged |= values
    tagged.sort()
    tags = tagged >> width
    # The sort has put values with equal tags in order, so they need a shuffle of their own.
    ties = _repeats(tags)
    tied = np.union1d(ties, ties + 1)
    tagged[tied] = tagged[_shuffled_within_groups(rng, tied, tags)]
    tagged &= (1 << width) - 1
    return tagged


def _shuffled_within_groups(rng: np.random.Generator, places: Indices, groups: Indices) -> Indices:
    """The places by increasing ``groups[place]``, and in random order within each group."""
    shuffled = rng.permutation(places)
    return shuffled[np.argsort(groups[shuffled], kind="stable")]


def _sort_within_rows(keys: Indices) -> None:
    """Sort keys whose rows are already in order. Sorting small blocks leaves little to do."""
    keys[: len(keys) // _BLOCK * _BLOCK].reshape(-1, _BLOCK).sort(axis=1)
    keys.sort(kind="stable")


def _repeats(keys: Indices) -> Indices:
    return np.flatnonzero(keys[1:] == keys[:-1])


def _switch_away(rng: np.random.Generator, keys: Indices, repeats: Indices) -> bool:
    """Swap each repeated variable with that of a random edge, in place. Tell if none is left."""
    for _ in range(_SWITCHING_ROUNDS):
        others = rng.choice(len(keys), len(repeats), replace=False)
        others = others[~np.isin(others, repeats)]
        repeats = repeats[: len(others)]
        difference = (keys[repeats] ^ keys[others]) & _COLUMN
        keys[repeats] ^= difference
        keys[others] ^= difference
        keys.sort(kind="stable")  # linear on keys that are almost sorted
        repeats = _repeats(keys)
        if not repeats.size:
            return True
    return False


def _greedy_pairing(rng: np.random.Generator, degrees: Indices, lengths: Indices) -> Indices:
    """Ryser's construction: each clause takes the variables with the most edges still to make."""
    shuffled = rng.permutation(len(degrees))
    variables = shuffled[np.argsort(degrees[shuffled], kind="stable")]
    remaining = degrees[variables]
    n = len(degrees)
    keys = []
    for a in rng.permutation(len(lengths)).tolist():
        least = remaining[n - lengths[a]]
        low, high = np.searchsorted(remaining, [least, least + 1])
        # Taking the first of the tied variables keeps `remaining` sorted.
        for taken in (slice(low, low + lengths[a] - (n - high)), slice(high, n)):
            remaining[taken] -= 1
            keys.append(a << 32 | variables[taken])
    return np.sort(np.concatenate(keys))


def _trade(rng: np.random.Generator, keys: Indices, n_rows: int) -> Indices:
    """A global Curveball trade: random pairs of rows redeal the columns that they do not share.

    It leaves the uniform distribution as it is, and repeating it converges to that distribution.
    """
    pairs = rng.permutation(n_rows)[keys >> 32] >> 1
    by_pair = pairs << 32 | keys & _COLUMN
    position = np.argsort(by_pair, kind="stable")
    shared = _repeats(by_pair[position])
    dealt = np.delete(position, np.concatenate([shared, shared + 1]))
    shuffled = _shuffled_within_groups(rng, dealt, pairs)
    traded = keys.copy()
    traded[dealt] = keys[dealt] & ~_COLUMN | keys[shuffled] & _COLUMN
    return traded


def _transposed(keys: Indices) -> Indices:
    return np.sort((keys & _COLUMN) << 32 | keys >> 32)
