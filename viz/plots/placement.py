"""Where the legend of a plot goes: into a part of the axes without data, or else below them."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.gridspec import GridSpec
from matplotlib.layout_engine import ConstrainedLayoutEngine, TightLayoutEngine
from matplotlib.legend import Legend
from matplotlib.path import Path
from matplotlib.transforms import Bbox, ScaledTranslation

from ..style.fonts import wrapped
from ..style.palette import INK, WHITE
from ..style.sizes import SMALLEST_TEXT

Entries: TypeAlias = dict[str, Any]  # an artist or a container of error bars for each label

GID = "xorsat-legend"
_SCRIPT_SCALE = 0.7  # the relative size of matplotlib's subscripts and superscripts
_LONG_LINE, _SHORT_LINE = 21, 12  # in multiples of the font size
_CLEARANCE = 3.5  # points between the legend and the data
_TITLE_HEIGHT = 20  # points
_PLACES: list[tuple[float, float]] = [  # as shares of the free room, the best ones first
    *((1, 1), (0, 0), (1, 0.5), (0, 1), (1, 0), (0, 0.5)),
    *product((1, 0, 0.75, 0.25, 0.5), (1, 0.8, 0.65, 0.5, 0.35, 0.2, 0)),
]


class _Shape(NamedTuple):
    size: float
    columns: int = 1
    line: float = _LONG_LINE


def readable_size(text: str, size: float) -> float:
    """The font size, raised where a subscript would otherwise be too small for print."""
    has_scripts = "$" in text.replace("\\$", "") and ("_" in text or "^" in text)
    return max(size, SMALLEST_TEXT / _SCRIPT_SCALE + 0.05) if has_scripts else size


def place_hidden(ax: Axes, entries: Entries, size: float) -> None:
    _legend(ax.legend, entries, _Shape(size)).set_visible(False)


def place_below_figure(ax: Axes, entries: Entries, size: float) -> None:
    _flattest(ax.figure.legend, entries, size, ax.figure.bbox.width, loc="outside lower center")


def place_in_panel(ax: Axes, entries: Entries, size: float) -> None:
    figure, engine = ax.figure.figure, ax.figure.figure.get_layout_engine()
    place_hidden(ax, entries, size)
    if has_engine := isinstance(engine, ConstrainedLayoutEngine | TightLayoutEngine):
        engine.execute(figure)
    if _place_inside(ax, entries, size):
        return
    labels, clearance = ax.xaxis.get_tightbbox(), _CLEARANCE * figure.dpi / 72
    gap = clearance + (max(0, ax.bbox.y0 - labels.y0) if labels else 0)
    below = ax.transAxes + ScaledTranslation(0, -gap / figure.dpi, figure.dpi_scale_trans)
    position = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    width = ax.bbox.width if has_engine else 1.15 * ax.bbox.width  # the margins are free too
    legend = _flattest(ax.legend, entries, size, width, **position)
    if not has_engine:
        needed = gap + legend.get_window_extent().height + clearance
        _make_room_below(ax, needed / ax.figure.bbox.height)


def _place_inside(ax: Axes, entries: Entries, size: float) -> bool:
    clearance, data = _CLEARANCE * ax.figure.dpi / 72, list(_data_paths(ax))
    room, small = ax.bbox.padded(-clearance), _smaller(size)
    shapes = [_Shape(each, 1, line) for each in (size, small) for line in (_LONG_LINE, _SHORT_LINE)]
    for shape in (*shapes, _Shape(small, 2)):
        legend = _legend(ax.legend, entries, shape)
        box = legend.get_window_extent()
        if box.width > room.width or box.height > room.height:
            continue
        for place in _PLACES:
            covered = box.anchored(place, room)
            padded = covered.padded(clearance)
            if not any(path.intersects_bbox(padded, is_filled) for path, is_filled in data):
                # It is held by the nearest corner, so it stays inside if the axes change size.
                side, x = ("right", covered.x1) if place[0] > 0.5 else ("left", covered.x0)
                level, y = ("upper", covered.y1) if place[1] > 0.5 else ("lower", covered.y0)
                legend.set(loc=f"{level} {side}")
                legend.set_bbox_to_anchor(tuple(ax.transAxes.inverted().transform((x, y))))
                return True
    return False


def _data_paths(ax: Axes) -> Iterator[tuple[Path, bool]]:
    """In pixels, everything that a legend must not cover, and whether each path is filled."""
    ax.autoscale_view()
    for line in ax.lines:
        path = line.get_transform().transform_path(line.get_path())
        if line.get_linestyle() == "None":
            radius = line.get_markersize() * ax.figure.dpi / 144
            for centre in np.asarray(path.vertices):
                yield Path([centre - radius, centre + radius]), False
        elif len(path):
            yield path, False
    for collection in ax.collections:
        for path in collection.get_paths():
            is_filled = not isinstance(collection, LineCollection)
            yield collection.get_transform().transform_path(path), is_filled
    for shade in ax.patches:  # a legend may lie on a shaded window, but not across its end
        yield shade.get_transform().transform_path(shade.get_path()), False
    for text in ax.texts:
        yield Path(text.get_window_extent().corners()), True


def _flattest(
    make: Callable[..., Legend], entries: Entries, size: float, width: float, **position: Any
) -> Legend:
    """The lowest legend that is no wider than `width` pixels. Smaller text must save a fifth."""
    counts = sorted({math.ceil(len(entries) / rows) for rows in range(1, len(entries) + 1)})
    heights = {_Shape(_smaller(size), 1, _SHORT_LINE): math.inf}
    for points, line in (
        (size, _LONG_LINE),
        (_smaller(size), _LONG_LINE),
        (_smaller(size), _SHORT_LINE),
    ):
        for columns in counts:
            legend = _legend(make, entries, shape := _Shape(points, columns, line), **position)
            box = legend.get_window_extent()
            legend.remove()
            if box.width > width:
                break
            heights[shape] = box.height * (1 if points == size else 1.25)
    return _legend(make, entries, min(heights, key=heights.__getitem__), **position)


def _smaller(size: float) -> float:
    return max(SMALLEST_TEXT, 0.88 * size)


def _legend(
    make: Callable[..., Legend], entries: Entries, shape: _Shape, **position: Any
) -> Legend:
    legend = make(
        list(entries.values()),
        [label if "$" in label else wrapped(label, shape.line) for label in entries],
        ncols=shape.columns,
        fontsize=shape.size,
        labelcolor=INK,
        facecolor=WHITE,
        edgecolor="none",
        frameon=True,
        framealpha=0.92,
        borderpad=0.3,
        borderaxespad=0,
        labelspacing=0.35,
        handletextpad=0.7,
        columnspacing=1.2,
        **{"loc": "upper right", **position},
    )
    legend.set_gid(GID)
    for text in legend.get_texts():
        text.set_fontsize(readable_size(text.get_text(), shape.size))
    return legend


def _make_room_below(ax: Axes, needed: float) -> None:
    """Free this share of the figure's height below an axes that no layout engine manages."""
    spec, margins = ax.get_subplotspec(), ax.figure.subplotpars
    grid = spec.get_gridspec() if spec else None
    # Changing the figure's margins keeps the panels aligned, and tight_layout still works later.
    if not (spec and isinstance(grid, GridSpec)) or grid.locally_modified_subplot_params():
        box = ax.get_position(original=True)
        ax.set_position(Bbox([[box.x0, box.y0 + min(needed, box.height / 2)], [box.x1, box.y1]]))
        return
    rows, bottom = grid.nrows, margins.bottom
    space = margins.hspace * ax.get_position(original=True).height / len(spec.rowspan)
    if spec.is_last_row():
        bottom = max(bottom, min(needed, 0.6 * margins.top))
    else:
        space = max(space, needed + _TITLE_HEIGHT * ax.figure.dpi / 72 / ax.figure.bbox.height)
    panel = max((margins.top - bottom - (rows - 1) * space) / rows, space / 2)
    ax.figure.subplots_adjust(bottom=bottom, hspace=space / panel if rows > 1 else None)
