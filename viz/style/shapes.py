"""The outlines of markers. Each is 1 wide and centred on the origin."""

import numpy as np
from matplotlib.path import Path

from .sizes import PARITY_CORNER

CIRCLE = Path.circle(radius=0.5)
SQUARE = Path(np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) - 0.5, closed=True)
# The part of the square that is filled in a clause of parity 1. Without a label it can be larger.
CORNER, LARGE_CORNER = (
    Path(legs * np.array([(0, 0), (1, 0), (0, 1), (0, 0)]) - 0.5, closed=True)
    for legs in (PARITY_CORNER, 1.5 * PARITY_CORNER)
)


def moved(path: Path, shift: complex) -> Path:
    """The same outline around another point."""
    return Path(np.add(path.vertices, (shift.real, shift.imag)), path.codes) if shift else path
