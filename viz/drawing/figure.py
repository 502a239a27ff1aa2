"""Preparing an axes for a picture: its figure, its title and its limits."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from xorsat_nx import FormulaError
from xorsat_nx.utils.types import Floats
from xorsat_nx.utils.wording import brief

from ..style.axes import check_title, checked_axes, run_layout, size_in_points
from ..style.fonts import font_size, text_width, typeset, wrapped
from ..style.palette import INK
from ..style.sizes import SMALL_TEXT, SMALLEST_TEXT
from ..style.theme import Theme, theme_of
from .labels import in_two_rows
from .markers import room_of

# In points. With its title, the largest new figure fits a notebook's pane.
LARGEST_AXES = np.array([705, 485])
_SMALLEST_AXES = np.array([460, 150])
_MARGIN = 6
_TITLE_LINE = 1.35  # font sizes
_MOST_STRETCH = 1.4  # of one direction against the other, to fill the axes
_ROW_LABELS = 2.6  # font sizes, above and below a Tanner graph

# For the decorator `documented`.
OPTIONS = {
    "legend": """legend : bool, default True
    Whether to explain what is shown in a legend below the drawing.""",
    "title": """title : str, optional
    A title in place of the one that describes the drawing. An empty string gives no title.""",
    "math": """math : bool, optional
    Whether to set names and equations as mathematics, so that x12 has an italic letter and a
    subscript. This needs no LaTeX. The default follows matplotlib's setting ``text.usetex``.""",
}


@dataclass(frozen=True)
class LegendAndTitle:
    """The options `legend`, `title` and `math`. Make it before the figure, to check them."""

    legend: bool
    title: str | None = None
    math: bool | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.legend, bool | np.bool_):
            raise FormulaError(f"legend must be True or False, not {brief(self.legend)}")
        check_title(self.title)
        if not isinstance(self.math, bool | np.bool_ | None):
            raise FormulaError(f"math must be True, False or None, not {brief(self.math)}")

    def prepare(self, ax: Axes, description: str) -> None:
        """Set the title. Then the size of the axes is settled."""
        ax.set_axis_off()
        title = description if self.title is None else self.title
        is_math = _is_mathtext(self.title or "")
        _set_title(ax, title, is_math)
        first_size = ax.title.get_fontsize()
        run_layout(ax)  # which makes room for the title, and so changes its best size
        _set_title(ax, title, is_math)
        if ax.title.get_fontsize() != first_size:
            run_layout(ax)


def theme_for(ax: Axes | None) -> Theme:
    """The theme of the user's axes, which are checked, or that of a new figure."""
    return theme_of(Figure() if ax is None else checked_axes(ax).figure)


def new_axes(points: Floats, description: str) -> Axes:
    """Axes of about this size in a new pyplot figure, with room for the title above them."""
    import matplotlib.pyplot as plt

    outer = np.clip(points, _SMALLEST_AXES, LARGEST_AXES) + _borders(description)
    ax = plt.figure(figsize=outer / 72, layout="none").add_subplot()
    fill_figure(ax, description)
    return ax


def fill_figure(ax: Axes, title: str) -> None:
    """Give the axes all of their figure but its margins and the room for this title."""
    outer = 72 * ax.figure.figure.get_size_inches()
    corner = _MARGIN / outer
    ax.figure.subplots_adjust(*corner, *(corner + np.maximum(1 - _borders(title) / outer, 0.5)))


def _borders(title: str) -> Floats:
    """The width and the height that a new figure has beyond its axes."""
    lines = max(2, title.count("\n") + 1)
    return np.add(2 * _MARGIN, [0, (lines * _TITLE_LINE + 0.3) * font_size("axes.titlesize")])


def _set_title(ax: Axes, text: str, is_math: bool) -> None:
    """A title in the style's size. On small axes it shrinks to 6 points, and then it wraps."""
    width, height = size_in_points(ax)
    # The axes are at least 29 times as wide as the title's font size, and 12 times as high.
    size = min(font_size("axes.titlesize"), max(SMALL_TEXT, min(width / 29, height / 12)))
    if not is_math:
        size = max(SMALLEST_TEXT, min(size, width / max(text_width(text), 1)))
        text = wrapped(text, 1.001 * width / size)
    # On its baseline, a title would be taller or shorter by its letters, and move the axes.
    ax.set_title(text, fontsize=size, linespacing=1.3, pad=0.25 * size, va="bottom")
    typeset(ax.title, dollars=is_math).set_color(theme_of(ax.figure)(INK))


def _is_mathtext(text: str) -> bool:
    """Whether a title holds mathematics that matplotlib can set."""
    if "$" not in text:
        return False
    try:
        for line in text.split("\n"):
            MathTextParser("path").parse(line)
    except ValueError:
        return False
    return True


def room_above(size: Floats, below: float) -> Floats:
    """The width and height left for the picture. A legend never takes all of a tiny axes."""
    return np.asarray(np.maximum(size - [0, below], 0.2 * size))


def frame_points(ax: Axes, points: Floats, below: float, margin: float, stretch: bool) -> None:
    """Show all points with their markers, or `margin` points around them if that is more.

    `below` points stay free for the legend. With `stretch`, one direction may be stretched a little
    to fill the axes.
    """
    points = points if len(points) else np.zeros((1, 2))
    room = room_above(size_in_points(ax), below)
    extent = np.ptp(points, axis=0)
    most = _MOST_STRETCH if stretch else 1
    # Two rows, and coordinates as lopsided as these, are meant to be stretched.
    if in_two_rows(points) or 0 < 6 * extent.min() < extent.max():
        most = np.inf
    free = np.array([0, _ROW_LABELS * font_size() if in_two_rows(points) else 0])

    def scales(margin: float) -> Floats:
        inner = np.maximum(room - 2 * np.maximum(margin, free), 0.1 * room)
        fits = inner / np.maximum(extent, 1e-6 * extent.max() or 1)
        return np.asarray(np.minimum(fits, most * fits.min()))

    # Half the distance between nodes holds any marker, and 3 points more keep it off the edge.
    margin = max(0.5 * room_of(points * scales(0)).max(), margin) + 3
    set_limits(ax, points.min(axis=0) + extent / 2, scales(margin), below)


def set_limits(ax: Axes, middle: Floats, scales: Floats, below: float) -> None:
    """Put `middle` in the middle of the room above the legend, at `scales` points per unit."""
    half = size_in_points(ax) / 2 / scales
    x, y = middle - [0, below / 2 / scales[1]]
    for shared, get, put, low, high in (
        (ax.get_shared_x_axes(), ax.get_xlim, ax.set_xlim, x - half[0], x + half[0]),
        (ax.get_shared_y_axes(), ax.get_ylim, ax.set_ylim, y - half[1], y + half[1]),
    ):
        # A picture that shares these limits must stay whole too.
        taken = any(other.collections for other in shared.get_siblings(ax) if other is not ax)
        ends = (low, high, *get()) if taken else (low, high)
        put(min(ends), max(ends))
    ax.set_aspect(scales[1] / scales[0], adjustable="box")
    ax.apply_aspect()
