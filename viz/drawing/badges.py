"""Where on the rim of its marker each badge sits."""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices, Mask

from ..layouts.geometry import Places, as_complex, as_pairs
from ..layouts.routes import Routes
from .edges import points_along
from .markers import Markers

# In the order of preference. Only the first three are used on a square, since its fourth corner
# shows the parity.
_DIRECTIONS = np.exp(1j * np.radians([45, 135, -45, 90, -90, -135]))
# The angles to keep between a badge and an edge of its own node.
_CLEAR_ANGLE, _LEAST_ANGLE = np.radians([38, 28])


def place_badges(
    points: Floats, edges: Indices, routes: Routes, markers: Markers, badged: Mask, margin: float
) -> tuple[Places, Mask]:
    """The direction from each node to its badge, and the nodes whose badge has no clear place.

    A clear place is `margin` away from the middle of every foreign edge, and hides as little of
    the node's own edges as it can. All lengths are in points.
    """
    shifts, unplaced = np.zeros(len(points), complex), np.zeros(len(points), bool)
    nodes = np.flatnonzero(badged & (markers.badge_distances > 0))
    if not len(nodes):
        return shifts, unplaced
    angles = _angles_to_own_edges(routes, edges, markers.is_square)
    samples, sampled_edges = points_along(routes.lines)
    ink, places, radii = KDTree(samples), as_complex(points), markers.badge_radii
    for i, node in enumerate(nodes):
        ways = markers.badge_distances[node] * _DIRECTIONS
        spots, earlier = places[node] + ways, nodes[:i]
        near = ink.query_ball_point(as_pairs(spots), radii[node] + margin)
        clear = np.array([(edges[sampled_edges[each]] == node).any(axis=1).all() for each in near])
        clear &= angles[node] >= min(_LEAST_ANGLE, angles[node].max())
        gaps = abs(spots[:, None] - (places + shifts)[earlier]) - radii[earlier] - radii[node]
        scores = 4 * clear + 2 * (gaps > 0).all(axis=1) + angles[node]
        shifts[node], unplaced[node] = ways[scores.argmax()], not clear.any()
    return shifts, unplaced


def _angles_to_own_edges(routes: Routes, edges: Indices, is_square: Mask) -> Floats:
    """For each node and direction, the angle to its nearest edge, as far as that matters."""
    angles = np.full((len(is_square), len(_DIRECTIONS)), _CLEAR_ANGLE)
    for side, (end, next_to_it) in enumerate(((0, 1), (-1, -2))):
        steps = np.array([line[next_to_it] - line[end] for line in routes.lines]).reshape(-1, 2)
        between = np.abs(np.angle(as_complex(steps)[:, None] / _DIRECTIONS))
        np.minimum.at(angles, edges[:, side], between)
    angles[is_square, 3:] = -np.inf
    return angles
