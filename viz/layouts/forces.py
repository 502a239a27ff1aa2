"""The shape of one connected component, with its nodes at least 1 apart.

Distances in the graph give a first shape. If that is tidy and compact, as for a grid, it keeps its
symmetry. Otherwise it is spread evenly over a box, so that its markers can be large. There the
nodes jump to undo crossings, and settle to make room.
"""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

from xorsat_nx.utils.types import Floats, Indices

from .geometry import Places, as_complex, as_pairs, count_crossings, lines_touching, nearest
from .settling import EDGE_LENGTH, parted, settle
from .untangle import jump

_SMALL = 16  # nodes; a component of this size has room enough in its natural outline
_ALL_PAIRS = 600  # up to this many nodes, work that is quadratic is quick
_PIVOTS = 40  # a larger component measures its distances from only this many nodes
_MOST_ROWS = 60  # the SVD of a larger matrix would wake the threads of BLAS, and gain little
_LEAST_ASPECT = 1.4  # width over height of a first shape, since pages are wide
_UNFOLDED = 0.6  # if most nodes are closer than this to another, the first shape overlaps itself
_ROOMY_BOX = 10.5 + 7j  # the corner of a box that fits a page with large markers
_SWEEPS = 20  # in each, every node may jump once
_BATCH = 24  # about this many nodes jump at the same time
_SETTLING_STEPS = 48  # before the sweeps, and again after them
_WORK = 2e6  # the most that the sweeps times the square of the number of edges may be


def area_for(size: int) -> float:
    """The area of a component. A large one is packed more tightly, since the page does not grow."""
    return size * float(np.interp(size, [120, 240], [1.75, 1.48]))


def arrange(
    edges: Indices, ring: Indices, aspect: float, untangle: bool, rng: np.random.Generator
) -> Floats:
    """Place a component in a box of this width over height, and keep the cycle `ring` open."""
    size = edges.max() + 1
    adjacency = sp.csr_array((np.ones(len(edges)), edges.T.astype(np.int32)), shape=(size, size))
    is_large = size > _ALL_PAIRS
    pivots = rng.choice(size, _PIVOTS, replace=False).astype(np.int32) if is_large else None
    hops = shortest_path(adjacency, directed=False, unweighted=True, indices=pivots)
    # A little noise parts the nodes that have the same distances to all others.
    points: Floats = _principal_plane(hops) + rng.normal(0, 0.01, (size, 2))
    places = _for_a_page(points if is_large else _least_stress(points, hops), edges)

    area = area_for(size) + (EDGE_LENGTH * len(ring)) ** 2 / (4 * np.pi)  # the ring stays empty
    # The box holds the middles of the nodes, so it leaves out a border of the area.
    corner = complex(np.sqrt(area * aspect) - 0.7, np.sqrt(area / aspect) - 0.7) / 2
    gap = np.median(nearest(as_pairs(places)))
    if gap > _UNFOLDED:
        natural = parted(places / gap)
        width, height = np.ptp(natural, axis=0) / 2
        # A natural shape is worth a box that is a fifth larger.
        fits = any(width <= box.real and height <= box.imag for box in (1.2 * corner, _ROOMY_BOX))
        if is_large or (fits and _is_tidy(as_complex(natural), edges)):
            return natural
    if size <= _SMALL:
        corner *= 1.7  # so wide that the box hardly confines the nodes
    else:
        places = _evened(places, corner)
    # A large component gets no sweeps, so it settles for longer.
    places = settle(places, edges, ring, corner, 160 if is_large else _SETTLING_STEPS, 0)
    if not untangle:
        return parted(places)
    # No two nodes of one side are adjacent, so they can jump at the same time.
    sides = [np.setdiff1d(np.flatnonzero(hops[0] % 2 == side), ring) for side in (0, 1)]
    for heat in np.linspace(1, 0, min(_SWEEPS, int(_WORK / len(edges) ** 2))):
        for side in sides:
            for movers in np.array_split(rng.permutation(side), 2 + len(side) // _BATCH):
                places = jump(places, edges, movers, corner, heat, rng)
        # A few steps make room around the nodes that have jumped.
        places = settle(places, edges, ring, corner, 16, 1 - heat)
    # Where edges are many, no node can evade them all, and pushing would only crowd the nodes.
    firmness = min(1, (1.5 * size / len(edges)) ** 3)
    return parted(settle(places, edges, ring, corner, _SETTLING_STEPS, firmness))


def _principal_plane(hops: Floats) -> Floats:
    """Classical scaling, from the distances of some or all nodes to all."""
    hops = hops[:: 1 + len(hops) // _MOST_ROWS]
    squares = hops**2 - (hops**2).mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, weights, directions = np.linalg.svd(squares, full_matrices=False)
    plane: Floats = directions[:2].T * np.sqrt(weights[:2])
    return plane


def _least_stress(points: Floats, hops: Floats) -> Floats:
    """Stress majorisation: distances in the plane approach those in the graph."""
    size = len(hops)
    weights = 1 / np.maximum(hops, 1) ** 2 * (hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / size)
    pull = weights * hops
    # A fixed number of rounds will do, since this is only a first shape.
    for _ in range(120):
        ratios = pull / np.maximum(cdist(points, points), 1e-9)
        points = inverse @ (ratios.sum(axis=1)[:, None] * points - ratios @ points)
    return points


def _for_a_page(points: Floats, edges: Indices) -> Places:
    """The shape around the origin, with its long side horizontal and edges of the usual length."""
    places = as_complex(points - points.mean(axis=0))
    places /= np.exp(0.5j * np.angle((places**2).sum()))
    places = _coiled(places * EDGE_LENGTH / abs(np.diff(places[edges])).mean())
    width, height = np.ptp(as_pairs(places), axis=0)
    if len(places) > _SMALL and width < _LEAST_ASPECT * height:
        places.real *= _LEAST_ASPECT * height / width
    return places


def _coiled(places: Places) -> Places:
    """Wind a long thin shape into a spiral, which fills a page far better."""
    along, across = places.real - places.real.min(), places.imag - places.imag.min()
    pitch = across.max() + 1.7  # from one turn to the next: the shape's height and a gap
    if along.max() < 7 * pitch:  # too short for about one full turn
        return places
    radius = np.sqrt(along * pitch / np.pi + pitch**2)
    spiral: Places = (radius + across) * np.exp(2j * np.pi * radius / pitch)
    return spiral


def _is_tidy(places: Places, edges: Indices) -> bool:
    if lines_touching(places[edges], edges, places, np.full(len(places), 0.5)).any():
        return False
    return not count_crossings(places, edges)


def _evened(places: Places, corner: complex) -> Places:
    """Cut the nodes into equal columns, and spread each over the height of the box ±`corner`."""
    size = len(places)
    columns = round(np.sqrt(size * corner.real / corner.imag))
    # Sorting twice gives each node its rank.
    across = (places.real.argsort().argsort() + 0.5) / size
    column = np.floor(across * columns)
    up = (np.lexsort((places.imag, column)).argsort() + 0.5) / size * columns - column
    return np.asarray(corner.real * (2 * across - 1) + 1j * corner.imag * (2 * up - 1))
