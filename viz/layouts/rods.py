"""The shapes of thin elastic rods that are held between bounds."""

import numpy as np
from scipy.linalg import solveh_banded

from xorsat_nx.utils.types import Floats, Indices

_ROUNDS = 14
_LEAST_ROOM, _FIRST_BARRIER = 1e-4, 0.03


class Rods:
    """Rods whose offsets from a straight line minimise bending and stretching.

    Each array has one entry for each station: the number of its `rod`, how far `along` the rod it
    lies, the `tension` there against a stiffness of 1, and the bounds of its offset.
    """

    def __init__(
        self, rod: Indices, along: Floats, tension: Floats, low: Floats, high: Floats
    ) -> None:
        self._rod, self._firsts = rod, np.flatnonzero(np.diff(rod, prepend=-1))
        self._low, self._high = low - _LEAST_ROOM, high + _LEAST_ROOM
        joined = np.diff(rod) == 0
        step = np.where(joined, np.diff(along), 1)
        # The energy is a symmetric matrix, of which these are the diagonal and the two below it.
        self._bands = bands = np.zeros((3, len(rod)))
        stretching = tension[1:] * joined / step
        bands[0, :-1] += stretching
        bands[0, 1:] += stretching
        bands[1, :-1] -= stretching
        stiffness = (joined[:-1] & joined[1:]) * 2 / (step[:-1] + step[1:])
        turn = 1 / step[:-1], -1 / step[:-1] - 1 / step[1:], 1 / step[1:]
        for i in range(3):
            for j in range(i, 3):
                bands[j - i, i : i + len(stiffness)] += stiffness * turn[i] * turn[j]

    def at_rest(self, weight: Floats | float = 0, target: Floats | float = 0) -> Floats:
        """The offsets of least energy, while springs of this `weight` pull towards `target`.

        This is a primal-dual interior-point method, so every round stays within the bounds.
        """
        low, high = self._low, self._high
        inset = np.minimum((high - low) / 2, 0.5)
        offsets = np.clip(target, low + inset, high - inset)
        lift, press = _FIRST_BARRIER / (offsets - low), _FIRST_BARRIER / (high - offsets)
        for _ in range(_ROUNDS):
            below, above = offsets - low, high - offsets
            barrier = 0.15 * self._mean(below * lift + above * press) / 2 + 1e-7
            firmness = lift / below + press / above
            bands = self._bands.copy()
            bands[0] += firmness + weight
            forces = firmness * offsets + weight * target + barrier * (1 / below - 1 / above)
            move = solveh_banded(bands, forces, lower=True, check_finite=False) - offsets
            more_lift = (barrier - lift * move) / below - lift
            more_press = (barrier + press * move) / above - press
            offsets = offsets + move * self._share(np.maximum(-move / below, move / above))
            share = self._share(np.maximum(-more_lift / lift, -more_press / press))
            lift, press = lift + share * more_lift, press + share * more_press
        return offsets

    def _mean(self, values: Floats) -> Floats:
        means: Floats = (np.bincount(self._rod, values) / np.bincount(self._rod))[self._rod]
        return means

    def _share(self, used: Floats) -> Floats:
        """How much of a step each rod can take, if the whole would use these shares of its room."""
        share: Floats = 0.97 / np.maximum(np.maximum.reduceat(used, self._firsts), 0.97)[self._rod]
        return share
