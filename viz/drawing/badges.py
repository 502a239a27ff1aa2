"""Where on the rim of its marker each badge sits."""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices, Mask

from ..layouts.geometry import Places, as_complex, as_pairs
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
    nodes = np.flatnonzero(badged & (markers.badge_distances > 0))
    if not len(nodes):
        return shifts, all_clear
    samples, sampled_edges = points_along(routes.lines)
    ink = KDTree(samples)
    places = as_complex(points)
    radii = markers.badge_radii
    for node in nodes:
        ways = markers.badge_distances[node] * _DIRECTIONS[: 3 if markers.is_square[node] else None]
        spots = places[node] + ways
        near = ink.query_ball_point(as_pairs(spots), radii[node] + margin)
        clear = np.array([(edges[sampled_edges[each]] == node).any(axis=1).all() for each in near])
        hidden = ink.query_ball_point(as_pairs(spots), radii[node], return_length=True)
        others = np.flatnonzero(shifts)
        meets = abs(spots[:, None] - (places + shifts)[others]) < radii[others] + radii[node]
        best = np.lexsort((hidden, meets.any(axis=1), ~clear))[0]
        shifts[node] = ways[best]
        all_clear &= clear[best]
    return shifts, all_clear


def points_along(lines: list[Floats]) -> tuple[Floats, Indices]:
    """Points 1.5 apart along the lines, and the line of each. Very long lines get fewer."""
    samples: list[Places] = [np.empty(0, complex)]
    for line in map(as_complex, lines[:_MOST_SAMPLED]):
        travelled = np.append(0, abs(np.diff(line)).cumsum())
        stops = np.arange(0, travelled[-1], max(1.5, travelled[-1] / 500))
        samples.append(np.interp(stops, travelled, line))
    owners = np.repeat(np.arange(-1, len(samples) - 1), [len(each) for each in samples])
    return as_pairs(np.concatenate(samples)), owners
