"""Where the nodes go."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xorsat_nx import FormulaError
from xorsat_nx.arrays import VARIABLE, Formula, NumberedGraph, numbered
from xorsat_nx.utils.randomness import Stream, generator
from xorsat_nx.utils.types import Array, Node, Seed
from xorsat_nx.utils.validation import items, one_of
from xorsat_nx.utils.wording import brief

from .drawable import drawable_graph
from .forces import arrange
from .radial import central_variable, on_circles

Positions: TypeAlias = Mapping[Any, Any]

KINDS = ("force", "tanner", "radial")
_LONGEST_RING = 24  # nodes
_PAGE = 1.45  # width over height
_GAP = 1.5  # between components, where nodes are 1 apart


def layout(
    G: Formula,
    seed: Seed = 0,
    *,
    kind: str = "force",
    center: Node | None = None,
    cycle: Sequence[Node] | None = None,
) -> dict[Node, Array]:
    """Place the nodes of a formula so that none overlap.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
    seed : optional
        Another seed gives another ``"force"`` layout.
    kind : {"force", "tanner", "radial"}
        ``"force"`` lays out each component, packs them, and puts isolated variables in a strip
        below. ``"tanner"`` has a row of variables over a row of clauses. ``"radial"`` has a
        circle for each distance from `center`.
    center : node or int, optional
        The variable in the middle of a radial layout; by default a most central one.
    cycle : list, optional
        ``[variable, clause, ...]``, of up to 12 clauses, which the ``"force"`` layout keeps open
        as a ring. Movies and the explorer do this for a run's first toxic cycle.

    Returns
    -------
    dict
        ``(x, y)`` within [-1, 1] for each node, as networkx's layouts give.

    Examples
    --------
    >>> pos = viz.layout(xs.from_clauses([[1, 2]]), kind="tanner")
    >>> bool(pos["x1"][1] == pos["x2"][1] > pos["a1"][1])
    True
    """
    factor_graph = drawable_graph(G)
    for name, value, owner in (("center", center, "radial"), ("cycle", cycle, "force")):
        if value is not None and one_of(kind, "kind", KINDS) != owner:
            raise FormulaError(f"{name} belongs to the {owner} layout, not to {kind!r}")
    ring = items(() if cycle is None else cycle, "cycle")
    ring = [numbered(G, [node], i % 2, "cycle")[0] for i, node in enumerate(ring)]
    root = None if center is None else numbered(G, [center], VARIABLE, "center")[0]
    return dict(zip(factor_graph.nodes, _points(factor_graph, seed, kind, root, ring), strict=True))


def place(
    factor_graph: NumberedGraph,
    pos: Positions | None,
    cycle: Sequence[int] | None = None,
    root: int | None = None,
) -> Array:
    """The nodes' coordinates: the user's `pos`, or else a layout, which is radial around a root."""
    if pos is None:
        return _points(factor_graph, 0, "force" if root is None else "radial", root, cycle or ())
    if not isinstance(pos, Mapping):
        raise FormulaError(f"pos must be a dict from nodes to (x, y), not {brief(pos)}")
    points = np.empty((factor_graph.size, 2))
    for i, node in enumerate(factor_graph.nodes):
        if node not in pos:
            raise FormulaError(f"pos has no position for the node {node!r}")
        try:
            points[i, 0], points[i, 1] = pos[node]
        except (TypeError, ValueError):
            points[i] = np.nan
        if not np.isfinite(points[i]).all():
            raise FormulaError(f"pos[{node!r}] must be two finite numbers, not {brief(pos[node])}")
    return points


def _points(
    factor_graph: NumberedGraph, seed: Seed, kind: str, root: int | None, cycle: Sequence[int]
) -> Array:
    rng = generator(seed, Stream.LAYOUT)
    one_of(kind, "kind", KINDS)
    if not factor_graph.size:
        return np.empty((0, 2))
    if kind == "tanner":
        points = _two_rows(factor_graph)
    else:
        ring = [index + i % 2 * factor_graph.system.n for i, index in enumerate(cycle)]
        ring = ring if len(ring) <= _LONGEST_RING else []
        points = _by_component(factor_graph, rng, kind == "radial", root, ring)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    scaled: Array = points / (np.abs(points).max() or 1)
    return scaled


def _two_rows(factor_graph: NumberedGraph) -> Array:
    n, m = factor_graph.system.n, factor_graph.system.m
    width = max(n, m)
    x = np.concatenate([(np.arange(count) + 0.5) * width / max(count, 1) for count in (n, m)])
    return np.column_stack([x, np.repeat([max(2.5, width / 4), 0], [n, m])])


def _by_component(
    factor_graph: NumberedGraph,
    rng: np.random.Generator,
    radial: bool,
    root: int | None,
    ring: list[int],
) -> Array:
    graph = nx.empty_graph(factor_graph.size)
    graph.add_edges_from(factor_graph.edges.tolist())
    parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    loose = [part[0] for part in parts if len(part) == 1]
    parts = [part for part in parts if len(part) > 1]

    shapes, known = [], {}
    for part in parts:
        if radial:
            start = root if root in part else central_variable(graph, part, factor_graph.system.n)
            shapes.append(on_circles(graph, part, start))
            continue
        edges = np.searchsorted(part, sorted(graph.edges(part)))
        own = np.searchsorted(part, [node for node in dict.fromkeys(ring) if node in part])
        if (key := (edges.tobytes(), own.tobytes())) not in known:  # small shapes recur many times
            known[key] = arrange(len(part), edges, own, rng)
        shapes.append(known[key])

    points = np.zeros((factor_graph.size, 2))
    corners = _pack([np.ptp(shape, axis=0) + _GAP for shape in shapes])
    for part, shape, corner in zip(parts, shapes, corners, strict=True):
        points[part] = (shape - shape.min(axis=0) + corner) * [1, -1]
    width, height = np.ptp(points, axis=0)
    columns = max(int(width / 1.1) + 1, int(np.sqrt(_PAGE * len(loose))) + 1)
    row, column = np.divmod(np.arange(len(loose)), columns)
    indent = max(0, width - 1.1 * (min(columns, len(loose)) - 1)) / 2
    points[loose] = np.column_stack([indent + 1.1 * column, -height - _GAP - 0.2 - 1.1 * row])
    return points


def _pack(boxes: list[Array]) -> list[Array]:
    """Corners for the boxes, on the page width at which they come out largest."""
    if not boxes:
        return []
    cells = [np.ceil(2 * box).astype(int) for box in boxes]  # on a grid of half units
    widest, area = max(w for w, _ in cells), sum(w * h for w, h in cells)

    def on_page(width: int) -> tuple[float, list[Array]]:
        skyline, corners = np.zeros(width, int), []
        for w, h in cells:
            floors = sliding_window_view(skyline, w).max(axis=1)
            x = int(floors.argmin())
            skyline[x : x + w] = floors[x] + h
            corners.append(np.array([x, floors[x]]) / 2)
        return max(np.flatnonzero(skyline)[-1] / _PAGE, skyline.max()), corners

    start = max(widest, np.sqrt(area * _PAGE))
    widths = {max(widest, int(start * factor)) for factor in np.linspace(0.9, 1.5, 13)}
    return min(map(on_page, sorted(widths)), key=lambda packing: packing[0])[1]
