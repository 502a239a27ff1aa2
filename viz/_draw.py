"""Drawing a whole formula."""

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx.model.arguments import one_of
from xorsat_nx.model.sparse_formula import wrap
from xorsat_nx.model.types import Array
from xorsat_nx.sparse import find_toxic_cycle

from ._canvas import MAX_LABELLED, Canvas
from ._forces import spacing
from ._framing import add_legend, axes_for, frame_points, natural_inches, set_title
from ._layout import Positions, place
from ._scene import Formula, drawable
from ._views import carried_view, view_of

VIEWS = ("plain", "bp", "wp", "core", "exact", "toxic")


def draw(
    G: Formula,
    pos: Positions | None = None,
    ax: Axes | None = None,
    show: str | None = None,
    *,
    labels: bool | None = None,
) -> Axes:
    """Draw a formula: variables as circles, clauses as squares, negated edges dashed.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
        Of at most 20,000 nodes. Of a larger one, draw a `neighborhood` or the `two_core`.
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

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, -2], [2, 3, 4]])
    >>> viz.draw(xs.belief_propagation(G)).get_title()
    'Belief Propagation: 2 of 4 variables known'
    """
    G, skeleton = drawable(G)
    view = carried_view(G, skeleton) if show is None else one_of(show, "show", VIEWS)
    scene, title = view_of(G, skeleton, view)
    cycle = find_toxic_cycle(wrap(skeleton.system)) if view == "toxic" else None
    points = place(skeleton, pos, cycle)

    ax = axes_for(ax, _inches(points))
    below = add_legend(ax, scene.looks_used(), bool(skeleton.system.signs().any()))
    frame_points(ax, points, below)
    set_title(ax, title)
    canvas = Canvas(ax, skeleton, points, labels=labels)
    canvas.show(scene)
    canvas.resize()
    return ax


def _inches(points: Array) -> tuple[float, float]:
    unit = spacing(points)
    if not 0 < unit < np.inf:
        return 7, 5
    extent = np.ptp(points, axis=0) / unit + 1.5
    is_row = extent[0] > 3 * extent[1] and len(points) <= MAX_LABELLED
    width, height = natural_inches(extent, 0.58, (24 if is_row else 13, 9.5))
    return width, max(height, width / 5)
