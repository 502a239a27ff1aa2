"""The axes, the lines, the labels and the legend that all plots share."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, TypeAlias, TypeVar

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.container import Container
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from ..style.axes import check_title, checked_axes, size_in_points, tidy_chart
from ..style.curves import THRESHOLD
from ..style.fonts import families, font_size, text_width, typeset, wrapped
from ..style.palette import INK, SLATE, WHITE
from ..style.sizes import SMALLEST_TEXT
from ..style.theme import theme_of

Value = TypeVar("Value")
Pair: TypeAlias = tuple[float, float]
Style: TypeAlias = dict[str, Any]  # keywords for matplotlib

TIME = "time θ = t / n"
DEGREE = "average degree d"
MARKERS = "os^DvPX*"

PLOT_PARAMETERS = {
    "legend": """legend : bool, default True
    Whether to add a legend.""",
    "title": """title : str, optional
    A title in place of the one that describes the plot. An empty string gives no title.""",
    "axes": """matplotlib.axes.Axes
    The axes with the plot.""",
    "k": """k : int
    The clause length, at least 3.""",
}

# Lengths are in multiples of the font size.
_FIGURE = 50.4, 33.1
_ROOMY_AXES = 25, 16  # on smaller axes the text shrinks, but by no more than a quarter
_LEGEND_LINE = 21  # the longest line of an entry
_TITLE_HEIGHT = 3.6  # with two lines
_LEGEND = {
    "loc": "best",
    "labelcolor": INK,
    "facecolor": WHITE,
    "edgecolor": "none",
    "labelspacing": 0.35,
    "handlelength": 1.6,
    "columnspacing": 1,
}
_WIDTHS = {"lw", "ms", "mew", "capsize"}  # keywords in points, given for text of 10 points
_OVERHANG = 1.15  # a title or a legend may be this many times as wide as its axes
_SCRIPT_SCALE = 0.7  # the relative size of matplotlib's subscripts and superscripts


def chart_axes(ax: Axes | None, title: str | None, size: Pair = _FIGURE) -> Axes:
    """The axes to draw on. Call this after all other checks, so that an error leaves no figure."""
    check_title(title)
    if ax is not None:
        return checked_axes(ax)
    import matplotlib.pyplot as plt

    return plt.figure(figsize=np.multiply(size, font_size() / 72), layout="compressed").subplots()


def adapted(ax: Axes, style: Style) -> Style:
    """The style in colours that suit the background, with lines as heavy as the text is large."""
    scale = text_size(ax) / 10
    widths = {key: scale * style[key] for key in style.keys() & _WIDTHS}
    return theme_of(ax).style(style | widths)


def draw_line(ax: Axes, *data: Any, **style: Any) -> None:
    """``ax.plot`` in an `adapted` style. Without data it adds an entry to the legend."""
    ax.plot(*(data or ([], [])), **adapted(ax, {"lw": 1.5, "ms": 4.5, "mew": 1, **style}))


def series(values: Sequence[Value], most_colors: int = 100) -> list[tuple[Value, str, str]]:
    """A colour and a marker for each value of an ordered parameter.

    They come from a ramp, since each colour of the palette has its meaning already.
    """
    # The yellow end of the ramp is too pale.
    colors = colormaps["viridis"](np.linspace(0.05, 0.75, min(len(values), most_colors)))
    return list(zip(values, cycle(map(to_hex, colors)), cycle(MARKERS), strict=False))


def as_label(name: str) -> str:
    """A user's text as a label: a $ starts no formula, and a leading _ does not hide it."""
    escaped = name.replace("$", "\\$")
    return f"\N{ZERO WIDTH SPACE}{escaped}" if name.startswith("_") else escaped


def text_size(ax: Axes, setting: str | None = None) -> float:
    """A size of the user's style in points, made smaller on small axes."""
    room = size_in_points(ax)
    spec = ax.get_subplotspec()
    if spec:
        # The cell of the grid is equal for all panels, whatever the layout has done so far.
        rows, columns = spec.get_gridspec().get_geometry()
        cell = np.array([len(spec.colspan) / columns, len(spec.rowspan) / rows])
        # Matplotlib's default margins leave the axes this share of it.
        room = 0.77 * cell * ax.figure.bbox.size * 72 / ax.figure.dpi
    scale = np.clip(min(room / _ROOMY_AXES) / font_size(), 0.75, 1)
    return max(SMALLEST_TEXT, float(scale * font_size(setting)))


def _set_text(text: Text, size: float) -> None:
    """Typeset a text in this size, or larger so that its subscripts can be read."""
    content = text.get_text()
    if "$" in content.replace("\\$", "") and ("_" in content or "^" in content):
        size = max(size, SMALLEST_TEXT / _SCRIPT_SCALE + 0.05)
    typeset(text, dollars=True).set_fontsize(size)


