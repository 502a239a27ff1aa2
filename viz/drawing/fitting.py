"""Choosing the form of a proof that fits the axes, and painting it."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from xorsat_nx.utils.errors import warn
from xorsat_nx.utils.types import Floats

from ..layouts.geometry import as_pairs
from ..style import styles
from ..style.axes import size_in_points
from ..style.fonts import font_size, typeset
from ..style.markup import math_mode
from ..style.sizes import MARKER_SHARE, SMALL_TEXT, SMALLEST_TEXT, SQUARE_SIDE
from ..style.theme import Theme
from .diagram import LARGEST_SCALE, SMALL_MARKER, Diagram
from .figure import LARGEST_AXES, LegendAndTitle, new_axes, room_above, set_limits, theme_for
from .labels import Labels, Spot
from .legend import Legend, legend_of, themed
from .markers import Markers
from .painting import paint
from .placement import placement_in
from .repainting import Refit, replacing_picture

# The diagrams of one proof, the fullest first, for a room of this width and height.
Forms: TypeAlias = Callable[[complex], Iterable[Diagram]]

_LEAST_TEXT = 0.62  # of a form that fits, as a share of the style's font size
# Small axes get smaller text: they hold so many font sizes across, and so many down.
_LEAST_WIDTH, _LEAST_HEIGHT = 30, 24
_NARROWEST = 0.7  # a new figure, as a share of the largest; its title and legend need that
_DOT = 0.72  # the diameter of a dot in a table


def draw_diagram(
    forms: Forms,
    ax: Axes | None,
    options: LegendAndTitle,
    description: str,
    labelled: Collection[str] | None,
) -> Axes:
    """Draw the first form that fits. Only the names in `labelled` are written at their markers."""
    theme = theme_for(ax)

    def key_of(diagram: Diagram, size: Floats) -> Legend:
        return legend_of([diagram.scene()], theme, size) if options.legend else Legend()

    is_new = ax is None
    with math_mode(options.math):
        if ax is not None:
            options.prepare(ax, description)
        size = LARGEST_AXES if ax is None else size_in_points(ax)
        below = 0.0
        while True:  # the legend depends on the form, and takes some of its room
            diagram = _first_that_fits(forms, room_above(size, below))
            legend = key_of(diagram, size)
            if legend.height <= below:
                break
            below = legend.height
        if ax is None:
            width, height = _extent(diagram) * min(
                font_size(), _font(diagram, room_above(size, below))
            )
            width = max(width, _NARROWEST * size[0])
            legend = key_of(diagram, np.array([width, size[1]]))
            ax = new_axes(np.array([width, height + legend.height]), description)
            options.prepare(ax, description)

        font = _font(diagram, room_above(size_in_points(ax), legend.height))
        # Rounding alone is no reason to warn.
        if font < 0.999 * SMALLEST_TEXT:
            warn(
                f"the axes are too small for this proof at {SMALLEST_TEXT:g} pt, so its texts "
                "may overlap; draw it on larger axes, or give shorter labels"
            )
        with replacing_picture(ax):
            markers = _paint(diagram, ax, theme, font, legend.height, labelled)
            legend.add_to(ax, theme, markers)
    if is_new:
        Refit(ax, lambda: draw_diagram(forms, ax, options, description, labelled))
    return ax


def _extent(diagram: Diagram) -> Floats:
    return as_pairs(np.diff(diagram.box())).ravel()


def _font(diagram: Diagram, room: Floats) -> float:
    """The font size at which the diagram fills the room, but none that outgrows the title."""
    for_width = max(room[0] / _LEAST_WIDTH, SMALL_TEXT, _least_font(room))
    for_style = LARGEST_SCALE * _LEAST_TEXT * font_size()
    return float(min(diagram.scale_in(complex(*room)), for_width, for_style))


def _least_font(room: Floats) -> float:
    """A form fits if its text is this large. On small axes it may fall well below the style's."""
    return float(max(SMALLEST_TEXT, min(_LEAST_TEXT * font_size(), room[1] / _LEAST_HEIGHT)))


