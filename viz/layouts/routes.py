"""The routes of edges: straight where no node is in the way, and gently bent where one is."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xorsat_nx.utils.types import Floats, Indices, Mask

from .bending import bend
from .geometry import as_complex, as_pairs, lines_touching

MAX_ROUTED = 300  # nodes; in a larger drawing every edge is straight
_MAX_CHECKED = 2000  # edges; in a larger drawing every edge counts as blocked
# The fineness of each attempt at bending, and the most blocked edges for which it is made.
_ATTEMPTS = (1, np.inf), (16, 40)


@dataclass(frozen=True, eq=False)
class Routes:
    """A line of points for each edge, which joins the middles of its two nodes."""

    lines: list[Floats]  # each of shape (k, 2), where k is 2 for a straight edge
    blocked: Mask  # the edges that still touch a foreign node, and must be painted over it

    @property
    def bent(self) -> Mask:
        """Which edges are not straight."""
        return np.array([len(line) > 2 for line in self.lines], bool)


def route_edges(points: Floats, edges: Indices, clearance: ArrayLike) -> Routes:
    """Lead each edge around the nodes at which it does not end.

    `points` must have the same scale on both axes, as the page has. `clearance` is the radius, for
    all nodes or for each, that the middle of a foreign edge stays out of. There is always a way
    if these discs keep a little apart: a radius of 0.47 times the distance to the nearest node
    is safe. The same input gives the same routes.
    """
    places = as_complex(points)
    radii = np.broadcast_to(np.asarray(clearance, float), len(places))
    lines = list(np.asarray(points, float)[edges])
    if len(places) > MAX_ROUTED and len(edges) > _MAX_CHECKED:
        return Routes(lines, np.ones(len(edges), bool))
    blocked = lines_touching(places[edges], edges, places, radii)
    for fineness, most in _ATTEMPTS:
        chosen = np.flatnonzero(blocked)
        if len(places) > MAX_ROUTED or not 0 < len(chosen) <= most:
            break
        curves = bend(places, edges, radii, chosen, fineness)
        blocked[chosen] = lines_touching(curves, edges[chosen], places, radii)
        for edge, curve in zip(chosen.tolist(), curves, strict=True):
            lines[edge] = np.vstack([lines[edge][0], as_pairs(curve[1:-1]), lines[edge][-1]])
    return Routes(lines, blocked)
