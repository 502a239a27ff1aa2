"""What the legend of a plot says. A row of panels gets only one."""

from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.container import ErrorbarContainer
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from .placement import GID, Entries, place_below_figure, place_hidden, place_in_panel


def as_label(name: str) -> str:
    """A user's text as a label: a $ starts no formula, and a leading _ does not hide it."""
    escaped = name.replace("$", "\\$")
    return f"\N{ZERO WIDTH SPACE}{escaped}" if name.startswith("_") else escaped


def add_legend(ax: Axes, size: float) -> None:
    """Explain the labelled artists of the axes, together with those of its row if possible."""
    if not _entries(ax):
        return
    row, spec = _row_of(ax), ax.get_subplotspec()
    shared = _shared_entries(row)
    is_only_row = spec is not None and spec.get_gridspec().nrows == 1
    if is_only_row:
        for legend in filter(_is_ours, list(ax.figure.legends)):
            legend.remove()
    if shared is None:
        for panel in row:
            if panel is ax or len(row) > 2:  # the others may have shared a legend so far
                place_in_panel(panel, _entries(panel), size)
        return
    # Every panel keeps a hidden legend of its own, so that get_legend() always gives one.
    for panel in row:
        place_hidden(panel, _entries(panel), size)
    if is_only_row and ax.figure.figure.get_constrained_layout():
        place_below_figure(ax, shared, size)
    else:
        place_in_panel(row[0], shared, size)


def _is_ours(legend: Legend | None) -> bool:
    return legend is not None and legend.get_gid() == GID


def _entries(ax: Axes) -> Entries:
    handles, labels = ax.get_legend_handles_labels()
    return _in_order(dict(zip(labels, handles, strict=True)))


def _in_order(entries: Entries) -> Entries:
    """Measured points come first, then curves, then shaded areas, and last the note on bars."""

    def rank(label: str) -> int:
        if isinstance(handle := entries[label], Line2D):
            return 3 if handle.get_marker() == "|" else 1
        return 0 if isinstance(handle, ErrorbarContainer) else 2

    return {label: entries[label] for label in sorted(entries, key=rank)}


def _row_of(ax: Axes) -> list[Axes]:
    """The axes, and the panels in its row whose legends were made here, from left to right."""
    own, panels = ax.get_subplotspec(), {}
    if own is None:
        return [ax]
    for panel in ax.figure.axes:
        spec = panel.get_subplotspec()
        if spec is None or not _is_ours(panel.get_legend()):
            continue
        if spec.get_gridspec() is own.get_gridspec() and spec.rowspan == own.rowspan:
            panels[spec.colspan.start] = panel
    panels[own.colspan.start] = ax
    return [panels[column] for column in sorted(panels)]


def _shared_entries(row: list[Axes]) -> Entries | None:
    """The entries of all panels, if these have one in common and draw equal labels alike."""
    each = [_entries(panel) for panel in row]
    if len(row) < 2 or not set(each[0]).intersection(*each):
        return None
    labels: dict[Hashable, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    handles: dict[Hashable, Any] = {}
    looks: dict[str, Hashable] = {}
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
        separator = ", " if all("$" in name for name in names) else "\n"
        return separator.join(f"{name} ({where(columns)})" for name, columns in names.items())

    return _in_order({joined(names): handles[look] for look, names in labels.items()})


def _look(handle: Any) -> Hashable:
    line = handle.lines[0] if isinstance(handle, ErrorbarContainer) else handle
    if isinstance(line, Line2D):
        colors = to_hex(line.get_color()), str(line.get_markerfacecolor())
        return *colors, str(line.get_linestyle()), line.get_linewidth(), str(line.get_marker())
    return str(np.ravel(handle.get_facecolor())), handle.get_hatch()
