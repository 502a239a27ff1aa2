"""Movies of peeling."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, NumberedGraph, wrap
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.validation import integer
from xorsat_nx.utils.wording import size_text

from ..drawing.figure import LegendAndTitle
from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.limits import Curve
from ..scenes.scene import plain_scene
from ..scenes.views import core_scene
from ..style import palette, styles
from .frames import END, Chart, Frame, MovieContent
from .movie import Movie
from .round_frames import PARAMETERS, paced_rounds, shown_rounds, span_text


@documented(PARAMETERS)
def animate_peeling(
    G: Formula,
    *,
    pos: Positions | None = None,
    chart: bool = False,
    max_frames: int = 120,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Movie:
    """Animate peeling, round by round down to the 2-core.

    Parameters
    ----------
    {formula}
    {pos}
    {chart}
    {max_frames}
    {legend}
    {title}
    {math}

    Returns
    -------
    Movie
        The movie, whose frames are rendered when it is shown or saved.

    See Also
    --------
    draw : Draw the 2-core, with ``show="core"``.
    animate_messages : Animate the rounds of message passing.

    Examples
    --------
    >>> viz.animate_peeling(xs.from_clauses([[1, 2], [1, -2], [2, 3]])).captions[-1]
    'Every variable left is in two clauses or more: the 2-core has 2 variables and 2 clauses.'
    """
    LegendAndTitle(legend, title, math)
    factor_graph = drawable_graph(G)
    max_frames = integer(max_frames, "max_frames", least=2)
    peeling = xs.sparse.peel(wrap(factor_graph.system))
    frames = paced_rounds(_frames(factor_graph, peeling, max_frames), max_frames)
    charts = [_chart(peeling, frames[-1].time)] if chart else []
    points = place(factor_graph, pos)
    titles = ["Peeling" if title is None else title]
    return Movie(MovieContent(factor_graph, points, titles, frames, charts, legend, math))


def _frames(factor_graph: NumberedGraph, peeling: xs.sparse.Peeling, most: int) -> list[Frame]:
    n = factor_graph.system.n
    removed_in = np.concatenate([peeling.variables, peeling.clauses])
    last = int(removed_in.max(initial=0))
    in_core = removed_in == 0
    core = core_scene(factor_graph, in_core)

    rule = "Each round removes every variable that is in at most one clause, with that clause."
    frames = [Frame([plain_scene(factor_graph)], [rule], 0)]
    for before, r in pairwise(shown_rounds(last, most)):
        scene = plain_scene(factor_graph)
        gone = ~in_core & (removed_in <= before)
        scene.nodes[gone] = core.nodes[gone]
        scene.halves[gone[factor_graph.edges].any(axis=1)] = styles.FAINT
        going = (before < removed_in) & (removed_in <= r)
        scene.halos[going] = styles.BEING_PEELED
        size = size_text(going[:n].sum(), going[n:].sum(), " of degree at most one, and ")
        frames.append(Frame([scene], [f"{span_text(before, r, 'remove')} {size}."], r))

    caption = "Nothing is left: the 2-core is empty."
    if in_core.any():
        size = size_text(in_core[:n].sum(), in_core[n:].sum(), " and ")
        caption = f"Every variable left is in two clauses or more: the 2-core has {size}."
    return [*frames, Frame([core], [caption], last, END)]


def _chart(peeling: xs.sparse.Peeling, last: int) -> Chart:
    curves = []
    for label, part, color, width in (
        ("variables", peeling.variables, palette.SLATE, 3),
        ("clauses", peeling.clauses, palette.INK, 1.4),
    ):
        left = len(part) - np.cumsum(np.bincount(part[part > 0], minlength=last + 1))
        curves.append(Curve(left, {"label": label, "color": color, "lw": width}))
    return Chart("round", "nodes left", curves, heading="Nodes that are not yet peeled")
