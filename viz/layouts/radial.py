"""Radial layouts, which have a circle for each distance from a variable."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Floats

from .geometry import as_pairs, count_crossings, spacing

_FULLEST = 0.95  # the share of a circle that the gaps between its nodes may fill
_SWEEPS = 5  # in each, every node moves towards its neighbours
_MOST_SORTED = 1000  # edges; a larger component keeps the angles of its tree


class Rings(NamedTuple):
    """The circles of one component. The nodes i + 1 edges from its middle lie on `radii[i]`."""

    center: Floats
    radii: Floats


def rings_of(factor_graph: NumberedGraph, points: Floats) -> Rings | None:
    """The circles of the component with the most circles, if the points are a radial layout.

    The circles are read from the points, so they are also found in a `pos` that came from `layout`.
    """
    graph = nx.Graph(factor_graph.edges.tolist())
    found = []
    for part in nx.connected_components(graph):
        variables = (node for node in sorted(part) if node < factor_graph.system.n)
        rings = next(filter(None, (_rings_around(graph, points, x) for x in variables)), None)
        if rings is None:
            return None
        if len(rings.radii) > 1:  # any single edge would pass for a radial layout
            found.append(rings)
    return max(found, key=lambda rings: len(rings.radii), default=None)


def _rings_around(graph: nx.Graph, points: Floats, root: int) -> Rings | None:
    step = np.hypot(*(points[next(iter(graph[root]))] - points[root]))
    for depth, layer in enumerate(nx.bfs_layers(graph, root)):
        distances = np.hypot(*(points[layer] - points[root]).T)
        if abs(distances - depth * step).max() >= 1e-6 * step:  # more than rounding
            return None
    return Rings(points[root], step * np.arange(1, depth + 1))


def central_variable(graph: nx.Graph, part: list[int], n: int) -> int:
    """The variable whose farthest node is nearest, judged from a few remote nodes."""
    farthest = dict.fromkeys(part, 0)
    nearest = dict.fromkeys(part, len(part))
    remote = part[0]
    # Each of 12 searches starts as far as possible from the earlier ones.
    for _ in range(12):
        for node, hops in nx.single_source_shortest_path_length(graph, remote).items():
            farthest[node] = max(farthest[node], hops)
            nearest[node] = min(nearest[node], hops)
        remote = max(part, key=nearest.__getitem__)
    return min((node for node in part if node < n), key=farthest.__getitem__)


def on_circles(graph: nx.Graph, part: list[int], root: int) -> Floats:
    """Put each node on the circle for its distance from `root`, which lies at the origin."""
    layers = list(nx.bfs_layers(graph, root))
    depths = range(1, len(layers))
    angles = _tree_angles(graph, layers)
    places = {root: 0j}

    def put(depth: int, wanted: ArrayLike, apart: float) -> None:
        gap = min(2 * np.arcsin(apart / 2 / depth), _FULLEST * 2 * np.pi / len(layers[depth]))
        spread = _spread(np.asarray(wanted), gap)
        places.update(zip(layers[depth], depth * np.exp(1j * spread), strict=True))

    for depth in depths:
        put(depth, [angles[node] for node in layers[depth]], 1)
    shapes = [np.array([places[node] for node in part])]
    edges = np.searchsorted(part, list(graph.edges(part)))
    if len(part) <= len(edges) <= _MOST_SORTED:  # a tree has fewer edges, and no crossing
        # The edges outside the tree are still long, so each node moves towards its neighbours.
        for _ in range(_SWEEPS):
            for depth in (*reversed(depths), *depths):
                pulls = [sum(places[other] for other in graph[node]) for node in layers[depth]]
                # The pull crowds the nodes, so they keep a wider gap than at first.
                put(depth, np.angle(pulls), 1.8)
            shapes.append(np.array([places[node] for node in part]))
        shapes.sort(key=lambda shape: count_crossings(shape, edges))
    points = as_pairs(shapes[0])
    # The circles lie at least 1.1 apart, and the nodes at least 1.
    return np.asarray(points * max(1.1, 1 / spacing(points)))


def _tree_angles(graph: nx.Graph, layers: list[list[int]]) -> dict[int, float]:
    """Each subtree of a breadth-first tree takes an angle in proportion to its leaves."""
    children = dict(nx.bfs_successors(graph, layers[0][0]))
    need: dict[int, float] = {}
    for depth, layer in reversed(list(enumerate(layers))):
        for node in layer:  # on an inner circle a leaf needs a wider angle
            need[node] = sum(need[child] for child in children.get(node, ())) or 1 / depth
    wedges = {layers[0][0]: (np.pi / 2, 2 * np.pi)}  # the middle and the width of each
    for depth, layer in enumerate(layers):
        # Children stay beyond their parent's tangent, so that no edge cuts an inner circle.
        widest = 2 * np.arccos(depth / (depth + 1)) if depth else 2 * np.pi
        for node in layer:
            angle, width = wedges[node]
            width = min(width, widest)
            start = angle + width / 2
            for child in children.get(node, ()):
                share = width * need[child] / need[node]
                wedges[child] = (start - share / 2, share)
                start -= share
    return {node: angle for node, (angle, _) in wedges.items()}


def _spread(wanted: Floats, gap: float) -> Floats:
    """Angles near the wanted ones and in their order, but at least `gap` apart."""
    count = len(wanted)
    order = np.argsort(wanted % (2 * np.pi), kind="stable")
    # Over three turns, so that the nodes of the middle one are pushed from both sides.
    gaps = gap * np.arange(3 * count)
    slack = np.add.outer(2 * np.pi * np.arange(3), wanted[order] % (2 * np.pi)).ravel() - gaps
    pushed = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2 + gaps
    return np.asarray(pushed[count : 2 * count][order.argsort()])
