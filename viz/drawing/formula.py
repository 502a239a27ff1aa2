"""Drawing a whole formula."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Annulus

import xorsat_nx as xs
from xorsat_nx.arrays import (
    VARIABLE,
    AnyRun,
    Formula,
    NumberedGraph,
    as_sparse_run,
    as_system,
    formula_of,
    numbered,
    wrap,
)
from xorsat_nx.sparse.distances import ball
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.errors import warn
from xorsat_nx.utils.types import Floats, Node
from xorsat_nx.utils.validation import integer

from ..layouts.drawable import drawable_graph
from ..layouts.geometry import nearest
from ..layouts.positions import Positions, place, with_unused
from ..layouts.radial import Rings, rings_of
from ..scenes.replay import Replay
from ..scenes.scene import heaviest_scene, with_negations
from ..scenes.subjects import formula_view, run_picture, run_view, state_picture
from ..scenes.views import VIEWS
from ..style.axes import size_in_points
from ..style.fonts import font_size
from ..style.markup import math_mode
from ..style.sizes import SMALLEST_TEXT
from ..style.styles import RING
from ..style.text import variable_name
from .cascades import draw_cascades
from .emphasis import many_isolated, with_pale_dots
from .figure import LARGEST_AXES, OPTIONS, LegendAndTitle, frame_points, new_axes, theme_for
from .labels import Labels
from .legend import Legend, legend_of, steady_height
from .options import Colors, LabelChoice, Options, Sizes
from .painting import add_note, paint
from .placement import placement_in
from .repainting import Refit, replacing_picture

_RING_WIDTH = 0.42  # as a share of the distance between two rings
_AROUND_NAMES = 1.6  # the distance between the nodes on a new figure, in widths of their names
_SPACINGS = 4.3, 6.5  # the least and the most that it may be, in font sizes
_LEGEND = 4.5  # font sizes that a new figure keeps for its legend


@documented(OPTIONS)
def draw(
    G: Formula | AnyRun | xs.Decimation,
    pos: Positions | None = None,
    ax: Axes | None = None,
    show: str | None = None,
    *,
    t: int | None = None,
    labels: LabelChoice | None = None,
    with_labels: bool | None = None,
    around: Node | None = None,
    depth: int = 2,
    node_color: Colors | None = None,
    node_size: Sizes | None = None,
    edge_color: Colors | None = None,
    negations: bool = False,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Axes:
    """Draw a formula as its factor graph, or a moment of a run on it.

    Variables are circles and clauses are squares. A square has a filled corner if the right-hand
    side of its equation is 1, with the negations folded in. In drawings of up to 300 nodes, edges
    bend around the nodes at which they do not end. Where that is not possible they are painted over
    those nodes. Above 150 nodes, those that a view does not highlight shrink to pale dots. Unless
    you give `pos` or `labels`, one circle stands for more than 12 isolated variables in one state.

    Parameters
    ----------
    G : networkx.Graph, SparseFormula, Run, sparse.Run or Decimation
        The formula. It may have at most 20,000 nodes, unless `around` is given. A run is drawn as
        it is after iteration `t`, and a `Decimation` as it is now.
    pos : dict, optional
        The point ``(x, y)`` of each node. The default is ``layout(G)``. Without `around`, the axes
        cover all points of `pos`, so that drawings of parts of a formula have the same scale.
    {ax}
    show : str, optional
        The view: ``"plain"``, ``"bp"``, ``"wp"``, ``"core"``, ``"exact"``, ``"toxic"``, or the name
        of a `MessageRule` that has run on G. The default is the view of the annotations that G
        carries. What G does not carry is computed. A message colours the half of the edge next to
        its sender. ``"exact"`` sets the true marginals against those of BP, or shows the clauses
        that contradict each other.

        The views of a run are ``"assignment"``, ``"bp"``, ``"wp"``, ``"core"`` and ``"exact"``, as
        in the explorer. The default is ``"bp"`` for BPGD, and otherwise ``"assignment"``. The views
        ``"bp"``, ``"wp"`` and ``"exact"`` substitute only the first `t` variables of a run, and
        only the choices of a `Decimation`, so that they show how the other values are forced.

        The view ``"cascades"`` draws a run on up to 200,000 variables as dots, with a tree for each
        iteration. It is the default above 300 variables, unless you give an option that only a
        factor graph has, such as `pos`, `around`, `labels` or `node_color`.
    t : int, optional
        The iteration after which a run is drawn, from 0 to n. The default is the end of the run.
        With the same `pos` and figure size, every node has the same place for every `t` and view.
    labels : bool, dict or collection of nodes, optional
        Whether to label all nodes, or a text for some, or the nodes to label with their names. A
        label that finds no room at 6 pt is left out with a `FormulaWarning`. By default all nodes
        are labelled in drawings of up to 150 nodes. If room is short, only the nodes in a special
        state are, such as the fixed variables.
    with_labels : bool, optional
        Whether to draw labels at all, as in networkx.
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
    negations : bool, default False
        Whether to draw the clauses as they were written. A negated literal then has a dashed edge,
        and a filled corner says that the literals sum to 1.
    {legend}
    {title}
    {math}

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
    ``_clauses``, and one with the label ``_edges``. The markers follow the order of
    `variables` and `clauses`, and the labels are in ``ax.texts``. If you pass `ax`, give its figure
    its size first. A new figure is fitted again at each size, until you change the picture.

    Examples
    --------
    >>> G = xs.from_clauses([[1], [1, -2], [2, 3, 4]])
    >>> viz.draw(xs.belief_propagation(G)).get_title()
    'Belief Propagation: 2 of 4 variables seen to be fixed'
    >>> print(viz.draw(xs.bpgd(G, seed=1), t=1).get_title())
    BP Guided Decimation, after iteration 1
    Belief Propagation: 1 of 3 variables seen to be fixed
    >>> ax = viz.draw(G, node_color=dict(G.degree), labels={"x1": "root"}, title="Degrees")
    >>> [text.get_text() for text in ax.texts]
    ['root']
    """
    legend_and_title = LegendAndTitle(legend, title, math)
    theme = theme_for(ax)
    if with_labels is not None and (labels is None or not with_labels):
        labels = bool(with_labels)
    subject = G
    is_run = isinstance(subject, AnyRun)
    G = _formula_of(subject, t)
    if isinstance(subject, AnyRun):
        run = as_sparse_run(subject)
        view = run_view(
            show, run, pos=pos, around=around, labels=labels, negations=negations or None,
            node_color=node_color, node_size=node_size, edge_color=edge_color,
        )  # fmt: skip
        if not view.has_graph:
            return draw_cascades(run, t, ax, legend_and_title)
    whole = drawable_graph(G) if around is None else NumberedGraph(as_system(G))
    graph = whole
    drawn = np.ones(whole.size, bool)
    center = None
    headline = ""
    if around is not None:
        (x,) = numbered(G, [around], VARIABLE, "around")
        distance, clauses = ball(whole.system, x, integer(depth, "depth"))
        graph = drawable_graph(wrap(whole.system.restrict(distance >= 0, clauses)))
        drawn = np.append(distance >= 0, clauses)
        center = int((distance[:x] >= 0).sum())
        headline = f"Around {variable_name(whole.system, x)}, within the whole formula\n"

    cycle = None
    if is_run:
        replay = Replay(run, whole)
        scene, description = run_picture(replay, view, t, drawn)
        cycle = replay.first_cycle
    elif isinstance(subject, xs.Decimation):
        scene, description = state_picture(subject, whole, show, drawn)
    else:
        scene, description = formula_view(G, whole, show).picture(G, whole, drawn)
    scene = scene.part(drawn, drawn[whole.edges[:, 1]])
    scene = with_negations(scene, graph.system) if negations else scene
    options = Options(G, whole, graph, theme)
    areas = options.areas(node_size)
    is_default = node_color is None and node_size is None and not scene.own_styles
    scene, dots = with_pale_dots(scene) if is_default and labels is not True else (scene, None)
    scene = options.colored(scene, node_color, edge_color)
    chosen = options.labels(labels, scene, center)

    if not is_run and show in VIEWS and around is None and pos is None:
        cycle = VIEWS[show].open_cycle(whole)
    points = place(graph, pos, cycle if around is None else None, root=center)
    may_merge = is_default and pos is None and labels is None and not is_run
    isolated = many_isolated(graph, scene) if may_merge else []
    if isolated:  # the first stands for all, and the others hide in its place
        points[isolated] = points[isolated[0]]
        areas = np.full(graph.size, np.nan)
        areas[isolated[1:]] = 0
        texts = {node: text for node, text in chosen.texts.items() if node not in isolated}
        chosen = replace(chosen, texts=texts)
    # Pictures with the same `pos` have the same scale, whichever of its nodes they show.
    laid_out = points if pos is None or around is not None else with_unused(points, pos)
    shown = laid_out
    rings = rings_of(graph, points)
    if rings is not None:
        middle = int(np.hypot(*(points - rings.center).T).argmin())
        ring = RING._replace(meaning=RING.meaning.format(variable_name(graph.system, middle)))
        scene = replace(scene, explained=(*scene.explained, ring))
        shown = np.vstack([shown, rings.center - rings.radii[-1], rings.center + rings.radii[-1]])

    description = headline + description
    axes = ax or new_axes(_natural_size(shown, chosen), description)
    # Three quarters of the largest marker's width hold it with its corners or its halo.
    margin = 0 if areas is None else 0.75 * np.sqrt(np.nan_to_num(areas).max(initial=0))

    @math_mode(math)
    def repaint() -> None:
        legend_and_title.prepare(axes, description)
        size = size_in_points(axes)
        key = legend_of([scene], theme, size) if legend else Legend()
        # All pictures of a run or of one `pos` leave the same room, so that they can be overlaid.
        below = 0.0
        if legend and (is_run or pos is not None):
            below = steady_height(size)
            key = key.within(below)
        below = max(below, key.height)
        scenes = [scene, heaviest_scene(graph)] if is_run else [scene]
        frame_points(axes, shown, below, margin, stretch=pos is None and rings is None)
        placement = placement_in(
            axes,
            points,
            graph.edges,
            scenes,
            chosen,
            areas=areas,
            dots=dots,
            among=laid_out,
            below=below,
        )
        with replacing_picture(axes):
            key.add_to(axes, theme, placement.markers)
            if rings is not None:
                _add_rings(axes, rings, theme(RING.stroke))
            paint(axes, placement, scene, chosen.texts)
            if isolated:
                add_note(axes, placement, isolated[0], f"{len(isolated):,} isolated variables")
        missing = len(chosen.texts) - len(placement.spots)
        if labels is not None and missing:
            warn(
                f"{missing:,} of {len(chosen.texts):,} labels find no room at {SMALLEST_TEXT:g} pt "
                "and are left out; draw on a larger axes, or pass only the nodes that matter as "
                "labels"
            )

    repaint()
    if ax is None:
        Refit(axes, repaint)
    return axes


def _formula_of(subject: Formula | AnyRun | xs.Decimation, t: int | None) -> Formula:
    if isinstance(subject, AnyRun):
        return subject.formula
    if t is not None:
        raise xs.FormulaError("t is an iteration of a run, so G must be a run, as xs.bpgd gives")
    return formula_of(subject) if isinstance(subject, xs.Decimation) else subject


def _add_rings(ax: Axes, rings: Rings, color: str) -> None:
    """Paint the rings as broad pale bands, since a thin line could be taken for an edge."""
    width = _RING_WIDTH * rings.radii[0]
    for radius in rings.radii:
        band = Annulus(tuple(rings.center), radius + width / 2, width, label="_rings", zorder=0.5)
        ax.add_artist(band).set(facecolor=color, linewidth=0, in_layout=False)


def _natural_size(points: Floats, labels: Labels) -> Floats:
    """The size of new axes, in points."""
    points = np.unique(points, axis=0)
    # The usual distance and not the least, which in a user's layout can be next to none.
    unit = np.percentile(nearest(points), 20) if len(points) > 1 else 0
    if not unit > 0:
        return np.asarray(LARGEST_AXES / 2)
    extent = np.ptp(points, axis=0) / unit + 1.5  # with a margin for the outermost markers
    legend = np.array([0, _LEGEND * font_size()])
    spacing = np.clip(_AROUND_NAMES * np.percentile([0, *labels.widths.values()], 75), *_SPACINGS)
    size = extent * min(spacing * font_size(), *((LARGEST_AXES - legend) / extent))
    least_height = size[0] / 4
    return np.asarray(np.maximum(size, [0, least_height]) + legend)
