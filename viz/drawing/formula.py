"""Drawing a whole formula."""

from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Annulus
from scipy.spatial import KDTree

from xorsat_nx.arrays import VARIABLE, Formula, NumberedGraph, as_system, ball, numbered, wrap
from xorsat_nx.sparse import find_toxic_cycle
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Floats, Node
from xorsat_nx.utils.validation import integer

from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..layouts.radial import Rings, rings_of
from ..scenes.scene import Scene
from ..scenes.views import carried_view, checked_view, view_of
from ..style.sizes import LARGEST_PICTURE
from ..style.styles import RING
from ..style.text import variable_name
from .canvas import Canvas
from .figure import OPTIONS, LegendAndTitle, Refit, axes_for, frame_points, natural_inches
from .labels import in_two_rows
from .options import Colors, LabelChoice, Options, Sizes

_RING_WIDTH = 0.42  # as a share of the distance between two rings
_ROW_LABELS = 0.6  # inches, for the labels above and below a Tanner graph


@documented(OPTIONS)
def draw(
    G: Formula,
    pos: Positions | None = None,
    ax: Axes | None = None,
    show: str | None = None,
    *,
    labels: LabelChoice | None = None,
    around: Node | None = None,
    depth: int = 2,
    node_color: Colors | None = None,
    node_size: Sizes | None = None,
    edge_color: Colors | None = None,
    legend: bool = True,
    title: str | None = None,
) -> Axes:
    """Draw a formula as its factor graph.

    Variables are circles, clauses are squares, and negated edges are dashed. A square has a filled
    corner if its literals sum to 1. In drawings of up to 300 nodes, edges bend around the nodes at
    which they do not end. Where that is not possible they are painted over those nodes.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
        The formula. It may have at most 20,000 nodes, unless `around` is given.
    pos : dict, optional
        The point ``(x, y)`` of each node. The default is ``layout(G)``.
    {ax}
    show : str, optional
        The view: ``"plain"``, ``"bp"``, ``"wp"``, ``"core"``, ``"exact"``, ``"toxic"``, or the name
        of a `MessageRule` that has run on G. The default is the view of the annotations that G
        carries. What G does not carry is computed. A message colours the half of the edge next to
        its sender. ``"exact"`` sets the true marginals against those of BP, or shows the clauses
        that contradict each other.
    labels : bool, dict or collection of nodes, optional
        Whether to label all nodes, or a text for some, or the nodes to label with their names. A
        label that finds no room at 6 pt is left out with a `FormulaWarning`. By default all nodes
        are labelled in drawings of up to 150 nodes. If room is short, only the nodes in a special
        state are, such as the fixed variables.
    around : node or int, optional
        A variable whose neighbourhood is drawn alone, by default on rings. The view is still that
        of the whole formula, unlike in a drawing of ``sparse.neighborhood``.
    depth : int, default 2
        How many clauses away from `around` the drawing reaches.
    node_color : colour, dict or str, optional
        The fill of the markers: one colour, a dict by node, or the name of a node attribute. Nodes
        without a value keep their look. Numbers go through a colour map and get a colour bar.
    node_size : float, dict or str, optional
        The size of the markers in points², as in networkx: one number, a dict by node, or the name
        of a node attribute. By default markers are as large as the room between them allows.
    edge_color : colour, dict or str, optional
        As `node_color`, for the edges. The two nodes of an edge may come in either order.
    {legend}
    {title}

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    See Also
    --------
    layout : Place the nodes, for instance to use the same positions in several drawings.
    animate_messages : Show the messages round by round.
    draw_conflict : Draw why a run failed.

    Notes
    -----
    ``ax.collections`` holds one collection with the label ``_variables``, one with the label
    ``_clauses``, and one ``_edges`` for each kind of line. The markers follow the order of
    `variables` and `clauses`. What you set on these collections, or on the labels in ``ax.texts``,
    is kept when the figure is shown or saved.

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, -2], [2, 3, 4]])
    >>> viz.draw(xs.belief_propagation(G)).get_title()
    'Belief Propagation: 2 of 4 variables known'
    >>> ax = viz.draw(G, node_color=dict(G.degree), labels={"x1": "root"}, title="Degrees")
    >>> [text.get_text() for text in ax.texts]
    ['root']
    """
    legend_and_title = LegendAndTitle(legend, title)
    whole = drawable_graph(G) if around is None else NumberedGraph(as_system(G))
    view = carried_view(G, whole) if show is None else checked_view(G, whole, show)
    if around is None:
        factor_graph, center, (scene, *titles) = whole, None, view_of(G, whole, view)
    else:
        factor_graph, center, scene, titles = _neighborhood(G, whole, view, around, depth)
    options = Options(G, whole, factor_graph)
    scene, areas = options.colored(scene, node_color, edge_color), options.areas(node_size)
    chosen_labels = options.labels(labels, scene, center)

    keeps_cycle_open = view == "toxic" and around is None and pos is None
    cycle = find_toxic_cycle(wrap(whole.system)) if keeps_cycle_open else None
    points = place(factor_graph, pos, cycle, root=center)
    rings = max(rings_of(factor_graph, points), key=lambda each: len(each.radii), default=None)
    if rings is not None:
        middle = int(np.hypot(*(points - rings.center).T).argmin())
        meaning = RING.meaning.format(variable_name(factor_graph.system, middle))
        scene = replace(scene, explained=(*scene.explained, RING._replace(meaning=meaning)))

    own_figure = ax is None
    ax = axes_for(ax, _inches(points, rings))
    canvas = Canvas(ax, factor_graph, points, labels=chosen_labels, areas=areas)
    canvas.show(scene)
    if rings is not None:
        _add_rings(canvas, rings)
    fit = _Fit(canvas, legend_and_title, titles, rings, areas)
    fit()
    if own_figure:
        Refit(ax, fit).install()
    canvas.must_label = labels is not None
    canvas.resize()
    return ax


