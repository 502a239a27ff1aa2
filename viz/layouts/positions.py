"""The positions of the nodes, which come from a layout or from the user."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from xorsat_nx import FormulaError
from xorsat_nx.arrays import VARIABLE, Formula, NumberedGraph, numbered
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.randomness import Stream, generator
from xorsat_nx.utils.types import Floats, Node, Seed
from xorsat_nx.utils.validation import items, one_of
from xorsat_nx.utils.wording import brief

from .between import between_clauses
from .drawable import drawable_graph
from .forces import area_for, arrange
from .packing import best_aspect, packed
from .radial import central_variable, on_circles

# The keys are nodes. A mapping's key type must match exactly, so only `Any` admits them all.
Positions: TypeAlias = Mapping[Any, Sequence[float] | Floats]

KINDS = ("force", "tanner", "radial")
_LONGEST_RING = 24  # nodes
_MOST_UNTANGLED = 600  # nodes


@documented()
def layout(
    G: Formula,
    seed: Seed = 0,
    *,
    kind: str = "force",
    center: Node | None = None,
    cycle: Sequence[Node] | None = None,
) -> dict[Node, Floats]:
    """Place the nodes of a formula so that none overlap.

    Parameters
    ----------
    {formula}
    seed : int or numpy.random.Generator, optional
        The source of randomness. Another seed gives another ``"force"`` layout.
    kind : {"force", "tanner", "radial"}
        A ``"force"`` layout untangles each component, packs the components, and puts isolated
        variables in a strip below. A ``"tanner"`` layout has a row of variables over a row of
        clauses. A ``"radial"`` layout has a circle for each distance from `center`.
    center : node or int, optional
        The variable in the middle of a radial layout. By default it is a most central one.
    cycle : list, optional
        A cycle ``[variable, clause, ...]`` of up to 12 clauses, which the ``"force"`` layout keeps
        open as a ring. Movies and the explorer do this for a run's first toxic cycle.

    Returns
    -------
    dict
        The position ``(x, y)`` of each node, within [-1, 1] as in networkx's layouts.

    See Also
    --------
    draw : Draw a formula at these positions, with its edges led around the nodes.
    animate : Animate a run at these positions.

    Examples
    --------
    >>> pos = viz.layout(xs.from_clauses([[1, 2]]), kind="tanner")
    >>> bool(pos["x1"][1] == pos["x2"][1] > pos["a1"][1])
    True
    """
    factor_graph = drawable_graph(G)
    kind = one_of(kind, "kind", KINDS)
    for name, value, owner in (("center", center, "radial"), ("cycle", cycle, "force")):
        if value is not None and kind != owner:
            raise FormulaError(f"{name} belongs to the {owner} layout, not to {kind!r}")
    ring = items(() if cycle is None else cycle, "cycle")
    # A cycle alternates between the sides VARIABLE = 0 and CLAUSE = 1.
    ring = [numbered(G, [node], i % 2, "cycle")[0] for i, node in enumerate(ring)]
    root = None if center is None else numbered(G, [center], VARIABLE, "center")[0]
    return dict(zip(factor_graph.nodes, _points(factor_graph, seed, kind, root, ring), strict=True))


def place(
    factor_graph: NumberedGraph,
    pos: Positions | None,
    cycle: Sequence[int] | None = None,
    root: int | None = None,
) -> Floats:
    """The nodes' coordinates: the user's `pos`, or else a layout, which is radial around a root.

    A `pos` that names the clauses and no variable puts each variable between its clauses.
    """
    if pos is None:
        return _points(factor_graph, 0, "force" if root is None else "radial", root, cycle or ())
    if not isinstance(pos, Mapping):
        raise FormulaError(f"pos must be a dict from nodes to (x, y), not {brief(pos)}")
    nodes = factor_graph.nodes
    n = factor_graph.system.n
    if any(a in pos for a in nodes[n:]) and not any(x in pos for x in nodes[:n]):
        return between_clauses(factor_graph, _read(pos, nodes[n:]))
    return _read(pos, nodes)


def _read(pos: Positions, nodes: Sequence[Node]) -> Floats:
    points = np.empty((len(nodes), 2))
    for i, node in enumerate(nodes):
        if node not in pos:
            raise FormulaError(f"pos has no position for the node {node!r}")
        try:
            points[i, 0], points[i, 1] = pos[node]
        except (TypeError, ValueError):
            points[i] = np.nan
        if not np.isfinite(points[i]).all():
            raise FormulaError(f"pos[{node!r}] must be two finite numbers, not {brief(pos[node])}")
    return points


def with_unused(points: Floats, pos: Positions) -> Floats:
    """The points, and those that `pos` has for nodes that are not drawn."""
    found = [points]
    for node in pos:
        with suppress(FormulaError):
            found.append(_read(pos, [node]))
    return np.vstack(found)


def _points(
    factor_graph: NumberedGraph, seed: Seed, kind: str, root: int | None, cycle: Sequence[int]
) -> Floats:
    rng = generator(seed, Stream.LAYOUT)
    if not factor_graph.size:
        return np.empty((0, 2))
    if kind == "tanner":
        points = _two_rows(factor_graph)
    else:
        # Every second node is a clause, and the clauses are numbered after the variables.
        ring = [index + i % 2 * factor_graph.system.n for i, index in enumerate(cycle)]
        if len(ring) > _LONGEST_RING:
            ring = []
        points = _by_component(factor_graph, rng, kind == "radial", root, ring)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(points / (np.abs(points).max() or 1))


def _two_rows(factor_graph: NumberedGraph) -> Floats:
    n, m = factor_graph.system.n, factor_graph.system.m
    width = max(n, m)
    x = np.concatenate([(np.arange(count) + 0.5) * width / max(count, 1) for count in (n, m)])
    height = max(2.5, width / 4)  # long rows lie farther apart, so that edges stay steep
    return np.column_stack([x, np.repeat([height, 0], [n, m])])


def _by_component(
    factor_graph: NumberedGraph,
    rng: np.random.Generator,
    radial: bool,
    root: int | None,
    ring: list[int],
) -> Floats:
    graph = nx.empty_graph(factor_graph.size)
    graph.add_edges_from(factor_graph.edges.tolist())
    parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    isolated = [part[0] for part in parts if len(part) == 1]
    parts = [part for part in parts if len(part) > 1]
    if radial:
        shapes = []
        for part in parts:
            center = root
            if center is None or center not in part:
                center = central_variable(graph, part, factor_graph.system.n)
            shapes.append(on_circles(graph, part, center))
        # The other components stay outside the circles of the first, which a drawing shows.
        outlines = [_around_circles(shape) for shape in shapes[:1]] + shapes[1:]
    else:
        outlines = shapes = _force_shapes(graph, parts, len(isolated), ring, rng)
    points = np.empty((factor_graph.size, 2))
    points[[*chain(*parts), *isolated]] = packed(shapes, outlines, len(isolated))
    return points


def _around_circles(shape: Floats) -> Floats:
    """Two opposite corners of the square around the outermost circle."""
    return np.asarray(np.hypot(*shape.T).max() * np.array([[-1, -1], [1, 1]]))


def _force_shapes(
    graph: nx.Graph,
    parts: list[list[int]],
    isolated: int,
    ring: list[int],
    rng: np.random.Generator,
) -> list[Floats]:
    known: dict[tuple[bytes, bytes], Floats] = {}  # small shapes recur many times

    def shape(part: list[int], aspect: float) -> Floats:
        edges = np.searchsorted(part, sorted(graph.edges(part)))
        own = np.searchsorted(part, [node for node in dict.fromkeys(ring) if node in part])
        key = (edges.tobytes(), own.tobytes())
        if key not in known:
            known[key] = arrange(edges, own, aspect, len(graph) <= _MOST_UNTANGLED, rng)
        return known[key]

    if not parts:
        return []
    # The largest component is shaped last, and takes the outline that the others leave for it.
    largest, *smaller = parts
    # The others are only a little wider than high.
    others = [shape(part, 1.2) for part in smaller]
    aspect = best_aspect(area_for(len(largest)), others, isolated)
    return [shape(largest, aspect), *others]
