"""The layout of a forest: each tree fills a box of its own, and the boxes fill the page.

Lengths are in units of the usual distance between two neighbouring dots of one tree.
"""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices

from .packing import PAGE

_GAP = 0.3  # between two boxes
_SIDE = 1.15  # of a box, for each dot across it; the corners of a box stay empty
_FILLED = 0.97  # of a box, so that large trees keep further apart
_NARROWEST = 3  # a column of trees is at least this wide
_SQUEEZE = 0.8  # a column may be this much narrower than a square of its largest tree
_ROUNDING = 0.28  # how far the corners of a box are pulled in
_BAND = 8  # the width of a band in which dots are spaced evenly; narrower ones tangle the trees
_SPREADING_ROUNDS = 8
_RELAXING_ROUNDS = 40
_RELAXED_DOTS = 1_000_000  # in all rounds together; the smaller the dots, the less it shows
_APART = 1.3  # closer dots push each other away
_TREES_APART = 2.0  # the same for dots of two trees
_STRONGEST_PULL = 0.8  # a longer edge pulls no harder while the dots relax


def forest_layout(parents: Indices, order: Indices) -> Floats:
    """A point for each node. A root is its own parent.

    `order` has each node after its parent, and the trees lie in that order from left to right.
    """
    if not len(parents):
        return np.zeros((0, 2))
    trees, points = _radial(parents, order)
    corners, extents = _boxes((_SIDE * np.sqrt(np.bincount(trees)) + _GAP) ** 2)
    inner = np.maximum(_FILLED * extents - _GAP, 0)[trees]
    for turn in range(_SPREADING_ROUNDS):
        for _ in range(10):  # each pull reaches one edge further
            points += _pull(points, parents, np.inf)
        points = _spread_evenly(points, trees, inner, turn % 2)
    points *= 1 - _ROUNDING * points[:, ::-1] ** 2 * np.abs(points)
    points = corners[trees] + (extents[trees] + points * inner) / 2
    return _relaxed(points, parents, trees, (corners + extents).max(axis=0))


def _radial(parents: Indices, order: Indices) -> tuple[Indices, Floats]:
    """Each node's tree, and its point around the root. A subtree gets an angle by its size."""
    parent = parents.tolist()
    children = order[parents[order] != order].tolist()
    size = [1] * len(parent)
    for x in reversed(children):
        size[parent[x]] += size[x]
    tree = np.cumsum(parents[order] == order)[np.argsort(order)] - 1
    depth = [0] * len(parent)
    # The sector in which a node's further children will lie, in turns. No two roots start alike.
    start = (np.pi * tree).tolist()
    width = [1.0] * len(parent)
    for x in children:
        above = parent[x]
        tree[x] = tree[above]
        depth[x] = depth[above] + 1
        width[x] = width[above] * size[x] / (size[above] - 1)
        start[x] = start[above]
        start[above] += width[x]
    # The children have moved the start of a sector to its end.
    angles = 2 * np.pi * (start + np.where(np.equal(size, 1), 0.5, -0.5) * width)
    radii = np.sqrt(_ranks(np.array(depth), tree)) * np.sign(depth)
    return tree, radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _boxes(areas: Floats) -> tuple[Floats, Floats]:
    """The lower left corners and the sizes of boxes with these areas, from left to right.

    The page is halved into columns until a half would be too narrow. Then each longer side is.
    """
    height = np.sqrt(areas.sum() / PAGE)
    before = np.append(0, np.cumsum(areas))
    widths = _SQUEEZE * np.minimum(height, np.sqrt(areas))  # that each tree asks of its column
    trees = np.arange(len(areas))
    # A tree shares its box with the trees from `start` to `stop`. Each round halves these groups.
    start = np.zeros_like(trees)
    stop = start + len(areas)
    extents = np.tile([PAGE * height, height], (len(areas), 1))
    corners = np.zeros_like(extents)
    while (stop - start > 1).any():
        half = np.searchsorted(before[1:] - areas / 2, (before[start] + before[stop]) / 2)
        half = np.maximum(half, start + 1)
        is_first = trees < half
        group = start
        whole = before[stop] - before[start]
        start = np.where(is_first, start, half)
        stop = np.where(is_first, half, stop)
        share = (before[stop] - before[start]) / whole
        is_narrow = share * extents[:, 0] < np.maximum(_NARROWEST, widths * (stop - start > 1))
        is_column = (extents[:, 1] == height) & ~np.isin(group, group[is_narrow])
        side = trees, np.where(is_column, 0, extents.argmax(axis=1))
        corners[side] += np.where(is_first, 0, (1 - share) * extents[side])
        extents[side] *= share
    return corners, extents


def _ranks(keys: Floats | Indices, groups: Indices) -> Floats:
    """The place of each key within its group, between 0 and 1."""
    counts = np.bincount(groups)
    places = np.empty(len(keys))
    places[np.lexsort((keys, groups))] = np.arange(len(keys))
    return np.asarray((places - (np.cumsum(counts) - counts)[groups] + 0.5) / counts[groups])


def _spread_evenly(points: Floats, trees: Indices, extents: Floats, axis: int) -> Floats:
    """Space each tree's dots evenly along the axis and then across it, from -1 to 1."""
    spread = np.empty_like(points)
    spread[:, axis] = _ranks(points[:, axis], trees)
    band = (spread[:, axis] * np.ceil(extents[:, axis] / _BAND)).astype(int)
    spread[:, 1 - axis] = _ranks(points[:, 1 - axis], trees * (band.max() + 1) + band)
    return 2 * spread - 1


def _pull(points: Floats, parents: Indices, strongest: float) -> Floats:
    """How the edges move their ends towards each other. A node with many children moves slowly."""
    moves = points[parents] - points
    moves *= np.minimum(1, strongest / (np.hypot(*moves.T) + 1e-9))[:, None]
    inertia = 2 * np.maximum(2, 1 + np.bincount(parents, minlength=len(points)))
    return np.asarray((moves - _sums(parents, moves, len(points))) / inertia[:, None])


def _sums(nodes: Indices, moves: Floats, n: int) -> Floats:
    return np.column_stack([np.bincount(nodes, each, n) for each in moves.T])


def _relaxed(points: Floats, parents: Indices, trees: Indices, page: Floats) -> Floats:
    """Push close dots apart, and shorten the edges."""
    n = len(points)
    for _ in range(min(_RELAXING_ROUNDS, _RELAXED_DOTS // n)):
        x, y = KDTree(points).query_pairs(_TREES_APART, output_type="ndarray").T
        apart = points[x] - points[y]
        wanted = np.where(trees[x] == trees[y], _APART, _TREES_APART)
        overlaps = np.maximum(wanted / (np.hypot(*apart.T) + 1e-9) - 1, 0)
        pushes = 0.3 * apart * overlaps[:, None]  # larger steps would overshoot
        points += _sums(x, pushes, n) - _sums(y, pushes, n)
        points += _pull(points, parents, _STRONGEST_PULL) / 2
        points = np.clip(points, 0, page)
    return points
