"""Drawing a whole formula."""

import numpy as np
from matplotlib.axes import Axes
from scipy.spatial import KDTree

from xorsat_nx.arrays import VARIABLE, Formula, NumberedGraph, as_system, ball, numbered, wrap
from xorsat_nx.sparse import find_toxic_cycle
from xorsat_nx.utils.types import Array, Node
from xorsat_nx.utils.validation import integer, one_of

from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.scene import Scene
from ..scenes.views import carried_view, view_of
from ..style.sizes import MAX_LABELLED
from ..style.text import variable_name
from .canvas import Canvas
from .figure import LegendAndTitle, axes_for, frame_points, natural_inches

VIEWS = ("plain", "bp", "wp", "core", "exact", "toxic")


def draw(
    G: Formula,
    pos: Positions | None = None,
    ax: Axes | None = None,
    show: str | None = None,
    *,
    labels: bool | None = None,
    around: Node | None = None,
    depth: int = 2,
) -> Axes:
    """Draw a formula: variables as circles, clauses as squares, negated edges dashed.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
        Of at most 20,000 nodes, unless `around` is given.
    pos : dict, optional
        ``(x, y)`` for each node; ``layout(G)`` by default. Markers shrink until none overlap.
    ax : matplotlib.axes.Axes, optional
        By default a new pyplot figure, sized to suit the formula.
    show : {"bp", "wp", "core", "exact", "toxic", "plain"}, optional
        By default the annotations that G carries; those it lacks are computed. A message
        colours the half of the edge next to its sender. ``"exact"`` sets the true marginals
        against BP's, or shows the clauses that contradict each other.
    labels : bool, optional
        By default up to 150 nodes are labelled. Labels too small to read are left out.
    around : node or int, optional
        Draw this variable's neighbourhood alone, by default on circles. What `show` shows
        still is that of the whole formula, unlike in a drawing of ``sparse.neighborhood``.
    depth : int
        Of that neighbourhood, in clauses.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, -2], [2, 3, 4]])
    >>> viz.draw(xs.belief_propagation(G)).get_title()
    'Belief Propagation: 2 of 4 variables known'
    """
    whole = drawable_graph(G) if around is None else NumberedGraph(as_system(G))
    view = carried_view(G, whole) if show is None else one_of(show, "show", VIEWS)
    if around is None:
        factor_graph, (scene, *titles) = whole, view_of(G, whole, view)
        cycle = find_toxic_cycle(wrap(whole.system)) if view == "toxic" else None
        points = place(factor_graph, pos, cycle)
    else:
        (x,) = numbered(G, [around], VARIABLE, "around")
        distance, clauses = ball(whole.system, x, integer(depth, "depth"))
        factor_graph = drawable_graph(wrap(whole.system.restrict(distance >= 0, clauses)))
        scene, title = view_of(G, whole, view)
        nodes, edges = (
            np.append(distance >= 0, clauses),
            clauses[whole.edges[:, 1] - whole.system.n],
        )
        scene = Scene(
            scene.nodes[nodes], scene.halos[nodes], scene.halves[edges], scene.parities[clauses]
        )
        titles = [f"Around {variable_name(whole.system, x)}, within the whole formula", title]
        points = place(factor_graph, pos, root=int(np.count_nonzero(nodes[:x])))

    ax = axes_for(ax, _inches(points))
    below = LegendAndTitle().add(ax, factor_graph, scene, *titles)
    frame_points(ax, points, below)
    canvas = Canvas(ax, factor_graph, points, labels=labels)
    canvas.show(scene)
    canvas.resize()
    return ax


def _inches(points: Array) -> tuple[float, float]:
    # The usual distance and not the least, which in a user's layout can be next to none.
    unit = np.percentile(KDTree(points).query(points, 2)[0][:, 1], 20) if len(points) > 1 else 0
    if not unit > 0:
        return 7, 5
    extent = np.ptp(points, axis=0) / unit + 1.5
    is_row = extent[0] > 3 * extent[1] and len(points) <= MAX_LABELLED
    width, height = natural_inches(extent, 0.6, (24 if is_row else 13, 9.5))
    return width, max(height, width / 5)
