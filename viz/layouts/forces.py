"""The shape of one connected component, with its nodes at least 1 apart."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from xorsat_nx.utils.types import Floats, Indices

from .fitting import fit
from .geometry import as_complex, as_pairs, spacing

_ALL_PAIRS = 600  # up to this many nodes, work that is quadratic is quick
_CROWDED = 200  # from this many, a random graph is much denser in the middle
_PIVOTS = 40
_EDGE_LENGTH, _ELBOW_ROOM = 1.65, 1.4


def arrange(
    size: int, edges: Indices, ring: Indices, aspect: float | None, rng: np.random.Generator
) -> Floats:
    """Place the nodes of a component, and keep the cycle `ring` open.

    With an `aspect`, the component is untangled and fills a box of that width over height.
    Without one it gets only a quick layout, which suits a part of a large formula.
    """
    adjacency = sp.csr_array((np.ones(len(edges)), edges.T.astype(np.int32)), shape=(size, size))
    if size <= _ALL_PAIRS:
        hops = shortest_path(adjacency, directed=False, unweighted=True)
        points = _least_stress(hops.copy(), ring, rng)
    else:
        pivots = rng.choice(size, _PIVOTS, replace=False).astype(np.int32)
        hops = shortest_path(adjacency, directed=False, unweighted=True, indices=pivots)
        points = _unfold(_principal_plane(hops), edges, rng)
    points = _coiled(_scaled(_lying(points), edges))
    points += rng.normal(0, 0.01, points.shape)
    if aspect is None and size > _CROWDED:
        points = _evened(points, edges)
    points = _relax(points, edges)
    points /= min(spacing(points), _ELBOW_ROOM)
    if aspect is None:
        return points
    places = as_complex(points - (points.min(axis=0) + points.max(axis=0)) / 2)
    return _parted(as_pairs(fit(places, edges, ring, hops[0] % 2 == 0, aspect, rng)))


def _parted(points: Floats) -> Floats:
    """Move the closest nodes apart, since they set the size of all markers."""
    for _ in range(100):
        if spacing(points) >= 1:
            break
        points = points + 0.5 * _repulsion(points, 1.02)
    return points / min(spacing(points), 1)


def _principal_plane(hops: Floats) -> Floats:
    """Classical scaling, from the distances of some or all nodes to all."""
    squares = hops**2 - (hops**2).mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, weights, directions = np.linalg.svd(squares, full_matrices=False)
    plane: Floats = directions[:2].T * np.sqrt(weights[:2])
    return plane


def _least_stress(hops: Floats, ring: Indices, rng: np.random.Generator) -> Floats:
    """Stress majorisation: distances in the plane approach those in the graph."""
    size = len(hops)
    weights = 1 / np.maximum(hops, 1) ** 2 * (hops > 0)
    if len(ring):
        corners = np.exp(2j * np.pi * np.arange(len(ring)) / len(ring)) * len(ring) / 5
        hops[np.ix_(ring, ring)] = np.abs(corners[:, None] - corners)
        weights[np.ix_(ring, ring)] = 3 - 3 * np.eye(len(ring))
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / size)
    pull = weights * hops

    def descend(points: Floats) -> tuple[float, Floats]:
        for _ in range(120):
            ratios = pull / np.maximum(cdist(points, points), 1e-9)
            points = inverse @ (ratios.sum(axis=1)[:, None] * points - ratios @ points)
        return float((weights * (cdist(points, points) - hops) ** 2).sum()), points

    starts = [_principal_plane(hops) + rng.normal(0, 0.1, (size, 2))]
    starts += [rng.normal(0, 1, (size, 2)) for _ in range(4 if 10 < size <= 200 else 0)]
    return min(map(descend, starts), key=lambda result: result[0])[1]


def _unfold(points: Floats, edges: Indices, rng: np.random.Generator) -> Floats:
    """Part the branches that scaling lays on one spot, and draw neighbours together."""
    points = _scaled(
        points + rng.normal(0, 0.01, points.shape) * _mean_length(points, edges), edges
    )
    degree = np.bincount(edges.ravel(), minlength=len(points))[:, None]
    for step in np.linspace(0.2, 0.03, 60):
        along = points[edges[:, 0]] - points[edges[:, 1]]
        lengths = np.maximum(np.hypot(*along.T), 1e-9)[:, None]
        springs = _spread(edges, along * (1.8 / lengths - 1), len(points)) / degree
        points = points + step * springs + 0.5 * _repulsion(points, 2.2)
    return points


def _mean_length(points: Floats, edges: Indices) -> float:
    return float(np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T).mean())


def _lying(points: Floats) -> Floats:
    """Turn the long side horizontal, and widen a round shape to suit a page."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    width, height = np.ptp(points, axis=0)
    if len(points) > 20 and width < 1.4 * height:
        points[:, 0] *= 1.4 * height / width
    return np.asarray(points)


