"""The legend of a plot: where it covers no data, and only one for a row of panels."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.container import ErrorbarContainer
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox, ScaledTranslation

from ..style.fonts import wrapped
from ..style.palette import INK, WHITE
from ..style.sizes import SMALLEST_TEXT

Entries: TypeAlias = dict[str, Any]  # an artist or a container of error bars for each label

_OURS = "xorsat-legend"
_SCRIPT_SCALE = 0.7  # of matplotlib's subscripts and superscripts
_LONGEST_LINE = 21  # in multiples of the font size
_CLEARANCE = 3  # points between the legend and the data
_PLACES = {
    "upper right": "NE", "lower left": "SW", "center right": "E", "upper left": "NW",
    "lower right": "SE", "center left": "W", "upper center": "N", "lower center": "S",
}  # fmt: skip


def readable_size(text: str, size: float) -> float:
    """The font size, raised where a subscript would otherwise be too small for print."""
    has_scripts = "$" in text.replace("\\$", "") and ("_" in text or "^" in text)
    return max(size, SMALLEST_TEXT / _SCRIPT_SCALE + 0.05) if has_scripts else size


def as_label(name: str) -> str:
    """A user's text as a label: a $ starts no formula, and a leading _ does not hide it."""
    escaped = name.replace("$", "\\$")
    return f"\N{ZERO WIDTH SPACE}{escaped}" if name.startswith("_") else escaped


def add_legend(ax: Axes, size: float) -> None:
    """Explain the labelled artists of the axes, together with those of its row if possible."""
    if not _entries(ax):
        return
    row = _row_of(ax)
    shared = _shared_entries(row)
    is_whole_figure = (spec := ax.get_subplotspec()) and spec.get_gridspec().nrows == 1
    for legend in list(ax.figure.legends):
        if legend.get_gid() == _OURS and is_whole_figure:
            legend.remove()
    if shared is None:
        for panel in row:
            if panel is ax or not _legend_of(panel).get_visible():
                _place([panel], _entries(panel), size)
        return
    # Every panel keeps a hidden legend of its own, so that get_legend() always gives one.
    for panel in row:
        _legend(panel.legend, _entries(panel), size, 1).set_visible(False)
    if is_whole_figure and _is_constrained(ax):
        _widest(ax.figure.legend, shared, size, ax.figure.bbox.width, loc="outside lower center")
    else:
        _place(row, shared, size)


def _entries(ax: Axes) -> Entries:
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    # matplotlib lists error bars last, but the note on them belongs after them.
    return dict(sorted(entries.items(), key=lambda entry: _is_note(entry[1])))


def _is_note(handle: Artist | ErrorbarContainer) -> bool:
    return isinstance(handle, Line2D) and handle.get_marker() == "|"


def _legend_of(ax: Axes) -> Legend:
    legend = ax.get_legend()
    assert legend is not None
    return legend


def _row_of(ax: Axes) -> list[Axes]:
    """The axes, and the panels in its row whose legends were made here, from left to right."""
    own, panels = ax.get_subplotspec(), {}
    if own is None:
        return [ax]
    for panel in ax.figure.axes:
        spec, legend = panel.get_subplotspec(), panel.get_legend()
        is_ours = legend is not None and legend.get_gid() == _OURS
        if is_ours and spec and spec.get_gridspec() is own.get_gridspec():  # noqa: SIM102
            if spec.rowspan == own.rowspan:
                panels[spec.colspan.start] = panel
    panels[own.colspan.start] = ax
    return [panels[column] for column in sorted(panels)]


