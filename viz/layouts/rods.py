"""The shapes of thin elastic rods that are held between bounds."""

import numpy as np
from scipy.linalg import solveh_banded

from xorsat_nx.utils.types import Floats, Indices

_FIRMNESS = np.geomspace(1e-4, 100, 14)  # of the bounds in each round, against 1 for the rod


class Rods:
    """Rods whose offsets from a straight line minimise bending.

    Each array has one entry for each station: the number of its `rod`, how far `along` the rod it
    lies, and the bounds of its offset.
    """

    def __init__(self, rod: Indices, along: Floats, low: Floats, high: Floats) -> None:
        self._low, self._high = low, high
        joined = np.diff(rod) == 0
        step = np.where(joined, np.diff(along), 1)
        # The energy is a symmetric matrix, of which these are the diagonal and the two below it.
        bands = np.zeros((3, len(rod)))
        stiffness = (joined[:-1] & joined[1:]) * 2 / (step[:-1] + step[1:])
        # The weights of three offsets in a row in the angle by which the rod turns between them.
        turn = 1 / step[:-1], -1 / step[:-1] - 1 / step[1:], 1 / step[1:]
        for i in range(3):
            for j in range(i, 3):
                bands[j - i, i : i + len(stiffness)] += stiffness * turn[i] * turn[j]
        self._bands = bands

    def at_rest(self, weight: Floats | float = 0, target: Floats | float = 0) -> Floats:
        """The offsets of least energy, while springs of this `weight` pull towards `target`.

        A station beyond its bound is pulled back by a further spring, which grows firmer.
        """
        offsets = np.zeros(len(self._low)) + target
        is_pinned = self._low == self._high
        for firmness in _FIRMNESS:
            allowed = np.clip(offsets, self._low, self._high)
            hold = np.where(is_pinned, _FIRMNESS[-1], firmness * (allowed != offsets))
            bands = self._bands.copy()
            hold *= bands[0]
            bands[0] += hold + weight
            forces = hold * allowed + weight * target
            offsets = solveh_banded(bands, forces, lower=True, check_finite=False)
        return np.clip(offsets, self._low, self._high)