def annotate(ax: Axes, text: str, at: Pair, offset: Pair, **place: Any) -> None:
    """Write a text at an offset from a place, in multiples of its size."""
    style = {"color": theme_of(ax)(INK), **place}
    _set_text(ax.annotate(text, at, offset, textcoords="offset fontsize", **style), text_size(ax))


def mark_threshold(ax: Axes, d: float, name: str, color: str = SLATE, marker: str = "") -> None:
    """Draw a vertical line at the degree d. At its top stands the name, or d_name for a word."""
    text = f"$d_{{\\mathrm{{{name}}}}}$" if name.isalpha() else name
    style = {**THRESHOLD, "color": color, "marker": marker, "ms": 5, "markevery": [1]}
    ax.axvline(d, 0, 0.97 if marker else 1, label=f"_threshold {name}", **adapted(ax, style))
    # The thresholds of rules, which have a marker, lie close together.
    place: Style = {"ha": "right", "va": "top", "rotation": 90 if marker else 0}
    annotate(ax, text, (d, 1), (-0.4, -0.1), xycoords=ax.get_xaxis_transform(), **place)


def finish(
    ax: Axes, description: str, xlabel: str, ylabel: str, legend: bool, title: str | None
) -> Axes:
    """Give a chart its labels, its title and its legend."""
    tidy_chart(ax, xlabel, ylabel)
    label_axes(ax, description, title)
    if legend:
        add_legend(ax)
    return ax


def label_axes(ax: Axes, description: str, title: str | None) -> None:
    """Set the title, and fit it and the labels of both axes to the room that they have."""
    for axis in (ax.xaxis, ax.yaxis):
        _set_text(axis.label, text_size(ax, "axes.labelsize"))
    ax.tick_params(
        which="both", labelsize=text_size(ax, "xtick.labelsize"), labelfontfamily=families()
    )
    if _is_small(ax):  # so that the labels fit matplotlib's default margins
        ax.xaxis.labelpad = ax.yaxis.labelpad = 2
        ax.tick_params(length=2, pad=1.5)
    size = text_size(ax, "axes.titlesize")
    if title is None:
        title = wrapped(description, _OVERHANG * size_in_points(ax)[0] / size)
    _set_text(ax.set_title(title), size)


def add_legend(ax: Axes, *, below: bool = False) -> None:
    """Explain the labelled artists, with the measured points first.

    Matplotlib finds the best place inside the axes. Small axes have none, so their legend goes
    below them, as does that of a chart which is known to be full.
    """
    size = max(SMALLEST_TEXT, 0.9 * text_size(ax, "legend.fontsize"))
    line = min(_LEGEND_LINE, 0.42 * size_in_points(ax)[0] / size)  # so that two columns fit
    found = zip(*ax.get_legend_handles_labels(), strict=True)
    entries = {
        label if "$" in label else wrapped(label, line): handle
        for handle, label in sorted(found, key=lambda entry: not isinstance(entry[0], Container))
    }
    if not entries:
        return
    style: Style = theme_of(ax).style(_LEGEND) | {"fontsize": size}
    below = below or _is_small(ax)
    if below:
        em = size * ax.figure.dpi / 72
        gap = (ax.bbox.y0 - ax.xaxis.get_tightbbox().y0) / em + 0.3  # type: ignore[union-attr]
        widest = max(map(text_width, entries))
        columns = _OVERHANG * size_in_points(ax)[0] / size / (3 + min(line, widest))
        style |= {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": gap}
        style["ncols"] = max(1, int(columns))
    legend = ax.legend(entries.values(), entries, **style)
    for text in legend.get_texts():
        _set_text(text, size)
    if below and not ax.figure.figure.get_layout_engine():
        _make_room_below(ax, legend.get_window_extent().y0)


def _make_room_below(ax: Axes, foot: float) -> None:
    """Raise the bottom of these axes until what hangs down to `foot`, in pixels, has room.

    That room ends at the figure's edge, or at the title of a panel below. No other axes move.
    """
    page = ax.figure.bbox
    title = _TITLE_HEIGHT * text_size(ax) * ax.figure.dpi / 72
    tops = [other.bbox.y1 + title for other in ax.figure.axes if other.bbox.y1 < ax.bbox.y0]
    missing = max([page.y0, *tops]) - foot
    if missing > 0 and ax.get_axes_locator() is None:
        bottom = ax.get_position().y0 + min(missing, ax.bbox.height / 2) / page.height
        ax.set_axes_locator(_Raised(ax, bottom))


class _Raised:
    """Places axes with a raised bottom. Unlike `set_position`, this survives `tight_layout`."""

    def __init__(self, ax: Axes, bottom: float) -> None:
        self.get_subplotspec = ax.get_subplotspec  # which `tight_layout` asks for
        self._lift = bottom - ax.get_position(original=True).y0

    def __call__(self, ax: Any, renderer: object) -> Bbox:
        box: Bbox = ax.get_position(original=True)
        box.y0 += self._lift
        return box


def _is_small(ax: Axes) -> bool:
    """Whether the text has had to shrink noticeably."""
    return text_size(ax) < 0.9 * font_size()