def _shared_entries(row: list[Axes]) -> Entries | None:
    """The entries of all panels, unless these have none in common or draw one of them unalike."""
    each = [_entries(panel) for panel in row]
    if len(row) < 2 or not set.intersection(*map(set, each)):
        return None
    labels: dict[Hashable, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    handles, looks = {}, {}
    for column, entries in enumerate(each):
        for label, handle in entries.items():
            look = _look(handle)
            if looks.setdefault(label, look) != look:
                return None
            handles[look] = handle
            labels[look][label].append(column)

    def where(columns: list[int]) -> str:
        if len(row) == 2 and len(columns) == 1:
            return "right" if columns[0] else "left"
        return "panel " + ", ".join(str(column + 1) for column in columns)

    def joined(names: dict[str, list[int]]) -> str:
        if len(names) == 1:
            return next(iter(names))
        return "; ".join(f"{name} ({where(columns)})" for name, columns in names.items())

    in_order = sorted(labels, key=lambda look: _is_note(handles[look]))
    return {joined(labels[look]): handles[look] for look in in_order}


def _look(handle: Any) -> Hashable:
    line = handle.lines[0] if isinstance(handle, ErrorbarContainer) else handle
    if isinstance(line, Line2D):
        colors = to_hex(line.get_color()), str(line.get_markerfacecolor())
        return *colors, line.get_linestyle(), line.get_linewidth(), line.get_marker()
    return to_hex(np.ravel(handle.get_facecolor())[:3]), handle.get_hatch()


def _place(row: list[Axes], entries: Entries, size: float) -> None:
    """Put the legend into a free part of the first panel, or else below it."""
    ax = row[0]
    point, data = ax.figure.dpi / 72, _data_paths(ax)
    for smaller in (size, max(SMALLEST_TEXT, 0.85 * size)):
        for columns in (1, 2):
            legend = _legend(ax.legend, entries, smaller, columns)
            room = ax.bbox.padded(-legend.borderaxespad * smaller * point)
            box = legend.get_window_extent()
            if box.width > room.width or box.height > room.height:
                continue
            for place, anchor in _PLACES.items():
                covered = box.anchored(anchor, room).padded(_CLEARANCE * point)
                if not any(path.intersects_bbox(covered, filled) for path, filled in data):
                    legend.set_loc(place)
                    return

    gap = ax.bbox.y0 - ax.xaxis.get_tightbbox().y0 if ax.xaxis.get_tightbbox() else 0
    below = ax.transAxes + ScaledTranslation(0, -gap / ax.figure.dpi, ax.figure.dpi_scale_trans)
    position = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    legend = _widest(ax.legend, entries, size, ax.bbox.width, **position)
    if ax.figure.get_layout_engine() is None:
        needed = legend.get_window_extent().height + legend.borderaxespad * size * point
        for panel in row:
            _free_bottom(panel, needed)


def _data_paths(ax: Axes) -> list[tuple[Path, bool]]:
    """In pixels, everything that a legend must not cover, and whether each path is filled."""
    ax.autoscale_view()
    paths = []
    for line in ax.lines:
        path = line.get_transform().transform_path(line.get_path())
        if line.get_linestyle() != "None":
            paths.append((path, False))
        else:
            paths += [(Path([point, point]), False) for point in np.asarray(path.vertices)]
    for collection in ax.collections:
        is_filled, transform = (
            not isinstance(collection, LineCollection),
            collection.get_transform(),
        )
        paths += [(transform.transform_path(path), is_filled) for path in collection.get_paths()]
    for text in ax.texts:
        paths.append((Path(text.get_window_extent().corners()), True))
    return [(path, is_filled) for path, is_filled in paths if len(path)]


def _widest(
    make: Callable[..., Legend], entries: Entries, size: float, width: float, **position: Any
) -> Legend:
    """The legend with the fewest rows that is no wider than `width` pixels."""
    counts = {math.ceil(len(entries) / rows) for rows in range(1, len(entries) + 1)}
    for columns, _ in pairwise(sorted(counts, reverse=True)):
        legend = _legend(make, entries, size, columns, **position)
        if legend.get_window_extent().width <= width:
            return legend
        legend.remove()
    return _legend(make, entries, size, 1, **position)


def _legend(
    make: Callable[..., Legend], entries: Entries, size: float, columns: int, **position: Any
) -> Legend:
    legend = make(
        list(entries.values()),
        [label if "$" in label else wrapped(label, _LONGEST_LINE) for label in entries],
        ncols=columns,
        fontsize=size,
        labelcolor=INK,
        facecolor=WHITE,
        edgecolor="none",
        frameon=True,
        framealpha=0.92,
        borderpad=0.3,
        borderaxespad=0.3,
        labelspacing=0.35,
        handletextpad=0.6,
        columnspacing=1.2,
        **{"loc": "upper right", **position},
    )
    legend.set_gid(_OURS)
    for text in legend.get_texts():
        text.set_fontsize(readable_size(text.get_text(), size))
    return legend


def _is_constrained(ax: Axes) -> bool:
    return ax.figure.figure.get_constrained_layout()


def _free_bottom(ax: Axes, pixels: float) -> None:
    """Shorten an axes that no layout engine manages, by at most a half."""
    spec, box = ax.get_subplotspec(), ax.get_position(original=True)
    bottom = spec.get_position(ax.figure).y0 if spec else box.y0
    bottom += min(pixels / ax.figure.bbox.height, (box.y1 - bottom) / 2)
    ax.set_position(Bbox([[box.x0, bottom], [box.x1, box.y1]]))
    ax.set_in_layout(True)  # set_position turns this off
