"""Untangling a component, and spreading it evenly over a box so that its markers can be large."""

import numpy as np

from xorsat_nx.utils.types import Floats, Indices, Mask

from .geometry import Places, count_crossings, segments_touching
from .settling import settle
from .untangle import jump

_SMALL = 16  # nodes; a component of this size has room enough in its natural outline
_ROOMY_BOX = 10.5 + 7j  # the corner of a box that fits a page with large markers
_SWEEPS, _BATCH = 16, 24
_WORK = 2e6  # the most that the sweeps times the square of the number of edges may be


def area_for(size: int) -> float:
    """The area of a component, where the closest nodes are 1 apart.

    A large one is packed more tightly, since the page does not grow with it.
    """
    return size * float(np.interp(size, [120, 240], [1.75, 1.48]))


def fit(
    places: Places,
    edges: Indices,
    ring: Indices,
    is_even: Mask,
    aspect: float,
    rng: np.random.Generator,
) -> Places:
    """Improve a component that lies around the origin, with its long side horizontal.

    `is_even` marks one side of the bipartite graph, and `aspect` is the box's width over its
    height. A shape that is tidy and compact already, such as a grid, keeps its symmetry.
    """
    area = area_for(len(places))
    corner = complex(np.sqrt(area * aspect) - 0.7, np.sqrt(area / aspect) - 0.7) / 2
    width, height = float(np.ptp(places.real)) / 2, float(np.ptp(places.imag)) / 2
    fits = any(width <= box.real and height <= box.imag for box in (1.2 * corner, _ROOMY_BOX))
    if fits and _is_tidy(places, edges):
        return places
    if len(places) <= _SMALL:
        corner = 1.3 * complex(max(width, corner.real), max(height, corner.imag))
    else:
        places = corner.real * _evened(places.real) + 1j * corner.imag * _evened(places.imag)
        places = settle(places, edges, ring, corner, 48, 0)

    # Jumps undo crossings, and then sliding makes room again.
    sides = [np.setdiff1d(np.flatnonzero(side), ring) for side in (is_even, ~is_even)]
    for heat in np.linspace(1, 0, min(_SWEEPS, int(_WORK / len(edges) ** 2))):
        for side in sides:
            for movers in np.array_split(rng.permutation(side), 2 + len(side) // _BATCH):
                places = jump(places, edges, movers, corner, heat, rng)
        places = settle(places, edges, ring, corner, 16, 1 - heat)
    # Where edges are many, no node can evade them all, and pushing would only crowd the nodes.
    return settle(places, edges, ring, corner, 48, min(1, (1.5 * len(places) / len(edges)) ** 3))


def _is_tidy(places: Places, edges: Indices) -> bool:
    if segments_touching(places, edges, np.full(len(places), 0.5)).any():
        return False
    return not count_crossings(places, edges)


def _evened(values: Floats) -> Floats:
    """The values in their order, spread nearly evenly from -1 to 1."""
    ranks = values.argsort().argsort() / (len(values) - 1)
    evened: Floats = 2 * (0.7 * ranks + 0.3 * (values - values.min()) / np.ptp(values)) - 1
    return evened