def _scaled(points: Floats, edges: Indices) -> Floats:
    """Grow until the edges are long enough and the nodes have room."""
    scale = _EDGE_LENGTH / _mean_length(points, edges)
    crowd = min(12, len(points) - 1)
    reach = np.median(KDTree(points).query(points, crowd + 1)[0][:, -1])
    scaled: Floats = points * max(scale, 0.72 * np.sqrt(crowd) / max(reach, 1e-9))
    return scaled


def _coiled(points: Floats) -> Floats:
    """Wind a long thin shape into a spiral, which fills a page far better."""
    length, thickness = np.ptp(points, axis=0)
    pitch = thickness + 2.2
    if length < 7 * pitch:
        return points
    along, across = (points - points.min(axis=0)).T
    radius = np.sqrt(along * pitch / np.pi + pitch**2)
    angle = 2 * np.pi * radius / pitch
    return _lying((radius + across)[:, None] * np.column_stack([np.cos(angle), np.sin(angle)]))


def _evened(points: Floats, edges: Indices) -> Floats:
    """A random graph crowds the middle and thins out; spread it over a disc instead."""
    if _mean_length(points, edges) < 1.5 * _ELBOW_ROOM:
        return points
    whitened = (points - np.median(points, axis=0)) / points.std(axis=0)
    radius = np.maximum(np.hypot(*whitened.T), 1e-9)
    even = _ELBOW_ROOM * 0.6 * np.sqrt(radius.argsort().argsort() + 0.5)
    spread: Floats = whitened * (even / radius)[:, None] * [1.2, 1 / 1.2]
    return spread


def _relax(points: Floats, edges: Indices) -> Floats:
    """Push nodes off each other, and farther where an edge must show between them."""
    home = points
    for step in np.linspace(1, 0, 80 if len(points) <= _ALL_PAIRS else 30):
        along = points[edges[:, 0]] - points[edges[:, 1]]
        lack = np.maximum(_EDGE_LENGTH / np.maximum(np.hypot(*along.T), 0.1) - 1, 0)
        push = _repulsion(points, _ELBOW_ROOM) + 0.5 * _spread(
            edges, along * lack[:, None], len(points)
        )
        points = points + 0.4 * push + (home - points) * 0.02 * step
    for _ in range(300):
        if spacing(points) >= 0.9 * _ELBOW_ROOM:
            break
        points = points + 0.55 * _repulsion(points, 0.97 * _ELBOW_ROOM)
    return points


def _repulsion(points: Floats, radius: float) -> Floats:
    # Only the nearest few, since the leaves of a hub may all start on one spot.
    distance, other = KDTree(points).query(points, min(9, len(points)), distance_upper_bound=radius)
    near = np.isfinite(distance) & (distance > 0)
    distance = np.where(near, distance, radius)
    away = points[:, None] - points[np.where(near, other, 0)]
    push: Floats = (away * (radius / distance - 1)[..., None]).sum(axis=1)
    return push


def _spread(edges: Indices, forces: Floats, size: int) -> Floats:
    """Apply each force to its edge's first end, and the opposite to the second."""
    total = np.zeros((size, 2))
    np.add.at(total, edges[:, 0], forces)
    np.add.at(total, edges[:, 1], -forces)
    return total
