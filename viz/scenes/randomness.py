"""Whether the degrees of a formula look Poisson, and whether an order looks random.

Neither a file nor a list says how it was made, so these are statistical tests. Each of them
is set to turn down about one random formula or order in 10,000.
"""

import numpy as np
from scipy.special import bdtr, bdtrc, chdtrc, gammaln

from xorsat_nx import sparse
from xorsat_nx.arrays import System, wrap
from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.types import Indices

_UNLIKELY = 1e-4
_SIGMAS = 4


def degrees_of(system: System) -> Indices:
    return np.bincount(system.indices, minlength=system.n)


def has_poisson_degrees(system: System) -> bool:
    """Whether clauses have one length, and degrees the spread and shape of `random_formula`'s."""
    n, degrees, lengths = system.n, degrees_of(system), np.unique(np.diff(system.indptr))
    if len(lengths) != 1 or not 0 < lengths[0] < n:
        return False
    d, chance = degrees.mean(), lengths[0] / n
    dispersion = degrees.var() / (d * (1 - chance))
    if dispersion < 0.2 or abs(dispersion - 1) > _SIGMAS * np.sqrt((2 + 1 / d) / n):
        return False
    # Pearson's test, with the rare degrees at either end pooled.
    at_most = bdtr(np.arange(min(degrees.max(), system.m) + 1), system.m, chance)
    cuts = np.flatnonzero((n * at_most >= 3) & (n * (1 - at_most) >= 10))
    expected = n * np.diff([0, *at_most[cuts], 1])
    found = np.bincount(np.searchsorted(cuts, degrees), minlength=len(expected))
    return not len(cuts) or bool(
        chdtrc(len(cuts), ((found - expected) ** 2 / expected).sum()) > _UNLIKELY
    )


def degrees_drift(degrees: Indices) -> bool:
    """Whether degrees depend on their place in this sequence, steadily or in blocks."""
    if not np.ptp(degrees):
        return False
    n, walk = len(degrees), np.cumsum(degrees - degrees.mean()) / degrees.std()
    trend = abs(walk.sum()) * np.sqrt(12 / n**3)  # the correlation with the place, times √n
    bridge = np.abs(walk).max() / np.sqrt(n)
    return bool(trend > _SIGMAS or 2 * np.exp(-2 * bridge**2) < _UNLIKELY)


def looks_random(system: System, order: Indices) -> bool:
    """Whether the order could have been drawn without a look at the formula."""
    degrees = degrees_of(system)[order]
    if degrees_drift(degrees) or _is_sorted(degrees):
        return False
    place = np.empty(system.n, np.int64)
    place[order] = np.arange(system.n)
    # Sort the places within each clause. A gap of more than one separates the clauses.
    offsets = row_of_entries(system.indptr).astype(np.int64) * (system.n + 1)
    spread = np.sort(offsets + place[system.indices], kind="stable")
    places, lengths = spread - offsets, np.diff(system.indptr)
    ends = system.indptr[1:][lengths > 0] - 1
    last, before_last = places[ends], np.where(lengths[lengths > 0] > 1, places[ends - 1], -1)
    return not (
        _walks_along_clauses(system, len(np.unique(places[1:][np.diff(spread) == 1])))
        or _takes_forced_variables_first(system.n, last, before_last)
        or _ends_as_peeling_does(system, degrees, last)
        or _starts_with_the_core(system, order, degrees, last)
    )


def _starts_with_the_core(system: System, order: Indices, degrees: Indices, last: Indices) -> bool:
    if (degrees[: last.min(initial=system.n) + 1] < 2).any():
        return False  # no clause is complete before a variable that cannot be in the core
    return _is_sorted(sparse.two_core(wrap(system)).variables[order].astype(int))


def _is_sorted(values: Indices) -> bool:
    """Whether the values never rise, although a shuffle would hardly leave them so."""
    log_chance = gammaln(np.bincount(values) + 1).sum() - gammaln(len(values) + 1)
    return bool((np.diff(values) <= 0).all() and log_chance < np.log(_UNLIKELY))


def _takes_forced_variables_first(n: int, last: Indices, before_last: Indices) -> bool:
    """Whether no free variable is visited while a unit clause waits, and that is no accident.

    The rule ``shortest-clause`` and every run of `decimate` have such an order.
    """
    waits_from = np.arange(1, n + 1)
    np.minimum.at(waits_from, last, before_last + 1)
    is_forced = waits_from <= np.arange(n)
    waiting = np.cumsum(np.bincount(waits_from, minlength=n + 1))[:n] - np.arange(n)
    chances = (waiting / np.arange(n, 0, -1))[waiting > 0]
    return bool(is_forced[waiting > 0].all() and np.prod(chances) < _UNLIKELY)


def _walks_along_clauses(system: System, steps: int) -> bool:
    """Whether too many variables share a clause with the one before, as in a graph search."""
    n, lengths = system.n, np.diff(system.indptr).astype(float)
    chance = min(1, (lengths * (lengths - 1)).sum() / max(n * (n - 1), 1))
    return steps > 0 and bool(bdtrc(steps - 1, n - 1, chance) < _UNLIKELY)


def _ends_as_peeling_does(system: System, degrees: Indices, last_places: Indices) -> bool:
    """Whether too many variables at the end of the order complete exactly one clause each."""
    n = system.n
    completes_one = np.bincount(last_places, minlength=n)[::-1] == 1
    count = n if completes_one.all() else int(completes_one.argmin())
    places = np.arange(n - count, n)[:2000, None] / n
    lengths, clauses = np.unique(np.diff(system.indptr), return_counts=True)
    degrees, variables = np.unique(degrees, return_counts=True)
    # The chance that the rest of a clause comes earlier, and that this holds for just one clause.
    earlier = places ** np.maximum(lengths - 1, 0) @ (lengths * clauses) / len(system.indices)
    just_one = degrees * earlier[:, None] * (1 - earlier[:, None]) ** np.maximum(degrees - 1, 0)
    return bool(np.prod(just_one @ variables / n) < _UNLIKELY)
