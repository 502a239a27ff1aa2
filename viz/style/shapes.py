"""The outlines of markers. Each is 1 wide and centred on the origin."""

import numpy as np
from matplotlib.path import Path

from .sizes import PARITY_CORNER

CIRCLE = Path.circle(radius=0.5)
SQUARE = Path(np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) - 0.5, closed=True)
# The part of the square that is filled in a clause of parity 1.
CORNER = Path(PARITY_CORNER * np.array([(0, 0), (1, 0), (0, 1), (0, 0)]) - 0.5, closed=True)


def moved(path: Path, shift: complex) -> Path:
    """The same outline around another point."""
    return Path(np.add(path.vertices, (shift.real, shift.imag)), path.codes) if shift else path