def _neighborhood(
    G: Formula, whole: NumberedGraph, view: str, around: Node, depth: int
) -> tuple[NumberedGraph, int, Scene, list[str]]:
    """The part around a variable, that variable's number in it, its scene and its two titles."""
    (x,) = numbered(G, [around], VARIABLE, "around")
    distance, clauses = ball(whole.system, x, integer(depth, "depth"))
    part = drawable_graph(wrap(whole.system.restrict(distance >= 0, clauses)))
    nodes = np.append(distance >= 0, clauses)
    scene, detail = view_of(G, whole, view, nodes)
    headline = f"Around {variable_name(whole.system, x)}, within the whole formula"
    scene = scene.part(nodes, nodes[whole.edges[:, 1]])
    return part, int(np.count_nonzero(nodes[:x])), scene, [headline, detail]


@dataclass(frozen=True)
class _Fit:
    """Fits the title, the legend and the limits to the size that the axes have."""

    canvas: Canvas
    legend_and_title: LegendAndTitle
    titles: list[str]
    rings: Rings | None
    areas: Floats | None

    def __call__(self) -> None:
        canvas = self.canvas
        below = self.legend_and_title.add(
            canvas.ax, canvas.factor_graph, canvas.scene, *self.titles
        )
        canvas.legend_height = below
        widest = 0 if self.areas is None else np.sqrt(np.nan_to_num(self.areas).max(initial=0))
        frame_points(canvas.ax, canvas.points, below, _corners(self.rings), 0.75 * widest)


def _corners(rings: Rings | None) -> Floats:
    """Two opposite corners of the square around the rings."""
    if rings is None:
        return np.empty((0, 2))
    return np.array([rings.center - rings.radii[-1], rings.center + rings.radii[-1]])


def _add_rings(canvas: Canvas, rings: Rings) -> None:
    """Paint the rings as broad pale bands, since a thin line could be taken for an edge."""
    width = _RING_WIDTH * rings.radii[0]
    for radius in rings.radii:
        band = Annulus(tuple(rings.center), radius + width / 2, width, label="_rings", zorder=0.5)
        band.set(facecolor=RING.stroke, linewidth=0)
        canvas.add(band)


def _inches(points: Floats, rings: Rings | None) -> tuple[float, float]:
    # The usual distance and not the least, which in a user's layout can be next to none.
    unit = np.percentile(KDTree(points).query(points, 2)[0][:, 1], 20) if len(points) > 1 else 0
    if not unit > 0:
        return 7, 5
    extent = np.ptp(np.concatenate([points, _corners(rings)]), axis=0) / unit + 1.5
    width, height = natural_inches(extent, 0.6, LARGEST_PICTURE)
    return width, max(height, width / 5) + (_ROW_LABELS if in_two_rows(points) else 0)