def _first_that_fits(forms: Forms, room: Floats) -> Diagram:
    """If no form fits, it is the last."""
    least = _least_font(room)
    for diagram in forms(complex(*room) / least):
        if _font(diagram, room) >= least:
            break
    return diagram


def _paint(
    diagram: Diagram,
    ax: Axes,
    theme: Theme,
    font: float,
    below: float,
    labelled: Collection[str] | None,
) -> Markers | None:
    """Give the markers of the diagram's graph, if it has one."""
    # The data lie within [-1, 1] as those of a layout do, so that the two can share axes.
    middle = sum(diagram.box()) / 2
    unit = 2 / _extent(diagram).max()
    set_limits(ax, np.zeros(2), np.full(2, font / unit), below)

    def to_data(places: Iterable[complex]) -> Floats:
        return as_pairs((np.array(list(places), complex) - middle) * unit)

    points = to_data(mark.at for mark in diagram.marks)
    markers = _paint_graph(diagram, ax, points, font, below, labelled) if diagram.marks else None
    for text in diagram.texts:
        x, y = to_data([text.at])[0]
        artist = typeset(ax.text(x, y, text.text, color=theme(text.color), in_layout=False))
        size = max(SMALLEST_TEXT, font * text.size)
        artist.set(size=size, weight="bold" if text.bold else "normal", rotation=90 * text.upright)
        artist.set(ha=text.align, va="center_baseline", rotation_mode="anchor")
    strokes = diagram.strokes
    if strokes:
        lines = LineCollection([to_data(each[:2]) for each in strokes], label="_lines", zorder=0.5)
        lines.set(color=[theme(each.color) for each in strokes], capstyle="butt")
        lines.set_linewidth([font * each.width for each in strokes])
        ax.add_collection(lines, autolim=False)
    if diagram.dots:
        looks = [themed(styles.STYLES[style], theme) for _, style in diagram.dots]
        x, y = to_data(at for at, _ in diagram.dots).T
        dots = ax.scatter(x, y, (_DOT * font) ** 2, marker="o", label="_dots", zorder=2)
        dots.set(facecolor=[look.fill for look in looks], edgecolor=[look.stroke for look in looks])
        dots.set_linewidth(0.13 * font)
    return markers


def _paint_graph(
    diagram: Diagram,
    ax: Axes,
    points: Floats,
    font: float,
    below: float,
    labelled: Collection[str] | None,
) -> Markers:
    marks = diagram.marks
    scene = diagram.scene()
    texts = {}
    spots = {}
    for node, mark in enumerate(marks):
        if mark.name and (
            labelled is None or mark.name in labelled or mark.style == styles.OMITTED
        ):
            texts[node] = mark.name
            if mark.name_shift is not None:
                spots[node] = Spot(max(font, SMALLEST_TEXT), font * mark.name_shift)
    widths = font * np.array([mark.diameter or diagram.marker for mark in marks])
    edges = np.array([(x, scene.n + a) for x, a, _ in diagram.edges], int).reshape(-1, 2)
    # The highest importance, since each of these names must be shown.
    labels = Labels(texts, np.full(len(marks), 3))
    # A diagram has more room between its nodes than a layout, so halos get their full size.
    room = 1.2 * font * max(diagram.marker, SMALL_MARKER) / MARKER_SHARE
    if not spots:  # a free layout names the markers that can hold a name, and its root in any case
        spots = labels.inside(widths)
        texts = {
            node: text for node, text in texts.items() if node in spots or marks[node].diameter
        }
    widths[scene.n :] *= SQUARE_SIDE
    labels = replace(labels, texts=texts, placed=spots)
    placement = placement_in(
        ax, points, edges, [scene], labels, areas=widths**2, room=room, below=below
    )
    paint(ax, placement, scene, texts)
    return placement.markers
