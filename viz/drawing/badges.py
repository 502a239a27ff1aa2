"""Where on the rim of its marker each badge sits."""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices, Mask

from ..layouts.geometry import Places, as_complex, as_pairs, points_along
from ..layouts.routes import Routes
from .markers import Markers

# In the order of preference. Only the first three are used on a square, since its fourth corner
# shows the parity.
_DIRECTIONS = np.exp(1j * np.radians([45, 135, -45, 90, -90, -135]))
_MOST_SAMPLED = 3000  # among more edges than these, nothing can keep clear of them anyway


def place_badges(
    points: Floats, edges: Indices, routes: Routes, markers: Markers, badged: Mask, margin: float
) -> tuple[Places, bool]:
    """The direction from each node to its badge, and whether all badges have a clear place.

    A clear place is `margin` away from the middle of every foreign edge, and hides as little of
    the node's own edges as it can. All lengths are in points.
    """
    shifts = np.zeros(len(points), complex)
    all_clear = True
    nodes = np.flatnonzero(badged & markers.lettered)
    if not len(nodes):
        return shifts, all_clear
    ink, sampled_edges = ink_of(routes.lines)
    places = as_complex(points)
    radii = markers.badge_radii
    for node in nodes:
        ways = markers.badge_distances[node] * _DIRECTIONS[: 3 if markers.is_square[node] else None]
        spots = places[node] + ways
        near = ink.query_ball_point(as_pairs(spots), radii[node] + margin)
        clear = np.array([(edges[sampled_edges[each]] == node).any(axis=1).all() for each in near])
        hidden = ink.query_ball_point(as_pairs(spots), radii[node], return_length=True)
        best = np.lexsort((hidden, ~clear))[0]
        shifts[node] = ways[best]
        all_clear &= clear[best]
    return shifts, all_clear


def ink_of(lines: list[Floats]) -> tuple[KDTree, Indices]:
    """Points along the edges, which are 1.5 points apart, and the edge of each."""
    samples, edges = points_along(map(as_complex, lines[:_MOST_SAMPLED]), 1.5)
    return KDTree(as_pairs(samples)), edges
